//! `graphs`: prints room graphs.

use rescue_levels::generate::SEARCHES;
use rescue_levels::graph::{
    ClassicSettings, ExplorerRuns, GraphProblem, GraphSearch, Measures, PuzzleTarget, RoomGraph,
    ScoredGraph, Shortfall, Traps, UniqueGraphs, UniquePuzzles,
};
use rescue_levels::random::{Random, stream};
use rescue_levels::search::Budget;
use rescue_platform::threads::{self, Cancel};
use serde::Serialize;

use super::failure::Failure;
use super::input::Batch;
use super::output;
use super::wanted::Wanted;

#[derive(clap::Args)]
pub(super) struct Graphs {
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    wanted: Wanted,
    /// Allow states from which the goal cannot be reached, as the thesis does
    #[arg(long)]
    allow_traps: bool,
    /// Never print two graphs with the same signature, or for generator 3 the same shape
    #[arg(long)]
    unique: bool,
    /// The most graphs that one search may score [default: 200000; 800000 for a puzzle; 320000 with generator 3]
    #[arg(long, value_name = "N", conflicts_with = "unique")]
    budget: Option<u32>,
    #[command(flatten)]
    classic: Classic,
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "For mcts-classic (defaults: the nearest size in the thesis; --count is its runs)"
)]
struct Classic {
    /// The constant of UCB1
    #[arg(long, value_name = "X", hide_short_help = true)]
    epsilon: Option<f32>,
    /// The score at which to stop, up to 1
    #[arg(long, value_name = "X", hide_short_help = true)]
    threshold: Option<f32>,
    /// Random toggles that make the first graph, as a share of all toggles
    #[arg(long, value_name = "X", hide_short_help = true)]
    random_moves: Option<f32>,
    /// The most nodes in a tree
    #[arg(long, value_name = "N", hide_short_help = true)]
    brain: Option<u32>,
    /// The most moves in a rollout; with this search, --depth means the same
    #[arg(long, value_name = "N", hide_short_help = true)]
    rollout_depth: Option<u32>,
    /// The most moves made
    #[arg(long, value_name = "N", hide_short_help = true)]
    moves: Option<u32>,
}

impl Classic {
    fn over(&self, published: ClassicSettings) -> ClassicSettings {
        ClassicSettings {
            epsilon: self.epsilon.unwrap_or(published.epsilon),
            threshold: self.threshold.unwrap_or(published.threshold),
            random_moves: self.random_moves.unwrap_or(published.random_moves),
            brain: self.brain.unwrap_or(published.brain),
            depth: self.rollout_depth.unwrap_or(published.depth),
            moves: self.moves.unwrap_or(published.moves),
        }
    }
}

#[derive(Serialize)]
struct Line {
    #[serde(flatten)]
    graph: RoomGraph,
    /// The grade and the next field come from the thesis's model, so they are null for a graph with drafts, the
    /// cell or people.
    grade: Option<f64>,
    /// False for a defect, and for a graph with traps unless they are allowed.
    good: Option<bool>,
    /// The measures, with the graph's own people if it lists any. Only the line of a puzzle has them.
    #[serde(flatten)]
    measures: Option<Measures>,
    /// Only generator 3's lines have these.
    #[serde(skip_serializing_if = "Option::is_none")]
    resistance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    luck: Option<f64>,
}

/// One seed's search.
struct Searched {
    line: Line,
    is_solved: bool,
    shortfall: Option<Shortfall>,
}

impl Graphs {
    pub fn run(mut self) -> Result<(), Failure> {
        if self.wanted.is_classic_search() {
            self.classic.rollout_depth = self.classic.rollout_depth.or(self.wanted.depth.take());
        }
        self.wanted.default_to_first_generator();
        let seed = self.batch.seeds().next().unwrap_or_default();
        let search = self.search(seed)?;
        if !self.unique {
            return self.print_each_seed(search);
        }
        let random = stream(seed, "graphs", 0);
        match search {
            GraphSearch::Good(problem, search) => {
                self.print_unique(seed, UniqueGraphs::new(problem, search, random))
            }
            GraphSearch::Puzzle(..) | GraphSearch::Resistance(..) => {
                self.print_unique(seed, UniquePuzzles::new(search, random))
            }
            GraphSearch::Classic(..) => Err(Failure::Usage(
                "--unique changes the score, and mcts-classic keeps the thesis's".to_owned(),
            )),
        }
    }

