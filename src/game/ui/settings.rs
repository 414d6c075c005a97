//! The settings menu, and the one for keys.

use bevy::prelude::*;

use super::layers::AddScreen;
use super::menu::Panel;
use super::theme::{FAINT, TEXT};
use crate::game::input::{Action, Bindings, KeyName, Layout, Nav};
use crate::game::profile::{Percent, Resolution, Settings, UiSize};
use crate::game::session::RunningStudy;
use crate::game::states::{Dialog, Submenu};

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Settings, settings).add_screen(Dialog::Keys, keys);
}

const ASSIST: &str = "Assist mode: walls do no damage, fuel lasts twice as long and enemies reload \
    slowly. It applies from the next start.";

fn settings(
    mut panel: Panel,
    mut settings: ResMut<Settings>,
    study: Option<Res<RunningStudy>>,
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
        if study.is_none() {
            menu.switch("Ghost of your best run", &mut settings.ghost);
            menu.switch("Always show the hint arrow", &mut settings.hints);
            menu.switch("Assist mode", &mut settings.assist);
            menu.switch("Endless adapts to you", &mut settings.adaptive);
        }
        menu.link("Keys", Dialog::Keys);
        menu.back();
        if study.is_none() {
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
    panel.dialog(220.0, |menu| {
        menu.heading("Keys", TEXT);
        for action in Action::ALL {
            let names: Vec<String> =
                settings.keys.keys(action).iter().map(|key| layout.name(key)).collect();
            let remark = if *awaited == Some(action) {
                "press a key, or Esc".to_owned()
            } else {
                names.join(", ")
            };
            if menu.entry(&format!("{action:?}"), &remark, FAINT) {
                *awaited = Some(action);
            }
        }
        menu.gap();
        if menu.button("Restore the defaults") {
            settings.keys = Bindings::default();
        }
        if menu.escape("Back") {
            *awaited = None;
            menu.close();
        }
    })
}
