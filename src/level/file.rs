//! Reading and writing levels, whichever their format.

use std::path::Path;

use super::geometry::Extent;
use super::model::Level;
use super::terrain::Terrain;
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
pub struct LevelError(pub(super) String);

impl Level {
    /// Parses a native or a classic level.
    pub fn from_json(text: &str) -> Result<Self, LevelError> {
        // A newer file may fail to parse in any way, so its version is looked at first.
        let level = Header::read(text).and_then(|header| match header {
            Header { format: None, chopper: Some(_), .. } => classic::read(text),
            header => native::read(&header, text),
        });
        level.map_err(LevelError)
    }

    /// Reads a native or a classic level file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::from_json(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))
    }

    /// The text of the level's file. The classic format drops the origin, the plan and the theme.
    pub fn to_json(&self, format: Format) -> String {
        match format {
            Format::Native => json::to_text(self, 2),
            Format::Classic => classic::write(self),
        }
    }
}

/// Refuses a level that is too large, before anything is allocated for its tiles.
pub(super) fn check_limits(tiles: Extent, objects: usize) -> Result<(), String> {
    let Extent { width, height } = tiles;
    if width.min(height) < 1 || width.max(height) > Terrain::MAX_SIDE {
        let most = Terrain::MAX_SIDE;
        Err(format!("is {width} x {height} tiles; each side must be 1 to {most}"))
    } else if objects > Level::MAX_OBJECTS {
        Err(format!("has {objects} objects; the limit is {}", Level::MAX_OBJECTS))
    } else {
        Ok(())
    }
}
