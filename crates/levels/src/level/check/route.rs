//! Plans a flight that rescues everyone and leaves, with stops for fuel.
//!
//! The checker takes such a route as its proof that fuel suffices. Released generators depend on it.

pub mod along;
mod distances;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::ControlFlow;

use itertools::Itertools;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use self::distances::{Landmarks, Observer, Sighting, Steps, Surveyor};
use super::reach::Reach;
use super::space::FlightSpace;
use crate::graph::Switches;
use crate::level::measures::{PLANNING_SPEED, STOP_SECONDS, TILE};
use crate::level::{Level, ObjectId, ObjectKind, TilePos, Wind};

/// In a region with more stops than this, each stop is linked only to its nearest. No generated level has
/// that many.
const CROWD: usize = 40;
const NEIGHBORS: usize = 8;

fn steps_in(seconds: f32) -> Steps {
    (seconds * PLANNING_SPEED / TILE as f32) as Steps
}

/// The longest flight through a draft and those that are joined to it: along the wind, and then across it.
fn ride(space: &FlightSpace, draft: ObjectId) -> Steps {
    let areas =
        space.winds_joined_to(draft).into_iter().map(|wind| space.over(wind.tiles).pixels());
    let whole = areas.reduce(|a, b| a.union(b)).map(|all| all.tiles());
    whole.map_or(0, |tiles| (tiles.width + tiles.height) as Steps)
}

/// An object that a route can stop at, in one region. For a control or a draft, `region` is the one that it
/// leads to.
struct Stop {
    object: ObjectId,
    kind: ObjectKind,
    region: NodeIndex,
}

/// The stops that can be flown to from within one region.
#[derive(Default)]
struct Targets {
    stops: Vec<NodeIndex>,
    /// For each object, its places in `stops`. A control has several if it can lead to several regions.
    places: FxHashMap<ObjectId, Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Leg {
    to: NodeIndex,
    steps: Steps,
}

/// A leg, and the stop that it starts from.
struct Link {
    from: NodeIndex,
    leg: Leg,
}

/// For each object that is a stop, its [`spots_leaving`].
type Departures = FxHashMap<ObjectId, Vec<TilePos>>;

/// Collects the legs to a region's targets, nearest first, until it has them all or `is_enough` says so.
#[derive(Clone)]
struct LegsFound<'a> {
    targets: &'a Targets,
    legs: Vec<Leg>,
    is_enough: &'a dyn Fn(&[Leg]) -> bool,
}

impl<'a> LegsFound<'a> {
    fn of_all(targets: &'a Targets) -> Self {
        Self { targets, legs: Vec::new(), is_enough: &|_| false }
    }
}

impl Observer for LegsFound<'_> {
    fn see(&mut self, sightings: &[Sighting]) -> ControlFlow<()> {
        let steps = steps_in(STOP_SECONDS) + sightings[0].steps;
        let places = sightings.iter().filter_map(|seen| self.targets.places.get(&seen.object));
        let stops = places.flatten().sorted_unstable().map(|&place| self.targets.stops[place]);
        self.legs.extend(stops.map(|to| Leg { to, steps }));
        if self.legs.len() == self.targets.stops.len() || (self.is_enough)(&self.legs) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// The spots from which a flight goes on after a stop at `object`.
fn spots_leaving(level: &Level, space: &FlightSpace, object: ObjectId) -> Vec<TilePos> {
    let inside = space.spots_reaching(level.object(object));
    match level.object(object).kind {
        // The hull cannot stay on a socket or in a draft.
        ObjectKind::Socket { .. } => inside.into_iter().flat_map(TilePos::neighbors).collect(),
        ObjectKind::Draft { .. } => {
            let winds = space.winds_joined_to(object).into_iter();
            let blown = winds.flat_map(|wind| space.over(wind.tiles).tiles());
            blown.flat_map(TilePos::neighbors).collect()
        }
        _ => inside,
    }
}

/// Where a route begins.
pub struct Departure<'a> {
    pub spot: TilePos,
    pub switches: Switches,
    /// The people still to rescue.
    pub waiting: &'a [ObjectId],
    /// Seconds of fuel burnt since the tank was full.
    pub burnt: f32,
    pub priority: Priority,
}

