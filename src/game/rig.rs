//! The whole game with no window and no graphics adapter, a frame at a time, for tests and benchmarks.

use std::path::Path;
use std::time::Duration;

use bevy::audio::AudioPlugin;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::settings::WgpuSettings;
use bevy::time::TimeUpdateStrategy;
use bevy::winit::WinitPlugin;
use rescue_levels::generate::Request;

use super::launch::desktop::window;
use super::launch::{Opening, add_game, engine};
use super::session::{AnswerGuard, Mission, Order, Session};
use super::states::{Page, Pages, Submenu};

pub struct Rig {
    pub(super) app: App,
}

impl Rig {
    /// Opens on the title screen, with its files in `folder`.
    pub fn new(folder: &Path, frames_per_second: f64) -> Self {
        Self::opening(Opening::Title, folder, frames_per_second)
    }

    pub(super) fn opening(opening: Opening, folder: &Path, frames_per_second: f64) -> Self {
        let engine = engine(window(), WgpuSettings { backends: None, ..default() })
            .disable::<WinitPlugin>()
            .disable::<LogPlugin>()
            .disable::<AudioPlugin>();
        let mut app = App::new();
        app.add_plugins(
            engine.disable::<GilrsPlugin>().disable::<bevy::app::TerminalCtrlCHandlerPlugin>(),
        )
        .init_asset::<AudioSource>()
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(
            frames_per_second.recip(),
        )));
        add_game(&mut app, folder.to_owned(), opening);
        app.finish();
        app.cleanup();
        Self { app }
    }

    pub fn frame(&mut self) {
        self.app.update();
    }

    pub fn ask_for(&mut self, request: Request) {
        self.order(Order::Fly(Mission::Custom(request)));
    }

    /// The player is taken to have read the warning that it shows the answer.
    pub fn toggle_autopilot(&mut self) {
        let warn =
            |mut guard: AnswerGuard, session: Res<Session>| _ = guard.warning("It", &session);
        self.app.world_mut().run_system_cached(warn).expect("a level is being flown");
        self.order(Order::ToggleAutopilot);
    }

    /// Closes the map, if it is open.
    pub fn take_off(&mut self) {
        if self.page() == Submenu::Map.into() {
            let close = |mut pages: Pages| pages.back();
            self.app.world_mut().run_system_cached(close).expect("the game has pages");
        }
    }

    pub fn is_flying(&self, request: Request) -> bool {
        let origin =
            self.app.world().get_resource::<Session>().and_then(|session| session.level().origin());
        self.page() == Page::FLYING && origin.and_then(Request::of) == Some(request)
    }

    pub(super) fn order(&mut self, order: Order) {
        self.app.world_mut().write_message(order);
    }

    pub(super) fn page(&self) -> Page {
        // In the first frame there is no page yet.
        self.app.world().get_resource::<State<Page>>().map_or(Page::Title, |page| **page)
    }
}
