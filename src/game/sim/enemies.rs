//! Tanks, drones and enemy helicopters. Each needs to see the hull, and signals before it attacks.

use glam::Vec2;

use super::{CueKind, STEP, Shot, Sim, Trail};
use crate::level::measures::HULL;
use crate::level::{Level, ObjectId, ObjectKind, TileRect};
use crate::study::{Cause, EventKind};

const WARNING_TICKS: u32 = 40;
const RELOAD_TICKS: u32 = 80;
const TANK_SPEED: f32 = 14.0;
const GUNSHIP_SPEED: f32 = 42.0;
/// An enemy helicopter fires when it is this near the hull's altitude.
const GUNSHIP_AIM: f32 = 20.0;
const DRONE_SPEED: f32 = 64.0;
/// A drone gives up when the hull is this far from its home.
const DRONE_LEASH: f32 = 150.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mood {
    Calm,
    /// It attacks in this many ticks.
    Warning(u32),
    Reloading(u32),
    Chasing,
}

#[derive(Clone, Copy)]
pub struct Enemy {
    pub id: ObjectId,
    pub kind: ObjectKind,
    pub place: Trail,
    pub facing: f32,
    pub health: u8,
    pub mood: Mood,
    /// Ticks for which it still reels from a hit.
    pub flinch: u32,
}

impl Enemy {
    pub(super) fn new(id: ObjectId, level: &Level) -> Self {
        let object = level.object(id);
        let health = if object.kind == ObjectKind::Drone { 1 } else { 4 };
        Self {
            id,
            kind: object.kind,
            place: Trail::at(object.centre()),
            facing: 1.0,
            health,
            mood: Mood::Calm,
            flinch: 0,
        }
    }

    fn cause(&self) -> Cause {
        match self.kind {
            ObjectKind::Tank => Cause::Tank,
            ObjectKind::Gunship => Cause::Gunship,
            _ => Cause::Drone,
        }
    }
}

impl Sim {
    pub(super) fn move_enemies(&mut self) {
        let mut enemies = std::mem::take(&mut self.enemies);
        enemies.retain_mut(|enemy| {
            let to_hull = self.frame().delta(enemy.place.at, self.hull.place.at);
            let sees_hull = to_hull.length() <= enemy.kind.attack_range()
                && self.sees(enemy.place.at, self.hull.place.at);
            self.change_mood(enemy, to_hull, sees_hull);
            self.move_enemy(enemy, to_hull, sees_hull);
            enemy.flinch = enemy.flinch.saturating_sub(1);
            // Corners of both boxes are empty air, so a touch needs some overlap.
            let core = enemy.kind.size().vector() - 4.0;
            let collides = to_hull.abs().cmplt((HULL.vector() + core) / 2.0).all();
            if collides {
                self.hurt(enemy.cause());
            }
            let bursts = collides && enemy.kind == ObjectKind::Drone;
            if bursts {
                self.cue(CueKind::Explosion, enemy.place.at);
            }
            !bursts
        });
        self.enemies = enemies;
    }

    fn change_mood(&mut self, enemy: &mut Enemy, to_hull: Vec2, sees_hull: bool) {
        let home = self.course.level.object(enemy.id).centre();
        enemy.mood = match enemy.mood {
            Mood::Calm
                if sees_hull
                    && (enemy.kind != ObjectKind::Gunship || to_hull.y.abs() < GUNSHIP_AIM) =>
            {
                self.cue(CueKind::Warning, enemy.place.at);
                Mood::Warning(WARNING_TICKS)
            }
            Mood::Warning(0) if enemy.kind == ObjectKind::Drone => Mood::Chasing,
            Mood::Warning(0) if sees_hull => {
                self.shots.push(match enemy.kind {
                    ObjectKind::Tank => Shot::rocket(enemy.place.at, to_hull),
                    _ => Shot::bolt(enemy.place.at, enemy.facing),
                });
                self.cue(CueKind::EnemyShot, enemy.place.at);
                Mood::Reloading(if self.rules.assist { 2 * RELOAD_TICKS } else { RELOAD_TICKS })
            }
            Mood::Chasing if self.frame().distance(home, self.hull.place.at) <= DRONE_LEASH => {
                Mood::Chasing
            }
            Mood::Warning(left @ 1..) => Mood::Warning(left - 1),
            Mood::Reloading(left @ 1..) => Mood::Reloading(left - 1),
            _ => Mood::Calm,
        };
    }

    fn move_enemy(&self, enemy: &mut Enemy, to_hull: Vec2, sees_hull: bool) {
        let (at, patrol) = (enemy.place.at, self.course.patrols[enemy.id.0]);
        let to_home = self.frame().delta(at, self.course.level.object(enemy.id).centre());
        if sees_hull {
            enemy.facing = to_hull.x.signum();
        }
        let next = match (enemy.kind, enemy.mood) {
            (_, Mood::Warning(_)) => at,
            (ObjectKind::Tank, _) if sees_hull => at,
            (ObjectKind::Tank, _) => {
                enemy.facing = patrol.heading(at, enemy.facing);
                patrol.confine(at + Vec2::X * enemy.facing * TANK_SPEED * STEP)
            }
            (ObjectKind::Gunship, _) => {
                let climb = if sees_hull { to_hull.y } else { to_home.y };
                patrol.confine(at + (Vec2::Y * climb).clamp_length_max(GUNSHIP_SPEED * STEP))
            }
            (_, mood) => {
                let step = if mood == Mood::Chasing { to_hull } else { to_home }
                    .clamp_length_max(DRONE_SPEED * STEP);
                let is_free = |next: &Vec2| {
                    !self.barriers.blocked.any_in(TileRect::under(*next, Vec2::splat(3.0)))
                };
                [step, step.with_y(0.0), step.with_x(0.0)]
                    .map(|step| at + step)
                    .into_iter()
                    .find(is_free)
                    .unwrap_or(at)
            }
        };
        enemy.place.move_to(next);
    }

    pub(super) fn strike(&mut self, index: usize) {
        let enemy = &mut self.enemies[index];
        enemy.health -= 1;
        enemy.flinch = 6;
        if enemy.health == 0 {
            let Enemy { id, place, .. } = self.enemies.remove(index);
            self.emit(EventKind::Kill { object: id });
            self.cue(CueKind::Explosion, place.at);
        }
    }
}
