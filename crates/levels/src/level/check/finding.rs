//! What the checker can find wrong with a level.

use std::fmt;

use serde::Serialize;

use crate::graph::Color;
use crate::level::measures::{FAIR_FUEL_SHARE, FAIR_MARGIN};
use crate::level::{Object, Pixel};

/// One fault and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    #[serde(flatten)]
    pub kind: FindingKind,
    /// Where the fault is, in pixels from the terrain's top-left corner.
    #[serde(flatten)]
    pub at: Pixel,
}

impl Finding {
    pub(super) fn on(object: &Object, kind: FindingKind) -> Self {
        Self { kind, at: Pixel::nearest(object.centre()) }
    }
}

/// A kind of fault. Its `Display` explains it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum FindingKind {
    NoExit,
    StartBlocked,
    ExitUnreachable,
    PersonUnreachable,
    Trap,
    Leak,
    GraphMismatch,
    Unreachable { what: &'static str },
    NarrowPassage { clearance: i32 },
    Tight { what: &'static str },
    TightTrap,
    EnemyInStartRoom { enemy: &'static str },
    StartUnderFire { enemy: &'static str },
    TankAtDoor,
    AccidentalButton,
    FuelGap,
    DraftOverlaps { what: &'static str },
    DraftReachesPerson,
    DraftBlocked,
    AccidentalSocket,
    PadOutOfReach,
    HazardTooNear { what: &'static str },
    HazardBlocks,
    NoButton { color: Color },
}

impl FindingKind {
    /// Whether the fault breaks the level. The others make it unfair.
    pub fn is_error(self) -> bool {
        use FindingKind::*;
        matches!(
            self,
            NoExit
                | StartBlocked
                | ExitUnreachable
                | PersonUnreachable
                | Trap
                | Leak
                | GraphMismatch
                | DraftOverlaps { .. }
                | DraftReachesPerson
                | HazardTooNear { .. }
                | HazardBlocks
        )
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoExit => write!(f, "the level has no exit"),
            Self::StartBlocked => write!(f, "the hull does not fit at the start"),
            Self::ExitUnreachable => write!(f, "the exit cannot be reached"),
            Self::PersonUnreachable => write!(f, "a person cannot be reached"),
            Self::Trap => write!(f, "a trap: from here the level can no longer be finished"),
            Self::Leak => write!(f, "a leak: there is a way through that the room graph lacks"),
            Self::GraphMismatch => {
                write!(f, "a door, a button or another part differs from the room graph")
            }
            Self::NoButton { color } => {
                write!(f, "there is no {color} button, so {color} doors never open")
            }
            Self::Unreachable { what: "door" } => write!(f, "this door can never be passed"),
            Self::Unreachable { what } => write!(f, "this {what} cannot be reached"),
            Self::NarrowPassage { clearance } => {
                write!(
                    f,
                    "a narrow passage: {clearance} px of clearance, and {FAIR_MARGIN} are fair"
                )
            }
            Self::Tight { what } => {
                write!(f, "this {what} cannot be reached with {FAIR_MARGIN} px of clearance")
            }
            Self::TightTrap => {
                write!(f, "from here there is no way on with {FAIR_MARGIN} px of clearance")
            }
            Self::EnemyInStartRoom { enemy } => write!(f, "this {enemy} is in the start room"),
            Self::StartUnderFire { enemy } => write!(f, "this {enemy} can attack the start pad"),
            Self::TankAtDoor => write!(f, "a tank patrols a doorway or its approach"),
            Self::AccidentalButton => {
                write!(f, "a button lies where it would be pressed by accident")
            }
            Self::DraftOverlaps { what } => write!(f, "this draft overlaps a {what}"),
            Self::DraftReachesPerson => {
                write!(f, "a person could be picked up from inside this draft")
            }
            Self::DraftBlocked => {
                write!(f, "this draft can blow the hull against rock or a door, or onto a control")
            }
            Self::AccidentalSocket => {
                write!(f, "a socket lies where it would be touched by accident")
            }
            Self::PadOutOfReach => {
                write!(f, "from here no pad is within {:.0}% of a tank", FAIR_FUEL_SHARE * 100.0)
            }
            Self::HazardTooNear { what } => {
                write!(f, "there is no safe place between this hazard and the {what} near it")
            }
            Self::HazardBlocks => {
                write!(f, "this hazard has no way round, and takes longer to cross than its pause")
            }
            Self::FuelGap => {
                let percent = FAIR_FUEL_SHARE * 100.0;
                write!(
                    f,
                    "no route was found from here that needs at most {percent:.0}% of a tank between pads"
                )
            }
        }
    }
}
