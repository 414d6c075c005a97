//! Finding a good room graph, as a search problem.

use rescue_platform::threads::Cancel;

use crate::graph::{GraphSearch, Policy, RoomGraph, Search, Size};
use crate::random::Random;
use crate::search::{Budget, Outcome, Problem};

/// Whether a graph may have states from which the goal cannot be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traps {
    /// No trap is allowed, as a level for play needs.
    Forbidden,
    /// Traps are allowed, as in the thesis.
    Allowed,
}

/// The search for a good graph of one size.
///
/// It starts from a connected graph, and its moves keep the counts of doors and buttons legal, so
/// that no effort goes into rules that construction can meet.
#[derive(Clone, Copy, Debug)]
pub struct GraphProblem {
    pub(in crate::graph) size: Size,
    traps: Traps,
    policy: Option<Policy>,
}

impl GraphProblem {
    /// The problem of finding a good graph of `size`.
    pub fn new(size: Size, traps: Traps) -> Self {
        Self { size, traps, policy: None }
    }

    /// Starts each search from a graph that `policy` builds from the solution down, and not from a random tree.
    pub fn starting_from(self, policy: Option<Policy>) -> Self {
        Self { policy, ..self }
    }

    /// The usual budget, about ten times what the default search needs at its hardest size.
    pub const EVALUATIONS: u32 = 200_000;

    /// Runs the default search. The graph comes sorted.
    pub fn solve(&self, cancel: &Cancel, random: &mut Random) -> Outcome<RoomGraph> {
        self.solve_with(Search::Mcts, &Budget::new(Self::EVALUATIONS, cancel.clone()), random)
    }

    /// Runs any search. The classic one has a budget of its own, set by its published settings.
    pub fn solve_with(
        &self,
        search: Search,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<RoomGraph> {
        GraphSearch::good(*self, search).run(budget, random, &mut |_| {})
    }

    pub(in crate::graph) fn faults(&self, graph: &RoomGraph) -> f32 {
        let found = graph.assess();
        match self.traps {
            Traps::Forbidden if found.traps > 0 => found.cost() + 1.0 + 0.1 * found.traps as f32,
            _ => found.cost(),
        }
    }
}

impl Problem for GraphProblem {
    type State = RoomGraph;

    fn start(&self, random: &mut Random) -> RoomGraph {
        match self.policy {
            Some(policy) => policy.solution_down(self.size, random),
            None => RoomGraph::random_tree(self.size, random),
        }
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        // The draws are limited, because the smallest size has so few graphs that there may be no legal move.
        const DRAWS: usize = 32;
        let mut next = graph.clone();
        let _ = (0..DRAWS).any(|_| next.try_move(random));
        next
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        let faults = self.faults(graph);
        // Adding a door cures most faults, so without a cost the search would make dense graphs with too
        // many solutions.
        let spare_doors = graph.doors.len().saturating_sub(graph.rooms.into());
        if faults > 0.0 { faults + 0.6 * spare_doors as f32 } else { 0.0 }
    }

    fn cross(&self, first: &RoomGraph, second: &RoomGraph, random: &mut Random) -> RoomGraph {
        first.crossed(second, random)
    }
}
