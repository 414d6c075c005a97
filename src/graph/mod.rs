//! Room graphs: the lock-and-key puzzle of a level, apart from its cave.

pub(crate) mod generator1;
pub(crate) mod generator2;
pub(crate) mod generator3;
pub(crate) mod locking;
mod mechanics;
mod model;
mod planarity;
pub(crate) mod puzzle;
mod rules;
mod searching;
mod space;
mod steps;
mod strategies;
#[cfg(test)]
pub(crate) mod tests;
mod thesis;
#[cfg(not(target_family = "wasm"))]
mod unique;

pub use generator1::assess::{Assessment, Signature};
pub use generator1::classic::ClassicSettings;
pub use generator1::policy::Policy;
pub use generator1::problem::{GraphProblem, Traps};
pub use generator2::PuzzleProblem;
pub use mechanics::{Draft, Socket};
pub use model::{Button, Color, Door, GraphError, RoomGraph, RoomId, Size, SizeError};
pub use puzzle::{
    ExplorerRuns, MeasureError, Measures, Mechanics, PuzzleTarget, Resistance, Shortfall,
    TargetError, WishError,
};
pub use rules::Switches;
pub(crate) use rules::{Cell, Control, Lock, PerSwitches, SocketId};
pub use searching::SearchProgress;
pub(crate) use searching::{GraphSearch, ScoredGraph};
pub use strategies::Search;
#[cfg(not(target_family = "wasm"))]
pub(crate) use strategies::puzzle_mcts;
pub use thesis::grade::{Grade, Mark};
pub use thesis::states::{Move, Solution, State};
#[cfg(not(target_family = "wasm"))]
pub(crate) use unique::{UniqueGraphs, UniquePuzzles};
