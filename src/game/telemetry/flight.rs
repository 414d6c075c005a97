//! One attempt without a window: the game's own sim and recorder, in a world of their own.

use std::sync::Arc;

use bevy::ecs::system::SystemState;
use bevy::prelude::*;
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_levels::level::{Level, Pixel};
use rescue_study::{Attempt, Event, Intent};

use super::recorder::{self, Recording, Takeoff, begin_flight};
use crate::game::executor::keep_to_one_thread;
use crate::game::pilot::Autopilot;
use crate::game::sim::{self, Course, FlightState, SimState, Snapshot};

/// An autopilot gives an attempt up after 20 minutes of game time.
const MOST_TICKS: u32 = 20 * 60 * TICKS_PER_SECOND;

/// A level being flown, without a window, and recorded.
///
/// ```
/// use rescue_elite::game::Flight;
/// use rescue_elite::generate::{Request, generate};
/// use rescue_elite::study::Intent;
///
/// let mut flight = Flight::new(&generate(Request::new(1, 3, 1)?)?);
/// let start = flight.position();
/// for _ in 0..20 {
///     flight.step(Intent::new(0.0, -1.0, false));
/// }
/// assert!(flight.position().y < start.y);
/// assert_eq!(flight.attempt().path.len(), 21);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Flight {
    pub(crate) world: World,
    sim: SystemState<SimState<'static, 'static>>,
}

impl Flight {
    /// The helicopter stands at the level's start.
    pub fn new(level: &Level) -> Self {
        Self::on(Course::new(level.clone()), Takeoff::default())
    }

    pub(crate) fn on(course: Arc<Course>, takeoff: Takeoff) -> Self {
        let mut app = App::new();
        app.add_plugins((sim::plugin, recorder::plugin));
        keep_to_one_thread(&mut app);
        // An `App` cannot be sent to another thread, and its world can.
        let mut world = std::mem::take(app.world_mut());
        begin_flight(&mut world, course, takeoff);
        Self { sim: SystemState::new(&mut world), world }
    }

    /// Flies one tick, and returns what happened in it. Once the flight is over, nothing does.
    pub fn step(&mut self, intent: Intent) -> &[Event] {
        let earlier = self.attempt().events.len();
        // These two calls drop old messages, as an app does in each frame.
        self.world.run_schedule(First);
        sim::step(&mut self.world, intent);
        self.world.clear_trackers();
        &self.attempt().events[earlier..]
    }

    /// Whether the helicopter has crashed or left with everyone.
    pub fn is_over(&self) -> bool {
        self.world.resource::<FlightState>().is_over()
    }

    /// The centre of the hull, as the level's file measures positions.
    pub fn position(&self) -> Pixel {
        self.world.resource::<Recording>().position()
    }

    /// The record so far. Until the flight is over, its outcome is
    /// [`Outcome::Flying`](rescue_study::Outcome::Flying).
    pub fn attempt(&self) -> &Attempt {
        self.world.resource::<Recording>()
    }

    /// Lets `autopilot` fly until the flight is over, it gives up, or the attempt `is_enough`.
    pub(crate) fn hand_to(
        &mut self,
        autopilot: &mut Autopilot,
        is_enough: impl Fn(&Attempt) -> bool,
    ) {
        while !self.is_over() && self.attempt().ticks.0 < MOST_TICKS && !is_enough(self.attempt()) {
            let Some(intent) = self.inspect(|sim| autopilot.fly(sim)) else { break };
            self.step(intent);
        }
    }

    /// Shows `reader` the flight as it is now.
    pub(crate) fn inspect<T>(&mut self, reader: impl FnOnce(&Snapshot) -> T) -> T {
        let sim = self.sim.get(&self.world).expect("a flight always has its level");
        reader(&sim.snapshot())
    }
}
