//! Bullets, bolts and rockets.

use bevy::prelude::*;
use rescue_levels::level::picture::art::{Sheet, Tint};

use super::enemies::ALARM;
use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, PartOf};
use super::{DrawnAt, ViewSystems};
use crate::game::sim::Shot;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (dress.in_set(ViewSystems::Dress), animate.in_set(ViewSystems::Animate)),
    );
}

fn dress(mut commands: Commands, shots: Query<(Entity, &Shot), Added<Shot>>) {
    for (entity, shot) in &shots {
        let light = if shot.spec.cause.is_some() { ALARM } else { Tint::hex(0xffe98a) };
        commands
            .entity(entity)
            .insert((DrawnAt::default(), Look::default(), Lamp::new(7.0)))
            .with_related::<PartOf>(Look::halo(14.0, tint(light).with_alpha(0.35)));
    }
}

fn animate(mut shots: Query<(&Shot, &mut Look)>) {
    for (shot, mut look) in &mut shots {
        // A shot starts inside whatever fired it.
        *look = Look::of(Sheet::Shot.cel(shot.spec.frame), Layer::Shot)
            .turned(shot.velocity.to_angle())
            .shown(shot.age > 2);
    }
}
