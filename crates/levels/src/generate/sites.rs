//! Finds places for things: level ground, open air, and pockets in the wall.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::cave::Cave;
use crate::graph::RoomId;
use crate::level::bits::BitGrid;
use crate::level::{Extent, TilePos, TileRect};
use crate::random::Random;

/// The thickness of the rock that is kept under level ground, and around a pocket.
const FOOTING: i32 = 2;
/// How many places are scored for one object.
const WEIGHED: usize = 90;
/// How many of the best places are then tested for a lane to them.
const TRIED: usize = 6;

/// A piece of level ground.
#[derive(Clone, Copy)]
pub(super) struct Ground {
    /// The size of the air above the ground.
    pub size: Extent,
    /// Lanes must stay above this many rows at the bottom of that air.
    pub raised: i32,
}

struct Offer {
    area: TileRect,
    merit: f32,
}

fn best_first(mut offers: Vec<Offer>) -> impl Iterator<Item = TileRect> {
    offers.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    offers.into_iter().take(TRIED).map(|offer| offer.area)
}

impl Cave {
    /// The tiles of the room's air that have rock `right` columns and `down` rows away, in a random order.
    fn beside_rock(
        &self,
        room: RoomId,
        right: i32,
        down: i32,
        random: &mut Random,
    ) -> Vec<TilePos> {
        let mut edge = self.air.clone();
        edge -= &self.air.shifted(-right, -down);
        edge &= &self.room(room).interior;
        let mut tiles: Vec<TilePos> = edge.tiles().collect();
        tiles.shuffle(random);
        tiles
    }

    fn is_vacant(&self, room: RoomId, area: TileRect) -> bool {
        let taken: [&BitGrid; 3] = [&self.approaches, &self.keep_rock, &self.obstacles];
        self.room(room).interior.all_in(area) && !taken.iter().any(|tiles| tiles.any_in(area))
    }

    /// The distance in tiles from `area` to the nearest object placed so far. Large distances all count the
    /// same.
    fn elbow_room(&self, area: TileRect) -> f32 {
        let near = self.objects.iter().map(|object| object.at.tile().steps_to(area.middle()));
        near.fold(24, i32::min) as f32
    }

    /// Levels some ground where the floor is nearly level already, and returns the air above it.
    pub fn claim_ground(
        &mut self,
        room: RoomId,
        Ground { size, raised }: Ground,
        allows: impl Fn(TileRect) -> bool,
        random: &mut Random,
    ) -> Option<TileRect> {
        let lane = self.sizes.lane;
        let footing = |area: TileRect| TileRect { y: area.bottom(), height: FOOTING, ..area };
        let floors = self.beside_rock(room, 0, 1, random).into_iter();
        let above = |tile: TilePos| {
            (0..3).map(move |lift| {
                TileRect::at(tile.offset(-size.width / 2, 1 - size.height - lift), size)
            })
        };
        let fits = |&area: &TileRect| {
            self.is_vacant(room, area) && !self.keep_air.any_in(footing(area)) && allows(area)
        };
        let is_unused = |area: &TileRect| {
            self.objects.iter().all(|object| !object.rect().tiles().overlaps(area.grown(1, 1)))
        };
        let offer = |area: TileRect| {
            let dug = area.area() - self.air.count_in(area);
            let built = self.air.count_in(footing(area));
            Offer { area, merit: 0.5 * self.elbow_room(area) - (dug + built) as f32 * 0.5 }
        };
        let offers = floors
            .flat_map(above)
            .filter(fits)
            .filter(is_unused)
            .take(WEIGHED)
            .map(offer)
            .collect();

        let stand = |area: TileRect| {
            TileRect { y: area.bottom() - raised, height: raised, ..area }.grown(-1, 0)
        };
        let anchor = |area: TileRect| {
            TilePos::new(
                area.x + (area.width - lane.width) / 2,
                area.bottom() - raised - lane.height,
            )
        };
        let area = best_first(offers)
            .find(|&area| self.can_join(room, anchor(area), &[footing(area), stand(area)]))?;
        self.keep_rock.fill(footing(area));
        self.obstacles.fill(stand(area));
        self.keep_air.fill(area);
        self.air.fill(area);
        // A shelf that juts out gets a bracket of rock under it.
        for depth in 0..FOOTING + 2 {
            self.air.clear(
                TileRect { y: area.bottom() + depth, height: 1, ..area }.grown(1 - depth, 0),
            );
        }
        self.rooms[room.index()].anchors.push(anchor(area));
        Some(area)
    }

