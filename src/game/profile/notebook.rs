//! The plans that a player has made on the map, and what the game has taught them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::{Level, ObjectKind};
use rescue_study::LevelId;
use serde::{Deserialize, Serialize};

use super::{Document, clock};
use crate::game::pilot::KeptPlan;

/// The most plans for one level. A level gains a plan whenever the player leaves one and plans anew.
const MOST_OF_A_LEVEL: usize = 8;
/// The most plans in all. Beyond either limit, the plans that were changed longest ago are dropped.
const MOST_PLANS: usize = 1600;

/// One window's edits of a plan, with none of another's in between. Times are in milliseconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Sitting {
    first: u64,
    last: u64,
}

/// The history of a plan. A merge uses it to tell two cases apart. A later version of a plan replaces it, and a
/// version that a second window made meanwhile is kept beside it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Edits(Vec<Sitting>);

impl Edits {
    fn changed(&self) -> u64 {
        self.0.last().map_or(0, |sitting| sitting.last)
    }

    fn lead_to(&self, later: &Self) -> bool {
        let is_within =
            |(own, other): (&Sitting, &Sitting)| own.first == other.first && own.last <= other.last;
        self != later && self.0.len() <= later.0.len() && self.0.iter().zip(&later.0).all(is_within)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct NotedPlan {
    #[serde(default)]
    pub edits: Edits,
    #[serde(flatten)]
    pub plan: KeptPlan,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "StoredPlans")]
struct LevelPlans {
    /// The level's plans, newest first.
    plans: Vec<NotedPlan>,
}

/// Version 1 has one time for all of a level's plans, and no `edits`.
#[derive(Deserialize)]
struct StoredPlans {
    #[serde(default)]
    changed: u64,
    plans: Vec<NotedPlan>,
}

impl From<StoredPlans> for LevelPlans {
    fn from(StoredPlans { changed, mut plans }: StoredPlans) -> Self {
        for (age, noted) in (0..).zip(&mut plans).filter(|(_, noted)| noted.edits.0.is_empty()) {
            let time = changed.saturating_sub(age);
            noted.edits.0.push(Sitting { first: time, last: time });
        }
        Self { plans }
    }
}

impl LevelPlans {
    fn add(&mut self, more: Vec<NotedPlan>) {
        let all: Vec<NotedPlan> = self.plans.drain(..).chain(more).sorted().dedup().collect();
        let is_replaced =
            |noted: &NotedPlan| all.iter().any(|other| noted.edits.lead_to(&other.edits));
        let live = all.iter().filter(|noted| !is_replaced(noted)).cloned();
        self.plans = live.sorted_by_key(|noted| Reverse(noted.edits.changed())).collect();
        self.plans.truncate(MOST_OF_A_LEVEL);
    }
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

    /// The topics that `level` has.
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
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    answers: BTreeMap<LevelId, Answer>,
}

/// When a level's answer was last shown, and when the level was last finished after that. In milliseconds since 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Answer {
    shown: u64,
    finished: u64,
}

impl Notebook {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A level's plans, newest first.
    pub fn plans(&self, level: LevelId) -> &[NotedPlan] {
        self.levels.get(&level).map_or(&[], |kept| &kept.plans)
    }

    /// Stores `plan` as the level's newest, and returns its edits. It takes the place of the plan whose edits
    /// are `replaced`. `own` are the edits of the plan that this window wrote last.
    pub fn write(
        &mut self,
        level: LevelId,
        plan: KeptPlan,
        replaced: Option<&Edits>,
        own: Option<&Edits>,
    ) -> Edits {
        let newest = self.plans(level).first().map_or(0, |noted| noted.edits.changed());
        let now = clock::stamp_after(newest);
        let mut edits = replaced.cloned().unwrap_or_default();
        match edits.0.last_mut().filter(|_| replaced == own) {
            Some(sitting) => sitting.last = now,
            None => edits.0.push(Sitting { first: now, last: now }),
        }
        self.levels.entry(level).or_default().add(vec![NotedPlan { edits: edits.clone(), plan }]);
        self.drop_oldest();
        edits
    }

    /// Each plan is replaced by an empty one, so that no other copy of the notebook brings it back.
    pub fn forget(&mut self, level: LevelId) {
        for noted in self.plans(level).to_vec() {
            if !noted.plan.moves.is_empty() {
                self.write(level, KeptPlan::default(), Some(&noted.edits), None);
            }
        }
    }

    /// Whether the player has been shown the answer since they last finished the level.
    pub fn was_shown_answer(&self, level: LevelId) -> bool {
        self.answers.get(&level).is_some_and(|answer| answer.shown > answer.finished)
    }

    pub fn mark_answer_shown(&mut self, level: LevelId) {
        let answer = self.answers.entry(level).or_default();
        answer.shown = clock::stamp_after(answer.finished);
    }

    pub fn mark_finished(&mut self, level: LevelId) {
        if let Some(answer) = self.answers.get_mut(&level) {
            answer.finished = clock::stamp_after(answer.shown);
        }
    }

    fn drop_oldest(&mut self) {
        let plans = self.levels.values().flat_map(|kept| &kept.plans);
        let mut newest_first = plans.map(|noted| noted.edits.changed()).sorted().rev();
        let Some(oldest_kept) = newest_first.nth(MOST_PLANS - 1) else { return };
        for kept in self.levels.values_mut() {
            kept.plans.retain(|noted| noted.edits.changed() >= oldest_kept);
        }
        self.levels.retain(|_, kept| !kept.plans.is_empty());
    }
}

impl Document for Notebook {
    const FILE: &str = "notebook.json";
    const FORMAT: &str = "rescue-elite-notebook";
    /// Version 2 adds each plan's `edits`, and `answers`.
    const VERSION: u32 = 2;

    fn merge(&mut self, other: Self) {
        self.taught.extend(other.taught);
        for (level, theirs) in other.answers {
            let ours = self.answers.entry(level).or_default();
            ours.shown = ours.shown.max(theirs.shown);
            ours.finished = ours.finished.max(theirs.finished);
        }
        for (level, theirs) in other.levels {
            self.levels.entry(level).or_default().add(theirs.plans);
        }
        self.drop_oldest();
    }
}
