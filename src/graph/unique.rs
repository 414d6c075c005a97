//! Good graphs, no two of which have the same signature.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{GraphProblem, PuzzleProblem, RoomGraph, Search, Signature};
use crate::random::Random;
use crate::search::{Budget, Problem};
use crate::threads::Cancel;

/// The search stops once this many evaluations in a row have found nothing new.
const PATIENCE: u32 = 3_000_000;
const PUZZLE_PATIENCE: u32 = 1_000_000;
/// What a good graph costs if one like it has been found. It is less than any fault.
const REPEAT_COST: f32 = 0.1;

/// Searches again and again, with the signatures found so far counted as faults.
pub(crate) struct UniqueGraphs {
    novelty: Novelty,
    search: Search,
    random: Random,
}

struct Novelty {
    problem: GraphProblem,
    seen: BTreeSet<Signature>,
    found: Vec<RoomGraph>,
}

impl UniqueGraphs {
    pub fn new(problem: GraphProblem, search: Search, random: Random) -> Self {
        Self {
            novelty: Novelty { problem, seen: BTreeSet::new(), found: Vec::new() },
            search,
            random,
        }
    }
}

impl Iterator for UniqueGraphs {
    type Item = RoomGraph;

    fn next(&mut self) -> Option<RoomGraph> {
        let size = self.novelty.problem.size;
        // The smallest sizes have so few graphs that a short search sees them all.
        let budget = Budget::new(
            PATIENCE.min(20_u32.saturating_pow((size.rooms() + size.colors()).into())),
            Cancel::default(),
        );
        let outcome = self.search.run(&self.novelty, size, &budget, &mut self.random);
        let graph = outcome.is_solved().then(|| outcome.state.sorted())?;
        self.novelty.seen.insert(graph.signature());
        Some(self.novelty.found.push_mut(graph).clone())
    }
}

impl Problem for Novelty {
    type State = RoomGraph;

    /// Rare graphs lie near others, so half of all trees grow from one that was found.
    fn start(&self, random: &mut Random) -> RoomGraph {
        self.found
            .choose(random)
            .filter(|_| random.random())
            .cloned()
            .unwrap_or_else(|| self.problem.start(random))
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.problem.neighbor(graph, random)
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        match self.problem.faults(graph) {
            0.0 if self.seen.contains(&graph.signature()) => REPEAT_COST,
            faults => faults,
        }
    }

    fn cross(&self, first: &RoomGraph, second: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.problem.cross(first, second, random)
    }
}

/// Searches for a puzzle again and again, and passes over those like an earlier one.
pub(crate) struct UniquePuzzles {
    problem: PuzzleProblem,
    search: Search,
    seen: BTreeSet<Signature>,
    random: Random,
}

impl UniquePuzzles {
    pub fn new(problem: PuzzleProblem, search: Search, random: Random) -> Self {
        Self { problem, search, seen: BTreeSet::new(), random }
    }
}

impl Iterator for UniquePuzzles {
    type Item = RoomGraph;

    fn next(&mut self) -> Option<RoomGraph> {
        let budget = Budget::new(PuzzleProblem::EVALUATIONS, Cancel::default());
        let mut spent = 0;
        while spent < PUZZLE_PATIENCE {
            let outcome = self.problem.solve_with(self.search, &budget, &mut self.random);
            spent += outcome.evaluations;
            if outcome.is_solved() && self.seen.insert(outcome.state.signature()) {
                return Some(outcome.state);
            }
        }
        None
    }
}
