//! The level in the editor, its file, and the autosave that outlives a crash.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use crate::game::profile::{Notice, Store, clock};
use crate::level::working_copy::WorkingCopy;
use crate::level::{Format, Level, Stored};
use crate::random;
use crate::storage::{self, FileError, Revision};

/// The autosave on disk is at most this many seconds behind.
const AUTOSAVE_SECONDS: f32 = 1.0;

pub enum EditorSource {
    /// Unsaved work that an earlier run left, or else a blank level.
    Last,
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    Level(Box<Level>),
    File {
        stored: Box<Stored>,
        path: PathBuf,
    },
}

/// Why saving would lose what is on disk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clash {
    OtherFile,
    ChangedOutside,
}

impl Clash {
    pub fn warning(self) -> &'static str {
        match self {
            Self::OtherFile => "Another file has that name.",
            Self::ChangedOutside => {
                "Another program has changed this file since you opened or saved it."
            }
        }
    }
}

pub struct Document {
    pub copy: WorkingCopy,
    /// As typed: a name in the data folder's `levels`, or a path.
    pub name: String,
    pub format: Format,
    /// The file that was opened or last saved, and how it was then.
    own_file: Option<PathBuf>,
    revision: Option<Revision>,
    saved: Option<Arc<Level>>,
    autosave_path: PathBuf,
    /// What the autosave on disk holds.
    autosaved: Option<Arc<Level>>,
    seconds_behind: f32,
}

/// The newest autosave.
pub(super) fn left_over(store: &Store, except: Option<&Path>) -> Option<PathBuf> {
    storage::browse(&store.autosave_folder())
        .ok()?
        .into_iter()
        .rfind(|path| Some(path.as_path()) != except)
}

impl Document {
    pub(super) fn open(
        source: EditorSource,
        store: &mut Store,
        notices: &mut MessageWriter<Notice>,
    ) -> Self {
        let (stamp, left) = (clock::stamp(), left_over(store, None));
        let mut document = Self {
            copy: WorkingCopy::new(Level::blank()),
            name: format!("level-{}", stamp / 1000 % 1_000_000),
            format: Format::Native,
            own_file: None,
            revision: None,
            saved: None,
            autosave_path: store
                .autosave_folder()
                .join(format!("{stamp}-{}.json", random::instance())),
            autosaved: None,
            seconds_behind: 0.0,
        };
        match (source, left) {
            (EditorSource::Last, Some(left)) => match Level::load(&left) {
                Ok(level) => {
                    notices.write(Notice::Long("Your unsaved level was recovered.".to_owned()));
                    let copy = WorkingCopy::new(level);
                    // The old autosave goes once the new one has been written.
                    store.save_in_place_of(
                        document.autosave_path.clone(),
                        left,
                        text_of(copy.level()),
                    );
                    return Self { autosaved: Some(copy.level().clone()), copy, ..document };
                }
                Err(error) => store.set_aside(&left, &error),
            },
            (EditorSource::Last, None) => {}
            (EditorSource::Level(level), _) => document.copy = WorkingCopy::new(*level),
            (EditorSource::File { stored, path }, _) => {
                let Stored { level, format, warnings } = *stored;
                let path = std::path::absolute(&path).unwrap_or(path);
                document = Self {
                    copy: WorkingCopy::new(level),
                    name: path.display().to_string(),
                    format,
                    revision: Revision::of(&path),
                    // Saving would drop the parts of the file that a level cannot hold, so the user must
                    // confirm it.
                    own_file: Some(path).filter(|_| warnings.is_empty()),
                    ..document
                };
                notices.write_batch(warnings.into_iter().map(Notice::Long));
            }
        }
        Self { saved: Some(document.copy.level().clone()), ..document }
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, self.copy.level()))
    }

    pub(super) fn autosave_path(&self) -> &Path {
        &self.autosave_path
    }

    pub(super) fn path(&self, store: &Store) -> PathBuf {
        let path = store.level_folder().join(self.name.trim());
        let extension = self.format.extension();
        let is_other_kind = [Format::Native, Format::Tiled]
            .iter()
            .any(|other| storage::has_extension(&path, other.extension()));
        if storage::has_extension(&path, extension) {
            path
        } else if is_other_kind {
            path.with_extension(extension)
        } else if self.own_file.as_ref() == Some(&path) {
            path
        } else {
            path.with_added_extension(extension)
        }
    }

    pub(super) fn clash(&self, store: &Store) -> Option<Clash> {
        let path = self.path(store);
        let on_disk = Revision::of(&path)?;
        if self.own_file != Some(path) {
            Some(Clash::OtherFile)
        } else {
            (self.revision != Some(on_disk)).then_some(Clash::ChangedOutside)
        }
    }

    pub(super) fn save(&mut self, store: &Store) -> Result<PathBuf, FileError> {
        let path = self.path(store);
        self.copy.level().save(&path, self.format)?;
        self.revision = Revision::of(&path);
        (self.own_file, self.saved) = (Some(path.clone()), Some(self.copy.level().clone()));
        Ok(path)
    }

    /// Gives up the unsaved work.
    pub(super) fn discard(&mut self, store: &mut Store) {
        self.saved = Some(self.copy.level().clone());
        self.autosave(store, 0.0);
    }

    pub(super) fn autosave(&mut self, store: &mut Store, seconds: f32) {
        if !self.is_unsaved() {
            if self.autosaved.take().is_some() {
                store.remove(self.autosave_path.clone());
            }
        } else if self
            .autosaved
            .as_ref()
            .is_none_or(|autosaved| !Arc::ptr_eq(autosaved, self.copy.level()))
        {
            self.seconds_behind += seconds;
            if self.seconds_behind >= AUTOSAVE_SECONDS {
                store.save_text(self.autosave_path.clone(), text_of(self.copy.level()));
                (self.autosaved, self.seconds_behind) = (Some(self.copy.level().clone()), 0.0);
            }
        }
    }
}

fn text_of(level: &Arc<Level>) -> impl Fn() -> String + use<> {
    let level = level.clone();
    move || level.to_json(Format::Native)
}
