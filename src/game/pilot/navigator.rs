//! Chooses the next goal with full knowledge of the level: for the expert, and for hints.

use std::collections::VecDeque;

use glam::Vec2;
use itertools::Itertools;

use super::guide::{Goal, Guide};
use crate::game::sim::Snapshot;
use crate::level::check::route::{Departure, Priority};
use crate::level::measures::{FAIR_FUEL_SHARE, FUEL_SECONDS, UNLIMITED_TANKS};
use crate::level::{ObjectId, ObjectKind};
use crate::study::Tick;

/// Shares of a tank to allow between pads, tried in turn. The last ignores fuel.
const FUEL_SHARES: [f32; 4] = [FAIR_FUEL_SHARE, 0.85, 1.15, UNLIMITED_TANKS];
/// Ticks to wait before planning again after a failure, because a failed plan takes long to compute.
const RETRY_TICKS: u32 = 30;

#[derive(Default)]
pub struct Navigator {
    route: VecDeque<ObjectId>,
    pub(super) guide: Option<Guide>,
    retry: Tick,
    /// When the route's first stop became that.
    since: Tick,
}

/// Whether there is nothing more to do at `id`, for a pilot that has been flying there since a tick.
pub(super) fn is_done(sim: &Snapshot, id: ObjectId, since: Tick) -> bool {
    match sim.course.level.object(id).kind {
        ObjectKind::Button { .. } => sim.course.level.changes(id, sim.switches).is_none(),
        // These could be used again and again.
        ObjectKind::Socket { .. } | ObjectKind::Draft { .. } => {
            sim.last_use.is_some_and(|last| last.object == id && last.tick > since)
        }
        ObjectKind::Person => sim.people.iter().all(|person| person.id != id),
        ObjectKind::FuelPad => sim.hull.fuel > FUEL_SECONDS - 0.5,
        ObjectKind::Heart => !sim.hearts.contains(&id),
        _ => false,
    }
}

impl Navigator {
    /// Moves on along the route, or plans a new one if the flight has left it.
    pub fn update(&mut self, sim: &Snapshot) {
        if sim.is_blown {
            return;
        }
        let space = &sim.course.knowledge().flight_map.space;
        let is_off = |guide: &Guide| {
            guide.switches != sim.switches || guide.way(sim.hull.at, space, 1).is_empty()
        };
        let has_backed_off = self.guide.as_ref().is_some_and(|guide| guide.has_backed_off(sim));
        if has_backed_off || self.route.front().is_some_and(|&id| is_done(sim, id, self.since)) {
            self.move_on(sim);
        } else if self.guide.as_ref().is_some_and(is_off) {
            self.guide = None;
        }
        if self.guide.is_none() && sim.tick >= self.retry {
            (self.route, self.since) = (plan(sim).unwrap_or_default().into(), sim.tick);
            self.move_on(sim);
            self.retry = Tick(sim.tick.0 + if self.guide.is_none() { RETRY_TICKS } else { 0 });
        }
    }

    /// Drops the stops that are done, and heads for the next.
    fn move_on(&mut self, sim: &Snapshot) {
        while self.route.pop_front_if(|&mut id| is_done(sim, id, self.since)).is_some() {
            self.since = sim.tick;
        }
        let space = &sim.course.knowledge().flight_map.space;
        self.guide = self.route.front().and_then(|&id| Guide::to_object(sim, space, id));
    }

    pub fn goal(&self) -> Option<Goal> {
        self.guide.as_ref().map(|guide| guide.goal)
    }

    /// The stops up to and including the next button, socket or draft, or all that are left if there is none.
    pub fn next_stops(&self, sim: &Snapshot) -> Vec<ObjectKind> {
        let kinds = self.route.iter().map(|&id| sim.course.level.object(id).kind);
        kinds.take_while_inclusive(|kind| kind.move_kind().is_none()).collect()
    }

    /// A point some tiles along the way to the goal.
    pub fn pointer(&self, sim: &Snapshot) -> Option<Vec2> {
        self.guide.as_ref()?.way(sim.hull.at, &sim.course.knowledge().flight_map.space, 10).pop()
    }
}

fn plan(sim: &Snapshot) -> Option<Vec<ObjectId>> {
    let knowledge = sim.course.knowledge();
    let (space, reach) = (&knowledge.flight_map.space, &knowledge.flight_map.reach);
    let spot = space.spot_of(sim.hull.at, |spot| space.steady[sim.switches].contains(spot))?;
    let waiting: Vec<ObjectId> = sim.people.iter().map(|person| person.id).collect();
    let route = |priority: Priority, share: f32| {
        let from = Departure {
            spot,
            switches: sim.switches,
            waiting: &waiting,
            burnt: FUEL_SECONDS - sim.hull.fuel,
            priority,
        };
        knowledge
            .route_planner
            .route(reach, &from, share * FUEL_SECONDS)
            .ok()
            .map(|route| route.stops)
    };
    let moves = |stops: &Vec<ObjectId>| {
        stops.iter().filter(|&&id| sim.course.level.object(id).kind.move_kind().is_some()).count()
    };
    // The nearest person may be behind a door that then shuts, so that the others cost a whole extra round
    // of the level.
    let best = |share: f32| {
        [Priority::Distance, Priority::Moves]
            .into_iter()
            .filter_map(|priority| route(priority, share))
            .min_by_key(moves)
    };
    FUEL_SHARES.into_iter().find_map(best)
}
