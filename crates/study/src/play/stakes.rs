//! What a mode adds to the rules of a flight.

use serde::{Deserialize, Serialize};

use super::Tick;

/// The rules that a mode adds to a flight. A replay needs them. The default adds none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stakes {
    /// The cave comes down once the last person is aboard, unless the way out is very short.
    pub collapse: bool,
    /// The autopilot took over after this tick, and from then on there was no countdown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub countdown_until: Option<Tick>,
    /// The helicopter began with these hit points, and not with all three.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hit_points: Option<u8>,
    /// The cave's place in an expedition, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expedition_cave: Option<u32>,
}

impl Stakes {
    pub(crate) fn is_none(&self) -> bool {
        *self == Self::default()
    }
}
