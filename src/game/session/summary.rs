//! What an attempt achieved.

use rescue_levels::level::puzzle_graph::{PlanId, PuzzleGraph, PuzzleMove};
use rescue_study::play::{buttons_pressed, controls_used, moves_made};
use rescue_study::{Attempt, Checkpoint, Outcome, Tick};

use super::Session;
use crate::game::profile::{Notebook, Progress};
use crate::game::telemetry::Checkpoints;

/// The last attempt, and what it achieved.
pub struct Summary {
    pub attempt: Attempt,
    /// The best time before this attempt. If the attempt had assist mode, it is the best with assist mode.
    pub old_best: Option<Tick>,
    /// The presses since the level's start, without those that a crash undid.
    pub presses: u32,
    pub moves: u32,
    /// The moves that led to the finish. Empty if the level was not completed.
    pub way: Vec<PuzzleMove>,
    /// The plan of a completed flight, unless it found a longer way.
    pub plan: Option<PlanId>,
    /// What a crashed attempt can go on from.
    pub checkpoint: Option<Checkpoint>,
    /// Whether the answer was shown in this attempt or an earlier one, since the level was last finished.
    pub was_shown_answer: bool,
}

impl Summary {
    pub(super) fn of(
        attempt: Attempt,
        session: &Session,
        checkpoints: Option<&Checkpoints>,
        progress: &Progress,
        notebook: &Notebook,
    ) -> Self {
        let events = attempt.history();
        let controls = controls_used(&events);
        let solved = session.graph().filter(|_| attempt.outcome == Outcome::Completed);
        let can_go_on = matches!(attempt.outcome, Outcome::Died | Outcome::Quit);
        let record = progress.records.get(&attempt.level);
        Self {
            old_best: record.and_then(|record| record.best_for(attempt.pilot.assist)),
            presses: buttons_pressed(&events).len() as u32,
            moves: moves_made(&events, session.graph()).unwrap_or(controls.len() as u32),
            way: solved.map(|graph| graph.walk(&controls)).unwrap_or_default(),
            plan: solved.and_then(|graph| graph.taken(&controls)),
            checkpoint: checkpoints.filter(|_| can_go_on).and_then(|kept| kept.after(&attempt)),
            was_shown_answer: notebook.was_shown_answer(attempt.level),
            attempt,
        }
    }

    /// Whether the level was finished by the player's own moves, whoever flew them.
    pub fn is_own_finish(&self) -> bool {
        let Attempt { outcome, pilot, .. } = self.attempt;
        outcome == Outcome::Completed && (pilot.autopilot.is_none() || pilot.own_plan)
    }

    /// After a finish over par, the index in `way` of the first move that was on no shortest way.
    pub fn first_costly(&self, graph: Option<&PuzzleGraph>) -> Option<usize> {
        let graph = graph.filter(|graph| self.moves > graph.par())?;
        self.way.iter().position(|&step| !graph.is_best(step))
    }
}
