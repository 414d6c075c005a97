//! Turns a [`Request`] into a checked [`Level`], one stage to a file.
//!
//! ```
//! use rescue_elite::generate::{Request, generate};
//! use rescue_elite::graph::PuzzleTarget;
//! use rescue_elite::level::check;
//!
//! let level = generate(Request::new(42, 8, 3)?.with_puzzle(PuzzleTarget::STANDARD)?)?;
//! let report = check(&level);
//! assert!(report.is_fair() && report.measures?.plans >= 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builds;
mod cave;
mod character;
mod doors;
mod embedding;
mod exit;
mod features;
mod gauge;
mod lanes;
mod layout;
mod objects;
mod pacing;
mod request;
mod reveal;
mod rooms;
mod sites;
mod stage;
mod stress;
mod style;
pub(crate) mod terrain;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
mod untangling;

pub use layout::{Layout, LayoutError, LayoutRequest, generate_layout, generate_layout_with};
pub use request::{CodeError, GENERATOR_VERSION, PUZZLE_GENERATOR_VERSION, Request};
pub(crate) use stage::Report;
pub use stage::{GenerateError, Progress, Stage};

use std::path::Path;

use rand::seq::IndexedRandom;

use self::cave::Cave;
use self::embedding::Embedding;
use self::gauge::Gauge;
use self::pacing::Furnishing;
use self::stage::Setback;
use self::style::Style;
use self::trace::{Mark, Snapshot, Trace};
use crate::graph::{GraphSearch, Measures, RoomGraph, Shortfall, Sighting};
use crate::level::{Grid, Level, Pixel, Plan, Theme, TileRect, check};
use crate::random::{Random, stream};
use crate::search::Budget;
use crate::storage::FileError;
use crate::threads::Cancel;

/// Caves tried for one room graph before the next graph is tried.
const CAVES_PER_GRAPH: u32 = 6;
/// Caves tried in all.
const ATTEMPTS: u32 = 40 * CAVES_PER_GRAPH;

/// Searches that may end with no graph. A weak strategy fails every time, and slowly.
pub(crate) const SEARCHES: u32 = 8;
/// With an intensity, so many graphs are ranked by their shortest solutions, and one is picked.
const GRAPHS_RANKED: usize = 5;

/// The themes that generators 1 and 2 draw from. A longer list would change what every code gives.
const THEMES: [Theme; 3] = [Theme::Moss, Theme::Frost, Theme::Ember];

/// Makes the level for `request`.
///
/// It has passed every rule of [`check`](crate::level::check()) but one. Generators 1 and 2 do not look
/// for traps that only a slip through a gap could lead to, since that could change a released code's
/// level. A sweep of 10,000 seeds has found none, and `check` looks for them in any level.
pub fn generate(request: Request) -> Result<Level, GenerateError> {
    generate_with(request, &Cancel::default(), |_| {})
}

/// Like [`generate`], but calls `progress` as each stage begins, and stops soon after `cancel`.
pub fn generate_with(
    request: Request,
    cancel: &Cancel,
    mut progress: impl FnMut(Progress),
) -> Result<Level, GenerateError> {
    generate_reporting(request, cancel, |report| {
        if let Report::Stage(stage) = report {
            progress(stage);
        }
    })
}

/// Like [`generate_with`], and reports from within a long search too.
pub(crate) fn generate_reporting(
    request: Request,
    cancel: &Cancel,
    mut report: impl FnMut(Report),
) -> Result<Level, GenerateError> {
    Generation::new(request, cancel, &mut report)?.run(ATTEMPTS)
}

/// Like [`generate_with`], and keeps a record of the work in `trace`.
pub(crate) fn generate_traced(
    request: Request,
    cancel: &Cancel,
    trace: &mut Trace,
) -> Result<Level, GenerateError> {
    Generation { trace: Some(trace), ..Generation::new(request, cancel, &mut |_| {})? }
        .run(ATTEMPTS)
}

/// Why a file's name or a level code gives no level.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NamedLevelError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Generate(#[from] GenerateError),
}

/// Reads the file `name` in `folder`, or generates the level if `name` is a level code.
pub(crate) fn level_named(
    name: &Path,
    folder: &Path,
    warn: impl FnMut(&str),
) -> Result<Level, NamedLevelError> {
    Ok(match Request::named(name, folder) {
        Some(request) => generate(request?)?,
        None => Level::load_with(folder.join(name), warn)?,
    })
}

