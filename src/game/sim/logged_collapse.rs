//! The collapse as a log has it.

use rescue_study::play::{Event, EventKind, Tick};
use serde::{Deserialize, Serialize};

/// When a log says that the collapse began, and the time allowed. A replay follows this, so a change to the
/// route planner does not break old logs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LoggedCollapse {
    /// The last tick that the log covers.
    pub(super) until: Tick,
    pub(super) countdown: Option<Countdown>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Countdown {
    pub(super) began: Tick,
    pub(super) allowed: Tick,
}

impl LoggedCollapse {
    pub fn of(events: &[Event], until: Tick) -> Self {
        let countdown = events.iter().find_map(|event| match event.kind {
            EventKind::Collapse { allowed } => Some(Countdown { began: event.tick, allowed }),
            _ => None,
        });
        Self { until, countdown }
    }
}
