//! The scale of a picture that lies over a level.

use glam::Vec2;
use image::RgbaImage;

use crate::level::Level;
use crate::level::measures::TILE;

const LONGEST_SIDE: i32 = 2000;

/// Pixels of a picture for each tile of its level.
#[derive(Clone, Copy)]
pub struct Scale(pub u32);

impl Scale {
    /// The level's own scale, or a smaller one for a large level.
    pub fn of(level: &Level) -> Self {
        Self((LONGEST_SIDE / level.terrain.width().max(level.terrain.height())).clamp(1, TILE)
            as u32)
    }

    pub fn place(self, point: Vec2) -> Vec2 {
        point * self.0 as f32 / TILE as f32
    }

    /// A clear picture of the level's size.
    pub fn blank(self, level: &Level) -> RgbaImage {
        RgbaImage::new(
            level.terrain.width() as u32 * self.0,
            level.terrain.height() as u32 * self.0,
        )
    }
}
