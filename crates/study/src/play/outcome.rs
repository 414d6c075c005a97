//! How a flight ends, and what shows whether two flights agree.

use std::fmt;

use rescue_levels::names::lower_case;
use serde::{Deserialize, Serialize};

/// How an attempt ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Outcome {
    Completed,
    Died,
    Restarted,
    Quit,
    /// The flight is not over. If its log is written now, the log says that it was quit.
    #[serde(rename = "quit", skip_deserializing)]
    Flying,
}

impl Outcome {
    /// How the attempt ends if it is flown no further.
    pub(crate) fn if_stopped(self) -> Self {
        if self == Self::Flying { Self::Quit } else { self }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&lower_case(self))
    }
}

/// Why an attempt ended as [`Outcome::Quit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum QuitReason {
    /// The pilot chose to leave the level.
    Left,
    /// The study's time limit was reached.
    TimeUp,
    /// The page was reloaded or closed, or the game was. This uses up no attempt of a study.
    Interrupted,
}

/// Names the rules of flight. It rises with any change that makes an input fly differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RulesVersion(pub u32);

impl RulesVersion {
    /// The rules of this build.
    pub const CURRENT: Self = Self(1);
}

/// A hash of the sim's whole state after one tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Checksum(pub u32);
