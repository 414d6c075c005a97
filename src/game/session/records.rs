//! Keeps the player's record on each level, and their best flight for the ghost.

use bevy::prelude::*;
use rescue_study::Outcome;

use super::{AttemptEnded, Attempts, GhostPath, Session, Summary};
use crate::game::profile::{Notebook, Progress, Record, Store};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(credit);
}

fn credit(
    _: On<AttemptEnded>,
    session: Res<Session>,
    attempts: Res<Attempts>,
    mut progress: ResMut<Progress>,
    mut notebook: ResMut<Notebook>,
    mut ghost: ResMut<GhostPath>,
    mut store: ResMut<Store>,
) {
    let is_finish = |last: &&Summary| last.attempt.outcome == Outcome::Completed;
    let counts = session.mission.allowed().scores && !session.mission.is_test();
    let Some(summary) = attempts.summary.as_ref().filter(is_finish).filter(|_| counts) else {
        return;
    };
    let &Summary { ref attempt, old_best, presses, moves, plan, .. } = summary;
    notebook.mark_finished(attempt.level);
    let time = attempt.elapsed();
    let assist = attempt.pilot.assist;
    let is_timed = attempt.pilot.autopilot.is_none() && attempt.pilot.speed.is_none();
    let is_own_answer = !summary.was_shown_answer;
    progress.records.entry(attempt.level).or_default().merge(Record {
        best: (is_timed && !assist).then_some(time),
        best_with_assist: (is_timed && assist).then_some(time),
        plans: plan.filter(|_| is_own_answer).into_iter().collect(),
        presses: is_own_answer.then_some(presses),
        moves: is_own_answer.then_some(moves),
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
