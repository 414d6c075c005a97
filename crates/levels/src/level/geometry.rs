//! Positions and boxes, in pixels and in tiles. x points right and y points down.

use std::ops::{Add, Sub};

use glam::Vec2;
use rescue_platform::json::coordinate;
use serde::{Deserialize, Serialize};

/// The side of a tile, in pixels.
pub const TILE: i32 = 8;

/// A position in whole pixels.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[allow(missing_docs)]
pub struct Pixel {
    #[serde(deserialize_with = "coordinate")]
    pub x: i32,
    #[serde(deserialize_with = "coordinate")]
    pub y: i32,
}

impl Pixel {
    /// The pixel `x` from the left and `y` from the top.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    #[doc(hidden)]
    pub fn nearest(point: Vec2) -> Self {
        Self::new(point.x.round() as i32, point.y.round() as i32)
    }

    #[doc(hidden)]
    pub fn point(self) -> Vec2 {
        Vec2::new(self.x as f32, self.y as f32)
    }

    /// The tile that this pixel is in.
    pub fn tile(self) -> TilePos {
        TilePos::new(self.x.div_euclid(TILE), self.y.div_euclid(TILE))
    }
}

impl Add for Pixel {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Pixel {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

/// A width and a height, in the unit of whatever it measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Extent {
    pub width: i32,
    pub height: i32,
}

impl Extent {
    /// An extent of `width` by `height`.
    pub const fn new(width: i32, height: i32) -> Self {
        Self { width, height }
    }

    /// The width as `x` and the height as `y`.
    pub fn vector(self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }
}

/// One of the four directions along the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Heading {
    Left,
    Right,
    Up,
    Down,
}

impl Heading {
    #[doc(hidden)]
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Up, Self::Down];

    /// One unit in this direction, with `y` pointing down.
    pub fn vector(self) -> Vec2 {
        self.step(TilePos::default(), 1).corner().point() / TILE as f32
    }

    pub(crate) fn step(self, from: TilePos, tiles: i32) -> TilePos {
        match self {
            Self::Left => from.offset(-tiles, 0),
            Self::Right => from.offset(tiles, 0),
            Self::Up => from.offset(0, -tiles),
            Self::Down => from.offset(0, tiles),
        }
    }

    /// `area`, moved by so many tiles.
    #[doc(hidden)]
    pub fn shift(self, area: TileRect, tiles: i32) -> TileRect {
        TileRect::at(self.step(area.corner(), tiles), Extent::new(area.width, area.height))
    }
}

/// A box in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    /// The top-left corner.
    pub at: Pixel,
    /// The size.
    pub size: Extent,
}

impl Rect {
    /// The corner just past the bottom-right pixel.
    pub fn end(self) -> Pixel {
        self.at + Pixel::new(self.size.width, self.size.height)
    }

    #[doc(hidden)]
    pub fn between(at: Pixel, end: Pixel) -> Self {
        Self { at, size: Extent::new(end.x - at.x, end.y - at.y) }
    }

    /// The middle of the box.
    pub fn centre(self) -> Vec2 {
        self.at.point() + self.size.vector() / 2.0
    }

    #[doc(hidden)]
    pub fn grown(self, margin: i32) -> Self {
        let margin = Pixel::new(margin, margin);
        Self::between(self.at - margin, self.end() + margin)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self::between(
            Pixel::new(self.at.x.min(other.at.x), self.at.y.min(other.at.y)),
            Pixel::new(self.end().x.max(other.end().x), self.end().y.max(other.end().y)),
        )
    }

    /// The tiles that this box overlaps.
    pub fn tiles(self) -> TileRect {
        TileRect::spanning(self.at.tile(), (self.end() - Pixel::new(1, 1)).tile())
    }
}

/// A tile's column and row.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[allow(missing_docs)]
pub struct TilePos {
    #[serde(deserialize_with = "coordinate")]
    pub x: i32,
    #[serde(deserialize_with = "coordinate")]
    pub y: i32,
}

impl TilePos {
    /// The tile in column `x` and row `y`.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The tile that holds a point, which is in pixels.
    pub fn containing(point: Vec2) -> Self {
        let tiles = (point / TILE as f32).floor();
        Self::new(tiles.x as i32, tiles.y as i32)
    }

    /// The tile's top-left pixel.
    pub fn corner(self) -> Pixel {
        Pixel::new(self.x * TILE, self.y * TILE)
    }

    #[doc(hidden)]
    pub fn centre(self) -> Vec2 {
        self.corner().point() + TILE as f32 / 2.0
    }

    #[doc(hidden)]
    pub fn offset(self, right: i32, down: i32) -> Self {
        Self::new(self.x + right, self.y + down)
    }

    #[doc(hidden)]
    pub fn neighbors(self) -> [Self; 4] {
        [self.offset(1, 0), self.offset(-1, 0), self.offset(0, 1), self.offset(0, -1)]
    }

    /// Horizontal and vertical steps from here to `other`.
    #[doc(hidden)]
    pub fn steps_to(self, other: Self) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }
}

