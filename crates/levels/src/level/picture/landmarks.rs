//! Gives each room something to be remembered by. A landmark is only drawn, and is in no file.

use std::collections::BTreeMap;

use glam::Vec2;

use super::art::{Cel, Sheet};
use crate::graph::RoomId;
use crate::level::rooms::RoomMap;
use crate::level::{Extent, Level, TILE, Tile, TilePos, TileRect};
use crate::random::scramble;

/// The air that a landmark needs, in tiles.
const SPACE: Extent = Extent::new(4, 6);
/// A landmark needs this many more tiles of air above it, so that it never seems to block the way.
const HEADROOM: i32 = 4;
/// A landmark is placed as far from other things as it can be, up to this many tiles. It is left out if it
/// would touch one.
const FAR_ENOUGH: i32 = 10;
/// A landmark's foot lies this many pixels into the floor, because the floor is uneven.
const SUNK: f32 = 4.0;

/// The landmarks' names, in the order of their pictures.
const NAMES: [&str; 10] = [
    "waterfall",
    "wreck",
    "crystals",
    "skull",
    "mushroom",
    "hut",
    "tree",
    "statue",
    "wheel",
    "arch",
];
/// An object is by a landmark that is within this many pixels.
const NEAR: f32 = 26.0 * TILE as f32;

#[derive(Clone, Copy, Debug)]
pub struct Landmark {
    pub cel: Cel,
    pub centre: Vec2,
}

impl Landmark {
    /// Words that say where `at` is, such as ", by the wreck". They are empty if no landmark of its room is
    /// near.
    pub fn place_of(at: Vec2, all: &[Self], rooms: &RoomMap) -> String {
        let room = |at: Vec2| rooms.room(TilePos::containing(at));
        let near = all.iter().filter(|landmark| {
            landmark.centre.distance(at) < NEAR
                && room(at).is_none_or(|own| room(landmark.centre) == Some(own))
        });
        let nearest = near.min_by_key(|landmark| landmark.centre.distance(at) as u32);
        nearest.map_or_else(String::new, Self::words)
    }

    /// Whether `text` names this landmark, in the words of [`Self::place_of`].
    pub fn is_named_in(&self, text: &str) -> bool {
        text.contains(&self.words())
    }

    fn words(&self) -> String {
        format!(", by the {}", NAMES[self.cel.frame % NAMES.len()])
    }

    /// A level's landmarks, at most one for each room. Any ten rooms in a row get different ones.
    pub fn all(level: &Level, rooms: &RoomMap) -> Vec<Self> {
        let rock = level.terrain.0.mask(|tile| tile == Tile::Rock);
        let mut taken = level.terrain.0.mask(Tile::is_door);
        level.objects.iter().for_each(|object| taken.fill(object.rect().tiles()));
        let mut best: BTreeMap<RoomId, Site> = BTreeMap::new();
        let mut corners = level.terrain.0.mask(|tile| tile == Tile::Air).fits(SPACE);
        corners &= &rock.grown(1).shifted(0, -SPACE.height);
        for area in corners.tiles().map(|corner| TileRect::at(corner, SPACE)) {
            let floor = TileRect::new(area.x, area.bottom(), area.width, 1);
            let is_fit =
                !rock.any_in(TileRect::new(area.x, area.y - HEADROOM, area.width, HEADROOM))
                    && rock.count_in(floor) >= 3
                    && rock.all_in(TileRect { y: floor.y + 1, ..floor });
            let Some(room) = rooms.room(area.middle()).filter(|_| is_fit) else { continue };
            let distance = (1..=FAR_ENOUGH)
                .take_while(|&tiles| !taken.any_in(area.grown(tiles, tiles / 2)))
                .count();
            let site =
                Site { distance, headroom: -rock.count_in(area.grown(1, 0)), foot: floor.corner() };
            if distance > 0 && best.get(&room).is_none_or(|other| site > *other) {
                best.insert(room, site);
            }
        }
        let first = scramble(level.frame().width, level.frame().height, 11) as usize
            % Sheet::Landmark.frames();
        let landmark = |(index, site): (usize, Site)| {
            let cel = Sheet::Landmark.cel(first + index);
            let rise = Vec2::new(
                (SPACE.width * TILE / 2) as f32,
                SUNK - cel.rect().size.height as f32 / 2.0,
            );
            Self { cel, centre: site.foot.corner().point() + rise }
        };
        best.into_values().enumerate().map(landmark).collect()
    }
}

/// A possible place for a landmark. Of two sites, the greater is the better.
#[derive(PartialEq, PartialOrd)]
struct Site {
    distance: usize,
    headroom: i32,
    foot: TilePos,
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn nearly_every_room_of_an_old_or_new_level_has_a_landmark_of_its_own() {
        for code in ["RE1-8-3-1", "RE2-8-3-2", "RE3-8-3-3-K0", "RE3-8-3-4-K1"] {
            let level = crate::generate::generate(code.parse().unwrap()).unwrap();
            let all = Landmark::all(&level, &RoomMap::of(&level));
            assert!(
                all.len() >= 6 && all.iter().map(|landmark| landmark.cel.frame).all_unique(),
                "{code}: {all:?}"
            );
        }
    }
}
