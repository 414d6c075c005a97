//! Counts the good graphs of a size by trying every one.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::classic::Toggle;
use crate::graph::{Button, Door, RoomGraph, Signature, Size};

/// The census refuses a size with more graphs than this. The thesis stops at the same number.
const MOST_GRAPHS: f64 = u32::MAX as f64;

/// Every graph whose numbers of doors and buttons are within the rules. The work is split into one part for
/// each set of buttons.
pub struct Census {
    empty: RoomGraph,
    doors: Vec<Door>,
    pub parts: Vec<Vec<Button>>,
}

#[derive(Default)]
pub struct Count {
    pub good: u64,
    pub signatures: BTreeSet<Signature>,
}

#[derive(Debug, thiserror::Error)]
pub enum CensusError {
    #[error(transparent)]
    Size(#[from] crate::graph::SizeError),
    #[error(
        "{rooms} rooms and {colors} colors give {graphs:.1e} graphs, and a census stops at {MOST_GRAPHS:.1e}"
    )]
    TooManyGraphs { rooms: u8, colors: u8, graphs: f64 },
}

impl Census {
    pub fn new(rooms: u8, colors: u8) -> Result<Self, CensusError> {
        // As many colors as rooms is allowed here, since the census is what shows that none is good.
        Size::new(rooms, 1).and(Size::new(Size::MAX_ROOMS, colors))?;
        let mut doors = Vec::<Door>::new();
        let mut buttons = Vec::<Button>::new();
        let empty = RoomGraph::empty(rooms, colors);
        for toggle in Toggle::all(rooms, colors) {
            match toggle {
                Toggle::Door(door) => doors.push(door),
                Toggle::Button(button) => buttons.push(button),
            }
        }
        let choose = |all: usize, count: u32| {
            (0..count)
                .map(|taken| (all as f64 - f64::from(taken)).max(0.0) / f64::from(taken + 1))
                .product::<f64>()
        };
        let button_counts = u32::from(colors)..=empty.complexity();
        let graphs = empty.door_range().map(|count| choose(doors.len(), count)).sum::<f64>()
            * button_counts.clone().map(|count| choose(buttons.len(), count)).sum::<f64>();
        if graphs > MOST_GRAPHS {
            return Err(CensusError::TooManyGraphs { rooms, colors, graphs });
        }
        let is_lawful = |buttons: &Vec<Button>| {
            let found = RoomGraph { buttons: buttons.clone(), ..empty.clone() }.assess();
            found.colors_without_button + found.exit_button_at_start + found.crowded_rooms == 0
        };
        let parts = button_counts
            .flat_map(|count| buttons.iter().copied().combinations(count as usize))
            .filter(is_lawful)
            .collect();
        Ok(Self { empty, doors, parts })
    }

    pub fn count(&self, buttons: &[Button]) -> Count {
        let mut count = Count::default();
        let mut graph = RoomGraph { buttons: buttons.to_vec(), ..self.empty.clone() };
        for doors in self
            .empty
            .door_range()
            .flat_map(|size| self.doors.iter().copied().combinations(size as usize))
        {
            graph.doors = doors;
            if graph.assess().is_good() {
                count.good += 1;
                count.signatures.insert(graph.signature());
            }
        }
        count
    }
}
