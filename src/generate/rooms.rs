//! Grows each room's territory by a cellular automaton, on a coarse grid of cells.

use glam::Vec2;
use rand::RngExt;

use super::embedding::{Embedding, Side};
use super::gauge::CORRIDOR;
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
pub(super) fn exit_court(layout: &Embedding) -> TileRect {
    let court = corridor_at(layout.centre(RoomId::START));
    match layout.exit {
        Side::Left => TileRect { x: layout.area.x, ..court },
        Side::Right => TileRect { x: layout.area.right() - CORRIDOR, ..court },
        Side::Top => TileRect { y: layout.area.y, ..court },
    }
}

pub(super) fn grow(graph: &RoomGraph, layout: &Embedding, random: &mut Random) -> Land {
    let frame = Frame::flat(layout.size);
    let mut land = Land { owners: Grid::new(frame, None), settled: BitGrid::new(frame) };
    // Each room starts as its halves of its links, so it is sure to meet its neighbors.
    for &link in &layout.links {
        for room in [link.a, link.b] {
            let (from, to) = (layout.centre(room), layout.meeting_point(link));
            let steps = (2.0 * from.distance(to)).ceil().max(1.0);
            for step in 0..=steps as i32 {
                let cells = corridor_at(from.lerp(to, step as f32 / steps)).tiles();
                for cell in cells.filter(|&cell| layout.area.contains(cell)) {
                    land.owners.set(cell, Some(room));
                }
            }
        }
    }
    for room in graph.rooms() {
        let core = corridor_at(layout.centre(room));
        land.owners.fill(TileRect::at(core.corner(), Extent::new(CORRIDOR, CORRIDOR)), Some(room));
    }
    land.settle(exit_court(layout), RoomId::START);
    spread(&mut land, layout, random);
    land
}

/// Runs the automaton. No cell that has an owner changes.
pub(super) fn spread(land: &mut Land, layout: &Embedding, random: &mut Random) {
    for generation in 1..=GENERATIONS {
        let reach = SPRAWL * generation as f32 / GENERATIONS as f32;
        land.owners = Grid::from_fn(land.owners.frame(), |cell| {
            land.owner(cell).or_else(|| claimant(land, layout, cell, reach, random))
        });
    }
}

/// The automaton's rule: a free cell falls to the neighboring room whose shape it fits best, once
/// that room has grown so far. Chance makes the outlines uneven.
fn claimant(
    land: &Land,
    layout: &Embedding,
    cell: TilePos,
    reach: f32,
    random: &mut Random,
) -> Option<RoomId> {
    let middle = Vec2::new(cell.x as f32, cell.y as f32) + 0.5;
    let remoteness = |room: RoomId| ((middle - layout.centre(room)) / layout.radii(room)).length();
    let beside = cell.neighbors().into_iter().filter_map(|next| land.owner(next));
    let room = beside.min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)))?;
    let chance = if remoteness(room) <= reach { 0.9 } else { 0.04 };
    (layout.area.contains(cell) && random.random_bool(chance)).then_some(room)
}
