//! Room graphs: the lock-and-key puzzle of a level, apart from its cave.

pub mod generator1;
pub mod generator2;
pub mod generator3;
pub(crate) mod locking;
mod mechanics;
mod model;
mod planarity;
pub mod puzzle;
mod rules;
mod searching;
mod space;
mod steps;
mod strategies;
#[cfg(test)]
pub(crate) mod tests;
mod thesis;
mod unique;

pub use generator1::assess::{Assessment, Signature};
pub use generator1::classic::ClassicSettings;
pub use generator1::policy::Policy;
pub use generator1::problem::{GraphProblem, Traps};
pub use generator2::PuzzleProblem;
pub use mechanics::{Draft, Socket};
pub use model::{Button, Color, Door, GraphError, RoomGraph, RoomId, Size, SizeError};
pub(crate) use planarity::is_planar;
pub use puzzle::{
    ExplorerRuns, MeasureError, Measures, Mechanics, PuzzleTarget, Resistance, Shortfall,
    TargetError, WishError,
};
pub use rules::Switches;
pub use rules::{Cell, Control, Lock, PerSwitches, SocketId};
pub use searching::SearchProgress;
pub use searching::{GraphSearch, ScoredGraph};
pub use strategies::Search;
pub use strategies::puzzle_mcts;
pub use thesis::grade::{Grade, Mark};
pub use thesis::states::{Move, Solution, State};
pub use unique::{UniqueGraphs, UniquePuzzles};
