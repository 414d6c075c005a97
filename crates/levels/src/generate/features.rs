//! Hollows each room out, and builds what gives it its character: ledges, pillars and islands.
//!
//! Nothing here needs to keep a way open. Lanes are cut through whatever stands in their way.

use glam::Vec2;
use rand::RngExt;

use super::cave::{Cave, Room};
use super::character::Character;
use super::style::Style;
use crate::level::bits::BitGrid;
use crate::level::{Extent, TilePos, TileRect};
use crate::random::{Random, noise};

/// Walls bulge into a room by up to this many tiles.
const BULGE: usize = 5;

pub(super) fn shape(cave: &mut Cave, style: Style, random: &mut Random) {
    let mut air = hollow(cave, style.smoothness, random.random());
    for room in &cave.rooms {
        let mut own = air.clone();
        own &= &room.interior;
        let mut rock = BitGrid::new(cave.frame);
        match room.character {
            Character::Grotto => {}
            Character::Hall => mounds(room, &own, &mut rock, random),
            Character::Shaft => ledges(room, &own, &mut rock, random),
            Character::Pillars => pillars(room, &own, &mut rock, random),
            Character::Islands => islands(&own, &mut rock, 3, random),
        }
        // Islands go in every kind of room, because a wide empty space is dull to fly through.
        own -= &rock;
        islands(&own.shrunk(2), &mut rock, 1, random);
        rock &= &room.interior;
        air -= &rock;
    }
    air |= &cave.keep_air;
    cave.air = air;
}

/// The interiors with their corners rounded, and their walls pushed in by smooth noise.
fn hollow(cave: &Cave, smoothness: f32, salt: u32) -> BitGrid {
    let mut depths: Vec<BitGrid> = vec![cave.interiors.majority().majority()];
    for depth in 0..BULGE {
        depths.push(depths[depth].shrunk(1).majority());
    }
    let mut air = depths[BULGE].clone();
    let mut rim = depths[0].clone();
    rim -= &air;
    for tile in rim.tiles() {
        let at = Vec2::new(tile.x as f32, tile.y as f32);
        let swell = 0.75 * noise(at / 11.0, salt) + 0.25 * noise(at / 4.0, !salt);
        let depth = ((swell - smoothness) * 2.0 * BULGE as f32) as usize;
        if depths[depth.min(BULGE)].contains(tile) {
            air.insert(tile);
        }
    }
    air &= &cave.interiors;
    air
}

/// The longest vertical run of `air` in column `x`.
fn tallest_run(air: &BitGrid, bounds: TileRect, x: i32) -> TileRect {
    let mut best = TileRect::new(x, bounds.y, 1, 0);
    let mut run = best;
    for y in bounds.y..bounds.bottom() {
        run = match air.contains(TilePos::new(x, y)) {
            true => TileRect { height: run.height + 1, ..run },
            false => TileRect::new(x, y + 1, 1, 0),
        };
        best = if run.height > best.height { run } else { best };
    }
    best
}

/// Places from `first` up to `end`, about `pitch` apart.
fn spaced(first: i32, end: i32, pitch: i32, random: &mut Random) -> Vec<i32> {
    let start = first + random.random_range(0..pitch / 3);
    let next = |&at: &i32| Some(at + pitch + random.random_range(-2..=2));
    std::iter::successors(Some(start), next).take_while(|&at| at < end).collect()
}

/// Adds bumps to the floor and the ceiling in turn, so that the way along a hall weaves.
fn mounds(room: &Room, air: &BitGrid, rock: &mut BitGrid, random: &mut Random) {
    let mut hangs: bool = random.random();
    for x in spaced(room.bounds.x + 10, room.bounds.right() - 9, 16, random) {
        let run = tallest_run(air, room.bounds, x);
        let height = (run.height - 10).min(random.random_range(6..11));
        for rise in -3..height {
            let y = if hangs { run.y + rise } else { run.bottom() - 1 - rise };
            let half = if hangs { (height - rise) / 2 + 1 } else { height - rise + 3 };
            rock.fill(TileRect::new(x - half, y, 2 * half, 1));
        }
        hangs = !hangs;
    }
}

/// Shelves from the left and right walls in turn, flat on top and tapering below.
fn ledges(room: &Room, air: &BitGrid, rock: &mut BitGrid, random: &mut Random) {
    let mut from_left: bool = random.random();
    for y in spaced(room.bounds.y + 9, room.bounds.bottom() - 9, 12, random) {
        let row =
            || (room.bounds.x..room.bounds.right()).filter(|&x| air.contains(TilePos::new(x, y)));
        let (Some(left), Some(right)) = (row().next(), row().next_back()) else { continue };
        let length = ((right - left) * random.random_range(45..60) / 100).min(right - left - 10);
        for (depth, inset) in (0..).zip([0, 0, 2, 5, 8, 11, 13]) {
            let reach = length - inset;
            let x = if from_left { left - 4 } else { right + 1 - reach };
            rock.fill(TileRect::new(x, y + depth, reach + 4, 1));
        }
        from_left = !from_left;
    }
}

/// Columns from floor to ceiling, each pinched to a gap at its own height.
fn pillars(room: &Room, air: &BitGrid, rock: &mut BitGrid, random: &mut Random) {
    const GAP: i32 = 9;
    for x in spaced(room.bounds.x + 11, room.bounds.right() - 11, 16, random) {
        let run = tallest_run(air, room.bounds, x);
        if run.height < GAP + 7 {
            continue;
        }
        let gap = run.y + random.random_range(2..run.height - GAP - 1);
        for y in (run.y - 3..run.bottom() + 3).filter(|y| !(gap..gap + GAP).contains(y)) {
            let from_gap = (gap - y).max(y - gap - GAP + 1);
            let flare = (4 - (y - run.y).min(run.bottom() - y)).max(0);
            let width = (2 + from_gap / 2).min(5) + flare;
            rock.fill(TileRect::new(x - width / 2, y, width, 1));
        }
    }
}

/// Floating rocks, flat on top, wherever a lane fits all round one.
fn islands(air: &BitGrid, rock: &mut BitGrid, most: u32, random: &mut Random) {
    const MOAT: Extent = Extent::new(6, 6);
    const DEPTH: i32 = 6;
    let mut open = air.clone();
    for _ in 0..most {
        let width = random.random_range(10..17);
        let spots = open.fits(Extent::new(width + 2 * MOAT.width, DEPTH + 2 * MOAT.height - 1));
        let Some(spot) = spots.tiles().nth(random.random_range(0..spots.count().max(1)) as usize)
        else {
            continue;
        };
        let mut row = TileRect::new(spot.x + MOAT.width, spot.y + MOAT.height, width, 1);
        open.clear(TileRect { height: DEPTH, ..row }.grown(2, 2));
        for depth in 0..DEPTH + 1 {
            rock.fill(row);
            let [left, right] =
                [(); 2].map(|()| if depth == 0 { 0 } else { random.random_range(0..=2) });
            row = TileRect::new(row.x + left, row.y + 1, row.width - left - right, 1);
        }
    }
}
