//! Turns the actions of flight into an intent for each tick.

use std::collections::BTreeSet;

use bevy::prelude::*;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::*;
use rescue_study::play::Intent;

use super::devices::{Presses, follow_gamepad};
use super::touch::{TouchPad, read_touches};
use super::{Action, Bindings};

/// A stick moves in a circle, so its diagonals would be slower than two keys together. Its travel is
/// multiplied by this to make up for that.
const STICK_GAIN: f32 = 1.3;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(InputManagerPlugin::<Action>::default())
        .init_resource::<Bindings>()
        .init_resource::<Controls>()
        .init_resource::<TouchPad>()
        .add_systems(
            PreUpdate,
            (
                (apply_bindings.run_if(resource_changed::<Bindings>), follow_gamepad::<Action>)
                    .chain()
                    .after(InputManagerSystem::Unify)
                    .before(InputManagerSystem::Update),
                (read_touches, read_controls).chain().after(InputManagerSystem::Update),
            ),
        );
    app.world_mut().spawn(InputMap::<Action>::default());
}

#[derive(Resource, Default)]
pub struct Controls {
    /// The actions that are held down, whether or not a menu has used the press.
    down: BTreeSet<Action>,
    held: BTreeSet<Action>,
    /// Pressed in this frame.
    fresh: BTreeSet<Action>,
    /// Pressed since the last tick, so that a tap between two ticks is not lost.
    unspent: BTreeSet<Action>,
    /// The actions that have been held since a press which a menu used.
    ignored: BTreeSet<Action>,
    stick: Vec2,
}

impl Controls {
    pub fn pressed(&self, action: Action) -> bool {
        self.fresh.contains(&action)
    }

    pub fn is_down(&self, action: Action) -> bool {
        self.down.contains(&action)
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

    /// Drops this frame's presses, which a menu has used. They do nothing until they are released.
    pub fn forget_presses(&mut self) {
        self.ignored.append(&mut self.fresh);
        self.unspent.clear();
    }
}

fn apply_bindings(mut map: Single<&mut InputMap<Action>>, bindings: Res<Bindings>) {
    **map = bindings.input_map();
}

fn read_controls(
    player: Single<(&InputMap<Action>, &ActionState<Action>)>,
    presses: Presses,
    pad: Res<TouchPad>,
    mut controls: ResMut<Controls>,
) {
    let (map, actions) = *player;
    let Controls { down, held, fresh, unspent, ignored, stick } = &mut *controls;
    let lean = (actions.axis_pair(&Action::Stick) + pad.lean()) * STICK_GAIN;
    let was_leaning = *stick != Vec2::ZERO || ignored.contains(&Action::Stick);
    *held = Action::all().filter(|action| actions.pressed(action)).collect();
    down.clone_from(held);
    *fresh = presses.of(map).into_iter().collect();
    held.extend(pad.held());
    fresh.extend(&pad.fresh);
    if lean != Vec2::ZERO {
        held.insert(Action::Stick);
        if !was_leaning {
            fresh.insert(Action::Stick);
        }
    }
    ignored.retain(|action| held.contains(action) && !fresh.contains(action));
    held.retain(|action| !ignored.contains(action));
    unspent.extend(fresh.iter());
    *stick = if held.contains(&Action::Stick) { lean } else { Vec2::ZERO };
}
