//! Drafts, sockets and the cell, as a level has them.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::geometry::{Extent, Heading, TILE, TileRect};
use super::{Frame, HULL, Level, ObjectId, ObjectKind};
use crate::graph::puzzle::MoveKind;
use crate::graph::{Cell, Control, RoomGraph, SocketId, Switches};

/// The size of a draft's box. Each side is 8 to 256 pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct DraftSize {
    width: i32,
    height: i32,
}

#[derive(Deserialize)]
struct Unchecked {
    width: i32,
    height: i32,
}

impl TryFrom<Unchecked> for DraftSize {
    type Error = &'static str;

    fn try_from(Unchecked { width, height }: Unchecked) -> Result<Self, Self::Error> {
        Some(Self::nearest(Extent::new(width, height)))
            .filter(|&size| size == Self { width, height })
            .ok_or("each side of a draft must be 8 to 256 pixels")
    }
}

impl DraftSize {
    pub(crate) const MOST_TILES: i32 = 32;

    #[doc(hidden)]
    pub fn nearest(size: Extent) -> Self {
        let side = |pixels: i32| pixels.clamp(TILE, Self::MOST_TILES * TILE);
        Self { width: side(size.width), height: side(size.height) }
    }

    /// The draft's width and height in pixels.
    pub fn extent(self) -> Extent {
        Extent::new(self.width, self.height)
    }
}

/// Where a draft blows: in every tile that its box overlaps.
#[derive(Clone, Copy, Debug)]
pub struct Wind {
    pub object: ObjectId,
    pub towards: Heading,
    pub tiles: TileRect,
}

impl Wind {
    /// Whether the wind acts on a hull with its centre there.
    pub fn holds(self, frame: Frame, hull: Vec2) -> bool {
        let area = self.tiles.pixels();
        frame.touch(hull, HULL, area.centre(), area.size)
    }

    /// How much further the wind must carry the hull before it lets go.
    pub fn still_to_go(self, frame: Frame, hull: Vec2) -> f32 {
        let area = self.tiles.pixels();
        let ahead = self.towards.vector();
        (area.size.vector() + HULL.vector()).dot(ahead.abs()) / 2.0
            - frame.delta(area.centre(), hull).dot(ahead)
    }
}

impl Level {
    #[doc(hidden)]
    pub fn winds(&self) -> impl Iterator<Item = Wind> + '_ {
        self.objects.iter().enumerate().filter_map(|(index, object)| match object.kind {
            ObjectKind::Draft { towards, .. } => {
                Some(Wind { object: ObjectId(index), towards, tiles: object.rect().tiles() })
            }
            _ => None,
        })
    }

    #[doc(hidden)]
    pub fn sockets(&self) -> impl Iterator<Item = ObjectId> + '_ {
        self.ids(|kind| matches!(kind, ObjectKind::Socket { .. }))
    }

    /// The smallest number of colors that includes those of all the level's sockets.
    pub(super) fn colors_of_sockets(&self) -> u8 {
        let colors = self.sockets().filter_map(|id| self.object(id).kind.color());
        colors.map(|color| u8::from(color) + 1).max().unwrap_or(1)
    }

    /// Whether it has a draft, a socket or a hazard, which the original game and versions 1 to 3 of the format lack.
    pub(crate) fn has_new_objects(&self) -> bool {
        self.has_drafts_or_sockets() || self.hazards().next().is_some()
    }

    #[doc(hidden)]
    pub fn has_drafts_or_sockets(&self) -> bool {
        self.winds().next().is_some() || self.sockets().next().is_some()
    }

    /// Whether it has a draft or the cell.
    #[doc(hidden)]
    pub fn has_mechanics(&self) -> bool {
        self.winds().next().is_some() || self.first_switches().cell() != Cell::Absent
    }

    fn socket_id(&self, id: ObjectId) -> Option<SocketId> {
        let ObjectKind::Socket { color, .. } = self.objects.get(id.0)?.kind else { return None };
        Some(SocketId { number: self.sockets().position(|other| other == id)? as u8, color })
    }

    /// `None` for an object that never changes a door, and for an id that the level lacks.
    #[doc(hidden)]
    pub fn control(&self, id: ObjectId) -> Option<Control> {
        let button = self.objects.get(id.0)?.kind.button().map(Control::Button);
        button.or_else(|| self.socket_id(id).map(Control::Socket))
    }

    /// The switches after an object is touched. `None` if the touch does nothing. [`Switches`] has an example.
    pub fn changes(&self, id: ObjectId, switches: Switches) -> Option<Switches> {
        switches.after(self.control(id)?)
    }

    /// The switches as play begins.
    pub fn first_switches(&self) -> Switches {
        Switches::first(self.ids(ObjectKind::has_cell).next().and_then(|id| self.socket_id(id)))
    }

    /// The socket that has the cell, with these switches.
    pub fn socket_with_cell(&self, switches: Switches) -> Option<ObjectId> {
        let Cell::In(socket) = switches.cell() else { return None };
        self.sockets().nth(socket.number.into())
    }

    pub(crate) fn all_switches(&self) -> Vec<Switches> {
        self.first_switches().all(self.sockets().filter_map(|id| self.socket_id(id)))
    }

    pub(super) fn confirm_sockets(self) -> Result<Self, Fault> {
        match [self.sockets().count(), self.ids(ObjectKind::has_cell).count()] {
            [sockets, _] if sockets > RoomGraph::MAX_SOCKETS => Err(Fault::TooManySockets(sockets)),
            [_, cells] if cells > 1 => Err(Fault::TooManyCells(cells)),
            _ => Ok(self),
        }
    }
}

impl ObjectKind {
    /// Whether it is the socket that holds the cell at the start.
    pub(crate) fn has_cell(self) -> bool {
        matches!(self, Self::Socket { cell: true, .. })
    }

    /// The kind of move that uses this object. `None` if no move does.
    #[doc(hidden)]
    pub fn move_kind(self) -> Option<MoveKind> {
        match self {
            Self::Button { .. } => Some(MoveKind::Press),
            Self::Socket { .. } => Some(MoveKind::Socket),
            Self::Draft { .. } => Some(MoveKind::Draft),
            _ => None,
        }
    }
}
