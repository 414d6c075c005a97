//! How simulated pilots fare where a flight has something at stake.

use itertools::Itertools;
use rescue_levels::generate::{Request, generate};
use rescue_levels::graph::Mechanics;
use rescue_study::{Attempt, Cause, EventKind, Outcome, Skill};
use serde_json::json;

use super::{Bench, Sheet, mean, share};
use crate::game::escapes;
use crate::game::modes::expedition::rules::simulated::{ExpeditionPilot, Policy};
use crate::game::modes::expedition::rules::{Expedition, Rank};

/// Flies generator 3's caves of every size and set of mechanics in turn, until `runs` of them have come down.
pub fn collapse(bench: &Bench, runs: u32) -> Sheet {
    const SKILLS: [Skill; 3] = [Skill::Expert, Skill::Average, Skill::Novice];
    let fly = |index: u32| {
        let rooms = 3 + index % 14;
        let with = Mechanics::ALL[(index / 14 % 4) as usize];
        let seed = bench.seed.wrapping_add(index.into());
        escapes(generate(Request::standard_with(seed, rooms as u8, with)).ok()?, &SKILLS, seed)
    };
    let mut flown = Vec::<Vec<Attempt>>::new();
    let mut caves = 0;
    while let lacking @ 1.. = runs - flown.len() as u32 {
        flown.extend(bench.each(caves..caves + lacking, fly).into_iter().flatten());
        caves += lacking;
    }
    let mut sheet = Sheet::new(
        "simulated_pilot,caves,collapses,got_out_percent,out_of_time_percent,least_spare_percent,median_spare_percent",
    );
    for (index, skill) in SKILLS.into_iter().enumerate() {
        let own: Vec<&Attempt> = flown.iter().map(|attempts| &attempts[index]).collect();
        let is_out = |attempt: &&Attempt| attempt.outcome == Outcome::Completed;
        let is_buried = |attempt: &&Attempt| {
            attempt
                .events
                .iter()
                .any(|event| event.kind == EventKind::Death { cause: Cause::Collapse })
        };
        let spare = |attempt: &Attempt| {
            let time = attempt.countdown()?;
            Some(100.0 * f64::from(time.end - attempt.ticks.0) / time.len() as f64)
        };
        let spares: Vec<f64> = own.iter().copied().filter(is_out).filter_map(spare).collect();
        let least = spares.iter().copied().reduce(f64::min);
        let out = share(&own, is_out);
        let buried = share(&own, is_buried);
        sheet.push(json!([skill, caves, runs, out, buried, least, median(spares)]));
    }
    sheet
}

/// Each pilot flies the same `runs` expeditions by each policy, and stops one after `most_caves`.
pub fn expeditions(
    bench: &Bench,
    runs: u32,
    rank: Rank,
    most_caves: usize,
    skills: &[Skill],
) -> Sheet {
    let mut sheet = Sheet::new(
        "simulated_pilot,policy,runs,mean_score,score_error,median_score,home_percent,mean_caves,median_minutes,mean_minutes,most_minutes,gave_up_percent",
    );
    for (&skill, policy) in skills.iter().cartesian_product(Policy::ALL) {
        let pilot = ExpeditionPilot { skill, policy };
        let flown =
            bench.seeds(runs, |seed| pilot.fly(seed.wrapping_mul(10_000), rank, most_caves));
        let each = |figure: fn(&Expedition) -> f64| flown.iter().map(figure).collect::<Vec<f64>>();
        let scores = each(|own| own.score().into());
        let minutes =
            each(|own| own.caves.iter().map(|cave| f64::from(cave.time.seconds()) / 60.0).sum());
        sheet.push(json!([
            skill,
            policy,
            runs,
            mean(scores.clone()),
            statrs::statistics::Statistics::std_dev(&scores) / f64::from(runs).sqrt(),
            median(scores),
            share(&flown, Expedition::is_home),
            mean(each(|own| own.finished_caves().count() as f64)),
            median(minutes.clone()),
            mean(minutes.clone()),
            minutes.into_iter().reduce(f64::max),
            share(&flown, |own| own.is_over() && !own.is_home() && own.helicopters() > 0),
        ]));
    }
    sheet
}

fn median(values: Vec<f64>) -> f64 {
    use statrs::statistics::{Data, Median};
    Data::new(values).median()
}
