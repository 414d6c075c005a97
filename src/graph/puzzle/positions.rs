//! A puzzle as a graph of positions. A room graph and a cave both give one, and every measure is taken of it.

use fixedbitset::FixedBitSet;

/// A place in the list of [`Positions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PositionId(pub usize);

/// An area together with the switches.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Position {
    /// The other positions that one move leads to, each once.
    pub next: Vec<PositionId>,
    /// Who is rescued on arriving here. Its length is the number of people in the level.
    pub people: FixedBitSet,
    /// Whether the exit is open and in reach.
    pub has_exit: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Positions {
    /// Play begins in the first.
    pub all: Vec<Position>,
}

impl Positions {
    /// The number of people in the level.
    pub fn everyone(&self) -> usize {
        self.all.first().map_or(0, |start| start.people.len())
    }

    /// The number of positions that can be reached, and from which the exit or a person no longer can.
    pub fn traps(&self) -> usize {
        // The exit counts as one more person.
        let goals = self.everyone() + 1;
        let own = |position: &Position| {
            let mut found = position.people.clone();
            found.grow(goals);
            found.set(goals - 1, position.has_exit);
            found
        };
        let mut ahead: Vec<FixedBitSet> = self.all.iter().map(own).collect();
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for (from, position) in self.all.iter().enumerate().rev() {
                for to in &position.next {
                    if let Ok([ours, theirs]) = ahead.get_disjoint_mut([from, to.0])
                        && !theirs.is_subset(ours)
                    {
                        ours.union_with(theirs);
                        is_growing = true;
                    }
                }
            }
        }
        self.reachable().ones().filter(|&at| !ahead[at].is_full()).count()
    }

    fn reachable(&self) -> FixedBitSet {
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(self.all.len()), vec![0]);
        while let Some(at) = pending.pop().filter(|&at| at < self.all.len()) {
            if !seen.put(at) {
                pending.extend(self.all[at].next.iter().map(|to| to.0));
            }
        }
        seen
    }
}
