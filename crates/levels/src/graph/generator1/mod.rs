//! Generator 1's room graphs: the thesis's rule for a good graph, and the searches for one.
//!
//! Released level codes depend on every random draw here, so none of it may change its results.
//! Generator 2 builds on it. Skip this folder unless you work on one of those two.

pub(super) mod assess;
pub mod builder;
pub mod census;
pub mod classic;
pub(super) mod masks;
mod moves;
pub(crate) mod policy;
pub(super) mod problem;
