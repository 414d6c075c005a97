//! The files of the data folder that the game holds in memory, and how each is kept in step with its copies.

use std::path::Path;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;
use rescue_platform::json::{self, FormatError, Header};
use rescue_platform::storage::{self, FileError, Revision};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::writer::FileWrite;
use super::{Saving, Store};

/// A file of the data folder.
pub trait Document:
    Resource<Mutability = Mutable> + Clone + Default + PartialEq + Serialize + DeserializeOwned
{
    const FILE: &str;
    const FORMAT: &str;
    const VERSION: u32;

    /// Whether a running game loads the changes that another copy of the game saves.
    const FOLLOWS_FILE: bool = true;

    /// Adds what `other` has. It may come from a second window or tab, a sync tool or a backup, and be older or newer.
    /// The result must be the same in any order, and when a copy is merged twice.
    fn merge(&mut self, other: Self);

    /// Records the time of each change since `_before`. Only a document whose merge goes by time needs this.
    fn date_changes(&mut self, _before: &Self) {}
}

pub fn parse<T: Document>(text: &str) -> Result<T, FormatError> {
    Header::read(text)?.expect(T::FORMAT, T::VERSION)?;
    json::from_text(text)
}

/// A missing file gives the default.
fn read<T: Document>(path: &Path) -> Result<T, FileError> {
    if !storage::exists(path) {
        return Ok(T::default());
    }
    parse(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))
}

/// Merges a copy of a document into the game's own, and saves the result.
pub(super) type Merger = Box<dyn FnOnce(&mut World)>;

/// What a backup needs to know of a document.
pub(super) struct DocumentKind {
    pub file: &'static str,
    pub read_copy: fn(&str) -> Result<Merger, FormatError>,
}

fn read_copy<T: Document>(text: &str) -> Result<Merger, FormatError> {
    let copy: T = parse(text)?;
    Ok(Box::new(|world: &mut World| {
        let mut document = world.resource_mut::<T>();
        document.merge(copy);
        let merged = document.clone();
        // Otherwise it would be queued again at the end of the frame, behind the backup's other files.
        world.resource_mut::<Kept<T>>().last = merged.clone();
        world.resource_mut::<Store>().save(merged);
    }))
}

/// What is known of a document's file.
#[derive(Resource)]
struct Kept<T> {
    /// The document as it was when it was last read or queued for writing.
    last: T,
    /// The file's revision when it was last read.
    revision: Option<Revision>,
}

/// Loads a document as a resource, and saves it whenever it changes. If its file cannot be read, the game starts from
/// the default.
pub fn keep<T: Document>(app: &mut App) {
    let mut store = app.world_mut().resource_mut::<Store>();
    store.documents.push(DocumentKind { file: T::FILE, read_copy: read_copy::<T> });
    let path = store.folder().join(T::FILE);
    let revision = Revision::of(&path);
    let mut document: T = read(&path).unwrap_or_else(|error| {
        store.set_aside(&path, &error);
        T::default()
    });
    document.date_changes(&T::default());
    app.insert_resource(Kept { last: document.clone(), revision })
        .insert_resource(document)
        .add_systems(First, follow_file::<T>)
        .add_systems(Last, save_changes::<T>.in_set(Saving));
}

fn save_changes<T: Document>(
    mut document: ResMut<T>,
    mut kept: ResMut<Kept<T>>,
    mut store: ResMut<Store>,
) {
    if document.is_changed() && *document != kept.last {
        document.date_changes(&kept.last);
        kept.last = document.clone();
        store.save(document.clone());
    }
}

/// Merges the file's changes into the document, and writes back what the file lacks.
fn follow_file<T: Document>(
    mut document: ResMut<T>,
    mut kept: ResMut<Kept<T>>,
    mut store: ResMut<Store>,
) {
    let path = store.folder().join(T::FILE);
    let revision = Revision::of(&path);
    if revision.is_none() || revision == kept.revision {
        return;
    }
    kept.revision = revision;
    let stored: T = match read(&path) {
        Ok(stored) => stored,
        Err(error) => {
            store.set_aside(&path, &error);
            return store.save(document.clone());
        }
    };
    let mut merged = document.clone();
    merged.merge(stored.clone());
    if merged != stored {
        store.save(merged.clone());
    }
    if T::FOLLOWS_FILE {
        kept.last = merged.clone();
        document.set_if_neq(merged);
    }
}

impl Store {
    /// Merges `document` into its file, which another copy of the game may have changed.
    fn save<T: Document>(&mut self, document: T) {
        let path = self.folder().join(T::FILE);
        if self.is_untouchable(&path) {
            return;
        }
        self.writer.queue(FileWrite::retried(path.clone(), move || {
            let ours = document.clone();
            storage::update::<FormatError>(&path, move |stored| {
                let mut merged: T = stored.map(parse).transpose()?.unwrap_or_default();
                merged.merge(ours.clone());
                Ok(json::labelled(T::FORMAT, T::VERSION, &merged))
            })
        }));
    }
}
