//! What can be wrong with a level file.

use rescue_platform::json::FormatError;

use super::geometry::{Extent, Pixel};
use super::model::Level;
use super::terrain::Terrain;
use crate::graph::RoomGraph;

/// What is wrong with a level's file. Each message is worded to follow the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Fault {
    #[error("{0}")]
    Format(#[from] FormatError),
    #[error("is {} x {} tiles; each side must be 1 to {}", .0.width, .0.height, Terrain::MAX_SIDE)]
    Size(Extent),
    #[error("has {0} objects; the limit is {most}", most = Level::MAX_OBJECTS)]
    TooManyObjects(usize),
    #[error("has more than {} separate doors, which is the limit", Terrain::MAX_GATES)]
    TooManyGates,
    #[error("has {0} sockets; the limit is {most}", most = RoomGraph::MAX_SOCKETS)]
    TooManySockets(usize),
    #[error("has {0} sockets that hold the cell, and a level has only one cell")]
    TooManyCells(usize),
    #[error(
        "cannot be written in the classic format, because the original game has no drafts, sockets or hazards; \
         use the native format or Tiled's"
    )]
    NotClassic,
    #[error("\"start\" lies outside the terrain")]
    StartOutside,
    #[error("terrain row {row} has {length} tiles, and row 0 has {width}")]
    RowLength { row: i32, length: usize, width: i32 },
    #[error("terrain row {row}, column {column}: {symbol:?} is not one of . # % 0 1 2 3")]
    Symbol { row: i32, column: i32, symbol: char },
    #[error("\"room_centres\" must give a tile inside the terrain for each room of the graph")]
    RoomCentres,
    #[error("\"doorways\" must give a box inside the terrain for each door of the graph")]
    Doorways,
    #[error("\"room_names\" must give a name for each room of the graph")]
    RoomNames,
    #[error("the {what} at ({}, {}) needs an \"id\" from 0 to 3", at.x, at.y)]
    NoColor { what: &'static str, at: Pixel },
    #[error("the tile at ({}, {}) is off the 8 px grid of the first one", .0.x, .0.y)]
    OffGrid(Pixel),
    #[error("is not a Tiled map of a level: {0}")]
    Tiled(String),
    #[error(
        "is a map in Tiled's JSON format; in Tiled, save the map as .tmx and its tilesets as .tsx"
    )]
    JsonMap,
    #[error("is a layout, not a level; `generate --layout` makes a level of it")]
    Layout,
    #[error("cannot be written: the level has more rooms or doors than a graph can")]
    NoGraph,
}
