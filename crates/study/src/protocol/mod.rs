//! A study: its conditions, levels and questions. `docs/formats.md` describes its file.

mod addresses;
mod advancing;
mod advice;
mod assignment;
mod figures;
mod file;
mod folders;
mod fresh;
mod identity;
mod itinerary;
pub mod link;
mod measure;
mod question;
#[cfg(test)]
mod tests;
mod words;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rescue_levels::generate::Request;
use rescue_levels::level::Level;
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

pub use self::addresses::Addresses;
pub use self::advancing::Spent;
pub use self::figures::{Figure, Figures};
#[cfg(target_family = "wasm")]
pub use self::file::level_files;
pub use self::file::{Reading, is_study};
pub use self::folders::Entry;
pub use self::fresh::{Draw, DrawError};
pub use self::itinerary::{Itinerary, StudyTask, Trial};
pub use self::measure::Measure;
pub use self::question::AskedQuestion;
pub use self::question::LONGEST_ANSWER;
pub use self::question::{Question, Reply};
pub use self::words::Words;
use super::participation::Occasion;
pub use super::participation::{Design, Order, Slot};
pub use super::rules::{FlightRules, Limits};
use super::{LevelId, PlayedLevel};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum StudyLevel {
    Fixed {
        name: String,
        #[serde(with = "shared")]
        level: Arc<Level>,
        /// The level's id. Working it out hashes the whole level, so [`Self::id`] does that only once.
        #[serde(skip)]
        id: OnceLock<LevelId>,
    },
    Fresh(Draw),
}

impl StudyLevel {
    pub fn draw(&self) -> Option<&Draw> {
        if let Self::Fresh(draw) = self { Some(draw) } else { None }
    }

    /// The level, as a log carries it. A fresh cave is generated here, which can take seconds, and is named by
    /// its code.
    pub fn played(&self) -> Result<PlayedLevel, DrawError> {
        let (name, level) = match self {
            Self::Fixed { name, level, .. } => (name.clone(), Level::clone(level)),
            Self::Fresh(draw) => {
                let level = draw.level(&Cancel::default(), &mut |_| {})?;
                (level.origin().and_then(Request::of).unwrap_or(draw.like).to_string(), level)
            }
        };
        Ok(PlayedLevel { id: LevelId::of(&level), name, level })
    }

    /// `None` for a fresh cave.
    pub fn id(&self) -> Option<LevelId> {
        let Self::Fixed { level, id, .. } = self else { return None };
        Some(*id.get_or_init(|| LevelId::of(level)))
    }

    pub fn fixed(&self) -> Option<&Level> {
        if let Self::Fixed { level, .. } = self { Some(level) } else { None }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Condition {
    /// A study that lists only `levels` has one condition, with no name.
    pub name: Option<String>,
    pub levels: Vec<Entry>,
    pub terms: FlightRules,
    /// Shown before each of its levels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub instructions: Option<String>,
}

/// A study that is ready to run. It is serialized, with its whole levels, only to go from the server to a
/// browser.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Study {
    pub title: String,
    /// A language tag, for screen readers and for the choice of font.
    pub language: Option<String>,
    pub consent: String,
    pub conditions: Vec<Condition>,
    pub design: Design,
    pub order: Order,
    /// The measure that a report leads with.
    pub main_measure: Option<String>,
    pub practice: Vec<Entry>,
    /// The levels of each folder that an entry is dealt from.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub folders: BTreeMap<String, Vec<StudyLevel>>,
    pub practice_terms: FlightRules,
    /// The instructions for practice levels, and for each condition that has none of its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub instructions: Option<String>,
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

    pub fn all_questions(&self) -> Vec<AskedQuestion> {
        let first_level = super::Visit { position: 1, practice: false, condition: None };
        let mut all: Vec<AskedQuestion> = Vec::new();
        for occasion in [Occasion::Before, Occasion::AfterLevel(first_level), Occasion::End] {
            let questions = self.questions_on(&occasion).iter().cloned();
            all.extend(questions.map(|question| AskedQuestion::new(occasion.name(), question)));
        }
        all
    }

    /// Every level that anyone could get.
    pub fn levels(&self) -> impl Iterator<Item = &StudyLevel> {
        self.entries().filter_map(Entry::level).chain(self.folders.values().flatten())
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.practice.iter().chain(self.conditions.iter().flat_map(|condition| &condition.levels))
    }

    /// A warning if `playtest` cannot give the study's main measure.
    pub fn playtest_warning(&self) -> Option<String> {
        let name = self.main_measure.as_deref()?;
        Measure::named(name).is_none_or(Measure::needs_people).then(|| {
            format!("simulated pilots use no map and answer no questions, so a playtest cannot give the main measure, {name}")
        })
    }

    /// Whether each participant has several conditions, so that practice could pass for an effect of the later ones.
    pub fn has_conditions_in_turn(&self) -> bool {
        self.design == Design::Within && self.conditions.len() > 1
    }

    pub fn condition_names(&self) -> Vec<String> {
        self.conditions.iter().filter_map(|condition| condition.name.clone()).collect()
    }

    /// All that a participant reads on the desktop, the levels' own texts included.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let sheets = [&self.questions_before, &self.questions_after_level, &self.questions];
        let hints = self
            .levels()
            .filter_map(StudyLevel::fixed)
            .flat_map(Level::hints)
            .map(|hint| &hint.text);
        [&self.title, &self.consent, &self.closing]
            .into_iter()
            .chain(sheets.into_iter().flatten().flat_map(Question::texts))
            .chain(self.all_instructions())
            .chain(hints)
            .chain(self.words.0.values())
            .map(String::as_str)
    }

    fn all_instructions(&self) -> impl Iterator<Item = &String> {
        self.conditions
            .iter()
            .flat_map(|condition| &condition.instructions)
            .chain(&self.instructions)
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
