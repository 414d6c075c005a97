//! Keys and gamepads, read once a frame into actions and an intent.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use bevy::input::InputSystems;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use serde::{Deserialize, Serialize};

use crate::study::Intent;

/// A stick within this share of its travel is taken to be at rest.
const DEAD_ZONE: f32 = 0.18;

pub fn plugin(app: &mut App) {
    app.add_message::<WindowFocused>()
        .init_resource::<Bindings>()
        .init_resource::<Controls>()
        .add_systems(PreUpdate, read_controls.after(InputSystems));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Up,
    Down,
    Left,
    Right,
    Fire,
    Restart,
    Pause,
    Map,
    Hint,
    Autopilot,
    Zoom,
}

impl Action {
    pub const ALL: [Self; 11] = {
        use Action::*;
        [Up, Down, Left, Right, Fire, Restart, Pause, Map, Hint, Autopilot, Zoom]
    };

    fn default_keys(self) -> &'static [KeyCode] {
        use KeyCode::*;
        match self {
            Self::Up => &[ArrowUp, KeyW],
            Self::Down => &[ArrowDown, KeyS],
            Self::Left => &[ArrowLeft, KeyA],
            Self::Right => &[ArrowRight, KeyD],
            Self::Fire => &[Space, KeyX, KeyZ],
            Self::Restart => &[KeyR],
            Self::Pause => &[Escape],
            Self::Map => &[Tab],
            Self::Hint => &[KeyH],
            Self::Autopilot => &[KeyP],
            Self::Zoom => &[KeyC],
        }
    }

    /// Restart and the autopilot are in the pause menu, where no thumb slips onto them.
    pub fn gamepad_buttons(self) -> &'static [GamepadButton] {
        use GamepadButton::*;
        match self {
            Self::Up => &[DPadUp],
            Self::Down => &[DPadDown],
            Self::Left => &[DPadLeft],
            Self::Right => &[DPadRight],
            Self::Fire => &[South, West, RightTrigger2],
            Self::Pause => &[Start],
            Self::Map => &[Select],
            Self::Hint => &[North],
            Self::Zoom => &[LeftTrigger],
            Self::Restart | Self::Autopilot => &[],
        }
    }
}

/// A place on the keyboard, whatever the layout prints on it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeyName(String);

impl From<&KeyCode> for KeyName {
    fn from(key: &KeyCode) -> Self {
        Self(format!("{key:?}"))
    }
}

impl fmt::Display for KeyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short =
            ["Key", "Digit", "Arrow"].into_iter().find_map(|prefix| self.0.strip_prefix(prefix));
        f.write_str(short.unwrap_or(if self.0 == "Escape" { "Esc" } else { &self.0 }))
    }
}

/// The keys that the player has changed. Every other action has its default keys.
#[derive(Resource, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bindings(BTreeMap<Action, Vec<KeyName>>);

impl Bindings {
    pub fn keys(&self, action: Action) -> Vec<KeyName> {
        self.0
            .get(&action)
            .cloned()
            .unwrap_or_else(|| action.default_keys().iter().map(KeyName::from).collect())
    }

    pub fn first_key(&self, action: Action) -> String {
        self.keys(action).first().map(KeyName::to_string).unwrap_or_default()
    }

    /// Makes `key` the one key of `action`. An action that loses its last key gets the old ones.
    pub fn bind(&mut self, action: Action, key: KeyName) {
        let old = self.keys(action);
        for other in Action::ALL {
            let mut keys = self.keys(other);
            if keys.contains(&key) {
                keys.retain(|kept| *kept != key);
                self.0.insert(other, if keys.is_empty() { old.clone() } else { keys });
            }
        }
        self.0.insert(action, vec![key]);
    }
}

#[derive(Resource, Default)]
pub struct Controls {
    held: BTreeSet<Action>,
    /// Pressed in this frame.
    fresh: BTreeSet<Action>,
    /// Pressed since the last tick, so that a tap between two ticks is not lost.
    unspent: BTreeSet<Action>,
    stick: Vec2,
    /// Whether a gamepad was touched more lately than the keyboard.
    pub uses_gamepad: bool,
}

impl Controls {
    pub fn pressed(&self, action: Action) -> bool {
        self.fresh.contains(&action)
    }

    pub fn take_intent(&mut self) -> Intent {
        let taps = std::mem::take(&mut self.unspent);
        let on = |action: Action| self.held.contains(&action) || taps.contains(&action);
        let axis = |less: Action, more: Action| f32::from(on(more)) - f32::from(on(less));
        Intent::new(
            axis(Action::Left, Action::Right) + self.stick.x,
            axis(Action::Up, Action::Down) - self.stick.y,
            on(Action::Fire),
        )
    }

    /// Drops this frame's presses, which a menu has used.
    pub fn forget_presses(&mut self) {
        self.fresh.clear();
        self.unspent.clear();
    }
}

fn read_controls(
    mut keys: ResMut<ButtonInput<KeyCode>>,
    mut focus: MessageReader<WindowFocused>,
    gamepads: Query<&Gamepad>,
    bindings: Res<Bindings>,
    mut controls: ResMut<Controls>,
) {
    // The release of a key that is down now will go to another window.
    if focus.read().any(|change| !change.focused) {
        keys.reset_all();
    }
    let actions =
        |down: Vec<KeyName>, on_pad: fn(&Gamepad, GamepadButton) -> bool| -> BTreeSet<Action> {
            let by_key = |action: Action| {
                !down.is_empty() && bindings.keys(action).iter().any(|key| down.contains(key))
            };
            let by_pad = |action: Action| {
                gamepads
                    .iter()
                    .any(|pad| action.gamepad_buttons().iter().any(|&button| on_pad(pad, button)))
            };
            Action::ALL.into_iter().filter(|&action| by_key(action) || by_pad(action)).collect()
        };
    let Controls { held, fresh, unspent, stick, uses_gamepad } = &mut *controls;
    *held =
        actions(keys.get_pressed().map(KeyName::from).collect(), |pad, button| pad.pressed(button));
    *fresh = actions(keys.get_just_pressed().map(KeyName::from).collect(), |pad, button| {
        pad.just_pressed(button)
    });
    unspent.extend(fresh.iter());
    // A round gate would make diagonals slower than the keys', so the stick's travel is stretched.
    *stick = gamepads
        .iter()
        .map(Gamepad::left_stick)
        .filter(|stick| stick.length() > DEAD_ZONE)
        .sum::<Vec2>()
        * 1.3;
    let pad_is_touched =
        *stick != Vec2::ZERO || gamepads.iter().any(|pad| pad.get_pressed().next().is_some());
    *uses_gamepad = pad_is_touched || (*uses_gamepad && keys.get_pressed().next().is_none());
}
