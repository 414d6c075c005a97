//! The generator's stages, its progress through them, and the ways in which they fail.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::request::Request;
use crate::graph::{RoomId, SearchProgress, Shortfall, TargetError};
use crate::level::FindingKind;
use crate::names::lower_case;

/// A step on the way from request to level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stage {
    /// Searches for a good, trap-free room graph.
    Graph,
    /// Lays the graph out in the plane.
    Embedding,
    /// Grows each room's territory.
    Rooms,
    /// Makes an opening for each door.
    Doors,
    /// Digs the exit tunnel.
    Exit,
    /// Gives each room its walls, ledges and pillars.
    Features,
    /// Places buttons, pads, people and enemies.
    Objects,
    /// Carves the lanes, then roughens and smooths the rock.
    Terrain,
    /// Proves the level fair.
    Check,
}

impl Stage {
    /// Every stage, in order.
    pub const ALL: &[Self] = &[
        Self::Graph,
        Self::Embedding,
        Self::Rooms,
        Self::Doors,
        Self::Exit,
        Self::Features,
        Self::Objects,
        Self::Terrain,
        Self::Check,
    ];
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&lower_case(self))
    }
}

/// Where the generator is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The stage that has just begun.
    pub stage: Stage,
    /// Caves that have been tried and dropped so far.
    pub attempt: u32,
}

impl Progress {
    /// The share of this attempt's stages that are done, from 0 to 1.
    pub fn fraction(self) -> f32 {
        self.stage as usize as f32 / Stage::ALL.len() as f32
    }
}

/// A progress report from the generator.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Report {
    Stage(Progress),
    /// Progress within the search for a graph, which only a long search reports. `failed` counts the searches
    /// that failed before this one.
    Search {
        progress: SearchProgress,
        failed: u32,
    },
}

/// Why there is no level.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum GenerateError {
    #[error("generation was cancelled")]
    Cancelled,
    #[error(
        "{request}: no level after {attempts} attempts; the last failed in the {stage} stage, \
         where {cause}; try another seed or search"
    )]
    #[non_exhaustive]
    GaveUp { request: Request, stage: Stage, attempts: u32, cause: String },
    #[error("{request}: {cause}")]
    #[non_exhaustive]
    Impossible { request: Request, cause: TargetError },
    #[error(
        "{request}: no puzzle was found: {shortfall}; ask for less, or for more rooms or colors"
    )]
    #[non_exhaustive]
    FellShort { request: Request, shortfall: Shortfall },
}

/// Why one attempt was dropped.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("it was cancelled")]
    Cancelled,
    #[error("the search found no good room graph within its budget")]
    NoGraph,
    #[error("the layout still had doors that cross each other or a room")]
    Tangled,
    #[error("{0} and {1} share too little wall for their doors")]
    NoWall(RoomId, RoomId),
    #[error("{0} is too narrow between its doors")]
    Pinched(RoomId),
    #[error("{0} has no place for a {1}")]
    NoSite(RoomId, &'static str),
    #[error("the cave was larger than a level may be")]
    TooLarge,
    #[error("too few people had a place")]
    TooFewPeople,
    #[error("the checker said: {0}")]
    Unfair(FindingKind),
    #[error("the finished cave lost some of its graph's measures")]
    LostPuzzle,
}
