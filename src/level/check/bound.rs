//! An outer bound on where the real hull can get to.
//!
//! [`Reach`] has only the moves that a pilot can count on. The sim allows a few more: rounded
//! corners slip through a diagonal gap, the hull leans out of the map, and a gate stays open around
//! a hull that presses a button from inside it. None of these is taken as a way to finish, but each
//! must be safe. A slip can be flown back, so only the presses that it leads to matter.

use std::collections::BTreeSet;

use super::reach::{Entry, Reach};
use super::space::FlightSpace;
use crate::graph::{Color, LAYERS};
use crate::level::bits::BitGrid;
use crate::level::measures::TILE;
use crate::level::{Extent, Frame, Grid, Level, Object, ObjectKind, Rect, Tile, TilePos, TileRect};

/// Its grids have a rim of air, as far as the hull can lean out of the map.
pub struct Bound<'a> {
    level: &'a Level,
    space: &'a FlightSpace,
    /// The level's first tile, within the rim.
    origin: TilePos,
    air: BitGrid,
    doors: [BitGrid; Color::ALL.len()],
    /// For each layer, the spots at which the hull may keep that color.
    passable: [BitGrid; LAYERS],
    reached: [BitGrid; LAYERS],
    /// For each layer, the spots that may be reached inside a gate that is waiting to shut.
    in_gates: [BitGrid; LAYERS],
    /// Where presses may leave the hull, as far as [`Reach`] has a spot there.
    entries: Vec<Entry>,
    /// Presses that leave it nowhere that [`Reach`] knows.
    dead_ends: Vec<TilePos>,
}

