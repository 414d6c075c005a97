//! Read access to the flight in hand, for the UI.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_study::play::{EventKind, Tick};

use crate::game::session::{Explored, LevelFacts, Session};
use crate::game::sim::{Collapse, Rules, SimState, Snapshot};
use crate::game::telemetry::Recording;

#[derive(SystemParam)]
pub struct Play<'w, 's> {
    sim: SimState<'w, 's>,
    pub session: Res<'w, Session>,
    pub explored: Res<'w, Explored>,
    pub facts: Res<'w, LevelFacts>,
    pub recording: Res<'w, Recording>,
    pub collapse: Res<'w, Collapse>,
    pub rules: Res<'w, Rules>,
}

impl Play<'_, '_> {
    pub fn sim(&self) -> Snapshot<'_> {
        self.sim.snapshot()
    }

    /// The time left of a collapse, if it has a countdown.
    pub fn countdown(&self) -> Option<Tick> {
        self.collapse.time_left(self.recording.ticks, *self.rules)
    }

    /// Whether the helicopter has come to the exit with people still waiting.
    pub fn has_left_early(&self) -> bool {
        self.recording.events.iter().any(|event| matches!(event.kind, EventKind::EarlyExit { .. }))
    }
}
