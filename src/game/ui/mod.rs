//! Menus, the HUD, the map and the overlays, all drawn with egui.

mod choosing;
pub mod drawing;
mod editor;
pub mod flight;
mod hotkeys;
mod lab;
mod map;
pub mod menu;
mod notices;
mod overlays;
mod play;
pub mod result;
mod settings;
mod tips;

use bevy::prelude::*;

pub use self::choosing::files::WantsBackup;
pub use self::drawing::layers::Hotkeys;
pub use self::drawing::typefaces::Typefaces;
#[cfg(test)]
pub use self::editor::Editor;
pub use self::editor::{EditorSource, OpenEditor};
#[cfg(test)]
pub use self::notices::Board;
#[cfg(not(target_family = "wasm"))]
pub use self::overlays::heat::Heat;
pub use self::tips::TipWords;

pub fn plugin(app: &mut App) {
    app.add_plugins((drawing::plugin, hotkeys::plugin, tips::plugin, notices::plugin));
    app.add_plugins((flight::plugin, overlays::plugin, map::plugin, result::plugin));
    app.add_plugins((choosing::plugin, settings::plugin, editor::plugin, lab::plugin));
}