/// What a route minimises when it picks the next person, or the way to the exit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    Distance,
    /// The route makes the fewest moves, and of such routes it is the shortest. Nobody who is in reach is left
    /// for later.
    Moves,
}

pub struct Route {
    /// The controls, drafts, people, pads and exit to fly to, in order.
    pub stops: Vec<ObjectId>,
    /// The route's length in pixels, with an allowance for slowing down at each stop.
    pub length: u32,
}

/// The planner found no way to go on from the last of these stops.
pub struct Stranded(pub Vec<ObjectId>);

/// The distances between a level's stops.
pub struct RoutePlanner {
    stops: DiGraph<Stop, Steps>,
    /// For each region, what can be flown to.
    targets: Vec<Targets>,
    landmarks: Landmarks,
    /// For each stop, the distance to the nearest fuel pad or exit.
    to_safety: Vec<Steps>,
}

/// One way of arriving at a stop.
#[derive(Clone, Copy)]
struct Arrival {
    stop: NodeIndex,
    burnt: Steps,
    length: Steps,
    previous: Option<usize>,
}

impl RoutePlanner {
    pub fn new(level: &Level, space: &FlightSpace, reach: &Reach) -> Self {
        let mut stops: DiGraph<Stop, Steps> = DiGraph::new();
        let mut stops_in: Vec<BTreeMap<ObjectId, NodeIndex>> =
            vec![BTreeMap::new(); reach.0.node_count()];
        let mut targets: Vec<Targets> = Vec::new();
        for region in reach.0.node_indices() {
            let mut here = Targets::default();
            let mut add = |object: ObjectId, region: NodeIndex| {
                let kind = level.object(object).kind;
                let stop = stops_in[region.index()]
                    .entry(object)
                    .or_insert_with(|| stops.add_node(Stop { object, kind, region }));
                here.places.entry(object).or_default().push(here.stops.len());
                here.stops.push(*stop);
            };
            for &object in &reach.0[region].finds {
                add(object, region);
            }
            for press in reach.0.edges(region).filter(|edge| edge.target() != region) {
                add(*press.weight(), press.target());
            }
            targets.push(here);
        }

        let objects = stops.node_weights().map(|stop| stop.object).unique().collect_vec();
        let landmarks = Landmarks::new(level, space, objects.iter().copied());
        let departures: Departures =
            objects.iter().map(|&object| (object, spots_leaving(level, space, object))).collect();
        let mut planner = Self { stops, targets, landmarks, to_safety: Vec::new() };
        let mut surveyor = Surveyor::new(&planner.landmarks);
        let mut links: Vec<Link> = Vec::new();
        for region in reach.0.node_indices() {
            let own = stops_in[region.index()].values().copied().sorted().collect_vec();
            links.extend(planner.links_in(reach, region, &own, &departures, &mut surveyor));
        }
        for Link { from, leg } in links {
            planner.stops.add_edge(from, leg.to, leg.steps);
        }
        planner.to_safety = planner.distances_to(&[ObjectKind::FuelPad, ObjectKind::Exit]);
        planner
    }

    /// Like [`Self::new`], but a long draft costs the time that riding it takes. `new` counts every draft as
    /// one stop.
    pub fn with_long_rides(level: &Level, space: &FlightSpace, reach: &Reach) -> Self {
        let mut planner = Self::new(level, space, reach);
        let beyond_a_stop =
            |wind: &Wind| ride(space, wind.object).saturating_sub(steps_in(STOP_SECONDS));
        let extra: BTreeMap<ObjectId, Steps> =
            space.winds.iter().map(|wind| (wind.object, beyond_a_stop(wind))).collect();
        for leg in planner.stops.edge_indices() {
            let from = planner.stops[planner.stops.raw_edges()[leg.index()].source()].object;
            planner.stops[leg] += extra.get(&from).copied().unwrap_or(0);
        }
        planner.to_safety = planner.distances_to(&[ObjectKind::FuelPad, ObjectKind::Exit]);
        planner
    }

