//! One way to run any search for a room graph, and to follow it while it runs.

use serde::{Deserialize, Serialize};

use super::generator2::Candidate;
use super::generator3::{Blueprint, Design, ResistanceProblem, Standard};
use super::{
    ClassicSettings, GraphProblem, Measures, PuzzleProblem, RoomGraph, Search, Shortfall, Size,
};
use crate::random::Random;
use crate::search::{Budget, Outcome, Problem, Watched};

/// A running search reports its progress each time that it has scored this many graphs, which takes up to
/// 50 ms in generators 1 and 2.
const GRAPHS_PER_REPORT: u32 = 8192;

/// What to look for, and how.
#[derive(Clone, Copy, Debug)]
pub enum GraphSearch {
    Good(GraphProblem, Search),
    /// The thesis's search, which has a score and a budget of its own.
    Classic(GraphProblem, ClassicSettings),
    Puzzle(PuzzleProblem, Search),
    /// Generator 3.
    Resistance(Standard, Size, Search),
}

/// A graph that a search has just scored.
pub struct ScoredGraph<'a> {
    pub graph: &'a RoomGraph,
    pub cost: f32,
    /// The measures of a puzzle's candidate, if it breaks no rule apart from having too low measures or too
    /// few rooms.
    pub sound: Option<Measures>,
    pub progress: SearchProgress,
}

/// How far one search for a room graph has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SearchProgress {
    /// The graphs that it has scored.
    pub evaluations: u32,
    /// The number of graphs at which the search gives up.
    pub budget: u32,
}

impl SearchProgress {
    /// The share of the search's budget that is spent, from 0 to 1. The search may succeed at any point.
    pub fn fraction(self) -> f32 {
        (self.evaluations as f32 / self.budget.max(1) as f32).min(1.0)
    }

    /// Whether enough has been done since the last report to make another.
    pub fn is_due(self) -> bool {
        self.evaluations.is_multiple_of(GRAPHS_PER_REPORT)
    }
}

impl GraphSearch {
    pub fn good(problem: GraphProblem, search: Search) -> Self {
        match search {
            Search::MctsClassic => Self::Classic(problem, ClassicSettings::published(problem.size)),
            _ => Self::Good(problem, search),
        }
    }

    /// The usual budget.
    pub fn evaluations(&self) -> u32 {
        match self {
            Self::Good(..) => GraphProblem::EVALUATIONS,
            Self::Classic(_, settings) => settings.most_evaluations(),
            Self::Puzzle(..) => PuzzleProblem::EVALUATIONS,
            Self::Resistance(..) => ResistanceProblem::EVALUATIONS,
        }
    }

    /// An empty record of how near the search gets to its target. `None` for a search that has no target.
    pub fn shortfall(&self) -> Option<Shortfall> {
        match self {
            Self::Good(..) | Self::Classic(..) => None,
            Self::Puzzle(problem, _) => Some(Shortfall::new(problem.least)),
            Self::Resistance(standard, ..) => Some(Shortfall::of(*standard)),
        }
    }

    /// Like [`Self::run`], and notes in `shortfall` how near it came to its target.
    pub fn run_towards(
        &self,
        shortfall: &mut Option<Shortfall>,
        budget: &Budget,
        random: &mut Random,
        watch: &mut dyn FnMut(ScoredGraph),
    ) -> Outcome<RoomGraph> {
        let outcome = self.run(budget, random, &mut |seen: ScoredGraph| {
            if let Some(shortfall) = shortfall {
                shortfall.see(seen.sound);
            }
            watch(seen);
        });
        if let Some(shortfall) = shortfall.as_mut().filter(|_| !outcome.is_solved()) {
            shortfall.see_last(&outcome.state);
        }
        outcome
    }

    /// Runs the search, and returns its best graph with the parts sorted.
    pub fn run(
        &self,
        budget: &Budget,
        random: &mut Random,
        watch: &mut dyn FnMut(ScoredGraph),
    ) -> Outcome<RoomGraph> {
        let most = match self {
            Self::Classic(..) => self.evaluations(),
            Self::Good(..) | Self::Puzzle(..) | Self::Resistance(..) => budget.evaluations,
        };
        let mut progress = SearchProgress { evaluations: 0, budget: most };
        let mut see = |graph: &RoomGraph, cost: f32, sound: Option<Measures>| {
            progress.evaluations = progress.evaluations.saturating_add(1);
            watch(ScoredGraph { graph, cost, sound, progress });
        };
        let outcome = match *self {
            Self::Good(problem, search) => {
                let watched =
                    Watched::new(&problem, |graph: &RoomGraph, cost| see(graph, cost, None));
                search.run(&watched, problem.size, budget, random)
            }
            Self::Classic(problem, settings) => {
                let rooms = problem.size.rooms();
                let colors = problem.size.colors();
                let watch = |graph: &RoomGraph, cost: f32| see(graph, cost, None);
                let outcome = settings.run(rooms, colors, &budget.cancel, random, watch);
                Outcome { cost: problem.cost(&outcome.state), ..outcome }
            }
            Self::Resistance(standard, size, search) => {
                let problem = ResistanceProblem {
                    blueprint: Blueprint::free(size, standard.with, random),
                    standard,
                    stops_early: true,
                };
                let watched = Watched::new(&problem, |seen: &Design, cost| {
                    see(&seen.graph, cost, seen.measures)
                });
                search.run_on_design(&watched, size, budget, random).map(|best| best.graph)
            }
            Self::Puzzle(puzzle, search) => {
                let mut run = |wanted: PuzzleProblem, evaluations: u32| {
                    let problem = wanted.as_problem();
                    let watched = Watched::new(&problem, |seen: &Candidate, cost| {
                        see(&seen.graph, cost, seen.measures.filter(|_| seen.is_sound));
                    });
                    let budget = Budget::new(evaluations, budget.cancel.clone());
                    let outcome = search.run_on_puzzle(&watched, puzzle.size, &budget, random);
                    match outcome.is_solved() {
                        true => outcome.map(|best| wanted.varied(best, random).graph),
                        false => outcome.map(|best| best.graph),
                    }
                };
                let first = run(puzzle, budget.evaluations / 2);
                match budget.evaluations.saturating_sub(first.evaluations) {
                    left @ 1.. if !first.is_solved() => {
                        run(puzzle.without_turns(), left).after(first.evaluations)
                    }
                    _ => first,
                }
            }
        };
        outcome.map(RoomGraph::sorted)
    }
}
