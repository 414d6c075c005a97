//! The tiles that are solid now, for sight lines, shots and pilots.

use bevy::prelude::*;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::{Frame, Level, Tile};

#[derive(Resource, Clone)]
pub struct Obstacles {
    /// Rock, platforms, shut gates and breakable rock.
    pub blocked: BitGrid,
    pub breakable: BitGrid,
}

impl Obstacles {
    /// The obstacles with every gate shut.
    pub(super) fn at_start(level: &Level, solid: &BitGrid) -> Self {
        let mut blocked = level.terrain.0.mask(|tile| tile != Tile::Air);
        blocked |= solid;
        Self { blocked, breakable: level.terrain.0.mask(|tile| tile == Tile::Breakable) }
    }

    pub fn frame(&self) -> Frame {
        self.blocked.frame()
    }

    /// Whether nothing solid lies on the line between two points.
    pub fn sees(&self, from: Vec2, to: Vec2) -> bool {
        self.frame().sees(from, to, |tile| self.blocked.contains(tile))
    }
}
