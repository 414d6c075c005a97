//! The whole data folder as one file, since a browser may delete a site's storage.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::store::{Document, parse};
use super::writer::FileWrite;
use super::{Dailies, Expeditions, Notebook, Progress, Settings, Store, Studies, clock};
use crate::json::{self, FormatError, Header};
use crate::storage::{self, Existing, FileError};

const FORMAT: &str = "rescue-elite-backup";
/// Version 2 adds the notebook, and version 3 the expeditions.
const VERSION: u32 = 3;
const DOCUMENTS: [&str; 6] = [
    Settings::FILE,
    Progress::FILE,
    Dailies::FILE,
    Studies::FILE,
    Notebook::FILE,
    Expeditions::FILE,
];
/// All but `exports`, which holds only copies. The last two are the web page's, in a study.
const FOLDERS: [&str; 7] = ["logs", "best", "drafts", "levels", "studies", "secrets", "typed"];

#[derive(Default, Serialize, Deserialize)]
struct Backup {
    /// Each file's text, by its path in the data folder, with `/` between folders.
    files: BTreeMap<String, String>,
}

#[derive(Debug, thiserror::Error)]
enum BackupError {
    #[error("{0}")]
    Format(#[from] FormatError),
    #[error("is several files, and a backup is one")]
    Several,
    #[error("holds {0:?}, which is no file of the game's; nothing was restored")]
    Foreign(String),
    #[error("its {0} {1}; nothing was restored")]
    Document(&'static str, FormatError),
}

/// Whether `name` is the path of a file of the game's, inside the data folder. A document that has
/// been set aside begins with the document's name.
fn is_ours(name: &str) -> bool {
    let is_plain = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    is_plain
        && match name.split_once('/') {
            Some((folder, _)) => FOLDERS.contains(&folder),
            None => DOCUMENTS.iter().any(|document| name.starts_with(document)),
        }
}

impl Store {
    /// Whether `path` is something that the game keeps for itself, and that nobody opens.
    pub fn is_private(&self, path: &Path) -> bool {
        // The data folder may have been given as a relative path, or through a link.
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut private = DOCUMENTS.iter().chain(&["drafts", "secrets", "typed"]);
        private.any(|name| path.ends_with(name) && real(path) == real(&self.folder().join(name)))
    }

    /// Hands the player a backup, once all that is waiting has been written.
    pub fn back_up(&mut self) {
        let folder = self.folder().to_owned();
        let path =
            self.export_folder().join(format!("rescue-elite-backup-{}.json", clock::now() / 1000));
        self.writer.queue(FileWrite::once(move || {
            let mut backup = Backup::default();
            for file in storage::all_files(&folder)? {
                let name = file
                    .strip_prefix(&folder)
                    .unwrap_or(&file)
                    .to_string_lossy()
                    .replace('\\', "/");
                if is_ours(&name) {
                    backup.files.insert(name, storage::read_text(&file)?);
                }
            }
            let has = |file: &str| backup.files.keys().any(|name| name.starts_with(file));
            let version =
                if has(Expeditions::FILE) { 3 } else { 1 + u32::from(has(Notebook::FILE)) };
            storage::export(&path, json::labelled(FORMAT, version, &backup).as_bytes()).map(Some)
        }));
    }
}

impl Backup {
    fn document<T: Document>(&mut self) -> Result<Option<T>, BackupError> {
        let text = self.files.remove(T::FILE);
        text.as_deref()
            .map(parse)
            .transpose()
            .map_err(|cause| BackupError::Document(T::FILE, cause))
    }
}

#[derive(SystemParam)]
pub struct Restorer<'w> {
    store: ResMut<'w, Store>,
    settings: ResMut<'w, Settings>,
    progress: ResMut<'w, Progress>,
    dailies: ResMut<'w, Dailies>,
    studies: ResMut<'w, Studies>,
    notebook: ResMut<'w, Notebook>,
    expeditions: ResMut<'w, Expeditions>,
}

impl Restorer<'_> {
    /// A backup that is cut short has no header that can be read, so this looks only at the file's start.
    pub fn is_backup(path: &Path) -> bool {
        storage::read_text(path)
            .is_ok_and(|text| text[..text.floor_char_boundary(100)].contains(FORMAT))
    }

    /// Adds a backup's files and records to those that are here, and loses none of either.
    pub fn restore(&mut self, path: &Path) -> Result<(), FileError> {
        if storage::is_folder(path) {
            return Err(FileError::new(path, BackupError::Several));
        }
        self.add(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))
    }

    fn add(&mut self, text: &str) -> Result<(), BackupError> {
        Header::read(text)?.expect(FORMAT, VERSION)?;
        let mut backup: Backup = json::from_text(text)?;
        if let Some(name) = backup.files.keys().find(|name| !is_ours(name)) {
            return Err(BackupError::Foreign(name.clone()));
        }
        let settings: Option<Settings> = backup.document()?;
        let progress: Progress = backup.document()?.unwrap_or_default();
        let dailies: Dailies = backup.document()?.unwrap_or_default();
        let studies: Studies = backup.document()?.unwrap_or_default();
        let expeditions: Expeditions = backup.document()?.unwrap_or_default();
        self.notebook.absorb(backup.document()?.unwrap_or_default());
        self.expeditions.absorb(expeditions);
        for (name, text) in backup.files {
            let path = self.store.folder().join(&name);
            if name.starts_with("best/") && storage::has_extension(&path, "json") {
                self.store.keep_faster(path, move || text.clone());
            } else {
                self.store
                    .writer
                    .queue(FileWrite::once(move || write_beside(&path, &text).map(|()| None)));
            }
        }
        if let Some(settings) = settings {
            *self.settings = settings;
        }
        self.progress.absorb(progress);
        for (day, theirs) in dailies.days {
            if self.dailies.finished(day).is_none() {
                self.dailies.days.insert(day, theirs);
            }
        }
        for (key, enrolled) in studies.current {
            self.studies.current.entry(key).or_insert(enrolled);
        }
        for (key, count) in studies.next_slots {
            let ours = self.studies.next_slots.entry(key).or_default();
            *ours = count.max(*ours);
        }
        Ok(())
    }
}

/// Where another file has the name, this one gets a number.
fn write_beside(path: &Path, text: &str) -> Result<(), FileError> {
    let stem = path.file_stem().unwrap_or_default().display();
    let numbered = |number: u32| {
        let name = PathBuf::from(format!("{stem}-{number}"));
        path.with_file_name(name.with_added_extension(path.extension().unwrap_or_default()))
    };
    let is_free = |name: &PathBuf| {
        !storage::exists(name) || storage::read_text(name).is_ok_and(|old| old == text)
    };
    let free = [path.to_owned()].into_iter().chain((2..).map(numbered)).find(is_free);
    storage::write(&free.unwrap_or_default(), text.as_bytes(), Existing::Replace)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_settings_are_private_by_any_name_of_the_data_folder_and_only_there() {
        let folder = tempfile::tempdir().unwrap();
        let [own, other] =
            ["settings.json", "levels/settings.json"].map(|name| folder.path().join(name));
        for path in [&own, &other] {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "{}").unwrap();
        }
        let store = Store::new(folder.path().join("levels/.."));
        assert_eq!([store.is_private(&own), store.is_private(&other)], [true, false]);
    }
}
