//! Sockets, which give up the cell or take it.

use bevy::prelude::*;
use rescue_levels::graph::{Cell, Color};
use rescue_levels::level::measures::{HULL, SOCKET_CLEARANCE};
use rescue_levels::level::{Level, ObjectId};
use rescue_study::play::EventKind;

use super::contacts::{Touchable, Touched, touch};
use super::{
    CurrentCourse, CurrentSwitches, Hull, LevelObject, Position, SimEvent, SimStep, SimSystems,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, wake.in_set(SimSystems::Touch).before(touch))
        .add_observer(take_or_put);
}

#[derive(Component)]
#[require(Touchable)]
pub struct Socket {
    pub color: Color,
    /// Whether the socket has acted, and the hull has not moved clear of it since.
    pub is_resting: bool,
}

fn is_within(level: &Level, socket: ObjectId, hull: Vec2, distance: i32) -> bool {
    let near = level.object(socket).rect().grown(distance);
    level.frame().touch(hull, HULL, near.centre(), near.size)
}

impl Socket {
    /// A socket that the hull starts on does not act until the hull has left it.
    pub(super) fn new(color: Color, level: &Level, id: ObjectId) -> Self {
        Self { color, is_resting: is_within(level, id, level.start().centre(), 0) }
    }
}

fn wake(
    mut sockets: Query<(&LevelObject, &mut Socket)>,
    hull: Single<&Position, With<Hull>>,
    course: Res<CurrentCourse>,
) {
    for (object, mut socket) in &mut sockets {
        if socket.is_resting && !is_within(&course.level, object.0, hull.current, SOCKET_CLEARANCE)
        {
            socket.is_resting = false;
        }
    }
}

fn take_or_put(
    touch: On<Touched>,
    mut sockets: Query<&mut Socket>,
    mut switches: ResMut<CurrentSwitches>,
    course: Res<CurrentCourse>,
    mut events: MessageWriter<SimEvent>,
) {
    if let Ok(mut socket) = sockets.get_mut(touch.entity)
        && !socket.is_resting
        && let Some(after) = course.level.changes(touch.object, switches.0)
    {
        switches.0 = after;
        socket.is_resting = true;
        let object = touch.object;
        let color = socket.color;
        events.write(SimEvent(match after.cell() {
            Cell::Carried => EventKind::Take { object, color },
            Cell::In(_) | Cell::Absent => EventKind::Put { object, color },
        }));
    }
}
