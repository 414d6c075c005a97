//! The stages from the exit to the check, which every generator shares.
//!
//! A generator finds a room graph, and gives each room its land and each door its opening. It hands
//! those to the [`Pipeline`]. It also names the random streams, and decides what to do after a failure.

use rand::seq::IndexedRandom;
use rescue_platform::threads::Cancel;

use super::cave::Cave;
use super::doors::Opening;
use super::embedding::Embedding;
use super::pacing::Furnishing;
use super::rooms::Land;
use super::stage::{Failure, Progress, Report, Stage};
use super::style::Style;
use super::trace::{self, Mark, Snapshot, Trace};
use super::{exit, features, hazards, lanes, objects, terrain};
use crate::graph::generator3::Standard;
use crate::graph::{Measures, RoomGraph};
use crate::level::check::{FlightMap, space::OpenTiles};
use crate::level::{
    Danger, Finding, FloorPlan, Grid, Level, Origin, PlayerBox, Theme, TileRect, check,
};
use crate::random::{Random, stream};

/// The themes that the released generators draw from. A longer list would change what every code gives.
const THEMES: [Theme; 3] = [Theme::Moss, Theme::Frost, Theme::Ember];

/// How a generator names its random streams. A name is `before`, then the stage's name, then `after`.
pub(super) struct Streams {
    pub seed: u64,
    pub before: &'static str,
    pub after: String,
    /// Added to the attempt's number, so that one attempt can run a stage again with other draws.
    pub offset: u32,
}

pub(super) struct Pipeline<'a> {
    pub streams: Streams,
    pub cancel: &'a Cancel,
    pub report: &'a mut dyn FnMut(Report),
    pub at: Progress,
    pub trace: Option<&'a mut Trace>,
}

/// A cave with its rooms, doors and exit.
pub(super) struct BareCave {
    cave: Cave,
    /// The openings of the doors, and then those of the drafts.
    openings: Vec<Opening>,
}

/// The depth, plans and forks that the finished cave must have.
#[derive(Clone, Copy)]
pub(super) enum Required {
    Any,
    AtLeast(Measures),
    Exactly(Measures),
    /// The cave must have exactly these measures, and must also meet the standard when the checker measures it.
    Standard(Measures, Standard),
}

/// Decides what each room holds. It is given the doorways.
pub(super) type Furnisher<'a> = Box<dyn Fn(&[TileRect], &mut Random) -> Furnishing + 'a>;

/// What a generator decides about the finished level.
pub(super) struct Recipe<'a> {
    pub graph: &'a RoomGraph,
    pub style: Style,
    pub origin: Option<Origin>,
    pub player: Option<PlayerBox>,
    pub room_names: &'a [String],
    pub furnish: Furnisher<'a>,
    /// The level is dropped if this finds anything.
    pub check: fn(&Level) -> Vec<Finding>,
    pub required: Required,
    /// With `None`, the level has one of [`THEMES`] and no hazard.
    pub setting: Option<Setting>,
}

/// Generator 3's theme, and how many of its hazards there are.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// With `None`, any theme.
    pub theme: Option<Theme>,
    pub danger: Danger,
}

impl<'a> Pipeline<'a> {
    pub fn new(streams: Streams, cancel: &'a Cancel, report: &'a mut dyn FnMut(Report)) -> Self {
        let at = Progress { stage: Stage::Graph, attempt: 0 };
        Self { streams, cancel, report, at, trace: None }
    }

    /// Reports `stage`, and gives it its own random stream.
    pub fn begin(&mut self, stage: Stage) -> Result<Random, Failure> {
        if self.cancel.is_cancelled() {
            return Err(Failure::Cancelled);
        }
        self.at.stage = stage;
        (self.report)(Report::Stage(self.at));
        let Streams { seed, before, ref after, offset } = self.streams;
        Ok(stream(seed, &format!("{before}{stage}{after}"), self.at.attempt + offset))
    }

