//! Begins and ends attempts, and the session that they belong to.

use bevy::prelude::*;
use rescue_levels::level::{ObjectId, PuzzleGraph};
use rescue_study::play::{Cause, Event, EventKind, moves_made};
use rescue_study::{Attempt, Outcome, Pilot, Skill};

use super::playback::forget_skipped;
use super::preparing::SessionParts;
use super::saving::{Unsaved, save_attempt};
use super::thinking::Stopwatch;
use super::{
    AnswerGuard, AttemptBegins, Driver, EveryStep, Hint, Hints, Order, Playback, Session,
    SessionSystems, Summary,
};
use crate::game::host::Host;
use crate::game::input::TouchPad;
use crate::game::pilot::{Autopilot, Navigator};
use crate::game::profile::{Settings, clock};
use crate::game::sim::{self, Script};
use crate::game::states::{Home, Page, Pages, Phase, Screen, Submenu};
use crate::game::telemetry::{
    Checkpoints, Heading, Note, Takeoff, abandon_for_restart, begin_flight,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, sim::initialize)
        .add_systems(Update, obey.in_set(SessionSystems::Obey))
        .add_systems(OnExit(Screen::Gameplay), (save_attempt, end_session).chain())
        .add_systems(OnEnter(Screen::Editor), end_session);
}

/// How the attempts at this level have gone.
#[derive(Resource, Default)]
pub struct Attempts {
    /// The crashed attempts since the level's start that the current one continues.
    pub crashed: Vec<Attempt>,
    pub summary: Option<Summary>,
    /// What was undone by the crash that the current attempt follows.
    pub undone: Option<Undone>,
    pub(super) is_cleared: bool,
    has_begun: bool,
}

impl Attempts {
    pub(super) fn end_with(&mut self, summary: Summary) {
        self.is_cleared |= summary.attempt.outcome == Outcome::Completed;
        self.summary = Some(summary);
    }
}

/// What a crash took back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undone {
    pub cause: Cause,
    /// The object of the checkpoint that the flight goes on from.
    pub from: Option<ObjectId>,
    pub moves: u32,
    pub rescues: u32,
}

impl Undone {
    fn by(crash: &Summary, plans: Option<&PuzzleGraph>) -> Self {
        let kept = crash.checkpoint.as_ref().map_or(&[][..], |checkpoint| &checkpoint.events);
        let rescues = |events: &[Event]| {
            events.iter().filter(|event| matches!(event.kind, EventKind::Rescue { .. })).count()
                as u32
        };
        let cause = crash.attempt.events.iter().find_map(|event| match event.kind {
            EventKind::Death { cause } => Some(cause),
            _ => None,
        });
        Self {
            cause: cause.unwrap_or(Cause::Impact),
            from: crash.checkpoint.as_ref().map(|checkpoint| checkpoint.pad),
            moves: crash.moves.saturating_sub(moves_made(kept, plans).unwrap_or(0)),
            rescues: rescues(&crash.attempt.history()).saturating_sub(rescues(kept)),
        }
    }
}

/// Replaces the current session, if there is one. A flight that this cuts short is logged as quit.
pub(super) fn start_session(commands: &mut Commands, parts: SessionParts, takeoff: Takeoff) {
    commands.run_system_cached(save_attempt);
    commands.queue(|world: &mut World| parts.insert(world));
    commands.run_system_cached_with(begin_attempt, takeoff);
}

fn end_session(world: &mut World) {
    SessionParts::remove(world);
    world.remove_resource::<Unsaved>();
    sim::despawn_level(world);
}

