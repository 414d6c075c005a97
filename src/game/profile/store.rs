//! The data folder, and what goes where in it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use rescue_platform::storage::{self, Existing, FileError};
use rescue_study::{Attempt, LevelId, LogError, Participant, PlayLog, journal};

use super::clock;
use super::document::DocumentKind;
use super::writer::{FileWrite, Writer};

/// Something that the player should be told.
#[derive(Message, Clone, Debug)]
pub enum Notice {
    News(String),
    /// News that takes a while to read.
    Long(String),
    /// A warning that the next press shows the answer. It goes once the answer is shown.
    Warning(String),
    Trouble(String),
}

/// The folder of the flights that ghosts fly again.
pub struct BestFlights(PathBuf);

impl BestFlights {
    pub fn path(&self, level: LevelId, assist: bool) -> PathBuf {
        self.0.join(format!("{level}{}.json", if assist { "-assist" } else { "" }))
    }
}

#[derive(Resource)]
pub struct Store {
    folder: PathBuf,
    pub(super) writer: Writer,
    pub(super) documents: Vec<DocumentKind>,
    /// Files that could be neither read nor set aside, and so must not be written.
    untouchable: Vec<PathBuf>,
}

impl Store {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, writer: Writer::default(), documents: Vec::new(), untouchable: Vec::new() }
    }

    /// Whether everything has been written.
    pub fn is_idle(&self) -> bool {
        self.writer.is_idle()
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn log_folder(&self) -> PathBuf {
        self.folder.join("logs")
    }

    pub fn best_flights(&self) -> BestFlights {
        BestFlights(self.folder.join("best"))
    }

    pub fn autosave_folder(&self) -> PathBuf {
        self.folder.join("drafts")
    }

    pub fn level_folder(&self) -> PathBuf {
        self.folder.join("levels")
    }

    pub fn export_folder(&self) -> PathBuf {
        self.folder.join("exports")
    }

    pub fn participant_folder(&self, participant: &Participant) -> PathBuf {
        self.folder.join("studies").join(storage::file_name_part(&participant.0))
    }

    /// Renames a file that cannot be read, and says so. A file from a newer release stays, and is not saved over.
    pub fn set_aside(&mut self, path: &Path, error: &FileError) {
        let kept = if error.is_from_newer_release() { None } else { storage::set_aside(path).ok() };
        let fate = match kept {
            Some(kept) => format!("It is kept as {}.", kept.display()),
            // Another copy of the game has just set it aside.
            None if !storage::exists(path) => return,
            None => {
                self.untouchable.push(path.to_owned());
                "It will not be saved over.".to_owned()
            }
        };
        self.writer.notices.push(Notice::Trouble(format!("{error}. {fate}")));
    }

    pub(super) fn is_untouchable(&self, path: &Path) -> bool {
        self.untouchable.iter().any(|own| own == path)
    }

    /// Writes the log of a finished flight, unless the file has one that is as fast.
    pub fn keep_faster(
        &mut self,
        path: PathBuf,
        text: impl Fn() -> String + Send + Sync + 'static,
    ) {
        if self.untouchable.contains(&path) {
            return;
        }
        let time =
            |text: &str| PlayLog::parse(text).map(|log| log.attempts.last().map(Attempt::elapsed));
        self.writer.queue(FileWrite::merging(move || {
            let ours = text();
            storage::update::<LogError>(&path, move |stored| match stored {
                Some(stored) if time(stored)? <= time(&ours)? => Ok(stored.to_owned()),
                _ => Ok(ours.clone()),
            })
        }));
    }

    /// Writes a whole file, and then removes the journal that it takes the place of, if there is one.
    pub fn save_text(&mut self, path: PathBuf, text: impl Fn() -> String + Send + Sync + 'static) {
        self.save_in_place_of(path.clone(), path.with_extension(journal::EXTENSION), text);
    }

    pub fn save_in_place_of(
        &mut self,
        path: PathBuf,
        old: PathBuf,
        text: impl Fn() -> String + Send + Sync + 'static,
    ) {
        if !self.untouchable.contains(&path) {
            self.writer.queue(FileWrite::retried(path.clone(), move || {
                storage::write(&path, text().as_bytes(), Existing::Replace)?;
                storage::remove(&old)
            }));
        }
    }

    pub fn remove(&mut self, path: PathBuf) {
        self.writer.queue(FileWrite::retried(path.clone(), move || storage::remove(&path)));
    }

    /// Removes a participant's logs and exports, once all that is waiting has been written.
    pub fn remove_participant(&mut self, participant: &Participant) {
        let logs = self.participant_folder(participant);
        let exports = self.export_folder();
        let prefix = format!("{}-", storage::file_name_part(&participant.0));
        self.writer.queue(FileWrite::once(move || {
            let is_own = |path: &PathBuf| {
                path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&prefix))
            };
            let exports = storage::browse(&exports).unwrap_or_default().into_iter().filter(is_own);
            storage::json_files(&logs)?
                .into_iter()
                .chain(exports)
                .try_for_each(|file| storage::remove(&file))?;
            Ok(None)
        }));
    }

    /// Adds a line to the journal of the file at `path`.
    pub fn note(
        &mut self,
        path: &Path,
        is_first: bool,
        line: impl Fn() -> String + Send + Sync + 'static,
    ) {
        let path = path.with_extension(journal::EXTENSION);
        self.writer.queue(FileWrite::once(move || {
            match is_first {
                true => storage::write(&path, line().as_bytes(), Existing::Replace),
                false => storage::append(&path, line().as_bytes()),
            }
            .map(|()| None)
        }));
    }

    pub fn export_level(&mut self, file_name: &OsStr, text: String) {
        let path = self.export_folder().join(file_name);
        self.writer
            .queue(FileWrite::once(move || storage::export(&path, text.as_bytes()).map(Some)));
    }

    /// Joins the logs in `folder` into one file, once all that is waiting has been written.
    pub fn export(&mut self, folder: PathBuf, name: &str) {
        let path = self.export_folder().join(format!(
            "{}-{}.json",
            storage::file_name_part(name),
            clock::now() / 1000
        ));
        self.writer.queue(FileWrite::once(move || {
            if !storage::exists(&folder) {
                return Ok(Some("There are no play logs to export yet.".to_owned()));
            }
            let mut all = PlayLog::empty();
            let mut skipped = String::new();
            for file in storage::json_files(&folder)? {
                match PlayLog::load(file) {
                    Ok(log) => all.absorb(log),
                    Err(error) => skipped = format!(". Skipped {error}"),
                }
            }
            Ok(Some(storage::export(&path, all.to_json().as_bytes())? + &skipped))
        }));
    }
}
