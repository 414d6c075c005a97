//! What can hurt the helicopter: the causes that a log names, and a row of data for each kind of
//! enemy. Its behavior is a file in `game/sim/enemies`.

use serde::{Deserialize, Serialize};

use super::geometry::Extent;
use super::measures::HELICOPTER;
use super::picture::art::Sheet;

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
    /// A falling icicle.
    Icicle,
    /// A flame vent.
    Vent,
    /// A beam.
    Beam,
    /// The cave came down before the helicopter got out.
    Collapse,
}

/// What the sim, the checker, the editor and the pictures know of a kind of enemy.
#[derive(Debug)]
pub struct EnemySpec {
    /// What a message calls it.
    pub name: &'static str,
    pub size: Extent,
    /// It attacks a hull that it can see within this many pixels.
    pub range: f32,
    /// The shots that destroy it.
    pub health: u8,
    pub cause: Cause,
    pub movement: Movement,
    /// Whether it is destroyed by touching the hull.
    pub bursts: bool,
    /// What it is saved as in a classic file.
    pub classic: ClassicEnemy,
    pub art: EnemyArt,
    /// Shown after a crash.
    pub advice: &'static str,
}

/// The line that an object moves along. A leash is the most pixels that it may go from where it was placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Movement {
    Ground {
        leash: i32,
    },
    Vertical {
        leash: i32,
    },
    /// No line: it stays where it is, or goes where it likes.
    Free,
}

/// The enemies that the original game has.
#[derive(Clone, Copy, Debug)]
pub enum ClassicEnemy {
    Tank,
    Drone,
    Chopper,
}

/// How an enemy is drawn. Each pair is two frames of its sheet, which are shown in turn.
#[derive(Debug)]
pub struct EnemyArt {
    pub sheet: Sheet,
    pub calm: [usize; 2],
    pub alert: [usize; 2],
    pub flashing: [usize; 2],
    /// Times a second that it bobs in the air.
    pub bob_rate: f32,
    pub mount: Option<Mount>,
}

/// A second sprite on an enemy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mount {
    Barrel,
    Rotor,
}

pub(crate) const TANK_LEASH: i32 = 32;
pub(crate) const GUNSHIP_LEASH: i32 = 56;

pub(crate) const TANK: EnemySpec = EnemySpec {
    name: "tank",
    size: Extent::new(24, 16),
    range: 120.0,
    health: 4,
    cause: Cause::Tank,
    movement: Movement::Ground { leash: TANK_LEASH },
    bursts: false,
    classic: ClassicEnemy::Tank,
    art: EnemyArt {
        sheet: Sheet::Tank,
        calm: [0, 1],
        alert: [0, 1],
        flashing: [2, 3],
        bob_rate: 0.0,
        mount: Some(Mount::Barrel),
    },
    advice: "A tank got you. It flashes before it fires, and aims at where you are: keep moving.",
};

pub(crate) const DRONE: EnemySpec = EnemySpec {
    name: "drone",
    size: Extent::new(8, 8),
    range: 60.0,
    health: 1,
    cause: Cause::Drone,
    movement: Movement::Free,
    bursts: true,
    classic: ClassicEnemy::Drone,
    art: EnemyArt {
        sheet: Sheet::Drone,
        calm: [0, 1],
        alert: [1, 1],
        flashing: [2, 2],
        bob_rate: 0.7,
        mount: None,
    },
    advice: "A drone got you. One shot destroys it, even while it sleeps.",
};

pub(crate) const GUNSHIP: EnemySpec = EnemySpec {
    name: "enemy helicopter",
    size: HELICOPTER,
    range: 200.0,
    health: 4,
    cause: Cause::Gunship,
    movement: Movement::Vertical { leash: GUNSHIP_LEASH },
    bursts: false,
    classic: ClassicEnemy::Chopper,
    art: EnemyArt {
        sheet: Sheet::Gunship,
        calm: [0, 0],
        alert: [0, 0],
        flashing: [1, 1],
        bob_rate: 0.5,
        mount: Some(Mount::Rotor),
    },
    advice: "An enemy helicopter got you. It fires only level, so climb or dive when it flashes.",
};