    /// Keeps a box of `size` clear where there is air already, and a lane to it.
    pub fn claim_air(
        &mut self,
        room: RoomId,
        size: Extent,
        allows: impl Fn(TileRect) -> bool,
        random: &mut Random,
    ) -> Option<TileRect> {
        let mut open = self.air.clone();
        open &= &self.room(room).interior;
        let mut corners: Vec<TilePos> = open.fits(size).tiles().collect();
        let corners = corners.partial_shuffle(random, WEIGHED).0.iter();
        let areas = corners
            .map(|&corner| TileRect::at(corner, size))
            .filter(|&area| self.is_vacant(room, area) && allows(area));
        let offers =
            areas.map(|area| Offer { area, merit: self.elbow_room(area).min(14.0) }).collect();
        let lane = self.sizes.lane;
        let anchor = |area: TileRect| area.middle().offset(-lane.width / 2, -lane.height / 2);
        let area = best_first(offers).find(|&area| self.can_join(room, anchor(area), &[]))?;
        self.keep_air.fill(area);
        self.rooms[room.index()].anchors.push(anchor(area));
        Some(area)
    }

    /// Digs a chamber into a side wall, plugs its mouth with breakable rock, and returns it.
    pub fn claim_pocket(&mut self, room: RoomId, random: &mut Random) -> Option<TileRect> {
        const PLUG: i32 = 2;
        let lane = self.sizes.lane;
        let size = self.sizes.lane_and(2, 2);
        let inward = if random.random() { 1 } else { -1 };
        let beside = |area: TileRect, width: i32| TileRect {
            x: if inward > 0 { area.x - width } else { area.right() },
            width,
            ..area
        };
        let plug = |chamber: TileRect| TileRect {
            y: chamber.y + 1,
            height: chamber.height - 1,
            ..beside(chamber, PLUG)
        };
        let porch = |chamber: TileRect| beside(plug(chamber), lane.width);
        let shell = |chamber: TileRect| chamber.grown(FOOTING, FOOTING);

        let mut foreign = self.interiors.clone();
        foreign -= &self.room(room).interior;
        let walls = self.beside_rock(room, inward, 0, random).into_iter();
        let chambers = walls.flat_map(|tile| {
            let x = move |depth: i32| {
                if inward > 0 { tile.x + depth } else { tile.x + 1 - depth - size.width }
            };
            [2, -2]
                .map(|depth| TileRect::at(TilePos::new(x(depth), tile.y - size.height / 2), size))
        });
        let fits = |&chamber: &TileRect| {
            let shell = shell(chamber);
            let map = self.frame.bounds().grown(-1, -1);
            map.contains(shell.corner())
                && map.contains(TilePos::new(shell.right(), shell.bottom()))
                && ![&foreign, &self.keep_air, &self.approaches]
                    .iter()
                    .any(|tiles| tiles.any_in(shell))
                && !self.keep_rock.any_in(chamber.grown(PLUG, 0))
                && self.is_vacant(room, porch(chamber))
                && !self.keep_air.any_in(plug(chamber).grown(4, 4))
        };
        let offer = |area: TileRect| Offer {
            area,
            merit: (self.air.count_in(porch(area)) - self.air.count_in(shell(area))) as f32,
        };
        let offers = chambers
            .filter(fits)
            .take(WEIGHED)
            .map(offer)
            .filter(|offer| offer.merit > -25.0)
            .collect();
        let chamber = best_first(offers)
            .find(|&area| self.can_join(room, porch(area).corner(), &[shell(area)]))?;

        self.keep_rock.fill(shell(chamber));
        self.obstacles.fill(shell(chamber));
        // Rock is heaped around the pocket's shell, so that the pocket looks like part of the wall.
        for step in 0..4 {
            let back = TileRect { x: chamber.x + inward * step, ..chamber };
            self.air.clear(back.grown(FOOTING - step / 2, FOOTING + step));
            self.air.clear(back.grown(FOOTING, FOOTING - step / 2));
        }
        for area in [chamber, plug(chamber), porch(chamber)] {
            self.keep_rock.clear(area);
            self.keep_air.fill(area);
            self.air.fill(area);
        }
        let back = if inward > 0 { chamber.right() - 1 } else { chamber.x };
        for corner in [
            TileRect::new(back, chamber.y, 1, 1).grown(3, 0),
            TileRect::new(back, chamber.y, 1, 2).grown(1, 0),
        ] {
            self.keep_air.clear(corner);
            self.keep_rock.fill(corner);
        }
        self.breakable.fill(plug(chamber));
        self.approaches.fill(plug(chamber).grown(4, 4));
        self.rooms[room.index()].anchors.push(porch(chamber).corner());
        Some(chamber)
    }
}
