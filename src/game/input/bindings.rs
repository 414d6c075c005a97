//! The actions of flight, and the keys and gamepad buttons that the player has given them.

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
    fn default_buttons(self) -> &'static [GamepadButton] {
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

/// A key, or a gamepad's button.
pub trait Bindable: Clone + PartialEq {
    fn defaults(action: Action) -> Vec<Self>;
}

impl Bindable for KeyName {
    fn defaults(action: Action) -> Vec<Self> {
        action.default_keys().iter().map(Self::from).collect()
    }
}

impl Bindable for GamepadButton {
    fn defaults(action: Action) -> Vec<Self> {
        action.default_buttons().to_vec()
    }
}

/// As an Xbox gamepad marks it.
pub fn button_name(button: GamepadButton) -> String {
    use GamepadButton::*;
    let name = match button {
        South => "A",
        East => "B",
        West => "X",
        North => "Y",
        LeftTrigger => "LB",
        RightTrigger => "RB",
        LeftTrigger2 => "LT",
        RightTrigger2 => "RT",
        LeftThumb => "L3",
        RightThumb => "R3",
        other => return format!("{other:?}").replace("DPad", "D-pad "),
    };
    name.to_owned()
}

/// The keys, or the buttons, that the player has changed. Every other action has its defaults.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Changes<T>(BTreeMap<Action, Vec<T>>);

impl<T> Default for Changes<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T: Bindable> Changes<T> {
    pub fn of(&self, action: Action) -> Vec<T> {
        self.0.get(&action).cloned().unwrap_or_else(|| T::defaults(action))
    }

    /// Makes `input` the only one of `action`. If that leaves another action with none, it gets those that
    /// `action` had.
    pub fn bind(&mut self, action: Action, input: T) {
        let old = self.of(action);
        for other in Action::ALL {
            let mut inputs = self.of(other);
            if inputs.contains(&input) {
                inputs.retain(|kept| *kept != input);
                self.0.insert(other, if inputs.is_empty() { old.clone() } else { inputs });
            }
        }
        self.0.insert(action, vec![input]);
    }
}

impl Changes<KeyName> {
    pub fn first_key(&self, action: Action, layout: &Layout) -> String {
        self.of(action).first().map(|key| layout.name(key)).unwrap_or_default()
    }
}

#[derive(Resource, Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings {
    pub keys: Changes<KeyName>,
    pub buttons: Changes<GamepadButton>,
}

impl Bindings {
    pub(super) fn input_map(&self) -> InputMap<Action> {
        let stick = GamepadStick::LEFT.with_circle_deadzone(DEAD_ZONE);
        let mut map = InputMap::default().with_dual_axis(Action::Stick, stick);
        for action in Action::ALL {
            map.insert_one_to_many(action, self.keys.of(action).iter().filter_map(KeyName::code));
            map.insert_one_to_many(action, self.buttons.of(action));
        }
        map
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
