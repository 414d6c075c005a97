//! Flies the logs of `replay`, and prints how it went.

use std::path::Path;

use rescue_platform::storage;
use rescue_study::PlayLog;

use super::Replay;
use crate::cli::failure::Failure;
use crate::cli::{input, output};

impl Replay {
    pub fn run(self) -> Result<(), Failure> {
        let mut all_well = true;
        for argument in &input::matching(&self.logs) {
            for path in storage::json_files(argument)? {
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
            let (outcome, seconds) = (attempt.outcome, attempt.seconds());
            output::line(format!(
                "{}: attempt {number} on {}: {outcome} after {seconds:.1} s{verdict}",
                path.display(),
                played.name
            ))?;
        }
        Failure::unless(all_match)
    }
}
