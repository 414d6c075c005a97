//! People, who walk or wave.

use bevy::prelude::*;
use rescue_levels::level::picture::art::{Sheet, Tint};

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, PartOf};
use super::{Clock, ViewSystems};
use crate::game::sim::{Facing, Person, Position};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (dress.in_set(ViewSystems::Dress), animate.in_set(ViewSystems::Animate)),
    );
}

fn dress(mut commands: Commands, people: Query<Entity, Added<Person>>) {
    let halo = Look::halo(18.0, tint(Tint::hex(0xffe98a)).with_alpha(0.22));
    for person in &people {
        commands
            .entity(person)
            .insert((Look::default(), Lamp::new(8.5)))
            .with_related::<PartOf>(halo);
    }
}

fn animate(mut people: Query<(&Position, &Facing, &mut Look), With<Person>>, clock: Res<Clock>) {
    for (position, facing, mut look) in &mut people {
        let is_walking = position.current != position.previous;
        let frame = if is_walking { clock.count(7.0) % 4 } else { 4 + clock.count(5.0) % 2 };
        look.set_if_neq(Look::of(Sheet::Person.cel(frame), Layer::Person).facing(facing.0));
    }
}
