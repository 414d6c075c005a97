//! Search over any [`Problem`]. Nothing here knows about rooms.

mod blind;
mod local;
mod mcts;
mod meter;
mod milestones;
mod nrpa;
mod population;
mod rollout;
#[cfg(test)]
mod tests;
mod tree;
mod uct;
mod watched;

pub use blind::{AStar, BreadthFirst, DepthFirst};
pub use local::{Annealing, HillClimbing};
pub use mcts::Mcts;
pub use milestones::MilestoneMcts;
pub use nrpa::{Choices, Nrpa};
pub use population::{Evolution, Genetic};
pub use rollout::Rollout;
pub use rollout::{Chained, Restarted};
pub use tree::{Exploration, TreeNode};
pub use uct::Uct;
pub(crate) use watched::Watched;

use rescue_platform::threads::Cancel;

use crate::random::Random;

/// A space of candidates, joined by moves, in which a search looks for one that costs nothing.
pub trait Problem {
    /// A candidate answer.
    type State: Clone;

    /// A candidate to start from.
    fn start(&self, random: &mut Random) -> Self::State;

    /// A candidate one random move away from `state`.
    fn neighbor(&self, state: &Self::State, random: &mut Random) -> Self::State;

    /// Like [`Self::neighbor`], for a search that drops any candidate that costs more than a limit. Scoring may
    /// then stop early, and give any cost over the limit. To get the limit, call `limit` with `random` after
    /// the move has been drawn.
    fn neighbor_within(
        &self,
        state: &Self::State,
        random: &mut Random,
        _limit: &dyn Fn(&Random) -> f32,
    ) -> Self::State {
        self.neighbor(state, random)
    }

    /// How far `state` is from an answer: 0 for an answer, and about 1 for each small fault.
    fn cost(&self, state: &Self::State) -> f32;

    /// How many moves a tree search sees from `state`, and 0 at a dead end. A problem with too many
    /// moves to list keeps this default and that of [`Self::child`], which sample them.
    fn branching(&self, _state: &Self::State) -> u32 {
        12
    }

    /// The candidate after the move numbered `index`, which is below [`Self::branching`].
    fn child(&self, state: &Self::State, _index: u32, random: &mut Random) -> Self::State {
        self.neighbor(state, random)
    }

    /// A candidate with parts of both. By default it is all of the first.
    fn cross(
        &self,
        first: &Self::State,
        _second: &Self::State,
        _random: &mut Random,
    ) -> Self::State {
        first.clone()
    }
}

/// A way of searching any [`Problem`].
pub trait Strategy {
    /// Searches until a state costs nothing, the budget ends, or there is nowhere left to look.
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State>;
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
    /// The cost of the state that was found.
    pub cost: f32,
    /// Calls to [`Problem::cost`] that the search made.
    pub evaluations: u32,
    /// The deepest level of its tree that a tree search reached.
    pub depth: u32,
    /// The last tree that [`Mcts`] or [`MilestoneMcts`] grew, in the order in which it grew.
    pub tree: Vec<TreeNode>,
}

impl<State> Outcome<State> {
    /// The same outcome, with its candidate changed by `change`.
    #[doc(hidden)]
    pub fn map<Other>(self, change: impl FnOnce(State) -> Other) -> Outcome<Other> {
        let Self { state, cost, evaluations, depth, tree } = self;
        Outcome { state: change(state), cost, evaluations, depth, tree }
    }

    /// The same outcome, counted as if the search had begun after so many evaluations.
    pub(crate) fn after(mut self, evaluations: u32) -> Self {
        self.evaluations += evaluations;
        for node in &mut self.tree {
            node.evaluation += evaluations;
        }
        self
    }

    /// Whether the candidate is an answer, rather than the best of a search that gave up.
    pub fn is_solved(&self) -> bool {
        self.cost <= 0.0
    }
}
