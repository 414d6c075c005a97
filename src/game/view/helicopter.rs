//! The player's helicopter, and the ghost of their best flight.

use bevy::prelude::*;
use rescue_levels::graph::Cell;
use rescue_levels::level::picture::art::Sheet;
use rescue_study::play::Outcome;

use super::cell::Load;
use super::lamp::Lamp;
use super::sprites::{Layer, Look, PartOf, interpolate};
use super::{Clock, DrawnAt, ViewSystems};
use crate::game::profile::Settings;
use crate::game::session::{Driver, GhostPath, Session};
use crate::game::sim::hull::{TOP_SPEED, has_ground_within, tiles_under};
use crate::game::sim::{
    CurrentSwitches, Facing, FlightState, Fuel, Health, Hull, InLevel, Obstacles, Position, STEP,
};
use crate::game::telemetry::Recording;

/// Radians by which a helicopter leans at top speed.
const TILT: f32 = 0.24;
const TURN_SECONDS: f32 = 0.2;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            dress.in_set(ViewSystems::Dress),
            fly_away.in_set(ViewSystems::Move).after(interpolate),
            (lean, pose_player, pose_ghost, animate)
                .chain()
                .in_set(ViewSystems::Animate)
                .in_set(Posing),
        ),
    );
}

/// The systems that pose the helicopters. After them, each is where it will be drawn, and has its load set.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Posing;

/// How the player's helicopter is held, which lags behind the sim.
#[derive(Component)]
struct Attitude {
    /// Which way the helicopter faces, from -1 for left to 1 for right.
    turn: f32,
    tilt: f32,
}

#[derive(Component)]
#[require(InLevel, DrawnAt, Pose)]
struct Ghost;

/// All that its body and rotor are drawn from.
#[derive(Component, Default)]
#[require(Load)]
struct Pose {
    is_shown: bool,
    /// 0 is seen from the side, and 2 from the front.
    frame: usize,
    rotor_frame: usize,
    facing: f32,
    tilt: f32,
    sway: f32,
    /// How far the mast stands ahead of the centre.
    mast: f32,
    color: Color,
}

#[derive(Component)]
#[require(Look)]
enum HelicopterPart {
    Body(Layer),
    Rotor(Layer),
    Halo,
}

fn dress(mut commands: Commands, hull: Single<(Entity, &Facing), Added<Hull>>) {
    use HelicopterPart::*;
    let (hull, &Facing(turn)) = *hull;
    commands
        .entity(hull)
        .insert((
            DrawnAt::default(),
            Pose::default(),
            Attitude { turn, tilt: 0.0 },
            Lamp::new(22.0),
        ))
        .with_related::<PartOf>(Body(Layer::Player))
        .with_related::<PartOf>(Rotor(Layer::PlayerRotor))
        .with_related::<PartOf>(Halo);
    commands
        .spawn(Ghost)
        .with_related::<PartOf>(Body(Layer::Ghost))
        .with_related::<PartOf>(Rotor(Layer::GhostRotor));
}

/// After a rescue it flies on out of the cave, sliding along any rock in its way.
fn fly_away(
    hull: Single<(&Hull, &mut DrawnAt)>,
    flight: Res<FlightState>,
    session: Res<Session>,
    obstacles: Res<Obstacles>,
    clock: Res<Clock>,
) {
    if flight.outcome != Some(Outcome::Completed) {
        return;
    }
    let (hull, mut drawn) = hull.into_inner();
    let ticks = session.aftermath as f32 - 1.0 + clock.overshoot;
    for tick in 0..ticks.ceil() as u32 {
        let stride = hull.velocity * STEP * (ticks - tick as f32).min(1.0);
        for step in [stride.with_y(0.0), stride.with_x(0.0)] {
            if !obstacles.blocked.any_in(tiles_under(drawn.0 + step, -2.0)) {
                drawn.0 += step;
            }
        }
    }
}

fn lean(
    hull: Single<(&Hull, &Position, &Facing, &mut Attitude)>,
    obstacles: Res<Obstacles>,
    clock: Res<Clock>,
) {
    let (hull, position, facing, mut attitude) = hull.into_inner();
    attitude.turn =
        (attitude.turn + facing.0 * 2.0 * clock.settling / TURN_SECONDS).clamp(-1.0, 1.0);
    let is_level = has_ground_within(&obstacles, position.current, 2.0);
    let wanted = if is_level {
        0.0
    } else {
        TILT * (0.6 * hull.thrust.x + 0.4 * hull.velocity.x / TOP_SPEED.x)
    };
    attitude.tilt = attitude.tilt.lerp(wanted, (10.0 * clock.settling).min(1.0));
}

