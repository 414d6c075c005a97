//! Everything that has been fired.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::level::ObjectId;
use rescue_study::play::{Cause, Tick};

use super::{FlightState, InLevel, Position, STEP, SimStep, SimSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, fly.in_set(SimSystems::Shots));
}

/// A kind of shot.
#[derive(Debug)]
pub struct ShotSpec {
    /// What the log records when this shot hits the hull. `None` for the player's shots, which hit enemies.
    pub cause: Option<Cause>,
    /// Pixels a second, each second.
    pub gravity: f32,
    /// How many ticks the shot lasts.
    pub lifetime: u32,
    /// Whether it trails smoke and ends in an explosion.
    pub explodes: bool,
    /// The shot's frame in the sheet of shots.
    pub frame: usize,
}

/// Orders shots by age, and those of one tick by who fired them, the player first.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ShotId {
    fired: Tick,
    by: Option<ObjectId>,
}

#[derive(Component, Clone, Copy, Debug)]
#[require(InLevel)]
pub struct Shot {
    pub spec: &'static ShotSpec,
    pub velocity: Vec2,
    /// The ticks since the shot was fired.
    pub age: u32,
}

impl Shot {
    /// How far it will move, if nothing stops it.
    pub fn travel(&self, seconds: f32) -> Vec2 {
        (self.velocity + Vec2::Y * self.spec.gravity * seconds / 2.0) * seconds
    }
}

#[derive(SystemParam)]
pub(super) struct Shooter<'w, 's> {
    commands: Commands<'w, 's>,
    flight: Res<'w, FlightState>,
}

impl Shooter<'_, '_> {
    pub fn shoot(
        &mut self,
        by: Option<ObjectId>,
        spec: &'static ShotSpec,
        at: Vec2,
        velocity: Vec2,
    ) {
        let id = ShotId { fired: self.flight.tick, by };
        self.commands.spawn((id, Shot { spec, velocity, age: 0 }, Position::new(at)));
    }
}

pub(super) fn fly(mut shots: Query<(&mut Shot, &mut Position)>) {
    for (mut shot, mut position) in &mut shots {
        position.current += shot.travel(STEP);
        let pull = Vec2::Y * shot.spec.gravity;
        shot.velocity += pull * STEP;
        shot.age += 1;
    }
}
