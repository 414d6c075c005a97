//! Hearts, which give a hit point back to a helicopter that has lost one.

use bevy::prelude::*;
use rescue_levels::level::measures::PICKUP_RANGE;
use rescue_study::play::EventKind;

use super::{
    CurrentCourse, Health, LevelObject, MAX_HEALTH, Position, SimEvent, SimStep, SimSystems, people,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, take_heart.in_set(SimSystems::Touch).after(people::rescue));
}

#[derive(Component)]
pub struct Heart;

pub(super) fn take_heart(
    mut commands: Commands,
    hearts: Query<(Entity, &LevelObject), With<Heart>>,
    hull: Single<(&Position, &mut Health)>,
    course: Res<CurrentCourse>,
    mut events: MessageWriter<SimEvent>,
) {
    let level = &course.level;
    let (position, mut health) = hull.into_inner();
    let in_range = hearts.iter().filter(|(_, object)| {
        level.frame().distance(position.current, level.object(object.0).centre()) <= PICKUP_RANGE
    });
    if health.points < MAX_HEALTH
        && let Some((entity, object)) = in_range.min_by_key(|(_, object)| **object)
    {
        health.points += 1;
        commands.entity(entity).despawn();
        events.write(SimEvent(EventKind::Heart { object: object.0 }));
    }
}
