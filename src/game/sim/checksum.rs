//! The hash by which a log shows that a replay is the same flight. Released logs depend on every
//! part of it, and on their order.

use glam::Vec2;
use rescue_levels::random::Fingerprint;
use rescue_study::play::Checksum;

use super::Snapshot;

impl Snapshot<'_> {
    pub fn checksum(&self) -> Checksum {
        let hull = [self.hull.at, self.hull.velocity, Vec2::new(self.hull.fuel, self.hull.facing)];
        let places = (self.enemies.iter().map(|enemy| enemy.position.current))
            .chain(self.people.iter().map(|person| person.at))
            .chain(self.shots.iter().map(|shot| shot.at));
        let numbers =
            hull.into_iter().chain(places).flat_map(|point| point.to_array().map(f32::to_bits));
        let counts = [
            self.hull.health.into(),
            self.switches.index() as u32,
            self.hearts.len() as u32,
            self.obstacles.breakable.count(),
        ];
        let healths = self.enemies.iter().map(|enemy| u32::from(enemy.health));
        let mut hash = Fingerprint::default();
        for number in numbers.chain(counts).chain(healths) {
            hash.add(&number.to_le_bytes());
        }
        Checksum((hash.value() ^ hash.value() >> 32) as u32)
    }
}
