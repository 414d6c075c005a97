//! An outer bound on where the real hull can get to.
//!
//! [`Reach`] has only the moves that a pilot can count on. The sim allows a few more: rounded
//! corners slip through a diagonal gap, the hull leans out of the map, and a gate stays open around
//! a hull that presses a button from inside it. None of these is taken as a way to finish, but each
//! must be safe. A slip between steady spots can be flown back. So what matters is where it can lead for good:
//! to a press, onto a socket, or into a draft. [`Reach`] must find a way on from wherever those leave the hull.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::reach::{Entry, Reach};
use super::space::FlightSpace;
use crate::graph::{Lock, PerSwitches, Switches};
use crate::level::bits::BitGrid;
use crate::level::measures::TILE;
use crate::level::{
    Extent, Frame, Grid, Heading, Level, Object, ObjectId, ObjectKind, Rect, Tile, TilePos,
    TileRect,
};

/// Every place that the real hull could possibly get to. Its grids are larger than the map by a rim of air, as
/// the hull can lean out of the map.
pub struct OuterBound<'a> {
    level: &'a Level,
    space: &'a FlightSpace,
    /// Where the level's top-left tile lies in these larger grids.
    origin: TilePos,
    air: BitGrid,
    open_doors: PerSwitches<BitGrid>,
    /// The spots at which the hull fits.
    fitting: PerSwitches<Arc<BitGrid>>,
    /// The spots at which the hull may overlap a gate that is open.
    by_open_gates: PerSwitches<Arc<BitGrid>>,
    /// The spots outside drafts at which the hull may be without changing the switches. A socket stops
    /// nothing here, since it may have just acted.
    passable: PerSwitches<BitGrid>,
    reached: PerSwitches<BitGrid>,
    /// One zone for each direction in which some draft blows.
    zones: Vec<WindZone>,
    /// The spots that may be reached inside a gate that is waiting to shut.
    in_gates: PerSwitches<BitGrid>,
    ends: Ends,
}

/// Where controls and drafts may leave the hull.
#[derive(Default)]
struct Ends {
    /// The ends that are spots which [`Reach`] knows.
    entries: Vec<Entry>,
    /// The ends from which no way leads to a spot that [`Reach`] knows.
    dead: Vec<TilePos>,
}

/// The spots at which the hull is surely in a draft that blows this way.
#[derive(Clone)]
struct WindZone {
    towards: Heading,
    spots: BitGrid,
}

impl WindZone {
    /// Where one step can take a hull from `spots`. It can stay, go one tile to either side, or go `along` tiles
    /// down the wind. If `slips`, it can also go diagonally.
    fn stepped(&self, spots: &BitGrid, along: i32, slips: bool) -> BitGrid {
        let ahead = self.towards.step(TilePos::default(), along);
        let mut all = spots.clone();
        all |= &spots.shifted(ahead.y, ahead.x);
        all |= &spots.shifted(-ahead.y, -ahead.x);
        let moved = if slips { &all } else { spots }.shifted(ahead.x, ahead.y);
        all |= &moved;
        all
    }

    /// Every spot of the zone that repeated [steps](Self::stepped) reach from `seeds`, within the `fitting`
    /// spots.
    fn closure(&self, seeds: &BitGrid, fitting: &BitGrid, along: i32, slips: bool) -> BitGrid {
        let mut found = seeds.clone();
        loop {
            found &= &self.spots;
            found &= fitting;
            let mut next = self.stepped(&found, along, slips);
            next &= &self.spots;
            next &= fitting;
            if next == found {
                return found;
            }
            found = next;
        }
    }

    /// Where the wind may carry a hull from `seeds`.
    fn carried(&self, seeds: &BitGrid, fitting: &BitGrid) -> BitGrid {
        self.closure(seeds, fitting, 1, true)
    }

    /// Where a hull may be a moment after it was at `spots`.
    fn onward(&self, spots: &BitGrid) -> BitGrid {
        self.stepped(spots, 1, true)
    }

    /// The spots of the zone from which a pilot can count on getting out.
    fn escapable(&self, fitting: &BitGrid) -> BitGrid {
        let mut outside = fitting.clone();
        outside -= &self.spots;
        self.closure(&self.stepped(&outside, -1, false), fitting, -1, false)
    }
}

/// The spots at which a hull may overlap `gates`.
fn overlapping(gates: &BitGrid, footprint: Extent) -> BitGrid {
    gates.grown(1).touched(footprint)
}

