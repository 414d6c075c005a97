//! Gates, which slide open. An open one leaves a faint trace, so that its color can still be read. One
//! that the cell holds open shows the cell, and crackles.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};
use rescue_levels::random::scramble;

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, PartOf, Parts};
use super::{Clock, DrawnAt, ViewSystems};
use crate::game::sim::{CurrentCourse, CurrentSwitches, Gate, GatePlan};

const SLIDE_SECONDS: f32 = 0.35;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            dress.in_set(ViewSystems::Dress),
            (slide, animate, spark).chain().in_set(ViewSystems::Animate),
        ),
    );
}

/// How far the gate has slid, from 0 for shut to 1 for open.
#[derive(Component, PartialEq)]
struct Slide(f32);

/// Offsets are from the middle of the gate.
#[derive(Component, Clone, Copy)]
#[require(Look)]
enum GatePart {
    Halo,
    Emblem,
    Tile(Vec2),
    Trace(Vec2),
}

/// Shown only while the cell holds its gate open.
#[derive(Component)]
#[require(Look)]
enum HeldPart {
    Cell,
    /// One of a row of sparks, by its offset from the middle of the gate.
    Spark(Vec2),
}

struct Shape {
    along: Vec2,
    half_length: f32,
    /// Whether its tiles fill their box.
    is_slab: bool,
}

impl Shape {
    fn of(plan: &GatePlan) -> Self {
        let along = if plan.bounds.width < plan.bounds.height { Vec2::Y } else { Vec2::X };
        Self {
            along,
            half_length: plan.bounds.pixels().size.vector().dot(along) / 2.0,
            is_slab: plan.tiles.len() as i32 == plan.bounds.area(),
        }
    }
}

fn dress(
    mut commands: Commands,
    gates: Query<(Entity, &Gate), Added<Gate>>,
    course: Res<CurrentCourse>,
) {
    for (entity, gate) in &gates {
        let plan = &course.gates[gate.index];
        let area = plan.bounds.pixels();
        let Shape { along, half_length, is_slab } = Shape::of(plan);
        let mut owner = commands.entity(entity);
        owner.insert((DrawnAt(area.centre()), Slide(f32::from(gate.is_open)), GatePart::Emblem));
        owner.with_related::<PartOf>(GatePart::Halo);
        for offset in plan.tiles.iter().map(|tile| tile.centre() - area.centre()) {
            owner
                .with_related::<PartOf>(GatePart::Tile(offset))
                .with_related::<PartOf>(GatePart::Trace(offset));
        }
        if course
            .level
            .sockets()
            .any(|id| course.level.object(id).kind.color() == Some(plan.lock.color()))
        {
            owner.with_related::<PartOf>(HeldPart::Cell);
            for step in 0..(half_length / 2.0) as u32 {
                owner.with_related::<PartOf>(HeldPart::Spark(
                    along * (4.0 * step as f32 + 2.0 - half_length),
                ));
            }
        }
        for side in [-1.0, 1.0] {
            // The gate itself stops light, so each side has its own lamp.
            let offset = (area.size.vector() / 2.0 + 5.0) * along.yx() * side;
            owner.with_related::<PartOf>(Lamp { offset, reach: 10.0 });
            if is_slab && plan.bounds.width.min(plan.bounds.height) <= 2 {
                let jamb = Look::of(Sheet::Jamb.cel(plan.lock.color().index()), Layer::Jamb);
                owner.with_related::<PartOf>(
                    jamb.at(along * side * (half_length + 2.0)).turned(along.x * FRAC_PI_2),
                );
            }
        }
    }
}

fn slide(mut gates: Query<(&Gate, &mut Slide)>, clock: Res<Clock>) {
    let step = clock.settling / SLIDE_SECONDS;
    for (gate, mut slide) in &mut gates {
        slide
            .set_if_neq(Slide((slide.0 + if gate.is_open { step } else { -step }).clamp(0.0, 1.0)));
    }
}

fn animate(
    gates: Query<(Entity, &Gate, &Slide, &Parts), Changed<Slide>>,
    mut looks: Query<(&GatePart, &mut Look)>,
    course: Res<CurrentCourse>,
) {
    for (entity, gate, &Slide(open), parts) in &gates {
        for part in parts.iter().chain([entity]) {
            if let Ok((&part, mut look)) = looks.get_mut(part) {
                *look = look_of(part, &course.gates[gate.index], open);
            }
        }
    }
}

fn spark(
    mut parts: Query<(&PartOf, &HeldPart, &mut Look)>,
    gates: Query<&Gate>,
    switches: Res<CurrentSwitches>,
    course: Res<CurrentCourse>,
    clock: Res<Clock>,
) {
    for (owner, part, mut look) in &mut parts {
        let Ok(plan) = gates.get(owner.0).map(|gate| &course.gates[gate.index]) else { continue };
        let color = plan.lock.color();
        if switches.0.held() != Some(color) {
            look.set_if_neq(Look::default());
            continue;
        }
        look.set_if_neq(match *part {
            HeldPart::Cell => {
                Look::of(Sheet::Cell.cel(0), Layer::Jamb).colored(Color::WHITE.with_alpha(0.6))
            }
            HeldPart::Spark(offset) => {
                let jitter =
                    scramble((offset.x + offset.y) as i32, clock.count(10.0) as i32, 0) % 5;
                Look::of(Sheet::Puff.cel(3), Layer::GateEmblem)
                    .at(offset + Shape::of(plan).along.perp() * (jitter as f32 - 2.0))
                    .colored(
                        tint(Tint::of_door(Some(color)))
                            .mix(&tint(Tint::CELL), 0.2 * jitter as f32),
                    )
            }
        });
    }
}

fn look_of(part: GatePart, plan: &GatePlan, open: f32) -> Look {
    let cel = Sheet::Gate.cel(plan.lock.color().index());
    let Shape { along, half_length, is_slab } = Shape::of(plan);
    let faded = |alpha: f32| Color::WHITE.with_alpha(alpha);
    match part {
        GatePart::Halo => Look::halo(
            half_length + 22.0,
            tint(Tint::of_door(Some(plan.lock.color()))).with_alpha(0.3 - 0.15 * open),
        ),
        GatePart::Emblem => Look::of(Cel::emblem(plan.lock.color()), Layer::GateEmblem)
            .colored(faded(1.0 - 0.8 * open)),
        GatePart::Trace(offset) => {
            Look::of(cel, Layer::GateTrace).at(offset).colored(faded(0.05)).shown(open > 0.0)
        }
        // A slab parts in the middle and slides into the rock. A blob of door tiles shrinks away.
        GatePart::Tile(offset) if is_slab => {
            let slid =
                offset + along * offset.dot(along).signum() * open * (half_length + TILE as f32);
            Look::of(cel, Layer::Gate)
                .at(slid)
                .shown(slid.dot(along).abs() < half_length + TILE as f32 / 2.0)
        }
        GatePart::Tile(offset) => {
            Look::of(cel, Layer::Gate).at(offset).scaled(1.0 - open).shown(open < 1.0)
        }
    }
}
