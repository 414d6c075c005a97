//! Finds the buttons, sockets, pads and exits that the hull overlaps, and tells each one.

use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::measures::HULL;
use rescue_levels::level::{ObjectId, ObjectKind};

use super::{CurrentCourse, LevelObject, Person, Position, SimStep, SimSystems, hearts};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, touch.in_set(SimSystems::Touch).after(hearts::take_heart));
}

/// An object that observes [`Touched`].
#[derive(Component, Default)]
pub(super) struct Touchable;

/// The objects that the hull overlaps, in order.
#[derive(Component, Default)]
pub struct Contacts(pub(super) Vec<ObjectId>);

/// Triggered in each tick of a touch, in the order of the level's objects.
#[derive(EntityEvent)]
pub(super) struct Touched {
    pub entity: Entity,
    pub object: ObjectId,
    /// Whether it began in this tick. Exits that lie side by side count as one.
    pub is_new: bool,
}

pub(super) fn touch(
    mut commands: Commands,
    hull: Single<(&Position, &mut Contacts)>,
    objects: Query<(Entity, &LevelObject), With<Touchable>>,
    waiting: Query<(), With<Person>>,
    course: Res<CurrentCourse>,
) {
    let level = &course.level;
    let (position, mut contacts) = hull.into_inner();
    let before = std::mem::take(&mut contacts.0);
    let was_at_exit = before.iter().any(|&id| level.object(id).kind == ObjectKind::Exit);
    let mut has_exit_answered = false;
    let touched = objects.iter().filter(|(_, object)| {
        let placed = level.object(object.0);
        level.frame().touch(position.current, HULL, placed.centre(), placed.kind.size())
    });
    for (entity, &LevelObject(object)) in touched.sorted_unstable_by_key(|(_, object)| **object) {
        contacts.0.push(object);
        let is_exit = level.object(object).kind == ObjectKind::Exit;
        // An exit that takes the helicopter or turns it away ends the touches of that tick.
        if !has_exit_answered {
            let is_new = if is_exit { !was_at_exit } else { !before.contains(&object) };
            commands.trigger(Touched { entity, object, is_new });
            has_exit_answered = is_exit && (is_new || waiting.is_empty());
        }
    }
}
