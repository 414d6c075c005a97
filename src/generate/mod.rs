//! Turns a [`Request`] into a checked [`Level`], one stage to a file.
//!
//! ```
//! use rescue_elite::generate::{Request, generate};
//! use rescue_elite::level::check;
//!
//! let level = generate(Request::new(42, 6, 2)?)?;
//! assert!(check(&level).is_fair());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cave;
mod character;
mod doors;
mod embedding;
mod exit;
mod features;
mod lanes;
mod objects;
mod pacing;
mod request;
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

pub use request::{CodeError, GENERATOR_VERSION, Request};
pub use stage::{GenerateError, Progress, Stage};

use std::path::Path;

use rand::seq::IndexedRandom;

use self::cave::Cave;
use self::stage::Setback;
use self::style::Style;
use self::trace::{Mark, Snapshot, Trace};
use crate::graph::{GraphProblem, RoomGraph, Traps};
use crate::level::{Grid, Level, Pixel, Plan, Theme, check};
use crate::random::{Random, stream};
use crate::search::{Budget, Outcome};
use crate::storage::FileError;
use crate::threads::Cancel;

/// Caves tried for one room graph before the next graph is tried.
const CAVES_PER_GRAPH: u32 = 6;
/// Caves tried in all.
const ATTEMPTS: u32 = 40 * CAVES_PER_GRAPH;

/// Searches that may end with no graph. A weak strategy fails every time, and slowly.
const SEARCHES: u32 = 8;
/// With an intensity, so many graphs are ranked by their shortest solutions, and one is picked.
const GRAPHS_RANKED: usize = 5;

/// Makes the level for `request`. It has passed every rule of [`check`](crate::level::check()).
pub fn generate(request: Request) -> Result<Level, GenerateError> {
    generate_with(request, &Cancel::default(), |_| {})
}

/// Like [`generate`], but calls `progress` as each stage begins, and stops soon after `cancel`.
pub fn generate_with(
    request: Request,
    cancel: &Cancel,
    mut progress: impl FnMut(Progress),
) -> Result<Level, GenerateError> {
    Job::new(request, cancel, &mut progress).run(ATTEMPTS)
}

/// Like [`generate_with`], and keeps a record of the work in `trace`.
pub(crate) fn generate_traced(
    request: Request,
    cancel: &Cancel,
    trace: &mut Trace,
) -> Result<Level, GenerateError> {
    Job { trace: Some(trace), ..Job::new(request, cancel, &mut |_| {}) }.run(ATTEMPTS)
}

/// Reads the file `name` in `folder`, or generates the level if `name` is a level code.
pub(crate) fn level_named(name: &Path, folder: &Path) -> Result<Level, FileError> {
    match Request::named(name, folder) {
        Some(request) => generate(request?).map_err(|cause| FileError::new(name, cause)),
        None => Level::load(folder.join(name)),
    }
}

struct Job<'a> {
    request: Request,
    cancel: &'a Cancel,
    progress: &'a mut dyn FnMut(Progress),
    attempt: u32,
    stage: Stage,
    trace: Option<&'a mut Trace>,
}

impl<'a> Job<'a> {
    fn new(request: Request, cancel: &'a Cancel, progress: &'a mut dyn FnMut(Progress)) -> Self {
        Self { request, cancel, progress, attempt: 0, stage: Stage::Graph, trace: None }
    }

    fn snapshot(&mut self, tiles: impl FnOnce() -> Grid<Mark>) {
        if let Some(trace) = &mut self.trace {
            trace.snapshots.retain(|earlier| earlier.stage < self.stage);
            trace.snapshots.push(Snapshot { stage: self.stage, tiles: tiles() });
        }
    }

