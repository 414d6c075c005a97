//! Every expedition that the player has begun.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use bevy::prelude::*;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::rules::Expedition;
use crate::game::profile::{Document, clock};

/// When an expedition began, in milliseconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ExpeditionId(pub u64);

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Expeditions {
    pub all: BTreeMap<ExpeditionId, Expedition>,
}

impl Expeditions {
    /// It has the player's ratings. Only it can be flown on.
    pub fn latest(&self) -> Option<ExpeditionId> {
        self.all.keys().next_back().copied()
    }

    /// The highest score first, and of two equal ones the earlier.
    pub fn best(&self) -> Vec<ExpeditionId> {
        self.all.keys().copied().sorted_by_key(|id| Reverse(self.all[id].score())).collect()
    }

    /// What the title says beside its entry.
    pub fn remark(&self) -> String {
        if self.all.values().any(|expedition| !expedition.is_over()) {
            return "under way".to_owned();
        }
        match self.all.values().map(Expedition::score).max() {
            Some(best) => format!("best: {best} rescued"),
            None => "three helicopters".to_owned(),
        }
    }

    pub fn begin(&mut self, expedition: Expedition) -> ExpeditionId {
        let id = ExpeditionId(clock::stamp_after(self.latest().map_or(0, |id| id.0)));
        self.all.insert(id, expedition);
        id
    }
}

impl Document for Expeditions {
    const FILE: &str = "expeditions.json";
    const FORMAT: &str = "rescue-elite-expeditions";
    /// Version 2 adds the hints of an attempt that is open, and what checks that attempt when it is resumed.
    const VERSION: u32 = 2;

    fn merge(&mut self, other: Self) {
        for (id, theirs) in other.all {
            match self.all.entry(id) {
                Entry::Vacant(place) => _ = place.insert(theirs),
                Entry::Occupied(mut ours) => ours.get_mut().merge(theirs),
            }
        }
    }
}
