//! A study: its conditions, levels and questions. `docs/formats.md` describes its file.

mod addresses;
mod assignment;
mod file;
mod itinerary;
mod question;
#[cfg(test)]
mod tests;
mod words;

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::addresses::Addresses;
pub(crate) use self::assignment::Order;
#[cfg(target_family = "wasm")]
pub(crate) use self::file::level_files;
#[cfg(not(target_family = "wasm"))]
pub(crate) use self::file::{Reading, is_study};
#[cfg(feature = "game")]
pub(crate) use self::itinerary::Trial;
pub(crate) use self::itinerary::{Itinerary, Task};
#[cfg(feature = "game")]
pub(crate) use self::question::LONGEST_ANSWER;
pub(crate) use self::question::{AskedQuestion, Question, Reply};
pub(crate) use self::words::Words;
use super::participation::Occasion;
pub(crate) use super::participation::{Design, Slot};
use super::{LevelId, Tick, Visit};
use crate::level::Level;
use crate::level::measures::TICKS_PER_SECOND;
use crate::random::Fingerprint;
use crate::{json, storage};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StudyLevel {
    pub name: String,
    #[serde(with = "shared")]
    pub level: Arc<Level>,
}

/// What a participant may spend on one level, over all their attempts at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Limits {
    /// Of flight, so a pause takes none.
    pub seconds: Option<u32>,
    pub attempts: Option<u32>,
}

/// What a participant has spent on one level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Spent {
    pub ticks: u32,
    pub attempts: u32,
}

#[cfg_attr(not(feature = "game"), allow(dead_code))]
impl Limits {
    pub fn time_left(self, spent: Spent) -> Option<Tick> {
        Some(Tick(self.seconds?.saturating_mul(TICKS_PER_SECOND).saturating_sub(spent.ticks)))
    }

    pub fn is_out_of_time(self, spent: Spent) -> bool {
        self.time_left(spent) == Some(Tick(0))
    }

    pub fn allows_another(self, spent: Spent) -> bool {
        !self.is_out_of_time(spent) && self.attempts.is_none_or(|most| spent.attempts < most)
    }
}

/// How a level is flown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FlightRules {
    pub checkpoints: bool,
    pub assist: bool,
    pub hints: bool,
    pub limits: Limits,
    /// Whether even a level of generator 3 shows only what has been seen. A study is known by the hash of
    /// its JSON, so a new field must be left out when it is unused.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hides_map: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Condition {
    /// A study that lists only `levels` has one condition, with no name.
    pub name: Option<String>,
    pub levels: Vec<StudyLevel>,
    pub terms: FlightRules,
}

/// It is serialized only to go from the server to a browser, with its levels whole.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Study {
    pub title: String,
    /// A language tag, for screen readers and for the choice of font.
    pub language: Option<String>,
    pub consent: String,
    pub conditions: Vec<Condition>,
    pub design: Design,
    pub order: Order,
    pub practice: Vec<StudyLevel>,
    pub practice_terms: FlightRules,
    pub questions_before: Vec<Question>,
    pub questions_after_level: Vec<Question>,
    pub questions: Vec<Question>,
    /// Shown at the end.
    pub closing: String,
    #[serde(flatten)]
    pub addresses: Addresses,
    /// The names of the link's parameters that the server keeps.
    pub parameters: Vec<String>,
    pub words: Words,
    #[serde(skip)]
    pub font: Option<PathBuf>,
}

impl Study {
    pub fn questions_on(&self, occasion: &Occasion) -> &[Question] {
        match occasion {
            Occasion::Before => &self.questions_before,
            Occasion::AfterLevel(_) => &self.questions_after_level,
            Occasion::End => &self.questions,
        }
    }

    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn all_questions(&self) -> Vec<AskedQuestion> {
        let first_level = Visit { position: 1, practice: false, condition: None };
        let mut all: Vec<AskedQuestion> = Vec::new();
        for occasion in [Occasion::Before, Occasion::AfterLevel(first_level), Occasion::End] {
            let questions = self.questions_on(&occasion).iter().cloned();
            all.extend(questions.map(|question| AskedQuestion::new(occasion.name(), question)));
        }
        all
    }

    pub fn levels(&self) -> impl Iterator<Item = &StudyLevel> {
        self.practice.iter().chain(self.conditions.iter().flat_map(|condition| &condition.levels))
    }

    pub fn condition_names(&self) -> Vec<String> {
        self.conditions.iter().filter_map(|condition| condition.name.clone()).collect()
    }

    /// All that a participant reads on the desktop, the levels' own texts included.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let sheets = [&self.questions_before, &self.questions_after_level, &self.questions];
        let hints = self.levels().flat_map(|entry| entry.level.hints()).map(|hint| &hint.text);
        [&self.title, &self.consent, &self.closing]
            .into_iter()
            .chain(sheets.into_iter().flatten().flat_map(Question::texts))
            .chain(hints)
            .chain(self.words.0.values())
            .map(String::as_str)
    }

    /// A participant resumes only the same study.
    pub fn key(&self) -> String {
        format!("{}-{:08x}", storage::file_name_part(&self.title), self.fingerprint() as u32)
    }

    /// Changes with the consent text, the levels, the conditions and their order. Enrolments are
    /// stored under it, so what a study of the first release lacks must add nothing.
    fn fingerprint(&self) -> u64 {
        let mut hash = Fingerprint::default();
        hash.add(self.consent.as_bytes());
        for entry in self.levels() {
            hash.add(LevelId::of(&entry.level).to_string().as_bytes());
        }
        for Condition { name, levels, terms } in &self.conditions {
            if let Some(name) = name {
                hash.add(format!("{name} {} {}", levels.len(), json::to_text(terms, 0)).as_bytes());
            }
        }
        if self.design != Design::Between || self.order != Order::Fixed || !self.practice.is_empty()
        {
            hash.add(&[self.design as u8, self.order as u8, self.practice.len() as u8]);
        }
        hash.value()
    }
}

mod shared {
    use serde::{Deserializer, Serializer};

    use super::*;

    pub fn serialize<S: Serializer>(level: &Arc<Level>, output: S) -> Result<S::Ok, S::Error> {
        Level::serialize(level, output)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Arc<Level>, D::Error> {
        Level::deserialize(input).map(Arc::new)
    }
}
