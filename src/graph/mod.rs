//! Room graphs: the lock-and-key puzzle of a level, apart from its cave.

mod agents;
mod assess;
pub(crate) mod builder;
pub(crate) mod census;
pub(crate) mod classic;
mod grade;
pub(crate) mod locking;
mod model;
mod moves;
mod planarity;
pub(crate) mod policy;
mod problem;
pub(crate) mod puzzle;
mod rules;
mod searching;
mod shortest;
mod states;
mod strategies;
#[cfg(test)]
pub(crate) mod tests;
mod unique;

pub use assess::{Assessment, Signature};
pub use classic::ClassicSettings;
pub use grade::{Grade, Mark};
pub(crate) use model::LAYERS;
pub use model::{Button, Color, Door, GraphError, RoomGraph, RoomId, Size, SizeError};
pub use policy::Policy;
pub use problem::{GraphProblem, Traps};
pub use puzzle::{MeasureError, Measures, PuzzleProblem, PuzzleTarget, Shortfall, TargetError};
pub(crate) use rules::{Control, Lock, PerSwitches, Switches};
pub use searching::SearchProgress;
pub(crate) use searching::{GraphSearch, Sighting};
pub use states::{Move, Solution, State};
pub use strategies::Search;
pub(crate) use strategies::puzzle_mcts;
pub(crate) use unique::{UniqueGraphs, UniquePuzzles};
