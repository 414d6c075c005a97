//! The level in the editor, and its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;

use super::autosave::{Autosave, Destination, LeftOver, Work};
use crate::game::profile::{Notice, Store, clock};
use crate::level::working_copy::{Edit, WorkingCopy};
use crate::level::{Format, Level, Stored};
use crate::names::lower_case;
use crate::random::Fingerprint;
use crate::storage::{self, FileError, Revision};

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
    fingerprint: Option<u64>,
    /// The level as it was opened or last saved.
    saved: Arc<Level>,
    autosave: Autosave,
}

fn fingerprint_of(path: &Path) -> Option<u64> {
    let mut hash = Fingerprint::default();
    hash.add(&storage::read_bytes(path).ok()?);
    Some(hash.value())
}

impl Document {
    pub(super) fn open(
        source: EditorSource,
        store: &mut Store,
        notices: &mut MessageWriter<Notice>,
    ) -> Self {
        let (mut document, left) = match source {
            EditorSource::Last => (Self::new(Level::blank(), store), LeftOver::all(store).next()),
            EditorSource::Level(level) => (Self::new(*level, store), None),
            EditorSource::File { stored, path } => {
                let Stored { level, format, warnings } = *stored;
                let is_a_copy =
                    path.starts_with(storage::PICKED_FOLDER) && cfg!(target_family = "wasm");
                let path = match path.file_name().filter(|_| is_a_copy) {
                    Some(name) => store.level_folder().join(name),
                    None => std::path::absolute(&path).unwrap_or(path),
                };
                let name =
                    path.strip_prefix(store.level_folder()).unwrap_or(&path).display().to_string();
                let mut document = Self { name, format, ..Self::new(level, store) };
                // Saving would drop the parts of the file that a level cannot hold, so the user must confirm it.
                if warnings.is_empty() && !is_a_copy {
                    document.own(path.clone());
                }
                notices.write_batch(warnings.into_iter().map(Notice::Long));
                (document, LeftOver::all(store).find(|left| left.is_of(&path)))
            }
        };
        if let Some(left) = left {
            match left.level() {
                Ok(level) => {
                    document.recover(level, left, store);
                    notices.write(Notice::Long(format!(
                        "Your unsaved work on {} was recovered. Undo takes it back.",
                        document.name
                    )));
                }
                Err(error) => store.set_aside(&left.path, &error),
            }
        }
        document
    }

    fn new(level: Level, store: &Store) -> Self {
        let copy = WorkingCopy::new(level);
        Self {
            saved: copy.level().clone(),
            copy,
            name: format!("level-{}", clock::now() / 1000 % 1_000_000),
            format: Format::Native,
            own_file: None,
            revision: None,
            fingerprint: None,
            autosave: Autosave::new(store),
        }
    }

    /// Notes that the file at `path` is this level's, as it is now.
    fn own(&mut self, path: PathBuf) {
        (self.revision, self.fingerprint) = (Revision::of(&path), fingerprint_of(&path));
        self.own_file = Some(path);
    }

    fn recover(&mut self, level: Level, left: LeftOver, store: &mut Store) {
        self.copy.apply_alone(Edit::Replace(level.into()));
        if let Some(destination) = left.destination.clone() {
            (self.format, self.name) = (destination.format(), destination.name);
            (self.own_file, self.fingerprint) = (destination.own_file, destination.fingerprint);
            let unchanged =
                self.own_file.as_ref().filter(|path| fingerprint_of(path) == self.fingerprint);
            self.revision = unchanged.and_then(|path| Revision::of(path));
        }
        self.autosave.take_over(left, self.work(), store);
    }

    fn work(&self) -> Work {
        let destination = Destination {
            name: self.name.clone(),
            format: lower_case(self.format),
            own_file: self.own_file.clone(),
            fingerprint: self.fingerprint,
        };
        Work { level: self.copy.level().clone(), destination }
    }

    pub fn is_unsaved(&self) -> bool {
        !Arc::ptr_eq(&self.saved, self.copy.level())
    }

    pub(super) fn path(&self, store: &Store) -> PathBuf {
        let typed = self.name.trim();
        let (folder, file) =
            typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        // A browser has no other folder that the player can find again, and no list shows a hidden file.
        let folder =
            store.level_folder().join(if cfg!(target_family = "wasm") { "" } else { folder });
        let visible = Some(file.trim_start_matches('.')).filter(|file| !file.is_empty());
        let path = self
            .own_file
            .clone()
            .filter(|own| *own == folder.join(file))
            .unwrap_or_else(|| folder.join(visible.unwrap_or("level")));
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
        self.own(path.clone());
        self.saved = self.copy.level().clone();
        Ok(path)
    }

    /// Gives up the unsaved work.
    pub(super) fn discard(&mut self, store: &mut Store) {
        if self.is_unsaved() {
            self.copy = WorkingCopy::new(Level::clone(&self.saved));
            self.saved = self.copy.level().clone();
        }
        self.autosave(store, 0.0);
    }

    pub(super) fn autosave(&mut self, store: &mut Store, seconds: f32) {
        self.autosave.follow(self.is_unsaved().then(|| self.work()), store, seconds);
    }
}
