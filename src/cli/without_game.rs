//! Stands in for the game in a build that has none.

use rescue_levels::difficulty::Model;
use rescue_levels::difficulty::fit::Sample;
use rescue_levels::level::Level;
use rescue_levels::remix::Example;
use rescue_platform::storage::{self, FileError};
use rescue_study::protocol::Study;

use super::edit::Edit;
use super::experiment::Flown;
use super::failure::Failure;
use super::play::Play;
use super::playtest::Playtest;
use super::replay::Replay;
use crate::experiment::{Bench, Sheet};

fn needs_game(command: &str) -> Failure {
    Failure::Error(format!(
        "`{command}` is not in this build; build with the default feature `game`"
    ))
}

impl Play {
    pub fn run(self, _: &Model) -> Result<(), Failure> {
        Err(needs_game("play"))
    }
}

impl Edit {
    pub fn run(self, _: &Model) -> Result<(), Failure> {
        Err(needs_game("edit"))
    }
}

impl Playtest {
    pub fn run(self) -> Result<(), Failure> {
        Err(needs_game("playtest"))
    }
}

impl Replay {
    pub fn run(self) -> Result<(), Failure> {
        Err(needs_game("replay"))
    }
}

impl Flown {
    pub fn run(&self, _: &Bench, _: &Model) -> Result<Sheet, Failure> {
        Err(needs_game(&format!("experiment {}", self.name())))
    }
}

pub(super) fn training_samples(_: &Bench, _: u32) -> Result<Vec<Sample>, Failure> {
    Err(needs_game("difficulty simulate"))
}

/// There is no autopilot, so the example has no flight.
pub(super) fn flown_example(level: Level) -> Example {
    Example::new(level)
}

/// Checks only that the study's own font can be read.
pub(super) fn check_fonts(study: &Study, _: impl FnMut(String)) -> Result<(), FileError> {
    study.font.as_deref().map(storage::read_bytes).transpose().map(drop)
}
