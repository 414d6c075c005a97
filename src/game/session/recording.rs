//! Saves each attempt as it ends, and keeps the player's records.

use std::collections::BTreeSet;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Mission, Session, Summary};
use crate::game::profile::{Progress, Record, Store};
use crate::study::{Outcome, PlayLog};

/// More than a good graph has.
pub const MOST_SOLUTIONS: u32 = 10;

#[derive(SystemParam)]
pub(super) struct Recorder<'w> {
    store: ResMut<'w, Store>,
    progress: ResMut<'w, Progress>,
}

impl Recorder<'_> {
    /// Adds the flight to the log, unless it is there already, and saves the log.
    pub fn record(&mut self, session: &mut Session) {
        if log_flight(session, &mut self.store)
            && session.flight.attempt.outcome == Outcome::Completed
        {
            self.credit(session);
        }
    }

    fn credit(&mut self, session: &mut Session) {
        let attempt = session.flight.attempt.clone();
        let solutions = session
            .level()
            .plan()
            .map(|plan| plan.graph.solutions(MOST_SOLUTIONS))
            .unwrap_or_default();
        let solution = attempt
            .solution(session.level())
            .and_then(|taken| solutions.iter().position(|known| *known == taken));
        let old_best = self.progress.records.get(&attempt.level).map(|record| record.best);
        if attempt.pilot.autopilot.is_none() {
            let record = self
                .progress
                .records
                .entry(attempt.level)
                .or_insert(Record { best: attempt.ticks, solutions: BTreeSet::new() });
            record.solutions.extend(solution);
            if attempt.ticks <= record.best {
                record.best = attempt.ticks;
                session.ghost.clone_from(&attempt.path);
                let path = self.store.best_folder().join(format!("{}.json", attempt.level));
                self.store.save_log(
                    path,
                    PlayLog { attempts: vec![attempt.clone()], ..session.log.clone() },
                );
            }
            if let Mission::Endless { cleared, .. } = session.mission {
                self.progress.longest_endless = self.progress.longest_endless.max(cleared + 1);
            }
        }
        session.summary = Some(Summary { attempt, old_best, solution });
    }
}

/// Returns whether there was anything to log.
fn log_flight(session: &mut Session, store: &mut Store) -> bool {
    if !std::mem::take(&mut session.is_unrecorded) || session.flight.attempt.ticks.0 == 0 {
        return false;
    }
    session.log.attempts.push(session.flight.attempt.clone());
    let new_path =
        || store.new_log_path(session.log.started.unwrap_or(0), &session.mission.log_name());
    let path = session.log_path.get_or_insert_with(new_path).clone();
    store.save_log(path, session.log.clone());
    true
}

/// A flight that the new level cuts short is logged as quit.
pub(super) fn replace_session(world: &mut World, session: Session) {
    if let Some(mut old) = world.remove_resource::<Session>() {
        log_flight(&mut old, &mut world.resource_mut::<Store>());
    }
    world.insert_resource(session);
}

pub(super) fn save_on_exit(
    mut exits: MessageReader<AppExit>,
    mut session: ResMut<Session>,
    mut recorder: Recorder,
) {
    if exits.read().next().is_some() {
        recorder.record(&mut session);
    }
}
