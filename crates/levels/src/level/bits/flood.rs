//! Flood fills and distance waves over a set of tiles.

use super::{BitGrid, Bits, WORD};
use crate::level::TilePos;

impl BitGrid {
    /// Calls `visit` with the bits that are one step from `bits`, but in another word.
    #[inline]
    fn each_beside(&self, bits: Bits, mut visit: impl FnMut(Bits)) {
        let Bits { index, mask } = bits;
        let mut beside = |index: usize, mask: u64| {
            if mask != 0 && index < self.stride * self.frame.height as usize {
                visit(Bits { index, mask });
            }
        };
        beside(index.wrapping_sub(self.stride), mask);
        beside(index + self.stride, mask);
        let last_bit = (self.frame.width - 1) & (WORD - 1);
        if mask & (1 | 1 << last_bit | 1 << (WORD - 1)) == 0 {
            return;
        }
        let column = index % self.stride;
        if column > 0 {
            beside(index - 1, mask << (WORD - 1));
        } else if self.frame.wraps {
            beside(index + self.stride - 1, (mask & 1) << last_bit);
        }
        if column + 1 < self.stride {
            beside(index + 1, mask >> (WORD - 1));
        } else if self.frame.wraps {
            beside(index - column, mask >> last_bit);
        }
    }

    /// The part of the set that horizontal and vertical steps reach from `seed`.
    pub fn flood(&self, seed: TilePos) -> Self {
        let mut reached = Self::new(self.frame);
        let mut pending: Vec<Bits> = self.bit(seed).into_iter().collect();
        while let Some(Bits { index, mask }) = pending.pop() {
            let open = self.words[index] & !reached.words[index];
            if open & mask != 0 {
                let mask = spread_in_word(open & mask, open);
                reached.words[index] |= mask;
                self.each_beside(Bits { index, mask }, |bits| pending.push(bits));
            }
        }
        reached
    }

    /// A breadth-first search of the set that starts at `sources`.
    pub fn wave_from(&self, sources: &[TilePos]) -> Wave {
        let mut wave = Wave {
            unvisited: self.clone(),
            front: Self::new(self.frame),
            front_words: Vec::new(),
            last_front: Vec::new(),
        };
        wave.add(sources);
        wave
    }

    /// The set's connected parts, in the order of their first tiles.
    pub fn parts(&self) -> impl Iterator<Item = Self> + use<> {
        let mut rest = self.clone();
        std::iter::from_fn(move || {
            let part = rest.flood(rest.tiles().next()?);
            rest -= &part;
            Some(part)
        })
    }
}

/// Spreads `seeds` both ways along the runs of `open` that hold them.
fn spread_in_word(seeds: u64, open: u64) -> u64 {
    let upward = (open.wrapping_add(seeds) ^ open) & open | seeds;
    let mut reached = upward;
    let mut passable = open;
    for distance in [1, 2, 4, 8, 16, 32] {
        reached |= passable & (reached >> distance);
        passable &= passable >> distance;
    }
    reached
}

/// The tiles at one distance from some sources.
pub struct Wave {
    unvisited: BitGrid,
    front: BitGrid,
    /// The words of `front` that are not empty.
    front_words: Vec<usize>,
    /// A buffer for `advance`, which is kept to save allocating it again.
    last_front: Vec<Bits>,
}

impl Wave {
    /// Adds to the front those of `sources` that the wave has not passed.
    pub fn add(&mut self, sources: &[TilePos]) {
        for &tile in sources {
            if let Some(bits) = self.front.bit(tile) {
                claim(bits, &mut self.unvisited, &mut self.front.words, &mut self.front_words);
            }
        }
    }

    pub fn unvisited(&self) -> &BitGrid {
        &self.unvisited
    }

    pub fn is_spent(&self) -> bool {
        self.front_words.is_empty()
    }

    /// Calls `visit` with each tile of the front that is among `tiles`, in no set order.
    #[inline]
    pub fn each_in(&self, tiles: &BitGrid, mut visit: impl FnMut(TilePos)) {
        for &index in &self.front_words {
            let mask = self.front.words[index] & tiles.words[index];
            if mask != 0 {
                tiles.tiles_of(Bits { index, mask }).for_each(&mut visit);
            }
        }
    }

    /// Moves on to the tiles that are one step further.
    pub fn advance(&mut self) {
        let Self { unvisited, front, front_words, last_front } = self;
        let mut words = std::mem::take(&mut front.words);
        let take = |index: usize| Bits { index, mask: std::mem::take(&mut words[index]) };
        last_front.extend(front_words.drain(..).map(take));
        for bits in last_front.drain(..) {
            let sideways = Bits { mask: bits.mask << 1 | bits.mask >> 1, ..bits };
            claim(sideways, unvisited, &mut words, front_words);
            front.each_beside(bits, |beside| claim(beside, unvisited, &mut words, front_words));
        }
        front.words = words;
    }
}

/// Moves those of `bits` that are unvisited into the front.
#[inline]
fn claim(bits: Bits, unvisited: &mut BitGrid, front: &mut [u64], front_words: &mut Vec<usize>) {
    let fresh = bits.mask & unvisited.words[bits.index];
    if fresh != 0 {
        unvisited.words[bits.index] &= !fresh;
        if front[bits.index] == 0 {
            front_words.push(bits.index);
        }
        front[bits.index] |= fresh;
    }
}
