//! A study and its file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::de::{Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::LevelId;
use crate::generate::{NamedLevelError, level_named};
use crate::json::{self, FormatError, Header};
use crate::level::Level;
use crate::random::Fingerprint;
use crate::storage::{self, FileError};

const FORMAT: &str = "rescue-elite-study";
/// Version 2 adds `checkpoints`, which the first release would ignore.
const VERSION: u32 = 2;
const MOST_LEVELS: usize = 200;

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Question {
    pub text: String,
    #[serde(default, deserialize_with = "texts_or_numbers")]
    pub choices: Vec<String>,
    #[serde(flatten)]
    others: OtherKeys,
}

fn texts_or_numbers<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    let text = |choice: Value| match choice {
        Value::String(text) => Ok(text),
        Value::Number(number) => Ok(number.to_string()),
        other => Err(D::Error::custom(format!("the choice {other} is neither text nor a number"))),
    };
    Vec::<Value>::deserialize(input)?.into_iter().map(text).collect()
}

type OtherKeys = BTreeMap<String, IgnoredAny>;

const STUDY_KEYS: [&str; 9] = [
    "format",
    "version",
    "title",
    "consent",
    "levels",
    "questions",
    "closing",
    "font",
    "checkpoints",
];
const QUESTION_KEYS: [&str; 2] = ["text", "choices"];

#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "the key {key:?}{} is unknown, and is ignored; the nearest known key is {nearest:?}",
    question.map(|number| format!(" in question {number}")).unwrap_or_default()
)]
pub(crate) struct UnknownKey {
    key: String,
    /// Counted from 1.
    question: Option<usize>,
    nearest: &'static str,
}

fn unknown_keys(
    others: &OtherKeys,
    known: &[&'static str],
    question: Option<usize>,
) -> Vec<UnknownKey> {
    let unknown = |key: &String| {
        let likeness = |known: &str| strsim::jaro_winkler(&key.to_lowercase(), known);
        let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
        (key != nearest).then(|| UnknownKey { key: key.clone(), question, nearest })
    };
    others.keys().filter_map(unknown).collect()
}

#[derive(Deserialize)]
struct File {
    title: Option<String>,
    consent: String,
    levels: Vec<PathBuf>,
    #[serde(default)]
    questions: Vec<Question>,
    #[serde(default)]
    closing: String,
    font: Option<PathBuf>,
    #[serde(default)]
    checkpoints: bool,
    #[serde(flatten)]
    others: OtherKeys,
}

#[derive(Clone, Debug)]
pub(crate) struct StudyLevel {
    pub name: String,
    pub level: Arc<Level>,
}

#[derive(Clone, Debug)]
pub(crate) struct Study {
    pub title: String,
    pub consent: String,
    pub levels: Vec<StudyLevel>,
    pub questions: Vec<Question>,
    /// Shown with the export, to say where it should go.
    pub closing: String,
    pub font: Option<PathBuf>,
    pub checkpoints: bool,
    pub unknown_keys: Vec<UnknownKey>,
}

/// Why a text is not a study.
#[derive(Debug, thiserror::Error)]
enum StudyError {
    #[error("{0}")]
    Format(#[from] FormatError),
    #[error("has a level that cannot be used: {0}")]
    Level(NamedLevelError),
    #[error("lists {0} levels; a study has 1 to {MOST_LEVELS}")]
    LevelCount(usize),
    #[error("has an empty \"consent\" text")]
    NoConsent,
    #[error("asks question {0} twice")]
    RepeatedQuestion(usize),
}

impl Study {
    /// Reads the file and all of its levels, so that a fault shows before a participant sits down.
    pub fn load(path: &Path) -> Result<Self, FileError> {
        let stem =
            |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let file =
            Self::parse(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))?;
        let level = |name: &PathBuf| match level_named(name, path.parent().unwrap_or(path)) {
            Ok(level) => Ok(StudyLevel { name: stem(name), level: level.into() }),
            Err(error) => Err(FileError::new(path, StudyError::Level(error))),
        };
        let mut unknown = unknown_keys(&file.others, &STUDY_KEYS, None);
        for (number, question) in (1..).zip(&file.questions) {
            unknown.extend(unknown_keys(&question.others, &QUESTION_KEYS, Some(number)));
        }
        Ok(Self {
            unknown_keys: unknown,
            title: file.title.unwrap_or_else(|| stem(path)),
            consent: file.consent,
            levels: file.levels.iter().map(level).collect::<Result<_, _>>()?,
            questions: file.questions,
            closing: file.closing,
            checkpoints: file.checkpoints,
            font: file.font.map(|font| path.parent().unwrap_or(path).join(font)),
        })
    }

    fn parse(text: &str) -> Result<File, StudyError> {
        // People write these by hand, so the format and the version may be left out.
        let mut header = Header::read(text)?;
        if header.chopper.is_none() && header.session_id.is_none() {
            header.format.get_or_insert_with(|| FORMAT.to_owned());
            header.version.get_or_insert(VERSION);
        }
        header.expect(FORMAT, VERSION)?;
        let file: File = json::from_text(text)?;
        let is_repeat = |&index: &usize| {
            file.questions[..index].iter().any(|earlier| earlier.text == file.questions[index].text)
        };
        if !(1..=MOST_LEVELS).contains(&file.levels.len()) {
            Err(StudyError::LevelCount(file.levels.len()))
        } else if file.consent.trim().is_empty() {
            Err(StudyError::NoConsent)
        } else if let Some(index) = (0..file.questions.len()).find(is_repeat) {
            Err(StudyError::RepeatedQuestion(index + 1))
        } else {
            Ok(file)
        }
    }

    /// All that a participant reads, the levels' own texts included.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let questions = self
            .questions
            .iter()
            .flat_map(|question| question.choices.iter().chain([&question.text]));
        let hints = self.levels.iter().flat_map(|entry| entry.level.hints()).map(|hint| &hint.text);
        [&self.title, &self.consent, &self.closing]
            .into_iter()
            .chain(questions)
            .chain(hints)
            .map(String::as_str)
    }

    /// Changes with the title, the consent text and the levels. A participant resumes only the same study.
    pub fn key(&self) -> String {
        let mut hash = Fingerprint::default();
        hash.add(self.consent.as_bytes());
        for entry in &self.levels {
            hash.add(LevelId::of(&entry.level).to_string().as_bytes());
        }
        format!("{}-{:08x}", storage::file_name_part(&self.title), hash.value() as u32)
    }
}
