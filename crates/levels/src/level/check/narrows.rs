//! Finds the passages that are too narrow for the hull with the fair margin, and how narrow each is.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;

use super::FlightMap;
use super::finding::{Finding, FindingKind};
use super::space::{OpenTiles, footprint};
use crate::level::bits::BitGrid;
use crate::level::measures::{FAIR_MARGIN, MARGIN_STEP};
use crate::level::{Grid, Pixel, TilePos, TileRect};

/// Passages nearer than this many pixels are one passage, seen with different colors active.
const SAME_PASSAGE: f32 = 48.0;
/// An opening with fewer fair spots than this is a nook, and nobody needs to get into it.
const SMALLEST_CHAMBER: u32 = 6;

/// The most chambers that are compared. Each needs a grid of the whole map, so passages to any further ones are
/// not listed.
const MOST_CHAMBERS: usize = 500;

/// Each place where chambers that the fair hull fits in are joined only by something tighter.
pub fn narrow_passages(open: &OpenTiles, FlightMap { space, reach }: &FlightMap) -> Vec<Finding> {
    let footprint = |margin: i32| footprint(space.hull.size, margin);
    let mut found: Vec<Finding> = Vec::new();
    for region in reach.0.node_weights() {
        let tiles = &open.0[region.switches];
        let mut fair = tiles.fits(footprint(FAIR_MARGIN));
        fair &= &region.spots;
        let chambers: Vec<BitGrid> = fair
            .parts()
            .filter(|part| part.count() >= SMALLEST_CHAMBER)
            .take(MOST_CHAMBERS)
            .collect();
        let mut joined: UnionFind<usize> = UnionFind::new(chambers.len());
        // From wide to tight, so that two chambers are joined by the best passage between them.
        for clearance in (0..FAIR_MARGIN).step_by(MARGIN_STEP as usize).rev() {
            let spots = tiles.fits(footprint(clearance));
            let roomier = tiles.fits(footprint(clearance + MARGIN_STEP));
            for spot in meetings(&chambers, &roomier, &spots, &mut joined) {
                let at = TileRect::at(spot, footprint(clearance)).pixels().centre();
                if found.iter().all(|old| old.at.point().distance(at) > SAME_PASSAGE) {
                    found.push(Finding {
                        kind: FindingKind::NarrowPassage { clearance },
                        at: Pixel::nearest(at),
                    });
                }
            }
        }
    }
    found
}

/// Spreads each chamber over all that `roomier` lets it reach, then on through `spots`. Returns
/// the places where chambers that were apart meet, and joins them.
fn meetings(
    chambers: &[BitGrid],
    roomier: &BitGrid,
    spots: &BitGrid,
    joined: &mut UnionFind<usize>,
) -> Vec<TilePos> {
    let mut owner: Grid<Option<usize>> = Grid::new(spots.frame(), None);
    let mut queue: VecDeque<TilePos> = VecDeque::new();
    for (index, chamber) in chambers.iter().enumerate() {
        let unowned = chamber.tiles().next().filter(|&seed| owner.get(seed) == Some(None));
        for spot in unowned.map(|seed| roomier.flood(seed)).iter().flat_map(BitGrid::tiles) {
            owner.set(spot, Some(index));
            queue.push_back(spot);
        }
    }
    let mut places: Vec<TilePos> = Vec::new();
    while let Some(spot) = queue.pop_front() {
        let Some(mine) = owner.get(spot).flatten() else { continue };
        for next in spot.neighbors().into_iter().filter(|&next| spots.contains(next)) {
            match owner.get(next).flatten() {
                Some(theirs) if joined.union(mine, theirs) => places.push(next),
                Some(_) => {}
                None => {
                    owner.set(next, Some(mine));
                    queue.push_back(next);
                }
            }
        }
    }
    places
}
