//! How far people and enemies move from where they were placed.

use glam::Vec2;

use super::bits::BitGrid;
use super::enemies::Movement;
use super::geometry::{Pixel, Rect, TileRect};
use super::measures::TILE;
use super::model::{Level, Object};
use super::terrain::Tile;

/// The line along which an object patrols. The sim keeps to it, and the checker judges it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patrol {
    /// The object's box at the left or top end.
    pub first: Rect,
    /// The enemy's box at the far end of its patrol.
    pub last: Rect,
}

impl Patrol {
    /// The patrol of `object` in `level`, whose solid tiles are `solid`.
    pub fn of(object: &Object, level: &Level, solid: &BitGrid) -> Self {
        let clear = |rect: Rect| {
            rect.tiles()
                .tiles()
                .all(|tile| level.terrain.0.get(tile) == Some(Tile::Air) && !solid.contains(tile))
        };
        let stands = |rect: Rect| {
            let floor = TileRect { y: rect.end().tile().y, height: 1, ..rect.tiles() };
            clear(rect) && solid.all_in(floor)
        };
        let stretch = |step: Pixel, leash: i32, allowed: &dyn Fn(Rect) -> bool| -> Self {
            let end = |step: Pixel| {
                std::iter::successors(Some(object.rect()), |&rect| {
                    Some(Rect { at: rect.at + step, ..rect }).filter(|&next| allowed(next))
                })
                .take(leash as usize + 1)
                .last()
                .unwrap_or(object.rect())
            };
            Self { first: end(Pixel::default() - step), last: end(step) }
        };
        match object.kind.movement() {
            Movement::Ground { leash } => stretch(Pixel::new(1, 0), leash, &stands),
            Movement::Vertical { leash } => stretch(Pixel::new(0, 1), leash, &clear),
            Movement::Free => Self { first: object.rect(), last: object.rect() },
        }
    }

    /// All that the object covers on its way.
    pub fn area(&self) -> Rect {
        self.first.union(self.last)
    }

    /// The nearest centre on the patrol.
    pub fn confine(&self, centre: Vec2) -> Vec2 {
        centre.clamp(self.first.centre(), self.last.centre())
    }

    /// The direction in which to go from `centre`, on a horizontal patrol. It is `before`, except that it turns
    /// back at either end.
    pub fn heading(&self, centre: Vec2, before: f32) -> f32 {
        match centre.x {
            x if x <= self.first.centre().x => 1.0,
            x if x >= self.last.centre().x => -1.0,
            _ => before,
        }
    }

    /// Centres along the patrol, half a tile apart at most, both ends included.
    pub fn posts(&self) -> impl Iterator<Item = Vec2> + use<> {
        let first = self.first.centre();
        let last = self.last.centre();
        let steps = (2.0 * first.distance(last) / TILE as f32).ceil().max(1.0);
        (0..=steps as i32).map(move |step| first.lerp(last, step as f32 / steps))
    }
}
