//! What the game keeps between runs: settings, progress, best flights and play logs.

mod backup;
pub mod clock;
mod document;
mod notebook;
mod progress;
mod settings;
mod store;
mod writer;

use bevy::prelude::*;

pub use self::backup::{is_backup, restore};
#[cfg(test)]
pub use self::document::parse;
pub use self::document::{Document, keep};
pub use self::notebook::{Edits, Notebook, NotedPlan, Topic};
pub use self::progress::{Progress, Record};
pub use self::settings::{Percent, Resolution, Settings, UiSize};
pub use self::store::{BestFlights, Notice, Store};
use crate::game::input::Bindings;
use crate::game::states::Supervised;

pub fn plugin(app: &mut App) {
    app.add_plugins((keep::<Settings>, keep::<Progress>))
        .add_message::<Notice>()
        .add_systems(First, share_bindings.run_if(resource_changed::<Settings>))
        .add_systems(Last, (writer::write_files, backup::report_restore).chain().after(Saving));
    if app.world().contains_resource::<Supervised>() {
        // Someone who is supervised sees nothing of the player's notebook, and adds nothing to it.
        app.init_resource::<Notebook>();
    } else {
        app.add_plugins(keep::<Notebook>);
    }
}

/// Queues each document that has changed. When the game exits, everything is written straight after this
/// set.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Saving;

fn share_bindings(settings: Res<Settings>, mut bindings: ResMut<Bindings>) {
    bindings
        .set_if_neq(Bindings { keys: settings.keys.clone(), buttons: settings.buttons.clone() });
}
