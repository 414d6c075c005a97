//! The kinds of object.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::enemies::{self, Cause, EnemySpec, Movement};
use super::geometry::{Extent, Heading};
use super::hazards::{self, HazardHeight, HazardSpec};
use super::measures::PERSON_LEASH;
use super::mechanics::DraftSize;
use super::picture::art::{Cel, Sheet};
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
    /// A wind that carries the hull through its box, and cannot be flown against.
    Draft {
        /// The way that it blows.
        towards: Heading,
        /// The size of the draft's box.
        #[serde(flatten)]
        size: DraftSize,
    },
    /// Holds doors of its color open while the cell is in it. A touch takes the cell out, or puts it in.
    Socket {
        /// The color of those doors.
        color: Color,
        /// Whether the cell is in it at the start.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        cell: bool,
    },
    /// Shakes, falls from the top of its box to the bottom, and grows again.
    Icicle {
        /// How far it falls.
        height: HazardHeight,
    },
    /// Sputters, and then fills its box with flame.
    Vent {
        /// How high the flame reaches.
        height: HazardHeight,
    },
    /// Flickers and then fires, while the doors of its color are open.
    Beam {
        /// The color of those doors.
        color: Color,
        /// The distance from one end of the beam to the other.
        height: HazardHeight,
    },
}

/// An [`ObjectKind`] with all enemies as one case, and all hazards as another. A match on it needs no change
/// for a new enemy or hazard.
#[derive(Clone, Copy)]
pub enum Role {
    Platform,
    Button(Color),
    FuelPad,
    Person,
    Heart,
    Exit,
    Draft(DraftSize),
    Socket(Color),
    Enemy(&'static EnemySpec),
    Hazard(&'static HazardSpec, HazardHeight),
}

impl ObjectKind {
    /// The generators do not use this list, so a new enemy changes no level code.
    #[doc(hidden)]
    pub const ENEMIES: &[Self] = &[Self::Tank, Self::Drone, Self::Gunship];

    #[inline]
    #[doc(hidden)]
    pub fn role(self) -> Role {
        match self {
            Self::Platform => Role::Platform,
            Self::Button { color } => Role::Button(color),
            Self::FuelPad => Role::FuelPad,
            Self::Person => Role::Person,
            Self::Heart => Role::Heart,
            Self::Exit => Role::Exit,
            Self::Draft { size, .. } => Role::Draft(size),
            Self::Socket { color, .. } => Role::Socket(color),
            Self::Icicle { height } => Role::Hazard(&hazards::ICICLE, height),
            Self::Vent { height } => Role::Hazard(&hazards::VENT, height),
            Self::Beam { height, .. } => Role::Hazard(&hazards::BEAM, height),
            Self::Tank => Role::Enemy(&enemies::TANK),
            Self::Drone => Role::Enemy(&enemies::DRONE),
            Self::Gunship => Role::Enemy(&enemies::GUNSHIP),
        }
    }

    /// The size of the object's box in pixels. Objects of the original game have the same size as there.
    pub fn size(self) -> Extent {
        match self.role() {
            Role::Platform => Extent::new(48, 8),
            Role::Button(_) => Extent::new(32, 8),
            Role::FuelPad => Extent::new(48, 16),
            Role::Person => Extent::new(8, 10),
            Role::Heart => Extent::new(16, 16),
            Role::Exit => Extent::new(32, 32),
            Role::Draft(size) => size.extent(),
            Role::Socket(_) => Extent::new(24, 16),
            Role::Enemy(enemy) => enemy.size,
            Role::Hazard(_, height) => height.extent(),
        }
    }

    /// Whether it attacks.
    pub fn is_enemy(self) -> bool {
        self.enemy().is_some()
    }

    #[doc(hidden)]
    pub fn enemy(self) -> Option<&'static EnemySpec> {
        if let Role::Enemy(enemy) = self.role() { Some(enemy) } else { None }
    }

    /// What a log says when it hurts the helicopter.
    #[doc(hidden)]
    pub fn cause(self) -> Option<Cause> {
        self.enemy().map(|enemy| enemy.cause).or(self.hazard().map(|hazard| hazard.cause))
    }

    /// The distance within which this enemy attacks a hull that it can see. It is 0 for anything but an enemy.
    #[doc(hidden)]
    pub fn attack_range(self) -> f32 {
        self.enemy().map_or(0.0, |enemy| enemy.range)
    }

    pub(crate) fn movement(self) -> Movement {
        match self.role() {
            Role::Person => Movement::Ground { leash: PERSON_LEASH },
            Role::Enemy(enemy) => enemy.movement,
            Role::Platform
            | Role::Button(_)
            | Role::FuelPad
            | Role::Heart
            | Role::Exit
            | Role::Draft(_)
            | Role::Hazard(..)
            | Role::Socket(_) => Movement::Free,
        }
    }

    /// Whether it walks or drives.
    #[doc(hidden)]
    pub fn needs_ground(self) -> bool {
        matches!(self.movement(), Movement::Ground { .. })
    }

    /// The color, if this is a button.
    pub fn button(self) -> Option<Color> {
        if let Self::Button { color } = self { Some(color) } else { None }
    }

    /// The color, if this is a button or a socket.
    #[doc(hidden)]
    pub fn color(self) -> Option<Color> {
        if let Self::Socket { color, .. } = self { Some(color) } else { self.button() }
    }

    /// The color, if this is a button, a socket or a beam.
    pub(crate) fn any_color(self) -> Option<Color> {
        if let Self::Beam { color, .. } = self { Some(color) } else { self.color() }
    }

    /// Whether touching it can change the doors.
    #[doc(hidden)]
    pub fn is_control(self) -> bool {
        self.color().is_some()
    }

    /// What a message calls it.
    pub fn name(self) -> &'static str {
        match self.role() {
            Role::Platform => "platform",
            Role::Button(_) => "button",
            Role::FuelPad => "fuel pad",
            Role::Person => "person",
            Role::Heart => "heart",
            Role::Exit => "exit",
            Role::Draft(_) => "draft",
            Role::Socket(_) => "socket",
            Role::Enemy(enemy) => enemy.name,
            Role::Hazard(hazard, _) => hazard.name,
        }
    }

