//! The play log file.

use std::fmt;
use std::num::ParseIntError;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::attempt::Attempt;
use super::journal;
use super::protocol::{Participant, Participation};
use crate::json::{self, Header};
use crate::level::{Format, Level};
use crate::random::Fingerprint;
use crate::storage::{self, FileError};

const FORMAT: &str = "rescue-elite-log";
const VERSION: u32 = 1;

/// A hash of a level's native file. Files hold it as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct LevelId(u64);

impl LevelId {
    /// The same for equal levels, whatever their files are called.
    pub fn of(level: &Level) -> Self {
        let mut hash = Fingerprint::default();
        hash.add(level.to_json(Format::Native).as_bytes());
        Self(hash.value())
    }
}

impl fmt::Display for LevelId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl From<LevelId> for String {
    fn from(id: LevelId) -> Self {
        id.to_string()
    }
}

impl TryFrom<String> for LevelId {
    type Error = ParseIntError;

    fn try_from(digits: String) -> Result<Self, ParseIntError> {
        u64::from_str_radix(&digits, 16).map(Self)
    }
}

/// A level as a log carries it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlayedLevel {
    /// What the log's attempts call it.
    pub id: LevelId,
    /// Its level code, or the name of its file.
    pub name: String,
    /// The whole level, so that the log outlives the generator that made it.
    pub level: Level,
}

/// Attempts, and the levels that they were flown on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PlayLog {
    pub(crate) format: String,
    pub(crate) version: u32,
    /// The version of the program that recorded it. A replay is exact only on the same build.
    pub program: String,
    /// Who played, or which pilot was simulated.
    pub participant: Option<Participant>,
    /// The participant's part in a study.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub study: Option<Participation>,
    /// Every level that an attempt names.
    pub levels: Vec<PlayedLevel>,
    /// In the order flown.
    pub attempts: Vec<Attempt>,
}

/// What could be read of a file.
pub(super) struct Opened {
    pub log: PlayLog,
    /// Why the rest could not.
    pub loss: Option<String>,
}

impl PlayLog {
    /// A log of one level, with no attempt yet.
    pub fn new(name: &str, level: &Level) -> Self {
        let played =
            PlayedLevel { id: LevelId::of(level), name: name.to_owned(), level: level.clone() };
        Self { levels: vec![played], ..Self::empty() }
    }

    pub(crate) fn empty() -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            program: env!("CARGO_PKG_VERSION").to_owned(),
            participant: None,
            study: None,
            levels: Vec::new(),
            attempts: Vec::new(),
        }
    }

    /// Adds the levels and attempts of another log of the same participant.
    pub(crate) fn absorb(&mut self, other: Self) {
        for played in other.levels {
            if self.level(played.id).is_none() {
                self.levels.push(played);
            }
        }
        self.attempts.extend(other.attempts);
        self.participant = self.participant.take().or(other.participant);
        self.study = self.study.take().or(other.study);
    }

    /// The level with this id. A log that was read from a file has one for every attempt.
    pub fn level(&self, id: LevelId) -> Option<&PlayedLevel> {
        self.levels.iter().find(|played| played.id == id)
    }

    /// Reads a native play log, or the journal that a killed game left of one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::parse_file(path, &storage::read_text(path)?)
            .map(|opened| opened.log)
            .map_err(|cause| FileError::new(path, cause))
    }

    pub(super) fn parse_file(path: &Path, text: &str) -> Result<Opened, String> {
        if storage::has_extension(path, journal::EXTENSION) {
            journal::read(text)
        } else {
            Self::parse(text).map(|log| Opened { log, loss: None })
        }
    }

    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        // The header is read only to explain a failure, since logs are large and come by the thousand.
        let log: Self = json::from_text(text)
            .or_else(|cause| Header::read(text)?.expect(FORMAT, VERSION).and(Err(cause)))?;
        Header {
            format: Some(log.format.clone()),
            version: Some(log.version),
            ..Header::default()
        }
        .expect(FORMAT, VERSION)?;
        for (number, attempt) in (1..).zip(&log.attempts) {
            let ticks = u64::from(attempt.ticks.0);
            if log.level(attempt.level).is_none() {
                return Err(format!(
                    "attempt {number} is on level {}, which the log does not carry",
                    attempt.level
                ));
            } else if attempt.input.ticks() != ticks || attempt.path.len() as u64 != ticks + 1 {
                return Err(format!(
                    "attempt {number} has {ticks} ticks, but its input or its path has another length"
                ));
            }
        }
        Ok(log)
    }

    /// The text of the log's file.
    pub fn to_json(&self) -> String {
        json::to_text(self, 3)
    }
}
