//! The settings menu, and those for keys and gamepad buttons.

use bevy::prelude::*;
use itertools::Itertools;

use super::drawing::layers::AddScreen;
use super::drawing::theme::{DANGER, FAINT, GOLD, TEXT};
use super::menu::{Menu, Panel};
use crate::game::input::{Action, BindError, Bindable, Changes, KeyName, Layout, Nav, button_name};
use crate::game::profile::{Percent, Resolution, Settings, UiSize};
use crate::game::states::{Dialog, Submenu, Supervised};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Settings, settings)
        .add_screen(Dialog::Keys, keys)
        .add_screen(Dialog::Buttons, buttons);
}

const ASSIST: &str = "The hint arrow shows the answer, so a finish with it earns no medal for moves, no daily score \
    and no bonus for par.\nAssist mode: walls do no damage, fuel lasts twice as long and enemies reload \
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
            menu.switch("Suggest an expedition's rank", &mut settings.adaptive);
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

/// The keys for the overlays and for full screen.
const RESERVED_KEYS: [KeyCode; 7] = {
    use KeyCode::*;
    [F1, F2, F3, F4, F5, F6, F11]
};

#[derive(Default)]
struct Rebinding {
    /// The action whose new key or button is the next that is pressed.
    awaited: Option<Action>,
    refusal: Option<Refusal>,
}

struct Refusal {
    action: Action,
    cause: BindError,
}

impl Rebinding {
    /// Binds `pressed` to the awaited action, if there is one. Esc and B cancel, but Pause can be given Esc.
    fn take<T: Bindable>(&mut self, pressed: Option<T>, changes: &mut Changes<T>, nav: &mut Nav) {
        let Some(action) = self.awaited else { return };
        let goes_back = std::mem::take(nav).back;
        let is_pauses_own =
            |input: &T| action == Action::Pause && T::defaults(action).contains(input);
        if goes_back || pressed.is_some() {
            self.awaited = None;
        }
        if let Some(input) = pressed.filter(|input| !goes_back || is_pauses_own(input)) {
            self.refusal = changes.bind(action, input).err().map(|cause| Refusal { action, cause });
        }
    }

    fn rows<T: Bindable>(
        &mut self,
        menu: &mut Menu,
        changes: &mut Changes<T>,
        prompt: &str,
        name: impl Fn(&T) -> String,
    ) {
        for action in Action::all() {
            if action == Action::ONLY_ON_MAP[0] {
                menu.gap();
                menu.note("On the map", GOLD);
            }
            let names = changes.of(action).iter().map(&name).join(", ");
            let names = if names.is_empty() { "none" } else { &names };
            if menu.entry(
                &action.name(),
                if self.awaited == Some(action) { prompt } else { names },
                FAINT,
            ) {
                *self = Self { awaited: Some(action), refusal: None };
            }
            if let Some(refusal) = self.refusal.as_ref().filter(|refusal| refusal.action == action)
            {
                menu.note(&refusal.cause.to_string(), DANGER);
            }
        }
        menu.gap();
        if menu.button("Restore the defaults") {
            *changes = default();
        }
        if menu.escape("Back") {
            *self = default();
            menu.close();
        }
    }
}

fn keys(
    mut panel: Panel,
    mut rebinding: Local<Rebinding>,
    mut settings: ResMut<Settings>,
    keys: Res<ButtonInput<KeyCode>>,
    layout: Res<Layout>,
) -> Result {
    let pressed = keys.get_just_pressed().find(|key| !RESERVED_KEYS.contains(key));
    rebinding.take(pressed.map(KeyName::from), &mut settings.keys, &mut panel.nav);
    panel.dialog(220.0, |menu| {
        menu.heading("Keys", TEXT);
        rebinding.rows(menu, &mut settings.keys, "press a key, or Esc", |key| layout.name(key));
    })
}

fn buttons(
    mut panel: Panel,
    mut rebinding: Local<Rebinding>,
    mut settings: ResMut<Settings>,
    gamepads: Query<&Gamepad>,
) -> Result {
    let pressed = gamepads.iter().flat_map(Gamepad::get_just_pressed).next();
    rebinding.take(pressed.copied(), &mut settings.buttons, &mut panel.nav);
    panel.dialog(220.0, |menu| {
        menu.heading("Gamepad buttons", TEXT);
        rebinding.rows(menu, &mut settings.buttons, "press a button, or B", |&button| {
            button_name(button)
        });
    })
}
