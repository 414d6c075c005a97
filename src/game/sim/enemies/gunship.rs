//! An enemy helicopter climbs or sinks to the hull's altitude, and fires level.

use bevy::prelude::*;
use rescue_levels::level::ObjectKind;
use rescue_study::play::Cause;

use super::{Attacks, Behavior, Mood, Perception, mark};
use crate::game::sim::position::PatrolLine;
use crate::game::sim::shots::ShotSpec;
use crate::game::sim::{Facing, LevelObject, Position, STEP, SimStep};

const SPEED: f32 = 42.0;
/// An enemy helicopter attacks when it is this near the hull's altitude.
const AIM: f32 = 20.0;
const BOLT_SPEED: f32 = 150.0;
const BOLT: ShotSpec = ShotSpec {
    cause: Some(Cause::Gunship),
    gravity: 0.0,
    lifetime: 100,
    explodes: false,
    frame: 2,
};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(mark::<Gunship>(ObjectKind::Gunship))
        .add_systems(SimStep, (attack.in_set(Behavior::Decide), climb.in_set(Behavior::Move)));
}

#[derive(Component, Default)]
struct Gunship;

fn attack(
    mut gunships: Query<(&LevelObject, &Perception, &Facing, &mut Mood), With<Gunship>>,
    mut attacks: Attacks,
) {
    for (&object, &Perception { at, to_hull, sees_hull, .. }, facing, mut mood) in &mut gunships {
        if attacks.wind_up(&mut mood, sees_hull && to_hull.y.abs() < AIM, at) && sees_hull {
            *mood =
                attacks.shoot(object, &BOLT, at + Vec2::Y * 4.0, Vec2::X * facing.0 * BOLT_SPEED);
        }
    }
}

fn climb(mut gunships: Query<(&Perception, &Mood, &PatrolLine, &mut Position), With<Gunship>>) {
    for (&Perception { at, to_hull, to_home, sees_hull }, mood, patrol, mut position) in
        &mut gunships
    {
        if !mood.is_warning() {
            let climb = if sees_hull { to_hull.y } else { to_home.y };
            position.current =
                patrol.confine(at + (Vec2::Y * climb).clamp_length_max(SPEED * STEP));
        }
    }
}
