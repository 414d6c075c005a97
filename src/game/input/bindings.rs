//! The actions of flight and of the map, and the keys and gamepad buttons that the player has given them.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Layout, is_menu_button, is_menu_key};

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
    Undo,
    Redo,
    Clear,
    FlyPlan,
    Legend,
    ZoomIn,
    ZoomOut,
    PanUp,
    PanDown,
    PanLeft,
    PanRight,
    /// Analog thrust. It has no keys.
    #[actionlike(DualAxis)]
    Stick,
}

impl Action {
    /// The actions that work in flight. Some work on the map too.
    pub const IN_FLIGHT: [Self; 11] = {
        use Action::*;
        [Up, Down, Left, Right, Fire, Restart, Pause, Map, Hint, Autopilot, Zoom]
    };

    pub const ONLY_ON_MAP: [Self; 11] = {
        use Action::*;
        [Undo, Redo, Clear, FlyPlan, Legend, ZoomIn, ZoomOut, PanUp, PanDown, PanLeft, PanRight]
    };

    /// Every action that has keys.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::IN_FLIGHT.into_iter().chain(Self::ONLY_ON_MAP)
    }

    pub fn name(self) -> String {
        let name = match self {
            Self::Clear => "Clear the plan",
            Self::FlyPlan => "Fly my plan",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::PanUp => "Look up",
            Self::PanDown => "Look down",
            Self::PanLeft => "Look left",
            Self::PanRight => "Look right",
            _ => return format!("{self:?}"),
        };
        name.to_owned()
    }

    fn works_in_flight(self) -> bool {
        Self::IN_FLIGHT.contains(&self)
    }

    fn works_on_map(self) -> bool {
        !self.works_in_flight() || matches!(self, Self::Pause | Self::Map | Self::Hint | Self::Zoom)
    }

    /// The other actions that work on a screen where this one does, and so cannot share a key with it.
    fn rivals(self) -> impl Iterator<Item = Self> {
        let is_rival = move |other: &Self| {
            (self.works_in_flight() && other.works_in_flight())
                || (self.works_on_map() && other.works_on_map())
        };
        Self::all().filter(move |&other| other != self).filter(is_rival)
    }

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
            Self::Autopilot | Self::FlyPlan => &[KeyP],
            Self::Zoom => &[KeyC],
            Self::Undo => &[Backspace],
            Self::Redo => &[KeyY],
            Self::Clear => &[Delete],
            Self::Legend => &[KeyM],
            Self::ZoomIn => &[Equal, NumpadAdd],
            Self::ZoomOut => &[Minus, NumpadSubtract],
            Self::PanUp => &[KeyI],
            Self::PanDown => &[KeyK],
            Self::PanLeft => &[KeyJ],
            Self::PanRight => &[KeyL],
            Self::Stick => &[],
        }
    }

    /// The gamepad's default buttons. Restart and the autopilot have none, so that a thumb cannot slip onto
    /// them; they are in the pause menu. The right stick pans the map.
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
            Self::Undo => &[West],
            Self::Redo => &[RightTrigger],
            Self::Clear => &[LeftTrigger2],
            Self::FlyPlan => &[RightTrigger2],
            Self::Legend => &[LeftThumb],
            _ => &[],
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
        f.write_str(match self.0.as_str() {
            "Escape" => "Esc",
            "Backspace" => "Bksp",
            "Delete" => "Del",
            name => short.unwrap_or(name),
        })
    }
}

/// A key, or a gamepad's button.
pub trait Bindable: Clone + PartialEq {
    fn defaults(action: Action) -> Vec<Self>;

    /// Whether menus and the map use this input to choose. On those screens that use overrides any binding.
    fn is_for_menus(&self) -> bool;
}

impl Bindable for KeyName {
    fn defaults(action: Action) -> Vec<Self> {
        action.default_keys().iter().map(Self::from).collect()
    }

    fn is_for_menus(&self) -> bool {
        self.code().is_some_and(is_menu_key)
    }
}

impl Bindable for GamepadButton {
    fn defaults(action: Action) -> Vec<Self> {
        action.default_buttons().to_vec()
    }

