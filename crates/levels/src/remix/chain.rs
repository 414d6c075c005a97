//! A multi-dimensional Markov chain over a level's structure, given its path and section layers.
//!
//! Layers are made of cells of a few tiles, since three neighbors of one tile say too little about
//! a cave. Cells are sampled in rows from the bottom left.

use std::collections::BTreeMap;

use rand::RngExt;

use super::skeleton::Skeleton;
use crate::level::bits::BitGrid;
use crate::level::{Extent, Frame, Grid, Level, ObjectKind, Tile, TilePos, TileRect};
use crate::random::Random;

/// The side of a cell, in tiles.
pub(super) const CELL: i32 = 3;
const LOOK_AHEAD: u32 = 3;
/// The section layer has this many sections each way.
const SECTIONS: i32 = 4;
/// The path layer sorts cells into bands by their distance from the path. These are the bands' limits, in
/// tiles.
const BANDS: [i32; 5] = [2, 4, 7, 11, 17];

/// A cell of the structure layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Rock,
    Air,
    /// A cell of air that holds an object of this kind.
    Thing(ObjectKind),
}

/// A cell of the path layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PathMark {
    Rescue,
    /// The index of the first band that holds the cell.
    Band(usize),
    Far,
}

/// What the other layers say of a cell.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Given {
    path: Option<PathMark>,
    section: Option<TilePos>,
}

/// Everything that a cell's symbol depends on. Each fallback leaves out more of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Context {
    given: Given,
    /// The symbols of the cells to the left, below, and below on the left.
    before: [Option<bool>; 3],
}

/// The paper's network structures 3 to 0, in the order in which they are tried. Before the next one is tried,
/// each is tried again without the section layer.
const FALLBACKS: usize = 8;

impl Context {
    fn at(cells: &Grid<Symbol>, given: &Grid<Given>, cell: TilePos, fallback: usize) -> Self {
        let neighbors = [cell.offset(-1, 0), cell.offset(0, 1), cell.offset(-1, 1)];
        let known = |index: usize| {
            (index + fallback / 2 < 3)
                .then(|| cells.get(neighbors[index]).is_none_or(|symbol| symbol == Symbol::Rock))
        };
        let given = given.get(cell).unwrap_or_default();
        Self {
            given: Given { section: given.section.filter(|_| fallback.is_multiple_of(2)), ..given },
            before: std::array::from_fn(known),
        }
    }
}

/// A context is trusted once it has been seen this many times.
const LEAST_SEEN: u32 = 6;

#[derive(Default)]
pub(super) struct Chain {
    counts: BTreeMap<Context, BTreeMap<Symbol, u32>>,
    is_layered: bool,
}

pub(super) fn tiles_of(cell: TilePos) -> TileRect {
    TileRect::new(cell.x * CELL, cell.y * CELL, CELL, CELL)
}

pub(super) fn cell_of(tile: TilePos) -> TilePos {
    TilePos::new(tile.x.div_euclid(CELL), tile.y.div_euclid(CELL))
}

fn cell_frame(level: &Level) -> Frame {
    let last = cell_of(TilePos::new(level.terrain.width() - 1, level.terrain.height() - 1));
    Frame::flat(Extent::new(last.x + 1, last.y + 1))
}

fn structure(level: &Level) -> Grid<Symbol> {
    let air = level.terrain.0.mask(|tile| tile != Tile::Rock);
    let mut cells = Grid::from_fn(cell_frame(level), |cell| {
        if 2 * air.count_in(tiles_of(cell)) > CELL * CELL { Symbol::Air } else { Symbol::Rock }
    });
    for object in level.objects.iter().filter(|object| {
        object.kind.is_enemy() || matches!(object.kind, ObjectKind::Person | ObjectKind::Heart)
    }) {
        cells.set(cell_of(TilePos::containing(object.centre())), Symbol::Thing(object.kind));
    }
    cells
}

