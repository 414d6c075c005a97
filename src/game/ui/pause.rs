//! The menus that interrupt a flight: pause and crash.

use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use super::custom::copy_code;
use super::menu::{Menu, Panel};
use super::theme::{DANGER, FAINT, TEXT};
use crate::game::pilot::controls::{Action, Bindings};
use crate::game::profile::{Notice, Store};
use crate::game::session::{Driver, Order, Screen, Session};
use crate::generate::Request;
use crate::study::{Cause, EventKind};

pub(super) fn log_note(menu: &mut Menu, store: &Store) {
    menu.gap();
    menu.note(
        &format!("Play logs are saved in {}", store.log_folder().display()),
        FAINT.gamma_multiply(0.7),
    );
}

pub(super) fn pause(
    mut panel: Panel,
    mut exit: MessageWriter<AppExit>,
    mut notices: MessageWriter<Notice>,
    mut clipboard: ResMut<EguiClipboard>,
    session: Res<Session>,
    bindings: Res<Bindings>,
    store: Res<Store>,
) -> Result {
    panel.dialog(200.0, |menu| {
        menu.heading("Paused", TEXT);
        if menu.escape("Resume") {
            menu.close();
        }
        if menu.entry("Restart", &bindings.first_key(Action::Restart), FAINT) {
            menu.order(Order::Restart);
        }
        let label = if matches!(session.driver, Driver::Player) {
            "Let the autopilot fly"
        } else {
            "Take the controls back"
        };
        if menu.entry(label, &bindings.first_key(Action::Autopilot), FAINT) {
            menu.order(Order::ToggleAutopilot);
            menu.close();
        }
        for (label, key, screen) in [
            ("Map", bindings.first_key(Action::Map).as_str(), Screen::Map),
            ("Overlays", "F5", Screen::Overlays),
            ("Settings", "", Screen::Settings),
        ] {
            if menu.entry(label, key, FAINT) {
                menu.open(screen);
            }
        }
        let request = session.level().origin().and_then(Request::of);
        if let Some(request) =
            request.filter(|request| menu.entry("Copy the code", &request.to_string(), FAINT))
        {
            copy_code(request, &mut clipboard, &mut notices);
        }
        if menu.button("Main menu") {
            menu.order(Order::Leave);
        }
        if menu.button("Quit the game") {
            exit.write(AppExit::Success);
        }
        log_note(menu, &store);
    })
}

pub(super) fn crash(
    mut panel: Panel,
    session: Res<Session>,
    bindings: Res<Bindings>,
    store: Res<Store>,
) -> Result {
    let mut events = session.flight.attempt.events.iter().rev();
    let advice = match events.find_map(|event| {
        if let EventKind::Death { cause } = event.kind { Some(cause) } else { None }
    }) {
        Some(Cause::Fuel) => {
            "Out of fuel. Any pad with a pump fills the tank, and the map shows those you have seen."
        }
        Some(Cause::Tank) => {
            "A tank got you. It flashes before it fires, and aims at where you are: keep moving."
        }
        Some(Cause::Drone) => "A drone got you. One shot destroys it, even while it sleeps.",
        Some(Cause::Gunship) => {
            "An enemy helicopter got you. It fires only level, so climb or dive when it flashes."
        }
        Some(Cause::Impact) | None => {
            "You hit the rock too fast. Let go a moment early, and the helicopter stops by itself."
        }
    };
    panel.dialog(220.0, |menu| {
        menu.heading("Crashed", DANGER);
        menu.note(advice, TEXT);
        menu.gap();
        if menu.entry("Try again", &bindings.first_key(Action::Restart), FAINT) {
            menu.order(Order::Restart);
        }
        if menu.button("Settings") {
            menu.open(Screen::Settings);
        }
        if menu.button("Main menu") {
            menu.order(Order::Leave);
        }
        log_note(menu, &store);
    })
}
