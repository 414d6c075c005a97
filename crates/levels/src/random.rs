//! Portable random streams, so that a seed means the same on every machine.

use glam::Vec2;
use rand::SeedableRng;

/// The one generator used wherever a result must be repeatable.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// The stream that `seed` gives the job called `name` on its `attempt`th try.
///
/// Each job has its own stream, so a change in how much one job draws leaves the others alone.
pub fn stream(seed: u64, name: &str, attempt: u32) -> Random {
    let mut hash = Fingerprint::default();
    hash.add(&seed.to_le_bytes());
    hash.add(name.as_bytes());
    hash.add(&attempt.to_le_bytes());
    Random::seed_from_u64(hash.value())
}

/// A hash that is the same on every platform and in every release.
#[derive(Default)]
pub struct Fingerprint(fnv::FnvHasher);

impl Fingerprint {
    pub fn add(&mut self, bytes: &[u8]) {
        std::hash::Hasher::write(&mut self.0, bytes);
    }

    pub fn value(&self) -> u64 {
        std::hash::Hasher::finish(&self.0)
    }
}

/// Scrambles a position into bits that look random, and are the same each time.
#[inline]
pub fn scramble(x: i32, y: i32, salt: u32) -> u32 {
    let mixed = (x as u32).wrapping_mul(0x9e37_79b1) ^ (y as u32).wrapping_mul(0x85eb_ca77) ^ salt;
    let mixed = (mixed ^ mixed >> 15).wrapping_mul(0x2c1b_3c6d);
    let mixed = (mixed ^ mixed >> 12).wrapping_mul(0x297a_2d39);
    mixed ^ mixed >> 15
}

/// Smooth noise from 0 to 1, with features about one unit across.
#[inline]
pub fn noise(at: Vec2, salt: u32) -> f32 {
    let corner = at.floor();
    let part = at - corner;
    let blend = part * part * (3.0 - 2.0 * part);
    let value = |right: i32, down: i32| {
        scramble(corner.x as i32 + right, corner.y as i32 + down, salt) as f32 / u32::MAX as f32
    };
    let row = |down: i32| value(0, down) + (value(1, down) - value(0, down)) * blend.x;
    row(0) + (row(1) - row(0)) * blend.y
}
