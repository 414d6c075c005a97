//! Every expedition that the player has begun.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use bevy::prelude::*;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::rules::{Expedition, Rank, Ratings};
use crate::game::profile::{Document, clock};

/// When an expedition began, in milliseconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ExpeditionId(pub u64);

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Expeditions {
    pub all: BTreeMap<ExpeditionId, Expedition>,
}

impl ExpeditionId {
    /// Such as "2 Jan".
    pub fn day(self) -> String {
        let date = clock::date_of(self.0);
        format!("{} {:.3}", date.day(), date.month().to_string())
    }
}

/// The expedition that the player has last begun, flown or picked, since the game started.
#[derive(Resource, Clone, Copy, Default)]
pub(super) struct Chosen(pub Option<ExpeditionId>);

impl Expeditions {
    pub(super) fn latest(&self) -> Option<ExpeditionId> {
        self.all.keys().next_back().copied()
    }

    /// The expeditions that are under way, newest first.
    pub fn under_way(&self) -> impl Iterator<Item = ExpeditionId> {
        self.all.iter().rev().filter(|(_, expedition)| !expedition.is_over()).map(|(&id, _)| id)
    }

    /// The one that the expedition's page is about.
    pub(super) fn shown(&self, chosen: Chosen) -> Option<ExpeditionId> {
        chosen.0.or(self.under_way().next()).or(self.latest())
    }

    /// The player's ratings, from the latest expedition that has rated a cave.
    pub fn ratings(&self) -> Option<Ratings> {
        let has_rated =
            |own: &&Expedition| own.finished_caves().next().is_some() || own.helicopters() == 0;
        self.all.values().rfind(has_rated).map(|own| own.ratings)
    }

    /// The finished expeditions of `rank`, best first. Those flown with help come after those without.
    /// Expeditions with no rank are ordered by people rescued, which is how they were scored.
    pub fn best(&self, rank: Option<Rank>) -> Vec<ExpeditionId> {
        let ended = self.all.iter().filter(|(_, own)| own.rank == rank && own.is_over());
        let place = |own: &Expedition| {
            let merit = if rank.is_some() { own.score() } else { own.rescued() };
            (rank.is_some() && own.was_eased, Reverse(merit))
        };
        ended.sorted_by_key(|(_, own)| place(own)).map(|(&id, _)| id).collect()
    }

    /// Such as "2400", or "2400 with help".
    pub fn best_score(&self, rank: Rank) -> Option<String> {
        let best = &self.all[self.best(Some(rank)).first()?];
        Some(format!("{}{}", best.score(), if best.was_eased { " with help" } else { "" }))
    }

    /// What the title says beside its entry.
    pub fn remark(&self) -> String {
        if self.under_way().next().is_some() {
            return "under way".to_owned();
        }
        let best_of = |rank: Rank| Some(format!("{} {}", rank.name(), self.best_score(rank)?));
        Rank::ALL.into_iter().rev().find_map(best_of).unwrap_or("ten caves, then home".to_owned())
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
    /// Version 2 adds ranks and rewards, the hints of an attempt that is open, and what checks that attempt when it is resumed.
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
