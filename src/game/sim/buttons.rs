//! Buttons, which set the active color.

use bevy::prelude::*;

use super::SimEvent;
use super::contacts::{Touchable, Touched};
use crate::graph::Color;
use crate::play::EventKind;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(press);
}

/// The color whose gates are open.
#[derive(Resource, Default)]
pub struct ActiveColor(pub Option<Color>);

#[derive(Component)]
#[require(Touchable)]
pub struct Button(pub Color);

/// Only a new touch presses, so that two buttons side by side do not take turns.
fn press(
    touch: On<Touched>,
    buttons: Query<&Button>,
    mut active: ResMut<ActiveColor>,
    mut events: MessageWriter<SimEvent>,
) {
    if let Ok(&Button(color)) = buttons.get(touch.entity)
        && touch.is_new
        && active.0 != Some(color)
    {
        active.0 = Some(color);
        events.write(SimEvent(EventKind::Press { object: touch.object, color }));
    }
}
