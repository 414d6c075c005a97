//! How hard the cave shakes in a collapse. The dust, the camera, the sounds and the music follow it.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::game::session::Session;
use crate::game::sim::{Collapse, FlightState, Rules};
use crate::game::states::Page;

/// The shaking grows over the countdown's last seconds.
pub const LAST_SECONDS: f32 = 10.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Tremor>().add_systems(Update, follow.before(super::Drawing));
}

#[derive(Resource, Default)]
pub(super) struct Tremor {
    /// How hard the cave shakes, from 0 to 1. It is 0 while the clock is stopped.
    pub strength: f32,
    /// How long the cave has been shaking.
    pub seconds: f32,
    pub is_near_the_end: bool,
}

#[derive(SystemParam)]
struct Flown<'w> {
    session: Res<'w, Session>,
    flight: Res<'w, FlightState>,
    collapse: Res<'w, Collapse>,
    rules: Res<'w, Rules>,
}

fn follow(
    mut tremor: ResMut<Tremor>,
    flown: Option<Flown>,
    page: Res<State<Page>>,
    time: Res<Time>,
) {
    let falling = flown.filter(|flown| flown.collapse.is_falling() && !flown.flight.is_over());
    let Some(Flown { session, flight, collapse, rules }) = falling else {
        *tremor = Tremor::default();
        return;
    };
    let left = collapse.time_left(flight.tick, *rules).map_or(LAST_SECONDS, |left| left.seconds());
    tremor.strength = 0.0;
    tremor.is_near_the_end = left < LAST_SECONDS;
    if session.runs_on(**page) {
        tremor.strength = (1.0 - 0.5 * left / LAST_SECONDS).max(0.5);
        tremor.seconds += time.delta_secs();
    }
}
