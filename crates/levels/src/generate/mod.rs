//! Turns a [`Request`] into a checked [`Level`], one stage to a file.

mod cave;
mod character;
mod code;
mod doors;
mod embedding;
mod exit;
mod features;
mod hazards;
mod lanes;
mod layout;
mod objects;
mod pacing;
mod pipeline;
mod recipes;
mod request;
mod reveal;
mod rooms;
pub mod samples;
mod shapes;
mod sites;
mod sizes;
mod stage;
mod stress;
mod style;
pub(crate) mod terrain;
#[cfg(test)]
mod tests;
pub mod trace;
mod untangling;

pub use code::CodeError;
pub use layout::{Layout, LayoutError, LayoutRequest, generate_layout, generate_layout_with};
pub use request::{
    GENERATOR_VERSION, MECHANICS_GENERATOR_VERSION, PUZZLE_GENERATOR_VERSION, Request,
};
pub use stage::Report;
pub use stage::{GenerateError, Progress, Stage};

use std::path::Path;

use rescue_platform::storage::FileError;
use rescue_platform::threads::Cancel;

use self::embedding::Embedding;
use self::pipeline::{BareCave, Pipeline, Streams};
use self::sizes::CaveSizes;
use self::stage::Failure;
use self::style::Style;
use crate::graph::{GraphSearch, RoomGraph, ScoredGraph, Shortfall};
use crate::level::Level;
use crate::random::Random;
use crate::search::Budget;

/// Caves tried for one room graph before the next graph is tried.
const CAVES_PER_GRAPH: u32 = 6;
/// Caves tried in all.
const ATTEMPTS: u32 = 40 * CAVES_PER_GRAPH;

/// The generator gives up after this many searches have found no graph. A weak strategy fails every time,
/// and slowly.
pub const SEARCHES: u32 = 8;
/// With an intensity, this many graphs are sorted by the length of their shortest solution, and the
/// intensity picks one.
const GRAPHS_RANKED: usize = 5;

/// Makes the level for `request`.
///
/// It has passed every rule of [`check`](crate::level::check()), with one exception. Generators 1 and 2 do
/// not look for traps that only a slip through a gap could lead to, since that could change a released code's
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
pub fn generate_reporting(
    request: Request,
    cancel: &Cancel,
    mut report: impl FnMut(Report),
) -> Result<Level, GenerateError> {
    Generation::new(request, cancel, &mut report)?.run(ATTEMPTS)
}

/// Like [`generate_with`], and keeps a record of the work in `trace`.
pub fn generate_traced(
    request: Request,
    cancel: &Cancel,
    trace: &mut trace::Trace,
) -> Result<Level, GenerateError> {
    let report = &mut |_| {};
    let mut generation = Generation::new(request, cancel, report)?;
    generation.pipeline.trace = Some(trace);
    generation.run(ATTEMPTS)
}

/// Why a file's name or a level code gives no level.
#[derive(Debug, thiserror::Error)]
pub enum NamedLevelError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Generate(#[from] GenerateError),
}

/// Reads the file `name` in `folder`, or generates the level if `name` is a level code.
pub fn level_named(
    name: &Path,
    folder: &Path,
    warn: impl FnMut(&str),
) -> Result<Level, NamedLevelError> {
    Ok(match Request::named(name, folder) {
        Some(request) => generate(request?)?,
        None => Level::load_with(folder.join(name), warn)?,
    })
}

/// The numbered generators search for a room graph, and grow a cave around a drawing of it. After a
/// failure they try another cave, and after every few caves another graph.
struct Generation<'a> {
    request: Request,
    search: GraphSearch,
    /// For a puzzle, the measures that it must have, and the nearest that any search has come to them.
    shortfall: Option<Shortfall>,
    failed_searches: u32,
    pipeline: Pipeline<'a>,
}

impl<'a> Generation<'a> {
    fn new(
        request: Request,
        cancel: &'a Cancel,
        report: &'a mut dyn FnMut(Report),
    ) -> Result<Self, GenerateError> {
        let search =
            request.graph_search().map_err(|cause| GenerateError::Impossible { request, cause })?;
        let least = request.puzzle.map(|target| target.least(request.size));
        let intensity = request.intensity.map(|intensity| u16::from(intensity).to_string());
        let puzzle = least.map(|least| format!(" {} {} {}", least.depth, least.plans, least.forks));
        let mechanics = request.puzzle.and_then(|target| Some(format!(" {}", target.mechanics()?)));
        let [intensity, puzzle, mechanics] =
            [intensity, puzzle, mechanics].map(Option::unwrap_or_default);
        let after = format!(
            " {} {} {intensity}{puzzle}{mechanics}",
            request.size.rooms(),
            request.size.colors()
        );
        let streams = Streams { seed: request.seed, before: "", after, offset: 0 };
        Ok(Self {
            request,
            search,
            shortfall: search.shortfall(),
            failed_searches: 0,
            pipeline: Pipeline::new(streams, cancel, report),
        })
    }

