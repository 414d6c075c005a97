//! Flies the logs of `replay`, and prints how it went.

use std::path::Path;

use rescue_platform::json::Header;
use rescue_platform::storage;
use rescue_study::PlayLog;

use super::Replay;
use crate::cli::failure::Failure;
use crate::cli::{input, output};

/// A data folder has settings, progress and `studies.json` beside its logs.
fn is_another_kind_of_ours(path: &Path) -> bool {
    let header = storage::read_text(path).ok().and_then(|text| Header::read(&text).ok());
    let format = header.and_then(|header| header.format).unwrap_or_default();
    format.starts_with("rescue-elite-") && format != "rescue-elite-log"
}

impl Replay {
    pub fn run(self) -> Result<(), Failure> {
        let mut all_well = true;
        for argument in &input::matching(&self.logs) {
            let mut paths = storage::json_files(argument)?;
            paths.retain(|path| path == argument || !is_another_kind_of_ours(path));
            if paths.is_empty() {
                return Err(Failure::Error(format!("{}: has no play log", argument.display())));
            }
            for path in paths {
                match self.fly(&path) {
                    Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
                    Err(failure) => {
                        failure.report();
                        all_well = false;
                    }
                    Ok(()) => {}
                }
            }
        }
        Failure::unless(all_well)
    }

    fn fly(&self, path: &Path) -> Result<(), Failure> {
        let log = PlayLog::load_with(path, |loss| output::warn(&loss.to_string()))?;
        let mut all_match = true;
        for (number, attempt) in (1..).zip(&log.attempts) {
            let Some(played) = log.level(attempt.level) else { continue };
            let flown = crate::game::replay(&played.level, attempt);
            let verdict = match attempt.first_difference(&flown) {
                Some(tick) => {
                    all_match &= !self.verify;
                    format!("; differs from the log at tick {}", tick.0)
                }
                None if self.verify => "; matches the log".to_owned(),
                None => String::new(),
            };
            let outcome = attempt.outcome;
            let seconds = attempt.seconds();
            output::line(format!(
                "{}: attempt {number} on {}: {outcome} after {seconds:.1} s{verdict}",
                path.display(),
                played.name
            ))?;
        }
        Failure::unless(all_match)
    }
}
