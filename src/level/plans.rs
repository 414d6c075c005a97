//! A finished level's plans and forks: where they run in the cave, and which a flight took.

use glam::Vec2;
use itertools::Itertools;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use serde::{Deserialize, Serialize};

use super::bits::BitGrid;
use super::check::FlightMap;
use super::check::reach::Region;
use super::check::space::OpenTiles;
use super::paths::{CostField, toll_near_walls};
use super::picture::art::Tint;
use super::{Level, ObjectId, ObjectKind, TilePos};
use crate::graph::puzzle::{Analysis, PositionId};
use crate::graph::{Color, Measures};

/// The colors in which plans are drawn, none of which is a door's. Only this many plans are drawn, and a
/// generated level has no more.
const TINTS: [u32; 5] = [0xff8ad8, 0x5ff2e6, 0xffa94d, 0xb79bff, 0xf4f1e8];
/// A line has one point for this many tiles.
const LINE_STEP: usize = 3;

/// A way through the cave, broken where it crosses a seam.
pub(crate) type Lines = Vec<Vec<Vec2>>;

/// A plan's place among those of its level. Plans with fewer presses come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct PlanId(pub usize);

impl PlanId {
    /// What a player calls it.
    pub fn number(self) -> usize {
        self.0 + 1
    }

    pub fn tint(self) -> Tint {
        Tint::hex(TINTS[self.0 % TINTS.len()])
    }
}

/// The press of a button, from one position to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Press {
    pub from: PositionId,
    pub button: ObjectId,
    pub to: PositionId,
}

/// A position on a plan, where more than one press leads to somewhere that the plan has not been.
pub(crate) struct Fork {
    pub position: PositionId,
    /// A press for each position that can follow.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub options: Vec<Press>,
}

pub(crate) struct Plans {
    pub measures: Measures,
    /// Each begins with the start's position.
    ways: Vec<Vec<PositionId>>,
    flight_map: FlightMap,
}

impl Plans {
    /// `None` for a level that cannot be finished, or has too many ways to count.
    pub fn of(level: &Level) -> Option<Self> {
        let flight_map = FlightMap::new(level, &OpenTiles::of(level), 0);
        let Analysis { measures, plans } = flight_map.reach.analyse(level).ok()?;
        Some(Self { measures, ways: plans, flight_map })
    }

    /// Those that are drawn and listed.
    pub fn first_few(&self) -> impl Iterator<Item = PlanId> + use<> {
        (0..self.ways.len().min(TINTS.len())).map(PlanId)
    }

    pub fn region(&self, position: PositionId) -> &Region {
        &self.flight_map.reach.0[NodeIndex::new(position.0)]
    }