    /// Keeps a picture of the current stage, if the work is being traced.
    pub fn snapshot(&mut self, tiles: impl FnOnce() -> Grid<Mark>) {
        if let Some(trace) = &mut self.trace {
            trace.snapshots.retain(|earlier| earlier.stage < self.at.stage);
            trace.snapshots.push(Snapshot { stage: self.at.stage, tiles: tiles() });
        }
    }

    /// Hollows out the rooms, digs the exit, and confirms that every door can be flown to.
    pub fn dig(
        &mut self,
        embedding: &Embedding,
        land: &Land,
        openings: &[Opening],
    ) -> Result<BareCave, Failure> {
        let mut cave = Cave::new(embedding, land, openings);
        self.snapshot(|| trace::of_cave(&cave));
        self.begin(Stage::Exit)?;
        exit::dig(embedding, &mut cave);
        cave.confirm_ways()?;
        self.snapshot(|| trace::of_cave(&cave));
        Ok(BareCave { cave, openings: openings.to_vec() })
    }

    /// Adds features, objects and rough rock, and checks the result.
    pub fn finish(&mut self, bare: BareCave, recipe: &Recipe) -> Result<Level, Failure> {
        let BareCave { mut cave, openings } = bare;
        let (doors, drafts) = openings.split_at(recipe.graph.doors().len());
        let doorways: Vec<TileRect> = doors.iter().map(|opening| opening.doorway).collect();
        let winds = drafts.iter().zip(recipe.graph.drafts());
        cave.objects.extend(winds.map(|(opening, draft)| opening.wind_to(draft.to)));
        features::shape(&mut cave, recipe.style, &mut self.begin(Stage::Features)?);
        self.snapshot(|| trace::of_cave(&cave));

        let mut random = self.begin(Stage::Objects)?;
        let furnishing = (recipe.furnish)(&doorways, &mut random);
        let start = objects::place(recipe.graph, &furnishing, &mut cave, &mut random)?;
        self.snapshot(|| trace::of_cave(&cave));

        let mut random = self.begin(Stage::Terrain)?;
        let centres = lanes::carve(&mut cave);
        let terrain = terrain::finish(&cave, &mut random);
        let graph = recipe.graph.clone().sorted();
        let room_names = recipe.room_names.to_vec();
        let mut level = Level {
            origin: recipe.origin,
            player: recipe.player,
            plan: Some(FloorPlan { graph, centres, doorways, room_names }),
            theme: THEMES.choose(&mut random).copied().unwrap_or_default(),
            objects: std::mem::take(&mut cave.objects),
            ..Level::bare(terrain.0, start)
        };
        if let Some(Setting { theme, danger }) = recipe.setting {
            let any = Theme::ALL.choose(&mut random).copied();
            level.theme = theme.or(any).unwrap_or_default();
            hazards::place(&mut level, &cave, danger, &mut random);
        }
        self.snapshot(|| trace::of_level(&level));

        self.begin(Stage::Check)?;
        match (recipe.check)(&level).first() {
            Some(finding) => Err(Failure::Unfair(finding.kind)),
            None if level.objects.len() > Level::MAX_OBJECTS => Err(Failure::TooLarge),
            None if !recipe.required.is_met_by(&level) => Err(Failure::LostPuzzle),
            None => Ok(level),
        }
    }
}

impl Required {
    fn is_met_by(self, level: &Level) -> bool {
        match self {
            Self::Any => true,
            Self::AtLeast(least) => check::measures(level).is_ok_and(|found| found.meets(least)),
            Self::Exactly(measures) => check::measures(level) == Ok(measures),
            Self::Standard(measures, standard) => {
                let hull = FlightMap::of_player(level, &OpenTiles::of(level), 0);
                hull.reach.measures(level) == Ok(measures)
                    && (hull.reach.positions(level).explorer_runs(measures.depth))
                        .is_some_and(|runs| standard.is_met_by(measures, runs))
            }
        }
    }
}
