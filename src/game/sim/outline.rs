//! The outline of some tiles as long segments, so that the hull has no seams to snag on.

use glam::Vec2;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::{Rect, TilePos};

/// Pixels cut off each outer corner of rock. A staircase of tiles then slides like a slope.
pub const CHAMFER: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: Vec2,
    pub to: Vec2,
}

impl Segment {
    pub fn around(rect: Rect) -> [Self; 4] {
        let first = rect.at.point();
        let last = rect.end().point();
        let corners = [first, first.with_x(last.x), last, last.with_x(first.x)];
        std::array::from_fn(|side| Self { from: corners[side], to: corners[(side + 1) % 4] })
    }
}

/// Where the map wraps, the outline breaks at the seam; the physics repeats it on both sides.
pub fn outline(tiles: &BitGrid, chamfer: f32) -> Vec<Segment> {
    let bounds = tiles.frame().bounds();
    let mut segments: Vec<Segment> = Vec::new();
    for out in TilePos::default().neighbors() {
        let mut faces = tiles.clone();
        faces -= &tiles.shifted(-out.x, -out.y);
        let along = |tile: TilePos, steps: i32| tile.offset(-out.y * steps, out.x * steps);
        let is_face = |&tile: &TilePos| bounds.contains(tile) && faces.contains(tile);
        let outward = Vec2::new(out.x as f32, out.y as f32);
        let end = |tile: TilePos, sign: i32| {
            let cut = if tiles.contains(along(tile, sign)) { 0.0 } else { chamfer };
            let half = TILE as f32 / 2.0;
            tile.centre() + outward * half + outward.perp() * sign as f32 * (half - cut)
        };
        for first in faces.tiles().filter(|&tile| !is_face(&along(tile, -1))) {
            let last =
                (0..).map(|steps| along(first, steps)).take_while(is_face).last().unwrap_or(first);
            let to = end(last, 1);
            segments.push(Segment { from: end(first, -1), to });
            if chamfer > 0.0 && !tiles.contains(along(last, 1)) {
                segments.push(Segment { from: to, to: to + (outward.perp() - outward) * chamfer });
            }
        }
    }
    segments
}
