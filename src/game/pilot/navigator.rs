//! Chooses the next goal with full knowledge of the level: for the expert, for hints, and for a list of moves.

use std::collections::VecDeque;

use glam::Vec2;
use itertools::Itertools;
use rescue_levels::level::measures::FUEL_SECONDS;
use rescue_levels::level::{ObjectId, ObjectKind};
use rescue_study::Tick;

use super::guide::{Goal, Guide};
use super::routing;
use crate::game::sim::Snapshot;

/// Ticks to wait before planning again after a failure, because a failed plan takes long to compute.
const RETRY_TICKS: u32 = 30;

#[derive(Default)]
pub struct Navigator {
    /// The moves that it has still to make. With `None` it takes a shortest way.
    moves: Option<VecDeque<ObjectId>>,
    route: VecDeque<ObjectId>,
    pub(super) guide: Option<Guide>,
    retry: Tick,
    /// The tick at which the route's first stop became the goal.
    since: Tick,
}

/// Whether there is nothing more to do at `id`, for a pilot that has been flying there since a tick.
pub(super) fn is_done(sim: &Snapshot, id: ObjectId, since: Tick) -> bool {
    match sim.course.level.object(id).kind {
        ObjectKind::Button { .. } => sim.course.level.changes(id, sim.switches).is_none(),
        // Sockets and drafts can be used more than once, so only a use since that tick counts.
        ObjectKind::Socket { .. } => {
            sim.last_use.is_some_and(|last| last.object == id && last.tick > since)
        }
        ObjectKind::Draft { .. } => sim.last_use.is_some_and(|last| {
            let joined = || sim.course.knowledge().flight_map.space.winds_joined_to(id);
            last.tick > since && joined().iter().any(|wind| wind.object == last.object)
        }),
        ObjectKind::Person => sim.people.iter().all(|person| person.id != id),
        ObjectKind::FuelPad => sim.hull.fuel > FUEL_SECONDS - 0.5,
        ObjectKind::Heart => !sim.hearts.contains(&id),
        _ => false,
    }
}

impl Navigator {
    /// A navigator that makes these moves and no others. It picks up whoever is in reach on the way, and leaves
    /// at the end if it can.
    pub fn along(moves: &[ObjectId]) -> Self {
        Self { moves: Some(moves.iter().copied().collect()), ..Self::default() }
    }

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
            let moves = self.moves.as_mut().map(|moves| &*moves.make_contiguous());
            self.route = routing::stops(sim, moves).unwrap_or_default().into();
            self.since = sim.tick;
            self.move_on(sim);
            self.retry = Tick(sim.tick.0 + if self.guide.is_none() { RETRY_TICKS } else { 0 });
        }
    }

    /// Drops the stops that are done, and heads for the next.
    fn move_on(&mut self, sim: &Snapshot) {
        while let Some(done) = self.route.pop_front_if(|&mut id| is_done(sim, id, self.since)) {
            self.moves.as_mut().and_then(|moves| moves.pop_front_if(|next| *next == done));
            self.since = sim.tick;
        }
        let space = &sim.course.knowledge().flight_map.space;
        self.guide = self.route.front().and_then(|&id| Guide::to_object(sim, space, id));
    }

    pub fn goal(&self) -> Option<Goal> {
        self.guide.as_ref().map(|guide| guide.goal)
    }

    /// The stops up to and including the next button, socket or draft, or all that are left if there is none.
    pub fn next_stops(&self, sim: &Snapshot) -> Vec<ObjectId> {
        self.route
            .iter()
            .copied()
            .take_while_inclusive(|&id| sim.course.level.object(id).kind.move_kind().is_none())
            .collect()
    }

    /// A point some tiles along the way to the goal.
    pub fn pointer(&self, sim: &Snapshot) -> Option<Vec2> {
        self.guide.as_ref()?.way(sim.hull.at, &sim.course.knowledge().flight_map.space, 10).pop()
    }
}
