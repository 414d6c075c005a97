//! What is worked out once for each level of a dataset.

use rayon::prelude::*;
use rescue_levels::level::Level;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::puzzle_graph::{PuzzleGraph, Unsolved};
use rescue_study::dataset::{Dataset, LoggedLevel};
use rescue_study::protocol::Figures;
use rescue_study::run::{LoggedLevelId, Run};

use crate::choices::Approach;
use crate::colors::ConditionColors;
use crate::metrics::Route;

/// One for each logged level, if it is known and can be solved.
pub(crate) fn puzzle_graphs(
    dataset: &Dataset,
    mut warn: impl FnMut(&str),
) -> Vec<Option<PuzzleGraph>> {
    let solve =
        |logged: &LoggedLevel| Some(PuzzleGraph::of_helicopter(&logged.known.as_ref()?.level));
    let solved: Vec<Option<Result<PuzzleGraph, Unsolved>>> =
        dataset.logged_levels.par_iter().map(solve).collect();
    for (logged, graph) in dataset.logged_levels.iter().zip(&solved) {
        if matches!(graph, Some(Err(Unsolved::TooLarge))) {
            warn(&format!(
                "the level {} is too large to solve, so moves.csv and the measures of moves leave it out",
                logged.name
            ));
        }
    }
    solved.into_iter().map(|graph| graph?.ok()).collect()
}

pub(crate) struct Analysis<'a> {
    pub dataset: &'a Dataset,
    /// This list and the next two have an entry for each logged level.
    pub puzzles: Vec<Option<Puzzle>>,
    pub plans: Vec<Option<PuzzleGraph>>,
    pub figures: Vec<Figures>,
    pub colors: ConditionColors<'a>,
}

impl<'a> Analysis<'a> {
    pub fn new(dataset: &'a Dataset, plans: Vec<Option<PuzzleGraph>>) -> Self {
        let puzzles = dataset
            .logged_levels
            .par_iter()
            .map(|logged| Puzzle::of(&logged.known.as_ref()?.level));
        let figures = dataset.logged_levels.par_iter().zip(&plans).map(|(logged, plans)| {
            let of_level = |level: &Level| match plans {
                Some(graph) => Figures::on(level, graph.flight_map()),
                None => Figures::of(level),
            };
            logged.known.as_ref().map(|known| of_level(&known.level)).unwrap_or_default()
        });
        Self {
            dataset,
            puzzles: puzzles.collect(),
            figures: figures.collect(),
            plans,
            colors: ConditionColors::of(dataset),
        }
    }

    pub fn level(&self, logged_level: LoggedLevelId) -> Option<&'a Level> {
        self.dataset.logged_level(logged_level).known.as_ref().map(|known| &known.level)
    }

    pub fn route(&self, run: &Run) -> Option<Route> {
        Route::of(run, self.level(run.logged_level)?, self.puzzles[run.logged_level.0].as_ref()?)
    }

    pub fn approach(&self, run: &Run) -> Approach {
        Approach::of(run, self.plans[run.logged_level.0].as_ref())
    }
}
