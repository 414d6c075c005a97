//! The eight strategies on the task of the paper that compares them, in its 72 configurations.

use itertools::iproduct;
use rescue_levels::graph::Search;
use rescue_levels::names::lower_case;
use rescue_levels::random::{Random, stream};
use rescue_levels::search::{
    AStar, Annealing, BreadthFirst, Budget, DepthFirst, Evolution, Genetic, HillClimbing, Outcome,
    Problem, Strategy, Uct,
};
use rescue_platform::threads::Cancel;
use rescue_report::plot::{self, Axis};
use serde_json::json;

use super::task::{Breeding, Map, MapTask, Objective, Representation};
use super::{Bench, Sheet, Timed, mean, share};

pub(super) const SEARCHES: [Search; 8] = {
    use Search::*;
    [Bfs, Dfs, Astar, Mcts, HillClimbing, Annealing, Evolution, Genetic]
};
const EMPTINESS: [f64; 3] = [0.25, 0.5, 0.75];

/// Each strategy has the paper's settings. Its MCTS is the plain one, with the adaptive constant.
fn solve(search: Search, task: &MapTask, budget: &Budget, random: &mut Random) -> Outcome<Map> {
    let genes = Breeding(task);
    let tree = |outcome: Outcome<<MapTask as Problem>::State>| outcome.map(|partial| partial.map);
    let bred =
        |outcome: Outcome<<Breeding as Problem>::State>| outcome.map(|state| genes.map(&state));
    match search {
        Search::Bfs => tree(BreadthFirst.search(task, budget, random)),
        Search::Dfs => tree(DepthFirst::default().search(task, budget, random)),
        Search::Astar => tree(AStar { move_cost: 1e-4 }.search(task, budget, random)),
        Search::HillClimbing => {
            bred(HillClimbing { patience: u32::MAX }.search(&genes, budget, random))
        }
        Search::Annealing => {
            bred(Annealing { floor: 1e-6, ..Annealing::default() }.search(&genes, budget, random))
        }
        Search::Evolution => bred(Evolution::default().search(&genes, budget, random)),
        Search::Genetic => bred(Genetic::default().search(&genes, budget, random)),
        Search::Mcts | Search::MctsAdaptive | Search::MctsClassic => {
            tree(Uct::default().search(task, budget, random))
        }
    }
}

/// Runs take the three starting shares of empty tiles in turn.
pub(super) fn trials(
    bench: &Bench,
    runs: u32,
    evaluations: u32,
    search: Search,
    objective: Objective,
    representation: Representation,
) -> Vec<Timed<Outcome<Map>>> {
    bench.seeds(runs, |seed| {
        let random = &mut stream(seed, "maps", 0);
        let task = MapTask::new(objective, representation, EMPTINESS[(seed % 3) as usize], random);
        Timed::run(|| solve(search, &task, &Budget::new(evaluations, Cancel::default()), random))
    })
}

pub fn run(bench: &Bench, runs: u32, evaluations: u32) -> Sheet {
    let mut sheet = Sheet::new(
        "objective,representation,search,runs,solved_percent,mean_evaluations,mean_ms,mean_depth",
    );
    let mut rows = Vec::<String>::new();
    let mut solved = Vec::<f64>::new();
    for (objective, representation) in iproduct!(Objective::ALL, Representation::ALL) {
        let name = lower_case(representation);
        rows.push(format!("{}, {name}", objective.name()));
        for search in SEARCHES {
            let trials = trials(bench, runs, evaluations, search, objective, representation);
            let of = |value: fn(&Timed<Outcome<Map>>) -> f64| mean(trials.iter().map(value));
            let percent = *solved.push_mut(share(&trials, |trial| trial.result.is_solved()));
            sheet.push(json!([
                objective.name(),
                name,
                search,
                runs,
                percent,
                of(|trial| trial.result.evaluations.into()),
                of(|trial| 1e3 * trial.seconds),
                of(|trial| trial.result.depth.into())
            ]));
        }
    }
    let names: Vec<String> = SEARCHES.iter().map(Search::to_string).collect();
    let svg = plot::svg(1040, 440, |area| {
        let mut chart = plot::chart(
            area,
            "Percent of runs solved",
            Axis::names("", &names),
            Axis::names("", &rows),
        )?;
        let mut cells = iproduct!(0..rows.len(), 0..names.len()).zip(solved);
        cells.try_for_each(|((y, x), percent)| {
            plot::cell(
                &mut chart,
                x as f64,
                y as f64,
                percent / 100.0,
                colorous::BLUES,
                &format!("{percent:.0}"),
            )
        })
    });
    sheet.add_plot("maps", svg);
    sheet
}
