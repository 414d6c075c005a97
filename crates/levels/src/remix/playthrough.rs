//! Plays a level by tree search on a fast model of flight, and notes where the search went and died.
//!
//! The model's hull hops a few tiles at a time. In sight and range of an enemy, a hop may be its last.

use std::cell::RefCell;

use glam::Vec2;
use rand::RngExt;
use rescue_platform::threads::Cancel;

use crate::graph::Switches;
use crate::level::bits::BitGrid;
use crate::level::check::FlightMap;
use crate::level::check::space::{FlightSpace, OpenTiles};
use crate::level::measures::UNLIMITED_TANKS;
use crate::level::paths::CostField;
use crate::level::{Level, ObjectId, ObjectKind, TilePos, TileRect};
use crate::random::Random;
use crate::search::{Budget, Exploration, Problem, Uct};

const HOP: i32 = 3;
const WAYS: [[i32; 2]; 8] = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
const ITERATIONS: u32 = 24;
const AGENT: Uct = Uct { exploration: Exploration::Fixed(0.25), rollout_moves: 4, enough: None };
/// The sketch gets the places of the search tree down to this depth.
const SKETCHED_DEPTH: u32 = 2;
const DEATH_CHANCE: f64 = 0.04;

pub(super) struct Death {
    pub enemy: ObjectId,
    pub at: Vec2,
}

/// All that the searches saw.
pub(super) struct Record {
    /// The binary sketch: tiles that the hull covered.
    pub covered: BitGrid,
    pub deaths: Vec<Death>,
}

#[derive(Clone, Copy)]
struct Hull {
    spot: TilePos,
    depth: u32,
    is_dead: bool,
}

/// The choice of one hop towards one goal.
struct Hop<'a> {
    level: &'a Level,
    space: &'a FlightSpace,
    solid: &'a BitGrid,
    /// The distance to the goal through the cave. The paper uses a straight line, but in a cave that leads into
    /// walls.
    to_goal: &'a CostField,
    from: TilePos,
    record: &'a RefCell<Record>,
}

impl Hop<'_> {
    fn distance(&self, spot: TilePos) -> f32 {
        self.to_goal.cost(spot).unwrap_or(0) as f32
    }

    fn killer(&self, at: Vec2, random: &mut Random) -> Option<ObjectId> {
        let frame = self.level.frame();
        self.level.ids(ObjectKind::is_enemy).find(|&id| {
            let enemy = self.level.object(id);
            frame.distance(enemy.centre(), at) <= enemy.kind.attack_range()
                && random.random_bool(DEATH_CHANCE)
                && frame.sees(enemy.centre(), at, |tile| self.solid.contains(tile))
        })
    }
}

impl Problem for Hop<'_> {
    type State = Hull;

    fn start(&self, _: &mut Random) -> Hull {
        Hull { spot: self.from, depth: 0, is_dead: false }
    }

    fn neighbor(&self, hull: &Hull, random: &mut Random) -> Hull {
        self.child(hull, random.random_range(0..WAYS.len() as u32), random)
    }

    fn cost(&self, hull: &Hull) -> f32 {
        let gain = (self.distance(self.from) - self.distance(hull.spot)) / (12 * HOP) as f32;
        if hull.is_dead { 1.0 } else { (0.5 - gain).clamp(0.01, 1.0) }
    }

    fn branching(&self, hull: &Hull) -> u32 {
        if hull.is_dead || self.distance(hull.spot) == 0.0 { 0 } else { WAYS.len() as u32 }
    }

    fn child(&self, hull: &Hull, index: u32, random: &mut Random) -> Hull {
        let [right, down] = WAYS[index as usize];
        let mut record = self.record.borrow_mut();
        let mut spot = hull.spot;
        for step in (0..HOP).flat_map(|_| [[right, 0], [0, down]]) {
            let next = spot.offset(step[0], step[1]);
            if self.to_goal.cost(next).is_some() && self.distance(spot) > 0.0 {
                spot = next;
            }
            if hull.depth < SKETCHED_DEPTH {
                record.covered.fill(TileRect::at(spot, self.space.footprint));
            }
        }
        let killer = self.killer(self.space.centre(spot), random);
        record.deaths.extend(killer.map(|enemy| Death { enemy, at: self.space.centre(spot) }));
        Hull { spot, depth: hull.depth + 1, is_dead: killer.is_some() }
    }
}

/// Plays the level `times` times. Each play visits the moves, people and exit of the checker's route, in order.
pub(super) fn play(level: &Level, times: u32, random: &mut Random) -> Record {
    let flight_map = FlightMap::new(level, &OpenTiles::of(level), 0);
    let goals =
        flight_map.route(level, UNLIMITED_TANKS).map(|route| route.stops).unwrap_or_default();
    let space = &flight_map.space;
    let solid = &level.solid();
    let record = RefCell::new(Record { covered: BitGrid::new(level.frame()), deaths: Vec::new() });
    let first = flight_map.reach.0.node_weights().next();
    let mut hulls: Vec<TilePos> =
        first.iter().flat_map(|region| vec![region.entry; times as usize]).collect();
    let mut switches = first.map_or(Switches::START, |region| region.switches);
    for goal in goals {
        let ends = space
            .spots_using(level, goal)
            .into_iter()
            .filter(|&spot| space.free[switches].contains(spot));
        let to_goal = &CostField::spread(
            level.frame(),
            ends,
            |spot| space.steady[switches].contains(spot).then_some(1),
            |_| false,
        );
        for spot in &mut hulls {
            // The agent avoids enemies, and could wander for ever. So after a limited number of hops it is
            // led to the goal.
            for _ in 0..to_goal.cost(*spot).unwrap_or(0) {
                let hop = Hop { level, space, solid, to_goal, from: *spot, record: &record };
                *spot = AGENT
                    .play(&hop, 1, ITERATIONS, &Budget::new(u32::MAX, Cancel::default()), random)
                    .state
                    .spot;
            }
            for led in to_goal.path(*spot) {
                record.borrow_mut().covered.fill(TileRect::at(led, space.footprint));
                *spot = led;
            }
        }
        switches = level.changes(goal, switches).unwrap_or(switches);
        // The hull cannot stay in a draft or on a socket.
        for spot in hulls.iter_mut().filter(|spot| !space.steady[switches].contains(**spot)) {
            *spot = space.resting_spot(space.centre(*spot), switches).unwrap_or(*spot);
        }
    }
    record.into_inner()
}
