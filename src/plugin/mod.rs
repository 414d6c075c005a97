//! Generation for any Bevy app.

mod generation;

pub use self::generation::{GenerationCommand, GenerationPlugin, GenerationUpdate, StageTiming};
