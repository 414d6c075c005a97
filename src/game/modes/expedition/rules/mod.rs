//! The rules of an expedition: ten caves and then home, unless every helicopter is lost first.

mod grades;
mod open_attempt;
mod route;
pub mod score;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod simulated;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use rescue_levels::generate::Request;
use rescue_levels::level::{Level, ObjectKind};
use rescue_platform::json;
use rescue_study::play::{Checkpoint, EventKind, Outcome, Stakes, Tick, moves_made};
use rescue_study::{Attempt, ThoughtKind};
use serde::{Deserialize, Serialize};

pub use self::grades::{Grades, Ratings};
use self::open_attempt::OpenAttempt;
pub use self::route::{CAVES, Rank, Reward, theme_at};
use crate::game::sim::{Course, MAX_HEALTH};
use crate::game::telemetry::Takeoff;

/// The helicopters that an expedition starts with.
pub const HELICOPTERS: u32 = 3;
/// The gap between the seeds of two caves. If a seed gives no cave, the seed after it is tried.
const SEED_STEP: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cave {
    pub request: Request,
    pub grades: Grades,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reward: Option<Reward>,
}

impl Cave {
    /// Whether a level suits its offer. A small level can lack the enemies that its card promises, and the next
    /// seed is then tried.
    pub fn accepts(&self, level: &Level) -> bool {
        self.reward.is_none() || level.ids(ObjectKind::is_enemy).next().is_some()
    }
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub was_shown_answer: bool,
}

/// An attempt, as far as it has got.
pub struct Flown<'a> {
    pub attempt: &'a Attempt,
    /// The last checkpoint in this cave, from which the next helicopter goes on.
    pub checkpoint: Option<Checkpoint>,
    pub was_shown_answer: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Expedition {
    seed: u64,
    /// The expedition's rank. Version 1 of the file has none, and such an expedition gets the caves of the rank
    /// that its ratings suggest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rank: Option<Rank>,
    /// The grades of the first cave.
    first: Grades,
    /// The player's ratings, updated with every cave so far.
    pub ratings: Ratings,
    pub caves: Vec<CaveRecord>,
    /// The hit points that were left when the last attempt ended.
    pub hit_points: u8,
    /// `None` between two caves.
    pub attempt: Option<OpenAttempt>,
    /// Whether any of it was flown with help: assist mode, a lower speed or the autopilot.
    pub was_eased: bool,
    is_given_up: bool,
    /// The hints taken in the open attempt. If two windows take hints in it, both count.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    hints: BTreeSet<TakenHint>,
    /// How many times a flight could not be replayed, and so went on from a checkpoint.
    #[serde(default, skip_serializing_if = "num_traits::Zero::is_zero")]
    setbacks: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct TakenHint {
    /// When its attempt began.
    attempt: Option<u64>,
    /// The real time since that attempt began.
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
    pub fn new(seed: u64, ratings: Ratings, rank: Rank) -> Self {
        Self {
            seed,
            rank: Some(rank),
            first: rank.choices(0)[0].grades,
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

    pub fn crashes(&self) -> u32 {
        self.caves.iter().map(|record| record.crashes).fold(0, u32::saturating_add)
    }

    fn times_rewarded(&self, reward: Reward) -> u32 {
        self.finished_caves().filter(|record| record.cave.reward == Some(reward)).count() as u32
    }

    /// The number of helicopters that the expedition has had, counting spares and lost ones.
    pub fn fleet(&self) -> u32 {
        HELICOPTERS + self.times_rewarded(Reward::SpareHelicopter)
    }

    pub fn helicopters(&self) -> u32 {
        self.fleet().saturating_sub(self.crashes())
    }

    pub fn is_home(&self) -> bool {
        self.times_rewarded(Reward::Home) > 0
    }

    pub fn is_over(&self) -> bool {
        self.is_given_up || self.helicopters() == 0 || self.is_home()
    }

    pub fn finished_caves(&self) -> impl Iterator<Item = &CaveRecord> {
        self.caves.iter().filter(|record| record.is_finished())
    }

    fn advance(&self) -> Advance {
        let open = self.attempt.as_ref();
        let thinking = open.and_then(|open| open.thinking.as_ref());
        Advance {
            is_over: self.is_over(),
            attempts_ended: self.finished_caves().count().saturating_add(self.crashes() as usize),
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

    /// What can follow the latest cave: a quiet cave and a dangerous one, or else the first cave or the finale.
    pub fn next_caves(&self) -> Vec<Cave> {
        let place = self.caves.len();
        let rank = self.rank.unwrap_or(Rank::suggested(self.ratings));
        let numbered = (2 * place as u64..).zip(rank.choices(place));
        let caves = numbered.map(|(number, route::Choice { grades, reward })| {
            let mut request = grades.request(self.seed.wrapping_add(SEED_STEP * number));
            request.theme = Some(theme_at(place));
            Cave { request, grades, reward }
        });
        caves.collect()
    }

    /// Begins `cave`, unless another cave is under way.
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
                was_shown_answer: false,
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

    /// Sends the open attempt back to its last checkpoint, at no cost, if replaying it no longer gives the same
    /// flight. Returns whether that happened.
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
        self.is_given_up = true;
        self.attempt = None;
    }

    /// False if another copy of the game has flown further than `attempt`.
    pub fn is_at(&self, attempt: &Attempt) -> bool {
        self.attempt.as_ref().is_some_and(|open| {
            open.started == attempt.started && open.input.ticks() <= attempt.ticks.0.into()
        })
    }

    /// Records how far an attempt has got.
    pub fn follow(&mut self, flown: Flown, course: &Course) {
        let Flown { attempt, checkpoint, was_shown_answer } = flown;
        self.note_hints(attempt);
        let asked = self.hints_in(attempt);
        let is_own = self.is_at(attempt);
        let Some(record) = self.caves.last_mut().filter(|_| is_own) else { return };
        let pilot = attempt.pilot;
        self.was_eased |= pilot.assist || pilot.speed.is_some() || pilot.autopilot.is_some();
        record.was_shown_answer |= was_shown_answer;
        if matches!(attempt.outcome, Outcome::Flying | Outcome::Quit | Outcome::Restarted) {
            self.attempt = Some(OpenAttempt::of(attempt, checkpoint));
            return;
        }
        record.hints = record.hints.saturating_add(asked);
        record.hits = record.hits.saturating_add(attempt.damage() as u32);
        record.time.0 = record.time.0.saturating_add(attempt.ticks.0);
        if attempt.outcome == Outcome::Completed {
            record.moves = Some(moves_made(&attempt.history(), course.graph()).unwrap_or(0));
            self.ratings.rate_puzzle(record);
            self.hit_points = match record.cave.reward {
                Some(Reward::Repair) => MAX_HEALTH,
                _ => hit_points_after(self.hit_points, attempt),
            };
        } else {
            record.crashes += 1;
            self.hit_points = MAX_HEALTH;
        }
        let record = *record;
        if record.is_finished() || self.is_over() {
            self.ratings.rate_flight(&record);
            self.attempt = None;
        } else {
            self.open_attempt(record.cave, checkpoint);
        }
    }
}

fn hit_points_after(before: u8, attempt: &Attempt) -> u8 {
    let hearts =
        attempt.events.iter().filter(|event| matches!(event.kind, EventKind::Heart { .. }));
    let points = (usize::from(before) + hearts.count()).saturating_sub(attempt.damage());
    points.min(MAX_HEALTH.into()) as u8
}
