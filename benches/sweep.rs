//! Times many seeds on one core, then sweeps every size for failed requests and unfair levels.
//!
//! The argument `times` or `fairness` runs that part alone.

use std::process::ExitCode;
use std::time::Duration;

use rayon::prelude::*;
use rescue_elite::generate::{Request, Stage, generate};
use rescue_elite::level::{Format, Level, check};

#[path = "support/figures.rs"]
mod figures;
#[path = "support/timed.rs"]
mod timed;

const TIMED_SEEDS: u64 = 500;
const SWEPT_SEEDS: u64 = 10_000;

fn main() -> ExitCode {
    let skips = |other_part: &str| std::env::args().any(|argument| argument == other_part);
    if !skips("fairness") {
        times();
    }
    if skips("times") || fairness() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn times() {
    let names: Vec<String> = Stage::ALL.iter().map(Stage::to_string).collect();
    println!(
        "size | median | p99 | attempts | mean ms in: {} | attempts dropped in",
        names.join(" | ")
    );
    for [rooms, colors] in [[3, 1], [6, 2], [8, 3], [12, 3], [16, 4], [24, 4]] {
        let mut totals: Vec<Duration> = Vec::new();
        let mut stages = vec![Duration::ZERO; Stage::ALL.len()];
        let mut setbacks: Vec<Stage> = Vec::new();
        for seed in 1..=TIMED_SEEDS {
            let run =
                timed::run(Request::new(seed, rooms, colors).expect("a size that can be made"));
            totals.push(run.stages.iter().sum());
            stages.iter_mut().zip(run.stages).for_each(|(sum, time)| *sum += time);
            setbacks.extend(run.setbacks);
        }
        let mean = |sum: &Duration| format!("{:.2}", sum.as_secs_f64() * 1e3 / TIMED_SEEDS as f64);
        let dropped = |stage: &Stage| {
            let count = setbacks.iter().filter(|&other| other == stage).count();
            (count > 0).then(|| format!("{stage} {count}"))
        };
        println!(
            "{rooms}/{colors} | {:.1} | {:.1} | {:.2} | {} | {}",
            figures::percentile(&totals, 0.5),
            figures::percentile(&totals, 0.99),
            1.0 + setbacks.len() as f64 / TIMED_SEEDS as f64,
            stages.iter().map(mean).collect::<Vec<String>>().join(" | "),
            Stage::ALL.iter().filter_map(dropped).collect::<Vec<String>>().join(", "),
        );
    }
    println!("peak memory: {}", figures::memory("VmHWM"));
}

/// Each level is written to its file and read back before it is checked.
fn fairness() -> bool {
    let sizes: Vec<Request> = (2..=24)
        .flat_map(|rooms| (1..=4).filter_map(move |colors| Request::new(1, rooms, colors).ok()))
        .collect();
    let fault = |index: u64| -> Option<String> {
        let request = sizes[index as usize % sizes.len()].later(index);
        let report =
            match generate(request).map(|level| Level::from_json(&level.to_json(Format::Native))) {
                Ok(Ok(level)) => check(&level),
                Ok(Err(error)) => return Some(format!("{request}: {error}")),
                Err(error) => return Some(error.to_string()),
            };
        (!report.is_fair() || report.clearance < Some(12)).then(|| format!("{request}: {report:?}"))
    };
    let faults: Vec<String> = (0..SWEPT_SEEDS).into_par_iter().filter_map(fault).collect();
    faults.iter().for_each(|fault| println!("{fault}"));
    println!("{SWEPT_SEEDS} seeds over {} sizes: {} failed or unfair", sizes.len(), faults.len());
    faults.is_empty()
}
