//! Rules on where a draft may be.

use super::Rulebook;
use super::finding::{Finding, FindingKind};
use super::space::FlightSpace;
use crate::level::bits::BitGrid;
use crate::level::measures::{DRAFT_GLIDE, PERSON_LEASH, PICKUP_RANGE, TILE};
use crate::level::{Level, Object, ObjectKind, Tile, TilePos, TileRect, Wind};

pub fn findings(level: &Level, space: &FlightSpace, rules: Rulebook) -> Vec<Finding> {
    if space.winds.is_empty() {
        return Vec::new();
    }
    let doors = level.terrain.0.mask(Tile::is_door);
    let breakable = level.terrain.0.mask(|tile| tile == Tile::Breakable);
    let fault = |&wind: &Wind| {
        let door = doors.any_in(wind.tiles).then_some("door");
        let kind = match door.or_else(|| overlapped(level, space, wind)) {
            Some(what) => FindingKind::DraftOverlaps { what },
            None if reaches_a_person(level, space, wind) => FindingKind::DraftReachesPerson,
            None if !has_clear_end(space, wind, &breakable) => FindingKind::DraftBlocked,
            None if rules == Rulebook::Current && blows_onto(space, wind, &breakable) => {
                FindingKind::DraftBlocked
            }
            None => return None,
        };
        Some(Finding::on(level.object(wind.object), kind))
    };
    space.winds.iter().filter_map(fault).collect()
}

fn filled(space: &FlightSpace, area: TileRect) -> BitGrid {
    let mut tiles = BitGrid::new(space.frame);
    tiles.fill(area);
    tiles
}

/// The name of an object that the draft overlaps, if any. Two drafts that blow different ways count as
/// overlapping if one hull could touch both.
fn overlapped(level: &Level, space: &FlightSpace, wind: Wind) -> Option<&'static str> {
    let tiles = filled(space, wind.tiles);
    let mut spots = filled(space, space.over(wind.tiles));
    let mut fitting = BitGrid::new(space.frame);
    for free in space.free.values() {
        fitting |= free;
    }
    spots &= &fitting;
    let overlaps = |object: &&Object| match object.kind {
        ObjectKind::Draft { towards, .. } if towards != wind.towards => {
            tiles.any_in(object.rect().tiles())
                || spots.any_in(space.over(object.rect().tiles()).grown(1, 1))
        }
        kind => {
            (kind.move_kind().is_some() || kind == ObjectKind::FuelPad)
                && tiles.any_in(object.rect().tiles())
        }
    };
    let others = level.ids(|_| true).filter(|&id| id != wind.object);
    others.map(|id| level.object(id)).find(overlaps).map(|object| object.kind.name())
}

/// Whether someone could be picked up from inside the draft. Such a person would belong to no area.
fn reaches_a_person(level: &Level, space: &FlightSpace, wind: Wind) -> bool {
    let area = wind.tiles.pixels();
    // The hull's centre can be this far from the draft's while it is carried.
    let reach =
        (area.size.vector() + space.hull.size.vector()) / 2.0 + glam::Vec2::X * PERSON_LEASH as f32;
    level.all(ObjectKind::Person).any(|id| {
        let gap = space.frame.delta(area.centre(), level.object(id).centre()).abs() - reach;
        gap.max(glam::Vec2::ZERO).length() <= PICKUP_RANGE
    })
}

/// Whether the draft blows a hull against one of `tiles` that the hull was not touching before.
fn blows_onto(space: &FlightSpace, wind: Wind, tiles: &BitGrid) -> bool {
    let touches = |spot: TilePos| tiles.any_in(TileRect::at(spot, space.footprint));
    space.over(wind.tiles).tiles().any(|spot| {
        touches(wind.towards.step(spot, 1))
            && !touches(spot)
            && space.free.values().any(|free| free.contains(spot))
    })
}

/// Whether a hull that is anywhere in the draft comes out, and has room to glide to a stop.
fn has_clear_end(space: &FlightSpace, wind: Wind, breakable: &BitGrid) -> bool {
    space.free.keys().all(|switches| {
        let glides = |spot: TilePos| {
            space.way_out(switches, wind, spot).is_some_and(|end| {
                (0..=DRAFT_GLIDE / TILE).map(|tiles| wind.towards.step(end, tiles)).all(|spot| {
                    space.steady[switches].contains(spot)
                        && !breakable.any_in(TileRect::at(spot, space.footprint))
                })
            })
        };
        space
            .over(wind.tiles)
            .tiles()
            .filter(|&spot| space.free[switches].contains(spot))
            .all(glides)
    })
}