/// The part of `spots` that is joined to `seeds`, diagonal steps included.
fn joined(spots: &BitGrid, seeds: &BitGrid) -> BitGrid {
    let mut found = BitGrid::new(spots.frame());
    let mut fresh = seeds.clone();
    loop {
        fresh &= spots;
        fresh -= &found;
        if fresh.is_empty() {
            return found;
        }
        for seed in fresh.tiles() {
            if !found.contains(seed) {
                found |= &spots.flood(seed);
            }
        }
        fresh = found.grown(1);
    }
}

impl<'a> OuterBound<'a> {
    /// `start` is the first region of the level's [`Reach`].
    pub fn new(level: &'a Level, space: &'a FlightSpace, start: Entry) -> Self {
        let Frame { width, height, wraps } = level.frame();
        let lean = Extent::new(space.footprint.width - 1, space.footprint.height - 1);
        let origin = TilePos::new(if wraps { 0 } else { lean.width }, lean.height);
        let frame = Frame { width: width + 2 * origin.x, height: height + 2 * origin.y, wraps };
        let mut tiles = Grid::from_fn(frame, |tile| {
            level.terrain.0.get(tile.offset(-origin.x, -origin.y)).unwrap_or(Tile::Air)
        });
        for id in level.all(ObjectKind::Platform) {
            // A platform that is not aligned with the tiles fills none of them, so it is left out.
            let rect =
                Rect { at: level.object(id).at + origin.corner(), ..level.object(id).rect() };
            if rect.tiles().pixels() == rect {
                tiles.fill(rect.tiles(), Tile::Rock);
            }
        }
        let empty = || space.free.map(|_, _| BitGrid::new(frame));
        let doors: Vec<BitGrid> =
            Lock::all().map(|lock| tiles.mask(|tile| tile.lock() == Some(lock))).collect();
        let air = tiles.mask(|tile| matches!(tile, Tile::Air | Tile::Breakable));
        let open_doors = space.free.map(|switches, _| {
            let mut open = BitGrid::new(frame);
            for (_, door) in Lock::all().zip(&doors).filter(|&(lock, _)| switches.opens(lock)) {
                open |= door;
            }
            open
        });
        let mut bound = Self {
            level,
            space,
            origin,
            fitting: open_doors.map_distinct(|doors| {
                let mut open = air.clone();
                open |= doors;
                Arc::new(open.fits(space.footprint))
            }),
            by_open_gates: open_doors
                .map_distinct(|doors| Arc::new(overlapping(doors, space.footprint))),
            air,
            open_doors,
            passable: empty(),
            reached: empty(),
            zones: Vec::new(),
            in_gates: empty(),
            ends: Ends::default(),
        };
        for towards in Heading::ALL {
            let mut spots = BitGrid::new(frame);
            for wind in space.winds.iter().filter(|wind| wind.towards == towards) {
                spots.fill(bound.over(wind.object));
            }
            bound.zones.extend((!spots.is_empty()).then_some(WindZone { towards, spots }));
        }
        bound.passable = space.free.map(|switches, _| bound.passable_with(switches));
        let mut first = BitGrid::new(frame);
        first.insert(start.spot.offset(origin.x, origin.y));
        bound.spread(start.switches, &first);
        bound.press_all();
        bound.ends.entries.push(start);
        bound
    }

    /// A spot in each trap that only these extra moves can lead to.
    pub fn traps(&self) -> Vec<TilePos> {
        let mut traps =
            Reach::explore_from(self.level, self.space, &self.ends.entries).traps(self.level);
        traps.extend(&self.ends.dead);
        traps
    }

    /// Whether the hull's centre may come to `at` with these switches.
    pub fn allows(&self, switches: Switches, at: glam::Vec2) -> bool {
        let corner = at - self.space.centre(TilePos::default());
        let around = TileRect::at(TilePos::containing(corner), Extent::new(2, 2));
        let mut spots = around.tiles().map(|spot| spot.offset(self.origin.x, self.origin.y));
        spots.any(|spot| {
            self.reached[switches].contains(spot) || self.in_gates[switches].contains(spot)
        })
    }

