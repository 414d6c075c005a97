//! Cuts a sketch up by binary space partition, and fills each piece with the most alike piece of a source.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::level::bits::BitGrid;
use crate::level::{Grid, TilePos, TileRect};
use crate::random::Random;

/// The longest side of a piece, in tiles. One row of a piece must fit in a word.
pub(super) const LARGEST_SIDE: i32 = u32::BITS as i32;

/// For each tile, a word with one bit for that tile and one for each of the tiles to its right.
fn windows(tiles: &BitGrid) -> Grid<u32> {
    let frame = tiles.frame();
    let mut windows = Grid::new(tiles.frame(), 0);
    for y in 0..frame.height {
        (0..frame.width).rfold(0, |right: u32, x| {
            let window = right << 1 | u32::from(tiles.contains(TilePos::new(x, y)));
            windows.set(TilePos::new(x, y), window);
            window
        });
    }
    windows
}

fn pieces(whole: TileRect, side: i32, random: &mut Random) -> Vec<TileRect> {
    let mut pending = vec![whole];
    let mut pieces = Vec::<TileRect>::new();
    while let Some(area) = pending.pop() {
        let longest = area.width.max(area.height);
        let cut = random.random_range(longest / 3..=2 * longest / 3).max(1);
        let TileRect { x, y, width, height } = area;
        if longest <= side {
            pieces.push(area);
        } else if width == longest {
            pending.push(TileRect { width: cut, ..area });
            pending.push(TileRect { x: x + cut, width: width - cut, ..area });
        } else {
            pending.push(TileRect { height: cut, ..area });
            pending.push(TileRect { y: y + cut, height: height - cut, ..area });
        }
    }
    pieces
}

/// Fills the sketch with pieces of the source, each at most `side` tiles across. Both grids are sets of air
/// tiles.
pub(super) fn fill(sketch: &BitGrid, source: &BitGrid, side: i32, random: &mut Random) -> BitGrid {
    let frame = sketch.frame();
    let wanted = windows(sketch);
    let offered = windows(source);
    let rows: Vec<&[u32]> = offered.rows().collect();
    let mut air = BitGrid::new(frame);
    // A piece of the sketch that is all rock stays so, since rock matches it best.
    for piece in
        pieces(frame.bounds(), side, random).into_iter().filter(|&piece| sketch.any_in(piece))
    {
        let mask = u32::MAX >> (LARGEST_SIDE - piece.width);
        let own: Vec<u32> = (piece.y..piece.bottom())
            .filter_map(|y| wanted.get(TilePos::new(piece.x, y)))
            .collect();
        let mut fewest = u32::MAX;
        let mut matches = Vec::<TilePos>::new();
        for corner in
            TileRect::new(0, 0, frame.width - piece.width + 1, frame.height - piece.height + 1)
                .tiles()
        {
            let mut pairs = own.iter().zip(&rows[corner.y as usize..]);
            let add = |sum: u32, (own, row): (&u32, &&[u32])| {
                Some(sum + ((own ^ row[corner.x as usize]) & mask).count_ones())
                    .filter(|&sum| sum <= fewest)
            };
            let Some(differences) = pairs.try_fold(0, add) else { continue };
            if differences < fewest {
                fewest = differences;
                matches = Vec::new();
            }
            matches.push(corner);
        }
        let from = matches.choose(random).copied().unwrap_or(piece.corner());
        for tile in piece
            .tiles()
            .filter(|tile| source.contains(tile.offset(from.x - piece.x, from.y - piece.y)))
        {
            air.insert(tile);
        }
    }
    air
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::{Extent, Frame};
    use crate::random::stream;

    #[test]
    fn each_piece_is_as_near_to_the_sketch_as_any_window_of_the_source() {
        let random = &mut stream(1, "partition", 0);
        let frame = Frame::flat(Extent::new(40, 21));
        let [sketch, source] = [(); 2].map(|()| BitGrid::from_fn(frame, |_| random.random()));
        let filled = fill(&sketch, &source, 7, &mut random.clone());
        let pieces = pieces(frame.bounds(), 7, random);
        assert_eq!(pieces.iter().map(|piece| piece.area()).sum::<i32>(), 840);
        for piece in pieces {
            let differences = |from: &BitGrid, at: TilePos| {
                piece
                    .tiles()
                    .filter(|tile| {
                        sketch.contains(*tile)
                            != from.contains(tile.offset(at.x - piece.x, at.y - piece.y))
                    })
                    .count()
            };
            let best = TileRect::new(0, 0, 41 - piece.width, 22 - piece.height)
                .tiles()
                .map(|at| differences(&source, at))
                .min();
            assert_eq!(
                (Some(differences(&filled, piece.corner())), piece.width.max(piece.height) <= 7),
                (best, true)
            );
        }
    }
}
