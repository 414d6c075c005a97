//! How hard a level is, and levels of the difficulty that is asked for. `docs/difficulty.md` has the method.

pub mod adapt;
mod exploration;
pub mod fit;
mod model;
mod steer;
#[cfg(test)]
mod tests;
#[cfg(feature = "train")]
pub mod train;
pub mod variables;

pub use model::{Model, Rating, Score};
pub use steer::{Aim, Steered};
