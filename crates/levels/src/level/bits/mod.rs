//! A set of tiles, 64 to a word, so that automata and flood fills work on many tiles at once.

mod flood;
#[cfg(test)]
mod tests;

use std::ops::{BitAndAssign, BitOrAssign, SubAssign};

use crate::level::{Extent, Frame, TilePos, TileRect};

const WORD: i32 = u64::BITS as i32;

/// A set of tiles. Tiles off the map are never in it. Every operation honours wrap-around.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitGrid {
    frame: Frame,
    /// Words in a row. Bit `i` of word `w` is column `64 * w + i`.
    stride: usize,
    words: Vec<u64>,
}

/// Some bits of one word of a grid.
#[derive(Clone, Copy)]
struct Bits {
    index: usize,
    mask: u64,
}

impl BitGrid {
    pub fn new(frame: Frame) -> Self {
        let stride = (frame.width as usize).div_ceil(WORD as usize);
        Self { frame, stride, words: vec![0; stride * frame.height as usize] }
    }

    #[cfg(test)]
    pub fn from_fn(frame: Frame, mut test: impl FnMut(TilePos) -> bool) -> Self {
        let mut grid = Self::new(frame);
        for tile in frame.bounds().tiles().filter(|&tile| test(tile)) {
            grid.insert(tile);
        }
        grid
    }

    pub fn from_rows<'a, T: Copy + 'a>(
        frame: Frame,
        rows: impl Iterator<Item = &'a [T]>,
        test: impl Fn(T) -> bool,
    ) -> Self {
        let pack = |cells: &[T]| cells.iter().rfold(0, |word, &c| word << 1 | u64::from(test(c)));
        let words = rows.flat_map(|row| row.chunks(WORD as usize)).map(pack).collect();
        Self { words, ..Self::new(frame) }
    }

