//! Plans the stops for people and fuel along moves that are given.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use petgraph::graph::NodeIndex;

use super::{CROWD, Departure, Leg, RoutePlanner, Steps, steps_in};
use crate::graph::puzzle::PositionId;
use crate::level::check::reach::Reach;
use crate::level::{ObjectId, ObjectKind};

/// When more than [`CROWD`] people wait, the search drops a partial route that has rescued this many fewer than
/// the best.
const MOST_BEHIND: usize = 3;

/// A position on the way, and how the flight may go on from it. With no moves, the flight ends there.
pub struct Stage {
    pub position: PositionId,
    pub moves: Vec<StageMove>,
    /// Whether it ends at the exit.
    pub finishes: bool,
}

pub struct StageMove {
    pub object: ObjectId,
    /// The index of the stage that it leads to.
    pub to: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Progress {
    stage: usize,
    waiting: usize,
    stop: NodeIndex,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    length: Steps,
    burnt: Steps,
    stop: NodeIndex,
    stage: usize,
    previous: usize,
}

/// One way of having got to a stop.
struct Visit {
    /// `None` for the departure.
    object: Option<ObjectId>,
    previous: usize,
    waiting: Vec<ObjectId>,
}

impl RoutePlanner {
    /// The stops of a short flight through `stages`, beginning at the first. It leaves nobody behind in any
    /// stage, makes only the moves that they list, and burns at most `limit` seconds of fuel between pads.
    pub fn route_along(
        &self,
        reach: &Reach,
        from: &Departure,
        stages: &[Stage],
        limit: f32,
    ) -> Option<Vec<ObjectId>> {
        let places = reach.position_of_regions();
        let limit = steps_in(limit);
        let place = |stop: NodeIndex| places[self.stops[stop].region.index()];
        let mut people: BTreeMap<PositionId, Vec<ObjectId>> = BTreeMap::new();
        for stop in
            self.stops.node_indices().filter(|&stop| self.stops[stop].kind == ObjectKind::Person)
        {
            people.entry(place(stop)).or_default().push(self.stops[stop].object);
        }
        let mut visits = vec![Visit { object: None, previous: 0, waiting: from.waiting.to_vec() }];
        let mut legs: Vec<Leg> =
            self.legs_at(reach, reach.region_at(from.switches, from.spot)?, from.spot);
        let mut least_burnt: BTreeMap<Progress, Steps> = BTreeMap::new();
        let mut queue: BinaryHeap<Reverse<Candidate>> = BinaryHeap::new();
        let mut stage = 0;
        let mut length = 0;
        let mut burnt = steps_in(from.burnt);
        let mut fewest_waiting = from.waiting.len();
        loop {
            let here = &stages[stage];
            let previous = visits.len() - 1;
            let Visit { object, waiting, .. } = &visits[previous];
            let is_cleared = people
                .get(&here.position)
                .is_none_or(|own| !own.iter().any(|id| waiting.contains(id)));
            let is_at_exit = || {
                self.stops
                    .node_weights()
                    .any(|stop| Some(stop.object) == *object && stop.kind == ObjectKind::Exit)
            };
            if is_cleared && here.moves.is_empty() && (!here.finishes || is_at_exit()) {
                let back = std::iter::successors(visits.last(), |visit| visits.get(visit.previous));
                let mut stops: Vec<ObjectId> = back.map_while(|visit| visit.object).collect();
                stops.reverse();
                return Some(stops);
            }
            for Leg { to: stop, steps } in legs {
                let is_listed = |step: &&StageMove| {
                    step.object == self.stops[stop].object
                        && stages[step.to].position == place(stop)
                };
                let next = if place(stop) != here.position {
                    here.moves.iter().find(is_listed).filter(|_| is_cleared).map(|step| step.to)
                } else if self.stops[stop].kind == ObjectKind::Exit {
                    (is_cleared && here.finishes).then_some(stage)
                } else {
                    Some(stage)
                };
                let length = length + steps;
                let burnt = burnt + steps;
                queue.extend(
                    next.filter(|_| burnt <= limit)
                        .map(|stage| Reverse(Candidate { length, burnt, stop, stage, previous })),
                );
            }
            legs = loop {
                let Reverse(next) = queue.pop()?;
                let stop = &self.stops[next.stop];
                let mut waiting = visits[next.previous].waiting.clone();
                waiting.retain(|&id| id != stop.object);
                let refuelled = if stop.kind == ObjectKind::FuelPad { 0 } else { next.burnt };
                let progress =
                    Progress { stage: next.stage, waiting: waiting.len(), stop: next.stop };
                let best = least_burnt.entry(progress).or_insert(Steps::MAX);
                let is_behind =
                    from.waiting.len() > CROWD && waiting.len() > fewest_waiting + MOST_BEHIND;
                if refuelled < *best && !is_behind {
                    *best = refuelled;
                    fewest_waiting = fewest_waiting.min(waiting.len());
                    stage = next.stage;
                    length = next.length;
                    burnt = refuelled;
                    visits.push(Visit {
                        object: Some(stop.object),
                        previous: next.previous,
                        waiting,
                    });
                    break self.legs_from(next.stop).collect();
                }
            };
        }
    }
}
