//! The way to one goal, with the switches left as they are.

use glam::Vec2;
use rescue_levels::graph::Switches;
use rescue_levels::level::check::space::FlightSpace;
use rescue_levels::level::measures::{SOCKET_CLEARANCE, TILE};
use rescue_levels::level::paths::{CostField, toll_near_walls};
use rescue_levels::level::{ObjectId, TilePos};
use rescue_study::play::Tick;

use crate::game::sim::Snapshot;

/// The way is worked out for this many spots beyond the hull's own, so that the hull can stray from it and
/// still find it.
const SPARE_SPOTS: u32 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Object(ObjectId),
    /// Somewhere not yet seen.
    Frontier,
}

pub struct Guide {
    pub goal: Goal,
    /// The switches when the guide was made.
    pub switches: Switches,
    pub made: Tick,
    /// Whether the guide first leads away from its goal. That is needed for a socket that has just acted.
    backs_off: bool,
    field: CostField,
}

impl Guide {
    /// `None` if the hull cannot get to any of `ends` through `space`.
    pub fn new(
        sim: &Snapshot,
        space: &FlightSpace,
        goal: Goal,
        ends: impl IntoIterator<Item = TilePos>,
    ) -> Option<Self> {
        let steady = &space.steady[sim.switches];
        let start = space.spot_of(sim.hull.at, |spot| steady.contains(spot))?;
        let toll = toll_near_walls(steady);
        let mut spare: Option<u32> = None;
        let is_enough = |spot: TilePos| {
            spare = spare
                .map(|left| left - 1)
                .or((space.frame.locate(start) == Some(spot)).then_some(SPARE_SPOTS));
            spare == Some(0)
        };
        let ends = ends.into_iter().filter(|&spot| space.free[sim.switches].contains(spot));
        let field = CostField::spread(space.frame, ends, toll, is_enough);
        field.cost(start).map(|_| Self {
            goal,
            switches: sim.switches,
            made: sim.tick,
            backs_off: false,
            field,
        })
    }

    pub fn to_object(sim: &Snapshot, space: &FlightSpace, id: ObjectId) -> Option<Self> {
        if !sim.resting_sockets.contains(&id) {
            return Self::new(
                sim,
                space,
                Goal::Object(id),
                space.spots_using(&sim.course.level, id),
            );
        }
        let near =
            space.over(sim.course.level.object(id).rect().grown(SOCKET_CLEARANCE + TILE).tiles());
        let clear = near.grown(1, 1).tiles().filter(|&spot| !near.contains(spot));
        Self::new(sim, space, Goal::Object(id), clear)
            .map(|guide| Self { backs_off: true, ..guide })
    }

    /// Whether it has led far enough from a socket, and must be made again to lead back.
    pub fn has_backed_off(&self, sim: &Snapshot) -> bool {
        self.backs_off
            && !matches!(self.goal, Goal::Object(id) if sim.resting_sockets.contains(&id))
    }

    /// Up to `most` places for the hull's centre, a tile apart, from near `from` towards the goal.
    pub fn way(&self, from: Vec2, space: &FlightSpace, most: usize) -> Vec<Vec2> {
        let start = space.spot_of(from, |spot| self.field.cost(spot).is_some());
        start
            .into_iter()
            .flat_map(|spot| self.field.path(spot))
            .take(most)
            .map(|spot| space.centre(spot))
            .collect()
    }

    /// A rough length of the way, in pixels.
    pub fn length(&self, from: Vec2, space: &FlightSpace) -> f32 {
        (self.way(from, space, usize::MAX).len() as i32 * TILE) as f32
    }
}
