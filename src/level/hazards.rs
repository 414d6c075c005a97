//! What can hurt the helicopter.

use serde::{Deserialize, Serialize};

/// What hurt the helicopter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// A hard impact on rock, a door or a platform.
    Impact,
    /// A tank or its rocket.
    Tank,
    /// A drone.
    Drone,
    /// An enemy helicopter or its shot.
    Gunship,
    /// An empty tank.
    Fuel,
    /// A classic log does not say.
    Unknown,
}