impl Chain {
    pub fn train(sources: &[Skeleton], is_layered: bool) -> Self {
        let mut chain = Self { counts: BTreeMap::new(), is_layered };
        for source in sources {
            let cells = structure(&source.level);
            let given = chain.layers(source);
            for (cell, &symbol) in cells.frame().bounds().tiles().zip(cells.rows().flatten()) {
                for fallback in (0..FALLBACKS).step_by(if is_layered { 1 } else { 2 }) {
                    *chain
                        .counts
                        .entry(Context::at(&cells, &given, cell, fallback))
                        .or_default()
                        .entry(symbol)
                        .or_default() += 1;
                }
            }
        }
        chain
    }

    /// The path layer also has the lanes from the path to nearby objects, because the puzzle needs those
    /// too.
    pub fn layers(&self, guide: &Skeleton) -> Grid<Given> {
        let frame = cell_frame(&guide.level);
        if !self.is_layered {
            return Grid::new(frame, Given::default());
        }
        let mut path: BitGrid = guide.path.clone();
        for area in guide.lanes.iter().flat_map(|lane| lane.boxes()) {
            path.insert(area.middle());
        }
        // Each band is grown with its corners rounded off, so that the bands do not become square.
        let rings: Vec<BitGrid> =
            std::iter::successors(Some(path.grown(1)), |ring| Some(ring.grown(1).majority()))
                .take(BANDS[BANDS.len() - 1] as usize)
                .collect();
        let rescues: Vec<TilePos> = guide
            .level
            .all(ObjectKind::Person)
            .map(|id| cell_of(TilePos::containing(guide.level.object(id).centre())))
            .collect();
        Grid::from_fn(frame, |cell| {
            let band = BANDS
                .iter()
                .position(|&reach| rings[reach as usize - 1].contains(tiles_of(cell).middle()));
            let mark = if rescues.contains(&cell) {
                PathMark::Rescue
            } else {
                band.map_or(PathMark::Far, PathMark::Band)
            };
            Given {
                path: Some(mark),
                section: Some(TilePos::new(
                    cell.x * SECTIONS / frame.width,
                    cell.y * SECTIONS / frame.height,
                )),
            }
        })
    }

    /// Samples `area` afresh, and leaves the rest.
    pub fn sample(
        &self,
        cells: &mut Grid<Symbol>,
        given: &Grid<Given>,
        area: TileRect,
        random: &mut Random,
    ) {
        for cell in (area.y..area.bottom())
            .rev()
            .flat_map(|y| (area.x..area.right()).map(move |x| TilePos::new(x, y)))
        {
            let ahead = LOOK_AHEAD.min((area.right() - 1 - cell.x) as u32);
            if !(0..FALLBACKS)
                .any(|fallback| self.draw(cells, given, cell, fallback, ahead, random))
            {
                cells.set(cell, Symbol::Air);
            }
        }
    }

    /// Draws a symbol for `cell`. If it can, it picks one that gives the next `ahead` cells contexts which the
    /// chain has seen.
    fn draw(
        &self,
        cells: &mut Grid<Symbol>,
        given: &Grid<Given>,
        cell: TilePos,
        fallback: usize,
        ahead: u32,
        random: &mut Random,
    ) -> bool {
        let mut options = self
            .counts
            .get(&Context::at(cells, given, cell, fallback))
            .cloned()
            .unwrap_or_default();
        if options.values().sum::<u32>() < LEAST_SEEN && fallback + 1 < FALLBACKS {
            return false;
        }
        while !options.is_empty() {
            let mut dice = random.random_range(0..options.values().sum::<u32>());
            let is_hit = |&(_, &count): &(&Symbol, &u32)| {
                dice.checked_sub(count).inspect(|&rest| dice = rest).is_none()
            };
            let Some((&symbol, _)) = options.iter().find(is_hit) else { break };
            cells.set(cell, symbol);
            if ahead == 0
                || fallback + 1 == FALLBACKS
                || self.draw(cells, given, cell.offset(1, 0), fallback, ahead - 1, random)
            {
                return true;
            }
            options.remove(&symbol);
        }
        false
    }
}
