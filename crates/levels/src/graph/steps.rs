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
    /// A number for its button, socket, draft or door, counted in that order.
    pub number: usize,
    pub to: RoomId,
    /// The switches after the step.
    pub switches: Switches,
}

impl RoomGraph {
    /// Every step that can be taken in one of `rooms` with these switches, in the order of their numbers.
    pub(super) fn steps_from(
        &self,
        rooms: Rooms,
        switches: Switches,
    ) -> impl Iterator<Item = RoomStep> {
        let first_door = self.buttons.len() + self.sockets().len() + self.drafts().len();
        let doors = (first_door..).zip(&self.doors).flat_map(move |(number, door)| {
            [[door.a, door.b], [door.b, door.a]].map(|[from, to]| {
                let step = RoomStep { means: Means::Door, number, to, switches };
                (rooms.has(from) && switches.allows(door.passage(), to)).then_some(step)
            })
        });
        self.touches_and_drafts(rooms, switches).chain(doors.flatten())
    }

    /// The same without the doors.
    #[inline]
    pub(super) fn touches_and_drafts(
        &self,
        rooms: Rooms,
        switches: Switches,
    ) -> impl Iterator<Item = RoomStep> {
        let touch = move |means: Means, number: usize, room: RoomId, control: Control| {
            let switches = rooms.has(room).then(|| switches.after(control))??;
            Some(RoomStep { means, number, to: room, switches })
        };
        let first_socket = self.buttons.len();
        let first_draft = first_socket + self.sockets().len();
        let buttons = (0..).zip(&self.buttons).filter_map(move |(number, button)| {
            touch(Means::Button, number, button.room, button.control())
        });
        let sockets = self.sockets().iter().enumerate().filter_map(move |(index, socket)| {
            touch(
                Means::Socket,
                first_socket + index,
                socket.room,
                Control::Socket(self.socket_id(index)),
            )
        });
        let drafts =
            (first_draft..).zip(self.drafts()).filter_map(move |(number, &Draft { from, to })| {
                let step = RoomStep { means: Means::Draft, number, to, switches };
                (rooms.has(from) && switches.allows(Passage::one_way(to), to)).then_some(step)
            });
        buttons.chain(sockets).chain(drafts)
    }
}
