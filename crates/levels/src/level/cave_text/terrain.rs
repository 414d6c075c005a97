//! Packs a cave's tiles into a few hundred bytes. Shared texts depend on every detail here, so none may change.
//!
//! For each tile it asks "is it rock?", then "is it air?" and so on, until the answer is yes. An arithmetic coder
//! writes each answer in as few bits as it was likely, given which of eight earlier neighbours are of that kind.

/// The tiles' symbols. The coder asks of each in turn whether the tile is that one, so the last needs no
/// question.
const SYMBOLS: &[u8] = b"#.%0123";
/// Each neighbour is given as a number of columns to the right and a number of rows up.
const NEIGHBOURS: [[isize; 2]; 8] =
    [[-1, 0], [-2, 0], [-2, 1], [-1, 1], [0, 1], [1, 1], [2, 1], [0, 2]];

/// How often the answer has been no and yes, after one pattern of neighbours.
#[derive(Clone, Copy, Default)]
struct Tally([u64; 2]);

/// The arithmetic coder's range, which each answer narrows.
struct Span {
    low: u32,
    high: u32,
}

impl Span {
    const WHOLE: Self = Self { low: 0, high: u32::MAX };

    /// The point that splits the range. A value at or below it means yes.
    fn middle(&self, Tally([no, yes]): Tally) -> u32 {
        self.low + (u64::from(self.high - self.low) * (5 * yes + 1) / (5 * (yes + no) + 2)) as u32
    }

    fn narrow(&mut self, middle: u32, is_yes: bool) {
        if is_yes {
            self.high = middle;
        } else {
            self.low = middle + 1;
        }
    }

    /// Removes and returns the range's first byte, if both of its ends have the same one.
    fn settled_byte(&mut self) -> Option<u8> {
        let byte = self.low >> 24;
        if byte != self.high >> 24 {
            return None;
        }
        self.low <<= 8;
        self.high = self.high << 8 | 0xff;
        Some(byte as u8)
    }
}

/// Builds up the tiles, row by row. `answer` is given a tile's index, a symbol and the odds, and says whether the tile
/// is that symbol.
fn question(
    width: usize,
    height: usize,
    mut answer: impl FnMut(usize, u8, Tally) -> bool,
) -> Vec<u8> {
    let mut tallies = vec![[Tally::default(); 1 << NEIGHBOURS.len()]; SYMBOLS.len() - 1];
    let mut tiles: Vec<u8> = Vec::with_capacity(width * height);
    for index in 0..width * height {
        let around = NEIGHBOURS.map(|[right, up]| {
            let x = (index % width).checked_add_signed(right).filter(|&x| x < width);
            let y = (index / width).checked_add_signed(-up);
            x.zip(y).map_or(SYMBOLS[0], |(x, y)| tiles[y * width + x])
        });
        let found = SYMBOLS.iter().zip(&mut tallies).position(|(&symbol, tallies)| {
            let pattern =
                around.iter().fold(0, |bits, &tile| 2 * bits + usize::from(tile == symbol));
            let is_yes = answer(index, symbol, tallies[pattern]);
            tallies[pattern].0[usize::from(is_yes)] += 1;
            is_yes
        });
        tiles.push(SYMBOLS[found.unwrap_or(SYMBOLS.len() - 1)]);
    }
    tiles
}

/// `tiles` has the symbols of a native file's rows, one row after another.
pub(super) fn pack(tiles: &[u8], width: usize) -> Vec<u8> {
    let mut span = Span::WHOLE;
    let mut packed: Vec<u8> = Vec::new();
    question(width, tiles.len() / width, |index, symbol, tally| {
        let is_yes = tiles[index] == symbol;
        span.narrow(span.middle(tally), is_yes);
        packed.extend(std::iter::from_fn(|| span.settled_byte()));
        is_yes
    });
    packed.extend(span.low.to_be_bytes());
    packed
}

pub(super) fn unpack(packed: &[u8], width: usize, height: usize) -> Vec<u8> {
    let mut bytes = packed.iter().copied();
    let mut shift_in = |number: u32| number << 8 | u32::from(bytes.next().unwrap_or(0));
    let mut number = (0..4).fold(0, |number, _| shift_in(number));
    let mut span = Span::WHOLE;
    question(width, height, |_, _, tally| {
        let middle = span.middle(tally);
        let is_yes = number <= middle;
        span.narrow(middle, is_yes);
        while span.settled_byte().is_some() {
            number = shift_in(number);
        }
        is_yes
    })
}
