//! Finding a good room graph, as a search problem.

use super::model::{RoomGraph, Size};
use crate::random::Random;
use crate::search::{Budget, Mcts, Outcome, Problem};
use crate::threads::Cancel;

/// Far more than any size needs; see `docs/performance.md`.
const EVALUATIONS: u32 = 2_000_000;

/// Whether a graph may have states from which the goal cannot be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traps {
    /// What levels made for play need.
    Forbidden,
    /// The thesis's setting.
    Allowed,
}

/// The search for a good graph of one size.
///
/// It starts from a connected graph, and its moves keep the counts of doors and buttons legal, so
/// that no effort goes into rules that construction can meet.
#[derive(Clone, Copy, Debug)]
pub struct GraphProblem {
    size: Size,
    traps: Traps,
}

impl GraphProblem {
    /// The problem of finding a good graph of `size`.
    pub fn new(size: Size, traps: Traps) -> Self {
        Self { size, traps }
    }

    /// Runs the default search. The graph comes sorted.
    pub fn solve(&self, cancel: &Cancel, random: &mut Random) -> Outcome<RoomGraph> {
        let rollout_moves = 20 + 4 * u32::from(self.size.rooms());
        let search = Mcts { rollout_moves, ..Mcts::default() };
        let mut outcome = search.search(self, &Budget::new(EVALUATIONS, cancel.clone()), random);
        outcome.state = outcome.state.sorted();
        outcome
    }
}

impl Problem for GraphProblem {
    type State = RoomGraph;

    fn start(&self, random: &mut Random) -> RoomGraph {
        RoomGraph::random_tree(self.size, random)
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        // The smallest size has so few graphs that no move may be legal.
        const DRAWS: usize = 32;
        let mut next = graph.clone();
        let _ = (0..DRAWS).any(|_| next.try_move(random));
        next
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        let found = graph.assess();
        let faults = match self.traps {
            Traps::Forbidden if found.traps > 0 => found.cost() + 1.0 + 0.1 * found.traps as f32,
            _ => found.cost(),
        };
        // Doors are an easy cure for most faults, and lead to dense graphs with too many solutions.
        let spare_doors = graph.doors.len().saturating_sub(graph.rooms.into());
        if faults > 0.0 { faults + 0.6 * spare_doors as f32 } else { 0.0 }
    }
}
