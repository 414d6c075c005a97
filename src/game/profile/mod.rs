//! What the game keeps between runs: settings, progress, best flights and play logs.

mod backup;
pub mod clock;
mod daily;
mod expeditions;
mod notebook;
mod progress;
mod settings;
mod store;
mod studies;
mod writer;

use std::sync::{Arc, Mutex, PoisonError};

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

pub use self::backup::Restorer;
pub use self::daily::{Dailies, Day, FirstTry};
pub use self::expeditions::{ExpeditionId, Expeditions};
pub use self::notebook::{Notebook, Topic};
pub use self::progress::{Progress, Record};
pub use self::settings::{Percent, Resolution, Settings, UiSize};
use self::store::Document;
pub use self::store::{BestFlights, Notice, Store};
pub use self::studies::{Bookmark, Enrolled, Studies};
use crate::game::input::Bindings;
use crate::storage::Revision;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        keep::<Settings>,
        keep::<Progress>,
        keep::<Dailies>,
        keep::<Studies>,
        keep::<Notebook>,
        keep::<Expeditions>,
    ))
    .add_message::<Notice>()
    .add_systems(First, share_bindings.run_if(resource_changed::<Settings>))
    .add_systems(Last, writer::write_files.after(Saving));
}

/// Queues each document that has changed. When the game exits, everything is written straight after this
/// set.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Saving;

fn share_bindings(settings: Res<Settings>, mut bindings: ResMut<Bindings>) {
    bindings
        .set_if_neq(Bindings { keys: settings.keys.clone(), buttons: settings.buttons.clone() });
}

/// How a document stands with its file.
#[derive(Resource)]
struct Kept<T> {
    /// As it was when a write was last queued.
    queued: T,
    /// As it was when it was last read, or a write of it succeeded.
    saved: Arc<Mutex<T>>,
    /// Of the file, when it was last read.
    revision: Option<Revision>,
}

/// Loads a document as a resource, and saves it whenever it changes.
fn keep<T: Document + Resource<Mutability = Mutable>>(app: &mut App) {
    let document: T = app.world_mut().resource_mut::<Store>().load();
    let saved = Arc::new(Mutex::new(document.clone()));
    app.insert_resource(Kept { queued: document.clone(), saved, revision: None })
        .insert_resource(document)
        .add_systems(Last, save_changes::<T>.in_set(Saving));
    if T::IS_SHARED {
        app.add_systems(First, follow_file::<T>.ambiguous_with_all());
    }
}

fn save_changes<T: Document + Resource>(
    document: Res<T>,
    mut kept: ResMut<Kept<T>>,
    mut store: ResMut<Store>,
) {
    if document.is_changed() && *document != kept.queued {
        kept.queued = document.clone();
        store.save(document.clone(), kept.saved.clone());
    }
}

/// Takes up the file once it has all of this copy's changes, and so is the newer of the two.
fn follow_file<T: Document + Resource<Mutability = Mutable>>(
    mut document: ResMut<T>,
    mut kept: ResMut<Kept<T>>,
    store: Res<Store>,
) {
    let path = store.folder().join(T::FILE);
    let revision = Revision::of(&path);
    if revision.is_none() || revision == kept.revision || !store.is_idle() {
        return;
    }
    let kept = &mut *kept;
    let mut saved = kept.saved.lock().unwrap_or_else(PoisonError::into_inner);
    if *saved == *document {
        kept.revision = revision;
        // The next save reports a file that cannot be read, and leaves it as it is.
        if let Ok(theirs) = store::read::<T>(&path) {
            (*saved, kept.queued) = (theirs.clone(), theirs.clone());
            document.set_if_neq(theirs);
        }
    }
}
