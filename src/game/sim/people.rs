//! People, who pace their ledges until they are rescued.

use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::measures::PICKUP_RANGE;
use rescue_study::play::EventKind;

use super::position::PatrolLine;
use super::{Facing, Hull, LevelObject, Obstacles, Position, STEP, SimEvent, SimStep, SimSystems};

const WALKING_SPEED: f32 = 11.0;
/// A person who sees the helicopter within this many pixels stops and waves.
const WAVING_RANGE: f32 = 130.0;
/// Within this many pixels, the person runs to it.
const RUNNING_RANGE: f32 = 44.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, (walk.in_set(SimSystems::People), rescue.in_set(SimSystems::Touch)));
}

/// Someone who is still waiting.
#[derive(Component)]
pub struct Person;

fn walk(
    mut people: Query<(&mut Position, &mut Facing, &PatrolLine), With<Person>>,
    hull: Single<&Position, (With<Hull>, Without<Person>)>,
    obstacles: Res<Obstacles>,
) {
    for (mut position, mut facing, patrol) in &mut people {
        let at = position.current;
        let to_hull = obstacles.frame().delta(position.current, hull.current);
        let speed = if to_hull.length() < WAVING_RANGE && obstacles.sees(at, hull.current) {
            facing.0 = to_hull.x.signum();
            let runs = to_hull.length() < RUNNING_RANGE && to_hull.x.abs() > 2.0;
            if runs { 3.0 * WALKING_SPEED } else { 0.0 }
        } else {
            facing.0 = patrol.heading(at, facing.0);
            WALKING_SPEED
        };
        position.current = patrol.confine(at + Vec2::X * facing.0 * speed * STEP);
    }
}

pub(super) fn rescue(
    mut commands: Commands,
    people: Query<(Entity, &LevelObject, &Position), With<Person>>,
    hull: Single<&Position, With<Hull>>,
    obstacles: Res<Obstacles>,
    mut events: MessageWriter<SimEvent>,
) {
    let in_range = people.iter().filter(|(.., position)| {
        obstacles.frame().distance(hull.current, position.current) <= PICKUP_RANGE
    });
    for (entity, object, _) in in_range.sorted_unstable_by_key(|(_, object, _)| **object) {
        commands.entity(entity).despawn();
        events.write(SimEvent(EventKind::Rescue { object: object.0 }));
    }
}
