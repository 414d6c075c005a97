//! What makes a graph a puzzle: its depth, plans and forks.

mod areas;
mod measures;
mod positions;
mod sets;
mod shortfall;
mod target;
#[cfg(test)]
mod tests;

pub(crate) use areas::RoomPlan;
pub(super) use measures::SLACK;
pub use measures::{MeasureError, Measures};
pub(crate) use positions::{Analysis, Position, PositionId, Positions};
pub use shortfall::Shortfall;
pub use target::{PuzzleTarget, TargetError};
