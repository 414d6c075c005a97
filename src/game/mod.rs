//! The game itself, and the parts of it that other Bevy apps and scripts can use.

mod executor;
mod host;
mod input;
mod memo;
mod states;

mod sim;

mod pilot;

mod telemetry;

mod jobs;

mod profile;

mod session;

mod view;

mod ui;

pub(crate) mod modes;

mod title;

mod launch;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod rig;
#[cfg(test)]
mod tests;

pub use crate::plugin::{GenerationCommand, GenerationPlugin, GenerationUpdate, StageTiming};
pub use telemetry::{Flight, MovesError, Playtest, playtest, replay};
// For the command line.
#[cfg(not(target_family = "wasm"))]
pub(crate) use {
    launch::{Opening, desktop::Launch, desktop::LaunchError},
    telemetry::{escaping::escapes, flown_example},
    ui::{EditorSource, Typefaces},
};
