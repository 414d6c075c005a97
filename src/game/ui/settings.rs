//! The settings menu, and those for keys and gamepad buttons.

use bevy::prelude::*;
use itertools::Itertools;

use super::layers::AddScreen;
use super::menu::{Menu, Panel};
use super::theme::{FAINT, TEXT};
use crate::game::input::{Action, Bindable, Changes, KeyName, Layout, Nav, button_name};
use crate::game::profile::{Percent, Resolution, Settings, UiSize};
use crate::game::states::{Dialog, Submenu, Supervised};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Settings, settings)
        .add_screen(Dialog::Keys, keys)
        .add_screen(Dialog::Buttons, buttons);
}

const ASSIST: &str = "Assist mode: walls do no damage, fuel lasts twice as long and enemies reload \
    slowly. It applies from the next start, and a collapse has no countdown. Below full speed, a flight sets no best time.";

fn settings(
    mut panel: Panel,
    mut settings: ResMut<Settings>,
    supervised: Option<Res<Supervised>>,
) -> Result {
    const SIZES: [UiSize; 3] = [UiSize::Small, UiSize::Normal, UiSize::Large];
    panel.dialog(220.0, |menu| {
        menu.heading("Settings", TEXT);
        let mut volume = |label: &str, level: &mut Percent| {
            level.step(menu.stepper(label, &format!("{}%", level.0)))
        };
        volume("Sound", &mut settings.sound);
        volume("Music", &mut settings.music);
        menu.switch("Full screen", &mut settings.full_screen);
        if menu.is_in_browser() {
            menu.choice("Resolution", &mut settings.resolution, Resolution::ALL, |resolution| {
                format!("{resolution:?}")
            });
        }
        menu.choice("Text size", &mut settings.ui_size, SIZES, |size| format!("{size:?}"));
        menu.switch("Screen shake", &mut settings.screen_shake);
        menu.switch("Flashes", &mut settings.flashes);
        if supervised.is_none() {
            menu.switch("Ghost of your best run", &mut settings.ghost);
            menu.switch("Always show the hint arrow", &mut settings.hints);
            menu.switch("Assist mode", &mut settings.assist);
            let step = menu.stepper("Game speed", &format!("{}%", settings.speed.0));
            settings.speed.step(step);
            settings.speed.0 = settings.speed.0.max(Settings::LEAST_SPEED);
            menu.switch("Expeditions adapt to you", &mut settings.adaptive);
        }
        menu.link("Gamepad buttons", Dialog::Buttons);
        menu.link("Keys", Dialog::Keys);
        menu.back();
        if supervised.is_none() {
            menu.gap();
            menu.note(ASSIST, FAINT);
        }
    })
}

fn keys(
    mut panel: Panel,
    mut awaited: Local<Option<Action>>,
    mut settings: ResMut<Settings>,
    keys: Res<ButtonInput<KeyCode>>,
    layout: Res<Layout>,
) -> Result {
    if let Some(action) = *awaited {
        let is_cancelled = std::mem::take::<Nav>(&mut panel.nav).back;
        let is_reserved = |key: &&KeyCode| {
            [
                KeyCode::F1,
                KeyCode::F2,
                KeyCode::F3,
                KeyCode::F4,
                KeyCode::F5,
                KeyCode::F6,
                KeyCode::F11,
            ]
            .contains(key)
        };
        let key = keys.get_just_pressed().find(|key| !is_reserved(key));
        if let Some(key) = key.filter(|_| !is_cancelled || action == Action::Pause) {
            settings.keys.bind(action, KeyName::from(key));
        }
        *awaited = awaited.filter(|_| key.is_none() && !is_cancelled);
    }
    let name = |key: &KeyName| layout.name(key);
    panel.dialog(220.0, |menu| {
        menu.heading("Keys", TEXT);
        binding_rows(menu, &mut settings.keys, &mut awaited, "press a key, or Esc", name);
    })
}

fn buttons(
    mut panel: Panel,
    mut awaited: Local<Option<Action>>,
    mut settings: ResMut<Settings>,
    gamepads: Query<&Gamepad>,
) -> Result {
    if let Some(action) = *awaited {
        let is_cancelled = std::mem::take::<Nav>(&mut panel.nav).back;
        let button = gamepads.iter().flat_map(Gamepad::get_just_pressed).next();
        if let Some(&button) = button {
            settings.buttons.bind(action, button);
        }
        *awaited = awaited.filter(|_| button.is_none() && !is_cancelled);
    }
    panel.dialog(220.0, |menu| {
        menu.heading("Gamepad buttons", TEXT);
        binding_rows(menu, &mut settings.buttons, &mut awaited, "press a button", |&button| {
            button_name(button)
        });
    })
}

/// `awaited` is the action whose new key or button is the next that is pressed.
fn binding_rows<T: Bindable>(
    menu: &mut Menu,
    changes: &mut Changes<T>,
    awaited: &mut Option<Action>,
    prompt: &str,
    name: impl Fn(&T) -> String,
) {
    for action in Action::ALL {
        let names = changes.of(action).iter().map(&name).join(", ");
        let names = if names.is_empty() { "none".to_owned() } else { names };
        if menu.entry(
            &format!("{action:?}"),
            if *awaited == Some(action) { prompt } else { &names },
            FAINT,
        ) {
            *awaited = Some(action);
        }
    }
    menu.gap();
    if menu.button("Restore the defaults") {
        *changes = default();
    }
    if menu.escape("Back") {
        *awaited = None;
        menu.close();
    }
}
