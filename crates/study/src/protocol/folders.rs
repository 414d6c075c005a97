//! Levels that are dealt from a folder: evenly over participants, and with no repeat for one.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rand::seq::SliceRandom;
use rescue_levels::random::stream;
use serde::{Deserialize, Serialize};

use super::{Design, Slot, Study, StudyLevel};
use crate::LevelId;

/// One place in a study's list of levels.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Entry {
    Level(StudyLevel),
    /// One of the levels that [`Study::folders`] has under this name.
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

    /// The entries that each kind of participant gets, in no particular order.
    pub(super) fn ways_through(&self) -> Vec<Vec<&Entry>> {
        if self.design == Design::Within {
            return vec![self.entries().collect()];
        }
        let conditions = self.conditions.iter();
        conditions.map(|own| self.practice.iter().chain(&own.levels).collect()).collect()
    }

    /// The levels for `entries`, which are all that the participant in `slot` flies. It fails with the name of a
    /// folder that has too few levels.
    ///
    /// A folder is shuffled like a deck of cards, and each participant takes the next few, going round. It is shuffled
    /// again when every level has been used as often as one participant has levels. A level that the participant also
    /// gets in another way is exchanged for the next in the deck.
    pub(super) fn deal<'a>(
        &'a self,
        entries: &[&'a Entry],
        Slot(slot): Slot,
    ) -> Result<Vec<&'a StudyLevel>, &'a str> {
        let seed = self.fingerprint();
        // In a between design, a condition gets one participant of each round.
        let turn =
            slot as usize / if self.design == Design::Between { self.conditions.len() } else { 1 };
        let mut dealing = Dealing::default();
        for (folder, all) in self.folders.iter().filter(|(_, all)| !all.is_empty()) {
            let mut deck: Vec<&StudyLevel> = all.iter().collect();
            deck.shuffle(&mut stream(seed, folder, (turn / all.len()) as u32));
            let places = entries.iter().positions(|entry| entry.is_from(folder)).collect_vec();
            deck.rotate_left(turn % all.len() * places.len() % all.len());
            let mut hand = deck.iter().copied().cycle().take(places.len()).collect_vec();
            hand.shuffle(&mut stream(seed, &format!("hand from {folder}"), slot));
            for (place, drawn) in places.into_iter().zip(hand) {
                let choices = [drawn].into_iter().chain(deck.iter().copied()).collect();
                dealing.wishes.insert(place, Wish { folder, choices });
            }
        }
        let named = entries.iter().filter_map(|entry| entry.level()?.id());
        let dealt = dealing.settle(named.collect())?;
        let level_at = |place: usize| entries[place].level().or(dealt.get(&place).copied());
        Ok((0..entries.len()).filter_map(level_at).collect())
    }
}

/// The levels that can fill one place of a participant's list. The one that was drawn for it comes first.
struct Wish<'a> {
    folder: &'a str,
    choices: Vec<&'a StudyLevel>,
}

/// Gives each place a different level. Two folders may hold the same level, so this is a bipartite matching.
#[derive(Default)]
struct Dealing<'a> {
    wishes: BTreeMap<usize, Wish<'a>>,
    given: BTreeMap<usize, &'a StudyLevel>,
}

impl<'a> Dealing<'a> {
    /// `named` are the levels that the participant gets by name.
    fn settle(
        mut self,
        named: BTreeSet<LevelId>,
    ) -> Result<BTreeMap<usize, &'a StudyLevel>, &'a str> {
        let mut waiting: Vec<usize> = Vec::new();
        for (&place, wish) in &self.wishes {
            let drawn = wish.choices[0];
            if drawn.id().is_some_and(|id| named.contains(&id) || self.holder(id).is_some()) {
                waiting.push(place);
            } else {
                self.given.insert(place, drawn);
            }
        }
        for place in waiting {
            if !self.fill(place, &mut named.clone()) {
                return Err(self.wishes[&place].folder);
            }
        }
        Ok(self.given)
    }

    fn holder(&self, id: LevelId) -> Option<usize> {
        self.given.iter().find(|(_, level)| level.id() == Some(id)).map(|(&place, _)| place)
    }

    /// Gives `place` a level that is not `barred`. If none is free, it takes one from another place that can be given a different level.
    fn fill(&mut self, place: usize, barred: &mut BTreeSet<LevelId>) -> bool {
        let mut choices = self.wishes[&place].choices.clone();
        choices.sort_by_cached_key(|level| level.id().and_then(|id| self.holder(id)).is_some());
        for level in choices {
            let Some(id) = level.id().filter(|&id| barred.insert(id)) else { continue };
            if self.holder(id).is_none_or(|holder| self.fill(holder, barred)) {
                self.given.insert(place, level);
                return true;
            }
        }
        false
    }
}
