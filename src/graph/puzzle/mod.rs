//! What makes a graph a puzzle: its depth, plans and forks, and the search for graphs that have them.

mod areas;
mod growth;
mod measures;
mod outline;
mod positions;
mod problem;
mod sets;
mod shortfall;
mod target;
#[cfg(test)]
mod tests;
mod turns;

pub(crate) use areas::RoomPlan;
pub use measures::{MeasureError, Measures};
pub(crate) use positions::{Analysis, Position, PositionId, Positions};
pub use problem::PuzzleProblem;
pub(crate) use problem::{Candidate, Formulation};
pub use shortfall::Shortfall;
pub use target::{PuzzleTarget, TargetError};
