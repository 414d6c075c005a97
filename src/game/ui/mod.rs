//! Menus, the HUD, the map and the overlays, all drawn with egui.

mod custom;
mod editor;
mod files;
mod heat;
mod hotkeys;
mod hud;
mod lab;
mod map;
mod menu;
mod nav;
mod notices;
mod overlays;
mod pause;
mod pen;
mod replay;
mod result;
mod settings;
mod signs;
mod study;
mod theme;
mod timings;
mod title;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

#[cfg(test)]
pub use self::editor::Editor;
pub use self::editor::{EditorSource, OpenEditor};
pub use self::heat::Heat;
#[cfg(test)]
pub use self::notices::Board;
pub use self::overlays::Overlays;
use crate::game::session::{Screen, Session, on};

pub fn plugin(app: &mut App) {
    let over_the_cave =
        (heat::refresh, overlays::show, signs::show, hud::show).chain().run_if(is_playing);
    let menus = (
        title::title.run_if(on(Screen::Title)),
        title::campaign.run_if(on(Screen::Campaign)),
        title::loading,
        (
            editor::show.run_if(on(Screen::Editor)),
            editor::files.run_if(on(Screen::EditorFile)),
            editor::unsaved.run_if(on(Screen::Unsaved)),
        )
            .chain()
            .run_if(resource_exists::<editor::Editor>),
        lab::show.run_if(on(Screen::Lab)),
        custom::show.run_if(on(Screen::Custom)),
        files::level.run_if(on(Screen::Files)),
        files::logs.run_if(on(Screen::Folders)),
        study::home.run_if(on(Screen::Study)),
        study::survey.run_if(on(Screen::Survey)),
        replay::show.run_if(on(Screen::Replay)),
        settings::settings.run_if(on(Screen::Settings)),
        settings::keys.run_if(on(Screen::Keys)),
        pause::pause.run_if(on(Screen::Pause)),
        pause::crash.run_if(on(Screen::Crash)),
        overlays::switches.run_if(on(Screen::Overlays)),
        map::show.run_if(on(Screen::Map)),
        result::show.run_if(on(Screen::Result)),
    );
    app.init_resource::<nav::Nav>()
        .init_resource::<Overlays>()
        .init_resource::<Heat>()
        .init_resource::<notices::Board>()
        .init_resource::<map::MapTexture>()
        .add_plugins((editor::plugin, pen::plugin, timings::plugin))
        .add_systems(
            Update,
            (nav::read, hotkeys::act, hotkeys::watch_window, settings::apply, notices::collect)
                .chain()
                .in_set(Hotkeys),
        )
        .add_systems(
            EguiPrimaryContextPass,
            (
                theme::apply,
                (over_the_cave, menus.chain(), timings::show, notices::show)
                    .chain()
                    .run_if(theme::is_ready),
            )
                .chain(),
        );
}

/// Turns this frame's keys into orders.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hotkeys;

fn is_playing(session: Option<Res<Session>>) -> bool {
    session.is_some_and(|session| !session.mission.is_demo())
}
