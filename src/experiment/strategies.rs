//! Every search on room graphs.

use clap::ValueEnum;
use rescue_levels::graph::{GraphProblem, Search, Size, Traps};
use rescue_levels::search::Budget;
use rescue_platform::threads::Cancel;
use serde_json::json;

use super::table::Figures;
use super::{Bench, Sheet};

/// Traps are allowed, since the classic search knows nothing of them.
pub fn run(bench: &Bench, sizes: &[Size], runs: u32, classic_runs: u32, evaluations: u32) -> Sheet {
    let mut sheet = Sheet::new(
        "rooms,colors,search,runs,success_percent,mean_evaluations,mean_ms,good_per_second,unique",
    );
    let budget = Budget::new(evaluations, Cancel::default());
    for &size in sizes {
        let problem = GraphProblem::new(size, Traps::Allowed);
        for &search in Search::value_variants() {
            let runs = if search == Search::MctsClassic { classic_runs } else { runs };
            let Figures { defects, unique, evaluations, seconds, .. } =
                Figures::measure(bench, runs, |random| problem.solve_with(search, &budget, random));
            let success = 1.0 - defects as f64 / f64::from(runs);
            sheet.push(json!([
                size.rooms(),
                size.colors(),
                search,
                runs,
                100.0 * success,
                evaluations,
                1e3 * seconds,
                success / seconds,
                unique
            ]));
        }
    }
    sheet.add_bars(
        "strategies",
        "Good graphs a second on one core, by rooms/colors/search",
        3,
        &["good_per_second"],
    );
    sheet
}
