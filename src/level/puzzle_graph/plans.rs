//! A finished level's plans and forks: where they run in the cave, and which a flight took.

use std::collections::BTreeSet;
use std::fmt;

use glam::Vec2;
use itertools::Itertools;
use petgraph::algo::astar;
use petgraph::graph::NodeIndex;
use petgraph::visit::{EdgeFiltered, EdgeRef};
use serde::{Deserialize, Serialize};

use crate::graph::puzzle::{Analysis, MoveKind, PositionId, Positions};
use crate::graph::{Cell, Color, Measures};
use crate::level::bits::BitGrid;
use crate::level::check::FlightMap;
use crate::level::check::reach::Region;
use crate::level::check::space::OpenTiles;
use crate::level::paths::{CostField, toll_near_walls};
use crate::level::picture::art::Tint;
use crate::level::{Heading, Level, ObjectId, ObjectKind, TilePos};
use crate::names::lower_case;

/// The colors in which plans are drawn, none of which is a door's.
const TINTS: [u32; 5] = [0xff8ad8, 0x5ff2e6, 0xffa94d, 0xb79bff, 0xf4f1e8];
/// A line has one point for this many tiles.
const LINE_STEP: usize = 3;

/// A way through the cave, broken where it crosses a seam.
pub(crate) type Lines = Vec<Vec<Vec2>>;

/// A plan's place among those of its level. Plans with fewer moves come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct PlanId(pub usize);

impl PlanId {
    /// Only this many of a level's plans are drawn and listed.
    pub const LISTED: usize = TINTS.len();

    /// What a player calls it.
    pub fn number(self) -> usize {
        self.0 + 1
    }

    pub fn tint(self) -> Tint {
        Tint::hex(TINTS[self.0 % TINTS.len()])
    }
}

/// The use of a button, a socket or a draft, from one position to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PuzzleMove {
    pub from: PositionId,
    pub control: ObjectId,
    pub to: PositionId,
}

/// What a move does, as a player would say it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Deed {
    Press(Color),
    Take(Color),
    Put(Color),
    Ride(Heading),
}

impl Deed {
    /// What using `kind` does while the cell is at `cell`. `None` for an object that no move uses.
    pub fn of(kind: ObjectKind, cell: Cell) -> Option<Self> {
        match kind {
            ObjectKind::Socket { color, .. } if cell == Cell::Carried => Some(Self::Put(color)),
            ObjectKind::Socket { color, .. } => Some(Self::Take(color)),
            ObjectKind::Draft { towards, .. } => Some(Self::Ride(towards)),
            _ => kind.button().map(Self::Press),
        }
    }

    pub fn tint(self) -> Tint {
        match self {
            Self::Press(color) | Self::Take(color) | Self::Put(color) => Tint::of_door(Some(color)),
            Self::Ride(_) => Tint::WIND,
        }
    }
}

impl fmt::Display for Deed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Press(color) => write!(f, "press {color}"),
            Self::Take(color) => write!(f, "take the cell from {color}"),
            Self::Put(color) => write!(f, "put the cell in {color}"),
            Self::Ride(towards) => write!(f, "ride the draft {}", lower_case(towards)),
        }
    }
}

/// A position on a plan, where more than one move leads to somewhere that the plan has not been.
pub(crate) struct Fork {
    pub position: PositionId,
    /// A move for each position that can follow.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub options: Vec<PuzzleMove>,
}

pub(crate) struct PuzzleGraph {
    pub measures: Measures,
    /// The fewest buttons that finish the level, whatever else is used.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fewest_presses: Option<u32>,
    /// Each begins with the start's position.
    ways: Vec<Vec<PositionId>>,
    flight_map: FlightMap,
    positions: Positions,
    /// For each region.
    places: Vec<PositionId>,
}

impl PuzzleGraph {
    /// `None` for a level that cannot be finished, or has too many ways to count.
    pub fn of(level: &Level) -> Option<Self> {
        let flight_map = FlightMap::new(level, &OpenTiles::of(level), 0);
        let Analysis { measures, plans } = flight_map.reach.analyse(level).ok()?;
        let (positions, places) =
            (flight_map.reach.positions(level), flight_map.reach.position_of_regions());
        let fewest_presses = match positions.has_mechanics {
            true => positions.fewest(&[MoveKind::Press], &[]),
            false => Some(measures.depth),
        };
        Some(Self { measures, fewest_presses, ways: plans, flight_map, positions, places })
    }

    /// Those that are drawn and listed.
    pub fn first_few(&self) -> impl Iterator<Item = PlanId> + use<> {
        (0..self.ways.len().min(PlanId::LISTED)).map(PlanId)
    }