fn pose_player(
    hull: Single<(&mut Pose, &mut Load, &Attitude, &Hull, &Position, &Health, &Fuel)>,
    flight: Res<FlightState>,
    obstacles: Res<Obstacles>,
    switches: Res<CurrentSwitches>,
    clock: Res<Clock>,
) {
    let (mut pose, mut load, &Attitude { turn, tilt }, hull, position, health, fuel) =
        hull.into_inner();
    let frame = usize::from(turn.abs() < 0.75) + usize::from(turn.abs() < 0.3);
    let blinks = health.grace > 0 && clock.flicker(6.0) > 0.0;
    *pose = Pose {
        is_shown: flight.outcome != Some(Outcome::Died),
        frame,
        rotor_frame: clock.count(if hull.landed || fuel.is_empty() { 11.0 } else { 29.0 }),
        facing: turn.signum(),
        tilt: if tilt.abs() < 0.02 { 0.0 } else { tilt },
        sway: if has_ground_within(&obstacles, position.current, 3.0) {
            0.0
        } else {
            0.7 * clock.wave(0.8)
        },
        mast: [3.0, 1.0, 0.0][frame],
        color: if blinks { Color::srgba(1.0, 0.4, 0.4, 0.45) } else { Color::WHITE },
    };
    load.color = (pose.is_shown && switches.0.cell() == Cell::Carried).then_some(Color::WHITE);
}

fn pose_ghost(
    ghost: Single<(&mut Pose, &mut Load, &mut DrawnAt), With<Ghost>>,
    session: Res<Session>,
    path: Res<GhostPath>,
    recording: Res<Recording>,
    settings: Res<Settings>,
    clock: Res<Clock>,
) {
    let (mut pose, mut load, mut drawn) = ghost.into_inner();
    let level = session.level();
    let place = |ticks_ago: u32| {
        let at = path.get(recording.elapsed().0.saturating_sub(ticks_ago) as usize)?;
        Some((*at - level.corner()).point())
    };
    let (Some(at), Some(previous), Some(earlier)) = (place(0), place(1), place(20)) else {
        pose.is_shown = false;
        load.color = None;
        return;
    };
    let heading = level.frame().delta(earlier, at).x;
    drawn.0 = at + level.frame().delta(at, previous) * (1.0 - clock.blend);
    *pose = Pose {
        is_shown: settings.ghost && matches!(session.driver, Driver::Player),
        frame: if heading.abs() < 2.0 { 2 } else { 0 },
        rotor_frame: clock.count(29.0),
        facing: heading.signum(),
        tilt: TILT * (heading * 3.0 / TOP_SPEED.x).clamp(-1.0, 1.0),
        color: Color::srgba(0.6, 0.9, 1.0, 0.25),
        ..default()
    };
    load.color = (pose.is_shown && path.has_cell(recording.elapsed())).then_some(pose.color);
}

fn animate(mut parts: Query<(&PartOf, &HelicopterPart, &mut Look)>, poses: Query<&Pose>) {
    for (owner, part, mut look) in &mut parts {
        let Ok(pose) = poses.get(owner.0) else { continue };
        let posed = |look: Look, offset: Vec2| {
            look.at(offset + Vec2::Y * pose.sway)
                .turned(pose.tilt)
                .facing(pose.facing)
                .colored(pose.color)
        };
        let hub = Vec2::from_angle(pose.tilt).rotate(Vec2::new(pose.mast * pose.facing, -8.5));
        let wanted = match *part {
            HelicopterPart::Body(layer) => {
                posed(Look::of(Sheet::Helicopter.cel(pose.frame), layer), Vec2::ZERO)
            }
            HelicopterPart::Rotor(layer) => {
                posed(Look::of(Sheet::Rotor.cel(pose.rotor_frame), layer), hub)
            }
            HelicopterPart::Halo => Look::halo(60.0, Color::srgba(1.0, 0.95, 0.8, 0.07)),
        };
        look.set_if_neq(wanted.shown(pose.is_shown));
    }
}
