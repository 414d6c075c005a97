//! One attempt: a sim and its record.

use std::sync::Arc;

use crate::game::sim::{Course, Rules, Sim};
use crate::level::{Level, Pixel};
use crate::study::{Attempt, Event, EventKind, Input, Intent, Outcome, Pilot, Tick};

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
    pub(crate) sim: Sim,
    pub(crate) attempt: Attempt,
}

impl Flight {
    /// The helicopter stands at the level's start.
    pub fn new(level: &Level) -> Self {
        Self::on(Course::new(level.clone()), Pilot::default())
    }

    pub(crate) fn on(course: Arc<Course>, pilot: Pilot) -> Self {
        let sim = Sim::new(course, Rules { assist: pilot.assist });
        let attempt = Attempt {
            level: sim.course.id,
            started: None,
            pilot,
            outcome: Outcome::Quit,
            ticks: Tick(0),
            events: Vec::new(),
            path: vec![sim.logged_position()],
            input: Input::default(),
            checksums: Vec::new(),
        };
        Self { sim, attempt }
    }

    /// Flies one tick, and returns what happened in it. Once the flight is over, nothing does.
    pub fn step(&mut self, intent: Intent) -> &[Event] {
        let was_over = self.is_over();
        self.sim.step(intent);
        if !was_over {
            let Self { sim, attempt } = self;
            attempt.ticks = sim.tick;
            attempt.outcome = sim.outcome.unwrap_or(Outcome::Quit);
            attempt.input.push(intent);
            attempt.path.push(sim.logged_position());
            attempt.events.extend(&sim.events);
            attempt
                .checksums
                .extend(sim.tick.0.is_multiple_of(Attempt::CHECKSUM_TICKS).then(|| sim.checksum()));
        }
        &self.sim.events
    }

    /// Whether the helicopter has crashed or left with everyone.
    pub fn is_over(&self) -> bool {
        self.sim.outcome.is_some()
    }

    /// The centre of the hull, as the level's file measures positions.
    pub fn position(&self) -> Pixel {
        self.sim.logged_position()
    }

    /// The record so far. Until the flight is over, its outcome is [`Outcome::Quit`].
    pub fn attempt(&self) -> &Attempt {
        &self.attempt
    }

    /// Ends a flight that is not over, because the player wants to start again.
    pub(crate) fn restart(&mut self) {
        if !self.is_over() {
            self.sim.outcome = Some(Outcome::Restarted);
            self.attempt.outcome = Outcome::Restarted;
            self.attempt.events.push(Event {
                tick: self.sim.tick,
                kind: EventKind::Restart,
                at: self.position(),
            });
        }
    }
}