    /// All that the hull can cover in a position.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn tiles(&self, position: PositionId) -> BitGrid {
        self.region(position).spots.covered(self.flight_map.space.footprint)
    }

    /// The colors that a plan presses, in order.
    pub fn colors(&self, plan: PlanId) -> Vec<Color> {
        self.ways[plan.0][1..]
            .iter()
            .filter_map(|&position| self.region(position).switches.active())
            .collect()
    }

    fn presses(&self) -> impl Iterator<Item = Press> {
        self.flight_map.reach.0.edge_references().map(|edge| Press {
            from: PositionId(edge.source().index()),
            button: *edge.weight(),
            to: PositionId(edge.target().index()),
        })
    }

    /// The presses that a flight made by touching `buttons` in turn.
    pub fn walk(&self, buttons: &[ObjectId]) -> Vec<Press> {
        let mut walked: Vec<Press> = Vec::new();
        for &button in buttons {
            let from = walked.last().map_or(PositionId(0), |last| last.to);
            // The real hull can reach a little more than the checker's, so a press may come from another
            // position.
            let known = self.presses().filter(|press| press.button == button);
            walked.extend(
                known.min_by_key(|press| press.from != from).map(|press| Press { from, ..press }),
            );
        }
        walked
    }

    /// The plan that a finished flight followed. Its loops are cut out first. If what is left is no plan,
    /// this is the first plan whose presses it made in order. `None` if it found a longer way.
    pub fn taken(&self, buttons: &[ObjectId]) -> Option<PlanId> {
        let visited: Vec<PositionId> = [PositionId(0)]
            .into_iter()
            .chain(self.walk(buttons).iter().map(|press| press.to))
            .collect();
        let mut direct: Vec<PositionId> = Vec::new();
        for &position in &visited {
            direct.truncate(
                direct.iter().position(|&earlier| earlier == position).unwrap_or(direct.len()),
            );
            direct.push(position);
        }
        let has_its_positions =
            |way: &Vec<PositionId>| way.iter().sorted().dedup().eq(direct.iter().sorted());
        let is_held = |way: &Vec<PositionId>| {
            let mut rest = visited.iter();
            way.iter().all(|position| rest.contains(position))
        };
        let ways = || self.ways.iter();
        ways().position(has_its_positions).or_else(|| ways().position(is_held)).map(PlanId)
    }

    /// In the order in which the plans meet them.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn forks(&self) -> Vec<Fork> {
        let mut forks: Vec<Fork> = Vec::new();
        for way in self.first_few().map(|plan| &self.ways[plan.0]) {
            for (step, &position) in way[..way.len() - 1].iter().enumerate() {
                let from_here = self.presses().filter(|press| press.from == position);
                let options: Vec<Press> = from_here.unique_by(|press| press.to.0).collect();
                let onward =
                    options.iter().filter(|press| !way[..step].contains(&press.to)).count();
                if onward > 1 && forks.iter().all(|fork| fork.position != position) {
                    forks.push(Fork { position, options });
                }
            }
        }
        forks
    }

    /// Whether some plan makes `press`.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn is_planned(&self, press: Press) -> bool {
        self.ways.iter().any(|way| way.windows(2).any(|pair| pair == [press.from, press.to]))
    }

    /// The spots at which a press from `from` leads to `to`.
    fn press_spots(&self, level: &Level, from: PositionId, to: PositionId) -> Vec<TilePos> {
        let (space, switches) = (&self.flight_map.space, self.region(from).switches);
        let buttons = self.presses().filter(|press| press.from == from && press.to == to);
        let spots = buttons.flat_map(|press| space.spots_reaching(level.object(press.button)));
        spots
            .filter(|&spot| {
                space.free[switches].contains(spot) && self.region(to).spots.contains(spot)
            })
            .collect()
    }

    /// The spots from `start` to the nearest of `ends`, within one position.
    fn leg(&self, position: PositionId, start: TilePos, ends: Vec<TilePos>) -> Vec<TilePos> {
        let (frame, toll) =
            (self.flight_map.space.frame, toll_near_walls(&self.region(position).spots));
        let field = CostField::spread(frame, ends, toll, |spot| frame.locate(start) == Some(spot));
        field.path(start).filter_map(|spot| frame.locate(spot)).collect()
    }

    fn lines(&self, spots: &[TilePos]) -> Lines {
        let line = |run: &[TilePos]| {
            let corners = run.iter().step_by(LINE_STEP).chain(run.last());
            corners.map(|&spot| self.flight_map.space.centre(spot)).dedup().collect()
        };
        spots.chunk_by(|a, b| a.steps_to(*b) <= 1).map(line).collect()
    }

    /// A way to fly a plan, from the start by its buttons to the exit. It makes no detour for people.
    pub fn route(&self, level: &Level, plan: PlanId) -> Lines {
        let way = &self.ways[plan.0];
        let mut spots = vec![self.region(way[0]).entry];
        for (step, &position) in way.iter().enumerate() {
            let exits = level
                .all(ObjectKind::Exit)
                .flat_map(|id| self.flight_map.space.spots_reaching(level.object(id)));
            let ends = match way.get(step + 1) {
                Some(&next) => self.press_spots(level, position, next),
                None => exits.filter(|&spot| self.region(position).spots.contains(spot)).collect(),
            };
            spots.extend(self.leg(position, spots[spots.len() - 1], ends));
        }
        self.lines(&spots)
    }

    /// The way to a press, from where its position is first entered.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn approach(&self, level: &Level, Press { from, to, .. }: Press) -> Lines {
        self.lines(&self.leg(from, self.region(from).entry, self.press_spots(level, from, to)))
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
            let (plans, solid) = (Plans::of(&level).unwrap(), level.solid());
            assert!(plans.first_few().count() >= 2 && plans.forks().len() >= 2);
            for plan in plans.first_few() {
                let points = plans.route(&level, plan).concat();
                assert!(points.iter().all(|&at| !solid.contains(TilePos::containing(at))));
                let (mut ahead, mut buttons) = (points.iter(), Vec::new());
                for pair in plans.ways[plan.0].windows(2) {
                    let pressed_from = |at: &Vec2| {
                        let is_near = |press: &Press| {
                            level.object(press.button).centre().distance(*at) < 60.0
                        };
                        plans.presses().filter(is_near).find(|press| pair == [press.from, press.to])
                    };
                    buttons.push(ahead.find_map(pressed_from).unwrap().button);
                }
                assert_eq!(plans.taken(&buttons), Some(plan), "{seed}");
                assert_eq!(plans.taken(&buttons.repeat(2)), Some(plan), "{seed}");
                assert_eq!(plans.taken(&buttons[..1]), None);
            }
        }
    }
}
