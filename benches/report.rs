//! The time and memory of a report on 1,000 and on 10,000 attempts.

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
        let start = Instant::now();
        let summary = ReportRequest::new(vec![folder.path().to_owned()], folder.path().join("out"))
            .write(|warning| eprintln!("{warning}"))?;
        let seconds = start.elapsed().as_secs_f32();
        println!(
            "{} attempts in {} MB of logs: {seconds:.1} s, peak memory {}",
            summary.attempts,
            bytes >> 20,
            figures::memory("VmHWM")
        );
    }
    Ok(())
}

/// A file for each attempt, as the game writes them. The flights come round again under new names.
fn write_logs(flights: &[PlayLog], attempts: usize, folder: &Path) -> std::io::Result<usize> {
    let write = |(index, log): (usize, &PlayLog)| {
        let mut log = log.clone();
        log.participant = Some(Participant(format!("pilot-{}", index / flights.len())));
        let text = log.to_json();
        std::fs::write(folder.join(format!("{index}.json")), &text).map(|()| text.len())
    };
    flights.iter().cycle().take(attempts).enumerate().map(write).sum()
}
