//! The one place where a room graph's states lead on to others, by the [rules](super::rules).

use super::rules::{Control, Passage, Switches};
use super::space::Rooms;
use super::{RoomGraph, RoomId};

/// What a step uses.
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
    pub from: RoomId,
    pub to: RoomId,
    /// After the step.
    pub switches: Switches,
}

impl RoomGraph {
    /// Every step that can be taken in one of `rooms` with these switches, in the order of their numbers.
    #[inline]
    pub(super) fn steps_from(
        &self,
        rooms: Rooms,
        switches: Switches,
    ) -> impl Iterator<Item = RoomStep> {
        let touch = move |means: Means, number: usize, room: RoomId, control: Control| {
            let switches = rooms.has(room).then(|| switches.after(control))??;
            Some(RoomStep { means, number, from: room, to: room, switches })
        };
        let cross = move |means: Means,
                          number: usize,
                          [from, to]: [RoomId; 2],
                          passage: Passage<RoomId>| {
            (rooms.has(from) && switches.allows(passage, to)).then_some(RoomStep {
                means,
                number,
                from,
                to,
                switches,
            })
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
        let drafts = (first_draft..).zip(self.drafts()).filter_map(move |(number, draft)| {
            cross(Means::Draft, number, [draft.from, draft.to], Passage::one_way(draft.to))
        });
        let doors = (first_draft + self.drafts().len()..).zip(&self.doors).flat_map(
            move |(number, door)| {
                [[door.a, door.b], [door.b, door.a]]
                    .map(|ends| cross(Means::Door, number, ends, door.passage()))
            },
        );
        buttons.chain(sockets).chain(drafts).chain(doors.flatten())
    }
}
