//! Makes a participant's next fresh cave while they read, fly or answer.

use bevy::prelude::*;

use super::loading::LoadSteps;
use super::{Enrolment, Mission, RunningStudy, Session, SessionSystems};
use crate::background::{BackgroundTask, Memo, Pool};
use crate::level::Level;
use crate::study::protocol::{Draw, DrawError};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<FreshCave>().add_systems(
        Update,
        (look_ahead.pipe(supply))
            .in_set(SessionSystems::Load)
            .after(super::loading::obey)
            .ambiguous_with(SessionSystems::Load)
            .run_if(resource_exists::<RunningStudy>),
    );
}

#[derive(Resource, Default)]
pub struct FreshCave(pub Memo<Draw, Result<Level, DrawError>>);

fn look_ahead(mut enrolment: Enrolment, session: Option<Res<Session>>) -> Option<Draw> {
    let in_hand = session.as_ref().and_then(|session| session.mission.draw());
    enrolment.next_draw(in_hand)
}

fn supply(In(next): In<Option<Draw>>, mut cave: ResMut<FreshCave>, mut steps: LoadSteps) {
    let awaited = steps.awaited().and_then(Mission::draw).cloned();
    let Some(draw) = awaited.clone().or(next) else { return };
    let made =
        cave.0.get(draw.clone(), || BackgroundTask::generate(Pool::Compute, draw, |level| level));
    match made.filter(|_| awaited.is_some()).cloned() {
        Some(Ok(level)) => steps.prepare(level, Vec::new()),
        Some(Err(error)) => steps.fail(error.into()),
        None => {}
    }
}
