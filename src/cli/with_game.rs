//! What other commands ask of the game. `without_game.rs` has the same names.

use rescue_levels::difficulty::fit::Sample;
use rescue_platform::storage::FileError;
use rescue_study::protocol::Study;

use super::failure::Failure;
use crate::experiment::{self, Bench};
pub(super) use crate::game::flown_example;
use crate::game::{LaunchError, Typefaces};

/// `warn` is told of each text that the desktop's window could not draw.
pub(super) fn check_fonts(study: &Study, mut warn: impl FnMut(String)) -> Result<(), FileError> {
    Typefaces::for_study(study, |warning| warn(warning.to_string())).map(drop)
}

pub(super) fn training_samples(bench: &Bench, count: u32) -> Result<Vec<Sample>, Failure> {
    Ok(experiment::flown::training_samples(bench, count))
}

impl From<LaunchError> for Failure {
    fn from(error: LaunchError) -> Self {
        Self::Error(error.to_string())
    }
}
