//! Finds a place for each door on the border of its rooms, and squares the border off there.

use glam::Vec2;
use rand::RngExt;

use super::embedding::{Embedding, Link};
use super::rooms::Land;
use super::sizes::{CORRIDOR, CaveSizes, WALL};
use super::stage::Failure;
use crate::graph::{Color, RoomGraph, RoomId};
use crate::level::{DraftSize, Extent, Heading, Object, ObjectKind, TilePos, TileRect};
use crate::random::Random;

/// A door's place is looked for within this many cells of the point where its link crosses the rooms' border.
const SEARCH: i32 = 8;

/// The direction in which the hull moves through an opening.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passage {
    Sideways,
    Upright,
}

/// The space in front of an opening, on one of its sides.
#[derive(Clone, Copy, Debug)]
pub(super) struct DoorFront {
    pub room: RoomId,
    pub cells: TileRect,
}

/// A hole through the wall between two door fronts. The first front is the left or the upper one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub doorway: TileRect,
    pub passage: Passage,
    pub color: Option<Color>,
    pub rooms: [Option<RoomId>; 2],
}

impl Opening {
    /// A draft through this opening that blows into `room`. It starts one tile inside, so that it does not
    /// catch a hull which only slides along the wall.
    pub fn wind_to(&self, room: RoomId) -> Object {
        let towards = match (self.passage, self.rooms[1] == Some(room)) {
            (Passage::Sideways, true) => Heading::Right,
            (Passage::Sideways, false) => Heading::Left,
            (Passage::Upright, true) => Heading::Down,
            (Passage::Upright, false) => Heading::Up,
        };
        let inner = self.passage.stretch(self.doorway, -1, 0);
        let area = inner.pixels().union(towards.shift(inner, 1).pixels());
        Object::new(ObjectKind::Draft { towards, size: DraftSize::nearest(area.size) }, area.at)
    }
}

impl Passage {
    /// The doorway's tiles. It lies on the rooms' border, next to the door front `second`, which is given in
    /// cells.
    pub fn doorway(self, second: TileRect, sizes: CaveSizes) -> TileRect {
        let TileRect { x, y, width: side, .. } = sizes.tiles(second);
        let size = sizes.doorway();
        match self {
            Self::Sideways => {
                TileRect::new(x - WALL, y + (side - size.height) / 2, 2 * WALL, size.height)
            }
            Self::Upright => {
                TileRect::new(x + (side - size.width) / 2, y - WALL, size.width, 2 * WALL)
            }
        }
    }

    /// `area` with `along` tiles added at each end of the passage, and `across` at each side.
    pub fn stretch(self, area: TileRect, along: i32, across: i32) -> TileRect {
        match self {
            Self::Sideways => area.grown(along, across),
            Self::Upright => area.grown(across, along),
        }
    }
}

struct Candidate {
    fronts: [DoorFront; 2],
    passage: Passage,
    cost: f32,
}

/// One opening for each door, in the graph's order.
pub(super) fn open(
    graph: &RoomGraph,
    embedding: &Embedding,
    land: &mut Land,
    random: &mut Random,
) -> Result<Vec<Opening>, Failure> {
    let mut openings: Vec<Opening> = Vec::new();
    for door in graph.doors() {
        let meeting = embedding.meeting_point(Link { a: door.a, b: door.b });
        let near =
            TileRect::new(meeting.x as i32 - 1, meeting.y as i32 - 1, 1, 1).grown(SEARCH, SEARCH);
        let mut best: Option<Candidate> = None;
        for corner in near.tiles() {
            for passage in [Passage::Sideways, Passage::Upright] {
                for rooms in [[door.a, door.b], [door.b, door.a]] {
                    let fronts = fronts(corner, passage, rooms);
                    let Some(upheaval) = upheaval(&fronts, embedding, land) else { continue };
                    let doorway = passage.doorway(fronts[1].cells, embedding.sizes);
                    let middle = Vec2::new(doorway.middle().x as f32, doorway.middle().y as f32)
                        / embedding.sizes.cell as f32;
                    let cost =
                        upheaval + 0.25 * middle.distance(meeting) + random.random_range(0.0..1.5);
                    if best.as_ref().is_none_or(|best| cost < best.cost)
                        && openings.iter().all(|other| !other.doorway.grown(3, 3).overlaps(doorway))
                    {
                        best = Some(Candidate { fronts, passage, cost });
                    }
                }
            }
        }
        let Candidate { fronts, passage, .. } = best.ok_or(Failure::NoWall(door.a, door.b))?;
        for front in &fronts {
            land.settle(front.cells, front.room);
        }
        let doorway = passage.doorway(fronts[1].cells, embedding.sizes);
        let rooms = fronts.map(|front| Some(front.room));
        openings.push(Opening { doorway, passage, color: door.color, rooms });
    }
    Ok(openings)
}

pub(super) fn fronts(second: TilePos, passage: Passage, rooms: [RoomId; 2]) -> [DoorFront; 2] {
    let first = match passage {
        Passage::Sideways => second.offset(-CORRIDOR, 0),
        Passage::Upright => second.offset(0, -CORRIDOR),
    };
    let front = |room: RoomId, corner: TilePos| DoorFront {
        room,
        cells: TileRect::at(corner, Extent::new(CORRIDOR, CORRIDOR)),
    };
    [front(rooms[0], first), front(rooms[1], second)]
}

/// How much the territories would have to change to hold these door fronts, or `None` if they cannot.
fn upheaval(fronts: &[DoorFront; 2], embedding: &Embedding, land: &Land) -> Option<f32> {
    if fronts.iter().any(|front| land.owner(front.cells.middle()) != Some(front.room)) {
        return None;
    }
    let mut cost = 0.0;
    for front in fronts {
        for cell in front.cells.tiles() {
            let owner = land.owner(cell);
            if owner == Some(front.room) {
                continue;
            }
            if land.settled.contains(cell) || !embedding.area.contains(cell) {
                return None;
            }
            cost += match owner {
                Some(owner) if fronts.iter().all(|front| front.room != owner) => 3.0,
                Some(_) => 1.0,
                None => 0.3,
            };
        }
    }
    Some(cost)
}
