//! The title screen and the workshop, which lead to the modes and the tools.

mod screen;
mod workshop;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((screen::plugin, workshop::plugin));
}
