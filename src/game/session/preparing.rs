//! Reads a mission's level and readies it for flight. All of this is background work.

use std::path::Path;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::generate::{GenerateError, Layout, LayoutRequest};
use rescue_levels::level::picture::landmarks::Landmark;
use rescue_levels::level::{Level, LevelError};
use rescue_levels::remix::RemixError;
use rescue_platform::entropy::fresh_seed;
use rescue_platform::storage::{self, FileError};
use rescue_study::protocol::DrawError;
use rescue_study::{PlayLog, Skill};

use super::answers::LastWarning;
use super::{
    Attempts, Driver, Explored, GhostPath, Hint, Hints, LevelFacts, Mission, Planner, Playback,
    Session, Source,
};
use crate::background::work::{FromLayout, Generate, Generated, StageTiming};
use crate::background::{BackgroundTask, Pool};
use crate::game::jobs::Remix;
use crate::game::pilot::{Autopilot, Navigator};
use crate::game::profile::{BestFlights, Settings, Store};
use crate::game::sim::Course;
use crate::game::telemetry::{Flight, Takeoff};

/// Why there is no level to fly or to edit.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Level(#[from] LevelError),
    #[error(transparent)]
    Generate(#[from] GenerateError),
    #[error(transparent)]
    Remix(#[from] RemixError),
    #[error(transparent)]
    Draw(#[from] DrawError),
    #[error("this mission has no level until one is found for its difficulty")]
    NotAimed,
}

/// The resources that last for as long as one level is played.
pub(super) struct SessionParts {
    pub session: Session,
    explored: Explored,
    ghost: GhostPath,
    hints: Hints,
    facts: LevelFacts,
}

impl SessionParts {
    pub fn insert(self, world: &mut World) {
        world.insert_resource(self.session);
        world.insert_resource(self.explored);
        world.insert_resource(self.ghost);
        world.insert_resource(self.hints);
        world.insert_resource(self.facts);
        world.insert_resource(Attempts::default());
        world.insert_resource(LastWarning::default());
        world.insert_resource(Planner::default());
    }

    pub fn remove(world: &mut World) {
        world.remove_resource::<Session>();
        world.remove_resource::<Explored>();
        world.remove_resource::<GhostPath>();
        world.remove_resource::<Hints>();
        world.remove_resource::<LevelFacts>();
        world.remove_resource::<Attempts>();
        world.remove_resource::<Planner>();
    }
}

pub(super) struct Prepared {
    pub parts: SessionParts,
    pub takeoff: Takeoff,
    /// A best flight that could not be read.
    pub damaged: Option<FileError>,
    /// What the level's file has and the level does not.
    pub warnings: Vec<String>,
}

/// What a task needs to know, besides the level.
pub(super) struct Preparation {
    mission: Mission,
    takeoff: Takeoff,
    wants_hints: bool,
    best_flights: BestFlights,
}

#[derive(SystemParam)]
pub(super) struct Preparer<'w> {
    settings: Res<'w, Settings>,
    pub store: ResMut<'w, Store>,
}

impl Preparer<'_> {
    pub fn plan(&self, mission: &Mission) -> Preparation {
        Preparation {
            mission: mission.clone(),
            takeoff: mission.takeoff(&self.settings),
            wants_hints: self.settings.hints && !mission.is_demo(),
            best_flights: self.store.best_flights(),
        }
    }
}

/// The background task that turns a layout's file into a level.
pub struct LayingOut<T> {
    pub task: BackgroundTask<Result<T, LoadError>>,
    pub warning: Option<String>,
}

/// Makes a level of the layout at `path` with a new seed, and hands it to `finish` with
/// the layout's warning.
pub fn lay_out<T: Send + 'static>(
    path: &Path,
    finish: impl FnOnce(Level, Option<String>) -> T + Send + 'static,
) -> LayingOut<T> {
    let (layout, path) = match Layout::load(path) {
        Ok(layout) => (layout, path.to_owned()),
        Err(error) => {
            return LayingOut {
                task: BackgroundTask::spawn(Pool::Io, || Err(error.into())),
                warning: None,
            };
        }
    };
    let warning = layout.warning().map(|warning| format!("{}: {warning}", path.display()));
    let work = FromLayout(LayoutRequest::new(layout, fresh_seed()));
    let passed_on = warning.clone();
    let task = BackgroundTask::generate(Pool::Io, work, move |level| {
        Ok(finish(level.map_err(|cause| FileError::new(&path, cause))?, passed_on))
    });
    LayingOut { task, warning }
}

