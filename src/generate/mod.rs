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
mod terrain;
#[cfg(test)]
mod tests;
mod untangling;

pub use request::{CodeError, GENERATOR_VERSION, Request};
pub use stage::{GenerateError, Progress, Stage};

use std::path::Path;

use rand::seq::IndexedRandom;

use self::cave::Cave;
use self::stage::Setback;
use crate::graph::{GraphProblem, RoomGraph, Traps};
use crate::level::{Level, Pixel, Plan, Theme, check};
use crate::random::{Random, stream};
use crate::storage::FileError;
use crate::threads::Cancel;

/// Caves tried for one room graph before the next graph is tried.
const CAVES_PER_GRAPH: u32 = 6;
/// Caves tried in all.
const ATTEMPTS: u32 = 40 * CAVES_PER_GRAPH;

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
    Job { request, cancel, progress: &mut progress, attempt: 0, stage: Stage::Graph }.run(ATTEMPTS)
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
}

impl Job<'_> {
    fn run(&mut self, attempts: u32) -> Result<Level, GenerateError> {
        let mut graph = self.graph();
        loop {
            let setback = match graph.clone().and_then(|graph| self.level(graph)) {
                Ok(level) => return Ok(level),
                Err(setback) => setback,
            };
            self.attempt += 1;
            if self.cancel.is_cancelled() {
                return Err(GenerateError::Cancelled);
            } else if self.attempt >= attempts {
                let (request, stage, cause) = (self.request, self.stage, setback.to_string());
                return Err(GenerateError::GaveUp { request, stage, attempts, cause });
            } else if self.attempt.is_multiple_of(CAVES_PER_GRAPH) {
                graph = self.graph();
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
        let name = format!("{stage} {} {}", size.rooms(), size.colors());
        Ok(stream(self.request.seed, &name, self.attempt))
    }

    fn graph(&mut self) -> Result<RoomGraph, Setback> {
        let problem = GraphProblem::new(self.request.size, Traps::Forbidden);
        let outcome = problem.solve(self.cancel, &mut self.begin(Stage::Graph)?);
        outcome.is_solved().then_some(outcome.state).ok_or(Setback::NoGraph)
    }

    fn level(&mut self, graph: RoomGraph) -> Result<Level, Setback> {
        let layout = embedding::embed(&graph, &mut self.begin(Stage::Embedding)?)?;
        let mut land = rooms::grow(&graph, &layout, &mut self.begin(Stage::Rooms)?);
        let openings = doors::open(&graph, &layout, &mut land, &mut self.begin(Stage::Doors)?)?;
        let mut cave = Cave::new(&layout, &land, &openings);

        self.begin(Stage::Exit)?;
        exit::dig(&layout, &mut cave);
        cave.confirm_ways()?;

        features::shape(&mut cave, &mut self.begin(Stage::Features)?);
        let start = objects::place(&graph, &mut cave, &mut self.begin(Stage::Objects)?)?;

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

        self.begin(Stage::Check)?;
        match check::findings(&level).first() {
            Some(finding) => Err(Setback::Unfair(finding.kind)),
            None => Ok(level),
        }
    }
}
