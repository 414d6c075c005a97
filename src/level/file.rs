//! Reading and writing levels, whichever their format.

use std::path::Path;

use super::fault::Fault;
use super::model::Level;
use super::{classic, dot, native, tiled};
use crate::json::{self, Header};
use crate::storage::{self, Existing, FileError};

/// A kind of level file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Our own, which holds the room graph too
    Native,
    /// The original game's
    Classic,
    /// A map for the Tiled editor, with its tileset beside it
    Tiled,
    /// The room graph alone, as Graphviz DOT
    Dot,
}

impl Format {
    /// What its files' names end in.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Native | Self::Classic => "json",
            Self::Tiled => "tmx",
            Self::Dot => "dot",
        }
    }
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
        let text = storage::read_text(path)?;
        let stored = match text.trim_start().starts_with('<') {
            true => tiled::read(&text, path).map(|level| Self { level, format: Format::Tiled }),
            false if storage::has_extension(path, Format::Dot.extension()) => Err(Fault::Layout),
            false => Self::parse(&text),
        };
        stored.map_err(|cause| FileError::new(path, cause))
    }
}

impl Level {
    /// Parses a native or a classic level.
    pub fn from_json(text: &str) -> Result<Self, LevelError> {
        Stored::parse(text).map(|stored| stored.level).map_err(LevelError)
    }

    /// Reads a native, a classic or a Tiled level file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Stored::load(path.as_ref()).map(|stored| stored.level)
    }

    /// The text of the level's file, which for [`Format::Tiled`] and [`Format::Dot`] is not JSON. The
    /// classic format drops the origin, the plan, the theme and the player's box.
    pub fn to_json(&self, format: Format) -> String {
        match format {
            Format::Native => json::to_text(self, 2),
            Format::Classic => classic::write(self),
            Format::Tiled => tiled::write(self),
            Format::Dot => dot::write(self),
        }
    }

    /// Writes the level's file, in place of any that is there. A Tiled map gets its tileset beside it.
    pub fn save(&self, path: impl AsRef<Path>, format: Format) -> Result<(), FileError> {
        self.write(path.as_ref(), format, Existing::Replace)
    }

    pub(crate) fn write(
        &self,
        path: &Path,
        format: Format,
        existing: Existing,
    ) -> Result<(), FileError> {
        if format == Format::Dot && super::puzzle::Puzzle::of(self).is_none() {
            return Err(FileError::new(path, Fault::NoGraph));
        }
        storage::write(path, self.to_json(format).as_bytes(), existing)?;
        // A designer may have repainted the tileset.
        let tileset = path.with_file_name(tiled::tileset_name(self.theme));
        if format == Format::Tiled && !storage::exists(&tileset) {
            storage::write(&tileset, &tiled::tileset_png(self.theme), Existing::Replace)?;
        }
        Ok(())
    }
}
