//! Keeps the player's record on each level, and their best flight for the ghost.

use bevy::prelude::*;

use super::{AttemptEnded, Attempts, GhostPath, Session, Summary};
use crate::game::profile::{Progress, Record, Store};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(credit);
}

fn credit(
    _: On<AttemptEnded>,
    session: Res<Session>,
    attempts: Res<Attempts>,
    mut progress: ResMut<Progress>,
    mut ghost: ResMut<GhostPath>,
    mut store: ResMut<Store>,
) {
    let counts = session.mission.allowed().scores && !session.mission.is_test();
    let Some(summary) = attempts.summary.as_ref().filter(|last| counts && last.is_own_finish())
    else {
        return;
    };
    let &Summary { ref attempt, old_best, presses, moves, plan, .. } = summary;
    let time = attempt.elapsed();
    let assist = attempt.pilot.assist;
    let is_timed = attempt.pilot.autopilot.is_none() && attempt.pilot.speed.is_none();
    progress.records.entry(attempt.level).or_default().merge(Record {
        best: (is_timed && !assist).then_some(time),
        best_with_assist: (is_timed && assist).then_some(time),
        plans: plan.into_iter().collect(),
        presses: Some(presses),
        moves: Some(moves),
        ..default()
    });
    if is_timed && old_best.is_none_or(|best| time <= best) {
        let flight = [&attempts.crashed[..], std::slice::from_ref(attempt)].concat();
        *ghost = GhostPath::of(&flight);
        let log = session.log_of(flight, progress.player.clone());
        let path = store.best_flights().path(attempt.level, assist);
        store.keep_faster(path, move || log().to_json());
    }
}