    fn run(&mut self, attempts: u32) -> Result<Level, GenerateError> {
        let mut graph: Option<RoomGraph> = None;
        let mut failed_searches = 0;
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
            failed_searches += u32::from(matches!(setback, Setback::NoGraph));
            if self.cancel.is_cancelled() {
                return Err(GenerateError::Cancelled);
            } else if self.attempt >= attempts || failed_searches >= SEARCHES {
                let (request, stage, cause) = (self.request, self.stage, setback.to_string());
                return Err(GenerateError::GaveUp {
                    request,
                    stage,
                    attempts: self.attempt,
                    cause,
                });
            }
        }
    }

    /// Reports `stage`, and gives it its own random stream.
    fn begin(&mut self, stage: Stage) -> Result<Random, Setback> {
        if self.cancel.is_cancelled() {
            return Err(Setback::Cancelled);
        }
        self.stage = stage;
        (self.progress)(Progress { stage, attempt: self.attempt });
        let size = self.request.size;
        let intensity = self
            .request
            .intensity
            .map(|intensity| u16::from(intensity).to_string())
            .unwrap_or_default();
        let name = format!("{stage} {} {} {intensity}", size.rooms(), size.colors());
        Ok(stream(self.request.seed, &name, self.attempt))
    }

    fn graph(&mut self) -> Result<RoomGraph, Setback> {
        let Request { size, search, policy, intensity, .. } = self.request;
        let (problem, budget) = (
            GraphProblem::new(size, Traps::Forbidden).starting_from(policy),
            Budget::new(GraphProblem::EVALUATIONS, self.cancel.clone()),
        );
        let mut random = self.begin(Stage::Graph)?;
        let searches = (0..intensity.map_or(1, |_| GRAPHS_RANKED)).map(|_| match &mut self.trace {
            Some(trace) => problem.solve_watched(search, &budget, &mut random, &mut trace.bests),
            None => problem.solve_with(search, &budget, &mut random),
        });
        let mut graphs: Vec<RoomGraph> =
            searches.take_while(Outcome::is_solved).map(|outcome| outcome.state).collect();
        graphs.sort_by_cached_key(|graph| {
            graph.solutions(5).first().map(|shortest| shortest.0.len())
        });
        let rank = intensity
            .map_or(0.0, |intensity| intensity.share() * graphs.len().saturating_sub(1) as f32);
        graphs.into_iter().nth(rank.round() as usize).ok_or(Setback::NoGraph)
    }

    fn level(&mut self, graph: RoomGraph) -> Result<Level, Setback> {
        let mut random = self.begin(Stage::Embedding)?;
        let style = Style::draw(self.request.intensity, &mut random);
        let layout = embedding::embed(&graph, style, &mut random)?;
        self.snapshot(|| trace::of_layout(&layout));
        let mut land = rooms::grow(&graph, &layout, &mut self.begin(Stage::Rooms)?);
        self.snapshot(|| trace::of_land(&layout, &land));
        let openings = doors::open(&graph, &layout, &mut land, &mut self.begin(Stage::Doors)?)?;
        let mut cave = Cave::new(&layout, &land, &openings);
        self.snapshot(|| trace::of_cave(&cave));
        self.begin(Stage::Exit)?;
        exit::dig(&layout, &mut cave);
        cave.confirm_ways()?;
        self.snapshot(|| trace::of_cave(&cave));
        features::shape(&mut cave, style, &mut self.begin(Stage::Features)?);
        self.snapshot(|| trace::of_cave(&cave));
        let start = objects::place(&graph, style, &mut cave, &mut self.begin(Stage::Objects)?)?;
        self.snapshot(|| trace::of_cave(&cave));
        let mut random = self.begin(Stage::Terrain)?;
        let centres = lanes::carve(&mut cave);
        let terrain = terrain::finish(&cave, &mut random);
        let doorways = openings.iter().map(|opening| opening.doorway).collect();
        let level = Level {
            origin: Some(self.request.origin()),
            plan: Some(Plan { graph, centres, doorways }),
            theme: Theme::ALL.choose(&mut random).copied().unwrap_or_default(),
            corner: Pixel::default(),
            terrain,
            start,
            objects: cave.objects,
            hints: Vec::new(),
        };

        self.snapshot(|| trace::of_level(&level));
        self.begin(Stage::Check)?;
        match check::findings(&level).first() {
            Some(finding) => Err(Setback::Unfair(finding.kind)),
            None => Ok(level),
        }
    }
}
