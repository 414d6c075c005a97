//! The helicopter: thrust, inertia, landing, fuel and damage.

use glam::Vec2;

use super::{CueKind, Motion, STEP, Sim, Trail};
use crate::level::measures::{FUEL_SECONDS, HULL, TILE};
use crate::level::{Frame, TileRect};
use crate::study::{Cause, EventKind, Outcome};

pub const MAX_HEALTH: u8 = 3;
/// Pixels a second, sideways and upright.
pub const TOP_SPEED: Vec2 = Vec2::new(130.0, 108.0);
/// The share of the gap to the wanted speed that closes in a second, under thrust and without.
const RESPONSE: f32 = 3.8;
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
const GRACE_TICKS: u32 = 90;
/// Less sideways thrust than this trims the position without turning round.
pub const TURNING_THRUST: f32 = 0.25;

pub struct Hull {
    pub place: Trail,
    pub velocity: Vec2,
    /// The last thrust, from -1 to 1 along each axis.
    pub thrust: Vec2,
    /// 1 for right and -1 for left.
    pub facing: f32,
    pub health: u8,
    /// Seconds of flight left.
    pub fuel: f32,
    /// Ticks for which nothing can hurt it.
    pub grace: u32,
    pub landed: bool,
    pub(super) reload: u32,
    pub(super) trigger: Trigger,
    /// Speed that walls took in the last tick. An impact can straddle two ticks.
    last_loss: Vec2,
}

/// A pull is remembered until the gun has fired, so that a tap during a reload is not lost.
#[derive(Default)]
pub(super) struct Trigger {
    pub held: bool,
    pub pulled: bool,
}

impl Hull {
    pub(super) fn new(at: Vec2, frame: Frame) -> Self {
        Self {
            place: Trail::at(at),
            velocity: Vec2::ZERO,
            thrust: Vec2::ZERO,
            facing: if at.x < frame.bounds().pixels().centre().x { 1.0 } else { -1.0 },
            health: MAX_HEALTH,
            fuel: FUEL_SECONDS,
            grace: 0,
            landed: true,
            reload: 0,
            trigger: Trigger::default(),
            last_loss: Vec2::ZERO,
        }
    }

    pub fn motion(&self) -> Motion {
        Motion { at: self.place.at, velocity: self.velocity }
    }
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

impl Sim {
    /// Whether there is something solid within `depth` pixels below the hull.
    pub fn has_ground_within(&self, depth: f32) -> bool {
        let below = self.hull.place.at + Vec2::Y * (HULL.height as f32 + depth) / 2.0;
        self.barriers
            .blocked
            .any_in(TileRect::under(below, Vec2::new(HULL.width as f32 / 2.0 - 2.0, depth / 2.0)))
    }

    pub(super) fn fly(&mut self, thrust: Vec2) {
        let has_fuel = self.hull.fuel > 0.0;
        let before = self.hull.motion();
        let mut velocity = before.after(thrust).velocity;
        if !has_fuel {
            // The rotor still steers a little as it winds down.
            velocity = Vec2::new(
                before.after(thrust / 2.0).velocity.x,
                (before.velocity.y + GRAVITY * STEP).min(TOP_SPEED.y),
            );
        } else if velocity.y > CUSHION_SPEED && self.has_ground_within(CUSHION_HEIGHT) {
            velocity.y = (before.velocity.y - CUSHION_BRAKING * STEP).max(CUSHION_SPEED);
        }
        let after = self.physics.step(Motion { velocity, ..before });

        self.hull.place.move_to(after.at);
        self.hull.velocity = after.velocity;
        self.hull.thrust = thrust;
        self.hull.grace = self.hull.grace.saturating_sub(1);
        if thrust.x.abs() >= TURNING_THRUST {
            self.hull.facing = thrust.x.signum();
        }
        if self.frame().wraps {
            let width = (self.frame().width * TILE) as f32;
            let shift = Vec2::X * after.at.x.div_euclid(width) * width;
            self.hull.place = Trail { at: after.at - shift, was: before.at - shift };
        }

        self.hull.landed = thrust.x == 0.0 && thrust.y >= 0.0 && self.has_ground_within(1.0);
        if !self.hull.landed {
            self.hull.fuel =
                (self.hull.fuel - if self.rules.assist { STEP / 2.0 } else { STEP }).max(0.0);
        }
        let jolt = after.velocity - velocity;
        if !has_fuel && (jolt.y < 0.0 || self.hull.landed) {
            return self.die(Cause::Fuel);
        }
        self.feel(jolt, velocity.abs() - after.velocity.abs());
    }

    fn feel(&mut self, jolt: Vec2, loss: Vec2) {
        let total = loss + std::mem::replace(&mut self.hull.last_loss, loss);
        if jolt.length() >= BUMP {
            self.cue(CueKind::Bump, self.hull.place.at - jolt.normalize() * HULL.vector() / 2.0);
        }
        // Along each axis by itself, so that a slanting hit is no harder than a square one. Speed
        // that a corner or a slope only turns onto the other axis is not lost.
        if total.max_element() + total.min_element().min(0.0) >= HARD_IMPACT && !self.rules.assist {
            self.hull.velocity += jolt.normalize_or_zero() * REBOUND;
            self.hull.last_loss = Vec2::ZERO;
            self.hurt(Cause::Impact);
        }
    }

    pub(super) fn hurt(&mut self, cause: Cause) {
        if self.hull.grace == 0 && self.outcome.is_none() {
            self.hull.health -= 1;
            self.hull.grace = GRACE_TICKS;
            self.emit(EventKind::Damage { cause });
            if self.hull.health == 0 {
                self.die(cause);
            }
        }
    }

    fn die(&mut self, cause: Cause) {
        self.outcome = Some(Outcome::Died);
        self.emit(EventKind::Death { cause });
        self.cue(CueKind::Explosion, self.hull.place.at);
    }
}
