//! The game itself, and the parts of it that other Bevy apps and scripts can use.

mod executor;
mod host;
mod input;
mod states;

mod sim;

mod pilot;

mod telemetry;

pub(crate) mod remixing;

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
#[cfg(not(target_family = "wasm"))]
pub(crate) use launch::{Opening, desktop::Launch, desktop::LaunchError};
pub use telemetry::{Flight, MovesError, Playtest, playtest, replay};
#[cfg(not(target_family = "wasm"))]
pub(crate) use telemetry::{escaping::escapes, flown_example};
#[cfg(not(target_family = "wasm"))]
pub(crate) use ui::{EditorSource, Typefaces};
