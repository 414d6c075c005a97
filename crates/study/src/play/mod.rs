//! What goes into a flight and what comes out of it. The sim and `study` both build on these.

mod checkpoint;
mod event;
mod intent;
mod outcome;
mod stakes;

pub use checkpoint::Checkpoint;
pub use event::{Event, EventKind, Tick};
pub use event::{buttons_pressed, controls_used, moves_made};
pub use intent::{Input, Intent};
pub use outcome::{Checksum, Outcome, QuitReason, RulesVersion};
pub use rescue_levels::level::enemies::Cause;
pub use stakes::Stakes;
