//! What the player's keyboard layout prints on each key, for shortcuts and for the names of keys.
//! A key has its US name until its first press.

use std::collections::BTreeMap;

use bevy::ecs::system::SystemParam;
use bevy::input::InputSystems;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use rescue_study::Device;

use super::{Action, Bindings, KeyName, button_name};

pub const CONTROL_KEYS: [KeyCode; 4] =
    [KeyCode::ControlLeft, KeyCode::ControlRight, KeyCode::SuperLeft, KeyCode::SuperRight];

/// Keys that lie side by side, from the left.
struct Row {
    keys: &'static [KeyCode],
    /// What the US layout prints on them.
    marks: &'static str,
}

const ROWS: [Row; 5] = {
    use KeyCode::*;
    [
        Row {
            keys: &[
                Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0,
                Minus, Equal,
            ],
            marks: "1234567890-=",
        },
        Row {
            keys: &[
                KeyQ,
                KeyW,
                KeyE,
                KeyR,
                KeyT,
                KeyY,
                KeyU,
                KeyI,
                KeyO,
                KeyP,
                BracketLeft,
                BracketRight,
            ],
            marks: "qwertyuiop[]",
        },
        Row {
            keys: &[
                KeyA, KeyS, KeyD, KeyF, KeyG, KeyH, KeyJ, KeyK, KeyL, Semicolon, Quote, Backquote,
            ],
            marks: "asdfghjkl;'`",
        },
        Row { keys: &[Backslash], marks: "\\" },
        Row {
            keys: &[KeyZ, KeyX, KeyC, KeyV, KeyB, KeyN, KeyM, Comma, Period, Slash],
            marks: "zxcvbnm,./",
        },
    ]
};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Layout>().add_systems(PreUpdate, read_keys.after(InputSystems));
}

#[derive(Resource, Default)]
pub struct Layout {
    marks: BTreeMap<KeyCode, char>,
    /// The characters whose keys were pressed in this frame.
    shortcuts: Vec<char>,
    /// Whether Ctrl or Cmd was down at any time in this frame.
    had_control: bool,
}

fn us_mark(key: KeyCode) -> Option<char> {
    ROWS.iter().find_map(|row| row.marks.chars().nth(row.keys.iter().position(|&own| own == key)?))
}

fn is_digit(key: KeyCode) -> bool {
    us_mark(key).is_some_and(|mark| mark.is_ascii_digit())
}

/// The key's character for shortcuts. If the layout has no Latin letters, or its digits need Shift, this is
/// the character at that place on a US keyboard.
fn shortcut(key: KeyCode, mark: Option<char>) -> Option<char> {
    match mark {
        Some(mark @ ('-' | '+' | '=')) => Some(mark),
        Some(mark) if mark.is_ascii() && !is_digit(key) => Some(mark.to_ascii_lowercase()),
        _ => us_mark(key),
    }
}

impl Layout {
    fn learn(&mut self, key: KeyCode, mark: char) {
        if us_mark(key).is_some() && !is_digit(key) && !mark.is_control() {
            self.marks.insert(key, mark);
        }
    }

    /// Whether the key that types `mark`, in lower case, went down in this frame.
    pub fn pressed(&self, mark: char) -> bool {
        self.shortcuts.contains(&mark)
    }

    pub fn pressed_with_control(&self, mark: char) -> bool {
        self.had_control && self.pressed(mark)
    }

    pub fn name(&self, key: &KeyName) -> String {
        match key.code().and_then(|code| self.marks.get(&code)) {
            Some(mark) if mark.to_uppercase().len() == 1 => mark.to_uppercase().to_string(),
            Some(mark) => mark.to_string(),
            None => key.to_string(),
        }
    }
}

/// Names the player's keys as their keyboard marks them.
#[derive(SystemParam)]
pub struct KeyLabels<'w> {
    bindings: Res<'w, Bindings>,
    layout: Res<'w, Layout>,
}

impl KeyLabels<'_> {
    pub fn first_key(&self, action: Action) -> String {
        self.bindings.keys.first_key(action, &self.layout)
    }

    pub fn first_button(&self, action: Action) -> String {
        self.bindings.buttons.of(action).into_iter().next().map(button_name).unwrap_or_default()
    }

    /// The name of the key for `action`, or of the button if `device` is a gamepad.
    pub fn on(&self, device: Device, action: Action) -> String {
        if device == Device::Gamepad { self.first_button(action) } else { self.first_key(action) }
    }
}

fn read_keys(
    mut layout: ResMut<Layout>,
    mut inputs: MessageReader<KeyboardInput>,
    keys: Res<ButtonInput<KeyCode>>,
) {
    layout.shortcuts.clear();
    layout.had_control = keys.any_pressed(CONTROL_KEYS) || keys.any_just_released(CONTROL_KEYS);
    let is_shifted = keys.any_pressed([KeyCode::ShiftLeft, KeyCode::ShiftRight, KeyCode::AltRight]);
    for input in inputs.read().filter(|input| input.state.is_pressed() && !input.repeat) {
        let mark = match &input.logical_key {
            Key::Character(text) => text.chars().next(),
            _ => None,
        };
        layout.shortcuts.extend(shortcut(input.key_code, mark));
        if let Some(mark) = mark.filter(|_| !is_shifted) {
            layout.learn(input.key_code, mark);
        }
    }
}

#[cfg(test)]
mod tests {
    use KeyCode::*;

    use super::*;

    #[test]
    fn shortcuts_follow_german_french_and_russian_layouts() {
        let keys =
            [(KeyY, 'z'), (KeyW, 'Z'), (KeyZ, 'я'), (Digit4, '\''), (Digit6, '-'), (KeyM, ',')];
        assert_eq!(
            keys.map(|(key, mark)| shortcut(key, Some(mark)).unwrap()),
            ['z', 'z', 'z', '4', '-', ',']
        );
    }

    #[test]
    fn a_key_is_named_by_its_mark() {
        let mut layout = Layout::default();
        for (key, mark) in [(KeyQ, 'a'), (Minus, 'ß'), (Digit1, '&'), (Space, ' ')] {
            layout.learn(key, mark);
        }
        let names = [KeyQ, Minus, Digit1, Space].map(|key| layout.name(&(&key).into()));
        assert_eq!(names, ["A", "ß", "1", "Space"]);
    }
}
