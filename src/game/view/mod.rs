//! Sprites, rock, light, particles and sound. It reads the sim, and never writes it.

mod actors;
mod audio;
mod batch;
mod fixtures;
mod lens;
mod light;
mod particles;
mod scenery;

use bevy::prelude::*;

pub use self::audio::Sound;
pub use self::batch::Sheets;
pub use self::lens::Lens;
use crate::game::session::{Screens, Session};
use crate::game::sim::{STEP, Sim, Trail};
use crate::study::Outcome;

pub fn plugin(app: &mut App) {
    let draw = (
        set_clock,
        lens::follow,
        scenery::draw,
        fixtures::draw,
        actors::draw,
        particles::draw,
        light::draw,
    );
    app.init_resource::<Clock>()
        .init_resource::<Lens>()
        .init_resource::<light::Lamps>()
        .add_plugins((batch::plugin, audio::plugin))
        .add_systems(
            Update,
            (draw.chain().run_if(resource_exists::<Session>), batch::show).chain().in_set(Drawing),
        );
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Drawing;

/// Time for animation. It stands still while the game is paused.
#[derive(Resource, Default)]
pub struct Clock {
    seconds: f32,
    delta: f32,
    /// How far this frame lies between the last two ticks, from 0 to 1.
    blend: f32,
    /// The same, but it keeps moving after the flight has ended.
    overshoot: f32,
}

impl Clock {
    pub fn place(&self, trail: Trail) -> Vec2 {
        trail.was.lerp(trail.at, self.blend)
    }

    /// A frame number that advances `rate` times a second.
    fn count(&self, rate: f32) -> usize {
        (self.seconds * rate) as usize
    }

    /// Swings between -1 and 1, `rate` times a second.
    fn wave(&self, rate: f32) -> f32 {
        (self.seconds * rate * std::f32::consts::TAU).sin()
    }

    /// Where the hull is drawn. After a rescue it flies on out of the cave.
    pub fn hull(&self, session: &Session) -> Vec2 {
        let Sim { hull, outcome, .. } = session.sim();
        let leaves = *outcome == Some(Outcome::Completed);
        let away = if leaves {
            hull.velocity * (session.aftermath as f32 - 1.0 + self.overshoot) * STEP
        } else {
            Vec2::ZERO
        };
        self.place(hull.place) + away
    }
}

fn set_clock(
    mut clock: ResMut<Clock>,
    time: Res<Time>,
    ticks: Res<Time<Fixed>>,
    session: Res<Session>,
    screens: Res<Screens>,
) {
    let runs = session.runs_on(screens.top());
    clock.delta = if runs || session.flight.is_over() { time.delta_secs() } else { 0.0 };
    // Wrapped each hour, before an f32 loses the precision that animation needs.
    clock.seconds = (clock.seconds + clock.delta) % 3600.0;
    clock.overshoot = if runs { ticks.overstep_fraction() } else { 1.0 };
    clock.blend = if session.flight.is_over() { 1.0 } else { clock.overshoot };
}
