//! Gets a mission's level and readies it for flight, all off the main thread.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};

use super::recording::{Recorder, Saved};
use super::{
    Driver, Happening, Home, Mission, Order, Playback, Predictor, Screen, Screens, Session,
};
use crate::difficulty::adapt::Effort;
use crate::difficulty::{Aim, Model};
use crate::game::generation::{GenerationCommand, GenerationUpdate, StageTiming};
use crate::game::pilot::{Autopilot, Navigator, Sight};
use crate::game::profile::Notice;
use crate::game::sim::Course;
use crate::game::telemetry::{Flight, flown_example};
use crate::generate::{GenerateError, Report};
use crate::level::Level;
use crate::random::fresh_seed;
use crate::remix::{Example, Method, Remixer};
use crate::storage::FileError;
use crate::study::{Pilot, PlayLog, Skill};
use crate::threads::Cancel;

#[derive(Resource, Default)]
pub struct Loader {
    mission: Option<Mission>,
    pub progress: Option<Report>,
    /// The mission's level, if it has come and has yet to be readied.
    arrived: Option<Result<Level, String>>,
    task: Option<Task<Result<Prepared, String>>>,
}

impl Loader {
    pub(super) fn is_idle(&self) -> bool {
        self.mission.is_none()
    }

    pub(super) fn wanted_aim(&self) -> Option<Aim> {
        self.mission.as_ref().filter(|_| self.task.is_none())?.aim()
    }

    pub(super) fn deliver(&mut self, level: Result<Level, String>) {
        self.arrived = Some(level);
    }
}

struct Prepared {
    session: Session,
    /// A best flight that could not be read.
    damaged: Option<FileError>,
}

/// What a task needs to know, besides the level.
struct Brief {
    mission: Mission,
    pilot: Pilot,
    wants_hints: bool,
    timings: Vec<StageTiming>,
    best_flights: PathBuf,
    model: Arc<Model>,
}

impl Brief {
    fn new(mission: &Mission, recorder: &Recorder, predictor: &Predictor) -> Self {
        Self {
            mission: mission.clone(),
            pilot: mission.pilot(&recorder.settings),
            wants_hints: recorder.settings.hints,
            timings: Vec::new(),
            best_flights: recorder.enrolment.store.best_folder(),
            model: predictor.0.clone(),
        }
    }

    /// The generator's pool may be busy with the next level, so this runs on the pool for files.
    fn start(
        self,
        level: impl FnOnce() -> Result<Level, String> + Send + 'static,
    ) -> Task<Result<Prepared, String>> {
        IoTaskPool::get().spawn(async move { level().map(|level| self.prepare(level)) })
    }

    fn prepare(self, level: Level) -> Prepared {
        let Self { mission, pilot, wants_hints, timings, best_flights, model } = self;
        let course = Course::new(level);
        course.chart();
        let best_path = best_flights.join(format!("{}.json", course.id));
        let best = (best_path.exists() && !mission.is_study()).then(|| PlayLog::load(&best_path));
        let ghost = best
            .iter()
            .flatten()
            .flat_map(|log| &log.attempts)
            .next()
            .map(|attempt| attempt.path.clone());
        let driver = match &mission {
            Mission::Demo { .. } | Mission::Test { autopilot: true, .. } => {
                Driver::Autopilot(Box::new(Autopilot::new(&course, Skill::Expert, 0)))
            }
            Mission::Watch { attempt, .. } => Driver::Replay(Playback::of(attempt)),
            _ => Driver::Player,
        };
        let mut session = Session {
            driver: Driver::Player,
            sight: Sight::new(course.level.frame()),
            navigator: Navigator::default(),
            ghost: ghost.unwrap_or_default(),
            summary: None,
            timings,
            rating: model.rate(&course.level),
            effort: Effort::default(),
            is_cleared: false,
            saved: Saved::Done,
            aftermath: 0,
            flight: Flight::on(course, pilot),
            mission,
        };
        session.begin(driver, pilot);
        if wants_hints {
            // The first hint is the dearest to plan.
            session.navigator.update(&session.flight.sim);
        }
        Prepared { session, damaged: best.and_then(Result::err) }
    }
}

pub fn remixed(level: &Level, method: Method, seed: u64, cancel: &Cancel) -> Result<Level, String> {
    let example = if let Method::Markov(_) = method {
        flown_example(level.clone())
    } else {
        Example::new(level.clone())
    };
    let remix =
        Remixer::new(vec![example], method).and_then(|remixer| remixer.remix_with(seed, cancel));
    remix.map(|remix| remix.level).map_err(|error| error.to_string())
}

