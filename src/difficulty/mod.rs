//! How hard a level is, and levels of the difficulty that is asked for. `docs/difficulty.md` has the method.
//!
//! ```
//! use rescue_elite::difficulty::{Aim, Model, Score};
//!
//! let model = Model::built_in();
//! let steered = Aim::new(7, Score::new(40.0)).steer(model)?;
//! assert_eq!(model.rate(&steered.level).map(|rating| rating.overall), Some(steered.score));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(all(feature = "game", not(target_family = "wasm")))]
pub(crate) mod adapt;
mod exploration;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod fit;
mod model;
mod steer;
#[cfg(all(test, feature = "game"))]
mod tests;
#[cfg(feature = "train")]
pub(crate) mod train;
pub(crate) mod variables;

pub use model::{Model, Rating, Score};
pub use steer::{Aim, Steered};
