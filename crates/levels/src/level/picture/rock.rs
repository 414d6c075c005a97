//! Paints rock, any piece at a time, with the same result however it is cut up.
//!
//! Corners of tiles are rounded off, so that what is drawn departs from what collides by at most
//! three pixels. Along a level floor it is one pixel.

use glam::Vec2;
use image::{GenericImageView, RgbaImage, imageops};

use super::art::{Cel, Palette, Sheet};
use crate::level::bits::BitGrid;
use crate::level::measures::TILE;
use crate::level::{
    Extent, Frame, Grid, Level, ObjectKind, Pixel, Rect, Theme, Tile, TilePos, TileRect,
};
use crate::random::{noise, scramble};

/// Rock is dark from this many tiles in.
const DEPTHS: i32 = 6;
/// The thickest cover of moss, snow or sand, in pixels.
const COVER: i32 = 6;
const DITHER: [[f32; 2]; 2] = [[-0.15, 0.05], [0.15, -0.05]];
/// How many frames of `Sheet::Growth` each theme has.
const GROWTHS: u32 = 8;
/// The first of a theme's frames that glows.
const GLOWING: u32 = 3;
/// The first of a theme's frames that hangs from a ceiling.
const HANGING: u32 = 5;

/// A plant or crystal on a floor or a ceiling.
pub struct Growth {
    cel: Cel,
    pub at: Pixel,
    pub glows: bool,
}

pub struct RockPainter {
    theme: Theme,
    rock: BitGrid,
    /// Air in which things may grow.
    bare: BitGrid,
    /// Entry `n` holds the tiles that are within `n` of something other than rock.
    shallows: Vec<BitGrid>,
}

impl RockPainter {
    pub fn new(level: &Level) -> Self {
        let rock = level.terrain.0.mask(|tile| tile == Tile::Rock);
        let mut bare = level.terrain.0.mask(|tile| tile == Tile::Air);
        for id in level.all(ObjectKind::Platform) {
            bare.clear(level.object(id).rect().tiles());
        }
        let wider = |open: &BitGrid| Some(open.grown(1));
        let shallows =
            std::iter::successors(Some(rock.complement()), wider).take(DEPTHS as usize).collect();
        Self { theme: level.theme, rock, bare, shallows }
    }

    /// The nearest tile on the map. Beyond the map, the tiles at its edge are repeated.
    fn on_map(&self, tile: TilePos) -> TilePos {
        let Frame { width, height, wraps } = self.rock.frame();
        TilePos::new(
            if wraps { tile.x } else { tile.x.clamp(0, width - 1) },
            tile.y.clamp(0, height - 1),
        )
    }

    fn depth(&self, tile: TilePos) -> f32 {
        self.shallows.iter().take_while(|near| !near.contains(self.on_map(tile))).count() as f32
    }

    pub fn growth(&self, tile: TilePos) -> Option<Growth> {
        if !self.bare.contains(tile) {
            return None;
        }
        let dice = scramble(tile.x.rem_euclid(self.rock.frame().width), tile.y, 7);
        let clings = |down: i32| {
            self.rock.contains(tile.offset(0, down)) && self.bare.contains(tile.offset(0, -down))
        };
        let is_level = |down: i32| self.rock.all_in(TileRect::new(tile.x - 1, tile.y + down, 3, 1));
        let (kind, top) = match dice % 100 {
            0..45 if clings(1) && is_level(1) => (dice / 100 % GLOWING, -3),
            45..57 if clings(1) && is_level(1) => (GLOWING + dice / 100 % (HANGING - GLOWING), -3),
            0..40 if clings(-1) && is_level(-1) => (HANGING + dice / 100 % (GROWTHS - HANGING), -1),
            _ => return None,
        };
        let cel = Sheet::Growth.cel((self.theme as u32 * GROWTHS + kind) as usize);
        Some(Growth {
            cel,
            at: tile.corner() + Pixel::new(0, top),
            glows: (GLOWING..HANGING).contains(&kind),
        })
    }

