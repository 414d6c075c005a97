//! What the puzzle search's tree adds: the default beside its own rollouts, and beside annealing.

use rescue_levels::graph::generator2::Formulation;
use rescue_levels::graph::{GraphProblem, Policy, PuzzleProblem, Search, Size, Traps, puzzle_mcts};
use rescue_levels::random::{Random, stream};
use rescue_levels::search::{
    Annealing, Budget, Chained, MilestoneMcts, Outcome, Problem, Restarted, Rollout, Strategy,
    TreeNode,
};
use rescue_platform::threads::Cancel;
use serde_json::json;

use super::{Bench, Sheet, Timed, mean, share};

/// The sizes of the standard table.
pub const SIZES: [[u8; 2]; 6] = [[6, 2], [6, 3], [8, 3], [12, 4], [16, 4], [24, 4]];
/// Each rival's settings are chosen on this many runs, whose seeds are not among those reported.
const TUNING_RUNS: u32 = 40;

#[derive(Clone, Copy)]
enum Method {
    Mcts(MilestoneMcts),
    Restarted(Rollout),
    Chained { rollout: Rollout, patience: u32 },
    Annealing(Annealing),
}

/// A row of the table.
struct Rival {
    name: &'static str,
    problem: PuzzleProblem,
    /// The settings to try. The one that does best at this size is reported.
    settings: Vec<Method>,
}

struct Run {
    is_solved: bool,
    evaluations: u32,
    tree: Vec<TreeNode>,
}

impl Run {
    fn of<State>(outcome: Outcome<State>) -> Self {
        Self {
            is_solved: outcome.is_solved(),
            evaluations: outcome.evaluations,
            tree: outcome.tree,
        }
    }

    /// For each node that has more than one child, how many it has.
    fn branchings(&self) -> Vec<f64> {
        let mut children = vec![0.0; self.tree.len()];
        for parent in self.tree.iter().filter_map(|node| node.parent) {
            children[parent] += 1.0;
        }
        children.retain(|&count| count > 1.0);
        children
    }
}

impl Method {
    fn run(self, problem: &impl Problem, budget: &Budget, random: &mut Random) -> Run {
        Run::of(match self {
            Self::Mcts(mcts) => mcts.search(problem, budget, random),
            Self::Restarted(rollout) => Restarted(rollout).search(problem, budget, random),
            Self::Chained { rollout, patience } => {
                Chained { rollout, patience }.search(problem, budget, random)
            }
            Self::Annealing(annealing) => annealing.search(problem, budget, random),
        })
    }
}

/// The default has one setting for every size. Its rivals may choose theirs for each.
fn rivals(problem: PuzzleProblem) -> Vec<Rival> {
    let mcts = puzzle_mcts(problem.size);
    let rollout = mcts.rollout;
    let restarted =
        |times: u32| Method::Restarted(Rollout { patience: times * rollout.patience, ..rollout });
    let annealing = |temperatures: &[f32], patiences: &[u32]| -> Vec<Method> {
        let method = |(&temperature, &patience): (&f32, &u32)| {
            let patience = Some(patience);
            Method::Annealing(Annealing { temperature, cooling: 1.0, floor: temperature, patience })
        };
        itertools::iproduct!(temperatures, patiences).map(method).collect()
    };
    let rival = |name: &'static str, problem: PuzzleProblem, settings: Vec<Method>| Rival {
        name,
        problem,
        settings,
    };
    let default = vec![Method::Mcts(mcts)];
    let edits = problem.formulated(Formulation::Edits);
    vec![
        rival("mcts", problem, default.clone()),
        rival("rollouts restarted", problem, [1, 2, 4].map(restarted).into()),
        rival(
            "rollouts chained",
            problem,
            [1, 3, 9].map(|patience| Method::Chained { rollout, patience }).into(),
        ),
        rival("annealing", problem, annealing(&[0.06, 0.15, 0.4], &[200, 500, 2000])),
        rival(
            "mcts with uniform moves",
            problem.formulated(Formulation::UniformGrowth),
            default.clone(),
        ),
        rival("mcts from learned", problem.starting_from(Some(Policy::Learned)), default.clone()),
        rival("mcts on edits", edits, default),
        rival("annealing on edits", edits, annealing(&[0.4, 0.8], &[2000])),
    ]
}

/// Runs each search at each size. A run that fails counts as using its whole budget. The last row of a size is
/// generator 1's search on its own problem, which is there to compare the shape of the tree.
pub fn run(bench: &Bench, problems: &[PuzzleProblem], runs: u32, evaluations: u32) -> Sheet {
    let mut sheet = Sheet::new(
        "rooms,colors,search,solved_percent,median_evaluations,mean_evaluations,standard_error,mean_ms,\
         mean_nodes,mean_branching_nodes,their_mean_children",
    );
    let budget = Budget::new(evaluations, Cancel::default());
    for &problem in problems {
        for Rival { name, problem, settings } in rivals(problem) {
            let run = |method: Method, seed: u64, job: &str| {
                method.run(&problem.as_problem(), &budget, &mut stream(seed, job, 0))
            };
            let effort = |&method: &Method| -> u64 {
                let runs = bench
                    .seeds(TUNING_RUNS.min(runs), |seed| run(method, seed, "tuning").evaluations);
                runs.into_iter().map(u64::from).sum()
            };
            let method = match settings[..] {
                [only] => only,
                _ => settings.iter().copied().min_by_key(effort).unwrap_or(settings[0]),
            };
            let done = bench.seeds(runs, |seed| Timed::run(|| run(method, seed, "tree")));
            add_row(&mut sheet, problem.size, name, &done);
        }
        let plain = GraphProblem::new(problem.size, Traps::Forbidden);
        let search =
            |seed: u64| plain.solve_with(Search::Mcts, &budget, &mut stream(seed, "tree", 0));
        let done = bench.seeds(runs, |seed| Timed::run(|| Run::of(search(seed))));
        add_row(&mut sheet, problem.size, "generator 1 (no puzzle)", &done);
    }
    sheet.add_bars("tree", "Graphs scored, by rooms/colors/search", 3, &["mean_evaluations"]);
    sheet
}

fn add_row(sheet: &mut Sheet, size: Size, name: &str, done: &[Timed<Run>]) {
    let runs: Vec<&Run> = done.iter().map(|timed| &timed.result).collect();
    let mut evaluations: Vec<f64> = runs.iter().map(|run| run.evaluations.into()).collect();
    evaluations.sort_by(f64::total_cmp);
    let usual = mean(evaluations.iter().copied());
    let variance = mean(evaluations.iter().map(|count| (count - usual).powi(2)));
    let branchings: Vec<f64> = runs.iter().flat_map(|run| run.branchings()).collect();
    let of_tree =
        |figure: f64| Some(figure).filter(|_| runs.iter().any(|run| !run.tree.is_empty()));
    sheet.push(json!([
        size.rooms(),
        size.colors(),
        name,
        share(&runs, |run| run.is_solved),
        evaluations[evaluations.len() / 2],
        usual,
        (variance / runs.len() as f64).sqrt(),
        1e3 * mean(done.iter().map(|timed| timed.seconds)),
        of_tree(mean(runs.iter().map(|run| run.tree.len() as f64))),
        of_tree(branchings.len() as f64 / runs.len() as f64),
        of_tree(mean(branchings.iter().copied())),
    ]));
}
