//! Where a plan or a move runs in the cave, for drawing it.

use glam::Vec2;
use itertools::Itertools;
use petgraph::algo::astar;
use petgraph::graph::NodeIndex;
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::{PlanId, PuzzleGraph};
use crate::graph::puzzle::PositionId;
use crate::level::bits::BitGrid;
use crate::level::check::FlightMap;
use crate::level::paths::{CostField, toll_near_walls};
use crate::level::{Level, ObjectId, ObjectKind, TilePos};

/// A line has one point for this many tiles.
const LINE_STEP: usize = 3;

/// A way through the cave, broken where it crosses a seam.
pub type Lines = Vec<Vec<Vec2>>;

impl PuzzleGraph {
    /// All that the hull can cover in a position.
    #[doc(hidden)]
    pub fn tiles(&self, position: PositionId) -> BitGrid {
        self.map.tiles(position)
    }

    /// Adds to `spots` the way from their last to the nearest of `ends`, within `region`.
    fn fly(&self, spots: &mut Vec<TilePos>, region: NodeIndex, ends: Vec<TilePos>) {
        let frame = self.map.flight_map.space.frame;
        let start = spots[spots.len() - 1];
        let toll = toll_near_walls(&self.map.flight_map.reach.0[region].spots);
        let field = CostField::spread(frame, ends, toll, |spot| frame.locate(start) == Some(spot));
        spots.extend(field.path(start).filter_map(|spot| frame.locate(spot)));
    }

    /// Extends `spots` from `region` to a region that is `wanted`, and returns that region. The way uses any
    /// drafts within the position, and then at most one move.
    fn cross(
        &self,
        level: &Level,
        spots: &mut Vec<TilePos>,
        region: NodeIndex,
        wanted: impl Fn(NodeIndex) -> bool,
    ) -> NodeIndex {
        let FlightMap { space, reach } = &*self.map.flight_map;
        let position = self.map.places[region.index()];
        let inside = EdgeFiltered::from_fn(&reach.0, |edge| {
            self.map.places[edge.source().index()] == position
        });
        let regions = astar(&inside, region, wanted, |_| 1, |_| 0)
            .map_or(vec![region], |(_, regions)| regions);
        for pair in regions.windows(2) {
            let from = &reach.0[pair[0]];
            let to = &reach.0[pair[1]];
            let controls = reach.0.edges_connecting(pair[0], pair[1]).map(|edge| *edge.weight());
            let ends = controls.flat_map(|control| space.spots_using(level, control));
            self.fly(
                spots,
                pair[0],
                ends.filter(|&spot| space.free[from.switches].contains(spot)).collect(),
            );
            // The line goes straight through a draft, or straight off a socket.
            let last = spots[spots.len() - 1];
            let wind = space.winds.iter().find(|wind| space.over(wind.tiles).contains(last));
            let blown = wind.and_then(|&wind| space.way_out(to.switches, wind, last));
            let next = blown
                .or_else(|| to.spots.tiles().min_by_key(|spot| spot.steps_to(last)))
                .unwrap_or(last);
            let steps = last.steps_to(next);
            let between = |step: i32| {
                TilePos::containing(last.centre().lerp(next.centre(), step as f32 / steps as f32))
            };
            spots.extend((1..=steps).map(between));
        }
        regions[regions.len() - 1]
    }

    fn lines(&self, spots: &[TilePos]) -> Lines {
        let line = |run: &[TilePos]| {
            let corners = run.iter().step_by(LINE_STEP).chain(run.last());
            corners.map(|&spot| self.map.flight_map.space.centre(spot)).dedup().collect()
        };
        spots.chunk_by(|a, b| a.steps_to(*b) <= 2).map(line).collect()
    }

    /// A way to fly a plan: from the start, by its moves and past every person, to the exit.
    #[doc(hidden)]
    pub fn route(&self, level: &Level, plan: PlanId) -> Lines {
        let first = NodeIndex::new(0);
        let entry = self.map.flight_map.reach.0[first].entry;
        let people = level.all(ObjectKind::Person).collect();
        self.lines(&self.to_exit(level, first, entry, &self.ways()[plan.0][1..], people))
    }

