//! The whole data folder as one file, since a browser may delete a site's storage.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use bevy::prelude::*;
use rescue_platform::json::{self, FormatError, Header};
use rescue_platform::storage::{self, Existing, FileError, Storing};
use serde::{Deserialize, Serialize};

use super::document::{DocumentKind, Merger};
use super::writer::FileWrite;
use super::{Notice, Store, clock};

const FORMAT: &str = "rescue-elite-backup";
/// The backup's version. Each document in it has a version of its own too.
const VERSION: u32 = 3;
/// The folders that a backup holds. `exports` is left out, as it has only copies. The last two belong to the
/// web page, in a study.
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
fn is_ours(name: &str, documents: &[&str]) -> bool {
    let is_plain = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    is_plain
        && match name.split_once('/') {
            Some((folder, _)) => FOLDERS.contains(&folder),
            None => documents.iter().any(|document| name.starts_with(document)),
        }
}

impl Store {
    fn document_files(&self) -> Vec<&'static str> {
        self.documents.iter().map(|kind| kind.file).collect()
    }

    /// Whether `path` is something that the game keeps for itself, and that nobody opens.
    pub fn is_private(&self, path: &Path) -> bool {
        // The data folder may have been given as a relative path, or through a link.
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut private = self.document_files().into_iter().chain(["drafts", "secrets", "typed"]);
        private.any(|name| path.ends_with(name) && real(path) == real(&self.folder().join(name)))
    }

    /// Hands the player a backup, once all that is waiting has been written.
    pub fn back_up(&mut self) {
        let folder = self.folder().to_owned();
        let documents = self.document_files();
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
                if is_ours(&name, &documents) {
                    backup.files.insert(name, storage::read_text(&file)?);
                }
            }
            storage::export(&path, json::labelled(FORMAT, VERSION, &backup).as_bytes()).map(Some)
        }));
    }
}

/// A backup that is cut short has no header that can be read, so this looks only at the file's start.
pub fn is_backup(path: &Path) -> bool {
    storage::read_text(path)
        .is_ok_and(|text| text[..text.floor_char_boundary(100)].contains(FORMAT))
}

/// This resource exists from the start of a restore until everything is stored.
#[derive(Resource)]
pub(super) struct Restoring;

/// A backup whose every part has been read.
struct Checked {
    documents: Vec<Merger>,
    /// The other files.
    files: BTreeMap<String, String>,
}

fn check(text: &str, store: &Store) -> Result<Checked, BackupError> {
    Header::read(text)?.expect(FORMAT, VERSION)?;
    let Backup { mut files } = json::from_text(text)?;
    let names = store.document_files();
    if let Some(name) = files.keys().find(|name| !is_ours(name, &names)) {
        return Err(BackupError::Foreign(name.clone()));
    }
    let mut documents: Vec<Merger> = Vec::new();
    for &DocumentKind { file, read_copy } in &store.documents {
        if let Some(text) = files.remove(file) {
            documents.push(read_copy(&text).map_err(|cause| BackupError::Document(file, cause))?);
        }
    }
    Ok(Checked { documents, files })
}

fn open(path: &Path, store: &Store) -> Result<Checked, FileError> {
    if storage::is_folder(path) {
        return Err(FileError::new(path, BackupError::Several));
    }
    check(&storage::read_text(path)?, store).map_err(|cause| FileError::new(path, cause))
}

/// Adds a backup's files and records to those that are here, and loses none of either. The documents are stored
/// first, since they are small and matter most.
pub fn restore(world: &mut World, path: &Path) {
    let Checked { documents, files } = match open(path, world.resource()) {
        Ok(checked) => checked,
        Err(error) => {
            world.write_message(Notice::Trouble(error.to_string()));
            return;
        }
    };
    documents.into_iter().for_each(|merge| merge(world));
    let mut store = world.resource_mut::<Store>();
    let mut others: BTreeMap<PathBuf, String> = BTreeMap::new();
    for (name, text) in files {
        let path = store.folder().join(&name);
        if name.starts_with("best/") && storage::has_extension(&path, "json") {
            store.keep_faster(path, move || text.clone());
        } else {
            others.insert(path, text);
        }
    }
    let write_all = move || others.iter().try_for_each(|(path, text)| write_beside(path, text));
    store.writer.queue(FileWrite::merging(write_all));
    world.insert_resource(Restoring);
    world.write_message(Notice::News("Restoring the backup. Keep the game open.".to_owned()));
}

pub(super) fn report_restore(
    mut commands: Commands,
    mut notices: MessageWriter<Notice>,
    store: Res<Store>,
    _: If<Res<Restoring>>,
) {
    let storing = storage::storing();
    if !store.is_idle() || storing == Storing::Busy {
        return;
    }
    commands.remove_resource::<Restoring>();
    notices.write(if store.writer.has_failed() || storing == Storing::Refused {
        Notice::Trouble("Not all of the backup could be stored. Keep its file.".to_owned())
    } else {
        Notice::Long("The backup has been added to your data.".to_owned())
    });
}

/// Writes a restored file. If a different file has its name, it gets a number.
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
            std::fs::write(path, include_str!("../../../tests/fixtures/settings-1.json")).unwrap();
        }
        let mut app = App::new();
        app.insert_resource(Store::new(folder.path().join("levels/..")));
        app.add_plugins(super::super::keep::<super::super::Settings>);
        let store = app.world().resource::<Store>();
        assert_eq!([store.is_private(&own), store.is_private(&other)], [true, false]);
    }
}
