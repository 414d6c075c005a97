//! Reading and writing levels, whichever their format.

use std::path::Path;

use super::fault::Fault;
use super::model::Level;
use super::{classic, native};
use crate::json::{self, Header};
use crate::storage::{self, FileError};

/// A kind of level file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Our own, which holds the room graph too
    Native,
    /// The original game's
    Classic,
}

/// Why some text is not a level.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LevelError(Fault);

/// A level, and the format that it came in.
pub(crate) struct Stored {
    pub level: Level,
    pub format: Format,
}

impl Stored {
    fn parse(text: &str) -> Result<Self, Fault> {
        // A newer file may fail to parse in any way, so its version is looked at first.
        match Header::read(text)? {
            Header { format: None, chopper: Some(_), .. } => {
                Ok(Self { level: classic::read(text)?, format: Format::Classic })
            }
            header => Ok(Self { level: native::read(&header, text)?, format: Format::Native }),
        }
    }

    pub fn load(path: &Path) -> Result<Self, FileError> {
        Self::parse(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))
    }
}

impl Level {
    /// Parses a native or a classic level.
    pub fn from_json(text: &str) -> Result<Self, LevelError> {
        Stored::parse(text).map(|stored| stored.level).map_err(LevelError)
    }

    /// Reads a native or a classic level file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Stored::load(path.as_ref()).map(|stored| stored.level)
    }

    /// The text of the level's file. The classic format drops the origin, the plan and the theme.
    pub fn to_json(&self, format: Format) -> String {
        match format {
            Format::Native => json::to_text(self, 2),
            Format::Classic => classic::write(self),
        }
    }
}
