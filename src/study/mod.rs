//! Play logs, studies and reports. `docs/studying.md` is the guide, and `docs/formats.md` has the files.

mod attempt;
mod classic;
pub(crate) mod dataset;
mod event;
pub(crate) mod heat;
mod intent;
pub(crate) mod journal;
mod log;
pub(crate) mod metrics;
pub(crate) mod protocol;
mod report;
mod route;
pub(crate) mod run;
mod trouble;

pub use attempt::{Attempt, Checksum, Outcome, Pilot, Skill};
pub use event::{Cause, Event, EventKind, Tick};
pub use intent::{Input, Intent};
pub use log::{LevelId, PlayLog, PlayedLevel};
pub use protocol::{Answer, Participant, Participation};
pub use report::{ReportRequest, ReportSummary};