/// The part of `spots` that is joined to `seeds`, diagonal steps included.
fn joined(spots: &BitGrid, seeds: &BitGrid) -> BitGrid {
    let (mut found, mut fresh) = (BitGrid::new(spots.frame()), seeds.clone());
    loop {
        fresh &= spots;
        fresh -= &found;
        if fresh.len() == 0 {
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

impl<'a> Bound<'a> {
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
            // One that is off the grid fills no tile, and is left out.
            let rect =
                Rect { at: level.object(id).at + origin.corner(), ..level.object(id).rect() };
            if rect.tiles().pixels() == rect {
                tiles.fill(rect.tiles(), Tile::Rock);
            }
        }
        let empty = || std::array::from_fn(|_| BitGrid::new(frame));
        let mut bound = Self {
            level,
            space,
            origin,
            air: tiles.mask(|tile| matches!(tile, Tile::Air | Tile::Breakable)),
            doors: Color::ALL.map(|color| tiles.mask(|tile| tile == Tile::Door(color))),
            passable: empty(),
            reached: empty(),
            in_gates: empty(),
            entries: Vec::new(),
            dead_ends: Vec::new(),
        };
        bound.passable = Color::OF_LAYER.map(|active| bound.passable_with(active));
        let mut first = BitGrid::new(frame);
        first.insert(start.spot.offset(origin.x, origin.y));
        bound.reached[Color::layer(start.active)] =
            joined(&bound.passable[Color::layer(start.active)], &first);
        bound.press_all();
        bound
    }

    /// A spot in each trap that only these further moves lead to.
    pub fn traps(&self) -> Vec<TilePos> {
        let mut traps =
            Reach::explore_from(self.level, self.space, &self.entries).traps(self.level);
        traps.extend(&self.dead_ends);
        traps
    }

    /// Whether the hull's centre may come to `at` with that color.
    #[cfg(all(test, feature = "game"))]
    pub fn allows(&self, active: Option<Color>, at: glam::Vec2) -> bool {
        let (layer, corner) = (Color::layer(active), at - self.space.centre(TilePos::default()));
        let around = TileRect::at(TilePos::containing(corner), Extent::new(2, 2));
        let mut spots = around.tiles().map(|spot| spot.offset(self.origin.x, self.origin.y));
        spots.any(|spot| self.reached[layer].contains(spot) || self.in_gates[layer].contains(spot))
    }

    fn buttons(&self) -> impl Iterator<Item = &'a Object> + use<'a> {
        self.level.objects.iter().filter(|object| object.kind.button().is_some())
    }

    fn fitting(&self, open: impl IntoIterator<Item = Color>) -> BitGrid {
        let mut tiles = self.air.clone();
        for color in open {
            tiles |= &self.doors[color.index()];
        }
        tiles.fits(self.space.footprint)
    }

    /// The spots whose box overlaps `rect`.
    fn over(&self, rect: Rect) -> TileRect {
        Rect { at: rect.at + self.origin.corner(), ..rect }
            .tiles()
            .overlapping_corners(self.space.footprint)
    }

    fn passable_with(&self, active: Option<Color>) -> BitGrid {
        let (mut spots, hull) = (self.fitting(active), self.space.hull.size);
        // A hull belongs to the nearest spot, so it covers at least this much around the spot's centre.
        let core = Extent::new(hull.width - TILE, hull.height - TILE);
        for button in self.buttons().filter(|button| button.kind.button() != active) {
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
            if !self.buttons().any(is_beside) {
                for spot in self.over(button.rect()).tiles() {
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
        let mut is_growing = true;
        while is_growing {
            let before = self.reached.clone();
            self.entries.clear();
            self.dead_ends.clear();
            for (layer, &active) in
                Color::OF_LAYER.iter().enumerate().filter(|&(layer, _)| before[layer].len() > 0)
            {
                let mut within_a_step = self.reached[layer].grown(1);
                within_a_step &= &self.fitting(active);
                let by_gates = self.by_gates(active);
                for button in self.buttons().filter(|button| button.kind.button() != active) {
                    let mut spots = BitGrid::new(self.air.frame());
                    spots.fill(self.over(button.rect()));
                    spots &= &within_a_step;
                    let Some(color) = button.kind.button().filter(|_| spots.len() > 0) else {
                        continue;
                    };
                    match active {
                        Some(old) if spots.intersects(&by_gates) => {
                            self.press_in_gate(old, color, &spots)
                        }
                        _ => self.enter(color, &spots),
                    }
                }
            }
            is_growing = self.reached != before;
        }
    }

    /// The spots at which the hull may overlap a gate of one of these colors.
    fn by_gates(&self, colors: impl IntoIterator<Item = Color>) -> BitGrid {
        let mut tiles = BitGrid::new(self.air.frame());
        for color in colors {
            tiles |= &self.doors[color.index()];
        }
        tiles.grown(1).touched(self.space.footprint)
    }

    /// The hull can leave by either side of the gate, and press other buttons on its way.
    fn press_in_gate(&mut self, old: Color, new: Color, spots: &BitGrid) {
        let (mut held, mut pressed) = (BTreeSet::from([old]), BTreeSet::from([new]));
        let places = loop {
            let mut inside = self.fitting(held.union(&pressed).copied());
            inside &= &self.by_gates(held.iter().copied());
            let mut places = joined(&inside, spots);
            places |= spots;
            let touched: BTreeSet<Color> = self
                .buttons()
                .filter(|button| places.any_in(self.over(button.rect())))
                .filter_map(|button| button.kind.button())
                .collect();
            if touched.is_subset(&pressed) {
                break places;
            }
            pressed.extend(touched);
            held.extend(&pressed);
        };
        for color in pressed {
            self.in_gates[Color::layer(Some(color))] |= &places;
            self.enter(color, &places);
        }
    }

    fn enter(&mut self, color: Color, spots: &BitGrid) {
        let layer = Color::layer(Some(color));
        let mut fresh = spots.clone();
        fresh -= &self.reached[layer];
        self.reached[layer] |= &joined(&self.passable[layer], &fresh);
        let in_level = || spots.tiles().map(|spot| spot.offset(-self.origin.x, -self.origin.y));
        let known = self.entries.len();
        let steady = in_level().filter(|&spot| self.space.steady[layer].contains(spot));
        self.entries.extend(steady.map(|spot| Entry { active: Some(color), spot }));
        if self.entries.len() == known {
            self.dead_ends.extend(in_level().next());
        }
    }
}
