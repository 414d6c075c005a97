//! What keys and gamepad buttons ask of the map.

use bevy::prelude::*;

use crate::game::input::{Action, Controls};
use crate::game::session::{Order, PlanEdit};
use crate::game::states::{Submenu, showing};
use crate::game::ui::drawing::layers::Input;

pub fn plugin(app: &mut App) {
    app.init_resource::<ViewKeys>()
        .add_systems(Update, read.in_set(Input::Map).run_if(showing(Submenu::Map)));
}

/// How the map's view is to change in this frame.
#[derive(Resource, Default)]
pub struct ViewKeys {
    /// Steps closer, or if negative further away.
    pub zoom: i32,
    /// A step closer, and from the closest view back to the whole cave.
    pub cycles_zoom: bool,
    /// Right and down.
    pub pan: Vec2,
    pub toggles_legend: bool,
}

fn read(
    controls: Res<Controls>,
    gamepads: Query<&Gamepad>,
    mut view: ResMut<ViewKeys>,
    mut edits: MessageWriter<PlanEdit>,
    mut orders: MessageWriter<Order>,
) {
    let pressed = |action: Action| controls.pressed(action);
    edits.write_batch(pressed(Action::Undo).then_some(PlanEdit::Undo));
    edits.write_batch(pressed(Action::Redo).then_some(PlanEdit::Redo));
    edits.write_batch(pressed(Action::Clear).then_some(PlanEdit::GoBackTo(0)));
    orders.write_batch(pressed(Action::Hint).then_some(Order::MapHint));
    orders.write_batch(pressed(Action::FlyPlan).then_some(Order::FlyPlan));

    let axis = |less: Action, more: Action| {
        f32::from(controls.is_down(more)) - f32::from(controls.is_down(less))
    };
    let keys =
        Vec2::new(axis(Action::PanLeft, Action::PanRight), axis(Action::PanUp, Action::PanDown));
    let sticks: Vec2 = gamepads.iter().map(Gamepad::right_stick).sum();
    *view = ViewKeys {
        zoom: i32::from(pressed(Action::ZoomIn)) - i32::from(pressed(Action::ZoomOut)),
        cycles_zoom: pressed(Action::Zoom),
        pan: keys + sticks * Vec2::new(1.0, -1.0),
        toggles_legend: pressed(Action::Legend),
    };
}
