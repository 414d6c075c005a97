//! Turns what the sim does into attempts and play logs.

mod checkpoints;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod escaping;
mod flight;
mod headless;
mod notes;
mod recorder;
#[cfg(not(target_family = "wasm"))]
mod taking_part;
#[cfg(test)]
mod tests;

pub use checkpoints::{CheckpointRule, Checkpoints};
pub use flight::Flight;
pub(crate) use headless::flown_example;
pub use headless::{MovesError, Playtest, playtest, replay};
pub use notes::{Heading, Note};
pub use recorder::{Recording, Takeoff, abandon_for_restart, begin_flight};

pub fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((recorder::plugin, notes::plugin));
}