    /// The rock and growth in `area`, on a clear ground.
    pub fn paint(&self, area: Rect) -> RgbaImage {
        let mut image = RgbaImage::new(area.size.width as u32, area.size.height as u32);
        for Growth { cel, at, .. } in
            area.grown(TILE).tiles().tiles().filter_map(|tile| self.growth(tile))
        {
            imageops::overlay(
                &mut image,
                &*cel.pixels(),
                i64::from(at.x - area.at.x),
                i64::from(at.y - area.at.y),
            );
        }
        let relief = Relief::of(self, area.grown(COVER));
        let is_built = self.theme == Theme::Fort;
        let stones = if is_built { Sheet::Masonry } else { Sheet::Rock }.cel(0).pixels();
        let palette = Palette::of(self.theme);
        for (x, y, pixel) in image.enumerate_pixels_mut() {
            let inner = TilePos::new(x as i32 + COVER, y as i32 + COVER);
            let Some(depth) = relief.depth(inner) else { continue };
            let at = area.at + Pixel::new(x as i32, y as i32);
            let is_air = |right: i32, down: i32| {
                depth < 2.0 && relief.depth(inner.offset(right, down)).is_none()
            };
            let wrapped = |at: i32, size: u32| at.rem_euclid(size as i32) as u32;
            let stone = f32::from(
                stones.get_pixel(wrapped(at.x, stones.width()), wrapped(at.y, stones.height())).0
                    [0],
            );
            let light = (1.38 - 0.22 * depth).clamp(0.26, 1.15);
            let shade =
                (stone / 40.0 * light + DITHER[at.y as usize & 1][at.x as usize & 1]) as usize;
            let below_surface = (1..=COVER).find(|&up| is_air(0, -up));
            let cover = below_surface.and_then(|below| {
                let wear = if is_built { 0.4 } else { noise(at.point() / Vec2::new(2.5, 9.0), 3) };
                let thickness = 2 + (wear * (COVER - 1) as f32) as i32;
                (below <= thickness)
                    .then(|| usize::from(below > 1) + usize::from(below == thickness))
            });
            let tint = match cover {
                Some(layer) => palette.cover[layer],
                None if is_air(-1, 0) => palette.rock[5],
                None if is_air(1, 0) || is_air(0, 1) => palette.rock[4],
                None => palette.rock[shade.min(5)],
            };
            *pixel = tint.opaque();
        }
        image
    }
}

/// For each pixel of a box, how many tiles deep in rock it is. Air has no depth.
struct Relief(Grid<Option<f32>>);

impl Relief {
    fn of(painter: &RockPainter, area: Rect) -> Self {
        let tiles = area.grown(TILE).tiles();
        let size = Extent::new(tiles.width, tiles.height);
        let depths =
            Grid::from_fn(Frame::flat(size), |tile| painter.depth(tile.offset(tiles.x, tiles.y)));
        Self(Grid::from_fn(Frame::flat(area.size), |inner| {
            let at = area.at + Pixel::new(inner.x, inner.y);
            // Values sit at the centres of tiles, and are blended between them.
            let from_centre = at - tiles.corner().corner() - Pixel::new(TILE / 2, TILE / 2);
            let first = from_centre.tile();
            let part = ((from_centre - first.corner()).point() + 0.5) / TILE as f32;
            let corners = [first, first.offset(1, 0), first.offset(0, 1), first.offset(1, 1)];
            let corners = corners.map(|tile| depths.get(tile).unwrap_or(0.0));
            let blend = |[a, b, c, d]: [f32; 4]| {
                (a + (b - a) * part.x) * (1.0 - part.y) + (c + (d - c) * part.x) * part.y
            };
            let solidity = blend(corners.map(|depth| depth.min(1.0)));
            let is_edge = (0.35..0.65).contains(&solidity);
            let limit = if is_edge { 0.36 + 0.24 * noise(at.point() / 4.0, 5) } else { 0.5 };
            (solidity > limit).then(|| blend(corners))
        }))
    }

    fn depth(&self, at: TilePos) -> Option<f32> {
        self.0.get(at).flatten()
    }
}