/// One request on its way through the stages. Both generators take the same ones.
struct Generation<'a> {
    request: Request,
    search: GraphSearch,
    /// For a puzzle, what it must have and the nearest that the searches have come.
    shortfall: Option<Shortfall>,
    cancel: &'a Cancel,
    report: &'a mut dyn FnMut(Report),
    attempt: u32,
    failed_searches: u32,
    /// Times that rooms have been grown again on the layout in hand.
    regrowth: u32,
    stage: Stage,
    trace: Option<&'a mut Trace>,
}

/// A cave with its rooms, doors and exit.
struct Dug {
    cave: Cave,
    doorways: Vec<TileRect>,
}

impl Dug {
    /// Cuts the lanes and makes the tiles, once the objects are in the cave.
    fn finish(self, graph: RoomGraph, start: Pixel, random: &mut Random) -> Level {
        let Self { mut cave, doorways } = self;
        let centres = lanes::carve(&mut cave);
        let terrain = terrain::finish(&cave, random);
        Level {
            plan: Some(Plan { graph, centres, doorways, room_names: Vec::new() }),
            theme: THEMES.choose(random).copied().unwrap_or_default(),
            objects: cave.objects,
            ..Level::bare(terrain.0, start)
        }
    }
}

impl<'a> Generation<'a> {
    fn new(
        request: Request,
        cancel: &'a Cancel,
        report: &'a mut dyn FnMut(Report),
    ) -> Result<Self, GenerateError> {
        let search =
            request.graph_search().map_err(|cause| GenerateError::Impossible { request, cause })?;
        Ok(Self {
            request,
            search,
            shortfall: request.puzzle.map(|target| Shortfall::new(target.least(request.size))),
            cancel,
            report,
            attempt: 0,
            failed_searches: 0,
            regrowth: 0,
            stage: Stage::Graph,
            trace: None,
        })
    }

    fn least(&self) -> Option<Measures> {
        self.shortfall.map(|shortfall| shortfall.wanted)
    }

    fn snapshot(&mut self, tiles: impl FnOnce() -> Grid<Mark>) {
        if let Some(trace) = &mut self.trace {
            trace.snapshots.retain(|earlier| earlier.stage < self.stage);
            trace.snapshots.push(Snapshot { stage: self.stage, tiles: tiles() });
        }
    }

    fn run(&mut self, attempts: u32) -> Result<Level, GenerateError> {
        let mut graph: Option<RoomGraph> = None;
        loop {
            let found = graph
                .take()
                .filter(|_| !self.attempt.is_multiple_of(CAVES_PER_GRAPH))
                .map_or_else(|| self.graph(), Ok);
            let setback = match found.and_then(|found| self.level(graph.insert(found).clone())) {
                Ok(level) => return Ok(level),
                Err(setback) => setback,
            };
            self.attempt += 1;
            self.failed_searches += u32::from(matches!(setback, Setback::NoGraph));
            if self.cancel.is_cancelled() {
                return Err(GenerateError::Cancelled);
            } else if self.attempt >= attempts || self.failed_searches >= SEARCHES {
                return Err(self.giving_up(setback));
            }
        }
    }

    fn giving_up(&self, last: Setback) -> GenerateError {
        let Self { request, stage, attempt: attempts, .. } = *self;
        match self.shortfall.and_then(Shortfall::if_short) {
            Some(shortfall) => GenerateError::FellShort { request, shortfall },
            None => GenerateError::GaveUp { request, stage, attempts, cause: last.to_string() },
        }
    }

    /// Reports `stage`, and gives it its own random stream.
    fn begin(&mut self, stage: Stage) -> Result<Random, Setback> {
        if self.cancel.is_cancelled() {
            return Err(Setback::Cancelled);
        }
        self.stage = stage;
        (self.report)(Report::Stage(Progress { stage, attempt: self.attempt }));
        let size = self.request.size;
        let intensity = self
            .request
            .intensity
            .map(|intensity| u16::from(intensity).to_string())
            .unwrap_or_default();
        let puzzle = self
            .least()
            .map(|least| format!(" {} {} {}", least.depth, least.plans, least.forks))
            .unwrap_or_default();
        let name = format!("{stage} {} {} {intensity}{puzzle}", size.rooms(), size.colors());
        Ok(stream(self.request.seed, &name, self.attempt + ATTEMPTS * self.regrowth))
    }

