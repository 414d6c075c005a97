//! Turns moves into the stops of a flight: the moves themselves, people, pads and the exit.

use std::cell::LazyCell;
use std::collections::HashMap;

use rescue_levels::level::check::route::along::{Stage, StageMove};
use rescue_levels::level::check::route::{Departure, Priority};
use rescue_levels::level::measures::{FUEL_SECONDS, FUEL_SHARES, UNLIMITED_TANKS};
use rescue_levels::level::{NodeId, ObjectId, ObjectKind, PuzzleGraph};

use crate::game::sim::Snapshot;

/// The planner assumes a low speed, so a stretch that it reckons at more than one tank may still be flown.
/// These are the numbers of tanks to try.
const STRETCHED_TANKS: [f32; 6] = [1.15, 1.3, 1.5, 1.8, 2.2, 3.0];

/// A stage for each node that is on some shortest way.
fn shortest_ways(graph: &PuzzleGraph) -> Vec<Stage> {
    let mut nodes = vec![NodeId::START];
    let mut places: HashMap<NodeId, usize> = HashMap::from([(NodeId::START, 0)]);
    let mut stages: Vec<Stage> = Vec::new();
    while let Some(&node) = nodes.get(stages.len()) {
        let mut moves: Vec<StageMove> = Vec::new();
        for step in graph.moves(node).filter(|&step| graph.is_best(step)) {
            let to = *places.entry(step.target).or_insert_with(|| {
                nodes.push(step.target);
                nodes.len() - 1
            });
            moves.push(StageMove { object: step.object, to });
        }
        stages.push(Stage { position: graph.position(node), finishes: moves.is_empty(), moves });
    }
    stages
}

/// `None` if one of `objects` is not an open move when its turn comes.
fn listed(graph: &PuzzleGraph, objects: &[ObjectId]) -> Option<Vec<Stage>> {
    let moves = graph.follow(objects).ok()?;
    let last = moves.last().map_or(NodeId::START, |last| last.target);
    let stages = (1..).zip(&moves).map(|(to, step)| Stage {
        position: step.from,
        moves: vec![StageMove { object: step.object, to }],
        finishes: false,
    });
    let finishes = graph.moves_left(last) == Some(0);
    Some(
        stages
            .chain([Stage { position: graph.position(last), moves: Vec::new(), finishes }])
            .collect(),
    )
}

/// The stops up to a fuel pad, where the pilot will plan again. It is for a list of moves in which some stretch
/// is too long for one tank. `first` gives the stops for a number of the moves, with a number of tanks allowed
/// between pads.
fn as_far_as_a_pad(
    sim: &Snapshot,
    moves: usize,
    first: impl Fn(usize, f32) -> Option<Vec<ObjectId>>,
) -> Option<Vec<ObjectId>> {
    let is_pad = |&id: &ObjectId| sim.course.level.object(id).kind == ObjectKind::FuelPad;
    let counts: Vec<usize> = (1..=moves).collect();
    STRETCHED_TANKS.into_iter().find_map(|tanks| {
        let most = counts.partition_point(|&count| first(count, tanks).is_some());
        let mut stops = first(most, tanks)?;
        // With a full tank, the pad that the hull is on is no progress.
        let is_here =
            stops.first().is_some_and(|id| is_pad(id) && sim.hull.fuel > FUEL_SECONDS - 1.0);
        let pad = stops.iter().enumerate().skip(usize::from(is_here)).find(|(_, id)| is_pad(id))?.0;
        stops.truncate(pad + 1);
        Some(stops)
    })
}

/// The stops from where the hull is. They make `moves` and no others, or with `None` the fewest moves that finish.
pub fn stops(sim: &Snapshot, moves: Option<&[ObjectId]>) -> Option<Vec<ObjectId>> {
    let knowledge = sim.course.knowledge();
    let level = &sim.course.level;
    let space = &knowledge.flight_map.space;
    let reach = &knowledge.flight_map.reach;
    let planner = &knowledge.route_planner;
    let spot = space.resting_spot(sim.hull.at, sim.switches)?;
    let waiting = sim.waiting();
    let burnt = FUEL_SECONDS - sim.hull.fuel;
    let from = |priority: Priority| Departure {
        spot,
        switches: sim.switches,
        waiting: &waiting,
        burnt,
        priority,
    };
    let along = |stages: &[Stage], share: f32| {
        planner.route_along(reach, &from(Priority::Distance), stages, share * FUEL_SECONDS)
    };
    let graph = sim.rest_of_puzzle();
    if let Some(moves) = moves {
        let graph = graph?;
        let first = |count: usize, share: f32| along(&listed(&graph, &moves[..count])?, share);
        return FUEL_SHARES[..3]
            .iter()
            .find_map(|&share| first(moves.len(), share))
            .or_else(|| as_far_as_a_pad(sim, moves.len(), first))
            .or_else(|| first(moves.len(), UNLIMITED_TANKS));
    }
    let controls = |stops: &[ObjectId]| -> Vec<ObjectId> {
        stops.iter().copied().filter(|&id| level.object(id).kind.move_kind().is_some()).collect()
    };
    let checkers = |share: f32| {
        let route =
            |priority: Priority| planner.route(reach, &from(priority), share * FUEL_SECONDS).ok();
        let both = [Priority::Distance, Priority::Moves].into_iter().filter_map(route);
        both.map(|route| route.stops).min_by_key(|stops| controls(stops).len())
    };
    let Some(graph) = graph.filter(|graph| graph.moves_left(NodeId::START).is_some()) else {
        return FUEL_SHARES.into_iter().find_map(checkers);
    };
    // The checker's route is preferred if it is a shortest way, since the medals' times were flown along it. A
    // longer route is taken only if every shortest way lacks fuel.
    let stages = LazyCell::new(|| shortest_ways(&graph));
    let shortest = |&share: &f32| {
        let is_shortest =
            |stops: &Vec<ObjectId>| graph.walk(&controls(stops)).len() as u32 == graph.par();
        checkers(share).filter(is_shortest).or_else(|| along(&stages, share))
    };
    FUEL_SHARES[..3]
        .iter()
        .find_map(shortest)
        .or_else(|| FUEL_SHARES.into_iter().find_map(checkers))
}
