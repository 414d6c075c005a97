//! Halina and Guzdial, "Tree-Based Reconstructive Partitioning: A Novel Low-Data Level Generation Approach".

use std::cmp::Reverse;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::furnish::{drop_unfair_enemies, settle};
use super::playthrough::{self, Death};
use super::skeleton::Skeleton;
use super::{Remix, partition};
use crate::level::bits::BitGrid;
use crate::level::check::FlightMap;
use crate::level::check::space::OpenTiles;
use crate::level::{Level, ObjectKind, Tile};
use crate::random::Random;

/// The paper's three parameters. One that is `None` varies from level to level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trp {
    /// `t`: playthroughs, each of which opens the cave further. It varies from 1 to 4.
    pub playthroughs: Option<u32>,
    /// `s`: the most tiles across a piece of the source, up to 32. It varies from 10 to 28.
    pub segment: Option<u32>,
    /// `e`: the share of deaths whose causes are kept, from 0 to 1. It varies from 0.4 to 1.
    pub threats: Option<f32>,
}

impl Trp {
    pub(super) fn remix(self, source: &Skeleton, random: &mut Random) -> Remix {
        let playthroughs = self.playthroughs.unwrap_or_else(|| random.random_range(1..=4));
        let segment = self
            .segment
            .unwrap_or_else(|| random.random_range(10..=28))
            .clamp(1, partition::LARGEST_SIDE as u32);
        let threats = self.threats.unwrap_or_else(|| random.random_range(0.4..=1.0));

        let mut record = playthrough::play(&source.level, playthroughs, random);
        let air = partition::fill(
            &record.covered,
            &source.level.terrain.0.mask(|tile| tile != Tile::Rock),
            segment as i32,
            random,
        );
        let mut cut = BitGrid::new(air.frame());
        let grain = random.random();
        let mut repairs = 0;
        loop {
            let mut level = source.compose(&air, &cut, grain);
            for id in source.level.all(ObjectKind::Person) {
                settle(&mut level, ObjectKind::Person, source.level.object(id).centre());
            }
            let open = OpenTiles::of(&level);
            let has_people = level.all(ObjectKind::Person).count()
                == source.level.all(ObjectKind::Person).count();
            let is_playable =
                has_people && source.accepts(&level, &open, &FlightMap::new(&level, &open, 0));
            let before = cut.clone();
            if !is_playable {
                // The repair: the first of the source's lanes that has been shut is cut open again.
                let breaks = source.breaks(&open);
                let lanes = breaks
                    .iter()
                    .map(|broken| broken.lane)
                    .take(1)
                    .chain(source.lanes.iter().filter(|_| breaks.is_empty()));
                for area in lanes.flat_map(|lane| lane.boxes()) {
                    cut.fill(area);
                }
            }
            if cut == before {
                level = if is_playable { source.tidied(level) } else { level };
                for id in source.level.all(ObjectKind::Heart) {
                    settle(&mut level, ObjectKind::Heart, source.level.object(id).centre());
                }
                place_threats(&mut level, &source.level, &mut record.deaths, threats);
                return Remix {
                    people_on_path: source.people_on_path(&level),
                    level,
                    is_playable,
                    needed_repair: repairs > 0 || !is_playable,
                    repairs,
                };
            }
            repairs += 1;
        }
    }
}

/// Places enemies, deadliest first, until they account for `share` of all deaths. Each goes to the nearest
/// place where it killed the agent, or stays where it was if there is none.
fn place_threats(level: &mut Level, source: &Level, deaths: &mut [Death], share: f32) {
    deaths.sort_by_key(|death| death.enemy);
    let mut tolls: Vec<&[Death]> = deaths.chunk_by(|a, b| a.enemy == b.enemy).collect();
    tolls.sort_by_key(|toll| Reverse(toll.len()));
    let mut counted = 0;
    for toll in tolls {
        if counted as f32 >= share * deaths.len() as f32 {
            break;
        }
        counted += toll.len();
        let enemy = source.object(toll[0].enemy);
        let before = level.objects.len();
        let mut places: Vec<glam::Vec2> = toll.iter().map(|death| death.at).collect();
        places.sort_by(|a, b| a.distance(enemy.centre()).total_cmp(&b.distance(enemy.centre())));
        for at in places.into_iter().step_by(toll.len().div_ceil(8)).chain([enemy.centre()]) {
            if level.objects.len() == before {
                settle(level, enemy.kind, at);
            }
        }
    }
    drop_unfair_enemies(level);
}
