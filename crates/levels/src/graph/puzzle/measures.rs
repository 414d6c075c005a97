//! Depth, plans and forks: the three measures of how much thought a level takes.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A plan may take this many moves more than the fewest.
pub(in crate::graph) const SLACK: u32 = 2;

/// How much a player has to think. A *position* is all that can be flown to and back from with nothing
/// touched, together with the active color and the place of the cell. A *move* leads to another position: it
/// is a press, taking the cell, putting it in, or a draft with no way back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measures {
    /// The fewest moves that finish the level.
    pub depth: u32,
    /// The number of really different ways to finish in at most `depth + 2` moves. Two ways are the same
    /// plan if they visit the same positions, in any order. A way that visits all of another's positions
    /// and more is a detour, and is not counted. In a level with a draft or the cell, ways are compared by
    /// the buttons, sockets and drafts that they use.
    pub plans: u32,
    /// How many chances to go wrong a perfect player meets. A step is a fork if it offers a move that
    /// leads somewhere new and no nearer to the finish. This is the count on the shortest way that has the
    /// fewest.
    pub forks: u32,
}

impl Measures {
    /// Whether each measure is at least that of `least`.
    pub fn meets(self, least: Self) -> bool {
        self.short_of(least) == Self::default()
    }

    /// How far each measure is below that of `least`.
    pub(crate) fn short_of(self, least: Self) -> Self {
        Self {
            depth: least.depth.saturating_sub(self.depth),
            plans: least.plans.saturating_sub(self.plans),
            forks: least.forks.saturating_sub(self.forks),
        }
    }

    #[doc(hidden)]
    pub fn figures(self) -> [Figure; 3] {
        [
            Figure { name: "depth", value: self.depth },
            Figure { name: "plans", value: self.plans },
            Figure { name: "forks", value: self.forks },
        ]
    }
}

/// One of the measures.
#[derive(Clone, Copy)]
pub struct Figure {
    pub name: &'static str,
    pub value: u32,
}

impl fmt::Display for Measures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { depth, plans, forks } = self;
        write!(f, "depth {depth}, plans {plans}, forks {forks}")
    }
}

/// Why a graph or a level has no [`Measures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MeasureError {
    /// No way rescues everyone and ends at the exit.
    #[error("it cannot be finished")]
    NoWay,
    /// Counting reached its bound.
    #[error("it has too many ways to count")]
    TooManyWays {
        /// The depth, if counting got that far.
        depth: Option<u32>,
    },
}

impl MeasureError {
    /// The depth, which may be known though the other measures are not.
    #[doc(hidden)]
    pub fn depth_in(measures: Result<Measures, Self>) -> Option<u32> {
        match measures {
            Ok(measures) => Some(measures.depth),
            Err(Self::TooManyWays { depth }) => depth,
            Err(Self::NoWay) => None,
        }
    }
}
