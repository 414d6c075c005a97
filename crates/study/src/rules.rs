//! The rules of play that a study sets for its levels.

use serde::{Deserialize, Serialize};

/// What a participant may spend on one level, over all their attempts at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Limits {
    /// The limit on time in flight. A pause does not count.
    pub seconds: Option<u32>,
    pub attempts: Option<u32>,
    /// The limit on real time on the map.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map_seconds: Option<u32>,
}

/// How a level is flown. A study's key is a hash of this as JSON, so a new field must be left out when it is unused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FlightRules {
    pub checkpoints: bool,
    pub assist: bool,
    pub hints: bool,
    pub limits: Limits,
    /// Whether the study says `"whole_map": true`. If it says neither that nor `false`, the level decides.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub shows_map: bool,
    /// Whether the study says `"whole_map": false`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hides_map: bool,
    /// Whether the map is only to be looked at, and no move can be tried on it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub forbids_trials: bool,
    /// Whether the autopilot flies each plan, and the participant never does.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub autopilot: bool,
}

impl FlightRules {
    /// Whether a level shows its whole map, and opens on it. `None` if that is left to the level.
    pub fn whole_map(self) -> Option<bool> {
        if self.shows_map || self.autopilot { Some(true) } else { self.hides_map.then_some(false) }
    }
}
