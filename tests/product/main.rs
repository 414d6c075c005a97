//! Tests of the built program. They share one binary, since each binary links Bevy.

mod catalog;
mod commands;
mod comparing;
mod figures;
#[cfg(feature = "game")]
mod flights;
mod formats;
mod layers;
mod layouts;
#[cfg(feature = "game")]
mod moves;
mod program;
mod puzzles;
mod reference;
mod released;
mod report;
mod serving;
#[path = "../../benches/support/study_server.rs"]
mod study_server;
#[cfg(all(feature = "game", target_os = "linux"))]
mod window;
