//! The attempt that is under way. Replaying its input restores it exactly, so leaving the game undoes nothing.

use std::sync::Arc;

use rescue_levels::level::Pixel;
use rescue_study::play::{Checkpoint, Checksum, Input};
use rescue_study::{Attempt, Thinking};
use serde::{Deserialize, Serialize};

use crate::game::sim::Course;
use crate::game::telemetry::{Flight, Takeoff};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OpenAttempt {
    pub takeoff: Takeoff,
    /// When the attempt began, in milliseconds since 1970.
    pub started: Option<u64>,
    pub input: Input,
    pub thinking: Option<Thinking>,
    /// Where the input led. Version 1 of the file has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    end: Option<End>,
    /// The last checkpoint that the flight reached.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checkpoint: Option<Checkpoint>,
}

/// A summary of a flight's last moment, by which a replay can be compared with it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct End {
    at: Option<Pixel>,
    events: usize,
    checksum: Option<Checksum>,
}

impl End {
    fn of(attempt: &Attempt) -> Self {
        Self {
            at: attempt.path.last().copied(),
            events: attempt.events.len(),
            checksum: attempt.checksums.last().copied(),
        }
    }
}

impl OpenAttempt {
    pub(super) fn new(takeoff: Takeoff) -> Self {
        Self { takeoff, ..Self::default() }
    }

    pub(super) fn of(attempt: &Attempt, checkpoint: Option<Checkpoint>) -> Self {
        Self {
            takeoff: Takeoff::of(attempt),
            started: attempt.started,
            input: attempt.input.clone(),
            thinking: attempt.thinking.clone(),
            end: Some(End::of(attempt)),
            checkpoint,
        }
    }

    /// Whether replaying the input still gives the same flight. It may not after an update, or on another
    /// machine.
    pub(super) fn flies_the_same(&self, course: &Arc<Course>) -> bool {
        if self.input.ticks() == 0 {
            return true;
        }
        let mut flight = Flight::on(course.clone(), self.takeoff.clone());
        for intent in self.input.intents() {
            flight.step(intent);
        }
        !flight.is_over() && self.end.is_none_or(|end| end == End::of(flight.attempt()))
    }

    pub(super) fn last_checkpoint(self) -> Option<Checkpoint> {
        self.checkpoint.or(self.takeoff.from)
    }
}