    /// Each spot of a way to the exit in the fewest moves, for a hull at `spot` with everyone aboard.
    #[doc(hidden)]
    pub fn way_out(
        &self,
        level: &Level,
        spot: TilePos,
        switches: crate::graph::Switches,
    ) -> Option<Vec<TilePos>> {
        let region = self.map.flight_map.reach.region_at(switches, spot)?;
        let rest = self.rest_from(self.map.places[region.index()], &[]).ok()?;
        let way = rest.shortest_way(super::NodeId::START)?;
        let positions = way.iter().map(|step| step.to).collect_vec();
        Some(self.to_exit(level, region, spot, &positions, Vec::new()))
    }

    /// Adds to `spots` a visit to each of the `waiting` who is in the position of `region`, the nearest first.
    /// Returns the region in which that ends.
    fn pick_up(
        &self,
        level: &Level,
        spots: &mut Vec<TilePos>,
        mut region: NodeIndex,
        waiting: &mut Vec<ObjectId>,
    ) -> NodeIndex {
        let FlightMap { space, reach } = &*self.map.flight_map;
        let position = self.map.places[region.index()];
        let finds = |region: NodeIndex, person: ObjectId| {
            self.map.places[region.index()] == position && reach.0[region].finds.contains(&person)
        };
        loop {
            let here = spots[spots.len() - 1];
            let nearest = waiting
                .iter()
                .copied()
                .filter(|&person| reach.0.node_indices().any(|other| finds(other, person)))
                .min_by_key(|&person| {
                    here.steps_to(TilePos::containing(level.object(person).centre()))
                });
            let Some(person) = nearest else { return region };
            waiting.retain(|&other| other != person);
            region = self.cross(level, spots, region, |other| finds(other, person));
            let mut ends = space.spots_reaching(level.object(person));
            ends.retain(|&spot| reach.0[region].spots.contains(spot));
            self.fly(spots, region, ends);
        }
    }

    /// The spots from `spot` in `region`, through `positions` and past the `waiting`, to the exit.
    fn to_exit(
        &self,
        level: &Level,
        mut region: NodeIndex,
        spot: TilePos,
        positions: &[PositionId],
        mut waiting: Vec<ObjectId>,
    ) -> Vec<TilePos> {
        let FlightMap { space, reach } = &*self.map.flight_map;
        let mut spots = vec![spot];
        region = self.pick_up(level, &mut spots, region, &mut waiting);
        for &next in positions {
            region = self
                .cross(level, &mut spots, region, |region| self.map.places[region.index()] == next);
            region = self.pick_up(level, &mut spots, region, &mut waiting);
        }
        let last = self.map.places[region.index()];
        let has_exit = |region: NodeIndex| {
            self.map.places[region.index()] == last
                && reach.0[region].finds.iter().any(|&id| level.object(id).kind == ObjectKind::Exit)
        };
        region = self.cross(level, &mut spots, region, has_exit);
        let exits =
            level.all(ObjectKind::Exit).flat_map(|id| space.spots_reaching(level.object(id)));
        self.fly(
            &mut spots,
            region,
            exits.filter(|&spot| reach.0[region].spots.contains(spot)).collect(),
        );
        spots
    }

    /// The way to a move, from where its position is first entered.
    #[doc(hidden)]
    pub fn approach(
        &self,
        level: &Level,
        super::PuzzleMove { from, to, .. }: super::PuzzleMove,
    ) -> Lines {
        let first =
            NodeIndex::new(self.map.places.iter().position(|&place| place == from).unwrap_or(0));
        let mut spots = vec![self.map.flight_map.reach.0[first].entry];
        self.cross(level, &mut spots, first, |region| self.map.places[region.index()] == to);
        self.lines(&spots)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::generate;

    #[test]
    fn the_route_of_every_plan_passes_every_person() {
        for seed in 1..12 {
            let level = generate(format!("RE3-6-3-{seed}").parse().unwrap()).unwrap();
            let graph = PuzzleGraph::of(&level).unwrap();
            for plan in graph.first_few() {
                let points = graph.route(&level, plan).concat();
                for person in level.all(ObjectKind::Person) {
                    let at = level.object(person).centre();
                    assert!(points.iter().any(|point| point.distance(at) < 48.0), "{seed}");
                }
            }
        }
    }
}
