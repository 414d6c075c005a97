//! Whole flights without a window.

use std::sync::Arc;

use rescue_levels::level::{ImpossibleMove, Level, ObjectId};
use rescue_levels::remix::Example;
use rescue_study::protocol::{FlightRules, Spent};
use rescue_study::{Attempt, Checkpoint, Outcome, Participant, Pilot, PlayLog, QuitReason, Skill};

use super::{CheckpointRule, Checkpoints, Flight, Takeoff, abandon_for_restart};
use crate::game::pilot::Autopilot;
use crate::game::sim::Course;

const MOST_ATTEMPTS: usize = 10;
/// The most attempts with checkpoints. Each then covers less of the level, so more are allowed.
const MOST_STRETCHES: usize = 50;

/// Why a list of moves cannot be flown.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum MovesError {
    #[error("the level cannot be finished, or is too large to solve")]
    Unsolved,
    #[error(transparent)]
    Impossible(#[from] ImpossibleMove),
}

/// A simulated pilot, who flies a level again after each death.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Playtest {
    /// How well it flies and thinks.
    pub skill: Skill,
    /// Seeds its noise.
    pub seed: u64,
    /// Whether it goes on from the last fuel pad, for up to 50 attempts. Otherwise it starts again,
    /// for up to 10.
    pub checkpoints: bool,
}

impl Playtest {
    /// A playtest with no checkpoints.
    pub fn new(skill: Skill, seed: u64) -> Self {
        Self { skill, seed, checkpoints: false }
    }

    /// The log calls the level `name`, and marks every attempt as simulated.
    pub fn run(self, level: &Level, name: &str) -> PlayLog {
        let terms = FlightRules { checkpoints: self.checkpoints, ..FlightRules::default() };
        self.run_on(terms, Course::new(level.clone()), name, None)
    }

    /// Makes `moves` and no others, picks up the people on the way, and refuels when it must. Each move is the
    /// index of a button, a socket or a draft. After a death it starts again.
    ///
    /// ```
    /// use rescue_elite::level::{NodeId, PuzzleGraph};
    /// use rescue_elite::study::{Outcome, Skill};
    ///
    /// let level = rescue_elite::generate::generate("RE3-4-3-1".parse()?)?;
    /// let way = PuzzleGraph::of(&level)?.shortest_way(NodeId::START).ok_or("a trap")?;
    /// let moves: Vec<_> = way.iter().map(|step| step.object).collect();
    /// let log = rescue_elite::game::Playtest::new(Skill::Expert, 1).run_moves(&level, "A cave", &moves)?;
    /// assert_eq!(log.attempts[0].outcome, Outcome::Completed);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_moves(
        self,
        level: &Level,
        name: &str,
        moves: &[ObjectId],
    ) -> Result<PlayLog, MovesError> {
        let course = Course::new(level.clone());
        course.graph().ok_or(MovesError::Unsolved)?.follow(moves)?;
        Ok(self.run_on(FlightRules::default(), course, name, Some(moves)))
    }

    pub(super) fn participant(self) -> Participant {
        Participant(format!("{}-{}", self.skill, self.seed))
    }

    pub(super) fn run_on(
        self,
        terms: FlightRules,
        course: Arc<Course>,
        name: &str,
        moves: Option<&[ObjectId]>,
    ) -> PlayLog {
        let Self { skill, seed, .. } = self;
        let FlightRules { checkpoints, assist, limits, .. } = terms;
        let participant = Some(self.participant());
        let mut log = PlayLog { participant, ..PlayLog::new(name, &course.level) };
        let mut autopilot = Autopilot::new(&course, skill, seed);
        if terms.autopilot {
            autopilot = autopilot.with_expert_hands();
        }
        if let Some(moves) = moves {
            autopilot = autopilot.making(moves);
        }
        let pilot = Pilot { simulated: true, autopilot: Some(skill), assist, ..Pilot::default() };
        let mut from = None::<Checkpoint>;
        let mut spent = Spent::default();
        while log.attempts.len() < if checkpoints { MOST_STRETCHES } else { MOST_ATTEMPTS }
            && log.attempts.last().is_none_or(|last| last.outcome == Outcome::Died)
            && limits.allows_another(spent)
        {
            spent.attempts += 1;
            let mut flight =
                Flight::on(course.clone(), Takeoff { pilot, from, ..Takeoff::default() });
            if checkpoints {
                Checkpoints::keep(&mut flight.world, CheckpointRule::Pads);
            }
            let after = |attempt: &Attempt| Spent { ticks: spent.ticks + attempt.ticks.0, ..spent };
            flight.hand_to(&mut autopilot, |attempt| limits.is_out_of_time(after(attempt)));
            spent = after(flight.attempt());
            from = flight
                .world
                .get_resource::<Checkpoints>()
                .and_then(|kept| kept.after(flight.attempt()));
            let reason = limits.is_out_of_time(spent).then_some(QuitReason::TimeUp);
            log.attempts.push(flight.attempt().stopped(reason));
            autopilot.start_again();
        }
        log
    }
}

/// Flies `level` with the autopilot, again after each death, up to 10 attempts. The log calls the
/// level `name`, and marks every attempt as simulated.
pub fn playtest(level: &Level, name: &str, skill: Skill, seed: u64) -> PlayLog {
    Playtest::new(skill, seed).run(level, name)
}

/// Flies the input of `attempt` again, and returns the record of that flight.
pub fn replay(level: &Level, attempt: &Attempt) -> Attempt {
    let mut flight = Flight::on(Course::new(level.clone()), Takeoff::of(attempt));
    for intent in attempt.input.intents() {
        flight.step(intent);
    }
    if attempt.outcome == Outcome::Restarted {
        abandon_for_restart(&mut flight.world);
    }
    flight.attempt().stopped(None)
}

/// `level` as an example to remix, with the expert's flight through it.
pub(crate) fn flown_example(level: Level) -> Example {
    let flights = playtest(&level, "", Skill::Expert, 1).attempts.into_iter();
    let finished = flights.filter(|flight| flight.outcome == Outcome::Completed);
    let mut example = Example::new(level);
    example.paths = finished.map(|flight| flight.path).collect();
    example
}
