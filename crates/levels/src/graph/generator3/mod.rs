//! Generator 3's room graphs: puzzles that a player who never plans is slow to finish.
//!
//! A [`Blueprint`] lists the choices that make a graph, and the search looks for picks that meet a
//! [`Standard`].

mod blueprint;
mod layouts;
mod outline;
mod pads;
mod problem;
mod standard;
#[cfg(test)]
mod tests;

pub use blueprint::Blueprint;
pub(crate) use layouts::LayoutPuzzle;
pub use problem::{Design, ResistanceProblem, settings};
pub use standard::Standard;
