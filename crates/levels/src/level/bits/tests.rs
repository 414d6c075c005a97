//! Tests the code that works a word at a time against code that works a tile at a time.

use rand::RngExt;

use super::*;
use crate::random::stream;

/// Random grids whose widths straddle word boundaries, with and without wrap-around.
fn grids() -> impl Iterator<Item = BitGrid> {
    (0..48).map(|seed| {
        let mut random = stream(seed, "bits", 0);
        let width = [5, 63, 64, 65, 128, 150][seed as usize % 6];
        let frame = Frame { width, height: 11, wraps: seed % 12 < 6 };
        let share = [0.05, 0.5, 0.65, 0.95][seed as usize / 12];
        BitGrid::from_fn(frame, |_| random.random_bool(share))
    })
}

#[test]
fn word_operations_match_tile_by_tile_ones() {
    for grid in grids() {
        let plain = |test: &dyn Fn(TilePos) -> bool| BitGrid::from_fn(grid.frame, test);
        let count = |area: TileRect| area.tiles().filter(|&t| grid.contains(t)).count() as i32;
        let around = |t: TilePos, r| TileRect::new(t.x, t.y, 1, 1).grown(r, r);
        let size = Extent::new(7, 2);
        assert_eq!(grid.complement(), plain(&|t| !grid.contains(t)));
        for (x, y) in itertools::iproduct!([-200, -70, -64, -1, 0, 1, 64, 70], [-12, -1, 0, 2]) {
            assert_eq!(grid.shifted(x, y), plain(&|t| grid.contains(t.offset(-x, -y))));
        }
        assert_eq!(grid.fits(size), plain(&|t| count(TileRect::at(t, size)) == 14));
        assert_eq!(grid.touched(size), plain(&|t| count(TileRect::at(t, size)) > 0));
        assert_eq!(
            grid.covered(size),
            plain(&|t| count(around(t, 0).overlapping_corners(size)) > 0)
        );
        assert_eq!(grid.grown(2), plain(&|t| count(around(t, 2)) > 0));
        assert_eq!(grid.shrunk(1), plain(&|t| count(around(t, 1)) == 9));
        assert_eq!(grid.majority(), plain(&|t| count(around(t, 1)) >= 5));
        for area in [TileRect::new(-3, -2, 9, 5), TileRect::new(60, 8, 80, 9)] {
            assert_eq!(grid.count_in(area), count(area));
        }
    }
}

#[test]
fn the_flood_fill_matches_a_plain_one() {
    for grid in grids() {
        for seed in grid.tiles().step_by(97) {
            let mut plain = BitGrid::new(grid.frame);
            let mut pending = vec![seed];
            while let Some(tile) = pending.pop() {
                if grid.contains(tile) && !plain.contains(tile) {
                    plain.insert(tile);
                    pending.extend(tile.neighbors());
                }
            }
            assert_eq!(grid.flood(seed), plain);
        }
    }
}

#[test]
fn a_wave_holds_exactly_the_tiles_at_each_distance() {
    for grid in grids() {
        let sources: Vec<_> = grid.tiles().step_by(301).collect();
        let mut wave = grid.wave_from(&sources);
        let mut front = BitGrid::from_fn(grid.frame, |t| sources.contains(&t));
        let mut seen = front.clone();
        while front.count() > 0 {
            let mut held = BitGrid::new(grid.frame);
            wave.each_in(&grid, |tile| held.insert(tile));
            assert_eq!(held, front);
            let is_next = |t: TilePos| t.neighbors().iter().any(|&n| front.contains(n));
            front = BitGrid::from_fn(grid.frame, |t| {
                grid.contains(t) && !seen.contains(t) && is_next(t)
            });
            seen |= &front;
            wave.advance();
        }
        assert!(wave.is_spent());
    }
}
