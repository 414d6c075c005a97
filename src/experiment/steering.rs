//! How near `--difficulty` lands, and what it costs.

use rescue_levels::difficulty::{Aim, Model, Score};
use rescue_levels::generate::{GenerateError, Request, generate};
use serde_json::json;

use super::{Bench, Sheet, Timed, mean, share};

pub fn run(
    bench: &Bench,
    model: &Model,
    first: Request,
    runs: u32,
) -> Result<Sheet, GenerateError> {
    let mut sheet =
        Sheet::new("target,requests,within_5_percent,mean_miss,mean_ms,times_a_plain_request");
    let plain =
        mean(bench.seeds(runs, |seed| Timed::run(|| generate(first.with_seed(seed))).seconds));
    for points in (20..=80).step_by(10).map(f64::from) {
        let aim = |seed: u64| {
            let mut aim = Aim::new(seed, Score::new(points));
            aim.size = Some(first.size);
            aim.puzzle = first.puzzle;
            aim
        };
        let timed = bench.seeds(runs, |seed| {
            Timed::run(|| {
                aim(seed).steer(model).map(|steered| (steered.score.points() - points).abs())
            })
        });
        let seconds = mean(timed.iter().map(|run| run.seconds));
        let misses: Vec<f64> = timed.into_iter().map(|run| run.result).collect::<Result<_, _>>()?;
        sheet.push(json!([
            points as u8,
            runs,
            share(&misses, |&miss| miss <= 5.0),
            mean(misses.iter().copied()),
            1e3 * seconds,
            seconds / plain
        ]));
    }
    sheet.add_bars(
        "steering",
        "Percent of requests within 5 points, by target",
        1,
        &["within_5_percent"],
    );
    Ok(sheet)
}
