//! What the player has achieved.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::store::Document;
use crate::study::{LevelId, Participant, Tick};

/// The player's record on one level.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub best: Tick,
    /// The solutions found, by their places in the graph's list, which has the shortest first.
    pub solutions: BTreeSet<usize>,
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

impl Document for Progress {
    const FILE: &str = "progress.json";
    const FORMAT: &str = "rescue-elite-progress";
    const VERSION: u32 = 1;
}
