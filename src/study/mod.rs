//! Play logs, studies and reports. `docs/studying.md` is the guide, and `docs/formats.md` has the files.

mod attempt;
#[cfg(not(target_family = "wasm"))]
mod changes;
mod classic;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod confounds;
pub(crate) mod dataset;
mod device;
pub(crate) mod heat;
pub(crate) mod journal;
mod level_id;
mod log;
mod log_file;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod metrics;
pub(crate) mod moves;
pub(crate) mod outline;
pub(crate) mod participation;
pub(crate) mod protocol;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod recruits;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod recruits_table;
#[cfg(not(target_family = "wasm"))]
mod report;
mod route;
mod rules;
pub(crate) mod run;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod served_folder;
#[cfg(not(target_family = "wasm"))]
mod survival;
pub(crate) mod thinking;
mod timeline;
#[cfg(not(target_family = "wasm"))]
mod times;
#[cfg(not(target_family = "wasm"))]
mod trouble;

pub(crate) use attempt::Completeness;
pub use attempt::{Attempt, Pilot, Skill};
pub use device::{Device, Platform};
pub use level_id::LevelId;
#[cfg(feature = "game")]
pub(crate) use log::LogError;
pub use log::{PlayLog, PlayedLevel};
pub use participation::{Answer, Participant, Participation, Visit};
#[cfg(not(target_family = "wasm"))]
pub(crate) use report::mean;
#[cfg(not(target_family = "wasm"))]
pub use report::{Exclusions, ReportRequest, ReportSummary};
pub use thinking::{Thinking, Thought, ThoughtKind};

pub use crate::play::{
    Cause, Checkpoint, Checksum, Event, EventKind, Input, Intent, Outcome, QuitReason,
    RulesVersion, Stakes, Tick,
};
