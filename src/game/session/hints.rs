//! Hints, which name the next move before they show the way.

use bevy::prelude::*;

use super::{Driver, Order, Session, SessionSystems, Thinks};
use crate::game::pilot::Navigator;
use crate::game::profile::Settings;
use crate::game::sim::{FlightState, SimEvent, SimState};
use crate::game::telemetry::Recording;
use crate::study::ThoughtKind;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, obey.in_set(SessionSystems::Obey));
}

/// How much the player has asked to be told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hint {
    #[default]
    None,
    Move,
    Way,
}

#[derive(Resource)]
pub struct Hints {
    pub shown: Hint,
    /// Up to date only while a hint is shown.
    pub navigator: Navigator,
}

/// A hint lasts until the next move, unless the settings keep the arrow on.
fn obey(
    mut orders: MessageReader<Order>,
    mut events: MessageReader<SimEvent>,
    mut hints: If<ResMut<Hints>>,
    mut settings: ResMut<Settings>,
    mut thoughts: MessageWriter<Thinks>,
    mut is_kept_on: Local<bool>,
) {
    let moves = events.read().filter_map(|event| event.0.control());
    let was_kept_on = std::mem::replace(&mut *is_kept_on, settings.hints);
    if moves.count() > 0 || (was_kept_on && !settings.hints) {
        hints.shown = Hint::None;
    }
    for _ in orders.read().filter(|order| matches!(order, Order::Hint)) {
        hints.shown = match hints.shown {
            Hint::None => Hint::Move,
            Hint::Move => Hint::Way,
            Hint::Way => Hint::None,
        };
        thoughts.write_batch((hints.shown != Hint::None).then_some(Thinks(ThoughtKind::Hint)));
        if settings.hints {
            settings.hints = false;
        }
    }
    if settings.hints {
        hints.shown = Hint::Way;
    }
}

pub(super) fn plan_hint(
    session: Res<Session>,
    mut hints: ResMut<Hints>,
    mut recording: ResMut<Recording>,
    flight: Res<FlightState>,
    sim: SimState,
) {
    let is_allowed = session.mission.allowed().hints && matches!(session.driver, Driver::Player);
    if hints.shown != Hint::None && is_allowed && !flight.is_over() {
        hints.navigator.update(&sim.snapshot());
        recording.pilot.hints = true;
    } else {
        hints.navigator = Navigator::default();
    }
}
