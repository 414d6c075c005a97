//! The cheapest way to finish, when only some kinds of move count.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::counting::MOST_STEPS;
use super::positions::{MoveKind, PositionMove, Positions};
use super::sets::{Placed, Set};

/// Where a way from the start has got to, who is aboard, and what the way has cost.
struct Arrival<S> {
    position: usize,
    rescued: S,
    cost: u32,
}

impl Positions {
    /// The fewest `counted` moves on any way to finish that uses no `banned` move. `None` if there is no such
    /// way, or if there are too many to look through.
    pub fn fewest(&self, counted: &[MoveKind], banned: &[MoveKind]) -> Option<u32> {
        if self.everyone <= u64::BITS as usize {
            self.fewest_with::<u64>(counted, banned)
        } else {
            self.fewest_with::<FixedBitSet>(counted, banned)
        }
    }

    /// Breadth first, with the moves that cost nothing put at the front of the queue.
    fn fewest_with<S: Set>(&self, counted: &[MoveKind], banned: &[MoveKind]) -> Option<u32> {
        let people: Vec<S> = self
            .all
            .iter()
            .map(|position| S::of(position.people.iter().copied(), self.everyone))
            .collect();
        let mut seen: FxHashSet<Placed<S>> =
            FxHashSet::with_capacity_and_hasher(4 * self.all.len(), FxBuildHasher);
        let rescued = people.first()?.clone();
        let mut queue = VecDeque::from([Arrival { position: 0, rescued, cost: 0 }]);
        for _ in 0..MOST_STEPS {
            let Arrival { position, rescued, cost } = queue.pop_front()?;
            if self.all[position].has_exit && rescued.size() == self.everyone {
                return Some(cost);
            } else if !seen.insert(Placed { place: position, set: rescued.clone() }) {
                continue;
            }
            let first = self.moves.partition_point(|step| step.from.0 < position);
            let own = self.moves[first..].iter().take_while(|step| step.from.0 == position);
            for &PositionMove { to, kind, .. } in own.filter(|step| !banned.contains(&step.kind)) {
                let next = Arrival { position: to.0, rescued: rescued.union(&people[to.0]), cost };
                match counted.contains(&kind) {
                    true => queue.push_back(Arrival { cost: cost + 1, ..next }),
                    false => queue.push_front(next),
                }
            }
        }
        None
    }
}
