//! Tests of the built program. They share one binary, since each binary links Bevy.

mod catalog;
mod commands;
#[cfg(feature = "game")]
mod flights;
mod formats;
mod program;
mod puzzles;
mod reference;
mod report;
#[cfg(all(feature = "game", target_os = "linux"))]
mod window;
