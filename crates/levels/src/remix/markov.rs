//! Snodgrass and Ontañón, "Leveraging Multi-Layer Level Representations for Puzzle-Platformer Level
//! Generation": sampling along a path, and repair by violation location resampling.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::chain::{Chain, Symbol, cell_of, tiles_of};
use super::furnish::{drop_unfair_enemies, settle};
use super::skeleton::Skeleton;
use super::{Remix, RemixError, scaffold};
use crate::generate::{Request, generate_with};
use crate::graph::Size;
use crate::level::bits::BitGrid;
use crate::level::check::space::OpenTiles;
use crate::level::check::{FlightMap, Rulebook};
use crate::level::puzzle::Puzzle;
use crate::level::{Grid, Level, ObjectKind, Pixel, TilePos, TileRect, check};
use crate::random::Random;

/// The most sections that a repair samples again, as in the paper.
const MOST_SECTIONS: u32 = 100;
/// A repair gives up after this many sections in a row that did not help. Some faults cannot be mended by one
/// section, and a new try is then quicker.
const PATIENCE: u32 = 8;
const SAMPLES_OF_A_SECTION: u32 = 6;
/// Cells on each side of a fault that are resampled.
const SECTION_RADIUS: i32 = 3;

/// The path that a level is sampled along.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Along {
    /// The solution of a fresh room graph of about the example's size. An example that has drafts, sockets or
    /// hazards keeps them, and so its own puzzle.
    #[default]
    Graph,
    /// The example's own flights, among its own buttons and gates.
    Recorded,
    /// These points, on a map of the example's size.
    Drawn(Vec<Pixel>),
}

/// Settings of the Markov method.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Markov {
    /// The path to sample along.
    pub along: Along,
    /// Whether the chain sees the path and section layers. If not, it is the paper's single-layer chain.
    pub is_layered: bool,
    /// Whether failing sections are resampled.
    pub repairs: bool,
}

impl Default for Markov {
    fn default() -> Self {
        Self { along: Along::Graph, is_layered: true, repairs: true }
    }
}

/// A sample made into a level, and what is wrong with it.
struct Judged {
    cells: Grid<Symbol>,
    level: Level,
    /// The places where a lane is blocked.
    blocks: Vec<TilePos>,
    /// The places of traps, and of people who are out of reach. They are mended only once the lanes are open,
    /// since opening a lane can reveal more of them.
    strays: Vec<TilePos>,
}

impl Judged {
    /// The places that need repair. There are none in a playable level.
    fn faults(&self) -> &[TilePos] {
        if self.blocks.is_empty() { &self.strays } else { &self.blocks }
    }

    fn cost(&self) -> [usize; 2] {
        [self.blocks.len(), self.strays.len()]
    }
}

fn things(cells: &Grid<Symbol>, wanted: fn(ObjectKind) -> bool, level: &mut Level) {
    for (cell, &symbol) in cells.frame().bounds().tiles().zip(cells.rows().flatten()) {
        if let Symbol::Thing(kind) = symbol
            && wanted(kind)
        {
            settle(level, kind, tiles_of(cell).pixels().centre());
        }
    }
}

fn judge(cells: Grid<Symbol>, guide: &Skeleton, grain: u64) -> Judged {
    let mut air = BitGrid::new(guide.level.frame());
    let nothing = BitGrid::new(guide.level.frame());
    for cell in cells.mask(|symbol| symbol != Symbol::Rock).tiles() {
        air.fill(tiles_of(cell));
    }
    let mut level = guide.compose(&air, &nothing, grain);
    things(&cells, |kind| kind == ObjectKind::Person, &mut level);

    let open = OpenTiles::of(&level);
    let hull = FlightMap::new(&level, &open, 0);
    let place = |level: &Level, id| level.object(id).at.tile();
    let lacks_people = level.all(ObjectKind::Person).next().is_none();
    let mut places: Vec<TilePos> = guide
        .level
        .all(ObjectKind::Person)
        .filter(|_| lacks_people)
        .map(|id| place(&guide.level, id))
        .collect();
    let mut faults: Vec<TilePos> = Vec::new();
    if !places.is_empty() || !guide.accepts(&level, &open, &hull) {
        // A trap is a strongly connected component of the hull's regions that has no way out. The
        // guide's lanes show where the missing way should have been.
        places.extend(hull.reach.traps(&level));
        places.extend(
            level
                .all(ObjectKind::Person)
                .filter(|&id| !hull.reach.reaches(id))
                .map(|id| place(&level, id)),
        );
        faults.extend(
            guide
                .breaks(&open)
                .into_iter()
                .filter(|broken| !broken.lane.is_to_person)
                .flat_map(|broken| broken.blocked),
        );
        let misplaced = hull.faults_of_drafts_and_hazards(&level, Rulebook::Current);
        places.extend(misplaced.iter().map(|fault| fault.at.tile()));
        faults.sort();
        faults.dedup();
        if places.is_empty() {
            places.push(level.start.tile());
        }
    }
    Judged { cells, level, blocks: faults, strays: places }
}

