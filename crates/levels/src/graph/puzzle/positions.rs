//! A puzzle as a graph of positions. A room graph and a cave both give one, and every measure is taken of it.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

/// A place in the list of [`Positions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PositionId(pub usize);

/// An area together with the switches. Generator 3 makes thousands, so short lists are kept off the heap.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Position {
    /// The other positions that one move leads to, each once.
    pub next: SmallVec<[PositionId; 6]>,
    /// The people who are rescued on arriving here, each once. They are numbered from 0.
    pub people: SmallVec<[usize; 4]>,
    /// Whether the exit is open and in reach.
    pub has_exit: bool,
}

/// What a move uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MoveKind {
    Press,
    /// The cell is taken or put.
    Socket,
    Draft,
}

/// A way from one position to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PositionMove {
    pub from: PositionId,
    pub to: PositionId,
    pub kind: MoveKind,
    /// The number of the button, socket or draft that the move uses.
    pub control: usize,
}

pub struct Positions {
    /// Every position. Play begins in the first.
    pub all: Vec<Position>,
    /// Every move, sorted.
    pub moves: Vec<PositionMove>,
    /// The number of people in the level.
    pub everyone: usize,
    /// Whether the level has a draft or the cell. Its plans are then sets of controls.
    pub has_mechanics: bool,
}

/// One move for each pair of a position and an entry of its `next`. Two controls get the same number if they
/// lead from one position to the same next position anywhere in the puzzle. The numbers have no gaps.
pub(super) struct MergedMoves {
    /// The moves, sorted.
    moves: Vec<PositionMove>,
    /// For each position, the index of its first move.
    first: Vec<usize>,
}

impl MergedMoves {
    /// The control that leads from a position to the one at `index` in its `next`.
    pub fn control(&self, from: PositionId, index: usize) -> usize {
        self.moves[self.first[from.0] + index].control
    }

    fn along<'a>(&'a self, way: &'a [PositionId]) -> impl Iterator<Item = &'a PositionMove> {
        way.windows(2).filter_map(|pair| {
            let onward = self.moves[self.first[pair[0].0]..].iter();
            onward.take_while(|step| step.from == pair[0]).find(|step| step.to == pair[1])
        })
    }
}

impl Positions {
    /// Fills in where each position leads.
    pub fn new(
        mut all: Vec<Position>,
        mut moves: Vec<PositionMove>,
        everyone: usize,
        has_mechanics: bool,
    ) -> Self {
        // They mostly come in this order already.
        moves.sort_unstable_by_key(|step| step.from);
        for same in moves.chunk_by_mut(|a, b| a.from == b.from) {
            same.sort_unstable();
            let parallel = same.chunk_by(|a, b| a.to == b.to);
            all[same[0].from.0].next = parallel.map(|steps| steps[0].to).collect();
        }
        Self { all, moves, everyone, has_mechanics }
    }

    pub(super) fn merged_moves(&self) -> MergedMoves {
        let parallel = || self.moves.chunk_by(|a, b| a.from == b.from && a.to == b.to);
        let count = self.moves.iter().map(|step| step.control + 1).max().unwrap_or(0);
        let mut groups: UnionFind<usize> = UnionFind::new(count);
        for pair in parallel().flat_map(|same| same.windows(2)) {
            groups.union(pair[0].control, pair[1].control);
        }
        let mut numbers = vec![None; count];
        let mut fresh = 0..;
        let mut moves: Vec<PositionMove> = Vec::with_capacity(self.moves.len());
        let mut first: Vec<usize> = Vec::with_capacity(self.all.len());
        for step in parallel().map(|same| same[0]) {
            let number =
                numbers[groups.find(step.control)].get_or_insert_with(|| fresh.next().unwrap_or(0));
            first.resize(step.from.0 + 1, moves.len());
            moves.push(PositionMove { control: *number, ..step });
        }
        first.resize(self.all.len(), moves.len());
        MergedMoves { moves, first }
    }

    /// The controls that `way` uses, by their merged numbers.
    pub fn controls_along(&self, way: &[PositionId]) -> BTreeSet<usize> {
        self.merged_moves().along(way).map(|step| step.control).collect()
    }

    /// The number of buttons and sockets that some of `plans` use.
    pub fn controls_on(&self, plans: &[Vec<PositionId>]) -> usize {
        let merged = self.merged_moves();
        let moves = plans.iter().flat_map(|plan| merged.along(plan));
        let touches = moves.filter(|step| step.kind != MoveKind::Draft);
        touches.map(|step| step.control).collect::<FixedBitSet>().count_ones(..)
    }

    /// The number of traps, which are reachable positions from which the exit or some person cannot be reached.
    pub fn traps(&self) -> usize {
        // The exit counts as one more person.
        let goals = self.everyone + 1;
        let own = |position: &Position| {
            let mut found = FixedBitSet::with_capacity(goals);
            found.extend(position.people.iter().copied());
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

    pub fn reachable(&self) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(self.all.len());
        let mut pending = vec![0];
        while let Some(at) = pending.pop().filter(|&at| at < self.all.len()) {
            if !seen.put(at) {
                pending.extend(self.all[at].next.iter().map(|to| to.0));
            }
        }
        seen
    }
}

#[cfg(test)]
impl Positions {
    /// Positions for a test, in which each move that `all` lists has a button of its own.
    pub(super) fn linked(all: Vec<Position>, everyone: usize) -> Self {
        let pairs =
            (0..all.len()).flat_map(|from| all[from].next.iter().map(move |&to| (from, to)));
        let step = |(control, (from, to))| PositionMove {
            from: PositionId(from),
            to,
            kind: MoveKind::Press,
            control,
        };
        let moves = pairs.enumerate().map(step).collect();
        Self::new(all, moves, everyone, false)
    }
}
