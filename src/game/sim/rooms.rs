//! The room that the helicopter is in.

use bevy::prelude::*;
use rescue_levels::graph::RoomId;
use rescue_levels::level::TilePos;
use rescue_study::play::EventKind;

use super::hull::Landing;
use super::{CurrentCourse, Position, SimEvent, SimStep, SimSystems, is_scripted};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        SimStep,
        enter_room.in_set(SimSystems::Hull).after(Landing).run_if(not(is_scripted)),
    );
}

/// The room that the hull is in. In a doorway, this is the room that it has just left.
#[derive(Component, Clone, Copy)]
pub struct CurrentRoom(pub Option<RoomId>);

pub(super) fn enter_room(
    hull: Single<(&Position, &mut CurrentRoom)>,
    course: Res<CurrentCourse>,
    mut events: MessageWriter<SimEvent>,
) {
    let (position, mut current) = hull.into_inner();
    if let Some(room) = course.rooms.room(TilePos::containing(position.current))
        && current.0 != Some(room)
    {
        current.0 = Some(room);
        events.write(SimEvent(EventKind::EnterRoom { room }));
    }
}
