//! Flight space: every place that the hull, with some margin around it, can be.
//!
//! Obstacles are whole tiles. So a box of any size can go exactly where the smallest box of whole
//! tiles around it can go by steps of one tile, and the search loses nothing by working on tiles.
//! A *spot* is the top-left tile of such a box.

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Lock, PerSwitches, Switches};
use crate::level::bits::BitGrid;
use crate::level::measures::{HULL, PICKUP_RANGE, SOCKET_CLEARANCE, TILE};
use crate::level::{
    Extent, Frame, Heading, Level, Object, ObjectId, ObjectKind, Pixel, Rect, Tile, TilePos,
    TileRect, Wind,
};

/// The tiles that do not stop the hull. Breakable rock is among them, since the
/// gun can always clear the way.
#[derive(Clone)]
pub struct OpenTiles(pub PerSwitches<BitGrid>);

impl OpenTiles {
    pub fn of(level: &Level) -> Self {
        let solid = level.solid();
        let always = level.terrain.0.mask(|tile| matches!(tile, Tile::Air | Tile::Breakable));
        let doors: Vec<BitGrid> = Lock::all().map(|lock| level.terrain.doors(lock)).collect();
        Self(PerSwitches::new(level.all_switches(), |switches| {
            let mut open = always.clone();
            for (_, tiles) in Lock::all().zip(&doors).filter(|&(lock, _)| switches.opens(lock)) {
                open |= tiles;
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

pub struct FlightSpace {
    pub frame: Frame,
    /// The box without its margin, as play begins.
    pub hull: Rect,
    pub footprint: Extent,
    /// The spots at which the box fits. Switches that open the same doors share one grid.
    pub free: PerSwitches<Arc<BitGrid>>,
    /// The free spots at which the box can stay: it is in no draft, and touches no control that would
    /// change the switches.
    pub steady: PerSwitches<BitGrid>,
    /// For each control that would change the switches, the spots that touch it.
    touching: PerSwitches<Vec<TileRect>>,
    pub winds: Vec<Wind>,
    /// For each of [`Heading::ALL`], the spots in drafts that blow another way.
    crossed: [BitGrid; Heading::ALL.len()],
    /// How far the box's centre may be from the centre of its footprint.
    slack: Vec2,
}

impl FlightSpace {
    pub fn new(level: &Level, open: &OpenTiles, hull: Rect, margin: i32) -> Self {
        let footprint = footprint(hull.size, margin);
        let free = open.0.map_distinct(|tiles| Arc::new(tiles.fits(footprint)));
        let controls: Vec<ObjectId> = level.ids(ObjectKind::is_control).collect();
        let touching: PerSwitches<Vec<TileRect>> = free.map(|switches, _| {
            controls
                .iter()
                .filter(|&&control| level.changes(control, switches).is_some())
                .map(|&control| level.object(control).rect().tiles().overlapping_corners(footprint))
                .collect()
        });
        let winds = level.winds().collect::<Vec<Wind>>();
        let steady = free.map(|switches, free| {
            let mut spots = BitGrid::clone(free);
            for &area in &touching[switches] {
                spots.clear(area);
            }
            for wind in &winds {
                spots.clear(wind.tiles.overlapping_corners(footprint));
            }
            spots
        });
        let crossed = Heading::ALL.map(|towards| {
            let mut spots = BitGrid::new(level.frame());
            for wind in winds.iter().filter(|wind| wind.towards != towards) {
                spots.fill(wind.tiles.overlapping_corners(footprint));
            }
            spots
        });
        // A box that is larger than the helicopter picks people up from the same distance beyond its own sides.
        let core = hull.size.vector().min(HULL.vector());
        let slack = (footprint.vector() * TILE as f32 - core) / 2.0 - margin as f32;
        Self {
            frame: level.frame(),
            hull,
            footprint,
            free,
            steady,
            touching,
            winds,
            crossed,
            slack,
        }
    }

    /// The spots, free or not, whose box overlaps `tiles`.
    pub fn over(&self, tiles: TileRect) -> TileRect {
        tiles.overlapping_corners(self.footprint)
    }

    /// The spots by which a draft can be entered. Those at the end that it blows out of are not among them.
    pub fn ways_in(&self, wind: Wind) -> impl Iterator<Item = TilePos> + use<> {
        let inside = self.over(wind.tiles);
        inside.tiles().filter(move |&spot| inside.contains(wind.towards.step(spot, 1)))
    }

    /// The draft `id`, and those that blow the same way and that a hull can get into from it.
    pub fn winds_joined_to(&self, id: ObjectId) -> Vec<Wind> {
        let (mut joined, mut others): (Vec<Wind>, Vec<Wind>) =
            self.winds.iter().partition(|wind| wind.object == id);
        let mut next = 0;
        while let Some(&wind) = joined.get(next) {
            let near = self.over(wind.tiles).grown(1, 1);
            joined.extend(others.extract_if(.., |other| {
                let fits = |spot: TilePos| self.free.values().any(|free| free.contains(spot));
                let inside = self.over(other.tiles);
                other.towards == wind.towards
                    && near.overlaps(inside)
                    && near.tiles().any(|spot| inside.contains(spot) && fits(spot))
            }));
            next += 1;
        }
        joined
    }

    /// The steady spot at which a draft lets go of a hull that is at `spot`. `None` if it blows the hull
    /// against something solid, onto a control, or into a draft that blows another way.
    pub fn way_out(&self, switches: Switches, wind: Wind, spot: TilePos) -> Option<TilePos> {
        let line = (0..self.frame.width.max(self.frame.height))
            .map(|tiles| wind.towards.step(spot, tiles));
        let crossed = &self.crossed[wind.towards as usize];
        let is_clear = |&spot: &TilePos| {
            self.free[switches].contains(spot)
                && !crossed.contains(spot)
                && !self.touching[switches].iter().any(|area| area.contains(spot))
        };
        line.take_while(is_clear).find(|&spot| self.steady[switches].contains(spot))
    }

    /// Whether some of `spots` are so far from `socket` that it would act again.
    pub fn gets_clear_of(&self, socket: &Object, spots: &BitGrid) -> bool {
        let near = self.over(socket.rect().grown(SOCKET_CLEARANCE + TILE).tiles());
        spots.count() as i32 > spots.count_in(near)
    }

    /// Where a hull can go after a socket has acted while the hull was at `spots`. There is one steady spot for
    /// each separate place. A nook that is too small to get clear of the socket is left out, unless there is
    /// nothing else.
    pub fn ways_off(
        &self,
        level: &Level,
        socket: ObjectId,
        switches: Switches,
        spots: &[TilePos],
    ) -> Vec<TilePos> {
        let mut on_socket = BitGrid::new(self.frame);
        on_socket.fill(self.over(level.object(socket).rect().tiles()));
        on_socket &= self.free[switches].as_ref();
        for other in level.ids(|kind| kind.move_kind().is_some()).filter(|&other| other != socket) {
            on_socket.clear(self.over(level.object(other).rect().tiles()));
        }
        let mut roamed = BitGrid::new(self.frame);
        for &spot in spots {
            if !roamed.contains(spot) {
                roamed |= &on_socket.flood(spot);
            }
        }
        let mut left = self.steady[switches].clone();
        let mut roomy = Vec::new();
        let mut nooks = Vec::new();
        for spot in roamed.tiles().flat_map(TilePos::neighbors) {
            if left.contains(spot) {
                let place = left.flood(spot);
                left -= &place;
                if self.gets_clear_of(level.object(socket), &place) {
                    &mut roomy
                } else {
                    &mut nooks
                }
                .push(spot);
            }
        }
        if roomy.is_empty() { nooks } else { roomy }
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

    /// The nearest spot to `at` that is `allowed`, within three tiles.
    pub fn spot_of(&self, at: Vec2, allowed: impl Fn(TilePos) -> bool) -> Option<TilePos> {
        let nearest =
            TilePos::containing(at - self.centre(TilePos::default()) + TilePos::default().centre());
        let distance = |&spot: &TilePos| self.centre(spot).distance_squared(at);
        let around = TileRect::spanning(nearest, nearest).grown(3, 3).tiles();
        let search = || {
            around.filter(|&spot| allowed(spot)).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        allowed(nearest).then_some(nearest).or_else(search)
    }

    /// The steady spot of a box whose middle is `at`. In a draft, that is where the wind lets go.
    pub fn resting_spot(&self, at: Vec2, switches: Switches) -> Option<TilePos> {
        let blown = self.winds.iter().find_map(|&wind| {
            let area = wind.tiles.pixels();
            self.frame.touch(at, self.hull.size, area.centre(), area.size).then_some(())?;
            let inside = self.spot_of(at, |spot| {
                self.free[switches].contains(spot) && self.over(wind.tiles).contains(spot)
            })?;
            self.way_out(switches, wind, inside)
        });
        blown.or_else(|| self.spot_of(at, |spot| self.steady[switches].contains(spot)))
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

    /// Like [`Self::spots_reaching`], but a draft is used only by its [ways in](Self::ways_in).
    pub fn spots_using(&self, level: &Level, id: ObjectId) -> Vec<TilePos> {
        match self.winds.iter().find(|wind| wind.object == id) {
            Some(&wind) => self.ways_in(wind).collect(),
            None => self.spots_reaching(level.object(id)),
        }
    }

    /// The exit's box, moved towards the map. An exit may lie off the map, and the hull can lean out by
    /// [`OVERHANG`] to touch it.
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
