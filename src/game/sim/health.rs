//! The helicopter's hit points, and its crash.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_study::play::{Cause, EventKind, Outcome};

use super::{Cue, CueKind, FlightState, SimEvent, SimStep, SimSystems};

pub const MAX_HEALTH: u8 = 3;
const GRACE_TICKS: u32 = 90;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, spend_grace.in_set(SimSystems::Begin));
}

#[derive(Component, Clone, Copy)]
pub struct Health {
    pub points: u8,
    /// Ticks for which nothing can hurt it.
    pub grace: u32,
}

impl Health {
    pub(super) const FULL: Self = Self { points: MAX_HEALTH, grace: 0 };
    /// The health at a checkpoint. It is briefly invulnerable, because an enemy may be aiming at the pad.
    pub(super) const SHIELDED: Self = Self { points: MAX_HEALTH, grace: GRACE_TICKS };

    pub(super) fn with(points: u8) -> Self {
        Self { points: points.clamp(1, MAX_HEALTH), grace: 0 }
    }

    pub(super) fn take_hit(&mut self) {
        *self = Self { points: self.points.saturating_sub(1), grace: GRACE_TICKS };
    }
}

/// Hurts the helicopter at once, so that the events of a tick are in the order of their causes.
#[derive(SystemParam)]
pub(super) struct Harm<'w, 's> {
    health: Single<'w, 's, &'static mut Health>,
    pub flight: ResMut<'w, FlightState>,
    pub events: MessageWriter<'w, SimEvent>,
    pub cues: MessageWriter<'w, Cue>,
}

impl Harm<'_, '_> {
    /// `hull` is where the helicopter is.
    pub fn hurt(&mut self, cause: Cause, hull: Vec2) {
        if self.health.grace == 0 && !self.flight.is_over() && !self.flight.is_scripted {
            self.health.take_hit();
            self.events.write(SimEvent(EventKind::Damage { cause }));
            if self.health.points == 0 {
                self.destroy(cause, hull);
            }
        }
    }

    pub fn destroy(&mut self, cause: Cause, hull: Vec2) {
        self.flight.outcome = Some(Outcome::Died);
        self.events.write(SimEvent(EventKind::Death { cause }));
        self.cues.write(Cue { kind: CueKind::Explosion, at: hull });
    }
}

fn spend_grace(mut health: Single<&mut Health>) {
    health.grace = health.grace.saturating_sub(1);
}
