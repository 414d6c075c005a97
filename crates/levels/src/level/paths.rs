//! Cheapest paths over tiles, for carving lanes and for flying them.

use super::bits::BitGrid;
use super::geometry::{Frame, TilePos};
use super::terrain::Grid;

/// The cost of a path.
pub(crate) type Cost = u32;

/// For each tile, the cost of the cheapest path from it to the nearest goal.
pub struct CostField(Grid<Cost>);

/// The highest cost of one step. Because it is small, the search can use a ring of buckets in place of a heap.
const DEAREST_STEP: usize = u8::MAX as usize;

/// A toll that keeps a path to the middle of `spots`.
pub fn toll_near_walls(spots: &BitGrid) -> impl Fn(TilePos) -> Option<u8> {
    /// The cost of a spot with no tile to spare around it, with one, with two, and with more.
    const TOLLS: [u8; 4] = [12, 5, 3, 2];
    let roomy: [BitGrid; 3] = [1, 2, 3].map(|tiles| spots.shrunk(tiles));
    move |spot| {
        spots
            .contains(spot)
            .then(|| TOLLS[roomy.iter().take_while(|spots| spots.contains(spot)).count()])
    }
}

impl CostField {
    /// Finds the costs by spreading out from `goals` in horizontal and vertical steps. `toll` gives the cost of
    /// being on a tile, from 1 up, or `None` if the tile is closed. The search stops at the first tile for
    /// which `is_enough` is true.
    pub fn spread(
        frame: Frame,
        goals: impl IntoIterator<Item = TilePos>,
        toll: impl Fn(TilePos) -> Option<u8>,
        mut is_enough: impl FnMut(TilePos) -> bool,
    ) -> Self {
        let mut costs = Grid::new(frame, Cost::MAX);
        let mut buckets: Vec<Vec<TilePos>> = vec![Vec::new(); DEAREST_STEP + 1];
        buckets[0].extend(goals.into_iter().filter_map(|goal| frame.locate(goal)));
        for &goal in &buckets[0] {
            costs.set(goal, 0);
        }
        let mut pending = buckets[0].len();
        let mut cost: Cost = 0;
        while pending > 0 {
            while let Some(tile) = buckets[cost as usize % (DEAREST_STEP + 1)].pop() {
                pending -= 1;
                if is_enough(tile) {
                    return Self(costs);
                }
                for next in tile.neighbors().into_iter().filter_map(|next| frame.locate(next)) {
                    // A toll belongs to the tile, not the step, so the first cost found is final.
                    if costs.get(next) == Some(Cost::MAX)
                        && let Some(toll) = toll(next)
                    {
                        let total = cost + Cost::from(toll.max(1));
                        costs.set(next, total);
                        buckets[total as usize % (DEAREST_STEP + 1)].push(next);
                        pending += 1;
                    }
                }
            }
            cost += 1;
        }
        Self(costs)
    }

    /// The cost from `tile`, if the spread got there.
    pub fn cost(&self, tile: TilePos) -> Option<Cost> {
        self.0.get(tile).filter(|&cost| cost != Cost::MAX)
    }

    /// The tiles from `start` to a goal, both included. On a map that wraps, the column numbers go on past its
    /// edge.
    pub fn path(&self, start: TilePos) -> impl Iterator<Item = TilePos> + '_ {
        std::iter::successors(self.cost(start).map(|_| start), |&tile| {
            let cheapest = |&next: &TilePos| self.cost(next).unwrap_or(Cost::MAX);
            // Ties are broken in a different direction at each step, so that the path runs diagonally and not
            // round a corner.
            let mut steps = tile.neighbors();
            steps.rotate_left(((tile.x + tile.y) & 1) as usize * 2);
            steps.into_iter().min_by_key(cheapest).filter(|next| cheapest(next) < cheapest(&tile))
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::stream;

    #[test]
    fn costs_match_plain_relaxation_and_paths_pay_them() {
        for seed in 0..20 {
            let mut random = stream(seed, "paths", 0);
            let frame = Frame { width: 17, height: 11, wraps: seed % 2 == 0 };
            let tolls = Grid::from_fn(frame, |_| {
                random.random_bool(0.8).then(|| random.random_range(1..=255))
            });
            let toll = |tile| tolls.get(tile).flatten();
            let goal = TilePos::new(2, 5);
            let field = CostField::spread(frame, [goal], toll, |_| false);
            let mut plain = Grid::new(frame, None);
            plain.set(goal, Some(0));
            for tile in
                frame.bounds().tiles().cycle().take(17 * 11 * 80).filter(|&tile| tile != goal)
            {
                let best =
                    tile.neighbors().into_iter().filter_map(|next| plain.get(next).flatten()).min();
                plain.set(tile, best.zip(toll(tile)).map(|(best, toll)| best + Cost::from(toll)));
            }
            for tile in frame.bounds().tiles() {
                assert_eq!(field.cost(tile), plain.get(tile).flatten());
                let tolled = field.path(tile).filter(|&step| frame.locate(step) != Some(goal));
                let paid: Cost = tolled.filter_map(toll).map(Cost::from).sum();
                assert_eq!(paid, field.cost(tile).unwrap_or(0));
            }
        }
    }
}
