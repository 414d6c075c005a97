//! A record of the generator at work, for the lab to show.

use serde::{Deserialize, Serialize};

use super::Stage;
use super::cave::Cave;
use super::embedding::Embedding;
use super::rooms::Land;
use crate::graph::{Color, RoomGraph, RoomId, ScoredGraph};
use crate::level::measures::TILE;
use crate::level::{Grid, Level, Object, Tile, TilePos};
use crate::search::TreeNode;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    Rock,
    Room(RoomId),
    Air,
    Door(Color),
    Thing,
}

/// The map as a stage left it.
#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    pub stage: Stage,
    pub tiles: Grid<Mark>,
}

/// The best graph that the search had at some point.
#[derive(Serialize, Deserialize)]
pub struct Best {
    pub graph: RoomGraph,
    pub cost: f32,
    pub evaluations: u32,
}

/// The last search, and the last cave that was tried.
#[derive(Default, Serialize, Deserialize)]
pub struct Trace {
    pub bests: Vec<Best>,
    /// Empty for a search that keeps no tree.
    pub tree: Vec<TreeNode>,
    pub snapshots: Vec<Snapshot>,
}

impl Trace {
    pub(super) fn see(&mut self, &ScoredGraph { graph, cost, progress, .. }: &ScoredGraph) {
        if progress.evaluations == 1 {
            self.bests.clear();
        }
        if self.bests.last().is_none_or(|best| cost < best.cost) {
            self.bests.push(Best { graph: graph.clone(), cost, evaluations: progress.evaluations });
        }
    }
}

pub(super) fn of_embedding(embedding: &Embedding) -> Grid<Mark> {
    let mut tiles = Grid::from_fn(embedding.frame(), |tile| {
        let holds = |&room: &RoomId| {
            ((tile.centre() / (TILE * embedding.sizes.cell) as f32 - embedding.centre(room))
                / embedding.radii(room))
            .length()
                < 0.8
        };
        embedding.rooms().find(holds).map_or(Mark::Rock, Mark::Room)
    });
    for link in &embedding.links {
        let [from, to] =
            [link.a, link.b].map(|room| embedding.centre(room) * embedding.sizes.cell as f32);
        let points = (0..=200).map(|step| from.lerp(to, step as f32 / 200.0));
        for at in points {
            tiles.set(TilePos::new(at.x as i32, at.y as i32), Mark::Thing);
        }
    }
    tiles
}

pub(super) fn of_land(embedding: &Embedding, land: &Land) -> Grid<Mark> {
    Grid::from_fn(embedding.frame(), |tile| {
        land.owner(TilePos::new(tile.x / embedding.sizes.cell, tile.y / embedding.sizes.cell))
            .map_or(Mark::Rock, Mark::Room)
    })
}

fn with_things(mut tiles: Grid<Mark>, objects: &[Object]) -> Grid<Mark> {
    for object in objects {
        tiles.fill(object.rect().tiles(), Mark::Thing);
    }
    tiles
}

pub(super) fn of_cave(cave: &Cave) -> Grid<Mark> {
    let is_hollow = cave.air.count() > 0;
    let mut tiles = Grid::new(cave.frame, Mark::Rock);
    for tile in cave.keep_air.tiles() {
        tiles.set(tile, Mark::Air);
    }
    for room in &cave.rooms {
        for tile in room.interior.tiles().filter(|&tile| !is_hollow || cave.air.contains(tile)) {
            tiles.set(tile, Mark::Room(room.id));
        }
    }
    for gate in &cave.gates {
        tiles.fill(gate.tiles, Mark::Door(gate.color));
    }
    with_things(tiles, &cave.objects)
}

pub(super) fn of_level(level: &Level) -> Grid<Mark> {
    let tiles = Grid::from_fn(level.frame(), |tile| match level.terrain.tile(tile) {
        Tile::Air => Mark::Air,
        other => other.door_color().map_or(Mark::Rock, Mark::Door),
    });
    with_things(tiles, &level.objects)
}
