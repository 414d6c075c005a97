//! The strategies by name, with the settings that suit room graphs.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Size;
use super::generator3::settings;
use crate::random::Random;
use crate::search::{
    AStar, Annealing, BreadthFirst, Budget, DepthFirst, Evolution, Exploration, Genetic,
    HillClimbing, Mcts, MilestoneMcts, Outcome, Problem, Rollout, Strategy,
};

/// How to search for a room graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Search {
    /// Monte Carlo tree search with progressive widening and guided rollouts
    #[default]
    Mcts,
    /// The same, with an exploration constant that adapts at each node
    MctsAdaptive,
    /// The thesis's search as published
    MctsClassic,
    /// Breadth-first search
    #[cfg_attr(feature = "clap", value(alias = "breadth-first"))]
    Bfs,
    /// Depth-first search
    #[cfg_attr(feature = "clap", value(alias = "depth-first"))]
    Dfs,
    /// A* search
    #[cfg_attr(feature = "clap", value(alias = "a-star"))]
    Astar,
    /// Hill climbing, with restarts
    #[cfg_attr(feature = "clap", value(alias = "hc"))]
    HillClimbing,
    /// Simulated annealing
    #[cfg_attr(feature = "clap", value(alias = "simulated-annealing", alias = "sa"))]
    Annealing,
    /// A (10 + 20) evolution strategy
    #[cfg_attr(feature = "clap", value(alias = "evolution-strategy", alias = "es"))]
    Evolution,
    /// A genetic algorithm
    #[cfg_attr(feature = "clap", value(alias = "genetic-algorithm", alias = "ga"))]
    Genetic,
}

impl fmt::Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Search {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Runs this strategy on `problem`. The classic search works only on its own problem, so the default search
    /// stands in for it.
    pub(super) fn run<P: Problem>(
        self,
        problem: &P,
        size: Size,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        let rooms = u32::from(size.rooms());
        // With one color, the shape of the starting graph matters most, so the best of several is taken.
        // With more colors that only slows the search.
        let starts = if size.colors() == 1 { 3 * rooms.saturating_sub(5) } else { 1 };
        let mcts = Mcts { rollout_moves: 20 + 4 * rooms, starts, ..Mcts::default() };
        match self {
            Self::Mcts | Self::MctsClassic => mcts.search(problem, budget, random),
            Self::MctsAdaptive => {
                Mcts { exploration: Exploration::Adaptive, ..mcts }.search(problem, budget, random)
            }
            Self::Bfs => BreadthFirst.search(problem, budget, random),
            Self::Dfs => DepthFirst::default().search(problem, budget, random),
            Self::Astar => AStar::default().search(problem, budget, random),
            Self::HillClimbing => HillClimbing::default().search(problem, budget, random),
            Self::Annealing => Annealing::default().search(problem, budget, random),
            Self::Evolution => Evolution::default().search(problem, budget, random),
            Self::Genetic => Genetic { population: 40, elite: 4, ..Genetic::default() }
                .search(problem, budget, random),
        }
    }

    /// Runs this strategy with the settings that suit generator 2, which grows its graphs.
    pub(super) fn run_on_puzzle<P: Problem>(
        self,
        problem: &P,
        size: Size,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        let mcts = puzzle_mcts(size);
        match self {
            Self::Mcts | Self::MctsClassic => mcts.search(problem, budget, random),
            Self::MctsAdaptive => MilestoneMcts { exploration: Exploration::Adaptive, ..mcts }
                .search(problem, budget, random),
            Self::Annealing => {
                Annealing { temperature: 0.4, cooling: 1.0, floor: 0.4, patience: Some(2000) }
                    .search(problem, budget, random)
            }
            _ => self.run(problem, size, budget, random),
        }
    }

    /// Runs this strategy with the settings that suit generator 3.
    pub(super) fn run_on_design<P: Problem>(
        self,
        problem: &P,
        size: Size,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        match self {
            Self::Mcts | Self::MctsClassic => settings::mcts().search(problem, budget, random),
            Self::MctsAdaptive => Mcts { exploration: Exploration::Adaptive, ..settings::mcts() }
                .search(problem, budget, random),
            Self::Annealing => settings::ANNEALING.search(problem, budget, random),
            _ => self.run(problem, size, budget, random),
        }
    }
}

/// The default search for a puzzle. A larger graph has more moves to try at each milestone.
pub fn puzzle_mcts(size: Size) -> MilestoneMcts {
    let rollout = Rollout { patience: 16 * u32::from(size.rooms()), ..Rollout::default() };
    MilestoneMcts { rollout, ..MilestoneMcts::default() }
}