    fn regions(&self, position: PositionId) -> impl Iterator<Item = &Region> {
        let all = self.flight_map.reach.0.node_weights().zip(&self.places);
        all.filter(move |&(_, &place)| place == position).map(|(region, _)| region)
    }

    /// The first of a position's regions.
    fn region(&self, position: PositionId) -> &Region {
        self.regions(position).next().expect("every position has a region")
    }

    /// All that the hull can cover in a position.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn tiles(&self, position: PositionId) -> BitGrid {
        let mut spots = BitGrid::new(self.flight_map.space.frame);
        for region in self.regions(position) {
            spots |= &region.spots;
        }
        spots.covered(self.flight_map.space.footprint)
    }

    fn moves(&self) -> impl Iterator<Item = PuzzleMove> {
        let all = self.flight_map.reach.0.edge_references().map(|edge| PuzzleMove {
            from: self.places[edge.source().index()],
            control: *edge.weight(),
            to: self.places[edge.target().index()],
        });
        all.filter(|step| step.from != step.to)
    }

    pub fn deed(&self, level: &Level, step: PuzzleMove) -> Option<Deed> {
        Deed::of(level.object(step.control).kind, self.region(step.from).switches.cell())
    }

    /// A plan's moves, in order.
    pub fn moves_of(&self, plan: PlanId) -> Vec<PuzzleMove> {
        let pairs = self.ways[plan.0].windows(2);
        pairs.filter_map(|pair| self.moves().find(|step| pair == [step.from, step.to])).collect()
    }

    /// The moves that a flight made by using `controls` in turn. A draft that stays in its area is no move.
    pub fn walk(&self, controls: &[ObjectId]) -> Vec<PuzzleMove> {
        let (mut walked, reach) = (Vec::<PuzzleMove>::new(), &self.flight_map.reach.0);
        for &control in controls {
            let from = walked.last().map_or(PositionId(0), |last| last.to);
            // The real hull can reach a little more than the checker's, so a move may come from another
            // position.
            let known = reach.edge_references().filter(|edge| *edge.weight() == control);
            let ends = known.map(|edge| {
                [edge.source(), edge.target()].map(|region| self.places[region.index()])
            });
            let to = ends.min_by_key(|ends| ends[0] != from).filter(|ends| ends[0] != ends[1]);
            walked.extend(to.map(|[_, to]| PuzzleMove { from, control, to }));
        }
        walked
    }

    /// The plan that a finished flight followed. Its loops are cut out first. If what is left is no plan,
    /// this is the first plan whose moves it made in order. With a draft or the cell, it is the first plan all
    /// of whose controls it used. `None` if it found a longer way.
    pub fn taken(&self, controls: &[ObjectId]) -> Option<PlanId> {
        let visited: Vec<PositionId> = [PositionId(0)]
            .into_iter()
            .chain(self.walk(controls).iter().map(|step| step.to))
            .collect();
        let mut direct: Vec<PositionId> = Vec::new();
        for &position in &visited {
            direct.truncate(
                direct.iter().position(|&earlier| earlier == position).unwrap_or(direct.len()),
            );
            direct.push(position);
        }
        let ways = || self.ways.iter();
        if self.positions.has_mechanics {
            let used = |way: &[PositionId]| self.positions.controls_along(way);
            let within = |all: BTreeSet<usize>| ways().position(|way| used(way).is_subset(&all));
            return within(used(&direct)).or_else(|| within(used(&visited))).map(PlanId);
        }
        let has_its_positions =
            |way: &Vec<PositionId>| way.iter().sorted().dedup().eq(direct.iter().sorted());
        let is_held = |way: &Vec<PositionId>| {
            let mut rest = visited.iter();
            way.iter().all(|position| rest.contains(position))
        };
        ways().position(has_its_positions).or_else(|| ways().position(is_held)).map(PlanId)
    }

    /// In the order in which the plans meet them.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn forks(&self) -> Vec<Fork> {
        let mut forks: Vec<Fork> = Vec::new();
        for way in self.first_few().map(|plan| &self.ways[plan.0]) {
            for (index, &position) in way[..way.len() - 1].iter().enumerate() {
                let from_here = self.moves().filter(|step| step.from == position);
                let options: Vec<PuzzleMove> = from_here.unique_by(|step| step.to.0).collect();
                let onward = options.iter().filter(|step| !way[..index].contains(&step.to)).count();
                if onward > 1 && forks.iter().all(|fork| fork.position != position) {
                    forks.push(Fork { position, options });
                }
            }
        }
        forks
    }

    /// Whether some plan makes `step`.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn is_planned(&self, step: PuzzleMove) -> bool {
        self.ways.iter().any(|way| way.windows(2).any(|pair| pair == [step.from, step.to]))
    }

    /// Adds to `spots` the way from their last to the nearest of `ends`, within `region`.
    fn fly(&self, spots: &mut Vec<TilePos>, region: NodeIndex, ends: Vec<TilePos>) {
        let (frame, start) = (self.flight_map.space.frame, spots[spots.len() - 1]);
        let toll = toll_near_walls(&self.flight_map.reach.0[region].spots);
        let field = CostField::spread(frame, ends, toll, |spot| frame.locate(start) == Some(spot));
        spots.extend(field.path(start).filter_map(|spot| frame.locate(spot)));
    }

    /// Adds to `spots` the way from `region` to one that is `wanted`, by the drafts of its position and then by at most one
    /// move. Returns that region.
    fn cross(
        &self,
        level: &Level,
        spots: &mut Vec<TilePos>,
        region: NodeIndex,
        wanted: impl Fn(NodeIndex) -> bool,
    ) -> NodeIndex {
        let (FlightMap { space, reach }, position) =
            (&self.flight_map, self.places[region.index()]);
        let inside =
            EdgeFiltered::from_fn(&reach.0, |edge| self.places[edge.source().index()] == position);
        let regions = astar(&inside, region, wanted, |_| 1, |_| 0)
            .map_or(vec![region], |(_, regions)| regions);
        for pair in regions.windows(2) {
            let (from, to) = (&reach.0[pair[0]], &reach.0[pair[1]]);
            let controls = reach.0.edges_connecting(pair[0], pair[1]).map(|edge| *edge.weight());
            let ends = controls.flat_map(|control| space.spots_using(level, control));
            self.fly(
                spots,
                pair[0],
                ends.filter(|&spot| space.free[from.switches].contains(spot)).collect(),
            );
            // Straight on through a draft, or off a socket.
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
            corners.map(|&spot| self.flight_map.space.centre(spot)).dedup().collect()
        };
        spots.chunk_by(|a, b| a.steps_to(*b) <= 2).map(line).collect()
    }

    /// A way to fly a plan, from the start by its moves to the exit. It makes no detour for people.
    pub fn route(&self, level: &Level, plan: PlanId) -> Lines {
        let (FlightMap { space, reach }, mut region) = (&self.flight_map, NodeIndex::new(0));
        let mut spots = vec![reach.0[region].entry];
        for &next in &self.ways[plan.0][1..] {
            region =
                self.cross(level, &mut spots, region, |region| self.places[region.index()] == next);
        }
        let last = self.places[region.index()];
        let has_exit = |region: NodeIndex| {
            self.places[region.index()] == last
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
        self.lines(&spots)
    }

    /// The way to a move, from where its position is first entered.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn approach(&self, level: &Level, PuzzleMove { from, to, .. }: PuzzleMove) -> Lines {
        let first =
            NodeIndex::new(self.places.iter().position(|&place| place == from).unwrap_or(0));
        let mut spots = vec![self.flight_map.reach.0[first].entry];
        self.cross(level, &mut spots, first, |region| self.places[region.index()] == to);
        self.lines(&spots)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::generate;

    #[test]
    fn a_plans_route_passes_its_buttons_and_is_known_again_with_or_without_a_detour() {
        for seed in 0..10 {
            let level = generate(format!("RE2-8-3-{seed}").parse().unwrap()).unwrap();
            let (plans, solid) = (PuzzleGraph::of(&level).unwrap(), level.solid());
            assert!(plans.first_few().count() >= 2 && plans.forks().len() >= 2);
            for plan in plans.first_few() {
                let points = plans.route(&level, plan).concat();
                assert!(points.iter().all(|&at| !solid.contains(TilePos::containing(at))));
                let (mut ahead, mut buttons) = (points.iter(), Vec::new());
                for pair in plans.ways[plan.0].windows(2) {
                    let pressed_from = |at: &Vec2| {
                        let is_near = |press: &PuzzleMove| {
                            level.object(press.control).centre().distance(*at) < 60.0
                        };
                        plans.moves().filter(is_near).find(|press| pair == [press.from, press.to])
                    };
                    buttons.push(ahead.find_map(pressed_from).unwrap().control);
                }
                assert_eq!(plans.taken(&buttons), Some(plan), "{seed}");
                assert_eq!(plans.taken(&buttons.repeat(2)), Some(plan), "{seed}");
                assert_eq!(plans.taken(&buttons[..1]), None);
            }
        }
    }
}
