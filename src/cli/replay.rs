//! `replay`: flies recorded input again.

use std::path::PathBuf;

use super::failure::Failure;

#[derive(clap::Args)]
pub(super) struct Replay {
    /// Play logs, or folders of them
    #[arg(value_name = "LOG", required = true)]
    logs: Vec<PathBuf>,
    /// Compare each flight with its record, and name the first tick that differs
    #[arg(long)]
    verify: bool,
}

#[cfg(not(feature = "game"))]
impl Replay {
    pub fn run(self) -> Result<(), Failure> {
        Err(Failure::needs_game("replay"))
    }
}

#[cfg(feature = "game")]
impl Replay {
    pub fn run(self) -> Result<(), Failure> {
        let mut all_well = true;
        for argument in &super::input::matching(&self.logs) {
            for path in rescue_platform::storage::json_files(argument)? {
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

    fn fly(&self, path: &std::path::Path) -> Result<(), Failure> {
        let log =
            rescue_study::PlayLog::load_with(path, |loss| super::output::warn(&loss.to_string()))?;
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
            super::output::line(format!(
                "{}: attempt {number} on {}: {outcome} after {seconds:.1} s{verdict}",
                path.display(),
                played.name
            ))?;
        }
        Failure::unless(all_match)
    }
}
