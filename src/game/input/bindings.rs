//! The actions of flight, and the keys that the player has given them.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Layout;

/// A stick within this share of its travel is taken to be at rest.
const DEAD_ZONE: f32 = 0.18;

#[derive(
    Actionlike,
    Reflect,
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
)]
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
    /// Analog thrust. It has no keys.
    #[actionlike(DualAxis)]
    Stick,
}

impl Action {
    /// All that have keys.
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
            Self::Stick => &[],
        }
    }

    /// Restart and the autopilot are in the pause menu, where no thumb slips onto them.
    fn gamepad_buttons(self) -> &'static [GamepadButton] {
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
            Self::Restart | Self::Autopilot | Self::Stick => &[],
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

impl KeyName {
    /// `None` for a name that no key has. A key that Bevy cannot name reads `Unidentified(Xkb(123))`.
    pub(super) fn code(&self) -> Option<KeyCode> {
        let mut parts = self.0.trim_end_matches(')').rsplit('(');
        let innermost = parts.next()?;
        let value = innermost.parse::<u32>().map_or(Value::from(innermost), Value::from);
        serde_json::from_value(parts.fold(value, |inner, name| json!({ name: inner }))).ok()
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

    pub(super) fn input_map(&self) -> InputMap<Action> {
        let stick = GamepadStick::LEFT.with_circle_deadzone(DEAD_ZONE);
        let mut map = InputMap::default().with_dual_axis(Action::Stick, stick);
        for action in Action::ALL {
            map.insert_one_to_many(action, self.keys(action).iter().filter_map(KeyName::code));
            map.insert_one_to_many(action, action.gamepad_buttons().iter().copied());
        }
        map
    }

    pub fn first_key(&self, action: Action, layout: &Layout) -> String {
        self.keys(action).first().map(|key| layout.name(key)).unwrap_or_default()
    }

    /// Makes `key` the only key of `action`. If that leaves another action with no key, it gets the keys
    /// that `action` had.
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

#[cfg(test)]
mod tests {
    use bevy::input::keyboard::NativeKeyCode;

    use super::*;

    #[test]
    fn every_saved_name_gives_its_key_back() {
        for key in [KeyCode::KeyK, KeyCode::Numpad4, KeyCode::Unidentified(NativeKeyCode::Xkb(123))]
        {
            assert_eq!(KeyName::from(&key).code(), Some(key));
        }
        assert_eq!(KeyName("NoSuchKey".to_owned()).code(), None);
    }
}
