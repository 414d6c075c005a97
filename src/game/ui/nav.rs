//! Menu movement, from the keyboard or a gamepad.

use bevy::prelude::*;

/// Seconds before a held direction repeats, and between repeats.
const REPEAT_DELAY: f32 = 0.4;
const REPEAT_PERIOD: f32 = 0.08;

/// What has been asked of a menu in this frame. The first menu to be shown takes it.
#[derive(Resource, Clone, Copy, Default)]
pub struct Nav {
    /// Right and down.
    pub step: IVec2,
    pub accept: bool,
    pub back: bool,
}

#[derive(Default)]
pub(super) struct Repeat {
    held: IVec2,
    wait: f32,
}

pub(super) fn read(
    mut nav: ResMut<Nav>,
    mut repeat: Local<Repeat>,
    keys: Res<ButtonInput<KeyCode>>,
    gamepads: Query<&Gamepad>,
    time: Res<Time<Real>>,
) {
    use KeyCode::{
        ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter, Escape, KeyA, KeyD, KeyS, KeyW,
        NumpadEnter, Space,
    };
    let direction = |is_on: &dyn Fn(KeyCode) -> bool| {
        let axis = |less: [KeyCode; 2], more: [KeyCode; 2]| {
            i32::from(more.into_iter().any(is_on)) - i32::from(less.into_iter().any(is_on))
        };
        IVec2::new(
            axis([ArrowLeft, KeyA], [ArrowRight, KeyD]),
            axis([ArrowUp, KeyW], [ArrowDown, KeyS]),
        )
    };
    let lean = gamepads.iter().map(|pad| pad.left_stick() + pad.dpad()).sum::<Vec2>()
        * Vec2::new(1.0, -1.0);
    let held = (direction(&|key| keys.pressed(key)) + (lean * 0.85).round().as_ivec2()).signum();
    let tapped = direction(&|key| keys.just_pressed(key));
    repeat.wait -= time.delta_secs();
    nav.step = if tapped != IVec2::ZERO || held != repeat.held {
        let fresh = IVec2::select(held.cmpne(repeat.held), held, IVec2::ZERO);
        *repeat = Repeat { held, wait: REPEAT_DELAY };
        (tapped + fresh).signum()
    } else if repeat.wait <= 0.0 {
        repeat.wait = REPEAT_PERIOD;
        held
    } else {
        IVec2::ZERO
    };
    let on_pad = |button: GamepadButton| gamepads.iter().any(|pad| pad.just_pressed(button));
    nav.accept = keys.any_just_pressed([Enter, NumpadEnter, Space]) || on_pad(GamepadButton::South);
    nav.back = keys.just_pressed(Escape) || on_pad(GamepadButton::East);
}
