//! Watching a replay: pause, speed and seeking.

use bevy::prelude::*;

use super::{Driver, Happening, Screen, Screens, Session};
use crate::game::telemetry::Flight;
use crate::study::{Attempt, Event, Intent, Tick};

const SPEEDS: [f32; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
const NORMAL_SPEED: usize = 2;
/// The sim runs only forward, so a seek flies the input again, this many ticks in a frame.
const SEEK_TICKS: u32 = 600;

pub struct Playback {
    intents: Vec<Intent>,
    pub events: Vec<Event>,
    pub is_paused: bool,
    speed: usize,
    target: Option<Tick>,
}

impl Playback {
    pub fn of(attempt: &Attempt) -> Self {
        Self {
            intents: attempt.input.intents().collect(),
            events: attempt.events.clone(),
            is_paused: false,
            speed: NORMAL_SPEED,
            target: None,
        }
    }

    pub fn length(&self) -> Tick {
        Tick(self.intents.len() as u32)
    }

    /// The intent that follows `tick`, if there is one.
    pub(super) fn after(&self, tick: Tick) -> Option<Intent> {
        self.intents.get(tick.0 as usize).copied()
    }

    pub(super) fn is_running(&self) -> bool {
        !self.is_paused && self.target.is_none()
    }

    /// Where the replay is, or is on its way to.
    pub fn position(&self, flown: Tick) -> Tick {
        self.target.unwrap_or(flown)
    }

    pub fn speed(&self) -> f32 {
        SPEEDS[self.speed]
    }

    pub fn change_speed(&mut self, steps: i32) {
        self.speed = self.speed.saturating_add_signed(steps as isize).min(SPEEDS.len() - 1);
    }

    pub fn seek(&mut self, to: Tick) {
        self.target = Some(to.min(self.length()));
    }
}

pub(super) fn run(
    mut session: ResMut<Session>,
    mut time: ResMut<Time<Virtual>>,
    mut happenings: MessageWriter<Happening>,
    screens: Res<Screens>,
) {
    let Session { driver: Driver::Replay(playback), flight, aftermath, .. } = &mut *session else {
        return time.set_relative_speed(1.0);
    };
    time.set_relative_speed(if screens.top() == Screen::Replay { playback.speed() } else { 1.0 });
    let Some(target) = playback.target else { return };
    if target < flight.sim.tick {
        (*flight, *aftermath) = (Flight::on(flight.sim.course.clone(), flight.attempt.pilot), 0);
    }
    for tick in (flight.sim.tick.0..target.0).take(SEEK_TICKS as usize) {
        flight.step(playback.intents[tick as usize]);
    }
    if flight.sim.tick == target || flight.is_over() {
        playback.target = None;
    }
    happenings.write(Happening::Began);
}
