//! The one place where a room graph's states lead on to others, by the [rules](super::rules).

use super::rules::{Control, Passage, Switches};
use super::space::Rooms;
use super::{Draft, RoomGraph, RoomId};

/// The part of the room graph that a step uses to get to its next state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Means {
    Door,
    Draft,
    Button,
    Socket,
}

/// Flying to the next room, or touching something in this one.
#[derive(Clone, Copy)]
pub(super) struct RoomStep {
    pub means: Means,
    pub to: RoomId,
    /// The switches after the step.
    pub switches: Switches,
}

/// A button, a socket or a draft, as something that a player in one room can use.
#[derive(Clone, Copy)]
pub(super) struct Fitting {
    /// The room that it is used from, as a set of one.
    pub room: Rooms,
    pub means: Means,
    /// The room that the player is in afterwards.
    pub to: RoomId,
    /// `None` for a draft.
    control: Option<Control>,
}

impl Fitting {
    /// The switches after it is used. `None` if using it does nothing.
    #[inline]
    pub fn used_with(self, switches: Switches) -> Option<Switches> {
        match self.control {
            Some(control) => switches.after(control),
            None => switches.allows(Passage::one_way(self.to), self.to).then_some(switches),
        }
    }
}

impl RoomGraph {
    /// Every step that can be taken in one of `rooms` with these switches. The doors come last.
    pub(super) fn steps_from(
        &self,
        rooms: Rooms,
        switches: Switches,
    ) -> impl Iterator<Item = RoomStep> {
        let in_reach = self.fittings().filter(move |fitting| !(fitting.room & rooms).is_empty());
        let uses = in_reach.filter_map(move |fitting| {
            let switches = fitting.used_with(switches)?;
            Some(RoomStep { means: fitting.means, to: fitting.to, switches })
        });
        let doors = self.doors.iter().flat_map(move |door| {
            [[door.a, door.b], [door.b, door.a]].map(|[from, to]| {
                let step = RoomStep { means: Means::Door, to, switches };
                (rooms.has(from) && switches.allows(door.passage(), to)).then_some(step)
            })
        });
        uses.chain(doors.flatten())
    }

    /// The buttons, then the sockets, then the drafts. A fitting's place in this order is its number.
    pub(super) fn fittings(&self) -> impl Iterator<Item = Fitting> {
        let touched = |means: Means, room: RoomId, control: Control| Fitting {
            room: Rooms::only(room),
            means,
            to: room,
            control: Some(control),
        };
        let buttons = self
            .buttons
            .iter()
            .map(move |button| touched(Means::Button, button.room, button.control()));
        let sockets = self.sockets().iter().enumerate().map(move |(index, socket)| {
            touched(Means::Socket, socket.room, Control::Socket(self.socket_id(index)))
        });
        let drafts = self.drafts().iter().map(|&Draft { from, to }| Fitting {
            room: Rooms::only(from),
            means: Means::Draft,
            to,
            control: None,
        });
        buttons.chain(sockets).chain(drafts)
    }
}