    fn search_once(&mut self, random: &mut Random) -> Option<RoomGraph> {
        let budget = Budget::new(self.search.evaluations(), self.cancel.clone());
        let outcome = self.search.run(&budget, random, &mut |seen: Sighting| {
            if let Some(shortfall) = &mut self.shortfall {
                shortfall.see(seen.sound);
            }
            if let Some(trace) = &mut self.trace {
                trace.see(&seen);
            }
            if seen.progress.is_due() {
                (self.report)(Report::Search {
                    progress: seen.progress,
                    failed: self.failed_searches,
                });
            }
        });
        let is_solved = outcome.is_solved();
        if let Some(trace) = &mut self.trace {
            trace.tree = outcome.tree;
        }
        is_solved.then_some(outcome.state)
    }

    fn graph(&mut self) -> Result<RoomGraph, Setback> {
        // A puzzle's target already says how hard its graph is.
        let intensity = self.request.intensity.filter(|_| self.request.puzzle.is_none());
        let mut random = self.begin(Stage::Graph)?;
        let searches = 0..intensity.map_or(1, |_| GRAPHS_RANKED);
        let mut graphs: Vec<RoomGraph> =
            searches.map_while(|_| self.search_once(&mut random)).collect();
        graphs.sort_by_cached_key(|graph| {
            graph.solutions(5).first().map(|shortest| shortest.0.len())
        });
        let rank = intensity
            .map_or(0.0, |intensity| intensity.share() * graphs.len().saturating_sub(1) as f32);
        graphs.into_iter().nth(rank.round() as usize).ok_or(Setback::NoGraph)
    }

    fn dig(&mut self, graph: &RoomGraph, layout: &Embedding) -> Result<Dug, Setback> {
        let mut land = rooms::grow(graph, layout, &mut self.begin(Stage::Rooms)?);
        self.snapshot(|| trace::of_land(layout, &land));
        let openings = doors::open(graph, layout, &mut land, &mut self.begin(Stage::Doors)?)?;
        let mut cave = Cave::new(layout, &land, &openings);
        self.snapshot(|| trace::of_cave(&cave));
        self.begin(Stage::Exit)?;
        exit::dig(layout, &mut cave);
        cave.confirm_ways()?;
        self.snapshot(|| trace::of_cave(&cave));
        Ok(Dug { cave, doorways: openings.iter().map(|opening| opening.doorway).collect() })
    }

    fn level(&mut self, graph: RoomGraph) -> Result<Level, Setback> {
        let mut random = self.begin(Stage::Embedding)?;
        let style =
            Style::draw(self.request.intensity, Gauge::of(self.request.player), &mut random)
                .with_danger(self.request.danger);
        let style = if self.request.puzzle.is_some() { style.for_puzzle() } else { style };
        let layout = embedding::embed(&graph, style, &mut random)?;
        self.snapshot(|| trace::of_layout(&layout));
        let mut dug = self.dig(&graph, &layout);
        for regrowth in 1..style.growths {
            if dug.is_err() {
                self.regrowth = regrowth;
                dug = self.dig(&graph, &layout);
            }
        }
        self.regrowth = 0;
        let Dug { mut cave, doorways } = dug?;
        features::shape(&mut cave, style, &mut self.begin(Stage::Features)?);
        self.snapshot(|| trace::of_cave(&cave));
        let mut random = self.begin(Stage::Objects)?;
        let furnishing = match self.request.puzzle {
            None => Furnishing::plain(&graph, style, &mut random),
            Some(_) => Furnishing::puzzle(&graph, &doorways, style, &mut random),
        };
        let start = objects::place(&graph, &furnishing, &mut cave, &mut random)?;
        self.snapshot(|| trace::of_cave(&cave));
        let level = Level {
            origin: Some(self.request.origin()),
            player: self.request.player,
            ..Dug { cave, doorways }.finish(graph, start, &mut self.begin(Stage::Terrain)?)
        };
        self.snapshot(|| trace::of_level(&level));
        self.begin(Stage::Check)?;
        if let Some(finding) = check::findings(&level).first() {
            return Err(Setback::Unfair(finding.kind));
        }
        match self.least() {
            Some(least) if !check::measures(&level).is_ok_and(|found| found.meets(least)) => {
                Err(Setback::LostPuzzle)
            }
            _ => Ok(level),
        }
    }
}
