//! Time for animation.

use bevy::prelude::*;

use super::ViewSystems;
use crate::game::profile::Settings;
use crate::game::session::{Seeked, Session};
use crate::game::sim::FlightState;
use crate::game::states::Page;

/// Longer than any animation or particle lasts.
const SETTLING_SECONDS: f32 = 10.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Clock>().add_systems(Update, set_clock.in_set(ViewSystems::Time));
}

/// The clock for animations, which stands still while the game is paused.
#[derive(Resource, Default)]
pub struct Clock {
    pub(super) seconds: f32,
    pub delta: f32,
    /// The time step for things that ease or fade. It is `delta`, except after a seek, when it is long
    /// enough for them to finish.
    pub settling: f32,
    /// How far this frame lies between the last two ticks, from 0 to 1.
    pub(super) blend: f32,
    /// Like `blend`, but it keeps growing after the flight has ended.
    pub(super) overshoot: f32,
    /// The player's setting.
    pub flashes: bool,
}

impl Clock {
    /// A frame number that advances `rate` times a second.
    pub(super) fn count(&self, rate: f32) -> usize {
        (self.seconds * rate) as usize
    }

    /// Like [`Self::wave`], for light. With flashes off it stays at 1.
    pub fn flicker(&self, rate: f32) -> f32 {
        if self.flashes { self.wave(rate) } else { 1.0 }
    }

    /// Swings between -1 and 1, `rate` times a second.
    pub(super) fn wave(&self, rate: f32) -> f32 {
        (self.seconds * rate * std::f32::consts::TAU).sin()
    }
}

fn set_clock(
    mut clock: ResMut<Clock>,
    time: Res<Time>,
    ticks: Res<Time<Fixed>>,
    session: Res<Session>,
    settings: Res<Settings>,
    flight: Res<FlightState>,
    page: Res<State<Page>>,
    window: Single<&Window>,
    mut seeks: MessageReader<Seeked>,
) {
    clock.flashes = settings.flashes;
    let runs = session.runs_in(&window, **page);
    clock.delta = if runs || flight.is_over() { time.delta_secs() } else { 0.0 };
    clock.settling = if seeks.read().count() > 0 { SETTLING_SECONDS } else { clock.delta };
    // Wrapped each hour, before an f32 loses the precision that animation needs.
    clock.seconds = (clock.seconds + clock.delta) % 3600.0;
    clock.overshoot = if runs { ticks.overstep_fraction() } else { 1.0 };
    clock.blend = if flight.is_over() { 1.0 } else { clock.overshoot };
}
