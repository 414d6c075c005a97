//! Where a flight goes on from after a crash.

use serde::{Deserialize, Serialize};

use super::{Event, Tick};
use crate::level::{ObjectId, Pixel};

/// The level as it was when the helicopter last touched a fuel pad. A flight from it begins with a
/// full tank and all hit points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checkpoint {
    /// The fuel pad.
    pub pad: ObjectId,
    /// Where the centre of the hull is put, as the level's file measures positions.
    pub at: Pixel,
    /// The time flown since the level's start, the stretches that ended in a crash included.
    pub elapsed: Tick,
    /// The moves, rooms, rescues, kills and hearts that led here. Each has its own attempt's tick.
    pub events: Vec<Event>,
    /// The top-left corner of each tile of rock that had been broken.
    pub broken: Vec<Pixel>,
}
