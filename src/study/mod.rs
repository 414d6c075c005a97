//! Play logs, studies and reports. `docs/studying.md` is the guide, and `docs/formats.md` has the files.

mod attempt;
mod classic;
pub(crate) mod dataset;
pub(crate) mod heat;
pub(crate) mod journal;
mod log;
pub(crate) mod metrics;
pub(crate) mod protocol;
mod report;
mod route;
pub(crate) mod run;
mod trouble;

pub use attempt::{Attempt, Pilot, Skill};
pub use log::{LevelId, PlayLog, PlayedLevel};
pub use protocol::{Answer, Participant, Participation};
pub use report::{ReportRequest, ReportSummary};

pub use crate::play::{Cause, Checksum, Event, EventKind, Input, Intent, Outcome, Tick};
