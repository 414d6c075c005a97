//! Menus, the HUD, the map and the overlays, all drawn with egui.

mod countdown;
mod custom;
mod editor;
mod files;
#[cfg(not(target_family = "wasm"))]
mod fonts;
mod heat;
mod hotkeys;
pub mod hud;
mod lab;
pub mod layers;
mod legend;
mod loading;
mod map;
mod map_keys;
mod map_screen;
pub mod medals;
pub mod menu;
mod notices;
mod overlays;
mod pause;
pub mod pen;
mod plan_panel;
mod plan_row;
mod planning;
mod play;
mod replay;
mod request_rows;
pub mod result;
mod reward;
mod settings;
mod signs;
mod sketch;
pub mod theme;
mod timings;
mod tips;
mod touch;
mod typefaces;
mod zoom;

use bevy::prelude::*;

#[cfg(test)]
pub use self::editor::Editor;
pub use self::editor::{EditorSource, OpenEditor};
pub use self::files::WantsBackup;
#[cfg(not(target_family = "wasm"))]
pub use self::heat::Heat;
pub use self::layers::Hotkeys;
#[cfg(test)]
pub use self::notices::Board;
pub use self::tips::TipWords;
pub use self::typefaces::Typefaces;

pub fn plugin(app: &mut App) {
    app.add_plugins((layers::plugin, pen::plugin, typefaces::plugin, hotkeys::plugin));
    app.add_plugins((
        heat::plugin,
        overlays::plugin,
        signs::plugin,
        hud::plugin,
        countdown::plugin,
    ));
    app.add_plugins((loading::plugin, custom::plugin, files::plugin, settings::plugin));
    app.add_plugins((pause::plugin, result::plugin, replay::plugin));
    app.add_plugins((
        map::plugin,
        planning::plugin,
        map_keys::plugin,
        map_screen::plugin,
        plan_row::plugin,
    ));
    app.add_plugins((editor::plugin, lab::plugin));
    app.add_plugins((tips::plugin, touch::plugin, timings::plugin, notices::plugin));
}
