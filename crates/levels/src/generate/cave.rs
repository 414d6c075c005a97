//! The cave while it is being made: what is air so far, and what later stages may not change.

use super::character::Character;
use super::doors::{Opening, Passage};
use super::embedding::Embedding;
use super::rooms::Land;
use super::sizes::{CaveSizes, WALL};
use super::stage::Failure;
use crate::graph::{Color, RoomId};
use crate::level::bits::BitGrid;
use crate::level::measures::{APPROACH, TILE};
use crate::level::{Frame, Object, TilePos, TileRect};

pub(super) struct Room {
    pub id: RoomId,
    pub character: Character,
    /// The tiles that may become air: the room's territory, without its walls.
    pub interior: BitGrid,
    pub bounds: TileRect,
    /// The places that lanes must join. Each is the top-left tile of a lane's box.
    pub anchors: Vec<TilePos>,
}

pub(super) struct Gate {
    pub tiles: TileRect,
    pub color: Color,
}

pub(super) struct Cave {
    pub frame: Frame,
    pub sizes: CaveSizes,
    pub rooms: Vec<Room>,
    /// Every room's interior.
    pub interiors: BitGrid,
    pub air: BitGrid,
    pub keep_air: BitGrid,
    pub keep_rock: BitGrid,
    /// Air that lanes stay out of: platforms, buttons and pockets.
    pub obstacles: BitGrid,
    /// Doorways and the space before them, where nothing is placed.
    pub approaches: BitGrid,
    pub breakable: BitGrid,
    pub gates: Vec<Gate>,
    pub objects: Vec<Object>,
}

impl Cave {
    pub fn new(embedding: &Embedding, land: &Land, openings: &[Opening]) -> Self {
        let frame = embedding.frame();
        let empty = BitGrid::new(frame);
        let mut territories = vec![empty.clone(); embedding.shapes.len()];
        for cell in embedding.area.tiles() {
            if let Some(room) = land.owner(cell) {
                territories[room.index()]
                    .fill(embedding.sizes.tiles(TileRect::new(cell.x, cell.y, 1, 1)));
            }
        }
        let mut interiors = empty.clone();
        let room = |id: RoomId| {
            let interior = territories[id.index()].shrunk(WALL);
            interiors |= &interior;
            let bounds = interior.bounds().unwrap_or(frame.bounds());
            Room {
                id,
                character: embedding.shapes[id.index()].character,
                interior,
                bounds,
                anchors: Vec::new(),
            }
        };
        let mut cave = Self {
            frame,
            sizes: embedding.sizes,
            rooms: embedding.rooms().map(room).collect(),
            interiors,
            air: empty.clone(),
            keep_air: empty.clone(),
            keep_rock: empty.clone(),
            obstacles: empty.clone(),
            approaches: empty.clone(),
            breakable: empty,
            gates: Vec::new(),
            objects: Vec::new(),
        };
        for opening in openings {
            cave.add_opening(opening);
        }
        cave
    }

    pub fn room(&self, id: RoomId) -> &Room {
        &self.rooms[id.index()]
    }

    /// Cuts the doorway, frames it with rock, and keeps a lane's box clear at each end.
    pub fn add_opening(&mut self, &Opening { doorway, passage, color, rooms }: &Opening) {
        self.keep_rock.fill(passage.stretch(doorway, 0, 2));
        self.keep_rock.clear(doorway);
        self.keep_air.fill(doorway);
        self.approaches.fill(doorway.grown(APPROACH / TILE, APPROACH / TILE));
        self.gates
            .extend(color.map(|color| Gate { tiles: passage.stretch(doorway, -1, 0), color }));
        let lane = self.sizes.lane;
        let porches = match passage {
            Passage::Sideways => [doorway.x - lane.width, doorway.right()].map(|x| TileRect {
                x,
                width: lane.width,
                ..doorway
            }),
            Passage::Upright => [doorway.y - lane.height, doorway.bottom()].map(|y| TileRect {
                y,
                height: lane.height,
                ..doorway
            }),
        };
        for (room, porch) in rooms.into_iter().zip(porches) {
            if let Some(room) = room {
                self.keep_air.fill(porch);
                self.rooms[room.index()].anchors.push(porch.corner());
            }
        }
    }

    /// The top-left tiles at which a lane's box fits in `room`, without overlapping `also`.
    pub fn lane_spots(&self, room: RoomId, also: &[TileRect]) -> BitGrid {
        let mut open = self.room(room).interior.clone();
        open -= &self.keep_rock;
        open -= &self.obstacles;
        for &area in also {
            open.clear(area);
        }
        open.fits(self.sizes.lane)
    }

    /// Whether lanes could join all of the room's anchors and `extra` if the tiles in `blocked` were rock.
    pub fn can_join(&self, room: RoomId, extra: TilePos, blocked: &[TileRect]) -> bool {
        let reached = self.lane_spots(room, blocked).flood(extra);
        self.room(room).anchors.iter().all(|&anchor| reached.contains(anchor))
    }

    /// Fails if some room's doors cannot be joined by lanes.
    pub fn confirm_ways(&self) -> Result<(), Failure> {
        let is_pinched = |room: &&Room| !self.can_join(room.id, room.anchors[0], &[]);
        self.rooms.iter().find(is_pinched).map_or(Ok(()), |room| Err(Failure::Pinched(room.id)))
    }
}
