//! Roughens the rock, smooths it by cellular automaton, hangs stalactites, and makes the tiles.

use rand::{Rng, RngExt};

use super::cave::Cave;
use super::character::Character;
use crate::level::bits::BitGrid;
use crate::level::{Extent, Grid, Terrain, Tile, TilePos, TileRect};
use crate::random::Random;

const SMOOTHING_STEPS: u32 = 2;
/// Rock in smaller lumps than this is too small to see.
const SMALLEST_ROCK: u32 = 14;

pub(super) fn finish(cave: &Cave, random: &mut Random) -> Terrain {
    let restrain = |mut air: BitGrid| {
        air &= &cave.interiors;
        air -= &cave.keep_rock;
        air |= &cave.keep_air;
        air
    };
    let mut air = roughened(&restrain(cave.air.clone()), random);
    for _ in 0..SMOOTHING_STEPS {
        air = restrain(air.majority());
    }
    sweep_crumbs(&mut air);
    let mut air = restrain(without_crannies(&air, cave));
    spikes(cave, &mut air, random);

    let tile = |at: TilePos| if air.contains(at) { Tile::Air } else { Tile::Rock };
    let mut grid = Grid::from_fn(cave.frame, tile);
    for at in cave.breakable.tiles() {
        grid.set(at, Tile::Breakable);
    }
    for gate in &cave.gates {
        grid.fill(gate.tiles, Tile::Door(gate.color));
    }
    Terrain(grid)
}

pub(crate) fn sweep_crumbs(air: &mut BitGrid) {
    for crumb in air.complement().parts().filter(|rock| rock.count() < SMALLEST_ROCK) {
        *air |= &crumb;
    }
}

/// Flips a quarter of the tiles along the walls, on both sides.
pub(crate) fn roughened(air: &BitGrid, random: &mut Random) -> BitGrid {
    let mut scatter = || BitGrid::scattered(air.frame(), 2, || random.next_u64());
    let mut dug = air.grown(1);
    dug &= &scatter();
    let mut filled = scatter();
    filled -= &air.shrunk(1);
    let mut rough = air.clone();
    rough -= &filled;
    rough |= &dug;
    rough
}

/// Fills cracks, and the air that lies behind them, where a pilot could only get wedged.
fn without_crannies(air: &BitGrid, cave: &Cave) -> BitGrid {
    const PROBE: Extent = Extent::new(4, 3);
    let mut open = air.fits(PROBE).flood(cave.rooms[0].anchors[0]).covered(PROBE).grown(1);
    open &= air;
    open.flood(cave.rooms[0].anchors[0])
}

/// Stalactites and stalagmites, wherever one leaves a lane's height of air beyond its tip.
fn spikes(cave: &Cave, air: &mut BitGrid, random: &mut Random) {
    for room in &cave.rooms {
        let [hanging, standing] = match room.character {
            Character::Hall | Character::Grotto => [0.5, 0.12],
            Character::Pillars => [0.3, 0.15],
            Character::Shaft | Character::Islands => [0.2, 0.04],
        };
        for (down, chance) in [(1, hanging), (-1, standing)] {
            let mut roots = air.clone();
            roots -= &air.shifted(0, down);
            roots &= &room.interior;
            for root in roots.tiles() {
                if random.random_bool(chance) {
                    spike(cave, air, root, down, random.random_range(2..=5));
                }
            }
        }
    }
}

fn spike(cave: &Cave, air: &mut BitGrid, root: TilePos, down: i32, length: i32) {
    let column = |first: i32, last: i32| {
        let [from, to] = [root.y + down * first, root.y + down * last];
        TileRect::spanning(TilePos::new(root.x, from.min(to)), TilePos::new(root.x, from.max(to)))
    };
    let base = column(-1, -1).grown(1, 0);
    let is_free = !cave.keep_air.any_in(column(0, length).grown(1, 0))
        && air.all_in(column(1, length + 6).grown(2, 0))
        && !air.any_in(base);
    if is_free {
        air.clear(column(0, length - 1));
        air.clear(TileRect { width: 2, ..column(0, (length - 2) / 2) });
        if length > 3 {
            air.clear(column(0, 0).grown(1, 0));
        }
    }
}
