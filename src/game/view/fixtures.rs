//! Objects that stay where they are: platforms, buttons, pads, hearts and exits.

use bevy::prelude::*;
use rescue_levels::level::Role;
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, Owner, PartOf};
use super::{Clock, DrawnAt, ViewSystems};
use crate::game::sim::{Button, CurrentCourse, CurrentSwitches, FuelPad, Heart, LevelObject};

const DAYLIGHT: Tint = Tint::hex(0xfff3c9);
const PAD_LIGHT: Tint = Tint::hex(0xffb457);
const HEART_LIGHT: Tint = Tint::hex(0xf0384f);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            dress.in_set(ViewSystems::Dress),
            (light_buttons, blink_pads, bob_hearts).in_set(ViewSystems::Animate),
        ),
    );
}

#[derive(Component)]
#[require(Look)]
enum ButtonPart {
    Body,
    Emblem,
    Halo,
}

fn dress(
    mut commands: Commands,
    objects: Query<(Entity, &LevelObject), Added<LevelObject>>,
    course: Res<CurrentCourse>,
) {
    for (entity, id) in &objects {
        let object = course.level.object(id.0);
        let body =
            object.kind.cel().map_or_else(Look::default, |cel| Look::of(cel, Layer::Fixture));
        let halo = |radius: f32, light: Tint, alpha: f32| {
            Look::halo(radius, tint(light).with_alpha(alpha))
        };
        let mut owner = commands.entity(entity);
        owner.insert_if_new(DrawnAt(object.centre()));
        match object.kind.role() {
            Role::Platform => owner.insert(Look { layer: Layer::Jamb, ..body }),
            Role::Button(_) => owner
                .insert((ButtonPart::Body, Lamp { offset: -Vec2::Y * 8.0, reach: 10.0 }))
                .with_related::<PartOf>(ButtonPart::Emblem)
                .with_related::<PartOf>(ButtonPart::Halo),
            Role::FuelPad => owner
                .insert((body, Lamp::new(10.0)))
                .with_related::<PartOf>(halo(40.0, PAD_LIGHT, 0.16)),
            Role::Heart => owner.insert((body, Lamp::new(7.0))).with_related::<PartOf>(halo(
                20.0,
                HEART_LIGHT,
                0.3,
            )),
            Role::Exit => owner.insert((halo(90.0, DAYLIGHT, 0.9), Lamp::new(18.0))),
            Role::Person | Role::Enemy(_) | Role::Draft(_) | Role::Socket(_) | Role::Hazard(..) => {
                continue;
            }
        };
    }
}

fn bob(clock: &Clock) -> Vec2 {
    Vec2::Y * (1.5 * clock.wave(0.6)).round()
}

fn light_buttons(
    mut parts: Query<(Owner, &ButtonPart, &mut Look)>,
    buttons: Query<&Button>,
    switches: Res<CurrentSwitches>,
    clock: Res<Clock>,
) {
    for (owner, part, mut look) in &mut parts {
        let Ok(&Button(color)) = buttons.get(owner.get()) else { continue };
        let is_active = switches.0.active() == Some(color);
        look.set_if_neq(match part {
            ButtonPart::Body => Look::of(
                Sheet::Button.cel(2 * color.index() + usize::from(is_active)),
                Layer::Fixture,
            ),
            ButtonPart::Emblem => Look::of(Cel::emblem(color), Layer::Emblem).at(if is_active {
                Vec2::Y * 2.0
            } else {
                bob(&clock)
            } - Vec2::Y
                * 14.5),
            ButtonPart::Halo => Look::halo(
                38.0,
                tint(Tint::of_door(Some(color))).with_alpha(if is_active { 0.5 } else { 0.2 }),
            ),
        });
    }
}

fn blink_pads(mut pads: Query<&mut Look, With<FuelPad>>, clock: Res<Clock>) {
    for mut look in &mut pads {
        look.set_if_neq(Look::of(Sheet::FuelPad.cel(clock.count(1.5)), Layer::Fixture));
    }
}

fn bob_hearts(mut hearts: Query<&mut Look, With<Heart>>, clock: Res<Clock>) {
    for mut look in &mut hearts {
        look.set_if_neq(look.at(bob(&clock)));
    }
}
