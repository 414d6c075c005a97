//! Every state that the hull can reach, grouped into regions joined by controls and drafts.

use std::collections::BTreeSet;

use petgraph::Direction;
use petgraph::algo::{condensation, kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::space::FlightSpace;
use crate::graph::puzzle::{Analysis, Position, PositionId, PositionMove, Positions};
use crate::graph::{Color, Lock, MeasureError, Measures, Switches};
use crate::level::bits::BitGrid;
use crate::level::{Level, ObjectId, ObjectKind, TilePos, TileRect};

/// Spots between which the hull can fly without changing the switches, and without a draft.
pub struct Region {
    pub switches: Switches,
    pub spots: BitGrid,
    /// Where the hull first gets into the region.
    pub entry: TilePos,
    /// The people, fuel pads and exits that it can reach there.
    pub finds: Vec<ObjectId>,
}

/// A steady spot, and the switches with which the hull comes to it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub switches: Switches,
    pub spot: TilePos,
}

/// Where touching or crossing an object takes the hull.
struct Crossing {
    object: ObjectId,
    to: Entry,
}

/// The regions that can be reached from the start. An edge is the control or the draft that
/// leads from one to another, and there may be no edge back. Only a draft can lead to its own region.
pub struct Reach(pub DiGraph<Region, ObjectId>);

/// Regions that can all be reached from each other.
#[derive(Default)]
struct RegionGroup {
    people: BTreeSet<ObjectId>,
    has_exit: bool,
    entry: TilePos,
}

/// Whether `kind` is something that a rescue flight may need to get to.
pub fn is_destination(kind: ObjectKind) -> bool {
    matches!(kind, ObjectKind::Person | ObjectKind::FuelPad | ObjectKind::Exit)
}

impl Reach {
    pub fn explore(level: &Level, space: &FlightSpace) -> Self {
        Self::explore_from(level, space, Self::start(level, space).as_slice())
    }

    /// The answer of [`Self::reaches_an_exit`], from a search that stops at the first exit.
    pub fn gets_out(level: &Level, space: &FlightSpace) -> bool {
        let has_exit = |region: &Region| {
            region.finds.iter().any(|&id| level.object(id).kind == ObjectKind::Exit)
        };
        Self::explore_until(level, space, Self::start(level, space).as_slice(), has_exit)
            .reaches_an_exit(level)
    }

    fn start(level: &Level, space: &FlightSpace) -> Option<Entry> {
        let start = space.hull.centre();
        let under_hull = level.ids(|kind| kind.button().is_some()).filter(|&id| {
            let button = level.object(id);
            space.frame.touch(start, space.hull.size, button.centre(), button.kind.size())
        });
        let controls = under_hull.filter_map(|id| level.control(id));
        let switches = controls.fold(level.first_switches(), Switches::touching);
        space.spot_near(start, &space.steady[switches]).map(|spot| Entry { switches, spot })
    }

    pub fn explore_from(level: &Level, space: &FlightSpace, entries: &[Entry]) -> Self {
        Self::explore_until(level, space, entries, |_| false)
    }

