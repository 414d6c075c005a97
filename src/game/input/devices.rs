//! The keyboard, the gamepads and the touch screen: which was used last, and what went down in this frame.

use bevy::ecs::system::SystemParam;
use bevy::input::InputSystems;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use leafwing_input_manager::buttonlike::ButtonValue;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::updating::CentralInputStore;
use leafwing_input_manager::prelude::*;
use leafwing_input_manager::user_input::gamepad::SpecificGamepadButton;
use rescue_study::Device;

/// A stick that leans this far is in use.
const LEAN: f32 = 0.18;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<WindowFocused>().init_resource::<LastDevice>().add_systems(
        PreUpdate,
        (release_keys_on_blur, note_device)
            .chain()
            .after(InputSystems)
            .before(InputManagerSystem::Unify),
    );
}

#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub enum LastDevice {
    #[default]
    Keyboard,
    Gamepad(Entity),
    Touch,
}

impl LastDevice {
    pub fn kind(self) -> Device {
        match self {
            Self::Keyboard => Device::Keyboard,
            Self::Gamepad(_) => Device::Gamepad,
            Self::Touch => Device::Touch,
        }
    }
}

#[derive(SystemParam)]
pub(super) struct Presses<'w, 's> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    gamepads: Query<'w, 's, (Entity, &'static Gamepad)>,
}

impl Presses<'_, '_> {
    /// The actions with a key or button that went down in this frame. `ActionState` misses a tap
    /// that is over within the frame, which is common at a low frame rate.
    pub fn of<A: Actionlike>(&self, map: &InputMap<A>) -> Vec<A> {
        let mut fresh = CentralInputStore::default();
        let mut is_empty = true;
        for &key in self.keys.get_just_pressed() {
            fresh.update_buttonlike(key, ButtonValue::from_pressed(true));
            is_empty = false;
        }
        for (entity, gamepad) in &self.gamepads {
            for &button in gamepad.get_just_pressed() {
                fresh.update_buttonlike(
                    SpecificGamepadButton::new(entity, button),
                    ButtonValue::from_pressed(true),
                );
                is_empty = false;
            }
        }
        if is_empty {
            return Vec::new();
        }
        let actions = map.process_actions(None, &fresh, ClashStrategy::PressAll);
        map.buttonlike_actions().filter(|action| actions.pressed(action)).cloned().collect()
    }
}

/// Releases all keys when the window loses focus, because their real release would go to another window.
fn release_keys_on_blur(
    mut keys: ResMut<ButtonInput<KeyCode>>,
    mut focus: MessageReader<WindowFocused>,
) {
    if focus.read().any(|change| !change.focused) {
        keys.reset_all();
    }
}

fn note_device(mut last: ResMut<LastDevice>, presses: Presses, touches: Res<Touches>) {
    let is_touched = |gamepad: &Gamepad| {
        gamepad.left_stick().length() > LEAN
            || gamepad.get_pressed().chain(gamepad.get_just_pressed()).next().is_some()
    };
    if let Some((entity, _)) = presses.gamepads.iter().find(|(_, gamepad)| is_touched(gamepad)) {
        last.set_if_neq(LastDevice::Gamepad(entity));
    } else if touches.any_just_pressed() {
        last.set_if_neq(LastDevice::Touch);
    } else if presses.keys.get_pressed().chain(presses.keys.get_just_pressed()).next().is_some() {
        last.set_if_neq(LastDevice::Keyboard);
    }
}

/// An input map reads only one gamepad, so this points it at whichever was used last.
pub(super) fn follow_gamepad<A: Actionlike>(
    mut map: Single<&mut InputMap<A>>,
    last: Res<LastDevice>,
) {
    if let LastDevice::Gamepad(entity) = *last {
        map.set_gamepad(entity);
    }
}
