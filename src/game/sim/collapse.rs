//! The collapse: once the last person is aboard, the cave comes down after a countdown.

use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::check::route::{Departure, Priority};
use rescue_levels::level::hazards::Hazard;
use rescue_levels::level::measures::{FUEL_SECONDS, FUEL_SHARES, TICKS_PER_SECOND, TILE};
use rescue_study::play::{Cause, EventKind, Tick};

use super::health::Harm;
use super::logged_collapse::{Countdown, LoggedCollapse};
use super::{
    FlightState, Hull, Position, Rules, SimEvent, SimState, SimStep, SimSystems, Snapshot,
};

/// With a way out that takes fewer seconds than this, the cave stays up.
const LEAST_SECONDS: f32 = 8.0;
/// The speed that is assumed along the checker's route, in pixels a second. The route's length includes its
/// stops.
const ROUTE_SPEED: f32 = 110.0;
/// The speed that is assumed along the way to the exit. Both speeds leave the expert a fifth of the time to
/// spare.
const LINE_SPEED: f32 = 100.0;
const SPARE_SECONDS: f32 = 1.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, (begin, count_down).chain().in_set(SimSystems::Collapse));
}

#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collapse {
    Never,
    /// The collapse will begin when the last person is aboard.
    Due,
    /// It had begun before the checkpoint, so it goes on however short the rest of the way is.
    Resuming,
    Falling {
        deadline: Tick,
    },
}

impl Collapse {
    pub fn is_falling(self) -> bool {
        matches!(self, Self::Resuming | Self::Falling { .. })
    }

    /// `None` unless there is a countdown at `now`.
    pub fn time_left(self, now: Tick, rules: Rules) -> Option<Tick> {
        let Self::Falling { deadline } = self else { return None };
        let counts = !rules.assist && rules.stakes.countdown_until.is_none_or(|last| now <= last);
        counts.then_some(Tick(deadline.0.saturating_sub(now.0)))
    }
}

/// The time that the way out in the fewest moves takes: the flight, its stops for fuel, and the longest wait at
/// each hazard. `None` if the checker finds no way from where the hull is.
fn seconds_to_get_out(sim: &Snapshot) -> Option<f32> {
    let knowledge = sim.course.knowledge();
    let level = &sim.course.level;
    let switches = sim.switches;
    let space = &knowledge.flight_map.space;
    let reach = &knowledge.flight_map.reach;
    let spot = space.resting_spot(sim.hull.at, switches)?;
    let burnt = FUEL_SECONDS - sim.hull.fuel;
    let way = sim.course.graph()?.way_out(level, spot, switches)?;
    let from = Departure { spot, switches, waiting: &[], burnt, priority: Priority::Moves };
    let route = FUEL_SHARES
        .into_iter()
        .find_map(|share| knowledge.route_planner.route(reach, &from, share * FUEL_SECONDS).ok())?;
    let crossings = |hazard: Hazard| {
        let under = space.over(hazard.object.rect().tiles());
        way.iter().map(|&spot| under.contains(spot)).dedup().filter(|&is_under| is_under).count()
    };
    let waits = Tick(level.hazards().map(crossings).sum::<usize>() as u32 * Hazard::WAIT_TICKS);
    // `route` includes stops for fuel but not rides through drafts, and `way` is the opposite. So the time is
    // estimated from each, and the longer is taken.
    let line = (way.len() as i32 * TILE) as f32;
    Some((route.length as f32 / ROUTE_SPEED).max(line / LINE_SPEED) + waits.seconds())
}

/// What becomes of the cave in a tick in which everyone is aboard.
enum Decision {
    /// No way out has been found, or the log's collapse begins at another tick.
    Wait,
    StayUp,
    Fall {
        allowed: Tick,
    },
}

fn decide_by_route(collapse: Collapse, sim: &Snapshot) -> Decision {
    let Some(seconds) = seconds_to_get_out(sim) else { return Decision::Wait };
    if seconds < LEAST_SECONDS && collapse == Collapse::Due {
        return Decision::StayUp;
    }
    Decision::Fall { allowed: Tick((seconds + SPARE_SECONDS).ceil() as u32 * TICKS_PER_SECOND) }
}

fn decide_by_log(collapse: Collapse, logged: LoggedCollapse, now: Tick) -> Decision {
    match logged.countdown {
        Some(Countdown { began, allowed }) if began == now => Decision::Fall { allowed },
        None if collapse == Collapse::Due => Decision::StayUp,
        Some(_) | None => Decision::Wait,
    }
}

fn begin(
    mut collapse: ResMut<Collapse>,
    mut events: MessageWriter<SimEvent>,
    rules: Res<Rules>,
    flight: Res<FlightState>,
    sim: SimState,
) {
    if !rules.stakes.collapse || !sim.has_everyone() {
        return;
    }
    let decision = if flight.tick <= rules.logged.until {
        decide_by_log(*collapse, rules.logged, flight.tick)
    } else if matches!(*collapse, Collapse::Due | Collapse::Resuming) {
        decide_by_route(*collapse, &sim.snapshot())
    } else {
        Decision::Wait
    };
    match decision {
        Decision::Wait => {}
        Decision::StayUp => *collapse = Collapse::Never,
        Decision::Fall { allowed } => {
            let deadline = Tick(flight.tick.0.saturating_add(allowed.0));
            *collapse = Collapse::Falling { deadline };
            events.write(SimEvent(EventKind::Collapse { allowed }));
        }
    }
}

fn count_down(
    collapse: Res<Collapse>,
    rules: Res<Rules>,
    hull: Single<&Position, With<Hull>>,
    mut harm: Harm,
) {
    let FlightState { tick, .. } = *harm.flight;
    if collapse.time_left(tick, *rules) == Some(Tick(0)) {
        harm.destroy(Cause::Collapse, hull.current);
    }
}
