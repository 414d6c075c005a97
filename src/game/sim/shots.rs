//! The gun, and everything that has been fired.

use glam::Vec2;

use super::{CueKind, Enemy, STEP, Sim, Trail};
use crate::level::measures::HULL;
use crate::level::{Extent, TilePos, TileRect};
use crate::study::Cause;

const RELOAD_TICKS: u32 = 10;
const BULLET_SPEED: f32 = 340.0;
const BOLT_SPEED: f32 = 150.0;
const ROCKET_SPEED: f32 = 105.0;
const ROCKET_GRAVITY: f32 = 90.0;
/// The gun aims itself at an enemy that is this near, and at most this steeply above or below.
const AIM_RANGE: f32 = 140.0;
const AIM_SLOPE: f32 = 1.5;
/// It aims at breakable rock that lies this far ahead in the hull's way.
const DIG_RANGE: f32 = 48.0;
/// A shot moves at most this far between two looks at what it hits.
const STRIDE: f32 = 2.0;
const SIZE: Extent = Extent::new(3, 3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShotKind {
    /// The player's.
    Bullet,
    Rocket,
    Bolt,
}

#[derive(Clone, Copy, Debug)]
pub struct Shot {
    pub kind: ShotKind,
    pub place: Trail,
    pub velocity: Vec2,
    /// In ticks.
    pub age: u32,
}

impl Shot {
    fn new(kind: ShotKind, at: Vec2, velocity: Vec2) -> Self {
        Self { kind, place: Trail::at(at), velocity, age: 0 }
    }

    /// An arc that comes down on the point `to_target` away.
    pub(super) fn rocket(at: Vec2, to_target: Vec2) -> Self {
        let seconds = (to_target.length() / ROCKET_SPEED).max(0.6);
        Self::new(
            ShotKind::Rocket,
            at,
            to_target / seconds - Vec2::Y * ROCKET_GRAVITY * seconds / 2.0,
        )
    }

    pub(super) fn bolt(at: Vec2, facing: f32) -> Self {
        Self::new(ShotKind::Bolt, at + Vec2::Y * 4.0, Vec2::X * facing * BOLT_SPEED)
    }

    fn pull(&self) -> Vec2 {
        if self.kind == ShotKind::Rocket { Vec2::Y * ROCKET_GRAVITY } else { Vec2::ZERO }
    }

    /// Where it will be, if nothing stops it.
    pub fn place_after(&self, seconds: f32) -> Vec2 {
        self.place.at + (self.velocity + self.pull() * seconds / 2.0) * seconds
    }

    fn lifetime(&self) -> u32 {
        match self.kind {
            ShotKind::Bullet => 32,
            ShotKind::Bolt => 100,
            ShotKind::Rocket => 240,
        }
    }
}

impl Sim {
    /// The enemy that the gun would aim at, were the hull `facing` that way.
    pub fn target(&self, facing: f32) -> Option<&Enemy> {
        let hull = self.hull.place.at;
        let offset = |enemy: &Enemy| self.frame().delta(hull, enemy.place.at);
        let in_cone =
            |to: Vec2| to.length() <= AIM_RANGE && to.y.abs() <= AIM_SLOPE * (to.x * facing + 6.0);
        let in_sight = self
            .enemies
            .iter()
            .filter(|enemy| in_cone(offset(enemy)) && self.sees(hull, enemy.place.at));
        in_sight.min_by(|a, b| offset(a).length().total_cmp(&offset(b).length()))
    }

    /// The nearest breakable tile ahead of the hull, or above or below it if it is pushed that way.
    fn obstruction(&self) -> Option<Vec2> {
        let hull = self.hull.place.at;
        let climb = if self.hull.thrust.y == 0.0 { 0.0 } else { self.hull.thrust.y.signum() };
        let swept = [Vec2::X * self.hull.facing, Vec2::Y * climb].map(|way| {
            let half_way = way * DIG_RANGE / 2.0;
            TileRect::under(hull + half_way, HULL.vector() / 2.0 + half_way.abs() + 2.0)
        });
        let tiles = swept
            .into_iter()
            .flat_map(TileRect::tiles)
            .filter(|&tile| self.barriers.breakable.contains(tile));
        let in_sight =
            |&at: &Vec2| self.frame().sees(hull, at, |tile| self.course.solid.contains(tile));
        tiles
            .map(TilePos::centre)
            .filter(in_sight)
            .min_by(|a, b| a.distance(hull).total_cmp(&b.distance(hull)))
    }

    pub(super) fn work_gun(&mut self, held: bool) {
        let trigger = &mut self.hull.trigger;
        trigger.pulled |= held && !trigger.held;
        trigger.held = held;
        self.hull.reload = self.hull.reload.saturating_sub(1);
        if self.hull.reload == 0 && (std::mem::take(&mut trigger.pulled) || held) {
            let (at, ahead) = (self.hull.place.at, Vec2::X * self.hull.facing);
            let aim = self
                .target(self.hull.facing)
                .map(|enemy| enemy.place.at)
                .or_else(|| self.obstruction());
            let direction =
                aim.map_or(ahead, |aim| self.frame().delta(at, aim).normalize_or(ahead));
            self.shots.push(Shot::new(ShotKind::Bullet, at, direction * BULLET_SPEED));
            self.hull.reload = RELOAD_TICKS;
            self.cue(CueKind::Shot, at + direction * HULL.vector() / 2.0);
        }
    }

    pub(super) fn move_shots(&mut self) {
        let mut shots = std::mem::take(&mut self.shots);
        shots.retain_mut(|shot| {
            shot.place.move_to(shot.place_after(STEP));
            shot.velocity += shot.pull() * STEP;
            shot.age += 1;
            let Trail { at, was } = shot.place;
            let strides = (at.distance(was) / STRIDE).ceil().max(1.0);
            let mut points =
                (1..=strides as u32).map(|stride| was.lerp(at, stride as f32 / strides));
            let end = points.find(|&point| self.lands(shot.kind, point));
            let burst =
                if shot.kind == ShotKind::Rocket { CueKind::Explosion } else { CueKind::Spark };
            end.into_iter().for_each(|point| self.cue(burst, point));
            end.is_none() && shot.age < shot.lifetime()
        });
        self.shots = shots;
    }

    /// Deals with whatever a shot at `point` hits, and says whether there was anything.
    fn lands(&mut self, kind: ShotKind, point: Vec2) -> bool {
        let (frame, tile) = (self.frame(), TilePos::containing(point));
        if kind == ShotKind::Bullet {
            let is_hit =
                |enemy: &Enemy| frame.touch(point, SIZE, enemy.place.at, enemy.kind.size());
            if let Some(index) = self.enemies.iter().position(is_hit) {
                self.strike(index);
                return true;
            } else if self.barriers.breakable.contains(tile) {
                self.shatter(tile);
                return true;
            }
        } else if frame.touch(point, Extent::new(0, 0), self.hull.place.at, HULL) {
            self.hurt(if kind == ShotKind::Rocket { Cause::Tank } else { Cause::Gunship });
            return true;
        }
        self.barriers.blocked.contains(tile)
    }
}
