//! Puts a theme's hazards into a finished cave, across the lanes that pilots fly.

use rand::seq::{IndexedRandom, SliceRandom};

use super::cave::Cave;
use crate::graph::{Color, RoomId};
use crate::level::{Danger, Level, Object, ObjectKind, TILE, Tile, TilePos};
use crate::random::Random;

/// In tiles. A lower gap is too tight to dodge in, and a higher hazard runs off the screen.
const HEIGHTS: std::ops::RangeInclusive<i32> = 7..=17;
/// Tiles kept clear to each side of a hazard, and above and below it.
const BESIDE: i32 = 8;
const ABOVE: i32 = 2;
/// The places that are tried for one hazard.
const TRIES: usize = 60;

pub(super) fn place(level: &mut Level, cave: &Cave, danger: Danger, random: &mut Random) {
    let mut rooms: Vec<RoomId> = cave.rooms.iter().skip(1).map(|room| room.id).collect();
    rooms.shuffle(random);
    let count = match danger {
        Danger::None => 0,
        Danger::Low => rooms.len().div_ceil(3),
        Danger::Usual => rooms.len().div_ceil(2),
        Danger::High | Danger::Deadly => rooms.len(),
    };
    let colors: Vec<Color> = cave.gates.iter().map(|gate| gate.color).collect();
    for room in rooms {
        let color = colors.choose(random).copied().unwrap_or(Color::Blue);
        let Some(kind) =
            ObjectKind::hazard_of(level.theme, color).filter(|_| level.hazards().count() < count)
        else {
            return;
        };
        let mut lanes = cave.keep_air.clone();
        lanes &= &cave.room(room).interior;
        let mut tiles: Vec<TilePos> = lanes.tiles().collect();
        let mut hazards = tiles
            .partial_shuffle(random, TRIES)
            .0
            .iter()
            .map(|&tile| level.hazard_through(tile, kind));
        if let Some(hazard) = hazards.find(|hazard| fits(level, cave, hazard)) {
            level.objects.push(hazard);
        }
    }
}

fn fits(level: &Level, cave: &Cave, hazard: &Object) -> bool {
    let (area, height) = (hazard.rect().tiles(), hazard.rect().size.height / TILE);
    let is_air = |tile: TilePos| level.terrain.tile(tile) == Tile::Air;
    // It stands in the open, between a ceiling and a floor that are wide enough to hold it.
    let is_held = |y: i32| (area.x..area.right()).all(|x| !is_air(TilePos::new(x, y)));
    let around = area.grown(BESIDE, ABOVE);
    let is_near = |object: &Object| match object.kind {
        ObjectKind::Drone | ObjectKind::Gunship | ObjectKind::Heart => {
            object.rect().tiles().overlaps(area)
        }
        _ => object.rect().tiles().grown(1, 2).overlaps(around),
    };
    HEIGHTS.contains(&height)
        && area.grown(1, -2).tiles().all(is_air)
        && [area.y - 1, area.bottom()].into_iter().all(is_held)
        && !cave.approaches.any_in(area.grown(1, 0))
        && !cave.breakable.any_in(around)
        && !level.objects.iter().any(is_near)
}
