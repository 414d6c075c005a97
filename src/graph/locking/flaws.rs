//! What would keep a graph's level from being fair.

use crate::graph::generator1::masks::{AtGoal, RoomSet, WideSpace};
use crate::graph::{Button, Color, Door, RoomGraph, State};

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
    /// With none, everyone can always be rescued too: whatever the start reaches, the goal does.
    pub(crate) fn flaws(&self) -> Vec<Flaw> {
        self.flaws_in(&WideSpace::of(self))
    }

    pub(super) fn flaws_in(&self, space: &WideSpace) -> Vec<Flaw> {
        let reached = space.reachable(AtGoal::FlyOn);
        let is_shut = |door: &&Door| {
            let is_met = reached.rooms().has(door.a) || reached.rooms().has(door.b);
            is_met
                && door.color.is_some()
                && !reached.contains(State { room: door.a, active: door.color })
        };
        let shut: Vec<Flaw> =
            self.doors.iter().filter(is_shut).map(|&door| Flaw::Shut(door)).collect();
        if !shut.is_empty() {
            return shut;
        }
        let is_idle = |button: &&Button| {
            let mut others =
                Color::OF_LAYER.into_iter().filter(|&active| active != Some(button.color));
            !others.any(|active| reached.contains(State { room: button.room, active }))
        };
        let idle = self.buttons.iter().filter(is_idle).map(|&button| Flaw::Idle(button));
        reached.without(&space.alive()).each().map(Flaw::Trap).chain(idle).collect()
    }
}
