//! What the game keeps between runs: settings, progress, best flights and play logs.

mod backup;
pub mod clock;
mod daily;
mod progress;
mod settings;
mod store;
mod studies;
mod writer;

use std::sync::{Arc, Mutex};

use bevy::prelude::*;

pub use self::backup::Restorer;
pub use self::daily::{Dailies, Day, FirstTry};
pub use self::progress::{Progress, Record};
pub use self::settings::{Percent, Resolution, Settings, UiSize};
use self::store::Document;
pub use self::store::{BestFlights, Notice, Store};
pub use self::studies::{Enrolled, Studies};
use crate::game::input::Bindings;

pub fn plugin(app: &mut App) {
    app.add_plugins((keep::<Settings>, keep::<Progress>, keep::<Dailies>, keep::<Studies>))
        .add_message::<Notice>()
        .add_systems(First, share_bindings.run_if(resource_changed::<Settings>))
        .add_systems(Last, writer::write_files.after(Saving));
}

/// Queues each document that has changed. When the game exits, everything is written straight after this
/// set.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Saving;

fn share_bindings(settings: Res<Settings>, mut bindings: ResMut<Bindings>) {
    if *bindings != settings.keys {
        bindings.clone_from(&settings.keys);
    }
}

/// Loads a document as a resource, and saves it whenever it changes.
fn keep<T: Document + Resource>(app: &mut App) {
    let mut queued: T = app.world_mut().resource_mut::<Store>().load();
    let saved = Arc::new(Mutex::new(queued.clone()));
    app.insert_resource(queued.clone());
    let save_changes = move |document: Res<T>, mut store: ResMut<Store>| {
        if document.is_changed() && *document != queued {
            queued = document.clone();
            store.save(queued.clone(), saved.clone());
        }
    };
    app.add_systems(Last, save_changes.in_set(Saving));
}
