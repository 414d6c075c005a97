//! Which room each tile is in, and the room graph that the tiles really hold.

use std::collections::VecDeque;

use super::bits::BitGrid;
use super::geometry::{Extent, TilePos, TileRect};
use super::kind::ObjectKind;
use super::mechanics::Wind;
use super::model::{FloorPlan, Level, ObjectId};
use super::terrain::{Grid, Tile};
use crate::graph::{Button, Door, Draft, GraphError, RoomGraph, RoomId, Socket, Switches};

/// In a level with no floor plan, a room is a place where a box of this many tiles fits. The box is too
/// large for any of our doorways, and for most of the original game's.
const ROOM_CORE: Extent = Extent::new(10, 8);

/// The room of each tile. Rock, doors, doorways and drafts are in none.
pub struct RoomMap {
    rooms: Grid<Option<RoomId>>,
    /// A tile at which two rooms meet with no doorway between them.
    leak: Option<TilePos>,
}

/// Where a cave differs from its floor plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    /// There is a way through that the floor plan lacks.
    Leak(TilePos),
    /// A doorway does not join two rooms, or a door or a button differs from the floor plan's.
    Differs(TilePos),
}

/// A tile that is known to be in a room.
pub struct Seed {
    pub tile: TilePos,
    pub room: RoomId,
}

impl RoomMap {
    /// Follows the level's floor plan. If it has none, the cave is divided at doors and narrow places.
    pub fn of(level: &Level) -> Self {
        let Some(plan) = &level.plan else { return Self::guessed(level) };
        let mut open = level.terrain.0.mask(|tile| matches!(tile, Tile::Air | Tile::Breakable));
        for doorway in plan.doorways.iter().copied().chain(level.winds().map(|wind| wind.tiles)) {
            open.clear(doorway);
        }
        let seeds = plan.graph.rooms().map(|room| Seed { tile: plan.centres[room.index()], room });
        Self::spread(&open, seeds)
    }

    /// Rooms are numbered from the start room, with no gaps. The exit's tunnel is in none.
    fn guessed(level: &Level) -> Self {
        let mut air = level.terrain.0.mask(|tile| tile == Tile::Air);
        let mut open = level.terrain.0.mask(|tile| matches!(tile, Tile::Air | Tile::Breakable));
        for wind in level.winds() {
            air.clear(wind.tiles);
            open.clear(wind.tiles);
        }
        let start = TilePos::containing(level.start().centre());
        let mut cores: Vec<BitGrid> = air
            .fits(ROOM_CORE)
            .parts()
            .take(u8::MAX.into())
            .map(|core| core.covered(ROOM_CORE))
            .collect();
        // A small chamber counts as a room too, if it has something that the player must go to.
        let needed = level.ids(|kind| kind == ObjectKind::Person || kind.is_control());
        for tile in needed.map(|id| TilePos::containing(level.object(id).centre())).chain([start]) {
            let chamber = open.flood(tile);
            if chamber.count() > 0
                && cores.len() < u8::MAX.into()
                && !cores.iter().any(|core| core.intersects(&chamber))
            {
                cores.push(chamber);
            }
        }
        let seeds = cores.iter().zip(0..).flat_map(|(core, number)| {
            core.tiles().map(move |tile| Seed { tile, room: RoomId(number) })
        });
        let map = Self::spread(&open, seeds);
        let first = map.room(start).unwrap_or(RoomId::START);
        let renumbered = |room: RoomId| {
            if room == RoomId::START {
                first
            } else if room == first {
                RoomId::START
            } else {
                room
            }
        };
        Self { rooms: Grid::from_fn(level.frame(), |tile| map.room(tile).map(renumbered)), ..map }
    }

    /// Gives each tile of `open` the room of its nearest seed.
    pub fn spread(open: &BitGrid, seeds: impl Iterator<Item = Seed>) -> Self {
        let mut map = Self { rooms: Grid::new(open.frame(), None), leak: None };
        let mut queue: VecDeque<Seed> = seeds.filter(|seed| open.contains(seed.tile)).collect();
        for seed in &queue {
            map.rooms.set(seed.tile, Some(seed.room));
        }
        while let Some(Seed { tile, room }) = queue.pop_front() {
            for tile in tile.neighbors().into_iter().filter(|&next| open.contains(next)) {
                match map.room(tile) {
                    None => {
                        map.rooms.set(tile, Some(room));
                        queue.push_back(Seed { tile, room });
                    }
                    Some(other) if other != room => map.leak = map.leak.or(Some(tile)),
                    Some(_) => {}
                }
            }
        }
        map
    }

    pub fn room(&self, tile: TilePos) -> Option<RoomId> {
        self.rooms.get(tile).flatten()
    }

