//! Puts a theme's hazards into a finished cave, across the lanes that pilots fly.

use rand::seq::{IndexedRandom, SliceRandom};

use super::cave::Cave;
use crate::graph::{Color, RoomId};
use crate::level::check::hazards::crowded;
use crate::level::hazards::Hazard;
use crate::level::{Danger, Level, Object, ObjectId, ObjectKind, Tile, TilePos, TileRect};
use crate::random::Random;

/// The heights that a hazard may have, in tiles. A lower gap is too tight to dodge in, and a higher hazard runs
/// off the screen.
const HEIGHTS: std::ops::RangeInclusive<i32> = 6..=24;
/// Tiles kept clear around a doorway, so that nobody is hit while lining up.
const DOORWAY_GAP: i32 = 3;
/// How many places are tried for one hazard.
const TRIES: usize = 200;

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
        if let Some(hazard) = hazards.find(|&hazard| fits(level, cave, hazard)) {
            level.objects.push(hazard);
        }
    }
}

fn fits(level: &Level, cave: &Cave, object: Object) -> bool {
    let Some(spec) = object.kind.hazard() else { return false };
    let area = object.rect().tiles();
    let id = ObjectId(level.objects.len());
    let is_air = |tile: TilePos| level.terrain.tile(tile) == Tile::Air;
    let is_rock = |y: i32| level.terrain.tile(TilePos::new(area.middle().x, y)) == Tile::Rock;
    let is_at_doorway = |doorway: &TileRect| doorway.grown(DOORWAY_GAP, DOORWAY_GAP).overlaps(area);
    HEIGHTS.contains(&area.height)
        && [area.y - 1, area.bottom()].into_iter().all(is_rock)
        && area.grown(0, -1).tiles().all(is_air)
        && !level.plan.iter().flat_map(|plan| &plan.doorways).any(is_at_doorway)
        && !level.objects.iter().any(|other| other.rect().tiles().grown(2, 0).overlaps(area))
        && crowded(level, Hazard { id, object, spec }, &cave.breakable, None).is_none()
}
