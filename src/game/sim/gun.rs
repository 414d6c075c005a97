//! The helicopter's gun, which aims itself.

use bevy::prelude::*;
use rescue_levels::level::measures::HULL;
use rescue_levels::level::{ObjectId, TilePos, TileRect};

use super::shots::{Shooter, ShotSpec};
use super::{
    Cue, CueKind, CurrentCourse, CurrentIntent, Enemy, Facing, Hull, LevelObject, Obstacles,
    Position, SimStep, SimSystems,
};

const RELOAD_TICKS: u32 = 10;
const BULLET_SPEED: f32 = 340.0;
const BULLET: ShotSpec =
    ShotSpec { cause: None, gravity: 0.0, lifetime: 32, explodes: false, frame: 0 };
/// The gun aims itself at an enemy within this many pixels.
const AIM_RANGE: f32 = 140.0;
/// It aims no more steeply up or down than this.
const AIM_SLOPE: f32 = 1.5;
/// It aims at breakable rock that lies this far ahead in the hull's way.
const DIG_RANGE: f32 = 48.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, fire.in_set(SimSystems::Gun));
}

#[derive(Component, Default)]
pub(super) struct Gun {
    reload: u32,
    is_held: bool,
    /// A pull is remembered until the gun has fired, so that a tap during a reload is not lost.
    is_pulled: bool,
}

impl Gun {
    /// Passes one tick with the trigger held or not, and returns whether it fires.
    fn work(&mut self, is_held: bool) -> bool {
        self.is_pulled |= is_held && !self.is_held;
        self.is_held = is_held;
        self.reload = self.reload.saturating_sub(1);
        let fires = self.reload == 0 && (self.is_pulled || is_held);
        if fires {
            self.reload = RELOAD_TICKS;
            self.is_pulled = false;
        }
        fires
    }
}

/// An enemy, as the gun sees it.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub id: ObjectId,
    pub at: Vec2,
}

/// The enemy that the gun would aim at from `hull`, were it `facing` that way.
pub(super) fn aim(
    obstacles: &Obstacles,
    hull: Vec2,
    facing: f32,
    enemies: impl Iterator<Item = Target>,
) -> Option<Target> {
    let offset = |enemy: &Target| obstacles.frame().delta(hull, enemy.at);
    let in_cone =
        |to: Vec2| to.length() <= AIM_RANGE && to.y.abs() <= AIM_SLOPE * (to.x * facing + 6.0);
    enemies
        .filter(|enemy| in_cone(offset(enemy)) && obstacles.sees(hull, enemy.at))
        .min_by(|a, b| offset(a).length().total_cmp(&offset(b).length()).then(a.id.cmp(&b.id)))
}

/// The nearest breakable tile ahead of the hull, or above or below it if it is pushed that way.
fn obstruction(
    course: &CurrentCourse,
    obstacles: &Obstacles,
    hull: Vec2,
    facing: f32,
    thrust: Vec2,
) -> Option<Vec2> {
    let climb = if thrust.y == 0.0 { 0.0 } else { thrust.y.signum() };
    let swept = [Vec2::X * facing, Vec2::Y * climb].map(|way| {
        let half_way = way * DIG_RANGE / 2.0;
        TileRect::under(hull + half_way, HULL.vector() / 2.0 + half_way.abs() + 2.0)
    });
    let tiles = swept
        .into_iter()
        .flat_map(TileRect::tiles)
        .filter(|&tile| obstacles.breakable.contains(tile));
    let in_sight =
        |&at: &Vec2| obstacles.frame().sees(hull, at, |tile| course.solid.contains(tile));
    tiles
        .map(TilePos::centre)
        .filter(in_sight)
        .min_by(|a, b| a.distance(hull).total_cmp(&b.distance(hull)))
}

fn fire(
    hull: Single<(&mut Gun, &Hull, &Position, &Facing)>,
    enemies: Query<(&LevelObject, &Position), With<Enemy>>,
    intent: Res<CurrentIntent>,
    course: Res<CurrentCourse>,
    obstacles: Res<Obstacles>,
    mut shooter: Shooter,
    mut cues: MessageWriter<Cue>,
) {
    let (mut gun, hull, &Position { current: at, .. }, &Facing(facing)) = hull.into_inner();
    if !gun.work(intent.0.fires()) {
        return;
    }
    let enemies =
        enemies.iter().map(|(object, position)| Target { id: object.0, at: position.current });
    let target = aim(&obstacles, at, facing, enemies)
        .map(|enemy| enemy.at)
        .or_else(|| obstruction(&course, &obstacles, at, facing, hull.thrust));
    let ahead = Vec2::X * facing;
    let direction =
        target.map_or(ahead, |target| obstacles.frame().delta(at, target).normalize_or(ahead));
    shooter.shoot(None, &BULLET, at, direction * BULLET_SPEED);
    cues.write(Cue { kind: CueKind::Shot, at: at + direction * HULL.vector() / 2.0 });
}
