//! The helicopter's flight: thrust, inertia, landing and impacts.

use bevy::prelude::*;
use bevy_rapier2d::prelude::Velocity;
use rescue_levels::level::measures::{HULL, TILE};
use rescue_levels::level::{Heading, TileRect, Wind};
use rescue_study::play::Cause;

use super::health::Harm;
use super::{
    Cue, CueKind, CurrentIntent, Facing, InLevel, Obstacles, Position, Rules, STEP, SimStep,
    SimSystems, is_scripted,
};

/// Pixels a second, horizontally and vertically.
pub const TOP_SPEED: Vec2 = Vec2::new(130.0, 108.0);
/// How fast thrust closes the gap to the wanted speed, as a share of that gap each second.
const RESPONSE: f32 = 3.8;
/// The same with no thrust, when the helicopter slows to a hover.
const HOVER_RESPONSE: f32 = 5.0;
/// Losing this much speed to a wall at once is a hard impact.
pub const HARD_IMPACT: f32 = 100.0;
const BUMP: f32 = 35.0;
const REBOUND: f32 = 60.0;
/// Within this height of the ground, air under the rotor slows a descent to a safe speed.
const CUSHION_HEIGHT: f32 = 22.0;
const CUSHION_SPEED: f32 = 60.0;
const CUSHION_BRAKING: f32 = 600.0;
/// Pixels a second, each second, with an empty tank.
const GRAVITY: f32 = 170.0;
/// Less sideways thrust than this trims the position without turning round.
pub const TURNING_THRUST: f32 = 0.25;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, (apply_thrust, turn).in_set(SimSystems::Thrust)).add_systems(
        SimStep,
        (cross_seam, land, feel_impacts.run_if(not(is_scripted)))
            .chain()
            .in_set(SimSystems::Hull)
            .in_set(Landing),
    );
}

/// The system that lands the hull. After it, the hull does not move again in this tick.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Landing;

/// The player's helicopter.
#[derive(Component, Clone, Copy)]
#[require(InLevel)]
pub struct Hull {
    pub velocity: Vec2,
    /// The thrust along each axis, from -1 to 1.
    pub thrust: Vec2,
    pub landed: bool,
    /// The velocity that it would have in this tick with no wall in the way.
    free_velocity: Vec2,
    /// Speed that walls took in the last tick. An impact can straddle two ticks.
    last_loss: Vec2,
}

impl Hull {
    pub(super) const LANDED: Self = Self {
        velocity: Vec2::ZERO,
        thrust: Vec2::ZERO,
        landed: true,
        free_velocity: Vec2::ZERO,
        last_loss: Vec2::ZERO,
    };

    pub(super) fn set_velocity(&mut self, velocity: Vec2) {
        self.velocity = velocity;
        self.free_velocity = velocity;
    }
}

/// Seconds of flight left.
#[derive(Component, Clone, Copy)]
pub struct Fuel(pub f32);

impl Fuel {
    pub fn is_empty(self) -> bool {
        self.0 <= 0.0
    }
}

/// The draft that the hull is in.
#[derive(Component, Default)]
pub struct Blown {
    pub wind: Option<Wind>,
    /// The drafts that are carrying the hull through, and not only turning it away.
    pub(super) crossing: Vec<Wind>,
}

/// Where a body is and how it moves, in pixels and pixels a second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub at: Vec2,
    pub velocity: Vec2,
}

impl Motion {
    /// One tick of powered flight in open air. With no thrust it comes to a hover.
    pub fn after(self, thrust: Vec2) -> Self {
        let response = Vec2::select(
            thrust.cmpeq(Vec2::ZERO),
            Vec2::splat(HOVER_RESPONSE),
            Vec2::splat(RESPONSE),
        );
        let velocity = self.velocity + (thrust * TOP_SPEED - self.velocity) * response * STEP;
        Self { at: self.at + velocity * STEP, velocity }
    }
}

/// The tiles under a hull at `centre` with `margin` pixels added all round.
pub fn tiles_under(centre: Vec2, margin: f32) -> TileRect {
    TileRect::under(centre, HULL.vector() / 2.0 + margin)
}

