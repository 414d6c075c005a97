//! Keys that act at once during a flight, and what the window's own events do.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::WindowFocused;

use super::heat::Heat;
use super::nav::Nav;
use super::overlays::Overlays;
use crate::game::pilot::controls::{Action, Controls};
use crate::game::profile::Settings;
use crate::game::session::{Home, Mission, Order, Screen, Screens};

#[derive(SystemParam)]
pub(super) struct Aids<'w> {
    overlays: ResMut<'w, Overlays>,
    heat: ResMut<'w, Heat>,
    home: Res<'w, Home>,
}

pub(super) fn act(
    mut controls: ResMut<Controls>,
    mut nav: ResMut<Nav>,
    mut screens: ResMut<Screens>,
    mut settings: ResMut<Settings>,
    mut aids: Aids,
    mut orders: MessageWriter<Order>,
    keys: Res<ButtonInput<KeyCode>>,
) {
    use Screen::*;
    let screen = screens.top();
    let is_free = aids.home.0 != Screen::Study;
    if screen != Keys && is_free {
        aids.overlays.take_keys(&keys);
        aids.heat.step_kind(keys.just_pressed(KeyCode::F6).into());
    }
    if screen != Keys && keys.just_pressed(KeyCode::F11) {
        settings.full_screen ^= true;
    }
    let (pause, map, panel) = (
        controls.pressed(Action::Pause),
        controls.pressed(Action::Map),
        is_free && keys.just_pressed(KeyCode::F5),
    );
    match screen {
        Flight | Pause | Crash | Result
            if aids.home.0 == Editor && keys.just_pressed(KeyCode::KeyT) =>
        {
            _ = orders.write(Order::Leave)
        }
        Flight if pause => screens.open(Pause),
        Flight if map => screens.open(Map),
        Flight | Pause | Replay if panel => screens.open(Overlays),
        Flight | Pause | Crash | Result
            if controls.pressed(Action::Restart) && (is_free || screen != Result) =>
        {
            _ = orders.write(Order::Restart)
        }
        Flight if controls.pressed(Action::Autopilot) => _ = orders.write(Order::ToggleAutopilot),
        Flight if is_free && controls.pressed(Action::Hint) => settings.hints ^= true,
        Pause if pause => screens.back(),
        Overlays if panel => screens.back(),
        Map if pause || map || nav.back || nav.accept => screens.back(),
        Replay if map => screens.open(Map),
        Replay if (pause || nav.back) && screens.is_alone() => _ = orders.write(Order::Leave),
        Replay if pause || nav.back => screens.back(),
        _ => {}
    }
    if screens.top() != screen {
        *nav = Nav::default();
    }
    if !matches!(screen, Flight | Replay) {
        controls.forget_presses();
    }
}

pub(super) fn watch_window(
    mut focus: MessageReader<WindowFocused>,
    mut drops: MessageReader<FileDragAndDrop>,
    mut orders: MessageWriter<Order>,
    mut screens: ResMut<Screens>,
    home: Res<Home>,
) {
    if focus.read().last().is_some_and(|change| !change.focused) && screens.top() == Screen::Flight
    {
        screens.open(Screen::Pause);
    }
    for drop in drops.read().filter(|_| home.0 == Screen::Title) {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            orders.write(Order::Fly(Mission::File { path: path_buf.clone(), read: None }));
        }
    }
}