    /// Where a button or a socket shows its color's emblem, from its own middle.
    #[doc(hidden)]
    pub fn emblem_offset(self) -> Vec2 {
        self.button().map_or(Cel::SOCKET_EMBLEM, |_| Vec2::Y * -14.0)
    }

    /// How it looks at rest. An exit is not drawn, and a draft or a hazard is drawn from several parts.
    #[doc(hidden)]
    pub fn cel(self) -> Option<Cel> {
        Some(match self.role() {
            Role::Platform => Sheet::Platform.cel(0),
            Role::Button(color) => Sheet::Button.cel(2 * color.index()),
            Role::FuelPad => Sheet::FuelPad.cel(1),
            Role::Person => Sheet::Person.cel(4),
            Role::Heart => Sheet::Heart.cel(0),
            Role::Enemy(enemy) => enemy.art.sheet.cel(enemy.art.alert[0]),
            Role::Socket(color) => Cel::socket(color, self.has_cell()),
            Role::Exit | Role::Draft(_) | Role::Hazard(..) => return None,
        })
    }
}

impl Cause {
    /// What went wrong, and how to avoid it.
    pub fn advice(self) -> &'static str {
        let enemy = ObjectKind::ENEMIES
            .iter()
            .filter_map(|kind| kind.enemy())
            .find(|enemy| enemy.cause == self);
        match hazards::SPECS.iter().find(|hazard| hazard.cause == self) {
            Some(hazard) => hazard.advice,
            None if let Some(enemy) = enemy => enemy.advice,
            None if self == Self::Collapse => {
                "The cave came down. The map stops the clock, so plan your way out there."
            }
            None if self == Self::Fuel => {
                "Out of fuel. Any pad with a pump fills the tank, and the map shows them."
            }
            None => {
                "You hit the rock too fast. Let go a moment early, and the helicopter stops by itself."
            }
        }
    }
}
