//! Levels that are dealt from a folder: evenly over participants, and with no repeat for one.

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::{Condition, Design, Slot, Study, StudyLevel};
use crate::random::stream;

/// One place in a study's list of levels.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Entry {
    Level(StudyLevel),
    /// One of the levels of a folder in [`Study::folders`].
    Dealt {
        from: String,
    },
}

impl Entry {
    pub fn level(&self) -> Option<&StudyLevel> {
        if let Self::Level(level) = self { Some(level) } else { None }
    }

    pub fn is_from(&self, folder: &str) -> bool {
        matches!(self, Self::Dealt { from } if from == folder)
    }
}

impl Study {
    /// The levels that `entry` can give.
    pub fn choices<'a>(&'a self, entry: &'a Entry) -> &'a [StudyLevel] {
        match entry {
            Entry::Level(level) => std::slice::from_ref(level),
            Entry::Dealt { from } => self.folders.get(from).map_or(&[], Vec::as_slice),
        }
    }

    /// The most levels that one participant gets from `folder`.
    pub(super) fn most_dealt(&self, folder: &str) -> usize {
        let count =
            |entries: &[Entry]| entries.iter().filter(|entry| entry.is_from(folder)).count();
        let each = self.conditions.iter().map(|Condition { levels, .. }| count(levels));
        count(&self.practice)
            + if self.design == Design::Within { each.sum() } else { each.max().unwrap_or(0) }
    }

    /// The levels for `entries`, which are all that the participant in `slot` flies. A folder is shuffled like a deck
    /// of cards, and each participant takes the next few, going round. It is shuffled again when every level has been
    /// used as often as one participant has levels.
    pub(super) fn deal(&self, entries: &[&Entry], Slot(slot): Slot) -> Vec<StudyLevel> {
        let mut levels: Vec<Option<&StudyLevel>> =
            entries.iter().map(|entry| entry.level()).collect();
        // In a between design, a condition gets one participant of each round.
        let turn =
            slot as usize / if self.design == Design::Between { self.conditions.len() } else { 1 };
        for (folder, all) in &self.folders {
            let (seed, mut deck) = (self.fingerprint(), all.iter().collect::<Vec<&StudyLevel>>());
            deck.shuffle(&mut stream(seed, folder, (turn / all.len().max(1)) as u32));
            let places: Vec<usize> =
                (0..entries.len()).filter(|&place| entries[place].is_from(folder)).collect();
            let first = turn % all.len().max(1) * places.len();
            let mut hand: Vec<&StudyLevel> =
                deck.into_iter().cycle().skip(first).take(places.len()).collect();
            hand.shuffle(&mut stream(seed, &format!("hand from {folder}"), slot));
            for (place, level) in places.into_iter().zip(hand) {
                levels[place] = Some(level);
            }
        }
        levels.into_iter().flatten().cloned().collect()
    }
}
