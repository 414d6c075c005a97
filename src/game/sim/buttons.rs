//! Buttons, which change the switches.

use bevy::prelude::*;
use rescue_levels::graph::{Color, Control, Switches};
use rescue_levels::level::Level;
use rescue_study::play::EventKind;

use super::SimEvent;
use super::contacts::{Touchable, Touched};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(press);
}

/// The active color and the cell's place, which decide which gates are open.
#[derive(Resource, Default)]
pub struct CurrentSwitches(pub Switches);

impl CurrentSwitches {
    /// Makes the change that an event of a log records, if it records one.
    pub(super) fn follow(&mut self, event: EventKind, level: &Level) {
        self.0 = match event {
            EventKind::Press { color, .. } => self.0.touching(Control::Button(color)),
            _ => event.control().and_then(|id| level.changes(id, self.0)).unwrap_or(self.0),
        };
    }
}

#[derive(Component)]
#[require(Touchable)]
pub struct Button(pub Color);

/// Only a new touch presses, so that two buttons side by side do not take turns.
fn press(
    touch: On<Touched>,
    buttons: Query<&Button>,
    mut switches: ResMut<CurrentSwitches>,
    mut events: MessageWriter<SimEvent>,
) {
    if let Ok(&Button(color)) = buttons.get(touch.entity)
        && touch.is_new
        && let Some(after) = switches.0.after(Control::Button(color))
    {
        switches.0 = after;
        events.write(SimEvent(EventKind::Press { object: touch.object, color }));
    }
}
