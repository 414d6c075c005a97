//! The positions of a cave: where the hull can fly with given switches, who is in reach there, and the ways out.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use glam::Vec2;
use petgraph::visit::EdgeRef;

use super::{Deed, PuzzleError};
use crate::graph::puzzle::{Analysis, PositionId, Positions};
use crate::graph::{MeasureError, Switches};
use crate::level::bits::BitGrid;
use crate::level::check::FlightMap;
use crate::level::check::reach::Region;
use crate::level::{Level, ObjectId, ObjectKind};

/// A set of groups of people, with a bit for each group. People who are in reach in the same positions form one
/// group.
pub(super) type People = u128;

#[derive(PartialEq)]
pub(super) struct WayOut {
    pub object: ObjectId,
    pub deed: Deed,
    pub to: PositionId,
}

pub(super) struct PositionMap {
    pub flight_map: Arc<FlightMap>,
    /// The position that each region of the flight map belongs to.
    pub places: Vec<PositionId>,
    pub positions: Positions,
    /// This list and the next have an entry for each position.
    pub ways_out: Vec<Vec<WayOut>>,
    pub in_reach: Vec<People>,
    /// The drafts that are no move, because the player can fly round to them again.
    pub rings: Vec<Vec<ObjectId>>,
    groups: Vec<Vec<ObjectId>>,
    /// The plans, which are counted only on demand. Counting is slow, and a pilot never needs them.
    analysis: OnceLock<Result<Analysis, MeasureError>>,
}

impl PositionMap {
    pub fn new(level: &Level, flight_map: Arc<FlightMap>) -> Result<Self, PuzzleError> {
        let reach = &flight_map.reach;
        let places = reach.position_of_regions();
        let positions = reach.positions(level);
        let count =
            Some(positions.all.len()).filter(|&count| count > 0).ok_or(PuzzleError::NoStart)?;
        let mut ways_out: Vec<Vec<WayOut>> = (0..count).map(|_| Vec::new()).collect();
        let mut rings: Vec<Vec<ObjectId>> = vec![Vec::new(); count];
        for edge in reach.0.edge_references() {
            let object = *edge.weight();
            let [from, to] = [edge.source(), edge.target()].map(|end| places[end.index()]);
            let deed = Deed::of(level.object(object).kind, reach.0[edge.source()].switches.cell());
            if from == to {
                rings[from.0].push(object);
            } else if let Some(way) = deed.map(|deed| WayOut { object, deed, to })
                && !ways_out[from.0].contains(&way)
            {
                ways_out[from.0].push(way);
            }
        }
        let mut groups: BTreeMap<Vec<usize>, Vec<ObjectId>> = BTreeMap::new();
        for (index, person) in level.all(ObjectKind::Person).enumerate() {
            let within =
                (0..count).filter(|&position| positions.all[position].people.contains(&index));
            groups.entry(within.collect()).or_default().push(person);
        }
        if groups.len() > People::BITS as usize {
            return Err(PuzzleError::TooLarge);
        }
        let mut in_reach: Vec<People> = vec![0; count];
        for (bit, within) in groups.keys().enumerate() {
            within.iter().for_each(|&position| in_reach[position] |= 1 << bit);
        }
        let groups = groups.into_values().collect();
        let analysis = OnceLock::new();
        Ok(Self { flight_map, places, positions, ways_out, in_reach, rings, groups, analysis })
    }

    pub fn analysis(&self) -> Result<&Analysis, MeasureError> {
        self.analysis.get_or_init(|| self.positions.analyse()).as_ref().map_err(|&error| error)
    }

    /// The groups that have none of `waiting` in them.
    pub fn all_but(&self, waiting: &[ObjectId]) -> People {
        let groups = self.groups.iter().enumerate();
        let aboard =
            groups.filter(|(_, group)| !group.iter().any(|person| waiting.contains(person)));
        aboard.fold(0, |all, (bit, _)| all | 1 << bit)
    }

    pub fn people(&self, set: People) -> impl Iterator<Item = ObjectId> {
        let groups = self.groups.iter().enumerate().filter(move |(bit, _)| set >> bit & 1 == 1);
        groups.flat_map(|(_, group)| group).copied()
    }

    pub fn position_at(&self, point: Vec2, switches: Switches) -> Option<PositionId> {
        let FlightMap { space, reach } = &*self.flight_map;
        // Switches from another level would be out of range.
        space.free.keys().find(|&own| own == switches)?;
        Some(self.places[reach.region_at(switches, space.resting_spot(point, switches)?)?.index()])
    }

    fn regions(&self, position: PositionId) -> impl Iterator<Item = &Region> {
        let all = self.flight_map.reach.0.node_weights().zip(&self.places);
        all.filter(move |&(_, &place)| place == position).map(|(region, _)| region)
    }

    pub fn switches(&self, position: PositionId) -> Switches {
        self.regions(position).next().map_or(Switches::START, |region| region.switches)
    }

    /// All that the hull can cover there.
    pub fn tiles(&self, position: PositionId) -> BitGrid {
        let mut spots = BitGrid::new(self.flight_map.space.frame);
        for region in self.regions(position) {
            spots |= &region.spots;
        }
        spots.covered(self.flight_map.space.footprint)
    }
}
