//! Takes the mission that the player has asked for through the [`Loading`] states.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::generate::{GenerateError, Report};
use rescue_levels::level::Level;

use super::attempts::start_session;
use super::preparing::{LoadError, Prepared, Preparer};
use super::{Driver, Mission, Order, Session, SessionSystems};
use crate::background::{BackgroundTask, Pool};
use crate::game::profile::Notice;
use crate::game::states::{Home, Loading, Page, Pages, Submenu, Supervised};
use crate::plugin::{GenerationCommand, GenerationUpdate, StageTiming};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Loader>()
        .add_systems(
            Update,
            (
                obey,
                receive_level.run_if(in_state(Loading::Generating)),
                receive_session.run_if(in_state(Loading::Preparing)),
            )
                .chain()
                .in_set(SessionSystems::Load),
        )
        .configure_sets(Update, Supplying.after(obey).in_set(SessionSystems::Load));
}

/// The systems in which a mode hands over the level that is being waited for.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Supplying;

#[derive(Resource, Default)]
pub struct Loader {
    pub(super) mission: Option<Mission>,
    pub progress: Option<Report>,
    task: Option<BackgroundTask<Result<Prepared, LoadError>>>,
}

/// The steps from one [`Loading`] state to the next.
#[derive(SystemParam)]
pub struct LoadSteps<'w> {
    pub loader: ResMut<'w, Loader>,
    pub notices: MessageWriter<'w, Notice>,
    preparer: Preparer<'w>,
    pages: Pages<'w>,
}

impl LoadSteps<'_> {
    /// The mission whose level has yet to be generated.
    pub fn awaited(&self) -> Option<&Mission> {
        self.loader.mission.as_ref().filter(|_| self.loader.task.is_none())
    }

    fn begin(&mut self, mission: &Mission) {
        *self.loader = Loader { mission: Some(mission.clone()), ..default() };
        if mission.request().is_some() || mission.is_searched_for() {
            self.pages.load(Loading::Generating);
        } else {
            self.loader.task = Some(self.preparer.plan(mission).start());
            self.pages.load(Loading::Preparing);
        }
    }

    pub fn prepare(&mut self, level: Level, timings: Vec<StageTiming>) {
        let Some(preparation) = self.awaited().map(|mission| self.preparer.plan(mission)) else {
            return;
        };
        self.loader.task =
            Some(BackgroundTask::spawn(Pool::Io, || Ok(preparation.with_level(level, timings))));
        self.pages.load(Loading::Preparing);
    }

    pub fn fail(&mut self, error: LoadError) {
        self.notices.write(Notice::Trouble(error.to_string()));
        self.end();
    }

    fn end(&mut self) {
        *self.loader = Loader::default();
        self.pages.load(Loading::Idle);
    }
}

fn obey(
    mut orders: MessageReader<Order>,
    mut generator: MessageWriter<GenerationCommand>,
    mut steps: LoadSteps,
    home: Res<Home>,
    supervised: Option<Res<Supervised>>,
) {
    for order in orders.read() {
        match order {
            Order::Fly(mission) if supervised.is_some() && !matches!(mission, Mission::Mode(_)) => {
            }
            Order::Fly(mission) => {
                steps.begin(mission);
                if let Some(request) = mission.request() {
                    generator.write(GenerationCommand::Generate(request));
                }
            }
            Order::CancelLoading => {
                steps.end();
                generator.write(GenerationCommand::Cancel);
            }
            Order::Leave => {
                steps.end();
                steps.pages.enter(home.0);
            }
            Order::Restart
            | Order::Resume
            | Order::Hint
            | Order::FlyPlan
            | Order::MapHint
            | Order::PlanAgain
            | Order::WatchReplay
            | Order::ToggleAutopilot => {}
        }
    }
}

fn receive_level(mut updates: MessageReader<GenerationUpdate>, mut steps: LoadSteps) {
    for update in updates.read() {
        let awaited = steps.awaited().and_then(Mission::request);
        match update.clone() {
            GenerationUpdate::Progress { progress, .. } => {
                steps.loader.progress = Some(Report::Stage(progress))
            }
            GenerationUpdate::Searching { progress, failed, .. } => {
                steps.loader.progress = Some(Report::Search { progress, failed });
            }
            GenerationUpdate::Ready { request, level, timings } if awaited == Some(request) => {
                steps.prepare(*level, timings)
            }
            GenerationUpdate::Failed { request, error }
                if awaited == Some(request) && error != GenerateError::Cancelled =>
            {
                steps.fail(error.into());
            }
            GenerationUpdate::Ready { .. } | GenerationUpdate::Failed { .. } => {}
        }
    }
}

fn receive_session(
    mut commands: Commands,
    mut generator: MessageWriter<GenerationCommand>,
    mut steps: LoadSteps,
) {
    let Prepared { parts, takeoff, damaged, warnings } =
        match steps.loader.task.as_mut().and_then(BackgroundTask::poll) {
            None => return,
            Some(Err(error)) => return steps.fail(error),
            Some(Ok(prepared)) => prepared,
        };
    steps.notices.write_batch(warnings.into_iter().map(Notice::Long));
    if let Some(error) = damaged {
        steps.preparer.store.set_aside(error.path(), &error);
    }
    if let Some(next) = parts.session.mission.next().and_then(|next| next.request()) {
        generator.write(GenerationCommand::Prefetch(next));
    }
    steps.end();
    steps.pages.open(if matches!(parts.session.mission, Mission::Watch { .. }) {
        Page::Replay
    } else {
        Page::FLYING
    });
    let Session { mission, course, driver, .. } = &parts.session;
    if matches!(driver, Driver::Player) && mission.knows_whole_map(&course.level) {
        steps.pages.open(Submenu::Map);
    }
    start_session(&mut commands, parts, takeoff);
}
