//! A participant's fresh caves. Making one can take seconds, so each is made once and then kept in a file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rescue_study::protocol::{StudyLevel, Trial};
use rescue_study::{PlayLog, PlayedLevel, Visit};

use super::refusal::Refusal;

/// The file for a fresh cave. Its name makes it hidden, so that a report does not take it for a log.
fn path(folder: &Path, visit: &Visit) -> PathBuf {
    let kind = if visit.practice { "practice" } else { "level" };
    folder.join(format!(".cave-of-{kind}-{}.json", visit.position))
}

/// The level of `trial`, for the participant whose folder this is. It never makes a cave.
pub(super) fn level_of(trial: &Trial, folder: &Path) -> Result<PlayedLevel, Refusal> {
    let level = match trial.level {
        StudyLevel::Fixed { .. } => trial.level.played().ok(),
        StudyLevel::Fresh(_) => {
            PlayLog::load(path(folder, &trial.visit)).ok().and_then(|mut log| log.levels.pop())
        }
    };
    level.ok_or_else(|| Refusal::CaveNotMade(trial.clone().into()))
}

/// The results that are in no file. Either the disk refused the cave, or no seed gave one.
#[derive(Default)]
pub(super) struct Unsaved(BTreeMap<Visit, Option<PlayedLevel>>);

impl Unsaved {
    /// Makes the cave of `trial` unless that has been done, and hands it to `save`.
    pub fn make(
        &mut self,
        trial: &Trial,
        folder: &Path,
        save: impl FnOnce(&Path, &PlayLog) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        if level_of(trial, folder).is_ok() {
            return Ok(());
        }
        let made = self.0.entry(trial.visit.clone()).or_insert_with(|| trial.level.played().ok());
        let levels = vec![made.clone().ok_or_else(Refusal::unassigned)?];
        save(&path(folder, &trial.visit), &PlayLog { levels, ..PlayLog::empty() })?;
        self.0.remove(&trial.visit);
        Ok(())
    }
}
