//! Work on difficulty that needs the autopilot. All of its data is simulated.

use clap::ValueEnum;
use plotters::prelude::*;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rescue_levels::difficulty::Model;
use rescue_levels::difficulty::adapt::{Adapter, Effort};
use rescue_levels::difficulty::fit::rank_correlation;
use rescue_levels::difficulty::fit::{Completion, Sample};
use rescue_levels::difficulty::variables::Variable;
use rescue_levels::generate::{GenerateError, Request, generate};
use rescue_levels::graph::{Mechanics, PuzzleTarget, Size};
use rescue_levels::level::{Danger, Intensity, Level, Tile, TileRect, check};
use rescue_levels::random::{Random, stream};
use rescue_report::plot::{self, Axis};
use rescue_study::play::controls_used;
use rescue_study::{Attempt, Outcome, Skill};
use serde_json::json;

use super::{Bench, Sheet, mean};
use crate::game::Playtest;

/// A pilot's final difficulty is the mean of this many last levels.
const SETTLED: usize = 10;

fn effort(attempts: &[Attempt]) -> Effort {
    attempts.iter().fold(Effort::default(), |effort, attempt| attempt.added_to(effort))
}

/// Flies `level` with checkpoints, as the game is played.
fn fly(level: &Level, skill: Skill, seed: u64) -> Vec<Attempt> {
    Playtest { checkpoints: true, ..Playtest::new(skill, seed) }.run(level, "").attempts
}

/// Runs of the puzzled pilot. Those in which it gave up are left out.
fn sample(level: &Level, runs: u64) -> Option<Sample> {
    let runs = (1..=runs).map(|seed| fly(level, Skill::Puzzled, seed));
    let completed = runs
        .filter(|attempts| attempts.iter().any(|attempt| attempt.outcome == Outcome::Completed));
    let completion = |attempts: Vec<Attempt>| Completion {
        seconds: effort(&attempts).seconds,
        uses: attempts.iter().map(|attempt| controls_used(&attempt.events).len() as u32).sum(),
    };
    Sample::of(level, &completed.map(completion).collect::<Vec<Completion>>())
}

/// A copy of the level with narrower doorways. Generated levels all have the same clearance, so the model needs
/// these to learn its effect.
fn narrowed(level: Level, tiles: i32) -> Level {
    let mut narrow = level.clone();
    for &doorway in level.plan().iter().flat_map(|plan| &plan.doorways) {
        let lintel = if doorway.width < doorway.height {
            TileRect { height: tiles, ..doorway }
        } else {
            TileRect { width: tiles, ..doorway }
        };
        narrow.terrain.0.fill(lintel, Tile::Rock);
    }
    if check(&narrow).passes() { narrow } else { level }
}

/// A request of any size. Small ones come most often, since those are what people play. One in three is for
/// generator 3, and two in three of the rest for generator 2.
fn any_request(seed: u64, random: &mut Random) -> Request {
    let rooms = 2 + (23.0 * random.random::<f32>().powi(2)) as u8;
    let size = Size::new(rooms, random.random_range(1..=4).max(random.random_range(1..=4)))
        .unwrap_or(Size::usual(rooms));
    let puzzle =
        random.random_ratio(2, 3).then(|| PuzzleTarget::STANDARD.graded(size, random.random()));
    let danger = Danger::value_variants().choose(random).copied().filter(|_| random.random());
    let mut request = Request::sized(seed, size);
    request.puzzle = puzzle;
    request.danger = danger.unwrap_or_default();
    let with = Mechanics::ALL.choose(random).filter(|_| random.random_ratio(1, 3));
    let newest = with.and_then(|&with| {
        let target = PuzzleTarget::STANDARD.with(with);
        let rooms = 3 + (14.0 * random.random::<f32>().powi(2)) as u8;
        let size = Size::new(rooms, target.usual_colors(rooms)).ok()?;
        let mut resized = request;
        resized.size = size;
        resized.with_puzzle(target.graded(size, random.random())).ok()
    });
    newest.unwrap_or(request)
}

/// What the built-in model is fitted to: one flight on each of `levels` levels.
pub fn training_samples(bench: &Bench, levels: u32) -> Vec<Sample> {
    let samples = bench.seeds(levels, |seed| {
        let random = &mut stream(seed, "training", 0);
        let intensity = random.random::<bool>().then(|| Intensity::of(random.random()));
        let mut request = any_request(seed, random);
        request.intensity = intensity;
        let level = generate(request).ok()?;
        sample(
            &if random.random_bool(0.15) {
                narrowed(level, random.random_range(1..=3))
            } else {
                level
            },
            1,
        )
    });
    samples.into_iter().flatten().collect()
}

