//! Play logs: what happened in each attempt at a level. `docs/formats.md` describes the file.

mod attempt;
mod event;
mod intent;
mod log;
mod route;

pub use attempt::{Attempt, Checksum, Outcome, Pilot, Skill};
pub use event::{Cause, Event, EventKind, Tick};
pub use intent::{Input, Intent};
pub use log::{LevelId, PlayLog, PlayedLevel};
