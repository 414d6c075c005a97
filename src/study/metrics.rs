//! The thesis's measures of play, and the share of each solution.

use std::collections::BTreeMap;

use super::route;
use super::run::{Run, VenueId};
use super::{Outcome, Participant};
use crate::difficulty::fit::Completion;
use crate::level::Level;
use crate::level::puzzle::Puzzle;
use crate::play::buttons_pressed;

/// Sums over some attempts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    pub attempts: u32,
    pub completions: u32,
    pub seconds: f32,
    /// A restart is no death.
    pub deaths: u32,
    pub restarts: u32,
    pub damage: u32,
    pub kills: u32,
    pub rescues: u32,
    pub presses: u32,
}

impl Tally {
    pub fn of<'a>(runs: impl IntoIterator<Item = &'a Run>) -> Self {
        let mut tally = Self::default();
        for run in runs {
            tally.add(run);
        }
        tally
    }

    fn add(&mut self, run: &Run) {
        self.attempts += 1;
        self.completions += u32::from(run.is_completed());
        self.seconds += run.ticks.seconds();
        self.deaths += run.deaths().count() as u32;
        self.restarts += u32::from(run.outcome == Some(Outcome::Restarted));
        self.damage += run.damage().count() as u32;
        self.presses += buttons_pressed(&run.events).len() as u32;
        self.kills = self.kills.saturating_add(run.kills);
        self.rescues = self.rescues.saturating_add(run.rescues);
    }

    pub fn frustration(&self) -> i64 {
        i64::from(self.deaths) + i64::from(self.damage)
    }

    pub fn performance(&self) -> i64 {
        i64::from(self.kills) + i64::from(self.rescues) - self.frustration()
    }
}

/// One participant's sums on each level that they played.
pub(crate) struct Scores<'a> {
    pub participant: &'a Participant,
    pub levels: BTreeMap<VenueId, Tally>,
}

/// `runs` come grouped by participant, as in a dataset.
pub(crate) fn scores<'a>(runs: &[&'a Run]) -> Vec<Scores<'a>> {
    let scores = |own: &[&'a Run]| {
        let mut levels: BTreeMap<VenueId, Tally> = BTreeMap::new();
        for run in own {
            levels.entry(run.venue).or_default().add(run);
        }
        Scores { participant: &own[0].participant, levels }
    };
    runs.chunk_by(|a, b| a.participant == b.participant).map(scores).collect()
}

/// For each level, what it took each participant over all attempts up to their first completion.
pub(crate) fn completions(runs: &[&Run]) -> BTreeMap<VenueId, Vec<Completion>> {
    let mut times: BTreeMap<VenueId, Vec<Completion>> = BTreeMap::new();
    for own in runs.chunk_by(|a, b| a.participant == b.participant) {
        let mut spent: BTreeMap<VenueId, Tally> = BTreeMap::new();
        for run in own {
            let tally = spent.entry(run.venue).or_default();
            tally.add(run);
            if run.is_completed() && tally.completions == 1 {
                times
                    .entry(run.venue)
                    .or_default()
                    .push(Completion { seconds: tally.seconds, presses: tally.presses });
            }
        }
    }
    times
}

/// The way that a finished run took.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    /// Its place among the puzzle's solutions.
    Solution(usize),
    Unmatched,
}

impl Route {
    /// `None` for an unfinished run, and on a level with no solutions to match.
    pub fn of(run: &Run, level: &Level, puzzle: &Puzzle) -> Option<Self> {
        (run.is_completed() && !puzzle.solutions.is_empty()).then(|| {
            route::place(&run.history(), level, puzzle).map_or(Self::Unmatched, Self::Solution)
        })
    }
}