    fn explore_until(
        level: &Level,
        space: &FlightSpace,
        entries: &[Entry],
        is_goal: impl Fn(&Region) -> bool,
    ) -> Self {
        let touches: Vec<Vec<TilePos>> =
            level.objects.iter().map(|o| space.spots_reaching(o)).collect();
        let mut reach = Self(DiGraph::new());
        let enter = |reach: &mut Self, switches: Switches, entry: TilePos| -> NodeIndex {
            reach.region_at(switches, entry).unwrap_or_else(|| {
                let spots = space.steady[switches].flood(entry);
                let is_found =
                    |id: &ObjectId| touches[id.0].iter().any(|&spot| spots.contains(spot));
                let finds = level.ids(is_destination).filter(is_found).collect();
                reach.0.add_node(Region { switches, spots, entry, finds })
            })
        };

        for entry in entries {
            enter(&mut reach, entry.switches, entry.spot);
        }

        let mut next = 0;
        while next < reach.0.node_count() && !is_goal(&reach.0[NodeIndex::new(next)]) {
            let from = NodeIndex::new(next);
            let switches = reach.0[from].switches;
            let is_beside = |spot: &&TilePos| {
                space.free[switches].contains(**spot)
                    && spot.neighbors().iter().any(|&near| reach.0[from].spots.contains(near))
            };
            let mut moves: Vec<Crossing> = Vec::new();
            let is_near =
                |tiles: TileRect| reach.0[from].spots.any_in(space.over(tiles).grown(1, 1));
            for object in level.ids(ObjectKind::is_control) {
                let Some(switches) = level.changes(object, switches) else { continue };
                if !is_near(level.object(object).rect().tiles()) {
                    continue;
                }
                let placed = level.object(object);
                let touched = touches[object.0].iter().filter(is_beside).copied();
                let spots: Vec<TilePos> = match placed.kind.button() {
                    Some(_) => {
                        touched.filter(|&spot| space.steady[switches].contains(spot)).collect()
                    }
                    None => match touched.collect::<Vec<TilePos>>() {
                        spots
                            if spots.is_empty()
                                || !space.gets_clear_of(placed, &reach.0[from].spots) =>
                        {
                            continue;
                        }
                        spots => space.ways_off(level, object, switches, &spots),
                    },
                };
                moves.extend(
                    spots.into_iter().map(|spot| Crossing { object, to: Entry { switches, spot } }),
                );
            }
            for &wind in space.winds.iter().filter(|wind| is_near(wind.tiles)) {
                // Only a draft's rim can be beside a region. Leaving out its core first is quicker than testing
                // every spot.
                let core = space.over(wind.tiles).grown(-1, -1);
                let spots =
                    space.ways_in(wind).filter(|spot| !core.contains(*spot) && is_beside(&spot));
                let ends = spots.filter_map(|spot| space.way_out(switches, wind, spot));
                moves.extend(
                    ends.map(|spot| Crossing { object: wind.object, to: Entry { switches, spot } }),
                );
            }
            for Crossing { object, to } in moves {
                let to = enter(&mut reach, to.switches, to.spot);
                if !reach.0.edges_connecting(from, to).any(|edge| *edge.weight() == object) {
                    reach.0.add_edge(from, to, object);
                }
            }
            next += 1;
        }
        reach
    }

    pub fn region_at(&self, switches: Switches, spot: TilePos) -> Option<NodeIndex> {
        self.0
            .node_indices()
            .find(|&i| self.0[i].switches == switches && self.0[i].spots.contains(spot))
    }

    /// Whether the hull can get to a person, a fuel pad, an exit, a control or a draft.
    pub fn reaches(&self, id: ObjectId) -> bool {
        self.0.node_weights().any(|region| region.finds.contains(&id))
            || self.0.edge_weights().any(|&b| b == id)
    }

    pub fn reaches_an_exit(&self, level: &Level) -> bool {
        level.all(ObjectKind::Exit).any(|id| self.reaches(id))
    }

    /// The color that must be open for the hull to reach the exit, if there is such a color.
    pub fn exit_color(&self, level: &Level) -> Option<Color> {
        let is_exit = |&id: &ObjectId| level.object(id).kind == ObjectKind::Exit;
        let at_exit = || self.0.node_weights().filter(|region| region.finds.iter().any(is_exit));
        let is_needed =
            |&color: &Color| at_exit().all(|region| region.switches.opens(Lock::OpenedBy(color)));
        Color::ALL.into_iter().find(is_needed).filter(|_| at_exit().next().is_some())
    }

    pub fn measures(&self, level: &Level) -> Result<Measures, MeasureError> {
        Ok(self.analyse(level)?.measures)
    }

    pub fn analyse(&self, level: &Level) -> Result<Analysis, MeasureError> {
        if !self.can_rescue_everyone(level) {
            return Err(MeasureError::NoWay);
        }
        self.positions(level).analyse()
    }

    /// For each region, its position. Regions that drafts join in a ring are one position, and so the draft
    /// between two of them is no move. Positions are numbered in the order of their first regions.
    pub fn position_of_regions(&self) -> Vec<PositionId> {
        let drafts = EdgeFiltered::from_fn(&self.0, |edge| {
            self.0[edge.source()].switches == self.0[edge.target()].switches
        });
        let mut rings = kosaraju_scc(&drafts);
        rings.sort_by_cached_key(|ring| ring.iter().min().copied());
        let mut positions = vec![PositionId(0); self.0.node_count()];
        for (number, ring) in rings.iter().enumerate() {
            for region in ring {
                positions[region.index()] = PositionId(number);
            }
        }
        positions
    }

