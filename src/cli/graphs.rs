//! `graphs`: prints room graphs.

use serde::Serialize;

use super::failure::Failure;
use super::input::{Batch, Recipe};
use super::output;
use crate::generate::Request;
use crate::graph::{ClassicSettings, GraphProblem, RoomGraph, Search, Traps, UniqueGraphs};
use crate::random::{Random, stream};
use crate::search::Budget;
use crate::threads::{self, Cancel};

#[derive(clap::Args)]
pub(super) struct Graphs {
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    recipe: Recipe,
    /// Allow states from which the goal cannot be reached, as the thesis does
    #[arg(long)]
    allow_traps: bool,
    /// Never print two graphs with the same signature
    #[arg(long)]
    unique: bool,
    /// The most graphs that one search may score
    #[arg(long, value_name = "N", default_value_t = GraphProblem::EVALUATIONS, conflicts_with = "unique")]
    budget: u32,
    #[command(flatten)]
    classic: Classic,
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "For mcts-classic (defaults: the nearest size in the thesis; --count is its runs)"
)]
struct Classic {
    /// The constant of UCB1
    #[arg(long, value_name = "X")]
    epsilon: Option<f32>,
    /// The score at which to stop, up to 1
    #[arg(long, value_name = "X")]
    threshold: Option<f32>,
    /// Random toggles that make the first graph, as a share of all toggles
    #[arg(long, value_name = "X")]
    random_moves: Option<f32>,
    /// The most nodes in a tree
    #[arg(long, value_name = "N")]
    brain: Option<u32>,
    /// The most moves in a rollout
    #[arg(long, value_name = "N")]
    depth: Option<u32>,
    /// The most moves made
    #[arg(long, value_name = "N")]
    moves: Option<u32>,
}

impl Classic {
    fn over(&self, published: ClassicSettings) -> ClassicSettings {
        ClassicSettings {
            epsilon: self.epsilon.unwrap_or(published.epsilon),
            threshold: self.threshold.unwrap_or(published.threshold),
            random_moves: self.random_moves.unwrap_or(published.random_moves),
            brain: self.brain.unwrap_or(published.brain),
            depth: self.depth.unwrap_or(published.depth),
            moves: self.moves.unwrap_or(published.moves),
        }
    }
}

#[derive(Serialize)]
struct Line {
    #[serde(flatten)]
    graph: RoomGraph,
    grade: f64,
    /// False for a defect, and for a graph with traps unless they are allowed.
    good: bool,
}

impl Line {
    fn new(graph: RoomGraph, good: bool, random: &mut Random) -> Self {
        Self {
            grade: (f64::from(graph.grade(random).total()) * 100.0).round() / 100.0,
            graph,
            good,
        }
    }
}

impl Graphs {
    pub fn run(self) -> Result<(), Failure> {
        let first = self.recipe.request(self.batch.seeds().next().unwrap_or_default())?;
        let problem = GraphProblem::new(
            first.size,
            if self.allow_traps { Traps::Allowed } else { Traps::Forbidden },
        )
        .starting_from(first.policy);
        let (published, is_classic) =
            (ClassicSettings::published(first.size), first.search == Search::MctsClassic);
        let settings = self.classic.over(published);
        if !is_classic && settings != published {
            return Err(Failure::Usage(
                "the thesis's settings need --search mcts-classic".to_owned(),
            ));
        } else if ![settings.threshold, settings.random_moves]
            .iter()
            .all(|share| (0.0..=1.0).contains(share))
        {
            return Err(Failure::Usage(
                "--threshold and --random-moves run from 0 to 1".to_owned(),
            ));
        } else if self.unique && is_classic {
            return Err(Failure::Usage(
                "--unique changes the score, and mcts-classic keeps the thesis's".to_owned(),
            ));
        } else if self.unique {
            return self.print_unique(problem, first);
        }
        let search = |seed: u64| {
            let random = &mut stream(seed, "graphs", 0);
            let outcome = match is_classic {
                true => problem.solve_classic(settings, &Cancel::default(), random),
                false => problem.solve_with(
                    first.search,
                    &Budget::new(self.budget, Cancel::default()),
                    random,
                ),
            };
            let good = outcome.is_solved();
            Line::new(outcome.state, good, random)
        };
        let mut defects = 0;
        threads::in_order(self.batch.seeds(), self.batch.threads, search, |line| {
            defects += u64::from(!line.good);
            output::json_line(&line)
        })?;
        if defects > 0 {
            output::warn(&format!(
                "{defects} of {} searches ended without a good graph; their lines say \"good\":false",
                self.batch.count
            ));
        }
        Ok(())
    }

    fn print_unique(&self, problem: GraphProblem, first: Request) -> Result<(), Failure> {
        let mut graphs = UniqueGraphs::new(problem, first.search, stream(first.seed, "graphs", 0));
        let mut random = stream(first.seed, "grades", 0);
        (0..self.batch.count).try_for_each(|printed| match graphs.next() {
            Some(graph) => output::json_line(&Line::new(graph, true, &mut random)),
            None => Err(Failure::Error(format!(
                "ran dry after {printed} graphs: a whole budget of search found nothing new"
            ))),
        })
    }
}
