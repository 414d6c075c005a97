//! Plans a flight that rescues everyone and leaves, with stops for fuel.
//!
//! The checker takes such a route as its proof that fuel suffices. Released generators depend on it.

pub mod along;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use itertools::Itertools;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use super::reach::Reach;
use super::space::FlightSpace;
use crate::graph::Switches;
use crate::level::bits::BitGrid;
use crate::level::measures::{PLANNING_SPEED, STOP_SECONDS, TILE};
use crate::level::{Level, ObjectId, ObjectKind, TilePos, Wind};

/// A length of flight, in horizontal and vertical steps of one tile.
type Steps = u32;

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

/// An object as met in one region; for a control or a draft, the region that it leads to.
struct Stop {
    object: ObjectId,
    kind: ObjectKind,
    region: NodeIndex,
}

/// A stop that can be flown to from within some region, and the spots at which it is reached.
struct Target {
    stop: NodeIndex,
    spots: Vec<TilePos>,
}

#[derive(Clone, Copy)]
struct Leg {
    to: NodeIndex,
    steps: Steps,
}

/// All that the legs of a region depend on. Under other switches, most regions have the same.
#[derive(PartialEq, Eq, Hash)]
struct Surroundings<'a> {
    spots: &'a BitGrid,
    /// Those of its targets.
    objects: Vec<ObjectId>,
}

/// A leg, with its end as a place in a region's targets.
struct Distance {
    target: usize,
    steps: Steps,
}

/// The legs that have been measured from each object.
type Measured<'a> = FxHashMap<Surroundings<'a>, BTreeMap<ObjectId, Vec<Distance>>>;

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
    /// Buttons, sockets and drafts first, and then distance. Nobody who is in reach is left for later.
    Moves,
}

pub struct Route {
    /// The controls, drafts, people, pads and exit to fly to, in order.
    pub stops: Vec<ObjectId>,
    /// In pixels, with an allowance for slowing down at each stop.
    pub length: u32,
}

/// The planner found no way to go on from the last of these stops.
pub struct Stranded(pub Vec<ObjectId>);

/// The distances between a level's stops.
pub struct RoutePlanner {
    stops: DiGraph<Stop, Steps>,
    /// For each region, what can be flown to.
    targets: Vec<Vec<Target>>,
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
        let mut known: Vec<BTreeMap<ObjectId, NodeIndex>> =
            vec![BTreeMap::new(); reach.0.node_count()];
        let mut target = |object: ObjectId, region: NodeIndex, spots: Vec<TilePos>| -> Target {
            let add = || stops.add_node(Stop { object, kind: level.object(object).kind, region });
            Target { stop: *known[region.index()].entry(object).or_insert_with(add), spots }
        };
        let mut targets: Vec<Vec<Target>> = Vec::new();
        for region in reach.0.node_indices() {
            let touching = |id: ObjectId| space.spots_reaching(level.object(id));
            let mut here: Vec<Target> =
                reach.0[region].finds.iter().map(|&id| target(id, region, touching(id))).collect();
            for press in reach.0.edges(region).filter(|edge| edge.target() != region) {
                let beside = space
                    .spots_using(level, *press.weight())
                    .into_iter()
                    .flat_map(TilePos::neighbors);
                let beside = beside.filter(|&spot| reach.0[region].spots.contains(spot)).collect();
                here.push(target(*press.weight(), press.target(), beside));
            }
            targets.push(here);
        }

