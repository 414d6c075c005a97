//! What makes a graph a puzzle: its depth, plans, forks, resistance and luck.

mod areas;
mod counting;
mod explorer;
mod fewest;
mod measures;
#[cfg(test)]
pub(super) mod plain;
mod positions;
mod sets;
mod shortfall;
mod small_explorer;
mod target;
#[cfg(test)]
mod tests;
mod wishes;

pub(crate) use areas::RoomPlan;
pub(super) use areas::{Area, Areas};
pub(crate) use counting::Analysis;
pub use explorer::ExplorerRuns;
pub(super) use measures::SLACK;
pub use measures::{MeasureError, Measures};
pub use positions::{MoveKind, Position, PositionId, PositionMove, Positions};
pub use shortfall::Shortfall;
pub use target::{PuzzleTarget, TargetError};
pub use wishes::{Mechanics, Resistance, WishError};
