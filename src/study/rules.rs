//! The rules of play that a study sets for its levels.

use serde::{Deserialize, Serialize};

/// What a participant may spend on one level, over all their attempts at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Limits {
    /// Of flight, so a pause takes none.
    pub seconds: Option<u32>,
    pub attempts: Option<u32>,
    /// Of real time on the map.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map_seconds: Option<u32>,
}

/// How a level is flown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FlightRules {
    pub checkpoints: bool,
    pub assist: bool,
    pub hints: bool,
    pub limits: Limits,
    /// Whether even a level of generator 3 shows only what has been seen. A study is known by the hash of
    /// its JSON, so a new field must be left out when it is unused.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hides_map: bool,
    /// Whether the map is only to be looked at, and no move can be tried on it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub forbids_trials: bool,
    /// Whether the autopilot flies each plan, and the participant never does.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub autopilot: bool,
}
