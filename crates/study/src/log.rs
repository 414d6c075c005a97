//! The play log file.

use rescue_levels::level::Level;
use rescue_platform::json::{self, FormatError, Header};
use serde::{Deserialize, Serialize};

use super::attempt::Attempt;
use super::level_id::LevelId;
use super::participation::{Participant, Participation};

const FORMAT: &str = "rescue-elite-log";
/// Version 2 adds checkpoints and the puzzled pilot, and version 3 what an experiment needs. Version 4
/// carries levels of version 4, and their events. Version 5 adds stakes, a lower speed, and checkpoints after a move or a rescue.
const VERSION: u32 = 5;

/// A level as a log carries it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlayedLevel {
    /// What the log's attempts call it.
    pub id: LevelId,
    /// The level's code, or the name of its file.
    pub name: String,
    /// The whole level, so that the log outlives the generator that made it.
    pub level: Level,
}

/// Attempts, and the levels that they were flown on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PlayLog {
    #[doc(hidden)]
    pub format: String,
    #[doc(hidden)]
    pub version: u32,
    /// The version and the commit of the program that recorded it, such as `0.2.0+5d3585c`.
    pub program: String,
    /// Who played, or which pilot was simulated.
    pub participant: Option<Participant>,
    /// The participant's part in a study.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub study: Option<Participation>,
    /// Every level that an attempt names.
    pub levels: Vec<PlayedLevel>,
    /// The attempts, in the order in which they were flown.
    pub attempts: Vec<Attempt>,
}

/// Why a text is not a play log. Attempts are counted from 1.
#[derive(Debug, thiserror::Error)]
pub enum LogError {
    #[error("{0}")]
    Format(#[from] FormatError),
    #[error("attempt {attempt} is on level {level}, which the log does not carry")]
    MissingLevel { attempt: usize, level: LevelId },
    #[error("attempt {attempt} has {ticks} ticks, but its input or its path has another length")]
    Length { attempt: usize, ticks: u64 },
    #[error("has no attempt {wanted}; it holds {held}")]
    NoSuchAttempt { wanted: usize, held: usize },
}

impl PlayLog {
    /// A log of one level, with no attempt yet.
    pub fn new(name: &str, level: &Level) -> Self {
        let played =
            PlayedLevel { id: LevelId::of(level), name: name.to_owned(), level: level.clone() };
        Self { levels: vec![played], ..Self::empty() }
    }

    #[doc(hidden)]
    pub fn empty() -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            program: crate::PROGRAM.to_owned(),
            participant: None,
            study: None,
            levels: Vec::new(),
            attempts: Vec::new(),
        }
    }

    /// Adds the levels and attempts of another log of the same participant. Of two records of one attempt, as when a
    /// flight was resumed, the one that got further stays.
    #[doc(hidden)]
    pub fn absorb(&mut self, other: Self) {
        for played in other.levels {
            if self.level(played.id).is_none() {
                self.levels.push(played);
            }
        }
        for attempt in other.attempts {
            let is_same = |known: &&mut Attempt| {
                known.started.is_some()
                    && known.started == attempt.started
                    && known.level == attempt.level
            };
            match self.attempts.iter_mut().find(is_same) {
                Some(known) if known.completeness() < attempt.completeness() => *known = attempt,
                Some(_) => {}
                None => self.attempts.push(attempt),
            }
        }
        self.participant = self.participant.take().or(other.participant);
        self.study = self.study.take().or(other.study);
    }

    /// The level with this id. A log that was read from a file has one for every attempt.
    pub fn level(&self, id: LevelId) -> Option<&PlayedLevel> {
        self.levels.iter().find(|played| played.id == id)
    }

    #[doc(hidden)]
    pub fn parse(text: &str) -> Result<Self, LogError> {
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
                return Err(LogError::MissingLevel { attempt: number, level: attempt.level });
            } else if attempt.input.ticks() != ticks || attempt.path.len() as u64 != ticks + 1 {
                return Err(LogError::Length { attempt: number, ticks });
            }
        }
        Ok(Self { version: VERSION, ..log })
    }

    /// The text of the log's file.
    pub fn to_json(&self) -> String {
        json::to_text(self, 3)
    }
}
