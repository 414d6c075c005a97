//! What a pilot has seen of a level.

use glam::Vec2;

use crate::level::bits::BitGrid;
use crate::level::{Extent, Frame, TilePos, TileRect};

/// Half the width and height, in tiles, of the oval that the screen always shows.
const RANGE: Extent = Extent::new(24, 15);

#[derive(Clone)]
pub struct Sight(pub BitGrid);

impl Sight {
    pub fn new(frame: Frame) -> Self {
        Self(BitGrid::new(frame))
    }

    pub fn look_from(&mut self, at: Vec2) {
        let eye = TilePos::containing(at);
        for down in -RANGE.height..=RANGE.height {
            let height = down as f32 / (RANGE.height + 1) as f32;
            let half = (RANGE.width as f32 * (1.0 - height * height).sqrt()) as i32;
            self.0.fill(TileRect::new(eye.x - half, eye.y + down, 2 * half + 1, 1));
        }
    }

    /// Something off the map is seen with the edge nearest to it.
    pub fn has_seen(&self, at: Vec2) -> bool {
        let last = self.0.frame().bounds().pixels().end().point() - 1.0;
        self.0.contains(TilePos::containing(at.clamp(Vec2::ZERO, last)))
    }
}
