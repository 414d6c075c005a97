//! Hints, which name the next color before they show the way.

use bevy::prelude::*;

use super::{Driver, Order, Session, SessionSystems};
use crate::game::pilot::Navigator;
use crate::game::profile::Settings;
use crate::game::sim::{FlightState, SimEvent, SimState};
use crate::game::telemetry::Recording;
use crate::play::EventKind;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, obey.in_set(SessionSystems::Obey));
}

/// How much the player has asked to be told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hint {
    #[default]
    None,
    Color,
    Way,
}

/// A hint lasts until the next press, unless the settings keep the arrow on.
fn obey(
    mut orders: MessageReader<Order>,
    mut events: MessageReader<SimEvent>,
    mut session: If<ResMut<Session>>,
    mut settings: ResMut<Settings>,
    mut is_kept_on: Local<bool>,
) {
    let presses = events.read().filter(|event| matches!(event.0, EventKind::Press { .. }));
    let was_kept_on = std::mem::replace(&mut *is_kept_on, settings.hints);
    if presses.count() > 0 || (was_kept_on && !settings.hints) {
        session.hint = Hint::None;
    }
    for _ in orders.read().filter(|order| matches!(order, Order::Hint)) {
        session.hint = match session.hint {
            Hint::None => Hint::Color,
            Hint::Color => Hint::Way,
            Hint::Way => Hint::None,
        };
        if settings.hints {
            settings.hints = false;
        }
    }
    if settings.hints {
        session.hint = Hint::Way;
    }
}

pub(super) fn plan_hint(
    mut session: ResMut<Session>,
    mut recording: ResMut<Recording>,
    flight: Res<FlightState>,
    sim: SimState,
) {
    let is_allowed = session.mission.allowed().hints && matches!(session.driver, Driver::Player);
    if session.hint != Hint::None && is_allowed && !flight.is_over() {
        session.navigator.update(&sim.snapshot());
        recording.pilot.hints = true;
    } else {
        session.navigator = Navigator::default();
    }
}
