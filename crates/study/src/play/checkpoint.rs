//! Where a flight goes on from after a crash.

use rescue_levels::level::{ObjectId, Pixel};
use serde::{Deserialize, Serialize};

use super::{Event, Tick};

/// The level as it was when the helicopter last touched a fuel pad, or just after its last move or rescue. A flight
/// from it begins with a full tank and all hit points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Checkpoint {
    /// The fuel pad. For a checkpoint after a move or a rescue, it is that button, socket, draft or person.
    pub pad: ObjectId,
    /// Where the centre of the hull is put, as the level's file measures positions.
    pub at: Pixel,
    /// The time flown since the level's start, including the stretches that ended in a crash.
    pub elapsed: Tick,
    /// The moves, rooms, rescues, kills and hearts that led here. Each event's tick is counted within the
    /// attempt in which it happened.
    pub events: Vec<Event>,
    /// The top-left corner of each tile of rock that had been broken.
    pub broken: Vec<Pixel>,
}

impl Checkpoint {
    /// Whether it was taken after a move or a rescue, and not on a pad.
    #[doc(hidden)]
    pub fn follows_a_step(&self) -> bool {
        let is_own = |event: &Event| {
            event.kind.control() == Some(self.pad)
                || event.kind == super::EventKind::Rescue { object: self.pad }
        };
        self.events.iter().any(is_own)
    }
}
