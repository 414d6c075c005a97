//! The plans that a player has made on the map, and what the game has taught them.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::clock;
use super::store::Document;
use crate::game::pilot::KeptPlan;
use crate::level::{Level, ObjectKind};
use crate::study::LevelId;

/// Past this many levels, the plans that were changed longest ago are dropped.
const MOST_LEVELS: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct LevelPlans {
    /// Milliseconds since 1970.
    changed: u64,
    /// The newest first.
    plans: Vec<KeptPlan>,
}

/// Something that is explained the first time that it appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    Map,
    Draft,
    Cell,
    Hazard,
}

impl Topic {
    pub fn of(kind: ObjectKind) -> Option<Self> {
        match kind {
            ObjectKind::Draft { .. } => Some(Self::Draft),
            ObjectKind::Socket { .. } => Some(Self::Cell),
            _ => kind.hazard().map(|_| Self::Hazard),
        }
    }

    /// All that `level` has.
    pub fn all_in(level: &Level) -> BTreeSet<Self> {
        let objects = level.objects().iter().filter_map(|object| Self::of(object.kind));
        objects.chain([Self::Map]).collect()
    }
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Notebook {
    levels: BTreeMap<LevelId, LevelPlans>,
    pub taught: BTreeSet<Topic>,
}

impl Notebook {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn plans(&self, level: LevelId) -> &[KeptPlan] {
        self.levels.get(&level).map_or(&[], |kept| &kept.plans)
    }

    pub fn keep(&mut self, level: LevelId, plans: Vec<KeptPlan>) {
        let after_the_last =
            self.levels.get(&level).map_or(0, |kept| kept.changed.saturating_add(1));
        let levels =
            [(level, LevelPlans { changed: clock::now().max(after_the_last), plans })].into();
        self.absorb(Self { levels, ..default() });
    }

    /// Of two sets of plans for a level, the later stays.
    pub(super) fn absorb(&mut self, other: Self) {
        self.taught.extend(other.taught);
        for (level, theirs) in other.levels {
            let ours = self.levels.entry(level).or_default();
            if theirs.changed >= ours.changed {
                *ours = theirs;
            }
        }
        while self.levels.len() > MOST_LEVELS
            && let Some((&oldest, _)) = self.levels.iter().min_by_key(|(_, kept)| kept.changed)
        {
            self.levels.remove(&oldest);
        }
    }
}

impl Document for Notebook {
    const FILE: &str = "notebook.json";
    const FORMAT: &str = "rescue-elite-notebook";
    const VERSION: u32 = 1;

    fn merged(_: &Self, ours: &Self, mut theirs: Self) -> Self {
        theirs.absorb(ours.clone());
        theirs
    }
}
