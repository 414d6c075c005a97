//! Where a flight was flown, and with what.

use std::fmt;

use rescue_levels::names::lower_case;
use serde::{Deserialize, Serialize};

/// Which build of the game it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Platform {
    Desktop,
    Browser,
}

/// What a person steered or fired with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Device {
    Keyboard,
    Gamepad,
    Touch,
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&lower_case(self))
    }
}
