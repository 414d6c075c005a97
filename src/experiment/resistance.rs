//! Which search suits generator 3: tree searches beside annealing, at equal budgets.

use itertools::{Itertools, iproduct};
use rescue_levels::graph::generator3::{Blueprint, Design, ResistanceProblem, Standard, settings};
use rescue_levels::graph::{Mechanics, PuzzleTarget, Size};
use rescue_levels::random::stream;
use rescue_levels::search::{
    Annealing, Budget, Exploration, Mcts, MilestoneMcts, Nrpa, Outcome, Rollout, Strategy,
};
use serde_json::json;

use super::{Bench, Sheet, mean, share};

/// Each search's settings are chosen on this many runs, whose seeds are not among those reported.
const TUNING_RUNS: u32 = 12;
/// A resistance that no small graph has. A search that aims for it finds the highest that it can.
const OUT_OF_REACH: f64 = 25.0;

#[derive(Clone)]
enum Method {
    Mcts(Mcts),
    Milestones(MilestoneMcts),
    Nrpa(Nrpa),
    Annealing(Annealing),
}

/// A row of the table.
struct Rival {
    name: &'static str,
    /// The settings to try. The one that does best is reported.
    settings: Vec<Method>,
}

fn rivals() -> [Rival; 4] {
    let temperatures = [0.04, 0.08, 0.13];
    let mcts = |temperature: f32| Method::Mcts(Mcts { temperature, ..settings::mcts() });
    let milestones = |temperature: f32| {
        let rollout = Rollout { gain: 0.05, patience: 400, temperature, heat: 0.05 };
        Method::Milestones(MilestoneMcts {
            exploration: Exploration::Fixed(0.3),
            widening: 1.2,
            rollout,
        })
    };
    let nrpa = iproduct!([[2, 100], [3, 30]], [0.3, 1.0])
        .map(|([levels, iterations], rate)| Method::Nrpa(Nrpa { levels, iterations, rate }));
    let annealing =
        |temperature: f32| Annealing { temperature, floor: temperature, ..settings::ANNEALING };
    let cooled = Annealing { temperature: 0.2, cooling: 0.9998, floor: 0.02, patience: None };
    [
        Rival { name: "mcts", settings: temperatures.map(mcts).into() },
        Rival { name: "mcts over milestones", settings: temperatures.map(milestones).into() },
        Rival { name: "nested rollout policy adaptation", settings: nrpa.collect() },
        Rival {
            name: "annealing",
            settings: temperatures
                .map(annealing)
                .into_iter()
                .chain([cooled])
                .map(Method::Annealing)
                .collect(),
        },
    ]
}

impl Method {
    fn run(
        &self,
        size: Size,
        standard: Standard,
        budget: &Budget,
        seed: u64,
        job: &str,
    ) -> Outcome<Design> {
        let random = &mut stream(seed, job, 0);
        let problem = ResistanceProblem {
            blueprint: Blueprint::free(size, standard.with, random),
            standard,
            stops_early: false,
        };
        match self {
            Self::Mcts(mcts) => mcts.search(&problem, budget, random),
            Self::Milestones(mcts) => mcts.search(&problem, budget, random),
            Self::Nrpa(nrpa) => nrpa.search(&problem, budget, random),
            Self::Annealing(annealing) => annealing.search(&problem, budget, random),
        }
    }
}

/// Runs each search twice: once for the highest resistance that it can find, and once to meet the standard. Its
/// settings are chosen for each aim. A run that misses the standard counts as using its whole budget.
pub fn run(bench: &Bench, sizes: &[Size], runs: u32, evaluations: u32) -> Sheet {
    let mut sheet = Sheet::new(
        "rooms,colors,search,mean_highest_resistance,its_standard_error,met_standard_percent,mean_evaluations,their_standard_error",
    );
    let budget = Budget::new(evaluations, Default::default());
    let standard_error = |values: &[f64]| {
        let usual = mean(values.iter().copied());
        (mean(values.iter().map(|value| (value - usual).powi(2))) / values.len() as f64).sqrt()
    };
    for &size in sizes {
        let Some(standard) = Standard::of(PuzzleTarget::STANDARD.with(Mechanics::BOTH), size)
        else {
            continue;
        };
        for Rival { name, settings } in rivals() {
            let outcomes = |standard: Standard, loss: fn(&Outcome<Design>) -> f64| {
                let run = |method: &Method, runs: u32, job: &str| {
                    bench.seeds(runs, |seed| method.run(size, standard, &budget, seed, job))
                };
                let losses = settings.iter().map(|method| {
                    mean(run(method, TUNING_RUNS.min(runs), "tuning").iter().map(loss))
                });
                run(
                    &settings[losses.position_min_by(f64::total_cmp).unwrap_or(0)],
                    runs,
                    "resistance",
                )
            };
            let highest = outcomes(Standard { resistance: OUT_OF_REACH, ..standard }, |outcome| {
                outcome.cost.into()
            });
            let resistance = |Outcome { state: Design { graph, .. }, .. }: &Outcome<Design>| {
                graph.explorer_runs(graph.people()).map_or(1.0, |runs| runs.resistance())
            };
            let highest = highest.iter().map(resistance).collect_vec();
            let met = outcomes(standard, |outcome| outcome.evaluations.into());
            let effort = met.iter().map(|outcome| f64::from(outcome.evaluations)).collect_vec();
            sheet.push(json!([
                size.rooms(),
                size.colors(),
                name,
                mean(highest.iter().copied()),
                standard_error(&highest),
                share(&met, Outcome::is_solved),
                mean(effort.iter().copied()),
                standard_error(&effort),
            ]));
        }
    }
    sheet.add_bars(
        "resistance",
        "Highest resistance, by rooms/colors/search",
        3,
        &["mean_highest_resistance"],
    );
    sheet
}