    /// Tiles picked independently, each with a chance of one in `2^halvings`.
    pub fn scattered(frame: Frame, halvings: u32, mut random_word: impl FnMut() -> u64) -> Self {
        let mut grid = Self::new(frame);
        grid.words.fill_with(|| (0..halvings).fold(u64::MAX, |word, _| word & random_word()));
        grid.trimmed()
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    #[inline]
    fn bit(&self, tile: TilePos) -> Option<Bits> {
        self.frame.locate(tile).map(|tile| Bits {
            index: tile.y as usize * self.stride + (tile.x as usize >> 6),
            mask: 1 << (tile.x & (WORD - 1)),
        })
    }

    #[inline]
    pub fn contains(&self, tile: TilePos) -> bool {
        self.bit(tile).is_some_and(|bit| self.words[bit.index] & bit.mask != 0)
    }

    #[inline]
    pub fn insert(&mut self, tile: TilePos) {
        if let Some(bit) = self.bit(tile) {
            self.words[bit.index] |= bit.mask;
        }
    }

    #[inline]
    pub fn remove(&mut self, tile: TilePos) {
        if let Some(bit) = self.bit(tile) {
            self.words[bit.index] &= !bit.mask;
        }
    }

    /// Calls `visit` with the bits of `area` that are on the map, a word at a time.
    #[inline]
    fn each_word(frame: Frame, stride: usize, area: TileRect, mut visit: impl FnMut(Bits)) {
        let mut x = if frame.wraps { area.x } else { area.x.max(0) };
        while let Some(tile) = frame.locate(TilePos::new(x, 0)).filter(|_| x < area.right()) {
            let shift = tile.x & (WORD - 1);
            let length = (area.right() - x).min(WORD - shift).min(frame.width - tile.x);
            let mask = u64::MAX >> (WORD - length) << shift;
            for y in area.y.max(0)..area.bottom().min(frame.height) {
                visit(Bits { index: y as usize * stride + (tile.x as usize >> 6), mask });
            }
            x += length;
        }
    }

    pub fn fill(&mut self, area: TileRect) {
        Self::each_word(self.frame, self.stride, area, |bits| self.words[bits.index] |= bits.mask);
    }

    pub fn clear(&mut self, area: TileRect) {
        Self::each_word(self.frame, self.stride, area, |bits| self.words[bits.index] &= !bits.mask);
    }

    pub fn count_in(&self, area: TileRect) -> i32 {
        let mut count = 0;
        Self::each_word(self.frame, self.stride, area, |bits| {
            count += (self.words[bits.index] & bits.mask).count_ones();
        });
        count as i32
    }

    pub fn any_in(&self, area: TileRect) -> bool {
        let mut found = 0;
        Self::each_word(self.frame, self.stride, area, |bits| {
            found |= self.words[bits.index] & bits.mask
        });
        found != 0
    }

    pub fn all_in(&self, area: TileRect) -> bool {
        self.count_in(area) == area.area()
    }

    pub fn count(&self) -> u32 {
        self.words.iter().map(|word| word.count_ones()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    /// Whether the two sets have the same tiles within `area`.
    pub fn is_same_in(&self, area: TileRect, other: &Self) -> bool {
        let mut different = 0;
        Self::each_word(self.frame, self.stride, area, |Bits { index, mask }| {
            different |= (self.words[index] ^ other.words[index]) & mask;
        });
        different == 0
    }

    /// The tiles of a word that is not empty, from left to right.
    #[inline]
    fn tiles_of(&self, Bits { index, mask }: Bits) -> impl Iterator<Item = TilePos> + use<> {
        let first = TilePos::new((index % self.stride) as i32 * WORD, (index / self.stride) as i32);
        std::iter::successors(Some(mask), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0))
            .map(move |rest| first.offset(rest.trailing_zeros() as i32, 0))
    }

    /// Every tile in the set, row by row.
    pub fn tiles(&self) -> impl Iterator<Item = TilePos> + '_ {
        let filled = self.words.iter().enumerate().filter(|&(_, &word)| word != 0);
        filled.flat_map(move |(index, &mask)| self.tiles_of(Bits { index, mask }))
    }

    /// The smallest box around the set, unless it is empty.
    pub fn bounds(&self) -> Option<TileRect> {
        let top = self.words.iter().position(|&word| word != 0)? / self.stride;
        let bottom = self.words.iter().rposition(|&word| word != 0)? / self.stride;
        // All rows, laid over one another.
        let mut columns = Self::new(Frame { height: 1, ..self.frame });
        for row in self.words.chunks(self.stride).take(bottom + 1).skip(top) {
            for (column, word) in columns.words.iter_mut().zip(row) {
                *column |= word;
            }
        }
        let left = columns.tiles().next()?.x;
        let right = columns.tiles().last()?.x;
        Some(TileRect::spanning(TilePos::new(left, top as i32), TilePos::new(right, bottom as i32)))
    }

    /// Clears the bits past the last column, which every operation relies on being clear.
    fn trimmed(mut self) -> Self {
        let last = u64::MAX >> (self.stride as i32 * WORD - self.frame.width);
        for w in self.words.iter_mut().skip(self.stride - 1).step_by(self.stride) {
            *w &= last;
        }
        self
    }

    pub fn complement(&self) -> Self {
        Self { words: self.words.iter().map(|word| !word).collect(), ..*self }.trimmed()
    }

    /// The set moved by `right` columns and `down` rows.
    pub fn shifted(&self, right: i32, down: i32) -> Self {
        if !self.frame.wraps || right == 0 {
            return self.slid(right, down);
        }
        let right = right.rem_euclid(self.frame.width);
        let mut moved = self.slid(right, down);
        moved |= &self.slid(right - self.frame.width, down);
        moved
    }

    fn slid(&self, right: i32, down: i32) -> Self {
        // All rows move as one run of words. What that carries over from one row to the next is then cleared.
        let mut moved = Self::new(self.frame);
        let count = self.words.len() as i32;
        let whole = right.div_euclid(WORD) + down * self.stride as i32;
        let part = right.rem_euclid(WORD);
        let ends = |by: i32| [by, -by].map(|start| start.clamp(0, count) as usize);
        let [to, from] = ends(whole);
        for (target, word) in moved.words[to..].iter_mut().zip(&self.words[from..]) {
            *target = word << part;
        }
        if part > 0 {
            let [to, from] = ends(whole + 1);
            for (target, word) in moved.words[to..].iter_mut().zip(&self.words[from..]) {
                *target |= word >> (WORD - part);
            }
        }
        let Frame { width, height, .. } = self.frame;
        let uncovered = if right < 0 { (width + right).max(0) } else { 0 };
        moved.clear(TileRect::new(uncovered, 0, right.abs().min(width), height));
        if right == 0 { moved } else { moved.trimmed() }
    }

    /// Combines the set with copies of itself that are shifted by every offset in a box. Each step doubles the
    /// range that is covered, so the time is logarithmic.
    fn swept(&self, size: Extent, sign: i32, combine: impl Fn(&mut Self, &Self)) -> Self {
        let mut all = self.clone();
        let mut done = Extent::new(1, 1);
        while done != size {
            let right = done.width.min(size.width - done.width);
            let down = if right == 0 { done.height.min(size.height - done.height) } else { 0 };
            let moved = all.shifted(sign * right, sign * down);
            combine(&mut all, &moved);
            done = Extent::new(done.width + right, done.height + down);
        }
        all
    }

    /// The top-left corners at which a box of `size` lies wholly in the set.
    pub fn fits(&self, size: Extent) -> Self {
        self.swept(size, -1, |all, moved| *all &= moved)
    }

    /// The tiles under a box of `size` put at each corner in the set.
    pub fn covered(&self, size: Extent) -> Self {
        self.swept(size, 1, |all, moved| *all |= moved)
    }

    /// The top-left corners at which a box of `size` overlaps the set.
    pub fn touched(&self, size: Extent) -> Self {
        self.swept(size, -1, |all, moved| *all |= moved)
    }

    /// The set with `radius` tiles added all round.
    pub fn grown(&self, radius: i32) -> Self {
        let reach = Extent::new(radius + 1, radius + 1);
        self.covered(reach).touched(reach)
    }

    /// The set with `radius` tiles taken off all round, along the map's edge too.
    pub fn shrunk(&self, radius: i32) -> Self {
        self.fits(Extent::new(2 * radius + 1, 2 * radius + 1)).shifted(radius, radius)
    }

    /// One step of the smoothing automaton: a tile is in if five of the nine around it are.
    pub fn majority(&self) -> Self {
        // Each row's three tiles are summed into two bit planes, then three rows are added up.
        let left = self.shifted(1, 0);
        let right = self.shifted(-1, 0);
        let carry = |a: u64, b: u64, c: u64| (a & b) | (c & (a | b));
        let mut ones = Self::new(self.frame);
        let mut twos = Self::new(self.frame);
        for (i, &word) in self.words.iter().enumerate() {
            ones.words[i] = left.words[i] ^ word ^ right.words[i];
            twos.words[i] = carry(left.words[i], word, right.words[i]);
        }
        let column = |plane: &Self, i: usize| -> [u64; 3] {
            let at = |index: usize| plane.words.get(index).copied().unwrap_or(0);
            [at(i.wrapping_sub(self.stride)), at(i), at(i + self.stride)]
        };
        let words = (0..self.words.len()).map(|i| {
            let [a, b, c] = column(&ones, i);
            let [d, e, f] = column(&twos, i);
            let one = a ^ b ^ c;
            let two = carry(a, b, c);
            let other_two = d ^ e ^ f;
            let four = carry(d, e, f);
            (four & (one | two | other_two)) | (one & two & other_two)
        });
        Self { words: words.collect(), ..*self }
    }
}

impl BitAndAssign<&Self> for BitGrid {
    fn bitand_assign(&mut self, other: &Self) {
        for (a, b) in self.words.iter_mut().zip(&other.words) {
            *a &= b;
        }
    }
}

impl BitOrAssign<&Self> for BitGrid {
    fn bitor_assign(&mut self, other: &Self) {
        for (a, b) in self.words.iter_mut().zip(&other.words) {
            *a |= b;
        }
    }
}

impl SubAssign<&Self> for BitGrid {
    fn sub_assign(&mut self, other: &Self) {
        for (a, b) in self.words.iter_mut().zip(&other.words) {
            *a &= !b;
        }
    }
}
