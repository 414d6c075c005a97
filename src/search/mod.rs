//! Search over any [`Problem`]. Nothing here knows about rooms.

mod mcts;

pub use mcts::Mcts;

use crate::random::Random;
use crate::threads::Cancel;

/// A space of candidates, joined by moves, in which a search looks for one that costs nothing.
pub trait Problem {
    /// A candidate answer.
    type State: Clone;

    /// A candidate to start from.
    fn start(&self, random: &mut Random) -> Self::State;

    /// A candidate one random move away from `state`.
    fn neighbor(&self, state: &Self::State, random: &mut Random) -> Self::State;

    /// How far `state` is from an answer: 0 for an answer, and about 1 for each small fault.
    fn cost(&self, state: &Self::State) -> f32;
}

/// When a search gives up. It counts evaluations, never seconds, so that results repeat.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Budget {
    /// The most calls to [`Problem::cost`].
    pub evaluations: u32,
    /// Stops the search early.
    pub cancel: Cancel,
}

impl Budget {
    /// A budget that `cancel` can cut short.
    pub fn new(evaluations: u32, cancel: Cancel) -> Self {
        Self { evaluations, cancel }
    }
}

/// The best candidate that a search saw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<State> {
    /// The candidate.
    pub state: State,
    /// Its cost.
    pub cost: f32,
    /// Calls to [`Problem::cost`] that the search made.
    pub evaluations: u32,
}

impl<State> Outcome<State> {
    /// Whether the candidate is an answer, rather than the best of a search that gave up.
    pub fn is_solved(&self) -> bool {
        self.cost <= 0.0
    }
}
