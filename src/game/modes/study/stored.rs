//! Who is taking part in each study on this machine, so that they can resume.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use rescue_platform::json;
use rescue_study::participation::{ParticipantHash, StudyStep};
use rescue_study::protocol::Spent;
use rescue_study::{Checkpoint, Participant, Participation};
use serde::{Deserialize, Serialize};

use crate::game::profile::{Document, Notebook, clock};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Enrolled {
    pub participant: Participant,
    /// The study's key, and then the recruiter's ID if there is one.
    #[serde(default)]
    pub study: String,
    pub participation: Participation,
    /// What has been spent of the limits on the current level.
    #[serde(default)]
    pub spent: Spent,
    #[serde(flatten)]
    pub bookmark: Bookmark,
    /// The participant's plans. The next person at this machine does not see them.
    #[serde(default, skip_serializing_if = "Notebook::is_empty")]
    pub notebook: Notebook,
    /// When `participation` or `bookmark` was last changed, in milliseconds since 1970.
    #[serde(default)]
    changed: u64,
}

/// Where a participant is within the level that they are flying.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bookmark {
    /// What their next flight goes on from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checkpoint: Option<Checkpoint>,
    /// What a crash in that flight goes back to, in a study that has checkpoints.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pad: Option<Checkpoint>,
}

/// Of two records of one participant, the one that got further compares as greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Advance {
    step: StudyStep,
    ticks: u32,
    changed: u64,
    /// The record as text, which settles a tie the same way in every copy of the game.
    text: String,
}

impl Enrolled {
    pub fn new(participant: Participant, study: String, participation: Participation) -> Self {
        Self {
            participant,
            study,
            participation,
            spent: default(),
            bookmark: default(),
            notebook: default(),
            changed: 0,
        }
    }

    pub fn mark_changed(&mut self) {
        self.changed = clock::stamp_after(self.changed);
    }

    fn advance(&self) -> Advance {
        Advance {
            step: self.participation.at(),
            ticks: self.spent.ticks,
            changed: self.changed,
            text: json::to_text(&self.participation, 0) + &json::to_text(&self.bookmark, 0),
        }
    }

    fn merge(&mut self, mut other: Self) {
        if other.advance() > self.advance() {
            std::mem::swap(self, &mut other);
        }
        if other.participation.at() == self.participation.at() {
            self.spent = self.spent.most(other.spent);
        }
        self.notebook.merge(other.notebook);
        // A key that includes the study's rules begins with the older key that does not, so it compares as
        // greater and is kept.
        if other.study > self.study {
            self.study = other.study;
        }
    }
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "File")]
pub struct Studies {
    pub current: BTreeMap<Participant, Enrolled>,
    /// For each study, the slot of this machine's next participant.
    #[serde(rename = "counts")]
    pub next_slots: BTreeMap<String, u32>,
    /// Those who have withdrawn or made way for the next person. An older copy of the file cannot bring them back.
    gone: BTreeSet<ParticipantHash>,
}

/// The stored file. In versions 1 and 2, `current` is listed by the study's key, and its entries have no
/// `study`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct File {
    current: BTreeMap<String, Enrolled>,
    counts: BTreeMap<String, u32>,
    gone: BTreeSet<ParticipantHash>,
}

impl From<File> for Studies {
    fn from(file: File) -> Self {
        let mut current: BTreeMap<Participant, Enrolled> = BTreeMap::new();
        for (key, mut enrolled) in file.current {
            if enrolled.study.is_empty() {
                enrolled.study = key;
            }
            current.insert(enrolled.participant.clone(), enrolled);
        }
        Self { current, next_slots: file.counts, gone: file.gone }
    }
}

impl Studies {
    /// Who is taking part in the study with this key. If a backup has brought a second person, it is the later.
    pub fn enrolled_in(&self, study: &str) -> Option<&Enrolled> {
        let members = self.current.values().filter(|enrolled| enrolled.study == study);
        members.max_by_key(|enrolled| enrolled.participation.consented)
    }

    pub fn forget(&mut self, participant: &Participant) {
        self.current.remove(participant);
        self.gone.insert(participant.hashed());
    }
}

impl Document for Studies {
    const FILE: &str = "studies.json";
    const FORMAT: &str = "rescue-elite-enrolment";
    /// Version 2 adds assignments. Version 3 lists people by their IDs, and adds `gone`.
    const VERSION: u32 = 3;

    fn merge(&mut self, other: Self) {
        for (participant, theirs) in other.current {
            match self.current.entry(participant) {
                Entry::Vacant(place) => _ = place.insert(theirs),
                Entry::Occupied(mut ours) => ours.get_mut().merge(theirs),
            }
        }
        self.gone.extend(other.gone);
        self.current.retain(|participant, _| !self.gone.contains(&participant.hashed()));
        for (study, theirs) in other.next_slots {
            let ours = self.next_slots.entry(study).or_default();
            *ours = theirs.max(*ours);
        }
    }
}
