//! Steps the sim on the fixed clock, with the intent of whoever is driving.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_study::{Intent, Outcome, Tick};

use super::hints::plan_hint;
use super::saving::{keep_journal, save_attempt};
use super::{AnswerShown, Driver, Explored, LastAttemptLost, Order, Session};
use crate::game::host::Waking;
use crate::game::input::{Controls, LastDevice};
use crate::game::profile::{Notice, Settings};
use crate::game::sim::{self, FlightState, Hull, Position, SimState, SimStep, SimSystems};
use crate::game::states::{Page, Pages, Phase};
use crate::game::telemetry::Note;

/// Ticks from the end of a flight to its result, or to the next attempt.
pub(super) const AFTERMATH_TICKS: u32 = 55;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SECOND.into()))
        .add_systems(SimStep, look_around.in_set(SimSystems::Record))
        .add_systems(
            FixedUpdate,
            (
                choose_intent.pipe(step),
                plan_hint,
                keep_journal,
                (save_attempt, wind_up).chain().run_if(is_over),
            )
                .chain()
                .run_if(is_running),
        );
}

fn is_running(
    session: Option<Res<Session>>,
    page: Res<State<Page>>,
    window: Single<&Window>,
    waking: Res<Waking>,
) -> bool {
    !waking.0 && session.is_some_and(|session| session.runs_in(&window, **page))
}

fn is_over(flight: Option<Res<FlightState>>) -> bool {
    flight.is_some_and(|flight| flight.is_over())
}

/// The controls for one tick.
struct Steering {
    intent: Intent,
    /// Who steers. `None` in a replay.
    note: Option<Note>,
}

/// The player's hands on the controls.
#[derive(SystemParam)]
struct Hands<'w> {
    controls: ResMut<'w, Controls>,
    device: Res<'w, LastDevice>,
    settings: Res<'w, Settings>,
}

/// `None` until the player's first input, and once the flight or the replay has ended.
fn choose_intent(
    mut session: ResMut<Session>,
    mut hands: Hands,
    mut notices: MessageWriter<Notice>,
    flight: Res<FlightState>,
    sim: SimState,
) -> Option<Steering> {
    let pressed = hands.controls.take_intent();
    if flight.is_over() {
        return None;
    }
    let by_hand = if session.mission.allowed().steering { pressed } else { Intent::default() };
    let is_idle = by_hand == Intent::default();
    let follows_plan = session.plan_flight.is_some();
    let is_demo = session.mission.is_demo();
    match &mut session.driver {
        Driver::Replay(playback) => {
            return playback.after(flight.tick).map(|intent| Steering { intent, note: None });
        }
        Driver::Autopilot(autopilot) if is_demo => {
            let intent = autopilot.fly(&sim.snapshot()).unwrap_or_default();
            return Some(Steering { intent, note: None });
        }
        Driver::Autopilot(autopilot) if is_idle => {
            if let Some(intent) = autopilot.fly(&sim.snapshot()) {
                return Some(Steering {
                    intent,
                    note: Some(Note::AutopilotFlies { follows_plan }),
                });
            }
            let task = if follows_plan { "fly this plan" } else { "finish" };
            notices.write(Notice::News(format!("The autopilot sees no way to {task} from here.")));
        }
        // Reading a lesson, or what a crash undid, costs no time.
        Driver::Player if is_idle && flight.tick == Tick(0) => return None,
        // The autopilot has yet to be told the plan.
        Driver::Player if is_idle && follows_plan => {
            return Some(Steering { intent: by_hand, note: None });
        }
        Driver::Player | Driver::Autopilot(_) => {}
    }
    session.hand_over_to_player();
    let note = Note::PlayerFlies {
        device: (!is_idle).then(|| hands.device.kind()),
        speed: session.mission.lower_speed(&hands.settings),
    };
    Some(Steering { intent: by_hand, note: Some(note) })
}

fn step(In(steering): In<Option<Steering>>, world: &mut World) {
    let Some(Steering { intent, note }) = steering else { return };
    if let Some(note) = note {
        if matches!(note, Note::AutopilotFlies { follows_plan: false }) {
            world.trigger(AnswerShown);
        }
        world.trigger(note);
    }
    sim::step(world, intent);
}

fn look_around(mut explored: ResMut<Explored>, hull: Single<&Position, With<Hull>>) {
    explored.look_from(hull.current);
}

fn wind_up(
    mut commands: Commands,
    mut session: ResMut<Session>,
    mut pages: Pages,
    flight: Res<FlightState>,
) {
    let has_lasted = session.aftermath + 1 == AFTERMATH_TICKS;
    if let Some(playback) = session.playback().filter(|_| has_lasted) {
        playback.go_on();
    }
    session.aftermath = (session.aftermath + 1).min(AFTERMATH_TICKS);
    if !has_lasted || pages.top() != Page::FLYING {
        return;
    }
    if flight.outcome == Some(Outcome::Completed) {
        pages.open(Phase::Completed);
    } else if session.allowance.has_another_attempt() {
        commands.write_message(Order::Resume);
    } else {
        commands.trigger(LastAttemptLost);
    }
}
