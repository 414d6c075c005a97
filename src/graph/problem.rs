//! Finding a good room graph, as a search problem.

use std::cell::RefCell;

use super::{ClassicSettings, Policy, RoomGraph, Search, Size};
use crate::random::Random;
use crate::search::{Budget, Outcome, Problem};
use crate::threads::Cancel;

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
    pub(super) size: Size,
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
        self.solve_through(self, search, budget, random)
    }

    /// Runs the thesis's search, which knows nothing of traps. The cost is this problem's.
    pub fn solve_classic(
        &self,
        settings: ClassicSettings,
        cancel: &Cancel,
        random: &mut Random,
    ) -> Outcome<RoomGraph> {
        let outcome = settings.run(self.size.rooms(), self.size.colors(), cancel, random);
        Outcome { cost: self.cost(&outcome.state), state: outcome.state.sorted(), ..outcome }
    }

    /// Like [`Self::solve_with`], and adds each graph that is better than all before it to `bests`.
    pub(crate) fn solve_watched(
        &self,
        search: Search,
        budget: &Budget,
        random: &mut Random,
        bests: &mut Vec<Best>,
    ) -> Outcome<RoomGraph> {
        let watched = Watched { problem: self, seen: RefCell::default() };
        let outcome = self.solve_through(&watched, search, budget, random);
        *bests = watched.seen.into_inner().bests;
        if bests.is_empty() {
            bests.push(Best {
                graph: outcome.state.clone(),
                cost: outcome.cost,
                evaluations: outcome.evaluations,
            });
        }
        outcome
    }

    fn solve_through(
        &self,
        problem: &impl Problem<State = RoomGraph>,
        search: Search,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<RoomGraph> {
        if search == Search::MctsClassic {
            return self.solve_classic(
                ClassicSettings::published(self.size),
                &budget.cancel,
                random,
            );
        }
        let outcome = search.run(problem, self.size, budget, random);
        Outcome { state: outcome.state.sorted(), ..outcome }
    }

    pub(super) fn faults(&self, graph: &RoomGraph) -> f32 {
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
        // The smallest size has so few graphs that no move may be legal.
        const DRAWS: usize = 32;
        let mut next = graph.clone();
        let _ = (0..DRAWS).any(|_| next.try_move(random));
        next
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        let faults = self.faults(graph);
        // Doors are an easy cure for most faults, and lead to dense graphs with too many solutions.
        let spare_doors = graph.doors.len().saturating_sub(graph.rooms.into());
        if faults > 0.0 { faults + 0.6 * spare_doors as f32 } else { 0.0 }
    }

    fn cross(&self, first: &RoomGraph, second: &RoomGraph, random: &mut Random) -> RoomGraph {
        first.crossed(second, random)
    }
}

/// The best graph after so many evaluations.
#[derive(Clone, Debug)]
pub(crate) struct Best {
    pub graph: RoomGraph,
    pub cost: f32,
    pub evaluations: u32,
}

#[derive(Default)]
struct Seen {
    evaluations: u32,
    bests: Vec<Best>,
}

struct Watched<'a> {
    problem: &'a GraphProblem,
    seen: RefCell<Seen>,
}

impl Problem for Watched<'_> {
    type State = RoomGraph;

    fn start(&self, random: &mut Random) -> RoomGraph {
        self.problem.start(random)
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.problem.neighbor(graph, random)
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        let (cost, Seen { evaluations, bests }) =
            (self.problem.cost(graph), &mut *self.seen.borrow_mut());
        *evaluations += 1;
        if bests.last().is_none_or(|best| cost < best.cost) {
            bests.push(Best { graph: graph.clone(), cost, evaluations: *evaluations });
        }
        cost
    }

    fn cross(&self, first: &RoomGraph, second: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.problem.cross(first, second, random)
    }
}