    fn search(&self, seed: u64) -> Result<GraphSearch, Failure> {
        let request = self.wanted.request(seed)?;
        let traps = if self.allow_traps { Traps::Allowed } else { Traps::Forbidden };
        let problem = GraphProblem::new(request.size, traps).starting_from(request.policy);
        let published = ClassicSettings::published(request.size);
        let settings = self.classic.over(published);
        let shares = [settings.threshold, settings.random_moves];
        if !self.wanted.is_classic_search() && settings != published {
            Err(Failure::Usage("the thesis's settings need --search mcts-classic".to_owned()))
        } else if !shares.iter().all(|share| (0.0..=1.0).contains(share)) {
            Err(Failure::Usage("--threshold and --random-moves run from 0 to 1".to_owned()))
        } else if self.wanted.is_classic_search() {
            Ok(GraphSearch::Classic(problem, settings))
        } else if request.puzzle.is_some() {
            Ok(request.graph_search()?)
        } else {
            Ok(GraphSearch::Good(problem, request.search))
        }
    }

    fn line(&self, graph: RoomGraph, good: bool, random: &mut Random) -> Line {
        let puzzle = self.wanted.request(0).ok().and_then(|request| request.puzzle);
        let runs = puzzle
            .and_then(PuzzleTarget::mechanics)
            .and_then(|_| graph.explorer_runs(graph.people()));
        let grade = (f64::from(graph.grade(random).total()) * 100.0).round() / 100.0;
        let is_plain = !graph.has_mechanics() && graph.people().is_empty();
        Line {
            resistance: runs.map(ExplorerRuns::rounded_resistance),
            luck: runs.map(ExplorerRuns::luck),
            grade: is_plain.then_some(grade),
            measures: puzzle.and_then(|_| graph.measures(graph.people()).ok()),
            graph,
            good: is_plain.then_some(good),
        }
    }

    fn print_each_seed(&self, search: GraphSearch) -> Result<(), Failure> {
        let bar = output::progress_bar(self.batch.count);
        // A puzzle gets the total that `generate` may spend over all its searches.
        let usual = search.evaluations() * search.shortfall().map_or(1, |_| SEARCHES);
        let total = self.budget.unwrap_or(usual);
        // Each of generator 3's searches has its own grid, and a puzzle may not fit the first.
        let each = if matches!(search, GraphSearch::Resistance(..)) {
            search.evaluations()
        } else {
            total
        };
        let run = |seed: u64| {
            let random = &mut stream(seed, "graphs", 0);
            let mut shortfall = search.shortfall();
            let mut left = total;
            let outcome = loop {
                let budget = Budget::new(each.min(left), Cancel::default());
                left -= budget.evaluations;
                let outcome = search.run_towards(
                    &mut shortfall,
                    &budget,
                    random,
                    &mut |seen: ScoredGraph| {
                        if seen.progress.is_due() {
                            output::show_search(&bar, format_args!("seed {seed}"), seen.progress);
                        }
                    },
                );
                if outcome.is_solved() || left == 0 {
                    break outcome;
                }
            };
            bar.inc(1);
            let is_solved = outcome.is_solved();
            Searched { line: self.line(outcome.state, is_solved, random), is_solved, shortfall }
        };
        let mut defects = 0;
        threads::in_order(
            self.batch.seeds(),
            self.batch.threads,
            run,
            |Searched { line, is_solved, shortfall }| {
                if shortfall.is_some() && !is_solved {
                    // A search that gave up may end with a graph that has too few rooms.
                    let cause = shortfall.and_then(Shortfall::if_short);
                    let cause =
                        cause.map_or("the budget ran out".to_owned(), |short| short.to_string());
                    return Err(Failure::Error(format!(
                        "no puzzle was found: {cause}; ask for less, or for more rooms, colors or --budget"
                    )));
                }
                defects += u64::from(!is_solved);
                bar.suspend(|| output::json_line(&line))
            },
        )?;
        drop(bar);
        if defects > 0 {
            output::warn(&format!(
                "{defects} of {} searches ended without a good graph; their lines say \"good\":false",
                self.batch.count
            ));
        }
        Ok(())
    }

    fn print_unique(
        &self,
        seed: u64,
        mut graphs: impl Iterator<Item = RoomGraph>,
    ) -> Result<(), Failure> {
        let mut random = stream(seed, "grades", 0);
        (0..self.batch.count).try_for_each(|printed| match graphs.next() {
            Some(graph) => output::json_line(&self.line(graph, true, &mut random)),
            None => Err(Failure::Error(format!(
                "ran dry after {printed} graphs: a whole budget of search found nothing new"
            ))),
        })
    }
}
