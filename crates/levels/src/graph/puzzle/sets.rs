//! Sets of people or of positions, for counting ways.

use std::hash::Hash;

use fixedbitset::FixedBitSet;
use num_traits::PrimInt;

/// A set of small numbers. Nearly every level's sets fit in the bits of one integer, which needs no allocation.
pub(super) trait Set: Clone + Eq + Hash {
    fn of(members: impl Iterator<Item = usize>, most: usize) -> Self;
    fn union(&self, other: &Self) -> Self;
    fn with(&self, member: usize) -> Self;
    fn has(&self, member: usize) -> bool;
    fn size(&self) -> usize;
    fn is_within(&self, other: &Self) -> bool;
}

/// A place in some list, together with a set.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Placed<S> {
    pub place: usize,
    pub set: S,
}

/// A number whose bit `n` stands for member `n`.
pub(super) trait Word: PrimInt + Hash {}

impl Word for u64 {}
impl Word for u128 {}

impl<W: Word> Set for W {
    fn of(members: impl Iterator<Item = usize>, _: usize) -> Self {
        members.fold(W::zero(), |set, member| set.with(member))
    }

    fn union(&self, other: &Self) -> Self {
        *self | *other
    }

    fn with(&self, member: usize) -> Self {
        *self | W::one() << member
    }

    fn has(&self, member: usize) -> bool {
        *self >> member & W::one() == W::one()
    }

    fn size(&self) -> usize {
        self.count_ones() as usize
    }

    fn is_within(&self, other: &Self) -> bool {
        (*self & !*other).is_zero()
    }
}

impl Set for FixedBitSet {
    fn of(members: impl Iterator<Item = usize>, most: usize) -> Self {
        let mut set = Self::with_capacity(most);
        set.extend(members);
        set
    }

    fn union(&self, other: &Self) -> Self {
        self | other
    }

    fn with(&self, member: usize) -> Self {
        let mut set = self.clone();
        set.insert(member);
        set
    }

    fn has(&self, member: usize) -> bool {
        self.contains(member)
    }

    fn size(&self) -> usize {
        self.count_ones(..)
    }

    fn is_within(&self, other: &Self) -> bool {
        self.is_subset(other)
    }
}
