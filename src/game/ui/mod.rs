//! Menus, the HUD, the map and the overlays, all drawn with egui.

mod custom;
mod editor;
mod files;
#[cfg(not(target_family = "wasm"))]
mod fonts;
mod heat;
mod hotkeys;
mod hud;
mod lab;
mod map;
mod menu;
mod notices;
mod overlays;
mod pause;
mod pen;
mod planning;
mod play;
mod replay;
mod result;
mod settings;
mod signs;
mod sketch;
mod study;
mod theme;
mod timings;
mod title;
mod touch;
mod typefaces;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

#[cfg(test)]
pub use self::editor::Editor;
pub use self::editor::{EditorSource, OpenEditor};
pub use self::heat::Heat;
#[cfg(test)]
pub use self::notices::Board;
pub use self::overlays::Overlays;
pub use self::typefaces::Typefaces;
use crate::game::host::Host;
use crate::game::session::Session;
use crate::game::states::{Dialog, Page, Phase, Submenu, showing};
use crate::study::Platform;

pub fn plugin(app: &mut App) {
    let over_the_cave =
        (heat::refresh, overlays::note_aids, overlays::show, signs::show, hud::show)
            .chain()
            .run_if(is_playing);
    let menus = (
        title::title.run_if(showing(Page::Title)),
        title::campaign.run_if(showing(Submenu::Campaign).or_else(showing(Submenu::FirstCampaign))),
        title::loading.run_if(showing(Page::Loading)),
        (
            editor::show.run_if(showing(Page::Editor)),
            editor::files.run_if(showing(Submenu::EditorFile)),
            editor::unsaved.run_if(showing(Dialog::Unsaved)),
        )
            .chain()
            .run_if(resource_exists::<editor::Editor>),
        lab::show.run_if(showing(Submenu::Lab)),
        custom::show.run_if(showing(Submenu::Custom)),
        files::level.run_if(showing(Dialog::Files)),
        files::logs.run_if(showing(Dialog::Folders)),
        study::home.run_if(showing(Page::Study).and_then(is_on_desktop)),
        study::survey.run_if(showing(Submenu::Survey)),
        replay::show.run_if(showing(Page::Replay)),
        settings::settings.run_if(showing(Submenu::Settings)),
        settings::keys.run_if(showing(Dialog::Keys)),
        pause::pause.run_if(showing(Phase::Paused)),
        pause::crash.run_if(showing(Phase::Crashed)),
        overlays::switches.run_if(showing(Submenu::Overlays)),
        map::show.run_if(showing(Submenu::Map)),
        result::show.run_if(showing(Phase::Completed)),
    );
    app.init_resource::<Overlays>()
        .init_resource::<Heat>()
        .init_resource::<Typefaces>()
        .init_resource::<notices::Board>()
        .init_resource::<map::MapTexture>()
        .init_resource::<planning::Planner>()
        .add_systems(OnExit(Submenu::Map), planning::forget_choice)
        .add_plugins((editor::plugin, hud::plugin, title::plugin, pen::plugin, timings::plugin))
        .add_systems(
            Update,
            (
                study::show.run_if(not(is_on_desktop)),
                hotkeys::act,
                hotkeys::watch_window,
                files::receive,
                notices::collect,
            )
                .chain()
                .in_set(Hotkeys),
        )
        .add_systems(
            EguiPrimaryContextPass,
            (
                (theme::apply, typefaces::supply),
                (over_the_cave, menus.chain(), touch::show, timings::show, notices::show)
                    .chain()
                    .run_if(theme::is_ready),
            )
                .chain(),
        );
    // A web page cannot read the system's fonts.
    #[cfg(not(target_family = "wasm"))]
    app.add_systems(EguiPrimaryContextPass, fonts::borrow.before(typefaces::supply));
}

/// Turns this frame's keys into orders.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hotkeys;

fn is_on_desktop(host: Res<Host>) -> bool {
    host.0 == Platform::Desktop
}

fn is_playing(session: Option<Res<Session>>) -> bool {
    session.is_some_and(|session| !session.mission.is_demo())
}
