//! Puts people, hearts and enemies into a remixed cave.

use glam::Vec2;

use crate::level::check::placement::Placement;
use crate::level::measures::TILE;
use crate::level::rooms::RoomMap;
use crate::level::{Level, Object, ObjectKind, Pixel, Tile, TilePos, TileRect};

/// An object is moved at most this many tiles to where it fits.
const NUDGE: i32 = 5;

/// A person is kept this many tiles to the side of a draft or a hazard.
const SHUNNED: i32 = 7;

/// Adds an object as near to `at` as it fits, on the ground if it walks or drives. With no such
/// place, it adds nothing.
pub(super) fn settle(level: &mut Level, kind: ObjectKind, at: Vec2) {
    let size = kind.size();
    let stands = kind.needs_ground();
    let placed = |foot: TilePos| {
        Object::new(kind, foot.corner() - Pixel::new(size.width / 2 / TILE * TILE, size.height))
    };
    let fits = |object: &Object| {
        let area = object.rect().tiles();
        let is = |area: TileRect, wanted: Tile| {
            area.tiles().all(|tile| level.terrain.0.get(tile) == Some(wanted))
        };
        is(TileRect { y: area.y - 2, height: area.height + 2, ..area }, Tile::Air)
            && is(
                TileRect { y: area.bottom(), height: 1, ..area },
                if stands { Tile::Rock } else { Tile::Air },
            )
            && level.objects.iter().all(|other| {
                let is_shunned = kind == ObjectKind::Person
                    && (other.kind.hazard().is_some()
                        || matches!(other.kind, ObjectKind::Draft { .. }));
                !other.rect().tiles().overlaps(if is_shunned {
                    area.grown(SHUNNED, SHUNNED / 2)
                } else {
                    area.grown(2, 1)
                })
            })
    };
    let middle = TilePos::containing(at);
    let near =
        TileRect::spanning(middle, middle).grown(NUDGE, NUDGE).tiles().map(placed).filter(fits);
    let nearest = near.min_by(|a, b| a.centre().distance(at).total_cmp(&b.centre().distance(at)));
    if let Some(object) = nearest
        && level.objects.len() < Level::MAX_OBJECTS
    {
        level.objects.push(object);
    }
}

/// Removes enemies that threaten the start or guard a doorway.
pub(super) fn drop_unfair_enemies(level: &mut Level) {
    let findings = Placement::new(level).findings(&RoomMap::of(level));
    level.objects.retain(|object| {
        !object.kind.is_enemy()
            || findings.iter().all(|finding| finding.at != Pixel::nearest(object.centre()))
    });
}
