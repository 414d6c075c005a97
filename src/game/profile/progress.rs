//! What the player has achieved.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use rescue_levels::level::puzzle_graph::PlanId;
use rescue_study::{LevelId, Participant, Tick};
use serde::{Deserialize, Serialize};

use super::Document;

/// The player's record on one level.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    /// The best time without assist mode. In version 1 of the file it can be a time with assist mode too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub best: Option<Tick>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub best_with_assist: Option<Tick>,
    /// The solutions found, by their places in the graph's list. The game adds none, but keeps those of stored
    /// records.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub solutions: BTreeSet<usize>,
    /// The fewest presses of any flight. Version 1 of the file can lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub presses: Option<u32>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub plans: BTreeSet<PlanId>,
    /// The fewest moves of any flight. Version 1 of the file can lack it, and then every move was a press.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moves: Option<u32>,
}

fn lesser<T: Ord>(a: Option<T>, b: Option<T>) -> Option<T> {
    a.into_iter().chain(b).min()
}

impl Record {
    /// The time that earns a medal.
    pub fn fastest(&self) -> Option<Tick> {
        lesser(self.best, self.best_with_assist)
    }

    /// The time that a flight with or without assist mode has to beat.
    pub fn best_for(&self, assist: bool) -> Option<Tick> {
        if assist { self.best_with_assist } else { self.best }
    }

    /// The medal for finishing in `depth` moves.
    pub fn has_fewest_moves(&self, depth: u32) -> bool {
        self.fewest_moves().is_some_and(|moves| moves <= depth)
    }

    fn fewest_moves(&self) -> Option<u32> {
        self.moves.or(self.presses)
    }

    /// Keeps the better of each figure.
    pub fn merge(&mut self, other: Self) {
        self.best = lesser(self.best, other.best);
        self.best_with_assist = lesser(self.best_with_assist, other.best_with_assist);
        if self.moves.or(other.moves).is_some() {
            self.moves = lesser(self.fewest_moves(), other.fewest_moves());
        }
        self.presses = lesser(self.presses, other.presses);
        self.solutions.extend(other.solutions);
        self.plans.extend(other.plans);
    }

    /// The medal for finding each of the level's `plans`, or five of them if it has more.
    pub fn has_every_plan(&self, plans: u32) -> bool {
        self.plans.len() >= (plans as usize).min(PlanId::LISTED)
    }
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// Each level that was completed. A finish after being shown the answer adds no moves and no plan.
    pub records: BTreeMap<LevelId, Record>,
    /// The most levels completed in one run of Endless, a mode that is gone. The record is still shown.
    pub longest_endless: u32,
    /// What play logs call this player. It is drawn at random for the first of them.
    pub player: Option<Participant>,
}

impl Document for Progress {
    const FILE: &str = "progress.json";
    const FORMAT: &str = "rescue-elite-progress";
    /// Version 2 adds a time with assist mode, and records that have no time.
    const VERSION: u32 = 2;

    fn merge(&mut self, other: Self) {
        for (level, theirs) in other.records {
            self.records.entry(level).or_default().merge(theirs);
        }
        self.longest_endless = self.longest_endless.max(other.longest_endless);
        self.player = lesser(self.player.take(), other.player);
    }
}
