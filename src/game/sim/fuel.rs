//! The tank, and the pads that fill it.

use bevy::prelude::*;
use rescue_levels::level::measures::FUEL_SECONDS;
use rescue_study::play::EventKind;

use super::contacts::{Touchable, Touched};
use super::hull::Landing;
use super::{Fuel, Hull, Rules, STEP, SimEvent, SimStep, SimSystems};

/// Seconds of flight that a pad gives in a second.
const REFUEL_RATE: f32 = 35.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, burn.in_set(SimSystems::Hull).after(Landing)).add_observer(refuel);
}

#[derive(Component)]
#[require(Touchable)]
pub struct FuelPad;

fn burn(hull: Single<(&Hull, &mut Fuel)>, rules: Res<Rules>) {
    let (hull, mut fuel) = hull.into_inner();
    if !hull.landed {
        fuel.0 = (fuel.0 - if rules.assist { STEP / 2.0 } else { STEP }).max(0.0);
    }
}

fn refuel(
    touch: On<Touched>,
    pads: Query<(), With<FuelPad>>,
    mut fuel: Single<&mut Fuel>,
    mut events: MessageWriter<SimEvent>,
) {
    if pads.contains(touch.entity) {
        if touch.is_new && fuel.0 < FUEL_SECONDS - 1.0 {
            events.write(SimEvent(EventKind::Refuel { object: touch.object }));
        }
        fuel.0 = (fuel.0 + REFUEL_RATE * STEP).min(FUEL_SECONDS);
    }
}
