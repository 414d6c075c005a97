//! The exit, which completes the level once everyone is aboard.

use bevy::prelude::*;
use rescue_study::play::{EventKind, Outcome};

use super::contacts::{Touchable, Touched};
use super::{FlightState, Person, SimEvent};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(leave);
}

#[derive(Component)]
#[require(Touchable)]
pub struct Exit;

fn leave(
    touch: On<Touched>,
    exits: Query<(), With<Exit>>,
    waiting: Query<(), With<Person>>,
    mut flight: ResMut<FlightState>,
    mut events: MessageWriter<SimEvent>,
) {
    if !exits.contains(touch.entity) {
        return;
    }
    if waiting.is_empty() {
        flight.outcome = Some(Outcome::Completed);
        events.write(SimEvent(EventKind::Complete));
    } else if touch.is_new {
        events.write(SimEvent(EventKind::EarlyExit { waiting: waiting.count() }));
    }
}
