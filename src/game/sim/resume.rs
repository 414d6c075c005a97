//! Puts a level that has just been spawned into the state of a checkpoint.

use bevy::prelude::*;
use rescue_levels::level::{ObjectKind, TilePos};
use rescue_study::play::{Checkpoint, Event, EventKind};

use super::breakable::{BreakableRock, rebuild_wall};
use super::gates::open_and_shut;
use super::rooms::CurrentRoom;
use super::{Collapse, CurrentCourse, CurrentSwitches, Health, LevelObject, Position};

pub fn resume(world: &mut World, checkpoint: &Checkpoint) {
    // These fail only if no level is spawned, and then there is nothing to change.
    world.run_system_cached_with(restore, checkpoint).ok();
    world.run_system_cached(rebuild_wall).ok();
    world.run_system_cached(open_and_shut).ok();
}

fn restore(
    InRef(checkpoint): InRef<Checkpoint>,
    mut commands: Commands,
    hull: Single<(&mut Position, &mut Health, &mut CurrentRoom)>,
    objects: Query<(Entity, &LevelObject)>,
    mut switches: ResMut<CurrentSwitches>,
    mut rock: BreakableRock,
    course: Res<CurrentCourse>,
) {
    let (mut position, mut health, mut room) = hull.into_inner();
    let corner = course.level.corner;
    *position = Position::new((checkpoint.at - corner).point());
    *health = Health::SHIELDED;
    room.0 = course.rooms.room(TilePos::containing(position.current));
    rock.clear(checkpoint.broken.iter().map(|&at| (at - corner).tile()));
    let is_rescue = |event: &&Event| matches!(event.kind, EventKind::Rescue { .. });
    let rescues = checkpoint.events.iter().filter(is_rescue).count();
    if rescues == course.level.all(ObjectKind::Person).count() {
        // The cave stayed up at the last rescue, unless an event below says that it fell.
        commands.insert_resource(Collapse::Never);
    }
    for event in &checkpoint.events {
        match event.kind {
            EventKind::Rescue { object }
            | EventKind::Kill { object }
            | EventKind::Heart { object } => {
                if let Some((entity, _)) = objects.iter().find(|(_, own)| own.0 == object) {
                    commands.entity(entity).try_despawn();
                }
            }
            EventKind::Collapse { .. } => commands.insert_resource(Collapse::Resuming),
            other => switches.follow(other, &course.level),
        }
    }
}
