//! Generation for any Bevy app, behind the feature `plugin`. `examples/` has two apps that use it.

mod generation;
mod layouts;
mod spawning;
mod switches;

pub use self::generation::{GenerationCommand, GenerationPlugin, GenerationUpdate, StageTiming};
pub use self::layouts::{LayoutCommand, LayoutUpdate};
pub use self::spawning::{
    Bounds, Breakable, Draft, Gate, LevelObject, LevelRoot, PlayerStart, Rock, Room, Socket,
};
pub use self::switches::{HoldsCell, LevelSwitches, Open, Touched};
