//! The copy of unsaved work that outlives a crash. It is a native level, with one more field for its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rescue_levels::level::{Format, Level};
use rescue_platform::entropy;
use rescue_platform::json;
use rescue_platform::storage::{self, Claim, FileError};
use serde::{Deserialize, Serialize};

use crate::game::profile::{Store, clock};

/// The copy on disk is at most this many seconds behind.
const SECONDS_BEHIND: f32 = 1.0;

/// Where the work is to be saved.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Destination {
    pub name: String,
    /// The format's name on the command line.
    pub format: String,
    /// The file that was opened or last saved, and a hash of it as it was then.
    pub own_file: Option<PathBuf>,
    pub fingerprint: Option<u64>,
}

#[derive(Serialize, Deserialize)]
struct File<L> {
    #[serde(flatten)]
    level: L,
    /// `None` if the autosave names no file.
    destination: Option<Destination>,
}

/// Unsaved work from an editor that is no longer open.
pub(super) struct LeftOver {
    pub path: PathBuf,
    pub destination: Option<Destination>,
}

impl LeftOver {
    /// All the unsaved work that has been left, newest first.
    pub fn all(store: &Store) -> impl Iterator<Item = Self> + use<> {
        #[derive(Deserialize)]
        struct Nothing {}
        let paths = storage::browse(&store.autosave_folder()).unwrap_or_default();
        paths.into_iter().rev().filter(|path| !Claim::is_held(path)).map(|path| {
            let file = storage::read_text(&path).ok().and_then(|text| json::from_text(&text).ok());
            Self { destination: file.and_then(|file: File<Nothing>| file.destination), path }
        })
    }

    pub fn is_of(&self, file: &Path) -> bool {
        self.destination.as_ref().is_some_and(|destination| {
            Path::new(&destination.name) == file || destination.own_file.as_deref() == Some(file)
        })
    }

    pub fn level(&self) -> Result<Level, FileError> {
        Level::load(&self.path)
    }
}

#[derive(Clone)]
pub(super) struct Work {
    pub level: Arc<Level>,
    pub destination: Destination,
}

impl Work {
    fn text(&self) -> impl Fn() -> String + use<> {
        let Self { level, destination } = self.clone();
        move || json::to_text(&File { level: &*level, destination: Some(destination.clone()) }, 2)
    }
}

impl Destination {
    pub fn format(&self) -> Format {
        clap::ValueEnum::from_str(&self.format, true).unwrap_or(Format::Native)
    }
}

pub(super) struct Autosave {
    path: PathBuf,
    /// Tells other copies of the game that this editor is open.
    _claim: Claim,
    /// What the disk has.
    written: Option<Work>,
    seconds_behind: f32,
}

impl Autosave {
    pub fn new(store: &Store) -> Self {
        let name = format!("{}-{}.json", clock::stamp(), entropy::instance());
        let path = store.autosave_folder().join(name);
        Self { _claim: Claim::take(&path), path, written: None, seconds_behind: 0.0 }
    }

    /// Takes over work that was left. Its old autosave is removed once this editor's has been written.
    pub fn take_over(&mut self, old: LeftOver, work: Work, store: &mut Store) {
        store.save_in_place_of(self.path.clone(), old.path, work.text());
        self.written = Some(work);
    }

    /// `unsaved` is `None` when there is nothing to lose.
    pub fn follow(&mut self, unsaved: Option<Work>, store: &mut Store, seconds: f32) {
        let is_written = |work: &Work| {
            self.written.as_ref().is_some_and(|old| {
                Arc::ptr_eq(&old.level, &work.level) && old.destination == work.destination
            })
        };
        match unsaved {
            None if self.written.is_some() => {
                self.written = None;
                store.remove(self.path.clone());
            }
            Some(work) if !is_written(&work) => {
                self.seconds_behind += seconds;
                if self.seconds_behind >= SECONDS_BEHIND {
                    store.save_text(self.path.clone(), work.text());
                    self.written = Some(work);
                    self.seconds_behind = 0.0;
                }
            }
            _ => {}
        }
    }
}
