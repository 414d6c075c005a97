//! A flat, quiet picture of a level, for drawing data on.

use glam::Vec2;
use image::RgbaImage;

use super::art::{Cel, Sheet, Tint};
use super::canvas::Canvas;
use crate::level::measures::TILE;
use crate::level::{Level, Tile, TilePos};

const LONGEST_SIDE: i32 = 2000;

/// Pixels of a picture for each tile of its level.
#[derive(Clone, Copy)]
pub struct Scale(pub u32);

impl Scale {
    /// The level's own, or less for a large level.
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

pub fn draw(level: &Level) -> Canvas {
    let scale = Scale::of(level);
    let mut canvas = Canvas(scale.blank(level));
    for (x, y, pixel) in canvas.0.enumerate_pixels_mut() {
        let tint =
            match level.terrain.tile(TilePos::new((x / scale.0) as i32, (y / scale.0) as i32)) {
                Tile::Air => Tint::hex(0xc9ccd4),
                Tile::Rock => Tint::hex(0x4a4c58),
                Tile::Breakable => Tint::hex(0xa87a4c),
                door => Tint::of_door(door.door_color()),
            };
        *pixel = tint.opaque();
    }
    for object in &level.objects {
        let cel = object.kind.button().map(Cel::emblem).or(object.kind.cel());
        if let Some(cel) = cel {
            canvas.stamp(cel, scale.place(object.centre()));
        }
    }
    super::draw_winds(level, scale, &mut canvas);
    canvas.stamp(Sheet::Helicopter.cel(0), scale.place(level.start().centre()));
    for at in level.exit_signs() {
        canvas.label("EXIT", scale.place(at));
    }
    canvas
}
