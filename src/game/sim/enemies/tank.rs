//! A tank patrols its ledge, and stops to lob rockets at where the hull is.

use bevy::prelude::*;
use rescue_levels::level::ObjectKind;
use rescue_study::play::Cause;

use super::{Attacks, Behavior, Mood, Perception, mark};
use crate::game::sim::position::PatrolLine;
use crate::game::sim::shots::ShotSpec;
use crate::game::sim::{Facing, LevelObject, Position, STEP, SimStep};

const SPEED: f32 = 14.0;
const ROCKET_SPEED: f32 = 105.0;
const ROCKET: ShotSpec =
    ShotSpec { cause: Some(Cause::Tank), gravity: 90.0, lifetime: 240, explodes: true, frame: 1 };

pub(super) fn plugin(app: &mut App) {
    app.add_observer(mark::<Tank>(ObjectKind::Tank))
        .add_systems(SimStep, (attack.in_set(Behavior::Decide), drive.in_set(Behavior::Move)));
}

#[derive(Component, Default)]
struct Tank;

fn attack(
    mut tanks: Query<(&LevelObject, &Perception, &mut Mood), With<Tank>>,
    mut attacks: Attacks,
) {
    for (&object, &Perception { at, to_hull, sees_hull, .. }, mut mood) in &mut tanks {
        if attacks.wind_up(&mut mood, sees_hull, at) && sees_hull {
            let seconds = (to_hull.length() / ROCKET_SPEED).max(0.6);
            let arc = to_hull / seconds - Vec2::Y * ROCKET.gravity * seconds / 2.0;
            *mood = attacks.shoot(object, &ROCKET, at, arc);
        }
    }
}

fn drive(
    mut tanks: Query<(&Perception, &Mood, &PatrolLine, &mut Facing, &mut Position), With<Tank>>,
) {
    for (&Perception { at, sees_hull, .. }, mood, patrol, mut facing, mut position) in &mut tanks {
        if !sees_hull && !mood.is_warning() {
            facing.0 = patrol.heading(at, facing.0);
            position.current = patrol.confine(at + Vec2::X * facing.0 * SPEED * STEP);
        }
    }
}