impl Markov {
    fn guide(
        &self,
        source: &Skeleton,
        clearance: i32,
        cancel: &Cancel,
        random: &mut Random,
    ) -> Result<Option<Skeleton>, RemixError> {
        let skeleton = |level: Level, paths: &[Vec<Pixel>]| {
            Skeleton::new(Level { theme: source.level.theme, ..level }, paths, clearance)
        };
        match &self.along {
            Along::Recorded => Ok(None),
            Along::Graph if source.level.has_new_objects() => Ok(None),
            Along::Drawn(points) => {
                let level = scaffold::along(points, source.level.frame(), clearance, random)
                    .ok_or(RemixError::DrawnPath)?;
                Ok(Some(skeleton(level, &[scaffold::joined(points)])))
            }
            Along::Graph => {
                let graph = Puzzle::of(&source.level).map(|puzzle| puzzle.plan.graph);
                let size = graph.map_or(Size::usual(12), |graph| {
                    Size::new(graph.room_count(), graph.color_count())
                        .unwrap_or(Size::usual(graph.room_count()))
                });
                let level = generate_with(Request::sized(random.random(), size), cancel, |_| {})?;
                // An example may have wider doors than our generator makes. A remix can then match its
                // clearance only by keeping the example's own doors.
                let is_roomy = check(&level).clearance >= Some(clearance);
                Ok(is_roomy.then(|| skeleton(level, &[])))
            }
        }
    }

    pub(super) fn remix(
        &self,
        chain: &Chain,
        source: &Skeleton,
        clearance: i32,
        cancel: &Cancel,
        random: &mut Random,
    ) -> Result<Remix, RemixError> {
        let fresh = self.guide(source, clearance, cancel, random)?;
        let guide = fresh.as_ref().unwrap_or(source);
        let given = chain.layers(guide);
        let grain = random.random();
        let bounds = given.frame().bounds();
        let mut cells = Grid::new(given.frame(), Symbol::Rock);
        chain.sample(&mut cells, &given, bounds, random);
        let mut best = judge(cells, guide, grain);
        let needed_repair = !best.faults().is_empty();
        let mut repairs = 0;
        let mut fruitless = 0;
        while let Some(&fault) = best.faults().choose(random) {
            let is_spent = repairs == MOST_SECTIONS || fruitless == PATIENCE;
            if !self.repairs || is_spent || cancel.is_cancelled() {
                break;
            }
            let middle = cell_of(fault);
            let first = TilePos::new(
                (middle.x - SECTION_RADIUS).max(0),
                (middle.y - SECTION_RADIUS).max(0),
            );
            let last = TilePos::new(
                (middle.x + SECTION_RADIUS).min(bounds.width - 1),
                (middle.y + SECTION_RADIUS).min(bounds.height - 1),
            );
            let mut resampled = (0..SAMPLES_OF_A_SECTION).map(|_| {
                let mut cells = best.cells.clone();
                chain.sample(&mut cells, &given, TileRect::spanning(first, last), random);
                judge(cells, guide, grain)
            });
            let better = resampled.find(|next| next.cost() < best.cost());
            fruitless = if better.is_some() { 0 } else { fruitless + 1 };
            best = better.unwrap_or(best);
            repairs += 1;
        }
        let is_playable = best.faults().is_empty();
        let Judged { cells, level, .. } = best;
        let mut level = if is_playable { guide.tidied(level) } else { level };
        things(&cells, |kind| kind != ObjectKind::Person, &mut level);
        drop_unfair_enemies(&mut level);
        Ok(Remix {
            people_on_path: guide.people_on_path(&level),
            level,
            is_playable,
            needed_repair,
            repairs,
        })
    }
}
