//! Menus, the HUD, the map and the overlays, all drawn with egui.

#[path = "../modes/campaign/screen.rs"]
mod campaign;
mod countdown;
mod custom;
#[path = "../modes/daily/screen.rs"]
mod daily;
mod editor;
#[path = "../modes/campaign/ending.rs"]
mod ending;
#[path = "../modes/expedition/screens/mod.rs"]
mod expedition;
mod files;
#[cfg(not(target_family = "wasm"))]
mod fonts;
mod heat;
mod hotkeys;
mod hud;
mod lab;
mod layers;
mod legend;
mod map;
mod map_screen;
mod medals;
mod menu;
mod notices;
mod overlays;
mod pause;
mod pen;
mod plan_panel;
mod plan_row;
mod planning;
mod play;
mod replay;
mod request_rows;
mod result;
mod reward;
mod settings;
mod signs;
mod sketch;
#[path = "../modes/study/screens/mod.rs"]
mod study;
mod theme;
mod timings;
mod tips;
#[path = "../title/screen.rs"]
mod title;
mod touch;
mod typefaces;
#[path = "../title/workshop.rs"]
mod workshop;
mod zoom;

use bevy::prelude::*;

#[cfg(test)]
pub use self::editor::Editor;
pub use self::editor::{EditorSource, OpenEditor};
#[cfg(test)]
pub use self::files::WantsBackup;
#[cfg(not(target_family = "wasm"))]
pub use self::heat::Heat;
pub use self::layers::Hotkeys;
#[cfg(test)]
pub use self::notices::Board;
pub use self::typefaces::Typefaces;

pub fn plugin(app: &mut App) {
    app.add_plugins((layers::plugin, pen::plugin, typefaces::plugin, hotkeys::plugin))
        .add_plugins((
            heat::plugin,
            overlays::plugin,
            signs::plugin,
            hud::plugin,
            countdown::plugin,
        ))
        .add_plugins((
            title::plugin,
            daily::plugin,
            custom::plugin,
            files::plugin,
            settings::plugin,
        ))
        .add_plugins((pause::plugin, map::plugin, planning::plugin, result::plugin, replay::plugin))
        .add_plugins((
            map_screen::plugin,
            plan_row::plugin,
            campaign::plugin,
            ending::plugin,
            workshop::plugin,
            expedition::plugin,
        ))
        .add_plugins((editor::plugin, lab::plugin, study::plugin))
        .add_plugins((tips::plugin, touch::plugin, timings::plugin, notices::plugin));
}
