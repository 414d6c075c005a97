//! A level's random style, such as its proportions and roughness. Without it, all levels of one size would look
//! alike.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::character::Character;
use super::sizes::CaveSizes;
use crate::level::{Danger, Intensity};
use crate::random::Random;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The map's width over its height.
    pub aspect: f32,
    /// The map's area, divided by the sum of each room's two radii multiplied together. Tightly packed rooms
    /// need 3.5.
    pub spacing: f32,
    /// A kind of room that comes up more often than the others.
    pub favorite: Character,
    /// Walls bulge into a room where the noise is above this level. A lower level gives craggier walls.
    pub smoothness: f32,
    /// Multiplies the rooms' radii.
    pub scale: f32,
    /// Multiplies the number of enemies.
    pub threat: f32,
    /// The least enemies in a room that only a puzzle's shortest plan needs.
    pub guards: usize,
    /// The share of rooms in which someone waits.
    pub people: f32,
    /// How often each room is moved while the drawing is packed into its box.
    pub packing_rounds: u32,
    /// How many times the rooms are grown on one drawing before that drawing is given up.
    pub growths: u32,
    pub sizes: CaveSizes,
}

impl Style {
    pub fn draw(intensity: Option<Intensity>, sizes: CaveSizes, random: &mut Random) -> Self {
        use Character::*;
        let favorite =
            [Grotto, Hall, Shaft, Pillars, Islands].choose(random).copied().unwrap_or(Grotto);
        let lean = match favorite {
            Shaft => 0.55,
            Hall => 1.3,
            _ => 1.0,
        };
        let mut share =
            || intensity.map_or_else(|| random.random_range(0.2..0.7), Intensity::share);
        let scale = 0.65 + 0.8 * share();
        let threat = 2.4 * share();
        let people = 0.1 + 1.1 * share();
        Self {
            aspect: lean * libm::expf(random.random_range(-0.1..0.95)),
            spacing: random.random_range(4.2..5.2),
            favorite,
            smoothness: random.random_range(0.1..0.5),
            scale,
            threat,
            guards: 2,
            people,
            packing_rounds: 220,
            growths: 1,
            sizes,
        }
    }

    pub fn with_danger(self, danger: Danger) -> Self {
        let (threat, guards) = match danger {
            Danger::None => (0.0, 0),
            Danger::Low => (0.5 * self.threat, 1),
            Danger::Usual => return self,
            Danger::High => (1.5 * self.threat, 3),
            Danger::Deadly => (2.0 + 2.0 * self.threat, 3),
        };
        Self { threat, guards, ..self }
    }

    /// A puzzle's graph has more cycles, so in most drawings some room ends up too narrow. This style gives
    /// more space, packs for less time and retries the growing. Together those save over a quarter of the
    /// time at 24 rooms.
    pub fn for_puzzle(self) -> Self {
        Self { spacing: 1.15 * self.spacing, packing_rounds: 130, growths: 3, ..self }
    }

    /// Generator 3's rooms are small and calm, so that a move takes seconds and a wrong idea is cheap to try.
    pub fn compact(self) -> Self {
        Self { scale: 0.45 + 0.3 * self.scale, threat: 0.6 * self.threat, ..self.for_puzzle() }
    }
}
