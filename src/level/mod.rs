//! Levels: tiles and objects, their files, the checker that proves them fair, and their pictures.

pub(crate) mod bits;
mod cave_text;
pub(crate) mod check;
mod classic;
mod dot;
pub(crate) mod enemies;
mod fault;
mod file;
mod geometry;
pub(crate) mod hazards;
mod kind;
mod limits;
pub(crate) mod measures;
mod mechanics;
mod model;
mod native;
pub(crate) mod paths;
mod patrol;
pub(crate) mod picture;
mod player;
pub(crate) mod puzzle;
pub(crate) mod puzzle_graph;
pub(crate) mod rooms;
#[cfg(test)]
pub(crate) mod sketch;
mod terrain;
mod theme;
mod tiled;
#[cfg(feature = "game")]
pub(crate) mod working_copy;

pub use check::{Finding, FindingKind, Report, check};
#[cfg(feature = "game")]
pub(crate) use file::Stored;
pub use file::{Format, LevelError};
pub(crate) use file::{is_cave_text, short_name};
pub(crate) use geometry::Frame;
pub use geometry::{Extent, Heading, Pixel, Rect, TILE, TilePos, TileRect};
pub use hazards::HazardHeight;
pub use kind::ObjectKind;
#[cfg(feature = "game")]
pub(crate) use kind::Role;
pub use measures::{FAIR_MARGIN, HULL, PICKUP_RANGE};
pub use mechanics::DraftSize;
pub(crate) use mechanics::Wind;
/// Another name for [`FloorPlan`].
pub use model::FloorPlan as Plan;
pub use model::{Danger, FloorPlan, Hint, Intensity, Level, Object, ObjectId, Origin};
pub(crate) use patrol::Patrol;
pub use picture::{Picture, PictureOptions};
pub use player::{PlayerBox, PlayerBoxError};
pub use puzzle_graph::{
    Action, ImpossibleMove, KeyStep, NodeId, PuzzleError, PuzzleGraph, PuzzleMove,
};
pub(crate) use terrain::Grid;
pub use terrain::{Terrain, Tile};
pub use theme::Theme;
