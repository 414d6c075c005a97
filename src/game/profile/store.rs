//! The data folder, and what goes where in it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::clock;
use super::writer::{FileWrite, Writer};
use crate::json::{self, FormatError, Header};
use crate::storage::{self, Existing, FileError};
use crate::study::{Attempt, LevelId, LogError, Participant, PlayLog, journal};

/// Something that the player should be told.
#[derive(Message, Clone, Debug)]
pub enum Notice {
    News(String),
    /// News that takes a while to read.
    Long(String),
    Trouble(String),
}

/// A file of the data folder.
pub trait Document:
    Clone + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static
{
    const FILE: &str;
    const FORMAT: &str;
    /// The newest that can be read.
    const VERSION: u32;

    /// Whether a running game takes up what another copy saves.
    const IS_SHARED: bool = true;

    /// What to save, when this copy of the game has changed `base` to `ours` and another has saved `theirs`.
    fn merged(base: &Self, ours: &Self, theirs: Self) -> Self;

    /// The lowest version that holds it, so that older releases open it where they can.
    fn version(&self) -> u32 {
        Self::VERSION
    }
}

pub(super) fn parse<T: Document>(text: &str) -> Result<T, FormatError> {
    Header::read(text)?.expect(T::FORMAT, T::VERSION)?;
    json::from_text(text)
}

pub(super) fn read<T: Document>(path: &Path) -> Result<T, FileError> {
    if !storage::exists(path) {
        return Ok(T::default());
    }
    parse(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))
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
    /// Files that could be neither read nor set aside, and so must not be written.
    untouchable: Vec<PathBuf>,
}

impl Store {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, writer: Writer::default(), untouchable: Vec::new() }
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

    /// A missing file gives the default. An unreadable file gives the default too, and is renamed and
    /// reported. A file from a newer release gives the default, is reported, and is left as it is.
    pub(super) fn load<T: Document>(&mut self) -> T {
        let path = self.folder.join(T::FILE);
        read(&path).unwrap_or_else(|error| {
            self.set_aside(&path, &error);
            T::default()
        })
    }

    pub fn set_aside(&mut self, path: &Path, error: &FileError) {
        let kept = if error.is_from_newer_release() { None } else { storage::set_aside(path).ok() };
        if kept.is_none() {
            self.untouchable.push(path.to_owned());
        }
        self.writer.notices.push(Notice::Trouble(match kept {
            Some(kept) => format!("{error}. It is kept as {}.", kept.display()),
            None => format!("{error}. It will not be saved over."),
        }));
    }

    /// Merges the changes from `saved` to `document` with those that another copy of the game has made
    /// meanwhile. `saved` is updated after each write that succeeds.
    pub(super) fn save<T: Document>(&mut self, document: T, saved: Arc<Mutex<T>>) {
        let path = self.folder.join(T::FILE);
        if self.untouchable.contains(&path) {
            return;
        }
        self.writer.queue(FileWrite::retried(path.clone(), move || {
            let mut saved = saved.lock().unwrap_or_else(PoisonError::into_inner);
            let (before, ours) = (saved.clone(), document.clone());
            storage::update::<FormatError>(&path, move |stored| {
                let theirs: Option<T> = stored.map(parse).transpose()?;
                let changed = theirs.filter(|theirs| *theirs != before);
                let document = changed
                    .map_or_else(|| ours.clone(), |theirs| T::merged(&before, &ours, theirs));
                Ok(json::labelled(T::FORMAT, document.version(), &document))
            })?;
            saved.clone_from(&document);
            Ok(())
        }));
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
        let (logs, exports) = (self.participant_folder(participant), self.export_folder());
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
            let (mut all, mut skipped) = (PlayLog::empty(), String::new());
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
