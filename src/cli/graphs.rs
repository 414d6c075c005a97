//! `graphs`: prints room graphs.

use std::collections::BTreeSet;

use serde::Serialize;

use super::failure::Failure;
use super::input::Batch;
use super::output;
use crate::generate::Request;
use crate::graph::{GraphProblem, RoomGraph, Signature, Traps};
use crate::random::stream;
use crate::threads::{self, Cancel};

/// `--unique` gives up after this many searches in a row that find nothing new.
const PATIENCE: u32 = 5000;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Search {
    /// Monte Carlo tree search with progressive widening and guided rollouts
    Mcts,
}

#[derive(clap::Args)]
pub(super) struct Graphs {
    #[command(flatten)]
    batch: Batch,
    /// The search strategy
    #[arg(long, value_enum, value_name = "NAME", default_value = "mcts")]
    search: Search,
    /// Allow states from which the goal cannot be reached, as the thesis does
    #[arg(long)]
    allow_traps: bool,
    /// Never print two graphs with the same signature
    #[arg(long)]
    unique: bool,
}

#[derive(Serialize)]
struct Line {
    #[serde(flatten)]
    graph: RoomGraph,
    grade: u8,
}

impl Graphs {
    pub fn run(self) -> Result<(), Failure> {
        let Some(first) = self.batch.requests()?.next() else { return Ok(()) };
        let problem = GraphProblem::new(
            first.size,
            if self.allow_traps { Traps::Allowed } else { Traps::Forbidden },
        );
        let search = |request: Request| match self.search {
            Search::Mcts => {
                problem.solve(&Cancel::default(), &mut stream(request.seed, "graphs", 0))
            }
        };
        let seeds = (0..if self.unique { u64::MAX } else { self.batch.count })
            .map(|steps| first.later(steps));
        let mut seen: BTreeSet<Signature> = BTreeSet::new();
        let (mut printed, mut repeats) = (0, 0);
        // `Err` stops the searches; what it holds is the command's result.
        let stopped = threads::in_order(seeds, self.batch.threads, search, |outcome| {
            if !outcome.is_solved() {
                return Err(Err(Failure::Error(
                    "the search found no good graph within its budget".to_owned(),
                )));
            }
            if self.unique && !seen.insert(outcome.state.signature()) {
                repeats += 1;
                let dry = || {
                    Failure::Error(format!(
                        "ran dry after {printed} graphs: {PATIENCE} more searches found nothing new"
                    ))
                };
                return if repeats < PATIENCE { Ok(()) } else { Err(Err(dry())) };
            }
            (printed, repeats) = (printed + 1, 0);
            let grade = outcome.state.assess().structural_points();
            output::json_line(&Line { graph: outcome.state, grade }).map_err(Err)?;
            if printed < self.batch.count { Ok(()) } else { Err(Ok(())) }
        });
        stopped.or_else(|result| result)
    }
}