    /// For each stop, the distance to the nearest stop of these kinds.
    fn distances_to(&self, kinds: &[ObjectKind]) -> Vec<Steps> {
        // One search, backwards, from a node that leads to all of them.
        let mut backwards: DiGraph<(), Steps> = self.stops.map(|_, _| (), |_, &steps| steps);
        backwards.reverse();
        let source = backwards.add_node(());
        for goal in self.stops.node_indices().filter(|&stop| kinds.contains(&self.stops[stop].kind))
        {
            backwards.add_edge(source, goal, 0);
        }
        let found = dijkstra(&backwards, source, None, |edge| *edge.weight());
        self.stops
            .node_indices()
            .map(|stop| found.get(&stop).copied().unwrap_or(Steps::MAX))
            .collect()
    }

    /// A spot of some region from which every pad takes more than `limit` seconds of fuel. A region with an
    /// exit is no exception, since people may still be waiting.
    pub fn spot_far_from_pads(&self, reach: &Reach, limit: f32) -> Option<TilePos> {
        let to_pad = self.distances_to(&[ObjectKind::FuelPad]);
        reach.0.node_weights().zip(&self.targets).find_map(|(region, targets)| {
            // The wave spreads backwards from the targets. A target that is `n` steps from a pad joins the wave
            // at step `n`.
            let mut wave = region.spots.wave_from(&[]);
            let mut late = targets.stops.clone();
            late.sort_unstable_by_key(|stop| Reverse(to_pad[stop.index()]));
            for steps in 0..=steps_in(limit - STOP_SECONDS) {
                wave.advance();
                while let Some(stop) = late.pop_if(|stop| to_pad[stop.index()] == steps) {
                    wave.add(self.landmarks.spots_of(self.stops[stop].object));
                }
            }
            wave.unvisited().tiles().next()
        })
    }

