//! Makes a participant's next fresh cave while they read, fly or answer.

use bevy::prelude::*;
use rescue_levels::level::Level;
use rescue_study::protocol::{Draw, DrawError};

use super::TrialLevel;
use super::enrolment::Enrolment;
use crate::background::{BackgroundTask, Pool};
use crate::game::memo::Memo;
use crate::game::session::{LoadSteps, Mission, Session, Supplying};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<FreshCave>().add_systems(Update, look_ahead.pipe(supply).in_set(Supplying));
}

#[derive(Resource, Default)]
pub struct FreshCave(pub Memo<Draw, Result<Level, DrawError>>);

/// The request for a level, if it is a fresh cave.
fn draw_of(mission: &Mission) -> Option<&Draw> {
    mission.of_mode::<TrialLevel>()?.trial.level.draw()
}

fn look_ahead(mut enrolment: Enrolment, session: Option<Res<Session>>) -> Option<Draw> {
    let in_hand = session.as_ref().and_then(|session| draw_of(&session.mission));
    enrolment.next_draw(in_hand)
}

fn supply(In(next): In<Option<Draw>>, mut cave: ResMut<FreshCave>, mut steps: LoadSteps) {
    let awaited = steps.awaited().and_then(draw_of).cloned();
    let Some(draw) = awaited.clone().or(next) else { return };
    let made =
        cave.0.get(draw.clone(), || BackgroundTask::generate(Pool::Compute, draw, |level| level));
    match made.filter(|_| awaited.is_some()).cloned() {
        Some(Ok(level)) => steps.prepare(level, Vec::new()),
        Some(Err(error)) => steps.fail(error.into()),
        None => {}
    }
}
