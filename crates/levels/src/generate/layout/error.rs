//! Why a layout gives no level.

use serde::{Deserialize, Serialize};

use crate::generate::Stage;
use crate::graph::{RoomGraph, Shortfall};

/// Why a layout gives no level. Each message is printed after the file's name, and names rooms in quotes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum LayoutError {
    #[error("has a DOT syntax error at line {line}: {cause}")]
    #[non_exhaustive]
    Syntax { line: usize, cause: String },
    #[error("is neither DOT nor a line of `graphs` output: {0}")]
    NotGraph(String),
    #[error("has {0} rooms; a layout has 2 to {most}", most = RoomGraph::MAX_ROOMS)]
    Rooms(usize),
    #[error("has {0} doors; the limit is {most}", most = RoomGraph::MAX_DOORS)]
    TooManyDoors(usize),
    #[error("has rooms that are not connected to the start, {start}: {}", listed(apart))]
    #[non_exhaustive]
    NotConnected { start: String, apart: Vec<String> },
    #[error(
        "is not planar, so some doors would have to cross; removing these would mend it: {}",
        listed(doors)
    )]
    #[non_exhaustive]
    NotPlanar { doors: Vec<String> },
    #[error("needs {least} to 4 colors, not {asked}")]
    #[non_exhaustive]
    Colors { asked: u8, least: u8 },
    #[error("has pins that make a trap: {0}")]
    Trap(String),
    #[error(
        "has so many pinned buttons and people that its plans cannot be counted; pin fewer, or ask for no figure"
    )]
    Uncountable,
    #[error("gave no such puzzle: {0}; ask for less, or for more colors, or pin less")]
    FellShort(Shortfall),
    #[error(
        "gave no level after {attempts} attempts; the last failed in the {stage} stage, where {cause}"
    )]
    #[non_exhaustive]
    GaveUp { stage: Stage, attempts: u32, cause: String },
    #[error("generation was cancelled")]
    Cancelled,
    #[error("has more than the limit of {0}")]
    Limit(String),
    #[error(
        "has no ring of rooms, so any draft in it would be a trap; join two more rooms, or ask only for the cell"
    )]
    NoRing,
    #[error(
        "gave no puzzle that has no trap, can use every room, door, button and socket, and needs the mechanics \
         that were asked for; pin less, or join more rooms, or try another seed"
    )]
    NoFairPuzzle,
}

impl LayoutError {
    pub(super) fn check_rooms(rooms: usize) -> Result<(), Self> {
        if (2..=RoomGraph::MAX_ROOMS.into()).contains(&rooms) {
            Ok(())
        } else {
            Err(Self::Rooms(rooms))
        }
    }
}

pub(super) fn listed(items: &[String]) -> String {
    const MOST: usize = 20;
    match items.split_at_checked(MOST) {
        Some((first, rest @ [_, ..])) => format!("{}, and {} more", first.join(", "), rest.len()),
        _ => items.join(", "),
    }
}
