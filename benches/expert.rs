//! The expert on 1,000 generated levels, spread over every size, for each generator. The argument
//! `puzzles` leaves generator 1 out.

use rayon::prelude::*;
use rescue_elite::game::playtest;
use rescue_elite::generate::{Request, generate};
use rescue_elite::graph::PuzzleTarget;
use rescue_elite::study::{Attempt, Outcome, Skill};

const LEVELS: u64 = 1_000;

fn main() {
    if !std::env::args().any(|argument| argument == "puzzles") {
        fly_all("generator 1", None);
    }
    fly_all("generator 2", Some(PuzzleTarget::STANDARD));
}

fn fly_all(name: &str, puzzle: Option<PuzzleTarget>) {
    let sizes: Vec<Request> = (2..=24)
        .flat_map(|rooms| (1..=4).filter_map(move |colors| Request::new(1, rooms, colors).ok()))
        .collect();
    let fly = |index: u64| -> Vec<Outcome> {
        let mut request = sizes[index as usize % sizes.len()].later(index);
        request.puzzle = puzzle;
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
    let runs: Vec<Vec<Outcome>> = (0..LEVELS).into_par_iter().map(fly).collect();
    let finished = runs.iter().filter(|run| run.contains(&Outcome::Completed)).count();
    let at_once = runs.iter().filter(|run| run[..] == [Outcome::Completed]).count();
    println!(
        "{name}: the expert finished {finished} of {LEVELS} levels, {at_once} of them at the first attempt"
    );
}