/// A box of whole tiles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct TileRect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl TileRect {
    /// The box whose top-left tile is in column `x` and row `y`.
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    #[doc(hidden)]
    pub fn at(corner: TilePos, size: Extent) -> Self {
        Self::new(corner.x, corner.y, size.width, size.height)
    }

    /// The box from `first` to `last`, both included.
    #[doc(hidden)]
    pub fn spanning(first: TilePos, last: TilePos) -> Self {
        Self::new(first.x, first.y, last.x - first.x + 1, last.y - first.y + 1)
    }

    /// The tiles that a box overlaps, given its centre and half its size in pixels.
    #[doc(hidden)]
    pub fn under(centre: Vec2, half: Vec2) -> Self {
        Self::spanning(
            TilePos::containing(centre - half),
            TilePos::containing(centre + half - 0.01),
        )
    }

    pub(crate) fn corner(self) -> TilePos {
        TilePos::new(self.x, self.y)
    }

    #[doc(hidden)]
    pub fn middle(self) -> TilePos {
        TilePos::new(self.x + self.width / 2, self.y + self.height / 2)
    }

    /// The column just past the box.
    #[doc(hidden)]
    pub fn right(self) -> i32 {
        self.x + self.width
    }

    /// The row just past the box.
    pub(crate) fn bottom(self) -> i32 {
        self.y + self.height
    }

    #[doc(hidden)]
    pub fn area(self) -> i32 {
        self.width * self.height
    }

    #[doc(hidden)]
    pub fn grown(self, sideways: i32, upright: i32) -> Self {
        Self::new(
            self.x - sideways,
            self.y - upright,
            self.width + 2 * sideways,
            self.height + 2 * upright,
        )
    }

    #[doc(hidden)]
    pub fn contains(self, tile: TilePos) -> bool {
        (self.x..self.right()).contains(&tile.x) && (self.y..self.bottom()).contains(&tile.y)
    }

    #[doc(hidden)]
    pub fn overlaps(self, other: Self) -> bool {
        self.x < other.right()
            && other.x < self.right()
            && self.y < other.bottom()
            && other.y < self.bottom()
    }

    /// The corners at which a box of `size` overlaps this one.
    pub(crate) fn overlapping_corners(self, size: Extent) -> Self {
        let last = TilePos::new(self.right() - 1, self.bottom() - 1);
        Self::spanning(self.corner().offset(1 - size.width, 1 - size.height), last)
    }

    /// Every tile in the box, row by row.
    pub fn tiles(self) -> impl Iterator<Item = TilePos> + Clone {
        (self.y..self.bottom())
            .flat_map(move |y| (self.x..self.right()).map(move |x| TilePos::new(x, y)))
    }

    /// The same box in pixels.
    pub fn pixels(self) -> Rect {
        Rect {
            at: self.corner().corner(),
            size: Extent::new(self.width * TILE, self.height * TILE),
        }
    }
}

/// The size of a map in tiles, and whether its left and right edges join.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Frame {
    pub width: i32,
    pub height: i32,
    pub wraps: bool,
}

impl Frame {
    pub fn flat(size: Extent) -> Self {
        Self { width: size.width, height: size.height, wraps: false }
    }

    pub fn bounds(self) -> TileRect {
        TileRect::new(0, 0, self.width, self.height)
    }

    /// The tile on the map that `tile` stands for, if there is one.
    #[inline]
    pub fn locate(self, tile: TilePos) -> Option<TilePos> {
        if tile.y as u32 >= self.height as u32 {
            None
        } else if (tile.x as u32) < self.width as u32 {
            Some(tile)
        } else {
            self.wraps.then(|| TilePos::new(tile.x.rem_euclid(self.width), tile.y))
        }
    }

    /// The shortest way from one point to another, in pixels: across the seam, if that is nearer.
    pub fn delta(self, from: Vec2, to: Vec2) -> Vec2 {
        let mut delta = to - from;
        if self.wraps {
            let width = (self.width * TILE) as f32;
            delta.x -= width * (delta.x / width).round();
        }
        delta
    }

    pub fn distance(self, from: Vec2, to: Vec2) -> f32 {
        self.delta(from, to).length()
    }

    /// Whether two boxes, each given by its centre and size, overlap.
    pub fn touch(self, a: Vec2, a_size: Extent, b: Vec2, b_size: Extent) -> bool {
        self.delta(a, b).abs().cmplt((a_size.vector() + b_size.vector()) / 2.0).all()
    }

    /// Whether the straight line between two points meets no tile that `blocks`.
    pub fn sees(self, from: Vec2, to: Vec2, blocks: impl Fn(TilePos) -> bool) -> bool {
        const STRIDE: f32 = TILE as f32 / 3.0;
        let delta = self.delta(from, to);
        let steps = (delta.length() / STRIDE).ceil() as i32;
        (1..steps)
            .all(|step| !blocks(TilePos::containing(from + delta * (step as f32 / steps as f32))))
    }
}
