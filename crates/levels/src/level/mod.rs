//! Levels: tiles and objects, their files, the checker that proves them fair, and their pictures.

pub mod bits;
mod cave_text;
pub mod check;
mod classic;
mod dot;
pub mod enemies;
mod fault;
mod file;
mod geometry;
pub mod hazards;
mod kind;
mod limits;
pub mod measures;
mod mechanics;
mod model;
mod native;
pub mod paths;
mod patrol;
pub mod picture;
mod player;
pub mod puzzle;
pub mod puzzle_graph;
pub mod rooms;
pub mod sketch;
mod terrain;
mod theme;
mod tiled;
pub mod working_copy;

pub use check::{Finding, FindingKind, Report, check};
pub use file::Stored;
pub use file::{Format, LevelError};
pub use file::{is_cave_text, short_name};
pub use geometry::Frame;
pub use geometry::{Extent, Heading, Pixel, Rect, TILE, TilePos, TileRect};
pub use hazards::HazardHeight;
pub use kind::ObjectKind;
pub use kind::Role;
pub use measures::{FAIR_MARGIN, HULL, PICKUP_RANGE};
pub use mechanics::DraftSize;
pub use mechanics::Wind;
/// Another name for [`FloorPlan`].
pub use model::FloorPlan as Plan;
pub use model::{Danger, FloorPlan, Hint, Intensity, Level, Object, ObjectId, Origin};
pub use patrol::Patrol;
pub use picture::{Picture, PictureOptions};
pub use player::{PlayerBox, PlayerBoxError};
pub use puzzle_graph::{
    Action, Idea, IdeaKind, ImpossibleMove, KeyStep, NodeId, PuzzleError, PuzzleGraph, PuzzleMove,
    Reason,
};
pub use terrain::Grid;
pub use terrain::{Terrain, Tile};
pub use theme::Theme;
