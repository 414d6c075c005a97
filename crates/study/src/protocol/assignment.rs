//! Which conditions a participant gets, and in what order they meet the levels.

use rand::seq::SliceRandom;
use rescue_levels::random::stream;

use super::{Condition, Entry, Study};
use crate::participation::{Design, Order, Slot};

/// A condition with its levels in one participant's order.
pub(super) struct Block<'a> {
    pub condition: &'a Condition,
    pub levels: Vec<&'a Entry>,
}

/// A row of the square in Williams, "Experimental Designs Balanced for the Estimation of Residual
/// Effects of Treatments". An odd count needs the square's mirror image too, whose rows come after it.
fn williams(count: usize, row: usize) -> Vec<usize> {
    let zigzag = |place: usize| if place % 2 == 1 { place.div_ceil(2) } else { count - place / 2 };
    let mut order: Vec<usize> = (0..count).map(|place| (zigzag(place) + row) % count).collect();
    if row >= count {
        order.reverse();
    }
    order
}

impl Order {
    /// The orders of `count` things that must be used equally often.
    fn rows(self, count: usize) -> usize {
        match self {
            Self::LatinSquare if count > 1 => count * (1 + count % 2),
            _ => 1,
        }
    }
}

impl Study {
    /// The different assignments that must be used equally often.
    fn cells(&self) -> usize {
        match self.design {
            Design::Between => self.conditions.len(),
            Design::Within => self.order.rows(self.conditions.len()),
        }
    }

    /// The first slot of the round that `slot` is in. Counting from there, the slots are as balanced as they
    /// are from 0.
    pub fn start_of_round(&self, Slot(slot): Slot) -> Slot {
        Slot(slot - slot % self.cells() as u32)
    }

    /// The conditions and levels for `slot`. Each round of slots uses every assignment once, in a shuffled
    /// order, so that nobody can foresee the next participant's condition.
    pub(super) fn blocks(&self, Slot(slot): Slot) -> Vec<Block<'_>> {
        let seed = self.fingerprint();
        let count = self.conditions.len();
        let cells = self.cells();
        let round = slot as usize / cells;
        let mut deck: Vec<usize> = (0..cells).collect();
        deck.shuffle(&mut stream(seed, "cells", round as u32));
        let cell = deck[slot as usize % cells];

        let mut random = stream(seed, "order", slot);
        let mut arranged = |count: usize, row: usize| {
            let mut order: Vec<usize> = (0..count).collect();
            match self.order {
                Order::Fixed => {}
                Order::Random => order.shuffle(&mut random),
                Order::LatinSquare => order = williams(count, row % self.order.rows(count)),
            }
            order
        };
        // `row` picks the order of the levels in a condition. In a between design it changes with each round. In
        // a within design it changes with each slot too, since every participant has every condition.
        let (conditions, row) = match self.design {
            Design::Between => (vec![cell], round),
            Design::Within => (arranged(count, cell), round + cell),
        };
        let block = |index: usize| {
            let condition = &self.conditions[index];
            let order = arranged(condition.levels.len(), row);
            Block { condition, levels: order.into_iter().map(|at| &condition.levels[at]).collect() }
        };
        conditions.into_iter().map(block).collect()
    }
}