    /// The puzzle as a graph of positions. Each move's control is the id of its object.
    pub fn positions(&self, level: &Level) -> Positions {
        let people = level.all(ObjectKind::Person).collect::<Vec<ObjectId>>();
        let places = self.position_of_regions();
        let count = places.iter().max().map_or(0, |last| last.0 + 1);
        let mut all: Vec<Position> = (0..count).map(|_| Position::default()).collect();
        for (Region { finds, .. }, place) in self.0.node_weights().zip(&places) {
            for person in finds.iter().filter_map(|id| people.binary_search(id).ok()) {
                if !all[place.0].people.contains(&person) {
                    all[place.0].people.push(person);
                }
            }
            all[place.0].has_exit |=
                finds.iter().any(|&id| level.object(id).kind == ObjectKind::Exit);
        }
        let moves = self.0.edge_references().filter_map(|edge| {
            let [from, to] = [edge.source(), edge.target()].map(|region| places[region.index()]);
            let kind = level.object(*edge.weight()).kind.move_kind().filter(|_| from != to)?;
            Some(PositionMove { from, to, kind, control: edge.weight().0 })
        });
        Positions::new(all, moves.collect(), people.len(), level.has_mechanics())
    }

    fn groups_of_regions(&self, level: &Level) -> DiGraph<RegionGroup, ()> {
        let groups = condensation(self.0.map(|index, _| index, |_, _| ()), true);
        let group = |_, regions: &Vec<NodeIndex>| -> RegionGroup {
            let finds = || regions.iter().flat_map(|&index| self.0[index].finds.iter().copied());
            RegionGroup {
                people: finds().filter(|&id| level.object(id).kind == ObjectKind::Person).collect(),
                has_exit: finds().any(|id| level.object(id).kind == ObjectKind::Exit),
                entry: self.0[regions[0]].entry,
            }
        };
        groups.map(group, |_, _| ())
    }

    /// A spot in each place where the hull can get stuck for good.
    ///
    /// Every flight can end up in a circuit that has no way out, and can pass people by on its way.
    /// So there is no trap exactly when each such circuit has an exit and all the reachable people.
    pub fn traps(&self, level: &Level) -> Vec<TilePos> {
        let people = level.all(ObjectKind::Person).filter(|&id| self.reaches(id)).count();
        let needs_exit = self.reaches_an_exit(level);
        let groups_of_regions = self.groups_of_regions(level);
        let last =
            groups_of_regions.externals(Direction::Outgoing).map(|index| &groups_of_regions[index]);
        last.filter(|c| c.people.len() < people || (needs_exit && !c.has_exit))
            .map(|c| c.entry)
            .collect()
    }

    /// Whether a single flight can rescue everyone and then reach an exit.
    pub fn can_rescue_everyone(&self, level: &Level) -> bool {
        /// A load is a set of people who can be aboard together. One-way moves can make very many, so only
        /// the fullest are kept.
        const LOADS_KEPT: usize = 64;
        let everyone = level.all(ObjectKind::Person).count();
        let groups_of_regions = self.groups_of_regions(level);
        let mut loads: Vec<Vec<BTreeSet<ObjectId>>> =
            vec![Vec::new(); groups_of_regions.node_count()];
        for index in toposort(&groups_of_regions, None).unwrap_or_default() {
            let before = groups_of_regions
                .neighbors_directed(index, Direction::Incoming)
                .flat_map(|i| &loads[i.index()]);
            let here = &groups_of_regions[index].people;
            let mut after: Vec<BTreeSet<ObjectId>> =
                before.map(|load| load | here).chain([here.clone()]).collect();
            after.sort_by(|a, b| b.len().cmp(&a.len()).then_with(|| a.cmp(b)));
            after.dedup();
            after.truncate(LOADS_KEPT);
            if groups_of_regions[index].has_exit && after[0].len() == everyone {
                return true;
            }
            loads[index.index()] = after;
        }
        false
    }
}