    fn is_for_menus(&self) -> bool {
        is_menu_button(*self)
    }
}

/// The name that an Xbox gamepad shows on `button`.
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

/// Why a key or a button was not bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BindError {
    #[error("That is the only way to pause. Give Pause another first.")]
    LastOfPause,
    #[error("The map uses that to choose a move.")]
    ChoosesOnMap,
}

impl<T: Bindable> Changes<T> {
    /// What the player has chosen for `action`. Settings that give Pause nothing count as no choice.
    fn chosen(&self, action: Action) -> Option<&Vec<T>> {
        self.0.get(&action).filter(|inputs| action != Action::Pause || !inputs.is_empty())
    }

    /// The inputs of an action. Two actions that work on one screen never share one. In a clash Pause wins,
    /// then what the player has chosen, and then the defaults.
    pub fn of(&self, action: Action) -> Vec<T> {
        let chosen = self.chosen(action);
        let mut inputs = chosen.cloned().unwrap_or_else(|| T::defaults(action));
        if action == Action::Pause {
            return inputs;
        }
        let mut taken = self.of(Action::Pause);
        if chosen.is_none() {
            taken.extend(action.rivals().filter_map(|rival| self.chosen(rival)).flatten().cloned());
        }
        inputs.retain(|input| !taken.contains(input));
        inputs
    }

    /// Makes `input` the only input of `action`. If that leaves another action with none, the other action gets
    /// the old inputs of `action` that are free.
    pub fn bind(&mut self, action: Action, input: T) -> Result<(), BindError> {
        if input.is_for_menus() && !action.works_in_flight() {
            return Err(BindError::ChoosesOnMap);
        }
        let freed = self.of(action);
        let losers: Vec<Action> =
            action.rivals().filter(|&rival| self.of(rival).contains(&input)).collect();
        let mut changed = self.clone();
        changed.0.insert(action, vec![input.clone()]);
        for loser in losers {
            let mut inputs = self.of(loser);
            inputs.retain(|kept| *kept != input);
            if inputs.is_empty() {
                inputs =
                    freed.iter().filter(|&old| changed.is_free_for(loser, old)).cloned().collect();
            }
            if inputs.is_empty() && loser == Action::Pause {
                return Err(BindError::LastOfPause);
            }
            changed.0.insert(loser, inputs);
        }
        *self = changed;
        Ok(())
    }

    fn is_free_for(&self, action: Action, input: &T) -> bool {
        (action.works_in_flight() || !input.is_for_menus())
            && action.rivals().all(|rival| !self.of(rival).contains(input))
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
        for action in Action::all() {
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
    fn after_any_rebinding_no_screen_has_two_uses_for_a_button_and_pause_has_one() {
        use rand::seq::IteratorRandom;
        for seed in 0..50 {
            let mut random = rescue_levels::random::stream(seed, "bindings", 0);
            let mut changes = Changes::<GamepadButton>::default();
            for _ in 0..20 {
                let action = Action::all().choose(&mut random).unwrap();
                let button = GamepadButton::all().into_iter().choose(&mut random).unwrap();
                let before = changes.clone();
                match changes.bind(action, button) {
                    Ok(()) => assert_eq!(changes.of(action), [button]),
                    Err(_) => assert_eq!(changes, before),
                }
                assert!(!changes.of(Action::Pause).is_empty());
                for action in Action::all() {
                    let of_rivals =
                        Vec::from_iter(action.rivals().flat_map(|rival| changes.of(rival)));
                    assert!(
                        !changes.of(action).iter().any(|own| of_rivals.contains(own)),
                        "{seed}"
                    );
                }
            }
        }
    }

    #[test]
    fn every_saved_name_gives_its_key_back() {
        for key in [KeyCode::KeyK, KeyCode::Numpad4, KeyCode::Unidentified(NativeKeyCode::Xkb(123))]
        {
            assert_eq!(KeyName::from(&key).code(), Some(key));
        }
        assert_eq!(KeyName("NoSuchKey".to_owned()).code(), None);
    }
}
