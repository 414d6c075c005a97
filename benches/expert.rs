//! The expert on generated levels, spread over every size, for each generator. An argument such as
//! `generator-3` runs that one alone.

use rayon::prelude::*;
use rescue_elite::game::playtest;
use rescue_elite::generate::generate;
use rescue_elite::study::{Attempt, Outcome, Skill};

#[path = "support/requests.rs"]
mod requests;

fn main() {
    for generator in requests::generators() {
        fly_all(generator, if generator == 3 { 500 } else { 1_000 });
    }
}

fn fly_all(generator: u32, levels: u64) {
    let sizes = requests::every_size(generator);
    let fly = |index: u64| -> Vec<Outcome> {
        let request = sizes[index as usize % sizes.len()].later(index);
        let attempts: Vec<Attempt> = generate(request)
            .map(|level| playtest(&level, "", Skill::Expert, 1).attempts)
            .unwrap_or_default();
        for attempt in attempts.iter().filter(|attempt| attempt.outcome != Outcome::Completed) {
            println!(
                "{request}: {} after {:.0} s; {:?}",
                attempt.outcome,
                attempt.seconds(),
                attempt.events.last()
            );
        }
        attempts.iter().map(|attempt| attempt.outcome).collect()
    };
    let runs: Vec<Vec<Outcome>> = (0..levels).into_par_iter().map(fly).collect();
    let finished = runs.iter().filter(|run| run.contains(&Outcome::Completed)).count();
    let at_once = runs.iter().filter(|run| run[..] == [Outcome::Completed]).count();
    println!(
        "generator {generator}: the expert finished {finished} of {levels} levels, {at_once} of them at the first attempt"
    );
}
