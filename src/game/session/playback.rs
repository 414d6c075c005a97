//! Watching a replay: pause, speed and seeking.

use bevy::prelude::*;
use rescue_levels::level::Level;
use rescue_study::thinking::Stop;
use rescue_study::{Attempt, Event, Intent, Thinking, Tick};

use super::{Driver, Explored, Mission, Session, SessionSystems};
use crate::game::profile::{Percent, Settings};
use crate::game::sim::{self, Cue, FlightState, Script, SimEvent};
use crate::game::states::{Page, Replay};
use crate::game::telemetry::{Takeoff, begin_flight, replay};

const SPEEDS: [f32; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
const NORMAL_SPEED: usize = 2;
/// The sim runs only forward, so a seek flies the input again, this many ticks in a frame.
const SEEK_TICKS: u32 = 600;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Seeked>()
        .add_systems(Update, (set_speed, seek).in_set(SessionSystems::Seek))
        .add_systems(OnExit(Replay::Watching), skip_to_end);
}

/// The flight has jumped to another tick, so nothing should be eased from where it was.
#[derive(Message)]
pub struct Seeked;

/// One attempt of a flight.
struct Stretch {
    /// Where this attempt starts on the timeline of the whole flight.
    start: Tick,
    intents: Vec<Intent>,
    takeoff: Takeoff,
}

pub struct Playback {
    stretches: Vec<Stretch>,
    /// The attempt that the sim is in.
    current: usize,
    /// This list and the next count their ticks from the start of the whole flight.
    pub events: Vec<Event>,
    pub stops: Vec<Stop>,
    pub is_paused: bool,
    speed: usize,
    target: Option<Tick>,
    /// The recorded path and events, if this build would fly the input differently.
    pub script: Option<Script>,
}

impl Playback {
    /// A replay of attempts that this build recorded, each of which goes on from the one before.
    pub fn of<'a>(flight: impl IntoIterator<Item = &'a Attempt>) -> Self {
        let mut stretches = Vec::<Stretch>::new();
        let mut events = Vec::<Event>::new();
        let mut stops = Vec::<Stop>::new();
        let mut start = Tick(0);
        for attempt in flight {
            let later = |tick: Tick| Tick(start.0 + tick.0);
            events.extend(
                attempt.events.iter().map(|&event| Event { tick: later(event.tick), ..event }),
            );
            let own = attempt.thinking.iter().flat_map(Thinking::stops);
            stops.extend(own.map(|stop| Stop { tick: later(stop.tick), ..stop }));
            let intents = attempt.input.intents().collect();
            stretches.push(Stretch { start, intents, takeoff: Takeoff::of(attempt) });
            start = later(attempt.ticks);
        }
        Self {
            stretches,
            current: 0,
            events,
            stops,
            is_paused: false,
            speed: NORMAL_SPEED,
            target: None,
            script: None,
        }
    }

    /// A replay of an attempt from any build. The attempt is flown once first, to see whether it still goes the
    /// same way.
    pub fn checked(level: &Level, attempt: &Attempt) -> Self {
        let script = attempt.first_difference(&replay(level, attempt)).map(|from| Script {
            from,
            path: attempt.path.as_slice().into(),
            events: attempt.events.as_slice().into(),
        });
        Self { script, ..Self::of([attempt]) }
    }

    pub fn length(&self) -> Tick {
        Tick(self.stretches.iter().map(|stretch| stretch.intents.len() as u32).sum())
    }

    /// The intent that follows the sim's `tick`, if there is one.
    pub(super) fn after(&self, tick: Tick) -> Option<Intent> {
        self.stretches.get(self.current)?.intents.get(tick.0 as usize).copied()
    }

    /// Moves on past a crash, if the flight did.
    pub(super) fn go_on(&mut self) {
        self.target = self.target.or(self.stretches.get(self.current + 1).map(|next| next.start));
    }

    pub(super) fn is_running(&self) -> bool {
        !self.is_paused && self.target.is_none()
    }

    /// Where the replay is, or is on its way to.
    pub fn position(&self, flown: Tick) -> Tick {
        let start = self.stretches.get(self.current).map_or(0, |stretch| stretch.start.0);
        self.target.unwrap_or(Tick(start + flown.0))
    }

    pub fn speed(&self) -> f32 {
        SPEEDS[self.speed]
    }

    pub fn change_speed(&mut self, steps: i32) {
        self.speed = self.speed.saturating_add_signed(steps as isize).min(SPEEDS.len() - 1);
    }

    pub fn seek(&mut self, to: Tick) {
        self.target = Some(to.min(self.length()));
    }
}

impl Session {
    pub(super) fn playback(&mut self) -> Option<&mut Playback> {
        if let Driver::Replay(playback) = &mut self.driver { Some(playback) } else { None }
    }
}

fn set_speed(
    session: Option<Res<Session>>,
    page: Res<State<Page>>,
    mut time: ResMut<Time<Virtual>>,
    settings: Res<Settings>,
) {
    let is_flying = **page == Page::FLYING;
    let speed = |session: Res<Session>| match (&session.driver, &session.plan_flight) {
        (Driver::Replay(playback), _) => (**page == Page::Replay).then(|| playback.speed()),
        (_, Some(flight)) => is_flying.then_some(flight.speed.into()),
        (Driver::Player, None) => {
            let slowed = session.mission.lower_speed(&settings).filter(|_| is_flying);
            slowed.map(|speed| Percent(speed).share())
        }
        (Driver::Autopilot(_), None) => None,
    };
    time.set_relative_speed(session.and_then(speed).unwrap_or(1.0));
}

/// The result shows the level as the flight left it.
fn skip_to_end(mut session: If<ResMut<Session>>) {
    if let Some(playback) = session.playback() {
        playback.seek(playback.length());
    }
}

fn seek(world: &mut World) {
    let Some(mut session) = world.get_resource_mut::<Session>() else { return };
    let course = session.course.clone();
    let Some(Playback { target: Some(target), stretches, current, .. }) = session.playback() else {
        return;
    };
    let Some(wanted) = stretches.iter().rposition(|stretch| stretch.start <= *target) else {
        return;
    };
    let Stretch { start, takeoff, .. } = &stretches[wanted];
    let target = Tick(target.0 - start.0);
    let takeoff = takeoff.clone();
    if std::mem::replace(current, wanted) != wanted || target < world.resource::<FlightState>().tick
    {
        let mut session = world.resource_mut::<Session>();
        session.aftermath = 0;
        // The player's own map is kept from one attempt to the next.
        if matches!(session.mission, Mission::Watch { .. }) {
            let explored = Explored::at_first(&session.mission, &course.level);
            world.insert_resource(explored);
        }
        begin_flight(world, course, takeoff);
    }
    for _ in 0..SEEK_TICKS {
        let &FlightState { tick, outcome, .. } = world.resource();
        let Some(playback) = world.resource_mut::<Session>().into_inner().playback() else { break };
        match playback.after(tick) {
            Some(intent) if tick < target && outcome.is_none() => sim::step(world, intent),
            _ => {
                playback.target = None;
                break;
            }
        }
    }
    forget_skipped(world);
}

/// Drops the events of the ticks that a seek skipped, so that they make no sound and no sparks.
pub(super) fn forget_skipped(world: &mut World) {
    world.resource_mut::<Messages<SimEvent>>().clear();
    world.resource_mut::<Messages<Cue>>().clear();
    world.write_message(Seeked);
}
