//! What tells one study from another.

use itertools::Itertools;
use rescue_levels::random::Fingerprint;
use rescue_platform::json;
use rescue_platform::storage;

use super::{Condition, Design, Entry, FlightRules, Order, Study, StudyLevel};
use crate::outline::{Digest, Outline, PartOutline};

impl StudyLevel {
    /// The id of a level, or the settings of a fresh cave.
    fn identity(&self) -> String {
        self.id().map_or_else(|| json::to_text(self, 0), |id| id.to_string())
    }
}

impl Study {
    pub fn outline(&self) -> Outline {
        let of_condition = |condition: &Condition| {
            let instructions = condition.instructions.as_ref().or(self.instructions.as_ref());
            self.outline_of(&condition.levels, instructions, condition.terms)
        };
        let practice =
            || self.outline_of(&self.practice, self.instructions.as_ref(), self.practice_terms);
        Outline {
            consent: Digest::of(&self.consent),
            practice: (!self.practice.is_empty()).then(practice),
            conditions: self.conditions.iter().map(of_condition).collect(),
        }
    }

    fn outline_of(
        &self,
        entries: &[Entry],
        instructions: Option<&String>,
        rules: FlightRules,
    ) -> PartOutline {
        let identity =
            |entry: &Entry| self.choices(entry).iter().map(StudyLevel::identity).join(" ");
        PartOutline {
            levels: Digest::of(&entries.iter().map(identity).join(",")),
            instructions: Digest::of(instructions.map_or("", String::as_str)),
            rules,
        }
    }

    /// Tells the study from another of the same title. Only the [outline](Self::outline) has all of its rules.
    pub fn key(&self) -> String {
        format!("{}-{:08x}", storage::file_name_part(&self.title), self.fingerprint() as u32)
    }

    /// Like [`Self::key`], but it also changes with every rule of play. A participant can resume only a study
    /// with the same key.
    pub fn key_with_rules(&self) -> String {
        format!("{}-{}", self.key(), Digest::of(&json::to_text(&self.outline(), 0)).0)
    }

    /// Changes with the consent text, the levels, the conditions and their order. It seeds each participant's
    /// assignment, so it must stay the same for every study that may be running.
    pub(super) fn fingerprint(&self) -> u64 {
        let mut hash = Fingerprint::default();
        hash.add(self.consent.as_bytes());
        for entry in self.levels() {
            hash.add(entry.identity().as_bytes());
        }
        for (place, entry) in self.entries().enumerate() {
            if let Entry::Dealt { from } = entry {
                hash.add(format!("{place} {from}").as_bytes());
            }
        }
        self.all_instructions().for_each(|text| hash.add(text.as_bytes()));
        for Condition { name, levels, terms, .. } in &self.conditions {
            if let Some(name) = name {
                // `"whole_map": true` is left out of the key, because stored keys do not include it.
                let terms = json::to_text(&FlightRules { shows_map: false, ..*terms }, 0);
                hash.add(format!("{name} {} {terms}", levels.len()).as_bytes());
            }
        }
        if self.design != Design::Between || self.order != Order::Fixed || !self.practice.is_empty()
        {
            hash.add(&[self.design as u8, self.order as u8, self.practice.len() as u8]);
        }
        hash.value()
    }
}
