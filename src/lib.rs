//! A helicopter cave game whose lock-and-key levels are generated, proved fair and studied.
//!
//! Data flows one way: a [`generate::Request`] gives a [`graph::RoomGraph`], then a
//! [`level::Level`], which the sim flies and [`study`] records. Without the default feature
//! `game`, everything but the sim and the window builds, with no system library.
//!
//! [`generate`] has an example without Bevy. The feature `plugin` adds `plugin::GenerationPlugin` for
//! another game, with no renderer, window or sound.

#![warn(missing_docs)]
// Without the game or the command line, the parts that only it calls are unused. The default build
// still checks them.
#![cfg_attr(any(not(feature = "game"), target_family = "wasm"), allow(dead_code, unused_imports))]

mod json;
mod names;
#[cfg(not(target_family = "wasm"))]
mod plot;
pub mod random;
mod storage;
#[cfg(not(target_family = "wasm"))]
mod table;
mod threads;

pub mod search;

pub mod graph;

pub mod level;

mod play;

pub mod generate;

pub mod difficulty;

pub mod remix;

pub mod study;

#[cfg(feature = "plugin")]
mod background;

#[cfg(feature = "plugin")]
pub mod plugin;

#[cfg(feature = "game")]
pub mod game;

#[cfg(not(target_family = "wasm"))]
mod experiment;

#[cfg(not(target_family = "wasm"))]
mod server;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod cli;

pub use storage::FileError;
pub use threads::Cancel;