    fn run(&mut self, attempts: u32) -> Result<Level, GenerateError> {
        let mut graph: Option<RoomGraph> = None;
        loop {
            let found = graph
                .take()
                .filter(|_| !self.pipeline.at.attempt.is_multiple_of(CAVES_PER_GRAPH))
                .map_or_else(|| self.graph(), Ok);
            let failure = match found.and_then(|found| self.level(graph.insert(found))) {
                Ok(level) => return Ok(level),
                Err(failure) => failure,
            };
            self.pipeline.at.attempt += 1;
            self.failed_searches += u32::from(matches!(failure, Failure::NoGraph));
            if self.pipeline.cancel.is_cancelled() {
                return Err(GenerateError::Cancelled);
            } else if self.pipeline.at.attempt >= attempts || self.failed_searches >= SEARCHES {
                return Err(self.giving_up(failure));
            }
        }
    }

    fn giving_up(&self, last: Failure) -> GenerateError {
        let request = self.request;
        let Progress { stage, attempt: attempts } = self.pipeline.at;
        match self.shortfall.and_then(Shortfall::if_short) {
            Some(shortfall) => GenerateError::FellShort { request, shortfall },
            None => GenerateError::GaveUp { request, stage, attempts, cause: last.to_string() },
        }
    }

    fn search_once(&mut self, random: &mut Random) -> Option<RoomGraph> {
        let budget = Budget::new(self.search.evaluations(), self.pipeline.cancel.clone());
        let outcome = self.search.run_towards(
            &mut self.shortfall,
            &budget,
            random,
            &mut |seen: ScoredGraph| {
                if let Some(trace) = &mut self.pipeline.trace {
                    trace.see(&seen);
                }
                if seen.progress.is_due() {
                    (self.pipeline.report)(Report::Search {
                        progress: seen.progress,
                        failed: self.failed_searches,
                    });
                }
            },
        );
        let is_solved = outcome.is_solved();
        if let Some(trace) = &mut self.pipeline.trace {
            trace.tree = outcome.tree;
        }
        is_solved.then_some(outcome.state)
    }

    fn graph(&mut self) -> Result<RoomGraph, Failure> {
        // A puzzle's target already says how hard its graph is.
        let intensity = self.request.intensity.filter(|_| self.request.puzzle.is_none());
        let mut random = self.pipeline.begin(Stage::Graph)?;
        let searches = 0..intensity.map_or(1, |_| GRAPHS_RANKED);
        let mut graphs: Vec<RoomGraph> =
            searches.map_while(|_| self.search_once(&mut random)).collect();
        graphs.sort_by_cached_key(|graph| {
            graph.solutions(5).first().map(|shortest| shortest.0.len())
        });
        let rank = intensity
            .map_or(0.0, |intensity| intensity.share() * graphs.len().saturating_sub(1) as f32);
        graphs.into_iter().nth(rank.round() as usize).ok_or(Failure::NoGraph)
    }

    fn dig(&mut self, graph: &RoomGraph, embedding: &Embedding) -> Result<BareCave, Failure> {
        let pipeline = &mut self.pipeline;
        let mut land = rooms::grow(graph, embedding, &mut pipeline.begin(Stage::Rooms)?);
        pipeline.snapshot(|| trace::of_land(embedding, &land));
        let openings =
            doors::open(graph, embedding, &mut land, &mut pipeline.begin(Stage::Doors)?)?;
        pipeline.dig(embedding, &land, &openings)
    }

    fn level(&mut self, graph: &RoomGraph) -> Result<Level, Failure> {
        let Request { intensity, danger, player, .. } = self.request;
        let mut random = self.pipeline.begin(Stage::Embedding)?;
        let drawn = Style::draw(intensity, CaveSizes::of(player), &mut random).with_danger(danger);
        let recipe = recipes::of(self.search, self.request, graph, drawn)?;
        let passages = graph.with_drafts_as_doors();
        let embedding = embedding::embed(&passages, recipe.style, &mut random)?;
        self.pipeline.snapshot(|| trace::of_embedding(&embedding));
        let mut bare = self.dig(&passages, &embedding);
        for again in 1..recipe.style.growths {
            if bare.is_err() {
                self.pipeline.streams.offset = ATTEMPTS * again;
                bare = self.dig(&passages, &embedding);
            }
        }
        self.pipeline.streams.offset = 0;
        self.pipeline.finish(bare?, &recipe)
    }
}
