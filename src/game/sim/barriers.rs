//! The walls that change: gates and breakable rock.

use super::hull::tiles_under;
use super::outline::{Segment, outline};
use super::physics::{Physics, Wall, WallId};
use super::{Course, CueKind, Sim};
use crate::level::bits::BitGrid;
use crate::level::{Tile, TilePos, TileRect};

pub struct Gate {
    pub is_open: bool,
    wall: Option<WallId>,
}

pub struct Barriers {
    /// Every tile that is solid now.
    pub blocked: BitGrid,
    /// In the order of the course's gates.
    pub gates: Vec<Gate>,
    pub breakable: BitGrid,
    breakable_wall: Option<WallId>,
}

impl Barriers {
    pub(super) fn new(course: &Course, physics: &mut Physics) -> Self {
        physics.add(&course.wall);
        let mut blocked = course.level.terrain.0.mask(|tile| tile != Tile::Air);
        blocked |= &course.solid;
        let mut barriers = Self {
            blocked,
            gates: course
                .gates
                .iter()
                .map(|gate| Gate { is_open: false, wall: physics.add(&gate.wall) })
                .collect(),
            breakable: course.level.terrain.0.mask(|tile| tile == Tile::Breakable),
            breakable_wall: None,
        };
        barriers.rebuild_breakable(physics);
        barriers
    }

    pub fn breakable_outline(&self) -> Vec<Segment> {
        outline(&self.breakable, 0.0)
    }

    fn rebuild_breakable(&mut self, physics: &mut Physics) {
        physics.remove(self.breakable_wall);
        self.breakable_wall =
            physics.add(&Wall::new(&self.breakable_outline(), self.breakable.frame()));
    }
}

impl Sim {
    /// Opens the gates of the active color, and closes each of the others once the hull is clear.
    pub(super) fn move_gates(&mut self) {
        let (frame, hull) = (self.frame(), tiles_under(self.hull.place.at, 0.5));
        for (gate, plan) in self.barriers.gates.iter_mut().zip(&self.course.gates) {
            let holds_hull = || {
                hull.tiles()
                    .filter_map(|tile| frame.locate(tile))
                    .any(|tile| plan.tiles.contains(&tile))
            };
            let is_open = self.active == Some(plan.color) || (gate.is_open && holds_hull());
            if is_open == gate.is_open {
                continue;
            }
            gate.is_open = is_open;
            if is_open {
                self.physics.remove(gate.wall.take());
                plan.tiles.iter().for_each(|&tile| self.barriers.blocked.remove(tile));
                self.barriers.blocked |= &self.course.solid;
            } else {
                gate.wall = self.physics.add(&plan.wall);
                plan.tiles.iter().for_each(|&tile| self.barriers.blocked.insert(tile));
            }
        }
    }

    /// Breaks `tile` and its neighbors, so that one shot makes a hole that the hull fits through.
    pub(super) fn shatter(&mut self, tile: TilePos) {
        for tile in TileRect::spanning(tile, tile).grown(1, 1).tiles() {
            if self.barriers.breakable.contains(tile) {
                self.barriers.breakable.remove(tile);
                self.barriers.blocked.remove(tile);
                self.cue(CueKind::Crumble, tile.centre());
            }
        }
        self.barriers.blocked |= &self.course.solid;
        self.barriers.rebuild_breakable(&mut self.physics);
    }
}
