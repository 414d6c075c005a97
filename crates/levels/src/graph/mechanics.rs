//! What a room graph may have beside doors and buttons: drafts, sockets, the cell and people.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::model::{Color, Door, GraphError, RoomGraph, RoomId};
use super::rules::{SocketId, Switches};

/// A passage with a wind through it. It can be flown one way only, under any color.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Draft {
    pub from: RoomId,
    pub to: RoomId,
}

/// A place for the cell. While the cell is in it, doors of its color are open, whichever color is active.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Socket {
    pub room: RoomId,
    pub color: Color,
}

/// A graph's drafts, sockets, cell and people. Its JSON leaves out those that are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Additions {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drafts: Vec<Draft>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sockets: Vec<Socket>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub people: Vec<RoomId>,
}

impl Additions {
    pub fn sort(&mut self) {
        let numbered = self.sockets.iter().zip(0..).sorted();
        self.cell = numbered.map(|(_, old)| Some(old)).position(|old| old == self.cell);
        self.sockets.sort();
        self.drafts.sort();
        self.people.sort();
    }
}

impl RoomGraph {
    /// The most sockets in a graph or a level. Each one multiplies the positions that must be checked.
    pub const MAX_SOCKETS: usize = 8;

    /// The same graph with these drafts in place of any that it had.
    ///
    /// ```
    /// use rescue_elite::graph::{Button, Color, Door, Draft, RoomGraph, RoomId};
    ///
    /// // The wind blows the player to a blue button, and a blue door leads back.
    /// let (start, below) = (RoomId(0), RoomId(1));
    /// let door = Door::new(start, below, Some(Color::Blue));
    /// let graph = RoomGraph::new(2, 1, vec![door], vec![Button { room: below, color: Color::Blue }])?;
    /// assert_eq!(graph.with_drafts(vec![Draft { from: start, to: below }])?.measures(&[])?.depth, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_drafts(mut self, drafts: Vec<Draft>) -> Result<Self, GraphError> {
        if self.doors.len() + drafts.len() > Self::MAX_DOORS {
            return Err(GraphError::TooManyDoors);
        }
        for draft in &drafts {
            self.confirm_room(draft.from.max(draft.to))?;
            if draft.from == draft.to {
                return Err(GraphError::Loop(draft.from));
            }
        }
        self.additions.drafts = drafts;
        Ok(self)
    }

    /// The same graph with these sockets. `cell` is the index of the one that holds the cell at the start.
    pub fn with_sockets(
        mut self,
        sockets: Vec<Socket>,
        cell: Option<usize>,
    ) -> Result<Self, GraphError> {
        if sockets.len() > Self::MAX_SOCKETS {
            return Err(GraphError::TooManySockets);
        } else if let Some(index) = cell.filter(|&index| index >= sockets.len()) {
            return Err(GraphError::NoSuchSocket(index));
        }
        for socket in &sockets {
            self.confirm_room(socket.room)?;
            if u8::from(socket.color) >= self.colors {
                return Err(GraphError::NoSuchColor(socket.color.into()));
            }
        }
        self.additions.sockets = sockets;
        self.additions.cell = cell;
        Ok(self)
    }

    /// The same graph, with someone to rescue in each of these rooms.
    pub fn with_people(mut self, people: Vec<RoomId>) -> Result<Self, GraphError> {
        people.iter().try_for_each(|&room| self.confirm_room(room))?;
        self.additions.people = people.into_iter().unique().collect();
        Ok(self)
    }

    fn confirm_room(&self, room: RoomId) -> Result<(), GraphError> {
        if room.0 < self.rooms { Ok(()) } else { Err(GraphError::NoSuchRoom(room)) }
    }

    /// Every draft.
    pub fn drafts(&self) -> &[Draft] {
        &self.additions.drafts
    }

    /// Every socket.
    pub fn sockets(&self) -> &[Socket] {
        &self.additions.sockets
    }

    /// The index of the socket that holds the cell at the start, if there is a cell.
    pub fn cell(&self) -> Option<usize> {
        self.additions.cell
    }

    /// The rooms in which someone waits. Only generator 3 lists them.
    pub fn people(&self) -> &[RoomId] {
        &self.additions.people
    }

    /// The colors of the sockets in `room`. If one holds the cell, it comes first.
    pub(crate) fn sockets_in(&self, room: RoomId) -> Vec<Color> {
        let own = self.sockets().iter().enumerate().filter(|(_, socket)| socket.room == room);
        own.sorted_by_key(|&(index, _)| self.cell() != Some(index))
            .map(|(_, socket)| socket.color)
            .collect()
    }

    /// The socket that holds the cell at the start.
    #[doc(hidden)]
    pub fn holder(&self) -> Option<Socket> {
        self.cell().map(|index| self.sockets()[index])
    }

    /// Whether it has a draft or the cell.
    #[doc(hidden)]
    pub fn has_mechanics(&self) -> bool {
        !self.drafts().is_empty() || self.cell().is_some()
    }

    pub(super) fn socket_id(&self, index: usize) -> SocketId {
        SocketId { number: index as u8, color: self.sockets()[index].color }
    }

    #[doc(hidden)]
    pub fn first_switches(&self) -> Switches {
        Switches::first(self.cell().map(|index| self.socket_id(index)))
    }

    /// The same graph with an open door in place of each draft. Those doors come last.
    pub(crate) fn with_drafts_as_doors(&self) -> Self {
        let mut graph = self.clone();
        let drafts = graph.additions.drafts.drain(..);
        graph.doors.extend(drafts.map(|draft| Door::new(draft.from, draft.to, None)));
        graph
    }
}