    fn controls(&self) -> impl Iterator<Item = ObjectId> + use<'a> {
        self.level.ids(ObjectKind::is_control)
    }

    /// The spots whose box overlaps an object.
    fn over(&self, id: ObjectId) -> TileRect {
        self.over_box(self.level.object(id).rect())
    }

    fn over_box(&self, rect: Rect) -> TileRect {
        let spots = self.space.over(rect.tiles());
        TileRect { x: spots.x + self.origin.x, y: spots.y + self.origin.y, ..spots }
    }

    /// The tiles of the doors that any of `all` opens.
    fn opened_by(&self, all: impl IntoIterator<Item = Switches>) -> BitGrid {
        let mut tiles = BitGrid::new(self.air.frame());
        for switches in all {
            tiles |= &self.open_doors[switches];
        }
        tiles
    }

    /// The spots at which the hull fits while every door that any of `all` opens is open.
    fn fitting_with_any(&self, all: impl IntoIterator<Item = Switches>) -> BitGrid {
        let mut tiles = self.opened_by(all);
        tiles |= &self.air;
        tiles.fits(self.space.footprint)
    }

    fn passable_with(&self, switches: Switches) -> BitGrid {
        let mut spots = BitGrid::clone(&self.fitting[switches]);
        let hull = self.space.hull.size;
        for zone in &self.zones {
            spots -= &zone.spots;
        }
        // A hull belongs to the nearest spot, so it covers at least this much around the spot's centre.
        let core = Extent::new(hull.width - TILE, hull.height - TILE);
        for id in self.level.ids(|kind| kind.button().is_some()) {
            let button = self.level.object(id);
            if self.level.changes(id, switches).is_none() {
                continue;
            }
            // Only a new touch presses, so the hull can stay on one button while it presses the next.
            let span = Extent::new(
                button.kind.size().width + 2 * hull.width,
                button.kind.size().height + 2 * hull.height,
            );
            let is_beside = |other: &Object| {
                other.kind != button.kind
                    && self.level.frame().touch(
                        button.centre(),
                        span,
                        other.centre(),
                        other.kind.size(),
                    )
            };
            if !self.controls().map(|other| self.level.object(other)).any(is_beside) {
                for spot in self.over(id).tiles() {
                    let centre = self.space.centre(spot.offset(-self.origin.x, -self.origin.y));
                    if self.level.frame().touch(centre, core, button.centre(), button.kind.size()) {
                        spots.remove(spot);
                    }
                }
            }
        }
        spots
    }

    fn press_all(&mut self) {
        // What is reached only grows, so its size says whether it has changed.
        let sizes = |bound: &Self| bound.reached.map(|_, spots| spots.count());
        let mut followed = self.reached.map(|_, _| 0);
        let mut ends = self.reached.map(|_, _| Ends::default());
        while sizes(self) != followed {
            let before = sizes(self);
            for old in before.keys().filter(|&switches| before[switches] > 0) {
                let size = self.reached[old].count();
                if std::mem::replace(&mut followed[old], size) != size {
                    self.press_from(old);
                    ends[old] = std::mem::take(&mut self.ends);
                }
            }
        }
        for Ends { entries, dead } in ends.values() {
            self.ends.entries.extend(entries);
            self.ends.dead.extend(dead);
        }
    }

    /// Follows every control and draft that is in reach with these switches.
    fn press_from(&mut self, old: Switches) {
        let mut within_a_step = self.reached[old].grown(1);
        within_a_step &= &self.fitting[old];
        self.leave_drafts(old);
        for control in self.controls() {
            let Some(new) = self.level.changes(control, old) else { continue };
            let spots = self.touching(control, &within_a_step, &self.reached[old]);
            if spots.is_empty() {
                continue;
            }
            self.leave_socket(control, old, &spots);
            if spots.intersects(&self.by_open_gates[old]) {
                self.press_in_gate(old, new, &spots);
            } else {
                self.enter(new, &spots);
            }
        }
    }

    /// The spots at which the hull may touch a control. It can sink a little into a wall, and so reach one
    /// that is flush with it.
    fn touching(&self, control: ObjectId, within_a_step: &BitGrid, reached: &BitGrid) -> BitGrid {
        let [mut spots, mut flush] = [(); 2].map(|()| BitGrid::new(self.air.frame()));
        spots.fill(self.over(control));
        spots &= within_a_step;
        flush.fill(self.over_box(self.level.object(control).rect().grown(1)));
        flush &= reached;
        if !flush.is_empty() {
            flush -= &spots.grown(1);
            spots |= &flush;
        }
        spots
    }

    /// The spots at which the hull may overlap a gate that any of `all` opens.
    fn by_gates(&self, all: impl IntoIterator<Item = Switches>) -> BitGrid {
        overlapping(&self.opened_by(all), self.space.footprint)
    }

    /// Follows a press that is made from inside a gate. The hull can then leave by either side of the gate, and
    /// press other buttons on its way.
    fn press_in_gate(&mut self, old: Switches, new: Switches, spots: &BitGrid) {
        let mut held = BTreeSet::from([old]);
        let mut pressed = BTreeSet::from([new]);
        let places = loop {
            let mut inside = self.fitting_with_any(held.union(&pressed).copied());
            inside &= &self.by_gates(held.iter().copied());
            let mut places = joined(&inside, spots);
            places |= spots;
            let touched: BTreeSet<Switches> = self
                .controls()
                .filter(|&id| places.any_in(self.over(id)))
                .flat_map(|id| pressed.iter().map(move |&from| (id, from)))
                .filter_map(|(id, from)| self.level.changes(id, from))
                .collect();
            if touched.is_subset(&pressed) {
                break places;
            }
            pressed.extend(touched);
            held.extend(&pressed);
        };
        for switches in pressed {
            self.in_gates[switches] |= &places;
            self.enter(switches, &places);
        }
    }

    /// Adds to what is reached all that the hull may get to from `seeds` with nothing touched.
    fn spread(&mut self, switches: Switches, seeds: &BitGrid) {
        let mut fresh = seeds.clone();
        fresh -= &self.reached[switches];
        while !fresh.is_empty() {
            let mut found = joined(&self.passable[switches], &fresh);
            let mut blown = BitGrid::new(self.air.frame());
            if !self.zones.is_empty() {
                let fitting = &self.fitting[switches];
                fresh |= &found.grown(1);
                for zone in self.zones.iter().filter(|zone| zone.spots.intersects(&fresh)) {
                    let inside = zone.carried(&fresh, fitting);
                    blown |= &zone.onward(&inside);
                    found |= &inside;
                }
            }
            self.reached[switches] |= &found;
            blown &= &self.passable[switches];
            blown -= &self.reached[switches];
            fresh = blown;
        }
    }

    fn in_level(&self, spots: &BitGrid) -> Vec<TilePos> {
        spots.tiles().map(|spot| spot.offset(-self.origin.x, -self.origin.y)).collect()
    }

    /// Notes where the drafts may let go of the hull, and where they may pin it for good.
    fn leave_drafts(&mut self, switches: Switches) {
        for zone in self.zones.clone() {
            if !self.reached[switches].intersects(&zone.spots) {
                continue;
            }
            let mut inside = self.reached[switches].clone();
            inside &= &zone.spots;
            let mut ends = zone.onward(&inside);
            ends &= &self.passable[switches];
            for end in ends.parts() {
                self.enter(switches, &end);
            }
            inside -= &zone.escapable(&self.fitting[switches]);
            self.ends.dead.extend(self.in_level(&inside).first());
        }
    }

    /// If `control` is a socket, the hull may be on it at `spots` and leave by any side.
    fn leave_socket(&mut self, control: ObjectId, switches: Switches, spots: &BitGrid) {
        if self.level.object(control).kind.button().is_none() {
            let spots = self.in_level(spots);
            let ways = self.space.ways_off(self.level, control, switches, &spots);
            let is_steady = spots.iter().any(|&spot| self.space.steady[switches].contains(spot));
            self.ends.dead.extend(spots.first().filter(|_| ways.is_empty() && !is_steady));
            self.ends.entries.extend(ways.into_iter().map(|spot| Entry { switches, spot }));
        }
    }

    fn enter(&mut self, switches: Switches, spots: &BitGrid) {
        self.spread(switches, spots);
        let known = self.ends.entries.len();
        let in_level = self.in_level(spots);
        let steady = in_level.iter().filter(|&&spot| self.space.steady[switches].contains(spot));
        self.ends.entries.extend(steady.map(|&spot| Entry { switches, spot }));
        // A draft or a socket here is no dead end, since `leave_drafts` and `leave_socket` note its ways out.
        let leads_on = |id: ObjectId| {
            let kind = self.level.object(id).kind;
            let acts = self.level.changes(id, switches).is_some() || !kind.is_control();
            kind.button().is_none() && acts && spots.any_in(self.over(id))
        };
        if self.ends.entries.len() == known
            && !self.level.ids(|kind| kind.move_kind().is_some()).any(leads_on)
        {
            self.ends.dead.extend(in_level.first());
        }
    }
}
