//! The level in the editor, and its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::level::working_copy::{Edit, WorkingCopy};
use rescue_levels::level::{Format, Level, Stored};
use rescue_levels::names::lower_case;
use rescue_levels::random::Fingerprint;
use rescue_platform::storage::{self, FileError, Revision};

use super::autosave::{Autosave, Destination, LeftOver, Work};
use crate::game::profile::{Notice, Store};

/// Each of these characters is refused in a file's name by at least one operating system.
const NOT_IN_A_NAME: [char; 9] = ['/', '\\', ':', '*', '?', '"', '<', '>', '|'];

pub enum EditorSource {
    /// Unsaved work that an earlier run left, or else a blank level.
    Last,
    /// A new level, with no name.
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
    /// The name as it was typed, which is a name in the data folder's `levels` or a path. A new level has none
    /// until it is saved.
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
            EditorSource::File { mut stored, path } => {
                let warnings = std::mem::take(&mut stored.warnings);
                let is_a_copy =
                    path.starts_with(storage::PICKED_FOLDER) && cfg!(target_family = "wasm");
                let path = match path.file_name().filter(|_| is_a_copy) {
                    Some(name) => store.level_folder().join(name),
                    None => std::path::absolute(&path).unwrap_or(path),
                };
                let name =
                    path.strip_prefix(store.level_folder()).unwrap_or(&path).display().to_string();
                let mut document =
                    Self { name, format: stored.format, ..Self::new(stored.level, store) };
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
                Ok(level) => _ = notices.write(Notice::Long(document.recover(level, left, store))),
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
            name: String::new(),
            format: Format::Native,
            own_file: None,
            revision: None,
            fingerprint: None,
            autosave: Autosave::new(store),
        }
    }

    /// Notes that the file at `path` is this level's, as it is now.
    fn own(&mut self, path: PathBuf) {
        self.revision = Revision::of(&path);
        self.fingerprint = fingerprint_of(&path);
        self.own_file = Some(path);
    }

    /// Takes up the work that was `left`, and returns what the user is told.
    fn recover(&mut self, level: Level, left: LeftOver, store: &mut Store) -> String {
        if let Some(destination) = left.destination.clone() {
            self.format = destination.format();
            self.name = destination.name;
            self.own_file = destination.own_file;
            self.fingerprint = destination.fingerprint;
            let unchanged =
                self.own_file.as_ref().filter(|path| fingerprint_of(path) == self.fingerprint);
            self.revision = unchanged.and_then(|path| Revision::of(path));
        }
        let news = match self.own_file.as_ref().and_then(|path| Level::load(path).ok()) {
            Some(saved) => {
                self.copy = WorkingCopy::new(saved);
                self.saved = self.copy.level().clone();
                self.copy.apply_alone(Edit::Replace(level.into()));
                format!(
                    "Your unsaved work on {} was recovered. Undo gives the level as it was saved.",
                    self.name
                )
            }
            None => {
                self.copy = WorkingCopy::new(level);
                "Your unsaved work was recovered.".to_owned()
            }
        };
        self.autosave.take_over(left, self.work(), store);
        news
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

    /// What the screen calls the level.
    pub(super) fn title(&self) -> &str {
        Some(self.name.trim()).filter(|name| !name.is_empty()).unwrap_or("New level")
    }

    /// The file that the typed name stands for, which may lack its extension. "caves/a" is a path if there is such a
    /// folder, and "Cave 3/4" is just a name.
    fn typed_path(&self, levels: &Path) -> PathBuf {
        let typed = self.name.trim();
        if let Some(own) = self.own_file.clone().filter(|own| *own == levels.join(typed)) {
            return own;
        }
        let (folder, file) =
            typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        // A browser has no other folder that the player can find again.
        let is_path = !cfg!(target_family = "wasm")
            && (Path::new(folder).is_absolute() || storage::is_folder(&levels.join(folder)));
        let (folder, file) =
            if is_path { (levels.join(folder), file) } else { (levels.to_owned(), typed) };
        // No list shows a hidden file.
        match file.trim_start_matches('.') {
            "" => self.free_path(&folder),
            visible => folder.join(visible.replace(NOT_IN_A_NAME, "-")),
        }
    }

    /// A path in `folder` that no file has, for a level with no name.
    fn free_path(&self, folder: &Path) -> PathBuf {
        let numbered =
            |number: u32| folder.join(format!("level-{number}.{}", self.format.extension()));
        (1..).map(numbered).find(|path| !storage::exists(path)).unwrap_or_default()
    }

    pub(super) fn path(&self, store: &Store) -> PathBuf {
        let path = self.typed_path(&store.level_folder());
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
        self.name = path.strip_prefix(store.level_folder()).unwrap_or(&path).display().to_string();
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
