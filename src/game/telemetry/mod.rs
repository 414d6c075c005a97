//! Turns what the sim does into attempts and play logs.

mod checkpoints;
mod flight;
mod headless;
mod recorder;
#[cfg(not(target_family = "wasm"))]
mod taking_part;
#[cfg(test)]
mod tests;

pub use checkpoints::Checkpoints;
pub use flight::Flight;
pub(crate) use headless::flown_example;
pub use headless::{MovesError, Playtest, playtest, replay};
pub use recorder::{Recording, abandon_for_restart, begin_flight, plugin};
