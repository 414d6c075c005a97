//! Things that happen in a flight.

use rescue_levels::graph::{Color, RoomId};
use rescue_levels::level::enemies::Cause;
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_levels::level::puzzle_graph::PuzzleGraph;
use rescue_levels::level::{ObjectId, Pixel};
use serde::{Deserialize, Serialize};

/// A count of the sim's steps, of which there are 60 in a second.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Tick(pub u32);

impl Tick {
    /// The same time in seconds.
    pub fn seconds(self) -> f32 {
        self.0 as f32 / TICKS_PER_SECOND as f32
    }
}

/// What happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum EventKind {
    /// One hit point was lost.
    Damage {
        cause: Cause,
    },
    Death {
        cause: Cause,
    },
    /// The player chose to start again.
    Restart,
    Press {
        object: ObjectId,
        color: Color,
    },
    EnterRoom {
        room: RoomId,
    },
    Rescue {
        object: ObjectId,
    },
    Kill {
        object: ObjectId,
    },
    Heart {
        object: ObjectId,
    },
    /// The helicopter came to a pad with fuel missing.
    Refuel {
        object: ObjectId,
    },
    /// The helicopter reached the exit with people still to rescue.
    EarlyExit {
        waiting: usize,
    },
    Complete,
    /// The cell was taken from a socket of this color.
    Take {
        object: ObjectId,
        color: Color,
    },
    /// The cell was put in a socket of this color.
    Put {
        object: ObjectId,
        color: Color,
    },
    /// A draft has carried the helicopter through.
    Draft {
        object: ObjectId,
    },
    /// The cave has begun to come down, and the helicopter has so many ticks to get out.
    Collapse {
        allowed: Tick,
    },
}

impl EventKind {
    /// The name that a log gives this kind of event.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self {
            Self::Damage { .. } => "damage",
            Self::Death { .. } => "death",
            Self::Restart => "restart",
            Self::Press { .. } => "press",
            Self::EnterRoom { .. } => "enter_room",
            Self::Rescue { .. } => "rescue",
            Self::Kill { .. } => "kill",
            Self::Heart { .. } => "heart",
            Self::Refuel { .. } => "refuel",
            Self::EarlyExit { .. } => "early_exit",
            Self::Complete => "complete",
            Self::Take { .. } => "take",
            Self::Put { .. } => "put",
            Self::Draft { .. } => "draft",
            Self::Collapse { .. } => "collapse",
        }
    }

    /// The button, socket or draft whose use this event records, if any.
    #[doc(hidden)]
    pub fn control(self) -> Option<ObjectId> {
        match self {
            Self::Press { object, .. }
            | Self::Take { object, .. }
            | Self::Put { object, .. }
            | Self::Draft { object } => Some(object),
            _ => None,
        }
    }
}

/// The buttons that `events` press, in order.
pub fn buttons_pressed(events: &[Event]) -> Vec<ObjectId> {
    let button = |event: &Event| match event.kind {
        EventKind::Press { object, .. } => Some(object),
        _ => None,
    };
    events.iter().filter_map(button).collect()
}

/// The buttons, sockets and drafts that `events` use, in order.
pub fn controls_used(events: &[Event]) -> Vec<ObjectId> {
    events.iter().filter_map(|event| event.kind.control()).collect()
}

/// The number of moves that `events` make. Whether a draft is a move depends on the level's positions, so with
/// a draft and no `plans` there is no count.
pub fn moves_made(events: &[Event], plans: Option<&PuzzleGraph>) -> Option<u32> {
    let controls = controls_used(events);
    let rides = events.iter().any(|event| matches!(event.kind, EventKind::Draft { .. }));
    Some(if rides { plans?.walk(&controls).len() } else { controls.len() } as u32)
}

/// Something that happened, with when and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Event {
    /// The step in which it happened.
    pub tick: Tick,
    /// What happened.
    #[serde(flatten)]
    pub kind: EventKind,
    /// The centre of the hull, as the level's file measures positions.
    #[serde(flatten)]
    pub at: Pixel,
}
