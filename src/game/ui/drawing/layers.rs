//! The order in which the UI is drawn, and how a screen takes its place in it.

use bevy::ecs::system::ScheduleSystem;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::theme;
use crate::game::session::Session;
use crate::game::states::{Page, showing};

pub fn plugin(app: &mut App) {
    use Layer::*;
    let over_the_cave = (Reserved, Heat, Overlays, Signs, ModeHud, Hud).chain().run_if(is_playing);
    let drawn = (over_the_cave, Screen, Touch, Timings, Notices).chain().run_if(theme::is_ready);
    app.configure_sets(EguiPrimaryContextPass, (Setup, drawn).chain())
        .configure_sets(
            Update,
            (Input::Forms, Input::MenuKeys, Input::Map, Input::Keys, Input::Files, Input::Notices)
                .chain()
                .in_set(Hotkeys),
        )
        .draw_on(Layer::Setup, theme::apply);
}

/// Each layer is drawn over those before it.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    /// Sets egui's style and fonts, and draws nothing.
    Setup,
    /// Reserves the places that no message may cover, and draws nothing.
    Reserved,
    Heat,
    Overlays,
    Signs,
    /// What a mode adds to the HUD. It takes its place first, so that messages keep clear of it.
    ModeHud,
    Hud,
    /// The topmost [`Page`].
    Screen,
    Touch,
    Timings,
    Notices,
}

/// Turns this frame's keys into orders.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hotkeys;

/// The parts of [`Hotkeys`], in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// What the web page sends.
    Forms,
    /// Keeps the keys that a menu uses from doing anything else.
    MenuKeys,
    Map,
    Keys,
    Files,
    Notices,
}

pub trait AddScreen {
    fn draw_on<M>(
        &mut self,
        layer: Layer,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;

    /// Draws `page` with `system` whenever it is the topmost.
    fn add_screen<M>(
        &mut self,
        page: impl Into<Page>,
        system: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        self.draw_on(Layer::Screen, system.run_if(showing(page.into())))
    }
}

impl AddScreen for App {
    fn draw_on<M>(
        &mut self,
        layer: Layer,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        self.add_systems(EguiPrimaryContextPass, systems.in_set(layer))
    }
}

fn is_playing(session: Option<Res<Session>>) -> bool {
    session.is_some_and(|session| !session.mission.is_demo())
}
