//! What a mode tells the session of a level, and the events by which it follows the attempts there.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::Level;
use rescue_study::play::Input;
use rescue_study::{Checkpoint, Thinking, Tick, Visit};

use super::{Allowed, Mission};
use crate::game::telemetry::Takeoff;

pub(super) const MEDAL_FOR_MOVES: &str = "medal for moves";

/// One level of a mode. The defaults are those of free play.
pub trait ModeLevel: Any + Debug + Send + Sync {
    fn source(&self) -> Source;

    /// What the player sees it called.
    fn title(&self) -> String;

    /// The level's name in a log. With `None`, the log uses its code.
    fn log_name(&self) -> Option<String> {
        None
    }

    fn allowed(&self) -> Allowed {
        Allowed::ALL
    }

    /// The idea that it teaches.
    fn lesson(&self) -> Option<&'static str> {
        None
    }

    /// What a player loses by being shown the answer.
    fn prize_for_thinking(&self) -> &'static str {
        MEDAL_FOR_MOVES
    }

    /// What "Next level" leads to.
    fn next(&self) -> Option<Mission> {
        None
    }

    /// What the button that leaves it says.
    fn way_out(&self) -> &'static str {
        "Main menu"
    }
}

/// Where a mode's level comes from.
pub enum Source {
    Generated(Request),
    /// The text of its file.
    Text(&'static str),
    Ready(Arc<Level>),
    /// The mode makes it, and hands it to [`LoadSteps`](super::LoadSteps).
    Awaited,
}

/// What is left of a level's limits. `None` is no limit. A mode that has limits keeps it up to date.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Allowance {
    pub flight: Option<Tick>,
    pub map_seconds: Option<f32>,
    /// The attempts that are left after the current one.
    pub attempts: Option<u32>,
}

impl Allowance {
    pub fn is_out_of_time(self) -> bool {
        self.flight == Some(Tick(0))
    }

    pub fn has_map_time(self) -> bool {
        self.map_seconds != Some(0.0)
    }

    pub fn has_another_attempt(self) -> bool {
        !self.is_out_of_time() && self.attempts != Some(0)
    }
}

/// The player is about to fly. A mode's observer can change how.
#[derive(Event)]
pub struct AttemptBegins {
    /// Whether the level has just been opened.
    pub is_first: bool,
    pub takeoff: Takeoff,
    /// The place of the level in a study, for the log.
    pub visit: Option<Visit>,
    /// With `Some`, a checkpoint is noted after every move and rescue, whatever a crash goes back to.
    pub every_step: Option<EveryStep>,
    /// An earlier attempt to go on with, in place of a new one.
    pub unfinished: Option<Unfinished>,
}

pub struct EveryStep {
    /// The last checkpoint on a pad from before this attempt.
    pub pad: Option<Checkpoint>,
}

/// An attempt that was left. Flying its input again brings it back.
pub struct Unfinished {
    /// In milliseconds since 1970.
    pub started: u64,
    pub input: Input,
    pub thinking: Option<Thinking>,
}

/// Triggered each time that the flight is written to the journal, so that a mode can save its own state too.
#[derive(Event)]
pub struct AttemptGoesOn;

/// The attempt is over or has been left. [`Attempts`](super::Attempts) has its summary.
#[derive(Event)]
pub struct AttemptEnded;

/// The wreck has been shown, and the [`Allowance`] has no further attempt. The mode opens the next page.
#[derive(Event)]
pub struct LastAttemptLost;
