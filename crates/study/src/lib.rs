//! Play logs, studies and heatmaps. Users get these through the crate `rescue-elite`.

mod attempt;
mod changes;
mod classic;
pub mod dataset;
mod device;
pub mod heat;
pub mod journal;
mod level_id;
mod log;
mod log_file;
pub mod moves;
pub(crate) mod outline;
pub mod participation;
pub mod play;
pub mod protocol;
pub mod route;
pub mod rules;
pub mod run;
pub mod thinking;
mod timeline;

pub(crate) use attempt::Completeness;
pub use attempt::{Attempt, Pilot, Skill};
pub use device::{Device, Platform};
pub use level_id::LevelId;
pub use log::LogError;
pub use log::{PlayLog, PlayedLevel};
pub use participation::{Answer, Participant, Participation, Visit};
pub use thinking::{Thinking, Thought, ThoughtKind};

pub use crate::play::{
    Cause, Checkpoint, Checksum, Event, EventKind, Input, Intent, Outcome, QuitReason,
    RulesVersion, Stakes, Tick,
};

/// The version and the commit of this build, such as `0.2.0+33bf00c`.
pub const PROGRAM: &str = env!("RESCUE_ELITE_VERSION");
