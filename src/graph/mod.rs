//! Room graphs: the lock-and-key puzzle of a level, apart from its cave.

mod assess;
mod model;
mod moves;
mod planarity;
mod problem;
mod states;
#[cfg(test)]
mod tests;

pub use assess::{Assessment, Signature};
pub(crate) use model::LAYERS;
pub use model::{Button, Color, Door, GraphError, RoomGraph, RoomId, Size, SizeError};
pub use problem::{GraphProblem, Traps};
pub use states::{Move, Solution, State};
