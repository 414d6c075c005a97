//! Steps the sim on the fixed clock, with the intent of whoever is driving.

use bevy::prelude::*;

use super::hints::plan_hint;
use super::saving::{keep_journal, save_attempt};
use super::{Driver, Explored, Mission, Order, Session};
use crate::game::expedition::Expedition;
use crate::game::host::Waking;
use crate::game::input::{Controls, LastDevice};
use crate::game::profile::{Expeditions, Notice, Settings};
use crate::game::sim::{self, FlightState, Hull, Position, Rules, SimState, SimStep, SimSystems};
use crate::game::states::{Page, Pages, Phase, Submenu};
use crate::game::telemetry::Recording;
use crate::level::measures::TICKS_PER_SECOND;
use crate::study::{Intent, Outcome, Skill, Tick};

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

/// `None` until the player's first input, and once the flight or the replay has ended.
fn choose_intent(
    mut session: ResMut<Session>,
    mut controls: ResMut<Controls>,
    (mut recording, mut rules): (ResMut<Recording>, ResMut<Rules>),
    mut notices: MessageWriter<Notice>,
    (flight, device, settings): (Res<FlightState>, Res<LastDevice>, Res<Settings>),
    sim: SimState,
) -> Option<Intent> {
    let Session { driver, mission, plan_flight, .. } = &mut *session;
    let by_hand =
        Some(controls.take_intent()).filter(|_| mission.allowed().steering).unwrap_or_default();
    match driver {
        _ if flight.is_over() => return None,
        Driver::Replay(playback) => return playback.after(flight.tick),
        Driver::Autopilot(autopilot) if mission.is_demo() => {
            return Some(autopilot.fly(&sim.snapshot()).unwrap_or_default());
        }
        Driver::Autopilot(autopilot) if by_hand == Intent::default() => {
            let pilot = &mut recording.pilot;
            pilot.own_plan = plan_flight.is_some() && (pilot.own_plan || pilot.autopilot.is_none());
            pilot.autopilot = Some(Skill::Expert);
            if rules.stakes.collapse {
                rules.stakes.countdown_until.get_or_insert(flight.tick);
                recording.stakes = rules.stakes;
            }
            if let Some(intent) = autopilot.fly(&sim.snapshot()) {
                return Some(intent);
            }
            let task = if plan_flight.is_some() { "fly this plan" } else { "finish" };
            notices.write(Notice::News(format!("The autopilot sees no way to {task} from here.")));
        }
        // It has yet to be told the plan.
        Driver::Player if plan_flight.is_some() && by_hand == Intent::default() => {
            return (flight.tick > Tick(0)).then_some(by_hand);
        }
        // Reading a lesson, or what a crash undid, costs no time.
        Driver::Player if flight.tick == Tick(0) && by_hand == Intent::default() => return None,
        Driver::Player | Driver::Autopilot(_) => {}
    }
    (*driver, *plan_flight) = (Driver::Player, None);
    recording.pilot.speed =
        recording.pilot.speed.into_iter().chain(mission.lower_speed(&settings)).min();
    if by_hand != Intent::default() {
        recording.devices.insert(device.kind());
    }
    Some(by_hand)
}

fn step(In(intent): In<Option<Intent>>, world: &mut World) {
    if let Some(intent) = intent {
        if let Mission::Study { spent, .. } = &mut world.resource_mut::<Session>().mission {
            spent.ticks += 1;
        }
        sim::step(world, intent);
    }
}

fn look_around(mut explored: ResMut<Explored>, hull: Single<&Position, With<Hull>>) {
    explored.look_from(hull.current);
}

fn wind_up(
    mut session: ResMut<Session>,
    mut pages: Pages,
    mut orders: MessageWriter<Order>,
    flight: Res<FlightState>,
    expeditions: Res<Expeditions>,
) {
    let is_lost = session.mission.expedition(&expeditions).is_some_and(Expedition::is_over);
    let has_lasted = session.aftermath + 1 == AFTERMATH_TICKS;
    if let Some(playback) = session.playback().filter(|_| has_lasted) {
        playback.go_on();
    }
    let is_due = has_lasted && pages.top() == Page::FLYING;
    session.aftermath = (session.aftermath + 1).min(AFTERMATH_TICKS);
    match flight.outcome {
        _ if !is_due => {}
        Some(Outcome::Completed) => pages.open(Phase::Completed),
        _ if is_lost => pages.open(Submenu::Expedition),
        _ if session.mission.allows_another_attempt() => _ = orders.write(Order::Resume),
        _ => pages.open(Phase::Crashed),
    }
}