    pub fn tiles_of(&self, room: RoomId) -> BitGrid {
        self.rooms.mask(|other| other == Some(room))
    }

    /// The rooms that have a tile among `tiles`, in order.
    pub(super) fn rooms_among(&self, tiles: impl Iterator<Item = TilePos>) -> Vec<RoomId> {
        let mut rooms: Vec<RoomId> = tiles.filter_map(|tile| self.room(tile)).collect();
        rooms.sort();
        rooms.dedup();
        rooms
    }

    /// Reads the room graph from the tiles. The floor plan gives only a tile in each room, and where to
    /// look for doorways. What the doorways join, their colors and the buttons all come from the cave.
    pub fn read_graph(&self, level: &Level, plan: &FloorPlan) -> Result<RoomGraph, Mismatch> {
        if let Some(tile) = self.leak.or_else(|| self.unplanned_way(level, plan)) {
            return Err(Mismatch::Leak(tile));
        }
        let doors = plan.doorways.iter().map(|&doorway| {
            self.read_door(level, doorway).ok_or(Mismatch::Differs(doorway.middle()))
        });
        let buttons = level.objects.iter().filter_map(|object| {
            let tile = TilePos::containing(object.centre());
            let color = object.kind.button()?;
            Some(self.room(tile).map(|room| Button { room, color }).ok_or(Mismatch::Differs(tile)))
        });
        let rooms = plan.graph.room_count();
        let colors = plan.graph.color_count();
        let doors = doors.collect::<Result<_, _>>()?;
        let buttons = buttons.collect::<Result<_, _>>()?;
        RoomGraph::new(rooms, colors, doors, buttons)
            .and_then(|graph| self.with_additions(graph, level, !plan.graph.people().is_empty()))
            .map_err(|_| Mismatch::Differs(plan.centres[0]))
    }

    /// The rooms at a draft's two ends. `None` unless there are two.
    pub fn draft(&self, Wind { towards, tiles, .. }: Wind) -> Option<Draft> {
        let room = |step: i32| towards.shift(tiles, step).tiles().find_map(|tile| self.room(tile));
        Some(Draft { from: room(-1)?, to: room(1)? }).filter(|draft| draft.from != draft.to)
    }

    /// `graph` with the level's drafts and sockets, and with its people if they are to be listed.
    pub(super) fn with_additions(
        &self,
        graph: RoomGraph,
        level: &Level,
        lists_people: bool,
    ) -> Result<RoomGraph, GraphError> {
        let room = |id: ObjectId| self.room(TilePos::containing(level.object(id).centre()));
        let ids: Vec<ObjectId> = level.sockets().filter(|&id| room(id).is_some()).collect();
        let socket = |&id: &ObjectId| {
            Some(Socket { room: room(id)?, color: level.object(id).kind.color()? })
        };
        let cell = ids.iter().position(|&id| level.object(id).kind.has_cell());
        let people = level.all(ObjectKind::Person).filter(|_| lists_people).filter_map(room);
        graph
            .with_drafts(level.winds().filter_map(|wind| self.draft(wind)).collect())?
            .with_sockets(ids.iter().filter_map(socket).collect(), cell)?
            .with_people(people.collect())
    }

    /// Door tiles that join two rooms outside any doorway, or an exit with no door before it.
    fn unplanned_way(&self, level: &Level, plan: &FloorPlan) -> Option<TilePos> {
        let mut stray = level.terrain.0.mask(Tile::is_door);
        for &doorway in &plan.doorways {
            stray.clear(doorway);
        }
        let joins =
            |door: &BitGrid| self.rooms_among(door.tiles().flat_map(TilePos::neighbors)).len() > 1;
        let exits =
            level.all(ObjectKind::Exit).map(|id| TilePos::containing(level.object(id).centre()));
        let doors = stray.parts().filter(joins).filter_map(|door| door.tiles().next());
        doors.chain(exits.filter(|&tile| self.room(tile).is_some())).next()
    }

    fn read_door(&self, level: &Level, doorway: TileRect) -> Option<Door> {
        let around = doorway.grown(1, 1);
        let [a, b] = self.rooms_among(around.tiles())[..] else { return None };
        let start = around.tiles().find(|&tile| self.room(tile) == Some(a))?;
        let passes = |&switches: &Switches| {
            let mut open = BitGrid::new(level.frame());
            let is_open = |&tile: &TilePos| {
                let tile = level.terrain.tile(tile);
                tile.lock().map_or(tile != Tile::Rock, |lock| switches.opens(lock))
            };
            for tile in around.tiles().filter(is_open) {
                open.insert(tile);
            }
            open.flood(start).tiles().any(|tile| self.room(tile) == Some(b))
        };
        Switches::WITHOUT_CELL
            .into_iter()
            .find(passes)
            .map(|switches| Door::new(a, b, switches.active()))
    }
}
