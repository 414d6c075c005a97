//! Enemies, drawn from the art in their rows of data.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use rescue_levels::level::enemies::{EnemyArt, Mount};
use rescue_levels::level::picture::art::{Sheet, Tint};

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, Owner, PartOf};
use super::{Clock, DrawnAt, ViewSystems};
use crate::game::sim::{Enemy, Facing, Hull, Mood, Obstacles, Position};

pub(super) const ALARM: Tint = Tint::hex(0xff5a3d);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (dress.in_set(ViewSystems::Dress), animate.in_set(ViewSystems::Animate)),
    );
}

#[derive(Component)]
#[require(Look)]
enum EnemyPart {
    Body,
    Halo,
    /// The mark that shows over it before an attack.
    Warning,
    Mount(Mount),
}

#[derive(QueryData)]
struct Pose {
    enemy: &'static Enemy,
    mood: &'static Mood,
    facing: &'static Facing,
    drawn: &'static DrawnAt,
}

fn dress(mut commands: Commands, enemies: Query<(Entity, &Enemy), Added<Enemy>>) {
    for (entity, enemy) in &enemies {
        let mut owner = commands.entity(entity);
        owner.insert((EnemyPart::Body, Lamp::new(8.0)));
        owner.with_related::<PartOf>(EnemyPart::Halo).with_related::<PartOf>(EnemyPart::Warning);
        if let Some(mount) = enemy.spec.art.mount {
            owner.with_related::<PartOf>(EnemyPart::Mount(mount));
        }
    }
}

fn animate(
    mut parts: Query<(Owner, &EnemyPart, &mut Look)>,
    enemies: Query<Pose>,
    hull: Single<&Position, With<Hull>>,
    obstacles: Res<Obstacles>,
    clock: Res<Clock>,
) {
    for (owner, part, mut look) in &mut parts {
        let Ok(PoseItem { enemy, mood: &mood, facing, drawn }) = enemies.get(owner.get()) else {
            continue;
        };
        let art = &enemy.spec.art;
        let warns = mood.is_warning();
        let bob = Vec2::Y * clock.wave(art.bob_rate);
        let color = if enemy.flinch > 0 && clock.flashes {
            Color::linear_rgb(9.0, 9.0, 9.0)
        } else {
            Color::WHITE
        };
        look.set_if_neq(match part {
            EnemyPart::Body => {
                // Tracks turn as it drives.
                let turn =
                    if enemy.kind.needs_ground() { drawn.0.x as usize } else { clock.count(1.2) };
                let body =
                    Look::of(art.sheet.cel(frames(art, mood, &clock)[turn % 2]), Layer::Enemy);
                body.at(bob).colored(color).facing(if art.mount == Some(Mount::Rotor) {
                    facing.0
                } else {
                    1.0
                })
            }
            EnemyPart::Halo if warns => Look::halo(34.0, tint(ALARM).with_alpha(0.6)),
            EnemyPart::Halo => Look::halo(20.0, tint(ALARM).with_alpha(0.2)),
            EnemyPart::Warning => Look::of(Sheet::Glyph.cel(1), Layer::Shot)
                .at(Vec2::new(4.0, -enemy.spec.size.height as f32 / 2.0 - 9.0))
                .scaled(2.0)
                .colored(tint(Tint::hex(0xffe98a)))
                .shown(warns),
            EnemyPart::Mount(Mount::Rotor) => {
                Look::of(Sheet::Rotor.cel(clock.count(25.0)), Layer::EnemyRotor)
                    .at(bob + Vec2::new(facing.0, -8.5))
                    .facing(facing.0)
                    .colored(color)
            }
            EnemyPart::Mount(Mount::Barrel) => {
                let turret = -Vec2::Y * 2.0;
                let aim = match mood {
                    Mood::Calm => Vec2::new(facing.0, -0.2),
                    _ => obstacles.frame().delta(drawn.0 + turret, hull.current) - Vec2::Y * 45.0,
                };
                Look::of(Sheet::Barrel.cel(0), Layer::Barrel)
                    .at(turret)
                    .turned(aim.with_y(aim.y.min(0.0)).to_angle())
            }
        });
    }
}

fn frames(art: &EnemyArt, mood: Mood, clock: &Clock) -> [usize; 2] {
    match mood {
        Mood::Calm => art.calm,
        Mood::Warning(_) | Mood::Chasing if clock.flicker(7.0) > 0.0 => art.flashing,
        Mood::Warning(_) | Mood::Chasing | Mood::Reloading(_) => art.alert,
    }
}
