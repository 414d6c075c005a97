//! Generator 2's room graphs: good graphs that are grown until they have a depth, plans and forks.
//!
//! Released level codes depend on every random draw here, so none of it may change its results.

mod growth;
pub(super) mod position_masks;
mod problem;
mod turns;

pub(crate) use problem::Candidate;
pub use problem::Formulation;
pub use problem::PuzzleProblem;
