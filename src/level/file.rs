//! Reading and writing levels, whichever their format.

use std::path::Path;

use super::geometry::Extent;
use super::model::Level;
use super::terrain::Terrain;
use super::{classic, native};
use crate::graph::Color;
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

/// A level, and the format that it came in.
pub(crate) struct Stored {
    pub level: Level,
    pub format: Format,
}

impl Stored {
    fn parse(text: &str) -> Result<Self, String> {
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

/// Each gate costs the checker and the sim a pass over the map.
pub(super) fn check_gates(terrain: Terrain) -> Result<Terrain, String> {
    let mut gates = Color::ALL.into_iter().flat_map(|color| terrain.doors(color).parts());
    match gates.nth(Terrain::MAX_GATES) {
        Some(_) => {
            Err(format!("has more than {} separate doors, which is the limit", Terrain::MAX_GATES))
        }
        None => Ok(terrain),
    }
}