/// Spawns the session's level afresh, for its driver to fly.
fn begin_attempt(In(takeoff): In<Takeoff>, world: &mut World) {
    let mut session = world.resource_mut::<Session>();
    session.aftermath = 0;
    let is_played = !matches!(session.driver, Driver::Replay(_)) && !session.mission.is_demo();
    let course = session.course.clone();
    let allowed = session.mission.allowed();
    match session.playback().and_then(|playback| playback.script.clone()) {
        Some(script) => world.insert_resource(script),
        None => _ = world.remove_resource::<Script>(),
    }
    let mut hints = world.resource_mut::<Hints>();
    hints.shown = Hint::None;
    hints.on_map = None;
    world.resource_mut::<TouchPad>().has_hint_button = allowed.hints;

    let is_first = !std::mem::replace(&mut world.resource_mut::<Attempts>().has_begun, true);
    let mut begins =
        AttemptBegins { is_first, takeoff, visit: None, every_step: None, unfinished: None };
    if is_played {
        world.trigger_ref(&mut begins);
        world.insert_resource(Unsaved::default());
    } else {
        world.remove_resource::<Unsaved>();
    }
    begin_flight(world, course, begins.takeoff);
    if let Some(EveryStep { pad }) = begins.every_step {
        Checkpoints::keep_every_step(world, allowed.checkpoints, pad);
    } else if let Some(rule) = allowed.checkpoints.filter(|_| is_played) {
        Checkpoints::keep(world, rule);
    }

    let mut heading = Heading {
        started: clock::stamp(),
        platform: world.resource::<Host>().0,
        visit: begins.visit,
        thinking: is_played.then(default),
    };
    // The log then has the same attempt again, and a report counts it once.
    if let Some(unfinished) = begins.unfinished {
        for intent in unfinished.input.intents() {
            sim::step(world, intent);
        }
        forget_skipped(world);
        heading.started = unfinished.started;
        heading.thinking = unfinished.thinking.or(heading.thinking);
    }
    let earlier = heading.thinking.clone().unwrap_or_default();
    world.insert_resource(Stopwatch::after(&earlier, world.resource()));
    world.trigger(Note::Begun(heading));
}

fn obey(
    mut commands: Commands,
    mut orders: MessageReader<Order>,
    mut pages: Pages,
    playing: Option<(ResMut<Session>, ResMut<Attempts>, ResMut<Hints>)>,
    settings: Res<Settings>,
    home: Res<Home>,
    mut guard: AnswerGuard,
) {
    let Some((mut session, mut attempts, mut hints)) = playing else {
        return orders.clear();
    };
    for order in orders.read() {
        if matches!(
            order,
            Order::Restart | Order::PlanAgain | Order::WatchReplay | Order::ToggleAutopilot
        ) {
            session.plan_flight = None;
        }
        match order {
            Order::Restart | Order::PlanAgain if !session.mission.allowed().restarts => {}
            Order::Restart | Order::Resume if !session.allowance.has_another_attempt() => {
                commands.queue(abandon_for_restart);
                pages.enter(home.0);
            }
            Order::Restart | Order::PlanAgain => {
                if attempts
                    .summary
                    .as_ref()
                    .is_some_and(|last| last.attempt.outcome == Outcome::Completed)
                    && pages.top() == Phase::Completed.into()
                {
                    hints.used = 0;
                }
                session.driver = Driver::Player;
                hints.navigator = Navigator::default();
                commands.queue(abandon_for_restart);
                commands.run_system_cached(save_attempt);
                attempts.crashed.clear();
                attempts.undone = None;
                commands.run_system_cached_with(begin_attempt, session.mission.takeoff(&settings));
                pages.open(Page::FLYING);
                if matches!(order, Order::PlanAgain) {
                    pages.open(Submenu::Map);
                }
            }
            Order::Resume => {
                let Some(summary) = attempts.summary.take() else { continue };
                attempts.undone = Some(Undone::by(&summary, session.graph()));
                let Summary { attempt, checkpoint, .. } = summary;
                let mut takeoff =
                    Takeoff { from: checkpoint, ..session.mission.takeoff(&settings) };
                if takeoff.from.is_some() {
                    // Help that the flight had before the crash still counts.
                    takeoff.pilot = Pilot { assist: takeoff.pilot.assist, ..attempt.pilot };
                    attempts.crashed.push(attempt);
                } else {
                    attempts.crashed.clear();
                }
                session.driver = Driver::Player;
                hints.navigator = Navigator::default();
                commands.run_system_cached_with(begin_attempt, takeoff);
            }
            Order::WatchReplay => {
                let Some(summary) = &attempts.summary else { continue };
                let first = attempts.crashed.first().unwrap_or(&summary.attempt);
                commands.run_system_cached_with(begin_attempt, Takeoff::of(first));
                session.driver =
                    Driver::Replay(Playback::of(attempts.crashed.iter().chain([&summary.attempt])));
                pages.open(Page::Replay);
            }
            Order::ToggleAutopilot if !session.mission.allowed().aids => {}
            Order::ToggleAutopilot
                if matches!(session.driver, Driver::Player)
                    && !guard.allows("The autopilot", &session) => {}
            Order::ToggleAutopilot => {
                session.driver = match session.driver {
                    Driver::Player => Driver::Autopilot(Box::new(Autopilot::new(
                        &session.course,
                        Skill::Expert,
                        0,
                    ))),
                    _ => Driver::Player,
                };
            }
            Order::Leave
            | Order::Hint
            | Order::MapHint
            | Order::FlyPlan
            | Order::Fly(_)
            | Order::CancelLoading => {}
        }
    }
}