/// Predictions against the mean of three runs each, on levels whose seeds the built-in model never saw.
pub fn prediction(bench: &Bench, model: &Model, first: Request, levels: u32) -> Sheet {
    const FRESH: u64 = 1 << 32;
    const RUNS: u64 = 3;
    let mut sheet = Sheet::new(
        "levels_of,levels,rank_correlation,error_seconds,rooms_only_error_seconds,error_below_rooms_only_percent",
    );
    let mut clouds: Vec<Vec<(f64, f64)>> = Vec::new();
    let names = [format!("{} rooms", first.size.rooms()), "any size".to_owned()];
    for (name, is_mixed) in names.iter().zip([false, true]) {
        let samples = bench.seeds(levels, |seed| {
            let seed = seed.wrapping_add(FRESH);
            sample(
                &generate(if is_mixed {
                    any_request(seed, &mut stream(seed, "testing", 0))
                } else {
                    let mut request = first.with_seed(seed);
                    request.puzzle = Some(PuzzleTarget::STANDARD);
                    request
                })
                .ok()?,
                RUNS,
            )
        });
        let samples: Vec<Sample> = samples.into_iter().flatten().collect();
        let points: Vec<(f64, f64)> = samples
            .iter()
            .map(|sample| (model.rating(&sample.variables).seconds, sample.time.exp()))
            .collect();
        let error = mean(points.iter().map(|(predicted, flown)| (predicted - flown).abs()));
        let baseline = mean(samples.iter().map(|sample| {
            (model.usual_time(sample.variables.get(Variable::Rooms) as u8).exp()
                - sample.time.exp())
            .abs()
        }));
        sheet.push(json!([
            name,
            samples.len(),
            rank_correlation(&points),
            error,
            baseline,
            100.0 * (1.0 - error / baseline)
        ]));
        clouds.push(points);
    }
    let svg = plot::svg(1000, 480, |area| {
        for ((name, points), part) in names.iter().zip(clouds).zip(area.split_evenly((1, 2))) {
            let range = plot::span(points.iter().flat_map(|&(x, y)| [x, y]));
            let mut chart = plot::chart(
                &part,
                name,
                Axis::numbers("predicted seconds", range.clone()),
                Axis::numbers("simulated seconds", range.clone()),
            )?;
            chart.draw_series([PathElement::new([(0.0, 0.0), (range.end, range.end)], BLACK)])?;
            chart.draw_series(
                points
                    .into_iter()
                    .map(|point| Circle::new(point, 3, plot::series_color(0).filled())),
            )?;
        }
        Ok(())
    });
    sheet.add_plot("prediction", svg);
    sheet
}

/// Each skill plays `levels` levels, whose difficulty adapts to it.
pub fn adaptation(bench: &Bench, model: &Model, levels: u32) -> Result<Sheet, GenerateError> {
    struct Played {
        difficulty: f64,
        frustration: f64,
    }
    const SKILLS: [Skill; 4] = [Skill::Novice, Skill::Puzzled, Skill::Average, Skill::Expert];
    let play = |skill: Skill| -> Result<Vec<Played>, GenerateError> {
        let mut adapter = Adapter::default();
        let next = |index: u32| {
            let seed = bench.seed.wrapping_add(index.into());
            let steered = adapter.aim(seed).steer(model)?;
            let effort = effort(&fly(&steered.level, skill, seed));
            adapter = adapter
                .after(effort, model.rate(&steered.level).map_or(1.0, |rating| rating.seconds));
            Ok(Played {
                difficulty: steered.score.points(),
                frustration: effort.frustration.into(),
            })
        };
        (0..levels).map(next).collect()
    };
    let runs: Vec<Vec<Played>> = bench.each(SKILLS, play).into_iter().collect::<Result<_, _>>()?;
    let mut sheet = Sheet::new(
        "simulated_pilot,levels,difficulty_of_last_10,lowest,highest,frustration_of_last_10",
    );
    for (skill, run) in SKILLS.iter().zip(&runs) {
        let last = || run.iter().rev().take(SETTLED);
        let scores = || last().map(|played| played.difficulty);
        sheet.push(json!([
            skill,
            levels,
            mean(scores()),
            scores().fold(100.0, f64::min),
            scores().fold(0.0, f64::max),
            mean(last().map(|played| played.frustration))
        ]));
    }
    let svg = plot::svg(800, 440, |area| {
        let area = plot::legend(area, &SKILLS.map(|skill| skill.to_string()))?;
        let mut chart = plot::chart(
            &area,
            "Adaptive play, simulated",
            Axis::numbers("level", 0.0..f64::from(levels)),
            Axis::numbers("difficulty", 0.0..100.0),
        )?;
        for (index, run) in runs.iter().enumerate() {
            let points =
                (1..).zip(run).map(|(number, played)| (f64::from(number), played.difficulty));
            plot::line(&mut chart, points.collect(), plot::series_color(index).stroke_width(2))?;
        }
        Ok(())
    });
    sheet.add_plot("adaptation", svg);
    Ok(sheet)
}
