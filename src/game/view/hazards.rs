//! Icicles, flame vents and beams, as they rest, warn and strike.

use bevy::prelude::*;
use rescue_levels::level::enemies::Cause;
use rescue_levels::level::hazards::{Beat, Hazard};
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, PartOf};
use super::{Clock, DrawnAt, ViewSystems};
use crate::game::sim::Cycle;

const FIRE: Tint = Tint::hex(0xff8c2e);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (dress.in_set(ViewSystems::Dress), animate.in_set(ViewSystems::Animate)),
    );
}

/// One of a hazard's sprites, by its place in [`looks`].
#[derive(Component)]
#[require(Look)]
struct Part(usize);

const PARTS: usize = 5;

fn dress(mut commands: Commands, hazards: Query<(Entity, &Cycle), Added<Cycle>>) {
    for (entity, cycle) in &hazards {
        let mut owner = commands.entity(entity);
        owner.insert(DrawnAt(cycle.hazard.object.centre()));
        for fitting in cycle.hazard.fittings() {
            owner.with_related::<PartOf>(Lamp {
                offset: fitting.at - cycle.hazard.object.centre(),
                reach: 9.0,
            });
        }
        for index in 0..PARTS {
            owner.with_related::<PartOf>(Part(index));
        }
    }
}

fn animate(
    mut parts: Query<(&Part, &PartOf, &mut Look)>,
    cycles: Query<&Cycle>,
    clock: Res<Clock>,
) {
    for (part, owner, mut look) in &mut parts {
        if let Ok(cycle) = cycles.get(owner.0) {
            look.set_if_neq(looks(cycle.hazard, cycle.beat, &clock)[part.0]);
        }
    }
}

fn looks(hazard: Hazard, beat: Option<Beat>, clock: &Clock) -> [Look; PARTS] {
    let height = hazard.object.rect().size.height as f32;
    let none = Look::default();
    let top = Vec2::Y * (8.0 - height / 2.0);
    let foot = Vec2::Y * (height / 2.0 - 8.0);
    let body = Look::of(hazard.spec.sheet.cel(0), Layer::Fixture);
    let column = |width: f32, color: Color| Look {
        repeats: true,
        ..Look::area(Vec2::new(width, height), Layer::Shot).colored(color)
    };
    let light = match hazard.spec.cause {
        Cause::Icicle => tint(Tint::WIND),
        Cause::Vent => tint(FIRE),
        _ => tint(Tint::of_door(hazard.color())),
    };
    // While it warns, the column that is about to hurt grows bright.
    let glow = match beat {
        Some(Beat::Warning(share)) => {
            column(10.0, light.with_alpha(0.04 + 0.1 * share + 0.03 * clock.flicker(8.0)))
        }
        _ => none,
    };
    match hazard.spec.cause {
        Cause::Icicle => {
            let icicle = match beat {
                Some(Beat::Warning(_)) => body.at(top + Vec2::X * 1.5 * clock.wave(14.0)),
                Some(beat) if let Some(area) = hazard.harm(beat) => {
                    Look { layer: Layer::Shot, ..body.at(area.centre() - hazard.object.centre()) }
                }
                Some(Beat::Calm(share @ ..0.5)) => {
                    body.scaled(2.0 * share).at(top - Vec2::Y * (8.0 - 16.0 * share))
                }
                _ => body.at(top),
            };
            [icicle, glow, Look::halo(18.0, light.with_alpha(0.35)).at(top), none, none]
        }
        Cause::Vent => {
            let length = match beat {
                Some(Beat::Warning(share)) => 10.0 + 8.0 * share + 3.0 * clock.flicker(9.0),
                Some(Beat::Harm(_)) => height,
                _ => 0.0,
            };
            let flame = Look {
                size: Vec2::new(16.0, length),
                ..Look::of(
                    Sheet::Flame.cel(if clock.flashes { clock.count(16.0) } else { 0 }),
                    Layer::Shot,
                )
            };
            let halo = Look::halo(16.0 + length / 2.0, light.with_alpha(0.4));
            let middle = Vec2::Y * ((height - length) / 2.0 - 3.0);
            [body.at(foot), glow, flame.at(middle), halo.at(middle), none]
        }
        _ => {
            let [ray, core] = match beat {
                Some(Beat::Harm(_)) => [
                    column(6.0 + clock.flicker(12.0), light),
                    Look { layer: Layer::Fire, ..column(2.0, Color::WHITE) },
                ],
                Some(Beat::Warning(_)) => {
                    [glow, column(1.0, light).shown(clock.flicker(10.0) > 0.0)]
                }
                Some(Beat::Calm(_)) => [column(1.0, light.with_alpha(0.2)), none],
                None => [column(1.0, light.with_alpha(0.06)), none],
            };
            let emblem = hazard.color().map_or(none, |color| {
                Look::of(Cel::emblem(color), Layer::Emblem).at(top - Vec2::Y * 15.0)
            });
            [
                body.at(top),
                Look { cel: Some(Sheet::Beam.cel(1)), ..body.at(foot) },
                ray,
                core,
                emblem,
            ]
        }
    }
}
