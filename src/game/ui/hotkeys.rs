//! Keys that act at once during a flight, and what the window's own events do.

use bevy::ecs::system::SystemParam;
use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::prelude::*;
use bevy::window::{WindowFocused, WindowOccluded};

use super::heat::Heat;
use super::layers::Input;
use super::overlays::Overlays;
use crate::game::input::{Action, Controls, LastDevice, Layout, Nav, is_menu_button, is_menu_key};
use crate::game::profile::Settings;
use crate::game::session::{Mission, Order, Planner, Session};
use crate::game::states::{Dialog, Home, Page, Pages, Phase, Screen, Submenu, Supervised};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (act, watch_window).chain().in_set(Input::Keys));
}

#[derive(SystemParam)]
pub(super) struct Aids<'w> {
    overlays: ResMut<'w, Overlays>,
    heat: ResMut<'w, Heat>,
    home: Res<'w, Home>,
    supervised: Option<Res<'w, Supervised>>,
    session: Option<Res<'w, Session>>,
    planner: Option<Res<'w, Planner>>,
}

fn act(
    mut controls: ResMut<Controls>,
    mut nav: ResMut<Nav>,
    mut pages: Pages,
    mut settings: ResMut<Settings>,
    mut aids: Aids,
    mut orders: MessageWriter<Order>,
    (keys, layout, gamepads): (Res<ButtonInput<KeyCode>>, Res<Layout>, Query<&Gamepad>),
) {
    use Phase::*;
    let page = pages.top();
    let is_free = aids.supervised.is_none();
    let is_binding = page == Dialog::Keys.into();
    if !is_binding && is_free {
        aids.overlays.take_keys(&keys);
        aids.heat.step_kind(keys.just_pressed(KeyCode::F6).into());
    }
    if !is_binding && keys.just_pressed(KeyCode::F11) {
        settings.full_screen ^= true;
    }
    let mut buttons = gamepads.iter().flat_map(Gamepad::get_just_pressed);
    let is_the_screens = keys.get_just_pressed().any(|&key| is_menu_key(key))
        || buttons.any(|&button| is_menu_button(button, page == Submenu::Map.into()));
    if page != Page::FLYING && is_the_screens {
        controls.forget_presses();
    }
    let (pause, map) = (controls.pressed(Action::Pause), controls.pressed(Action::Map));
    let panel = is_free && keys.just_pressed(KeyCode::F5);
    let is_watching = aids
        .session
        .as_ref()
        .is_some_and(|session| matches!(session.mission, Mission::Watch { .. }));
    let has_hints = aids.session.as_ref().is_some_and(|session| session.mission.allowed().hints);
    let may_steer = aids.session.as_ref().is_none_or(|session| session.mission.allowed().steering);
    let is_flying_plan = aids.session.as_ref().is_some_and(|session| session.plan_flight.is_some());
    let has_plan =
        is_flying_plan || aids.planner.as_ref().is_some_and(|planner| planner.has_plan());
    let mut is_used = true;
    match page {
        Page::Flight(_) if aids.home.0 == Screen::Editor && layout.pressed('t') => {
            orders.write(Order::Leave);
        }
        Page::FLYING if pause => pages.open(Paused),
        Page::FLYING | Page::Replay if map => pages.open(Submenu::Map),
        Page::Flight(Flying | Paused) | Page::Replay if panel => pages.open(Submenu::Overlays),
        Page::Flight(phase)
            if controls.pressed(Action::Restart) && (is_free || phase != Completed) =>
        {
            orders.write(Order::Restart);
        }
        Page::FLYING if controls.pressed(Action::Autopilot) => {
            orders.write(if has_plan { Order::FlyPlan } else { Order::ToggleAutopilot });
        }
        Page::Submenu(Submenu::Map) if controls.pressed(Action::Autopilot) => {
            orders.write(Order::FlyPlan);
        }
        Page::Submenu(Submenu::Map) if controls.pressed(Action::Hint) => {
            orders.write(Order::MapHint);
        }
        // A gamepad and a touch screen have no button for the autopilot.
        Page::FLYING if is_flying_plan && controls.pressed(Action::Hint) => {
            orders.write(Order::FlyPlan);
        }
        Page::FLYING if has_hints && controls.pressed(Action::Hint) => {
            orders.write(Order::Hint);
        }
        Page::Flight(Paused) if pause => pages.back(),
        Page::Submenu(Submenu::Overlays) if panel => pages.back(),
        Page::Submenu(Submenu::Map) if (pause || nav.back) && !may_steer => pages.open(Paused),
        Page::Submenu(Submenu::Map) if !may_steer => is_used = false,
        Page::Submenu(Submenu::Map) if pause || map || nav.back => pages.back(),
        Page::Replay if (pause || nav.back) && is_watching => {
            orders.write(Order::Leave);
        }
        Page::Replay if pause || nav.back => pages.back(),
        _ => is_used = false,
    }
    if is_used {
        *nav = Nav::default();
    }
    if !matches!(page, Page::FLYING | Page::Replay) {
        controls.forget_presses();
    }
}

fn watch_window(
    mut focus: MessageReader<WindowFocused>,
    mut covers: MessageReader<WindowOccluded>,
    mut gamepads: MessageReader<GamepadConnectionEvent>,
    mut pages: Pages,
    mut device: ResMut<LastDevice>,
) {
    let mut is_cut_off = focus.read().last().is_some_and(|change| !change.focused);
    is_cut_off |= covers.read().any(|change| change.occluded);
    for change in gamepads.read() {
        if change.disconnected() && *device == LastDevice::Gamepad(change.gamepad) {
            (*device, is_cut_off) = (LastDevice::Keyboard, true);
        }
    }
    if is_cut_off && pages.top() == Page::FLYING {
        pages.open(Phase::Paused);
    }
}
