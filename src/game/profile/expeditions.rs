//! The expedition in hand, and the best of those that are over.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use bevy::prelude::*;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::clock;
use super::store::Document;
use crate::game::expedition::Expedition;

/// Besides the latest.
const MOST_KEPT: usize = 10;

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

    pub fn begin(&mut self, expedition: Expedition) {
        let after_the_last = self.latest().map_or(0, |id| id.0.saturating_add(1));
        let id = ExpeditionId(clock::now().max(after_the_last));
        self.absorb(Self { all: [(id, expedition)].into() });
    }

    /// Of two records of one expedition, the one that got further stays.
    pub(super) fn absorb(&mut self, other: Self) {
        for (id, theirs) in other.all {
            if self.all.get(&id).is_none_or(|ours| theirs.advance() >= ours.advance()) {
                self.all.insert(id, theirs);
            }
        }
        let latest = self.latest();
        for id in self.best().into_iter().filter(|&id| Some(id) != latest).skip(MOST_KEPT) {
            self.all.remove(&id);
        }
    }
}

impl Document for Expeditions {
    const FILE: &str = "expeditions.json";
    const FORMAT: &str = "rescue-elite-expeditions";
    const VERSION: u32 = 1;

    fn merged(_: &Self, ours: &Self, mut theirs: Self) -> Self {
        theirs.absorb(ours.clone());
        theirs
    }
}
