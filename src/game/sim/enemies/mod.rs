//! What all enemies share: each needs to see the hull, signals before it attacks, and hurts by touch.
//!
//! A kind of enemy is a file here, and a row in `level/enemies.rs`.

mod drone;
mod gunship;
mod tank;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use itertools::Itertools;
use rescue_levels::level::ObjectKind;
use rescue_levels::level::enemies::EnemySpec;
use rescue_levels::level::measures::HULL;

use super::health::Harm;
use super::shots::{Shooter, ShotSpec};
use super::{
    Cue, CueKind, Facing, Hull, LevelObject, Obstacles, Position, Rules, SimStep, SimSystems,
};

const WARNING_TICKS: u32 = 40;
const RELOAD_TICKS: u32 = 80;
const FLINCH_TICKS: u32 = 6;

pub(super) fn plugin(app: &mut App) {
    app.configure_sets(
        SimStep,
        (Behavior::Decide, Behavior::Move).chain().in_set(SimSystems::Enemies),
    )
    .add_systems(
        SimStep,
        (
            look.before(Behavior::Decide),
            face_hull.after(Behavior::Decide).before(Behavior::Move),
            ram.after(Behavior::Move),
        )
            .in_set(SimSystems::Enemies),
    )
    .add_plugins((tank::plugin, drone::plugin, gunship::plugin));
}

/// Where a kind of enemy puts its systems. No enemy affects another, so kinds need no order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum Behavior {
    Decide,
    Move,
}

#[derive(Component, Clone, Copy)]
#[require(Mood, Perception)]
pub struct Enemy {
    pub kind: ObjectKind,
    pub spec: &'static EnemySpec,
    /// Where it was placed.
    home: Vec2,
    pub health: u8,
    /// Ticks until it has recovered from a hit.
    pub flinch: u32,
}

impl Enemy {
    pub(super) fn new(kind: ObjectKind, spec: &'static EnemySpec, home: Vec2) -> Self {
        Self { kind, spec, home, health: spec.health, flinch: 0 }
    }

    pub(super) fn take_hit(&mut self) {
        self.health -= 1;
        self.flinch = FLINCH_TICKS;
    }
}

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mood {
    #[default]
    Calm,
    /// The enemy attacks in this many ticks.
    Warning(u32),
    Reloading(u32),
    Chasing,
}

impl Mood {
    pub fn is_warning(self) -> bool {
        matches!(self, Self::Warning(_))
    }
}

/// What an enemy knew at the start of its turn.
#[derive(Component, Default)]
struct Perception {
    at: Vec2,
    to_hull: Vec2,
    to_home: Vec2,
    /// The hull is in range, with nothing solid between.
    sees_hull: bool,
}

/// The steps of an attack.
#[derive(SystemParam)]
struct Attacks<'w, 's> {
    shooter: Shooter<'w, 's>,
    cues: MessageWriter<'w, Cue>,
    rules: Res<'w, Rules>,
}

impl Attacks<'_, '_> {
    /// Starts a warning if `is_provoked`, and counts down any warning or reload. Returns true in the tick
    /// in which the warning ends, when the enemy should attack.
    fn wind_up(&mut self, mood: &mut Mood, is_provoked: bool, at: Vec2) -> bool {
        let is_due = *mood == Mood::Warning(0);
        *mood = match *mood {
            Mood::Calm if is_provoked => {
                self.cues.write(Cue { kind: CueKind::Warning, at });
                Mood::Warning(WARNING_TICKS)
            }
            Mood::Calm | Mood::Warning(0) | Mood::Reloading(0) => Mood::Calm,
            Mood::Warning(left) => Mood::Warning(left - 1),
            Mood::Reloading(left) => Mood::Reloading(left - 1),
            Mood::Chasing => Mood::Chasing,
        };
        is_due
    }

    /// Returns the mood that follows a shot.
    fn shoot(
        &mut self,
        by: LevelObject,
        spec: &'static ShotSpec,
        at: Vec2,
        velocity: Vec2,
    ) -> Mood {
        self.shooter.shoot(Some(by.0), spec, at, velocity);
        self.cues.write(Cue { kind: CueKind::EnemyShot, at });
        Mood::Reloading(if self.rules.assist { 2 * RELOAD_TICKS } else { RELOAD_TICKS })
    }
}

/// An observer that gives each new enemy of `kind` the component `Marker`.
fn mark<Marker: Component + Default>(
    kind: ObjectKind,
) -> impl Fn(On<Add, Enemy>, Query<&Enemy>, Commands) {
    move |added, enemies, mut commands| {
        if enemies.get(added.entity).is_ok_and(|enemy| enemy.kind == kind) {
            commands.entity(added.entity).insert(Marker::default());
        }
    }
}

fn look(
    mut enemies: Query<(&mut Enemy, &mut Perception, &Position)>,
    hull: Single<&Position, With<Hull>>,
    obstacles: Res<Obstacles>,
) {
    let frame = obstacles.frame();
    for (mut enemy, mut perception, &Position { current: at, .. }) in &mut enemies {
        let to_hull = frame.delta(at, hull.current);
        let sees_hull = to_hull.length() <= enemy.spec.range && obstacles.sees(at, hull.current);
        *perception = Perception { at, to_hull, to_home: frame.delta(at, enemy.home), sees_hull };
        enemy.flinch = enemy.flinch.saturating_sub(1);
    }
}

fn face_hull(mut enemies: Query<(&Perception, &mut Facing)>) {
    for (perception, mut facing) in &mut enemies {
        if perception.sees_hull {
            facing.0 = perception.to_hull.x.signum();
        }
    }
}

fn ram(
    mut commands: Commands,
    enemies: Query<(Entity, &LevelObject, &Enemy, &Perception, &Position)>,
    hull: Single<&Position, With<Hull>>,
    mut harm: Harm,
) {
    let touching = enemies.iter().filter(|(_, _, enemy, perception, _)| {
        // The corners of both boxes are only air in the art, so a touch needs the boxes to overlap by some way.
        let core = enemy.spec.size.vector() - 4.0;
        perception.to_hull.abs().cmplt((HULL.vector() + core) / 2.0).all()
    });
    for (entity, _, enemy, _, position) in
        touching.sorted_unstable_by_key(|(_, object, ..)| **object)
    {
        harm.hurt(enemy.spec.cause, hull.current);
        if enemy.spec.bursts {
            commands.entity(entity).despawn();
            harm.cues.write(Cue { kind: CueKind::Explosion, at: position.current });
        }
    }
}
