//! The ways to play. Each is a plugin with its own rules, stored document and screens, and observes the session's events.

pub mod campaign;
pub mod daily;
pub mod expedition;
pub mod study;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((campaign::plugin, daily::plugin, expedition::plugin, study::plugin));
}
