//! For each generator: times many seeds on one core, then sweeps every size for failed requests,
//! unfair levels and puzzles under their standard.
//!
//! The argument `times` or `fairness` runs that part alone, and arguments such as `generator-3` leave the
//! other generators out.

use std::process::ExitCode;
use std::time::Duration;

use rayon::prelude::*;
use rescue_elite::generate::{Request, Stage, generate};
use rescue_elite::graph::PuzzleTarget;
use rescue_elite::level::{Format, Level, ObjectKind, check};

#[path = "support/figures.rs"]
mod figures;
#[path = "support/requests.rs"]
mod requests;
#[path = "support/timed.rs"]
mod timed;

fn main() -> ExitCode {
    let skips = |other_part: &str| std::env::args().any(|argument| argument == other_part);
    if !skips("fairness") {
        times();
    }
    let unfair =
        || requests::generators().into_iter().filter(|&generator| !fairness(generator)).count();
    if skips("times") || unfair() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Generator 3 is slower, and gets a fifth of the seeds.
fn seeds_for(request: Request, usual: u64) -> u64 {
    if request.puzzle.is_some_and(|target| target.with.is_some()) { usual / 5 } else { usual }
}

fn times() {
    let names: Vec<String> = Stage::ALL.iter().map(Stage::to_string).collect();
    println!(
        "first code | median | mean | p99 | attempts | mean ms in: {} | attempts dropped in",
        names.join(" | ")
    );
    let sizes = [[3, 1], [6, 2], [8, 3], [12, 4], [16, 4], [24, 4]];
    let firsts = |[rooms, colors]: [u8; 2]| {
        requests::generators()
            .into_iter()
            .flat_map(move |generator| requests::of_size(generator, rooms, colors))
    };
    for first in sizes.into_iter().flat_map(firsts) {
        let seeds = seeds_for(first, 500);
        let mut totals: Vec<Duration> = Vec::new();
        let mut stages = vec![Duration::ZERO; Stage::ALL.len()];
        let mut setbacks: Vec<Stage> = Vec::new();
        for steps in 0..seeds {
            let run = timed::run(first.later(steps));
            totals.push(run.stages.iter().sum());
            stages.iter_mut().zip(run.stages).for_each(|(sum, time)| *sum += time);
            setbacks.extend(run.setbacks);
        }
        let mean = |sum: &Duration| format!("{:.2}", sum.as_secs_f64() * 1e3 / seeds as f64);
        let dropped = |stage: &Stage| {
            let count = setbacks.iter().filter(|&other| other == stage).count();
            (count > 0).then(|| format!("{stage} {count}"))
        };
        println!(
            "{first} | {:.1} | {} | {:.1} | {:.2} | {} | {}",
            figures::percentile(&totals, 0.5),
            mean(&totals.iter().sum()),
            figures::percentile(&totals, 0.99),
            1.0 + setbacks.len() as f64 / seeds as f64,
            stages.iter().map(mean).collect::<Vec<String>>().join(" | "),
            Stage::ALL.iter().filter_map(dropped).collect::<Vec<String>>().join(", "),
        );
    }
    println!("peak memory: {}", figures::memory("VmHWM"));
}

/// Each level is written to its file and read back before it is checked.
fn fairness(generator: u32) -> bool {
    let sizes = requests::every_size(generator);
    let seeds = seeds_for(sizes[0], 10_000);
    let fault = |index: u64| fault(sizes[index as usize % sizes.len()].later(index));
    let faults: Vec<String> = (0..seeds).into_par_iter().filter_map(fault).collect();
    faults.iter().for_each(|fault| println!("{fault}"));
    println!(
        "{seeds} seeds from {}, over {} sizes: {} faults",
        sizes[0],
        sizes.len(),
        faults.len()
    );
    faults.is_empty()
}

fn fault(request: Request) -> Option<String> {
    let level =
        match generate(request).map(|level| Level::from_json(&level.to_json(Format::Native))) {
            Ok(Ok(level)) => level,
            Ok(Err(error)) => return Some(format!("{request}: {error}")),
            Err(error) => return Some(error.to_string()),
        };
    let report = check(&level);
    let people = level.objects().iter().filter(|object| object.kind == ObjectKind::Person).count();
    let is_newest = request.puzzle.is_some_and(|target| target.with.is_some());
    let is_good = level.plan().is_some_and(|plan| {
        if is_newest { plan.graph.is_planar() } else { plan.graph.assess().is_good() }
    });
    let resists = |target: PuzzleTarget| {
        let Some((least, most_luck)) =
            target.least_resistance(request.size).zip(target.most_luck(request.size))
        else {
            return true;
        };
        report.measures.is_ok_and(|found| found.depth <= target.least(request.size).depth + 3)
            && report.explorer.is_some_and(|runs| {
                (least..2.0 * least).contains(&runs.resistance()) && runs.luck() <= most_luck
            })
    };
    let meets = |target: PuzzleTarget| {
        report.measures.is_ok_and(|found| found.meets(target.least(request.size)))
            && resists(target)
            && 4 * people >= request.size.rooms().into()
    };
    let is_sound =
        report.is_fair() && report.clearance >= Some(12) && is_good && report.measures.is_ok();
    (!is_sound || !request.puzzle.is_none_or(meets))
        .then(|| format!("{request}: {people} people, {report:?}"))
}