    /// The legs from each of a region's `own` stops. Legs between all pairs would cost the square of a
    /// level's size, so in a crowded region only one stop, the hub, gets them all. The others get
    /// their nearest, among them one that leads towards the hub.
    fn links_in<'a>(
        &self,
        reach: &'a Reach,
        region: NodeIndex,
        own: &[NodeIndex],
        departures: &Departures,
        surveyor: &mut Surveyor<'a>,
    ) -> Vec<Link> {
        let targets = &self.targets[region.index()];
        let mut legs_from = |stop: NodeIndex, found: LegsFound| {
            let object = self.stops[stop].object;
            surveyor.look_from(object, &departures[&object], &reach.0[region].spots, found).legs
        };
        let is_on_the_way = |stop: NodeIndex| {
            matches!(self.stops[stop].kind, ObjectKind::Person | ObjectKind::FuelPad)
        };
        let mut from_hub: FxHashMap<NodeIndex, Steps> = FxHashMap::default();
        if targets.stops.len() > CROWD
            && let Some(&hub) = own.iter().find(|&&stop| is_on_the_way(stop))
        {
            let legs = legs_from(hub, LegsFound::of_all(targets));
            from_hub.extend(legs.iter().map(|leg| (leg.to, leg.steps)));
        }
        let remoteness = |stop: NodeIndex| from_hub.get(&stop).copied().unwrap_or(Steps::MAX);
        let mut links: Vec<Link> = Vec::new();
        for &from in own {
            let leads_in =
                |leg: &Leg| is_on_the_way(leg.to) && remoteness(leg.to) < remoteness(from);
            let is_enough = &|legs: &[Leg]| {
                !from_hub.is_empty() && legs.len() >= NEIGHBORS && legs.iter().any(leads_in)
            };
            let legs = legs_from(from, LegsFound { is_enough, ..LegsFound::of_all(targets) });
            links.extend(legs.into_iter().map(|leg| Link { from, leg }));
        }
        links
    }

    /// The legs from `spot` to each stop of `region`, nearest first.
    fn legs_at(&self, reach: &Reach, region: NodeIndex, spot: TilePos) -> Vec<Leg> {
        let mut found = LegsFound::of_all(&self.targets[region.index()]);
        self.landmarks.look_from(&[spot], &reach.0[region].spots, &mut found);
        found.legs
    }

    /// A route that never burns more than `limit` seconds of fuel between two pads. The search is greedy: it
    /// goes to the nearest person from whom fuel is still in reach. So any route that it finds can be flown,
    /// but it may miss one.
    pub fn route(&self, reach: &Reach, from: &Departure, limit: f32) -> Result<Route, Stranded> {
        let limit = steps_in(limit);
        let mut route: Vec<ObjectId> = Vec::new();
        let Some(region) = reach.region_at(from.switches, from.spot) else {
            return Err(Stranded(route));
        };
        let mut legs = self.legs_at(reach, region, from.spot);
        let mut burnt = steps_in(from.burnt);
        let mut waiting = from.waiting.to_vec();
        let mut steps = 0;
        loop {
            let is_goal = |arrival: &Arrival| match &self.stops[arrival.stop] {
                stop if waiting.is_empty() => stop.kind == ObjectKind::Exit,
                stop => {
                    waiting.contains(&stop.object)
                        && arrival.burnt.saturating_add(self.to_safety[arrival.stop.index()])
                            <= limit
                }
            };
            let path = self.nearest(&legs, burnt, limit, from.priority, is_goal);
            let Some(&last) = path.last() else { return Err(Stranded(route)) };
            route.extend(path.iter().map(|arrival| self.stops[arrival.stop].object));
            steps += last.length;
            if waiting.is_empty() {
                return Ok(Route { stops: route, length: steps * TILE as u32 });
            }
            waiting.retain(|id| !route.contains(id));
            legs = self.legs_from(last.stop).collect();
            burnt = last.burnt;
        }
    }

    fn legs_from(&self, stop: NodeIndex) -> impl Iterator<Item = Leg> + '_ {
        self.stops.edges(stop).map(|edge| Leg { to: edge.target(), steps: *edge.weight() })
    }

    /// The shortest chain of stops to a goal, or none. A stop is visited again only with more fuel.
    fn nearest(
        &self,
        first: &[Leg],
        burnt: Steps,
        limit: Steps,
        priority: Priority,
        is_goal: impl Fn(&Arrival) -> bool,
    ) -> Vec<Arrival> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct Candidate {
            /// The moves made so far. It stays 0 unless the route minimises moves.
            presses: u32,
            length: Steps,
            burnt: Steps,
            stop: NodeIndex,
            previous: Option<usize>,
        }
        let press_at = |stop: NodeIndex| {
            u32::from(priority == Priority::Moves && self.stops[stop].kind.move_kind().is_some())
        };
        let mut least_burnt: Vec<Steps> = vec![Steps::MAX; self.stops.node_count()];
        let mut arrivals: Vec<Arrival> = Vec::new();
        let mut queue: BinaryHeap<Reverse<Candidate>> = (first.iter())
            .map(|leg| {
                Reverse(Candidate {
                    presses: press_at(leg.to),
                    length: leg.steps,
                    burnt: burnt + leg.steps,
                    stop: leg.to,
                    previous: None,
                })
            })
            .collect();
        while let Some(Reverse(Candidate { presses, length, burnt, stop, previous })) = queue.pop()
        {
            let refuelled = if self.stops[stop].kind == ObjectKind::FuelPad { 0 } else { burnt };
            if burnt > limit || refuelled >= least_burnt[stop.index()] {
                continue;
            }
            least_burnt[stop.index()] = refuelled;
            let arrival = Arrival { stop, burnt: refuelled, length, previous };
            if is_goal(&arrival) {
                let back = std::iter::successors(Some(arrival), |a| {
                    a.previous.map(|index| arrivals[index])
                });
                let mut path: Vec<Arrival> = back.collect();
                path.reverse();
                return path;
            }
            let previous = Some(arrivals.len());
            arrivals.push(arrival);
            queue.extend(self.legs_from(stop).map(|Leg { to, steps }| {
                Reverse(Candidate {
                    presses: presses + press_at(to),
                    length: length + steps,
                    burnt: refuelled + steps,
                    stop: to,
                    previous,
                })
            }));
        }
        Vec::new()
    }
}