impl Preparation {
    /// Starts a task that reads or generates the mission's level, and prepares it.
    pub fn start(self) -> BackgroundTask<Result<Prepared, LoadError>> {
        if let Mission::Remix { source, method, seed } = &self.mission {
            let remix = Remix { level: Level::clone(source), method: method.clone(), seed: *seed };
            BackgroundTask::generate(Pool::Io, remix, |level| {
                Ok(self.with_level(level?, Vec::new()))
            })
        } else if let Mission::File { path, read: None } = &self.mission
            && Layout::is_named(path)
        {
            lay_out(&path.clone(), |level, warning| Prepared {
                warnings: Vec::from_iter(warning),
                ..self.with_level(level, Vec::new())
            })
            .task
        } else if let Some(request) = self.mission.request() {
            BackgroundTask::generate(Pool::Io, Generate(request), |generated| {
                let Generated { level, timings } = generated?;
                Ok(self.with_level(level, timings))
            })
        } else {
            BackgroundTask::spawn(Pool::Io, || {
                let mut warnings: Vec<String> = Vec::new();
                let level = self.stored_level(|warning| warnings.push(warning.to_owned()))?;
                Ok(Prepared { warnings, ..self.with_level(level, Vec::new()) })
            })
        }
    }

    fn stored_level(&self, warn: impl FnMut(&str)) -> Result<Level, LoadError> {
        Ok(match &self.mission {
            Mission::Mode(own) if let Source::Text(text) = own.source() => Level::from_json(text)?,
            Mission::Mode(own) if let Source::Ready(level) = own.source() => Level::clone(&level),
            Mission::File { read: Some(level), .. } | Mission::Test { level, .. } => {
                Level::clone(level)
            }
            Mission::File { path, .. } => Level::load_with(path, warn)?,
            Mission::Watch { played, .. } => played.level.clone(),
            _ => return Err(LoadError::NotAimed),
        })
    }

    pub fn with_level(self, level: Level, timings: Vec<StageTiming>) -> Prepared {
        let Self { mission, takeoff, wants_hints, best_flights } = self;
        let course = Course::new(level);
        course.knowledge();
        let paths = [takeoff.pilot.assist, !takeoff.pilot.assist]
            .map(|assist| best_flights.path(course.id, assist));
        let best = paths
            .into_iter()
            .find(|path| storage::exists(path) && mission.allowed().replays)
            .map(PlayLog::load);
        let ghost = GhostPath::of(best.iter().flatten().flat_map(|log| &log.attempts));
        let driver = match &mission {
            Mission::Demo { .. } | Mission::Test { autopilot: true, .. } => {
                Driver::Autopilot(Box::new(Autopilot::new(&course, Skill::Expert, 0)))
            }
            Mission::Watch { attempt, .. } => {
                Driver::Replay(Playback::checked(&course.level, attempt))
            }
            _ => Driver::Player,
        };
        let mut navigator = Navigator::default();
        if wants_hints {
            // The first hint takes the longest to plan, so it is planned here and not in a frame.
            Flight::on(course.clone(), takeoff.clone()).inspect(|sim| navigator.update(sim));
        }
        let routes = course
            .graph()
            .into_iter()
            .flat_map(|plans| plans.first_few().map(|plan| plans.route(&course.level, plan)));
        let parts = SessionParts {
            facts: LevelFacts {
                routes: routes.collect(),
                timings,
                idea: course.graph().and_then(|graph| graph.ideas().into_iter().next()),
                landmarks: Landmark::all(&course.level, &course.rooms),
            },
            explored: Explored::at_first(&mission, &course.level),
            ghost,
            hints: Hints {
                shown: Hint::None,
                navigator,
                on_map: None,
                used: 0,
                is_put_away: false,
            },
            session: Session {
                mission,
                course,
                driver,
                plan_flight: None,
                allowance: default(),
                aftermath: 0,
            },
        };
        Prepared { parts, takeoff, damaged: best.and_then(Result::err), warnings: Vec::new() }
    }
}
