//! What the game keeps between runs: settings, progress, best flights and play logs.

pub mod clock;
mod progress;
mod settings;
mod store;
mod studies;
mod writer;

use bevy::prelude::*;

pub use self::progress::{Progress, Record};
pub use self::settings::{Percent, Settings, UiSize};
use self::store::Document;
pub use self::store::{Notice, Store};
pub use self::studies::{Enrolled, Studies};
use crate::game::pilot::controls::Bindings;

pub fn plugin(app: &mut App) {
    let mut store = app.world_mut().resource_mut::<Store>();
    let (settings, progress, studies): (Settings, Progress, Studies) =
        (store.load(), store.load(), store.load());
    app.insert_resource(settings)
        .insert_resource(progress)
        .insert_resource(studies)
        .add_message::<Notice>()
        .add_systems(First, share_bindings.run_if(resource_changed::<Settings>))
        .add_systems(
            Last,
            (
                save_changes::<Settings>,
                save_changes::<Progress>,
                save_changes::<Studies>,
                writer::write_files,
            )
                .chain()
                .in_set(Saving),
        );
}

/// Writes files. On the way out, it waits until all are written.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Saving;

fn share_bindings(settings: Res<Settings>, mut bindings: ResMut<Bindings>) {
    bindings.clone_from(&settings.keys);
}

fn save_changes<T: Document + Resource>(
    document: Res<T>,
    mut saved: Local<Option<T>>,
    mut store: ResMut<Store>,
) {
    if document.is_changed()
        && saved.as_ref() != Some(&document)
        && saved.replace(document.clone()).is_some()
    {
        store.save(document.clone());
    }
}
