//! The resources of a flight.

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::level::ObjectId;
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_study::play::{Intent, Outcome, Stakes, Tick};

use super::{Course, LoggedCollapse, SimEvent, SimStep, SimSystems};

/// Seconds in a tick.
pub const STEP: f32 = 1.0 / TICKS_PER_SECOND as f32;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CurrentIntent>().add_systems(
        SimStep,
        (count_tick.in_set(SimSystems::Begin), note_use.in_set(SimSystems::Record)),
    );
}

/// The level that is spawned. It exists for as long as the level's entities do.
#[derive(Resource, Deref)]
pub struct CurrentCourse(pub Arc<Course>);

/// What can differ between two flights of one level.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// Impacts do no damage, fuel lasts twice as long, and enemies reload half as fast.
    pub assist: bool,
    pub stakes: Stakes,
    pub logged: LoggedCollapse,
}

#[derive(Resource, Default)]
pub struct FlightState {
    pub tick: Tick,
    /// Set once the flight has ended.
    pub outcome: Option<Outcome>,
    /// Whether a [`Script`](super::Script) decides the path and the events.
    pub is_scripted: bool,
}

impl FlightState {
    pub fn is_over(&self) -> bool {
        self.outcome.is_some()
    }
}

/// The use of a button, a socket or a draft.
#[derive(Clone, Copy, PartialEq)]
pub struct Use {
    pub object: ObjectId,
    pub tick: Tick,
}

/// The latest use of a button, a socket or a draft in this flight.
#[derive(Resource, Default)]
pub struct LastUse(pub Option<Use>);

/// The pilot's controls in this tick.
#[derive(Resource, Default)]
pub struct CurrentIntent(pub Intent);

pub(super) fn count_tick(mut flight: ResMut<FlightState>) {
    flight.tick.0 += 1;
}

fn note_use(
    mut events: MessageReader<SimEvent>,
    mut last: ResMut<LastUse>,
    flight: Res<FlightState>,
) {
    if let Some(object) = events.read().filter_map(|event| event.0.control()).last() {
        last.0 = Some(Use { object, tick: flight.tick });
    }
}
