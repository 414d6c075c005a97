//! What the player has achieved.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::store::Document;
use crate::level::plans::PlanId;
use crate::study::{LevelId, Participant, Tick};

/// The player's record on one level.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub best: Tick,
    /// The solutions found, by their places in the graph's list, which has the shortest first.
    pub solutions: BTreeSet<usize>,
    /// The fewest presses of any flight. A record of the first release does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub presses: Option<u32>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub plans: BTreeSet<PlanId>,
    /// The fewest moves of any flight. In the first two releases every move was a press, so their records
    /// do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moves: Option<u32>,
}

impl Record {
    pub fn new(best: Tick) -> Self {
        Self {
            best,
            solutions: BTreeSet::new(),
            presses: None,
            plans: BTreeSet::new(),
            moves: None,
        }
    }

    /// The medal for finishing in `depth` moves.
    pub fn has_fewest_moves(&self, depth: u32) -> bool {
        self.fewest_moves().is_some_and(|moves| moves <= depth)
    }

    fn fewest_moves(&self) -> Option<u32> {
        self.moves.or(self.presses)
    }

    /// Counts a finished flight.
    pub fn add_flight(&mut self, presses: u32, moves: u32) {
        self.moves = self.fewest_moves().into_iter().chain([moves]).min();
        self.presses = self.presses.into_iter().chain([presses]).min();
    }

    /// The medal for finding each of the level's `plans`, or five of them if it has more.
    pub fn has_every_plan(&self, plans: u32) -> bool {
        self.plans.len() >= (plans as usize).min(PlanId::LISTED)
    }
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// Only levels that were completed without the autopilot.
    pub records: BTreeMap<LevelId, Record>,
    /// The most levels completed in one endless run.
    pub longest_endless: u32,
    /// What play logs call this player. It is drawn at random for the first of them.
    pub player: Option<Participant>,
}

impl Progress {
    /// Keeps the better of each pair of records.
    pub(super) fn absorb(&mut self, other: Self) {
        for (level, theirs) in other.records {
            let ours = self.records.entry(level).or_insert(Record::new(theirs.best));
            ours.best = ours.best.min(theirs.best);
            if ours.moves.or(theirs.moves).is_some() {
                ours.moves = ours.fewest_moves().into_iter().chain(theirs.fewest_moves()).min();
            }
            ours.presses = ours.presses.into_iter().chain(theirs.presses).min();
            ours.solutions.extend(theirs.solutions);
            ours.plans.extend(theirs.plans);
        }
        self.longest_endless = self.longest_endless.max(other.longest_endless);
        self.player = other.player.or(self.player.take());
    }
}

impl Document for Progress {
    const FILE: &str = "progress.json";
    const FORMAT: &str = "rescue-elite-progress";
    const VERSION: u32 = 1;
}
