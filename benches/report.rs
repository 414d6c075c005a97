//! The time and memory of a report on 1,000 and on 10,000 attempts. With the argument `fresh`, it is of
//! a study of 200 participants who each fly 4 caves of their own.

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use rescue_elite::game::playtest;
use rescue_elite::generate::{Request, generate};
use rescue_elite::study::{Participant, PlayLog, ReportRequest, Skill};

#[path = "support/figures.rs"]
#[allow(dead_code)]
mod figures;

const LEVELS: u8 = 8;
const FLIGHTS_OF_EACH: u64 = 5;

fn main() -> Result<(), Box<dyn Error>> {
    if std::env::args().any(|argument| argument == "fresh") {
        return fresh_caves();
    }
    let mut flights: Vec<PlayLog> = Vec::new();
    for rooms in 3..3 + LEVELS {
        let request = Request::new(1, rooms, 2)?;
        let level = generate(request)?;
        flights.extend(
            (0..FLIGHTS_OF_EACH)
                .map(|seed| playtest(&level, &request.to_string(), Skill::Novice, seed)),
        );
    }
    flights.iter_mut().for_each(|log| log.attempts.truncate(1));
    for attempts in [1_000, 10_000] {
        let folder = tempfile::tempdir()?;
        let bytes = write_logs(&flights, attempts, folder.path())?;
        print!("{} MB of logs, ", bytes >> 20);
        time_report(folder.path())?;
    }
    Ok(())
}

/// Another process flies the study, so that the peak memory is the report's own.
fn fresh_caves() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let condition = |name: &str, code: &str| serde_json::json!({"name": name, "levels": [{"like": code, "count": 2}]});
    let conditions = [condition("drafts", "RE3-6-3-1-K1"), condition("cell", "RE3-6-3-1-K2")];
    let study =
        serde_json::json!({"consent": "Yes?", "design": "within", "conditions": conditions});
    std::fs::write(folder.path().join("study.json"), study.to_string())?;
    let arguments = "playtest --study study.json --skill expert --runs 200 --out logs".split(' ');
    std::process::Command::new(env!("CARGO_BIN_EXE_rescue-elite"))
        .args(arguments)
        .current_dir(&folder)
        .output()?;
    time_report(&folder.path().join("logs"))
}

fn time_report(logs: &Path) -> Result<(), Box<dyn Error>> {
    let start = Instant::now();
    let summary = ReportRequest::new(vec![logs.to_owned()], logs.join("out"))
        .write(|warning| eprintln!("{warning}"))?;
    println!(
        "{} attempts: {:.1} s, peak memory {}",
        summary.attempts,
        start.elapsed().as_secs_f32(),
        figures::memory("VmHWM")
    );
    Ok(())
}

/// Writes a file for each attempt, as the game does. The same few flights are used again under new names.
fn write_logs(flights: &[PlayLog], attempts: usize, folder: &Path) -> std::io::Result<usize> {
    let write = |(index, log): (usize, &PlayLog)| {
        let mut log = log.clone();
        log.participant = Some(Participant(format!("novice-{}", index / flights.len())));
        let text = log.to_json();
        std::fs::write(folder.join(format!("{index}.json")), &text).map(|()| text.len())
    };
    flights.iter().cycle().take(attempts).enumerate().map(write).sum()
}
