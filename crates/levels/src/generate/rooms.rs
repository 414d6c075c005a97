//! Grows each room's territory by a cellular automaton, on a coarse grid of cells.

use glam::Vec2;
use rand::RngExt;

use super::embedding::{Embedding, Side};
use super::sizes::CORRIDOR;
use crate::graph::{RoomGraph, RoomId};
use crate::level::bits::BitGrid;
use crate::level::{Extent, Frame, Grid, TilePos, TileRect};
use crate::random::Random;

/// A room grows to at most this many times its radii.
const SPRAWL: f32 = 1.3;
const GENERATIONS: u32 = 14;

/// Which room owns each cell. Walls are cut from the rims of territories later.
#[derive(Clone)]
pub(super) struct Land {
    pub owners: Grid<Option<RoomId>>,
    /// Cells that an opening relies on, and that must keep their owner.
    pub settled: BitGrid,
}

impl Land {
    pub fn owner(&self, cell: TilePos) -> Option<RoomId> {
        self.owners.get(cell).flatten()
    }

    pub fn settle(&mut self, cells: TileRect, room: RoomId) {
        self.owners.fill(cells, Some(room));
        self.settled.fill(cells);
    }
}

/// The cells around a point through which a corridor runs.
pub(super) fn corridor_at(point: Vec2) -> TileRect {
    TileRect::new(point.x as i32, point.y as i32, 1, 1).grown(CORRIDOR / 2, CORRIDOR / 2)
}

/// The start room's cells just inside the exit.
pub(super) fn exit_front(embedding: &Embedding) -> TileRect {
    let front = corridor_at(embedding.centre(RoomId::START));
    match embedding.exit {
        Side::Left => TileRect { x: embedding.area.x, ..front },
        Side::Right => TileRect { x: embedding.area.right() - CORRIDOR, ..front },
        Side::Top => TileRect { y: embedding.area.y, ..front },
    }
}

pub(super) fn grow(graph: &RoomGraph, embedding: &Embedding, random: &mut Random) -> Land {
    let frame = Frame::flat(embedding.size);
    let mut land = Land { owners: Grid::new(frame, None), settled: BitGrid::new(frame) };
    // Each room starts as its own half of each of its links, so it is sure to touch its neighbors.
    for &link in &embedding.links {
        for room in [link.a, link.b] {
            let from = embedding.centre(room);
            let to = embedding.meeting_point(link);
            let steps = (2.0 * from.distance(to)).ceil().max(1.0);
            for step in 0..=steps as i32 {
                let cells = corridor_at(from.lerp(to, step as f32 / steps)).tiles();
                for cell in cells.filter(|&cell| embedding.area.contains(cell)) {
                    land.owners.set(cell, Some(room));
                }
            }
        }
    }
    for room in graph.rooms() {
        let core = corridor_at(embedding.centre(room));
        land.owners.fill(TileRect::at(core.corner(), Extent::new(CORRIDOR, CORRIDOR)), Some(room));
    }
    land.settle(exit_front(embedding), RoomId::START);
    spread(&mut land, embedding, random);
    land
}

/// Runs the automaton. No cell that has an owner changes.
pub(super) fn spread(land: &mut Land, embedding: &Embedding, random: &mut Random) {
    for generation in 1..=GENERATIONS {
        let reach = SPRAWL * generation as f32 / GENERATIONS as f32;
        land.owners = Grid::from_fn(land.owners.frame(), |cell| {
            land.owner(cell).or_else(|| claimant(land, embedding, cell, reach, random))
        });
    }
}

/// The automaton's rule, which gives a free cell to one of the rooms beside it. The room whose shape the cell
/// fits best gets it, but only after enough rounds for that room to reach so far. Some chance keeps the
/// outlines uneven.
fn claimant(
    land: &Land,
    embedding: &Embedding,
    cell: TilePos,
    reach: f32,
    random: &mut Random,
) -> Option<RoomId> {
    let middle = Vec2::new(cell.x as f32, cell.y as f32) + 0.5;
    let remoteness =
        |room: RoomId| ((middle - embedding.centre(room)) / embedding.radii(room)).length();
    let beside = cell.neighbors().into_iter().filter_map(|next| land.owner(next));
    let room = beside.min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)))?;
    let chance = if remoteness(room) <= reach { 0.9 } else { 0.04 };
    (embedding.area.contains(cell) && random.random_bool(chance)).then_some(room)
}
