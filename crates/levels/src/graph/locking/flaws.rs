//! What would keep a graph's level from being fair.

use crate::graph::space::Space;
use crate::graph::{Button, Door, RoomGraph, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// A door that can be flown up to, and never passed.
    Shut(Door),
    /// A state that can be reached, with no way to the exit.
    Trap(State),
    /// A button that can be reached only while its own color is active.
    Idle(Button),
}

impl RoomGraph {
    /// The graph's flaws. With none, everyone can be rescued too, because any room that is reachable from the
    /// start is also reachable from the goal.
    pub(crate) fn flaws(&self) -> Vec<Flaw> {
        self.flaws_in(&Space::of(self))
    }

    pub(super) fn flaws_in(&self, space: &Space) -> Vec<Flaw> {
        let reached = space.reachable();
        let rooms = reached.rooms();
        let is_shut = |door: &&Door| {
            let mut beside = reached.in_room(door.a).chain(reached.in_room(door.b));
            (rooms.has(door.a) || rooms.has(door.b))
                && !beside.any(|state| door.is_passable_from(state))
        };
        let shut: Vec<Flaw> =
            self.doors.iter().filter(is_shut).map(|&door| Flaw::Shut(door)).collect();
        if !shut.is_empty() {
            return shut;
        }
        let is_idle = |button: &&Button| {
            reached
                .in_room(button.room)
                .all(|state| state.switches().after(button.control()).is_none())
        };
        let idle = self.buttons.iter().filter(is_idle).map(|&button| Flaw::Idle(button));
        reached.without(space.alive()).map(Flaw::Trap).chain(idle).collect()
    }
}
