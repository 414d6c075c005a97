//! What a pilot has seen of a level.

use std::f32::consts::TAU;

use glam::Vec2;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::check::space::FlightSpace;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::{Extent, Frame, Object, ObjectKind, TilePos, TileRect};

use crate::game::sim::hull::tiles_under;
use crate::game::sim::{Course, Snapshot};

/// Half the width and height, in tiles, of the oval that the screen always shows.
const RANGE: Extent = Extent::new(24, 15);
/// The number of lines of sight, which is enough to keep their ends under a tile apart. Each is followed in
/// strides of `STRIDE` pixels.
const RAYS: u32 = 160;
const STRIDE: f32 = 5.0;
/// This many tiles past a draft count as seen, which is enough to hold the hull where the draft lets go.
const PAST_A_DRAFT: i32 = 5;

#[derive(Clone)]
pub struct Sight(pub BitGrid);

impl Sight {
    pub fn new(frame: Frame) -> Self {
        Self(BitGrid::new(frame))
    }

    pub fn whole(frame: Frame) -> Self {
        Self(BitGrid::new(frame).complement())
    }

    pub fn see(&mut self, area: TileRect) {
        self.0.fill(area);
    }

    pub fn look_from(&mut self, at: Vec2) {
        let eye = TilePos::containing(at);
        for down in -RANGE.height..=RANGE.height {
            let height = down as f32 / (RANGE.height + 1) as f32;
            let half = (RANGE.width as f32 * (1.0 - height * height).sqrt()) as i32;
            self.0.fill(TileRect::new(eye.x - half, eye.y + down, 2 * half + 1, 1));
        }
    }

    /// Sees the same oval, but only as far as the first solid tile in each direction. A gate is
    /// seen whole.
    pub fn look_along_lines(&mut self, sim: &Snapshot) {
        let reach = RANGE.vector() * TILE as f32;
        for ray in 0..RAYS {
            let end = Vec2::from_angle(ray as f32 * TAU / RAYS as f32) * reach;
            let strides = (end.length() / STRIDE) as u32;
            for stride in 0..=strides {
                let tile =
                    TilePos::containing(sim.hull.at + end * (stride as f32 / strides as f32));
                self.0.insert(tile);
                if sim.obstacles.blocked.contains(tile) {
                    break;
                }
            }
        }
        // The tiles that the hull is about to touch count as seen, even if a corner hides them from its centre.
        self.0.fill(tiles_under(sim.hull.at, TILE as f32 + 2.0));
        for gate in &sim.course.gates {
            if self.0.any_in(gate.bounds) {
                self.0.fill(gate.bounds);
            }
        }
    }

    /// Where the hull can be, with all that has not been seen taken for rock.
    pub fn known_space(&self, course: &Course) -> FlightSpace {
        let mut open = course.knowledge().open.clone();
        let mut known = self.0.clone();
        // Whoever sees a draft can tell that it leads somewhere.
        let seen = course.winds.iter().filter(|wind| self.knows(course.level.object(wind.object)));
        let space = &course.knowledge().flight_map.space;
        for wind in seen.flat_map(|wind| space.winds_joined_to(wind.object)) {
            for tiles in 0..=PAST_A_DRAFT {
                known.fill(wind.towards.shift(wind.tiles, tiles));
            }
        }
        for switches in open.0.keys() {
            open.0[switches] &= &known;
        }
        FlightSpace::new(&course.level, &open, course.level.start(), 0)
    }

    /// A draft is known as soon as any of its wind has been seen.
    pub fn knows(&self, object: &Object) -> bool {
        match object.kind {
            ObjectKind::Draft { .. } => self.0.any_in(object.rect().tiles().grown(1, 1)),
            _ => self.has_seen(object.centre()),
        }
    }

    /// An object outside the map counts as seen once the nearest edge of the map has been.
    pub fn has_seen(&self, at: Vec2) -> bool {
        let last = self.0.frame().bounds().pixels().end().point() - 1.0;
        self.0.contains(TilePos::containing(at.clamp(Vec2::ZERO, last)))
    }
}

#[cfg(test)]
mod tests {
    use rescue_levels::level::sketch;

    use super::*;
    use crate::game::Flight;

    #[test]
    fn lines_of_sight_stop_at_rock_and_shut_doors_and_the_oval_does_not() {
        let level = sketch::level(&["#########", "#p#...1p#", "#.#.Sp1.#", "#########"]);
        let [mut oval, mut lines] = [(); 2].map(|()| Sight::new(level.frame()));
        oval.look_from(level.start().centre());
        Flight::new(&level).inspect(|sim| lines.look_along_lines(sim));
        let seen = |sight: &Sight| {
            Vec::from_iter(level.objects().iter().map(|person| sight.has_seen(person.centre())))
        };
        assert_eq!((seen(&oval), seen(&lines)), (vec![true; 3], vec![false, false, true]));
    }
}