fn read(mission: Mission) -> Result<Level, String> {
    match mission {
        Mission::Chapter(chapter) => {
            Level::from_json(chapter.file()).map_err(|error| error.to_string())
        }
        Mission::File { read: Some(level), .. } => Ok(Level::clone(&level)),
        Mission::Study { study, index } => Ok(Level::clone(&study.levels[index].level)),
        Mission::Test { level, .. } => Ok(Level::clone(&level)),
        Mission::Remix { source, method, seed } => {
            remixed(&source, method, seed, &Cancel::default())
        }
        Mission::Watch { played, .. } => Ok(played.level.clone()),
        Mission::File { path, .. } => Level::load(path).map_err(|error| error.to_string()),
        _ => Err(format!("{} has no level", mission.title())),
    }
}

pub(super) fn obey(
    mut orders: MessageReader<Order>,
    mut generator: MessageWriter<GenerationCommand>,
    mut loader: ResMut<Loader>,
    mut screens: ResMut<Screens>,
    session: Option<Res<Session>>,
    home: Res<Home>,
) {
    for order in orders.read() {
        let demo = Mission::Demo { seed: fresh_seed() };
        let mission = match order {
            // The demo's next level must not displace one that the player is waiting for.
            Order::Fly(mission) if mission.is_demo() && loader.mission.is_some() => continue,
            Order::Fly(mission)
                if home.0 == Screen::Study && !mission.is_study() && !mission.is_demo() =>
            {
                continue;
            }
            Order::Fly(mission) => mission.clone(),
            Order::CancelLoading if session.is_some() => {
                *loader = Loader::default();
                generator.write(GenerationCommand::Cancel);
                screens.back();
                continue;
            }
            Order::Leave | Order::CancelLoading => {
                *screens = Screens::only(home.0);
                demo
            }
            _ => continue,
        };
        if !mission.is_demo() && screens.top() != Screen::Loading {
            screens.open(Screen::Loading);
        }
        *loader = Loader { mission: Some(mission.clone()), ..default() };
        generator.write_batch(mission.request().map(GenerationCommand::Generate));
    }
}

#[derive(bevy::ecs::system::SystemParam)]
pub(super) struct Outbox<'w> {
    generator: MessageWriter<'w, GenerationCommand>,
    orders: MessageWriter<'w, Order>,
    notices: MessageWriter<'w, Notice>,
    happenings: MessageWriter<'w, Happening>,
}

pub(super) fn receive(
    mut commands: Commands,
    mut updates: MessageReader<GenerationUpdate>,
    mut outbox: Outbox,
    mut loader: ResMut<Loader>,
    mut screens: ResMut<Screens>,
    (mut recorder, predictor): (Recorder, Res<Predictor>),
    old: Option<ResMut<Session>>,
) {
    let mut result = loader.task.as_mut().and_then(check_ready);
    if let Some(mission) = loader.mission.clone().filter(|_| loader.task.is_none()) {
        let brief = Brief::new(&mission, &recorder, &predictor);
        loader.task = match loader.arrived.take() {
            Some(level) => Some(brief.start(|| level)),
            None => (mission.request().is_none() && mission.aim().is_none())
                .then(|| brief.start(|| read(mission))),
        };
    }
    for update in updates.read() {
        let Some(mission) = loader.mission.clone() else { continue };
        match update.clone() {
            GenerationUpdate::Progress { progress, .. } => {
                loader.progress = Some(Report::Stage(progress))
            }
            GenerationUpdate::Searching { progress, failed, .. } => {
                loader.progress = Some(Report::Search { progress, failed })
            }
            GenerationUpdate::Ready { request, level, timings }
                if mission.request() == Some(request) =>
            {
                loader.task = Some(
                    Brief { timings, ..Brief::new(&mission, &recorder, &predictor) }
                        .start(|| Ok(*level)),
                );
            }
            GenerationUpdate::Failed { error, .. } if error != GenerateError::Cancelled => {
                result = Some(Err(error.to_string()))
            }
            _ => {}
        }
    }
    let Some(result) = result else { return };
    *loader = Loader::default();
    match result {
        Ok(Prepared { session, damaged }) => {
            damaged
                .iter()
                .for_each(|error| recorder.enrolment.store.set_aside(error.path(), error));
            let next = session.mission.next().and_then(|next| next.request());
            outbox.generator.write_batch(next.map(GenerationCommand::Prefetch));
            match session.mission {
                Mission::Demo { .. } => {}
                Mission::Watch { .. } => *screens = Screens::only(Screen::Replay),
                _ => *screens = Screens::only(Screen::Flight),
            }
            outbox.happenings.write(Happening::Began);
            // A flight that the new level cuts short is logged as quit.
            old.into_iter().for_each(|mut old| recorder.record(&mut old));
            commands.insert_resource(session);
        }
        Err(trouble) => {
            outbox.notices.write(Notice::Trouble(trouble));
            outbox
                .orders
                .write_batch((screens.top() == Screen::Loading).then_some(Order::CancelLoading));
        }
    }
}