/// Whether there is something solid within `depth` pixels below a hull at `centre`.
pub fn has_ground_within(obstacles: &Obstacles, centre: Vec2, depth: f32) -> bool {
    let below = centre + Vec2::Y * (HULL.height as f32 + depth) / 2.0;
    obstacles
        .blocked
        .any_in(TileRect::under(below, Vec2::new(HULL.width as f32 / 2.0 - 2.0, depth / 2.0)))
}

pub(super) fn apply_thrust(
    hull: Single<(&mut Hull, &mut Velocity, &Position, &Fuel)>,
    intent: Res<CurrentIntent>,
    obstacles: Res<Obstacles>,
) {
    let (mut hull, mut body, position, fuel) = hull.into_inner();
    let thrust = intent.0.thrust();
    let before = Motion { at: position.current, velocity: hull.velocity };
    let mut velocity = before.after(thrust).velocity;
    if fuel.is_empty() {
        // The rotor still steers a little as it winds down.
        velocity = Vec2::new(
            before.after(thrust / 2.0).velocity.x,
            (before.velocity.y + GRAVITY * STEP).min(TOP_SPEED.y),
        );
    } else if velocity.y > CUSHION_SPEED && has_ground_within(&obstacles, before.at, CUSHION_HEIGHT)
    {
        velocity.y = (before.velocity.y - CUSHION_BRAKING * STEP).max(CUSHION_SPEED);
    }
    hull.thrust = thrust;
    hull.free_velocity = velocity;
    *body = Velocity::linear(velocity);
}

fn turn(mut facing: Single<&mut Facing, With<Hull>>, intent: Res<CurrentIntent>) {
    let sideways = intent.0.thrust().x;
    if sideways.abs() >= TURNING_THRUST {
        facing.0 = sideways.signum();
    }
}

fn cross_seam(mut position: Single<&mut Position, With<Hull>>, obstacles: Res<Obstacles>) {
    if obstacles.frame().wraps {
        let width = (obstacles.frame().width * TILE) as f32;
        let shift = Vec2::X * position.current.x.div_euclid(width) * width;
        position.current -= shift;
        position.previous -= shift;
    }
}

fn land(hull: Single<(&mut Hull, &Position)>, obstacles: Res<Obstacles>) {
    let (mut hull, position) = hull.into_inner();
    hull.landed = hull.thrust.x == 0.0
        && hull.thrust.y >= 0.0
        && has_ground_within(&obstacles, position.current, 1.0);
}

fn feel_impacts(
    hull: Single<(&mut Hull, &Position, &Fuel, &Blown)>,
    rules: Res<Rules>,
    mut harm: Harm,
) {
    let (mut hull, &Position { current: at, .. }, fuel, blown) = hull.into_inner();
    let jolt = hull.velocity - hull.free_velocity;
    // With an empty tank, the hull would bob on a rising draft for ever.
    let is_lifted = blown.wind.is_some_and(|wind| wind.towards == Heading::Up);
    if fuel.is_empty() && (jolt.y < 0.0 || hull.landed || is_lifted) {
        harm.destroy(Cause::Fuel, at);
        return;
    } else if blown.wind.is_some() {
        hull.last_loss = Vec2::ZERO;
        return;
    }
    let loss = hull.free_velocity.abs() - hull.velocity.abs();
    let total = loss + std::mem::replace(&mut hull.last_loss, loss);
    if jolt.length() >= BUMP {
        harm.cues
            .write(Cue { kind: CueKind::Bump, at: at - jolt.normalize() * HULL.vector() / 2.0 });
    }
    // Each axis is measured separately, so that a slanting hit is no harder than a head-on one. Speed that
    // a corner or a slope only deflects onto the other axis does not count as lost.
    if total.max_element() + total.min_element().min(0.0) >= HARD_IMPACT && !rules.assist {
        hull.velocity += jolt.normalize_or_zero() * REBOUND;
        hull.last_loss = Vec2::ZERO;
        harm.hurt(Cause::Impact, at);
    }
}
