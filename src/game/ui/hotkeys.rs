//! Keys that act at once during a flight, and what the window's own events do.

use bevy::ecs::system::SystemParam;
use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::prelude::*;
use bevy::window::{WindowFocused, WindowOccluded};

use super::drawing::layers::Input;
use super::overlays::Overlays;
use super::overlays::heat::Heat;
use crate::game::input::{Action, Controls, LastDevice, Layout, Nav, is_menu_button, is_menu_key};
use crate::game::profile::Settings;
use crate::game::session::{AnswerGuard, Mission, Order, Planner, Session};
use crate::game::states::{Dialog, Page, Pages, Phase, Submenu, Supervised, showing};

pub(super) fn plugin(app: &mut App) {
    let is_not_binding = || not(showing(Dialog::Keys));
    let act = (
        toggle_full_screen.run_if(is_not_binding()),
        toggle_overlays.run_if(is_not_binding()).run_if(not(resource_exists::<Supervised>)),
        act,
        forget_presses_outside_flight,
        watch_window,
    );
    app.add_systems(Update, leave_keys_to_menu.in_set(Input::MenuKeys))
        .add_systems(Update, act.chain().in_set(Input::Keys));
}

fn leave_keys_to_menu(
    mut controls: ResMut<Controls>,
    keys: Res<ButtonInput<KeyCode>>,
    gamepads: Query<&Gamepad>,
    page: Res<State<Page>>,
) {
    let mut buttons = gamepads.iter().flat_map(Gamepad::get_just_pressed);
    let is_for_menu = keys.get_just_pressed().any(|&key| is_menu_key(key))
        || buttons.any(|&button| is_menu_button(button));
    if **page != Page::FLYING && is_for_menu {
        controls.forget_presses();
    }
}

fn forget_presses_outside_flight(mut controls: ResMut<Controls>, page: Res<State<Page>>) {
    if !matches!(**page, Page::FLYING | Page::Replay) {
        controls.forget_presses();
    }
}

fn toggle_full_screen(keys: Res<ButtonInput<KeyCode>>, mut settings: ResMut<Settings>) {
    if keys.just_pressed(KeyCode::F11) {
        settings.full_screen ^= true;
    }
}

fn toggle_overlays(
    keys: Res<ButtonInput<KeyCode>>,
    mut overlays: ResMut<Overlays>,
    mut heat: ResMut<Heat>,
    mut pages: Pages,
    session: Option<Res<Session>>,
    mut guard: AnswerGuard,
) {
    let mut allows = |what: &str| session.as_ref().is_none_or(|own| guard.allows(what, own));
    overlays.take_keys(&keys, &mut allows);
    if keys.just_pressed(KeyCode::F6) {
        heat.take_key(allows);
    }
    if keys.just_pressed(KeyCode::F5) {
        match pages.top() {
            Page::Flight(Phase::Flying | Phase::Paused)
            | Page::Replay
            | Page::Submenu(Submenu::Map) => pages.open(Dialog::Overlays),
            Page::Dialog(Dialog::Overlays) => pages.back(),
            _ => {}
        }
    }
}

/// What a key does depends on these.
#[derive(SystemParam)]
struct Playing<'w> {
    session: Res<'w, Session>,
    planner: Res<'w, Planner>,
    controls: Res<'w, Controls>,
    layout: Res<'w, Layout>,
}

/// What a key asks for.
enum Effect {
    Open(Page),
    Back,
    Order(Order),
    /// From the pause menu.
    ResumeWith(Order),
}

impl Playing<'_> {
    fn autopilot_order(&self) -> Order {
        let has_plan = self.session.plan_flight.is_some() || self.planner.has_plan();
        if has_plan { Order::FlyPlan } else { Order::ToggleAutopilot }
    }

    fn in_flight(&self, phase: Phase, action: Action) -> Option<Effect> {
        use Phase::*;
        let allowed = self.session.mission.allowed();
        Some(match (phase, action) {
            (Flying, Action::Pause) => Effect::Open(Paused.into()),
            (Paused, Action::Pause) => Effect::Back,
            (Flying | Paused, Action::Map) => Effect::Open(Submenu::Map.into()),
            (Completed, Action::Restart) if !allowed.replays => return None,
            (_, Action::Restart) => Effect::Order(Order::Restart),
            (Flying, Action::Autopilot) => Effect::Order(self.autopilot_order()),
            (Paused, Action::Autopilot) if allowed.aids => {
                Effect::ResumeWith(self.autopilot_order())
            }
            // A gamepad and a touch screen have no button for the autopilot.
            (Flying, Action::Hint) if self.session.plan_flight.is_some() => {
                Effect::Order(Order::FlyPlan)
            }
            (Flying, Action::Hint) if allowed.hints => Effect::Order(Order::Hint),
            _ => return None,
        })
    }

    fn effect(&self, page: Page, nav: Nav) -> Option<Effect> {
        let mission = &self.session.mission;
        let goes_back = nav.back || self.controls.pressed(Action::Pause);
        let wants_map = self.controls.pressed(Action::Map);
        match page {
            Page::Flight(_) if mission.is_test() && self.layout.pressed('t') => {
                Some(Effect::Order(Order::Leave))
            }
            Page::Flight(phase) => {
                let mut pressed =
                    Action::IN_FLIGHT.into_iter().filter(|&action| self.controls.pressed(action));
                pressed.find_map(|action| self.in_flight(phase, action))
            }
            Page::Submenu(Submenu::Map) if !mission.allowed().steering => {
                goes_back.then_some(Effect::Open(Phase::Paused.into()))
            }
            Page::Submenu(Submenu::Map) => (goes_back || wants_map).then_some(Effect::Back),
            Page::Replay if wants_map => Some(Effect::Open(Submenu::Map.into())),
            Page::Replay if matches!(mission, Mission::Watch { .. }) => {
                goes_back.then_some(Effect::Order(Order::Leave))
            }
            Page::Replay => goes_back.then_some(Effect::Back),
            _ => None,
        }
    }
}

fn act(
    playing: If<Playing>,
    mut nav: ResMut<Nav>,
    mut pages: Pages,
    mut orders: MessageWriter<Order>,
) {
    let Some(effect) = playing.effect(pages.top(), *nav) else { return };
    *nav = Nav::default();
    match effect {
        Effect::Open(page) => pages.open(page),
        Effect::Back => pages.back(),
        Effect::Order(order) => _ = orders.write(order),
        Effect::ResumeWith(order) => {
            orders.write(order);
            pages.back();
        }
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
            *device = LastDevice::Keyboard;
            is_cut_off = true;
        }
    }
    if is_cut_off && pages.top() == Page::FLYING {
        pages.open(Phase::Paused);
    }
}
