//! Flight space: every place that the hull, with some margin around it, can be.
//!
//! Obstacles are whole tiles. So a box of any size can go exactly where the smallest box of whole
//! tiles around it can go by steps of one tile, and the search loses nothing by working on tiles.
//! A *spot* is the top-left tile of such a box.

use glam::Vec2;

use crate::graph::{Lock, Passage, PerSwitches, Switches};
use crate::level::bits::BitGrid;
use crate::level::measures::{HULL, PICKUP_RANGE, TILE};
use crate::level::{
    Extent, Frame, Heading, Level, Object, ObjectId, ObjectKind, Pixel, Rect, Tile, TilePos,
    TileRect,
};

/// The tiles that do not stop the hull. Breakable rock is among them, since the
/// gun can always clear the way.
#[derive(Clone)]
pub struct OpenTiles(pub PerSwitches<BitGrid>);

impl OpenTiles {
    pub fn of(level: &Level) -> Self {
        let solid = level.solid();
        let always = level.terrain.0.mask(|tile| matches!(tile, Tile::Air | Tile::Breakable));
        Self(PerSwitches::new(level.all_switches(), |switches| {
            let mut open = always.clone();
            for lock in Lock::all().filter(|&lock| switches.opens(lock)) {
                open |= &level.terrain.doors(lock);
            }
            open -= &solid;
            open
        }))
    }
}

/// The tiles that a box of `size` takes with `margin` pixels added on every side.
pub const fn footprint(size: Extent, margin: i32) -> Extent {
    Extent::new(
        (size.width + 2 * margin + TILE - 1) / TILE,
        (size.height + 2 * margin + TILE - 1) / TILE,
    )
}

/// An object that the hull cannot stay in: it comes out at the end that the passage allows.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub object: ObjectId,
    pub passage: Passage<Heading>,
}

pub struct FlightSpace {
    pub frame: Frame,
    /// The box without its margin, as play begins.
    pub hull: Rect,
    pub footprint: Extent,
    /// The spots at which the box fits.
    pub free: PerSwitches<BitGrid>,
    /// The free spots at which the box can stay: it is in no crossing, and touches no control that would
    /// change the switches.
    pub steady: PerSwitches<BitGrid>,
    pub crossings: Vec<Crossing>,
    /// How far the box's centre may be from its footprint's.
    slack: Vec2,
}

impl FlightSpace {
    /// No object of today's levels is a [`Crossing`].
    pub fn new(level: &Level, open: &OpenTiles, hull: Rect, margin: i32) -> Self {
        Self::with_crossings(level, open, hull, margin, Vec::new())
    }

    pub fn with_crossings(
        level: &Level,
        open: &OpenTiles,
        hull: Rect,
        margin: i32,
        crossings: Vec<Crossing>,
    ) -> Self {
        let footprint = footprint(hull.size, margin);
        let free = open.0.map(|_, tiles| tiles.fits(footprint));
        let mut steady = free.clone();
        for control in level.ids(ObjectKind::is_control) {
            let touching = level.object(control).rect().tiles().overlapping_corners(footprint);
            for switches in free.keys() {
                if level.changes(control, switches).is_some() {
                    steady[switches].clear(touching);
                }
            }
        }
        for crossing in &crossings {
            let inside =
                level.object(crossing.object).rect().tiles().overlapping_corners(footprint);
            for switches in free.keys() {
                steady[switches].clear(inside);
            }
        }
        // A box larger than the helicopter reaches as far beyond its own sides.
        let core = hull.size.vector().min(HULL.vector());
        let slack = (footprint.vector() * TILE as f32 - core) / 2.0 - margin as f32;
        Self { frame: level.frame(), hull, footprint, free, steady, crossings, slack }
    }

    /// The steady spot at which a hull comes out, if it goes on from `spot` and meets no rock.
    pub fn way_out(&self, switches: Switches, spot: TilePos, heading: Heading) -> Option<TilePos> {
        let line = std::iter::successors(Some(spot), |&spot| Some(heading.step(spot, 1)));
        let longest = self.frame.width.max(self.frame.height) as usize;
        let mut free = line.take(longest).take_while(|&spot| self.free[switches].contains(spot));
        free.find(|&spot| self.steady[switches].contains(spot))
    }

    /// The middle of the box at `spot`, in pixels.
    pub fn centre(&self, spot: TilePos) -> Vec2 {
        spot.corner().point() + self.footprint.vector() * (TILE as f32 / 2.0)
    }

    /// The spot among `spots` that is nearest to `point` and whose box holds it.
    pub fn spot_near(&self, point: Vec2, spots: &BitGrid) -> Option<TilePos> {
        let tile = TileRect::at(TilePos::containing(point), Extent::new(1, 1));
        let distance = |&spot: &TilePos| self.centre(spot).distance_squared(point);
        let holding = tile.overlapping_corners(self.footprint).tiles();
        holding
            .filter(|&spot| spots.contains(spot))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The spots, free or not, from which the box can press, pick up or enter `object`.
    pub fn spots_reaching(&self, object: &Object) -> Vec<TilePos> {
        let overlapping = |rect: Rect| rect.tiles().overlapping_corners(self.footprint).tiles();
        match object.kind {
            ObjectKind::Person | ObjectKind::Heart => {
                overlapping(object.rect().grown(PICKUP_RANGE as i32))
                    .filter(|&spot| {
                        let gap = (self.centre(spot) - object.centre()).abs() - self.slack;
                        gap.max(Vec2::ZERO).length() < PICKUP_RANGE
                    })
                    .collect()
            }
            ObjectKind::Exit => overlapping(self.drawn_in(object.rect())).collect(),
            _ => overlapping(object.rect()).collect(),
        }
    }

    /// An exit may lie off the map. The hull can lean out by [`OVERHANG`], so such an exit counts as
    /// lying that much further in.
    fn drawn_in(&self, exit: Rect) -> Rect {
        let end = self.frame.bounds().pixels().end();
        let pull = |at: i32, length: i32, end: i32, reach: i32| {
            at.clamp(1 - length, end - 1).clamp(at - reach, at + reach)
        };
        let x = pull(exit.at.x, exit.size.width, end.x, OVERHANG.width);
        let y = pull(exit.at.y, exit.size.height, end.y, OVERHANG.height);
        Rect { at: Pixel::new(if self.frame.wraps { exit.at.x } else { x }, y), ..exit }
    }
}

/// How far the hull can lean out of the map. That is less than its own size, so it can never get round the
/// outside of a wall.
pub const OVERHANG: Extent = Extent::new(HULL.width - 6, HULL.height - 4);
