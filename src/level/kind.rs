//! The kinds of object.

use serde::{Deserialize, Serialize};

use super::geometry::Extent;
use super::measures::HELICOPTER;
use crate::graph::Color;

/// What an object is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum ObjectKind {
    /// Solid; a place to land.
    Platform,
    /// Pressed by touch.
    Button {
        /// The color that it makes active.
        color: Color,
    },
    /// Refuels a hull that touches it.
    FuelPad,
    /// Waits to be rescued.
    Person,
    /// Gives back a hit point.
    Heart,
    /// Patrols its ledge and lobs rockets.
    Tank,
    /// Sleeps, then chases and explodes.
    Drone,
    /// An enemy helicopter: matches the hull's altitude and shoots.
    Gunship,
    /// Completes the level, once everyone is aboard.
    Exit,
}

impl ObjectKind {
    /// The object's box in pixels. These match the original game's.
    pub fn size(self) -> Extent {
        match self {
            Self::Platform => Extent::new(48, 8),
            Self::Button { .. } => Extent::new(32, 8),
            Self::FuelPad => Extent::new(48, 16),
            Self::Person => Extent::new(8, 10),
            Self::Heart => Extent::new(16, 16),
            Self::Tank => Extent::new(24, 16),
            Self::Drone => Extent::new(8, 8),
            Self::Gunship => HELICOPTER,
            Self::Exit => Extent::new(32, 32),
        }
    }

    /// Whether it attacks.
    pub fn is_enemy(self) -> bool {
        matches!(self, Self::Tank | Self::Drone | Self::Gunship)
    }

    /// The color, if this is a button.
    pub fn button(self) -> Option<Color> {
        if let Self::Button { color } = self { Some(color) } else { None }
    }

    /// What a message calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Platform => "platform",
            Self::Button { .. } => "button",
            Self::FuelPad => "fuel pad",
            Self::Person => "person",
            Self::Heart => "heart",
            Self::Tank => "tank",
            Self::Drone => "drone",
            Self::Gunship => "enemy helicopter",
            Self::Exit => "exit",
        }
    }
}
