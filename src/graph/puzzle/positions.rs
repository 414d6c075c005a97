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
}
