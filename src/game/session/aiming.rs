//! Finds levels of a given difficulty off the main thread, starting as soon as the next is known.

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::difficulty::{Aim, Model, Steered};
use rescue_levels::generate::GenerateError;

use super::loading::LoadSteps;
use super::{Attempts, Mission, Session, SessionSystems};
use crate::background::{BackgroundTask, Pool};
use crate::game::jobs::Steer;
use crate::game::memo::Memo;
use crate::game::profile::Notice;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Predictor>().add_systems(Update, steer.in_set(SessionSystems::Aim));
}

#[derive(Resource)]
pub struct Predictor(pub Arc<Model>);

impl Default for Predictor {
    fn default() -> Self {
        Self(Model::built_in().clone().into())
    }
}

fn steer(
    mut search: Local<Memo<Aim, Result<Steered, GenerateError>>>,
    mut steps: LoadSteps,
    playing: Option<(Res<Session>, Res<Attempts>)>,
    predictor: Res<Predictor>,
) {
    let wanted = steps.awaited().and_then(Mission::aim);
    let ahead = playing
        .filter(|(_, attempts)| attempts.is_cleared && steps.loader.mission.is_none())
        .and_then(|(session, _)| session.mission.next()?.aim());
    let Some(aim) = wanted.or(ahead) else { return search.clear() };
    if let Some(report) = search.reports().pop().filter(|_| wanted.is_some()) {
        steps.loader.progress = Some(report);
    }
    let done = search.get(aim, || {
        let work = Steer { aim, model: Model::clone(&predictor.0) };
        BackgroundTask::generate(Pool::Compute, work, |steered| steered)
    });
    match done.filter(|_| wanted.is_some()) {
        Some(Ok(steered)) => {
            if let Some(shortfall) = steered.shortfall(aim.target) {
                steps.notices.write(Notice::Long(shortfall));
            }
            steps.prepare(steered.level.clone(), Vec::new());
        }
        Some(Err(error)) => steps.fail(error.clone().into()),
        None => {}
    }
}
