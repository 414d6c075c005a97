//! The data folder, and what goes where in it.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::clock;
use super::writer::{Job, Writer};
use crate::json::{self, Header};
use crate::storage::{self, Existing, FileError};
use crate::study::{Participant, PlayLog, journal};

/// Something that the player should be told.
#[derive(Message, Clone, Debug)]
pub enum Notice {
    News(String),
    /// News with a path in it, which takes a while to read.
    Saved(String),
    Trouble(String),
}

/// A file of the data folder.
pub trait Document:
    Clone + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static
{
    const FILE: &str;
    const FORMAT: &str;
    const VERSION: u32;
}

#[derive(Serialize)]
struct Labelled<T> {
    format: &'static str,
    version: u32,
    #[serde(flatten)]
    document: T,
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

    pub fn log_folder(&self) -> PathBuf {
        self.folder.join("logs")
    }

    pub fn best_folder(&self) -> PathBuf {
        self.folder.join("best")
    }

    pub fn export_folder(&self) -> PathBuf {
        self.folder.join("exports")
    }

    pub fn participant_folder(&self, participant: &Participant) -> PathBuf {
        self.folder.join("studies").join(storage::file_name_part(&participant.0))
    }

    /// A missing file gives the default. So does an unreadable one, which is set aside and reported.
    pub(super) fn load<T: Document>(&mut self) -> T {
        let path = self.folder.join(T::FILE);
        if !path.exists() {
            return T::default();
        }
        let parse = |text: String| -> Result<T, String> {
            Header::read(&text)?.expect(T::FORMAT, T::VERSION)?;
            json::from_text(&text)
        };
        let read = storage::read_text(&path)
            .and_then(|text| parse(text).map_err(|cause| FileError::new(&path, cause)));
        read.unwrap_or_else(|error| {
            self.set_aside(&path, &error);
            T::default()
        })
    }

    pub fn set_aside(&mut self, path: &Path, error: &FileError) {
        self.writer.notices.push(Notice::Trouble(match storage::set_aside(path) {
            Ok(kept) => format!("{error}. It is kept as {}.", kept.display()),
            Err(stuck) => {
                self.untouchable.push(path.to_owned());
                format!("{error}. {stuck}. It will not be saved over.")
            }
        }));
    }

    pub(super) fn save<T: Document>(&mut self, document: T) {
        let labelled = Labelled { format: T::FORMAT, version: T::VERSION, document };
        self.save_text(self.folder.join(T::FILE), move || json::to_text(&labelled, 2));
    }

    /// Writes a whole file, and then removes the journal that it takes the place of, if there is one.
    pub fn save_text(&mut self, path: PathBuf, text: impl Fn() -> String + Send + Sync + 'static) {
        if !self.untouchable.contains(&path) {
            self.writer.queue(Job::keeping(path.clone(), move || {
                storage::write(&path, text().as_bytes(), Existing::Replace)?;
                storage::remove(&path.with_extension(journal::EXTENSION))
            }));
        }
    }

    /// Adds a line to the journal of the file at `path`.
    pub fn note(
        &mut self,
        path: &Path,
        is_first: bool,
        line: impl Fn() -> String + Send + Sync + 'static,
    ) {
        let path = path.with_extension(journal::EXTENSION);
        self.writer.queue(Job::once(move || {
            match is_first {
                true => storage::write(&path, line().as_bytes(), Existing::Replace),
                false => storage::append(&path, line().as_bytes()),
            }
            .map(|()| None)
        }));
    }

    /// Joins the logs in `folder` into one file, once all that is waiting has been written.
    pub fn export(&mut self, folder: PathBuf, name: &str) {
        let path = self.export_folder().join(format!(
            "{}-{}.json",
            storage::file_name_part(name),
            clock::now() / 1000
        ));
        self.writer.queue(Job::once(move || {
            if !folder.exists() {
                return Ok(Some("There are no play logs to export yet.".to_owned()));
            }
            let (mut all, mut skipped) = (PlayLog::empty(), String::new());
            for file in storage::json_files(&folder)? {
                match PlayLog::load(file) {
                    Ok(log) => all.absorb(log),
                    Err(error) => skipped = format!(". Skipped {error}"),
                }
            }
            storage::write(&path, all.to_json().as_bytes(), Existing::Replace)?;
            Ok(Some(format!("Exported to {}{skipped}", path.display())))
        }));
    }
}