        let mut route_planner = Self { stops, targets, to_safety: Vec::new() };
        let mut measured = Measured::default();
        for region in reach.0.node_indices() {
            let own = known[region.index()].values().copied().sorted().collect();
            route_planner.link(level, space, reach, region, own, &mut measured);
        }
        route_planner.to_safety =
            route_planner.distances_to(&[ObjectKind::FuelPad, ObjectKind::Exit]);
        route_planner
    }

    /// Like [`Self::new`], which takes any draft to be as quick as a stop. Here a longer ride costs what it takes.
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
            // The wave spreads backwards, and each target joins it as late as its own way to a pad is long.
            let mut wave = region.spots.wave_from(&[]);
            for steps in 0..=steps_in(limit - STOP_SECONDS) {
                wave.advance();
                for target in targets.iter().filter(|target| to_pad[target.stop.index()] == steps) {
                    wave.add(&target.spots);
                }
            }
            wave.unvisited().tiles().next()
        })
    }

    /// Adds the legs from each stop of `region`. Legs between all pairs would cost the square of a
    /// level's size, so in a crowded region only one stop, the hub, gets them all. The others get
    /// their nearest, among them one that leads towards the hub.
    fn link<'a>(
        &mut self,
        level: &Level,
        space: &FlightSpace,
        reach: &'a Reach,
        region: NodeIndex,
        own: Vec<NodeIndex>,
        measured: &mut Measured<'a>,
    ) {
        let spots = |stop: NodeIndex| {
            let inside = space.spots_reaching(level.object(self.stops[stop].object));
            match self.stops[stop].kind {
                // The hull cannot stay on these two.
                ObjectKind::Socket { .. } => {
                    inside.into_iter().flat_map(TilePos::neighbors).collect()
                }
                ObjectKind::Draft { .. } => {
                    let winds = space.winds_joined_to(self.stops[stop].object).into_iter();
                    winds
                        .flat_map(|wind| space.over(wind.tiles).tiles())
                        .flat_map(TilePos::neighbors)
                        .collect()
                }
                _ => inside,
            }
        };
        let is_on_the_way = |stop: NodeIndex| {
            matches!(self.stops[stop].kind, ObjectKind::Person | ObjectKind::FuelPad)
        };
        let hub = own
            .iter()
            .copied()
            .find(|&stop| is_on_the_way(stop) && self.targets[region.index()].len() > CROWD);
        let from_hub =
            hub.into_iter().flat_map(|hub| self.legs(reach, region, &spots(hub), |_| false));
        let from_hub: BTreeMap<NodeIndex, Steps> =
            from_hub.map(|leg| (leg.to, leg.steps)).collect();
        let remoteness = |stop: NodeIndex| from_hub.get(&stop).copied().unwrap_or(Steps::MAX);
        let legs_of = |&from: &NodeIndex| {
            let leads_in =
                |leg: &Leg| is_on_the_way(leg.to) && remoteness(leg.to) < remoteness(from);
            self.legs(reach, region, &spots(from), |legs| {
                legs.len() >= NEIGHBORS && legs.iter().any(leads_in)
            })
        };
        let targets = &self.targets[region.index()];
        let objects = targets.iter().map(|target| self.stops[target.stop].object).collect();
        let known =
            measured.entry(Surroundings { spots: &reach.0[region].spots, objects }).or_default();
        let once = |from: &NodeIndex| -> Vec<Leg> {
            let place = |leg: &Leg| {
                Some(Distance {
                    target: targets.iter().position(|target| target.stop == leg.to)?,
                    steps: leg.steps,
                })
            };
            let measure = || legs_of(from).iter().filter_map(place).collect();
            let distances = known.entry(self.stops[*from].object).or_insert_with(measure);
            distances
                .iter()
                .map(|&Distance { target, steps }| Leg { to: targets[target].stop, steps })
                .collect()
        };
        let legs: Vec<Vec<Leg>> = if hub.is_some() {
            own.iter().map(legs_of).collect()
        } else {
            own.iter().map(once).collect()
        };
        for (from, legs) in own.into_iter().zip(legs) {
            for leg in legs {
                self.stops.add_edge(from, leg.to, leg.steps);
            }
        }
    }

    /// The distance from the nearest of `sources` to each stop of `region`, nearest first, until
    /// `is_enough` says so.
    fn legs(
        &self,
        reach: &Reach,
        region: NodeIndex,
        sources: &[TilePos],
        is_enough: impl Fn(&[Leg]) -> bool,
    ) -> Vec<Leg> {
        let targets = &self.targets[region.index()];
        let spots = &reach.0[region].spots;
        let mut wanted = BitGrid::new(spots.frame());
        for &spot in targets.iter().flat_map(|target| &target.spots) {
            wanted.insert(spot);
        }
        let mut remaining: Vec<&Target> = targets.iter().collect();
        let mut legs: Vec<Leg> = Vec::new();
        let mut wave = spots.wave_from(sources);
        let mut steps = steps_in(STOP_SECONDS);
        while !remaining.is_empty() && !wave.is_spent() {
            if wave.meets(&wanted) {
                remaining.retain(|target| {
                    let reached = target.spots.iter().any(|&spot| wave.holds(spot));
                    if reached {
                        legs.push(Leg { to: target.stop, steps });
                        for &spot in &target.spots {
                            wanted.remove(spot);
                        }
                    }
                    !reached
                });
                if is_enough(&legs) {
                    break;
                }
                // Targets can share spots.
                for &spot in remaining.iter().flat_map(|target| &target.spots) {
                    wanted.insert(spot);
                }
            }
            wave.advance();
            steps += 1;
        }
        legs
    }

    /// A route that never burns more than `limit`
    /// seconds of fuel between two pads. It goes for the nearest person who leaves it within reach
    /// of fuel, so a route that it finds is sure, but one that it misses may exist.
    pub fn route(&self, reach: &Reach, from: &Departure, limit: f32) -> Result<Route, Stranded> {
        let limit = steps_in(limit);
        let mut route: Vec<ObjectId> = Vec::new();
        let Some(region) = reach.region_at(from.switches, from.spot) else {
            return Err(Stranded(route));
        };
        let mut legs = self.legs(reach, region, &[from.spot], |_| false);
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
            /// 0 unless they are spared.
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
