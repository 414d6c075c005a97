//! The three figures that say how much thought a level takes.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A plan may take this many presses more than the fewest.
pub(in crate::graph) const SLACK: u32 = 2;

/// How much a player has to think. A *position* is the active color, together with all that can be
/// flown to with no press.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measures {
    /// The fewest presses that finish the level.
    pub depth: u32,
    /// The sets of positions on ways to finish of at most `depth + 2` presses, not counting a set
    /// that has another inside it. So neither a detour nor a change of order makes a new plan.
    pub plans: u32,
    /// The fewest steps, on any shortest way, that offer a press to a new position which is no
    /// nearer to the finish.
    pub forks: u32,
}

impl Measures {
    /// Whether each figure is at least that of `least`.
    pub fn meets(self, least: Self) -> bool {
        self.short_of(least) == Self::default()
    }

    /// How much each figure lacks.
    pub(crate) fn short_of(self, least: Self) -> Self {
        Self {
            depth: least.depth.saturating_sub(self.depth),
            plans: least.plans.saturating_sub(self.plans),
            forks: least.forks.saturating_sub(self.forks),
        }
    }

    pub(crate) fn figures(self) -> [Figure; 3] {
        [
            Figure { name: "depth", value: self.depth },
            Figure { name: "plans", value: self.plans },
            Figure { name: "forks", value: self.forks },
        ]
    }
}

/// One of the measures.
#[derive(Clone, Copy)]
pub(crate) struct Figure {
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
