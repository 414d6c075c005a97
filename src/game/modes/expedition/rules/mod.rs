//! The rules of an expedition: cave after cave, each harder than the last, until three helicopters are lost.

mod grades;
mod open_attempt;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod simulated;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use rescue_levels::generate::Request;
use rescue_levels::level::ObjectKind;
use rescue_platform::json;
use rescue_study::play::{Checkpoint, EventKind, Outcome, Stakes, Tick, moves_made};
use rescue_study::{Attempt, ThoughtKind};
use serde::{Deserialize, Serialize};

pub use self::grades::{Grades, Ratings};
use self::open_attempt::OpenAttempt;
use crate::game::sim::{Course, MAX_HEALTH};
use crate::game::telemetry::Takeoff;

pub const HELICOPTERS: u32 = 3;
/// Between the seeds of two caves. A seed that gives no cave is followed by the next.
const SEED_STEP: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cave {
    pub request: Request,
    pub grades: Grades,
}

/// How a cave has gone, over the attempts that have ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaveRecord {
    pub cave: Cave,
    pub people: u32,
    pub par: u32,
    /// `None` unless it was finished.
    pub moves: Option<u32>,
    pub hits: u32,
    pub crashes: u32,
    pub hints: u32,
    pub time: Tick,
}

impl CaveRecord {
    pub fn is_in_par(&self) -> bool {
        self.moves.is_some_and(|moves| moves <= self.par)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Expedition {
    seed: u64,
    first: Grades,
    /// The player's, with every cave so far.
    pub ratings: Ratings,
    pub caves: Vec<CaveRecord>,
    /// As the last attempt that ended left them.
    pub hit_points: u8,
    /// `None` between two caves.
    pub attempt: Option<OpenAttempt>,
    /// Assist mode, or a lower speed.
    pub was_eased: bool,
    is_given_up: bool,
    /// Two windows can take hints in one attempt, and then each counts.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    hints: BTreeSet<TakenHint>,
    /// How often a flight could not be brought back, and went on from a checkpoint.
    #[serde(default, skip_serializing_if = "num_traits::Zero::is_zero")]
    setbacks: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct TakenHint {
    /// When its attempt began.
    attempt: Option<u64>,
    /// Since then.
    milliseconds: u32,
}

/// Of two records of one expedition, the one that got further compares as greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Advance {
    is_over: bool,
    attempts_ended: usize,
    caves: usize,
    setbacks: u32,
    ticks: u64,
    started: Option<u64>,
    thoughts: usize,
    milliseconds: u32,
}

impl Expedition {
    pub fn new(seed: u64, ratings: Ratings, first: Grades) -> Self {
        Self {
            seed,
            first,
            ratings,
            caves: Vec::new(),
            hit_points: MAX_HEALTH,
            attempt: None,
            was_eased: false,
            is_given_up: false,
            hints: BTreeSet::new(),
            setbacks: 0,
        }
    }

    pub fn helicopters(&self) -> u32 {
        self.caves.iter().fold(HELICOPTERS, |left, record| left.saturating_sub(record.crashes))
    }

    pub fn is_over(&self) -> bool {
        self.is_given_up || self.helicopters() == 0
    }

    pub fn finished_caves(&self) -> impl Iterator<Item = &CaveRecord> {
        self.caves.iter().filter(|record| record.moves.is_some())
    }

    /// The people who were flown out.
    pub fn score(&self) -> u32 {
        self.finished_caves().fold(0, |sum, record| sum.saturating_add(record.people))
    }

    fn advance(&self) -> Advance {
        let open = self.attempt.as_ref();
        let thinking = open.and_then(|open| open.thinking.as_ref());
        Advance {
            is_over: self.is_over(),
            attempts_ended: self.finished_caves().count()
                + (HELICOPTERS - self.helicopters()) as usize,
            caves: self.caves.len(),
            setbacks: self.setbacks,
            ticks: open.map_or(0, |open| open.input.ticks()),
            started: open.and_then(|open| open.started),
            thoughts: thinking.map_or(0, |own| own.events.len()),
            milliseconds: thinking.map_or(0, |own| own.milliseconds),
        }
    }

    /// Of two records of one expedition, the one that got further stays, with the help that either had.
    pub fn merge(&mut self, mut other: Self) {
        self.hints.append(&mut other.hints);
        self.was_eased |= other.was_eased;
        other.hints = self.hints.clone();
        other.was_eased = self.was_eased;
        // The text settles a tie the same way in every copy of the game.
        let by_text = || json::to_text(&other, 0).cmp(&json::to_text(self, 0));
        if other != *self && other.advance().cmp(&self.advance()).then_with(by_text).is_gt() {
            *self = other;
        }
    }

    /// The hints that have been taken in `attempt`, in any window.
    pub fn hints_in(&self, attempt: &Attempt) -> u32 {
        self.hints.iter().filter(|hint| hint.attempt == attempt.started).count() as u32
    }

    pub fn note_hints(&mut self, attempt: &Attempt) {
        let thoughts = attempt.thinking.iter().flat_map(|thinking| &thinking.events);
        for thought in thoughts.filter(|thought| thought.kind == ThoughtKind::Hint) {
            self.hints
                .insert(TakenHint { attempt: attempt.started, milliseconds: thought.milliseconds });
        }
    }

    /// The cave that has been entered and not finished.
    pub fn current_cave(&self) -> Option<Cave> {
        self.attempt.as_ref().and(self.caves.last()).map(|record| record.cave)
    }

    /// The first cave, or the two that can follow the latest: a harder puzzle, and a more dangerous flight.
    pub fn next_caves(&self) -> Vec<Cave> {
        let grades =
            self.caves.last().map_or(vec![self.first], |last| last.cave.grades.harder().to_vec());
        let cave = |(place, grades): (u64, Grades)| Cave {
            request: grades.request(self.seed.wrapping_add(SEED_STEP * place)),
            grades,
        };
        (2 * self.caves.len() as u64..).zip(grades).map(cave).collect()
    }

    /// Begins `cave`, unless one is in hand.
    pub fn enter(&mut self, cave: Cave, course: &Course) {
        if self.attempt.is_none() && !self.is_over() {
            self.caves.push(CaveRecord {
                cave,
                people: course.level.all(ObjectKind::Person).count() as u32,
                par: course.graph().map_or(0, |graph| graph.par()),
                moves: None,
                hits: 0,
                crashes: 0,
                hints: 0,
                time: Tick(0),
            });
            self.open_attempt(cave, None);
        }
    }

    fn open_attempt(&mut self, cave: Cave, from: Option<Checkpoint>) {
        let stakes = Stakes {
            collapse: cave.grades.collapses(),
            countdown_until: None,
            hit_points: Some(self.hit_points).filter(|&points| points < MAX_HEALTH),
            expedition_cave: Some(self.caves.len() as u32),
        };
        let takeoff = Takeoff { from, stakes, ..Takeoff::default() };
        self.attempt = Some(OpenAttempt::new(takeoff));
    }

    /// If the open attempt would not come back as it was left, it goes on from its last checkpoint at no cost. Returns
    /// whether that happened.
    pub fn set_back_if_changed(&mut self, course: &Arc<Course>) -> bool {
        let Some(cave) = self.current_cave() else { return false };
        let Some(changed) = self.attempt.take_if(|open| !open.flies_the_same(course)) else {
            return false;
        };
        self.setbacks += 1;
        self.open_attempt(cave, changed.last_checkpoint());
        true
    }

    pub fn give_up(&mut self) {
        (self.is_given_up, self.attempt) = (true, None);
    }

    /// False if another copy of the game has flown further than `attempt`.
    pub fn is_at(&self, attempt: &Attempt) -> bool {
        self.attempt.as_ref().is_some_and(|open| {
            open.started == attempt.started && open.input.ticks() <= attempt.ticks.0.into()
        })
    }

    /// Takes in how far `attempt` has got. `checkpoint` is its last, which the next helicopter goes on from.
    pub fn follow(&mut self, attempt: &Attempt, checkpoint: Option<Checkpoint>, course: &Course) {
        self.note_hints(attempt);
        let asked = self.hints_in(attempt);
        let is_own = self.is_at(attempt);
        let Some(record) = self.caves.last_mut().filter(|_| is_own) else { return };
        self.was_eased |= attempt.pilot.assist || attempt.pilot.speed.is_some();
        if matches!(attempt.outcome, Outcome::Flying | Outcome::Quit | Outcome::Restarted) {
            self.attempt = Some(OpenAttempt::of(attempt, checkpoint));
            return;
        }
        // The arrow that stays on, or an overlay, is a hint at every move.
        let hints = if attempt.pilot.hints && asked == 0 { record.par } else { asked };
        record.hints = record.hints.saturating_add(hints);
        record.hits = record.hits.saturating_add(attempt.damage() as u32);
        record.time.0 = record.time.0.saturating_add(attempt.ticks.0);
        if attempt.outcome == Outcome::Completed {
            let moves = moves_made(&attempt.history(), course.graph()).unwrap_or(0);
            record.moves = Some(moves);
            self.ratings.rate_puzzle(record.cave.grades, record.par, moves, record.hints);
            let hearts =
                attempt.events.iter().filter(|event| matches!(event.kind, EventKind::Heart { .. }));
            let gained = hearts.count() + usize::from(record.is_in_par());
            let points = (usize::from(self.hit_points) + gained).saturating_sub(attempt.damage());
            self.hit_points = points.min(MAX_HEALTH.into()) as u8;
        } else {
            (record.crashes, self.hit_points) = (record.crashes + 1, MAX_HEALTH);
        }
        let CaveRecord { cave, hits, crashes, moves, .. } = *record;
        if moves.is_some() || self.is_over() {
            self.ratings.rate_flight(cave.grades, hits, crashes);
            self.attempt = None;
        } else {
            self.open_attempt(cave, checkpoint);
        }
    }
}
