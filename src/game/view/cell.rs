//! Sockets, and the cell: in a socket, or swinging under a helicopter. The cable is only drawn.

use bevy::prelude::*;
use rescue_levels::graph::{Cell, Control};
use rescue_levels::level::TilePos;
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};

use super::lamp::Lamp;
use super::sheets::tint;
use super::sprites::{Layer, Look, Owner, PartOf};
use super::{Clock, DrawnAt, ViewSystems};
use crate::game::sim::{CurrentCourse, CurrentSwitches, LevelObject, Obstacles, Socket};

/// Where the cell hangs, in pixels from the middle of the hull.
const HOOK: Vec2 = Vec2::new(0.0, 5.0);
const CABLE_LENGTH: f32 = 18.0;
/// Pixels a second, each second.
const GRAVITY: f32 = 420.0;
/// The share of its speed that the cell loses to the air in a second.
const DRAG: f32 = 1.3;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            dress.in_set(ViewSystems::Dress),
            (light_sockets, (swing, hang).chain())
                .in_set(ViewSystems::Animate)
                .after(super::helicopter::Posing),
        ),
    );
}

#[derive(Component)]
#[require(Look)]
enum SocketPart {
    Body,
    Emblem,
    Halo,
}

/// What a helicopter has hanging under it.
#[derive(Component, Default)]
pub(super) struct Load {
    /// The tint of the cell, while it is carried.
    pub color: Option<Color>,
    /// Where the cell is in the level, while it is carried.
    at: Option<Vec2>,
    velocity: Vec2,
}

#[derive(Component)]
#[require(Look)]
pub(super) enum LoadPart {
    Cable,
    Cell,
    Halo,
}

fn dress(
    mut commands: Commands,
    sockets: Query<Entity, Added<Socket>>,
    loads: Query<Entity, Added<Load>>,
) {
    for socket in &sockets {
        commands
            .entity(socket)
            .insert((SocketPart::Body, Lamp { offset: -Vec2::Y * 8.0, reach: 11.0 }))
            .with_related::<PartOf>(SocketPart::Emblem)
            .with_related::<PartOf>(SocketPart::Halo);
    }
    for load in &loads {
        for part in [LoadPart::Cable, LoadPart::Cell, LoadPart::Halo] {
            commands.entity(load).with_related::<PartOf>(part);
        }
    }
}

fn light_sockets(
    mut parts: Query<(Owner, &SocketPart, &mut Look)>,
    sockets: Query<(&LevelObject, &Socket)>,
    switches: Res<CurrentSwitches>,
    course: Res<CurrentCourse>,
    clock: Res<Clock>,
) {
    for (owner, part, mut look) in &mut parts {
        let Ok((object, &Socket { color, .. })) = sockets.get(owner.get()) else { continue };
        let cell = switches.0.cell();
        let is_full = matches!(course.level.control(object.0), Some(Control::Socket(own)) if cell == Cell::In(own));
        // An empty socket glows while the player carries the cell.
        let glow =
            if is_full || cell == Cell::Carried { 0.35 + 0.15 * clock.wave(1.2) } else { 0.12 };
        look.set_if_neq(match part {
            SocketPart::Body => Look::of(Cel::socket(color, is_full), Layer::Fixture),
            // A socket's emblem is set into its platform, whereas a button's floats above it.
            SocketPart::Emblem => {
                Look::of(Cel::emblem(color), Layer::Emblem).at(Cel::SOCKET_EMBLEM)
            }
            SocketPart::Halo => Look::halo(
                40.0,
                tint(if is_full { Tint::CELL } else { Tint::of_door(Some(color)) })
                    .with_alpha(glow),
            ),
        });
    }
}

/// A weight on a rope, which rests on whatever is under it.
fn swing(mut loads: Query<(&mut Load, &DrawnAt)>, obstacles: Res<Obstacles>, clock: Res<Clock>) {
    let step = clock.delta.min(0.05);
    for (mut load, helicopter) in &mut loads {
        let hook = helicopter.0 + HOOK;
        // After a seek, or after crossing a wrapping level's edge, the cell is far away and must jump.
        let Some(at) =
            load.at.filter(|at| load.color.is_some() && at.distance(hook) < 3.0 * CABLE_LENGTH)
        else {
            load.at = load.color.map(|_| hook + Vec2::Y * 4.0);
            load.velocity = Vec2::ZERO;
            continue;
        };
        let falling = (load.velocity + Vec2::Y * GRAVITY * step) * (1.0 - DRAG * step);
        let hanging = (at + falling * step - hook).clamp_length_max(CABLE_LENGTH);
        let is_clear = |offset: &Vec2| {
            !obstacles.blocked.contains(TilePos::containing(hook + *offset + Vec2::Y * 5.0))
        };
        let shorter =
            (0..=CABLE_LENGTH as u32).map(|less| hanging * (1.0 - less as f32 / CABLE_LENGTH));
        let next = hook + shorter.into_iter().find(is_clear).unwrap_or(Vec2::ZERO);
        load.at = Some(next);
        if step > 0.0 {
            load.velocity = ((next - at) / step).clamp_length_max(200.0);
        }
    }
}

fn hang(mut parts: Query<(&PartOf, &LoadPart, &mut Look)>, loads: Query<(&Load, &DrawnAt)>) {
    for (owner, part, mut look) in &mut parts {
        let Ok((&Load { at: Some(at), color: Some(color), .. }, helicopter)) = loads.get(owner.0)
        else {
            look.set_if_neq(Look::default());
            continue;
        };
        let cell = at - helicopter.0;
        let cable = at - helicopter.0 - HOOK;
        look.set_if_neq(match part {
            LoadPart::Cable => {
                Look { repeats: true, ..Look::area(Vec2::new(cable.length(), 1.0), Layer::Cable) }
                    .at(HOOK + cable / 2.0)
                    .turned(cable.to_angle())
                    .colored(tint(Tint::hex(0xa3adc2)).with_alpha(color.alpha()))
            }
            LoadPart::Cell => Look::of(Sheet::Cell.cel(0), Layer::Cell)
                .at(cell)
                .turned(-0.6 * cable.x / CABLE_LENGTH)
                .colored(color),
            LoadPart::Halo => {
                Look::halo(26.0, tint(Tint::CELL).with_alpha(0.35 * color.alpha())).at(cell)
            }
        });
    }
}
