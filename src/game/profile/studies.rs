//! Who is taking part in each study on this machine, so that they can resume.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Notebook;
use super::store::Document;
use crate::study::protocol::Spent;
use crate::study::{Checkpoint, Participant, Participation};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Enrolled {
    pub participant: Participant,
    pub participation: Participation,
    /// On the level in hand.
    #[serde(default)]
    pub spent: Spent,
    #[serde(flatten)]
    pub bookmark: Bookmark,
    /// The next person at this machine sees none of it.
    #[serde(default, skip_serializing_if = "Notebook::is_empty")]
    pub notebook: Notebook,
}

/// Where a participant is in the level in hand.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bookmark {
    /// What their next flight goes on from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checkpoint: Option<Checkpoint>,
    /// What a crash in that flight goes back to, in a study that has checkpoints.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pad: Option<Checkpoint>,
}

impl Enrolled {
    fn is_ahead_of(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|one| (one.participation.at(), one.spent.attempts, one.spent.ticks));
        self.participant == other.participant && own > others
    }
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Studies {
    /// By the key of the study.
    pub current: BTreeMap<String, Enrolled>,
    /// For each study, the slot of this machine's next participant.
    #[serde(rename = "counts")]
    pub next_slots: BTreeMap<String, u32>,
}

impl Document for Studies {
    const FILE: &str = "studies.json";
    const FORMAT: &str = "rescue-elite-enrolment";
    /// Version 2 adds assignments, which the first release would drop.
    const VERSION: u32 = 2;

    /// A participant who has gone from either copy stays gone. Otherwise the record that has got further stays.
    fn merged(base: &Self, ours: &Self, mut theirs: Self) -> Self {
        for key in base.current.keys().chain(ours.current.keys()) {
            let [earlier, own, other] =
                [base, ours, &theirs].map(|studies| studies.current.get(key));
            let kept = match (own, other) {
                _ if own == earlier => other,
                _ if other == earlier => own,
                (Some(own), Some(other)) if own.is_ahead_of(other) => Some(own),
                (None, Some(other))
                    if earlier.is_some_and(|gone| gone.participant == other.participant) =>
                {
                    None
                }
                _ => other,
            };
            match kept.cloned() {
                Some(kept) => theirs.current.insert(key.clone(), kept),
                None => theirs.current.remove(key),
            };
        }
        for (key, &own) in &ours.next_slots {
            let next = theirs.next_slots.entry(key.clone()).or_default();
            *next = own.max(*next);
        }
        theirs
    }
}
