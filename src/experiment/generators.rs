//! Random and learned policies, from the puzzle up and from the solution down, beside the search.

use std::collections::BTreeSet;

use plotters::style::Color;
use rescue_levels::difficulty::{Model, Score};
use rescue_levels::graph::{
    GraphProblem, Policy, PuzzleProblem, PuzzleTarget, RoomGraph, Search, Signature, Size, Traps,
};
use rescue_levels::random::{Random, stream};
use rescue_levels::search::Budget;
use rescue_platform::threads::Cancel;
use rescue_report::plot::{self, Axis};
use serde_json::json;

use super::{Bench, Sheet, mean};

/// A puzzle that scores under this is trivial, as in the paper.
const TRIVIAL: f64 = 20.0;
const BIN: f64 = 5.0;

#[derive(Clone, Copy)]
enum Generator {
    PuzzleUp(Policy),
    SolutionDown(Policy),
    Search(Option<Policy>),
    /// With the weights of generator 1.
    FirstSolutionDown,
    PuzzleSearch(Option<Policy>),
}

impl Generator {
    const ALL: [Self; 10] = [
        Self::PuzzleUp(Policy::Random),
        Self::PuzzleUp(Policy::Learned),
        Self::SolutionDown(Policy::Random),
        Self::SolutionDown(Policy::Learned),
        Self::Search(None),
        Self::Search(Some(Policy::Random)),
        Self::Search(Some(Policy::Learned)),
        Self::FirstSolutionDown,
        Self::PuzzleSearch(None),
        Self::PuzzleSearch(Some(Policy::Learned)),
    ];

    fn name(self) -> String {
        match self {
            Self::PuzzleUp(policy) => format!("puzzle-up {policy:?}"),
            Self::SolutionDown(policy) => format!("solution-down {policy:?}"),
            Self::Search(None) => "mcts".to_owned(),
            Self::Search(Some(policy)) => format!("mcts from {policy:?}"),
            Self::FirstSolutionDown => "solution-down learned for generator 1".to_owned(),
            Self::PuzzleSearch(None) => "puzzle mcts".to_owned(),
            Self::PuzzleSearch(Some(policy)) => format!("puzzle mcts from {policy:?}"),
        }
        .to_lowercase()
    }

    fn make(self, size: Size, random: &mut Random) -> Option<RoomGraph> {
        Some(match self {
            Self::PuzzleUp(policy) => policy.puzzle_up(size, random),
            Self::SolutionDown(policy) => policy.solution_down_2(size, random),
            Self::FirstSolutionDown => Policy::Learned.solution_down(size, random),
            Self::PuzzleSearch(policy) => {
                let problem = PuzzleProblem::new(size, PuzzleTarget::STANDARD).ok()?;
                let budget = Budget::new(PuzzleProblem::EVALUATIONS, Cancel::default());
                problem.starting_from(policy).solve_with(Search::default(), &budget, random).state
            }
            Self::Search(policy) => {
                GraphProblem::new(size, Traps::Forbidden)
                    .starting_from(policy)
                    .solve(&Cancel::default(), random)
                    .state
            }
        })
    }
}

struct Solvable {
    score: Score,
    signature: Signature,
    is_good: bool,
}

/// A graph is a duplicate if an earlier one has its signature. Shares are of all graphs. The mean is over
/// the solvable graphs, and the histogram over those that are also unique.
pub fn run(bench: &Bench, model: &Model, size: Size, runs: u32) -> Sheet {
    let mut sheet = Sheet::new(
        "generator,graphs,solvable_percent,duplicate_percent,non_trivial_percent,good_percent,mean_difficulty",
    );
    let mut histograms: Vec<Vec<(f64, f64)>> = Vec::new();
    for generator in Generator::ALL {
        let made = bench.seeds(runs, |seed| {
            let graph = generator.make(size, &mut stream(seed, "generators", 0))?;
            model.rate_graph(&graph).map(|score| Solvable {
                score,
                signature: graph.signature(),
                is_good: graph.assess().is_good(),
            })
        });
        let solvable: Vec<&Solvable> = made.iter().flatten().collect();
        let mut seen: BTreeSet<&Signature> = BTreeSet::new();
        let unique: Vec<f64> = solvable
            .iter()
            .filter(|graph| seen.insert(&graph.signature))
            .map(|graph| graph.score.points())
            .collect();
        let percent = |count: usize| 100.0 * count as f64 / f64::from(runs);
        sheet.push(json!([
            generator.name(),
            runs,
            percent(solvable.len()),
            percent(solvable.len() - unique.len()),
            percent(unique.iter().filter(|&&points| points >= TRIVIAL).count()),
            percent(solvable.iter().filter(|graph| graph.is_good).count()),
            mean(solvable.iter().map(|graph| graph.score.points())),
        ]));
        let bin = |index: u8| {
            (
                BIN * (f64::from(index) + 0.5),
                unique.iter().filter(|&&points| (points.min(99.9) / BIN) as u8 == index).count()
                    as f64,
            )
        };
        histograms.push((0..(100.0 / BIN) as u8).map(bin).collect());
    }
    let counts = plot::span(histograms.iter().flatten().map(|&(_, count)| count));
    let svg = plot::svg(900, 520, |area| {
        let area = plot::legend(area, &Generator::ALL.map(Generator::name))?;
        let mut chart = plot::chart(
            &area,
            "Unique solvable graphs",
            Axis::numbers("puzzle difficulty, in bins of 5", 0.0..100.0),
            Axis::numbers("graphs", counts),
        )?;
        for (index, points) in histograms.into_iter().enumerate() {
            plot::line(&mut chart, points, plot::series_color(index).stroke_width(2))?;
        }
        Ok(())
    });
    sheet.add_plot("generators", svg);
    sheet
}
