//! What a player did while not flying: the map, hints, pauses and a hidden window, in real time.

use rescue_levels::level::{NodeId, ObjectId};
use serde::{Deserialize, Serialize};

use crate::play::Tick;

/// Something that a player did. It changes nothing in the sim, so a replay does not need it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ThoughtKind {
    OpenMap,
    CloseMap,
    /// A move was added to the chain on the map.
    Try {
        object: ObjectId,
    },
    Undo {
        object: ObjectId,
    },
    Hint,
    Pause,
    Resume,
    /// The tab or the window was hidden.
    Hide,
    Show,
}

/// A [`ThoughtKind`], and when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Thought {
    /// How far the flight had got.
    pub tick: Tick,
    /// Real time since the attempt began.
    pub milliseconds: u32,
    /// What was done.
    #[serde(flatten)]
    pub kind: ThoughtKind,
    /// A node of the puzzle graph. For a move that is tried or undone, it is the node that the move starts
    /// from. When the map is closed, it is the node that the plan leads to. A log of version 4 or lower can
    /// lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub node: Option<NodeId>,
}

/// The thoughts of one attempt.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Thinking {
    /// The attempt's length in real time. A map that was never closed was open until then.
    pub milliseconds: u32,
    /// What the player did, in order.
    pub events: Vec<Thought>,
    /// The real time just after the first input, and just after each move. A log of version 4 or lower can lack it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[doc(hidden)]
    pub clock: Vec<ClockReading>,
}

/// The real time since the attempt began, when its flight had got to a tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ClockReading {
    pub tick: Tick,
    pub milliseconds: u32,
}

/// Which screens hide the cave from the player.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Covers {
    pub map: bool,
    /// The map can be opened from the pause menu, and then lies over it.
    pub pause: bool,
    /// Whether the tab or the window is hidden.
    pub hidden: bool,
}

impl Covers {
    pub fn after(self, kind: ThoughtKind) -> Self {
        use ThoughtKind::*;
        match kind {
            OpenMap | CloseMap => Self { map: kind == OpenMap, ..self },
            Pause | Resume => Self { pause: kind == Pause, ..self },
            Hide | Show => Self { hidden: kind == Hide, ..self },
            Try { .. } | Undo { .. } | Hint => self,
        }
    }

    /// The thoughts that lead from these covers to `new`.
    pub fn changes_to(self, new: Self) -> impl Iterator<Item = ThoughtKind> {
        use ThoughtKind::*;
        let states = [
            if new.hidden { Hide } else { Show },
            if new.pause { Pause } else { Resume },
            if new.map { OpenMap } else { CloseMap },
        ];
        states.into_iter().filter(move |&kind| self.after(kind) != self)
    }
}

/// One look at the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub tick: Tick,
    pub seconds: f32,
    pub moves_tried: u32,
}

impl Thinking {
    /// Time on the map, without any for which it was hidden.
    pub fn seconds(&self) -> f32 {
        self.stops().iter().fold(0.0, |sum, stop| sum + stop.seconds)
    }

    /// What hid the cave after the last of the thoughts.
    #[doc(hidden)]
    pub fn covers(&self) -> Covers {
        self.events.iter().fold(Covers::default(), |covers, thought| covers.after(thought.kind))
    }

    #[doc(hidden)]
    pub fn stops(&self) -> Vec<Stop> {
        let mut stops: Vec<Stop> = Vec::new();
        let mut covers = Covers::default();
        let ends =
            self.events.iter().skip(1).map(|next| next.milliseconds).chain([self.milliseconds]);
        for (&Thought { tick, milliseconds, kind, .. }, end) in self.events.iter().zip(ends) {
            covers = covers.after(kind);
            if kind == ThoughtKind::OpenMap {
                stops.push(Stop { tick, seconds: 0.0, moves_tried: 0 });
            }
            let Some(stop) = stops.last_mut().filter(|_| covers.map) else { continue };
            if !covers.hidden {
                stop.seconds += end.saturating_sub(milliseconds) as f32 / 1000.0;
            }
            stop.moves_tried += u32::from(matches!(kind, ThoughtKind::Try { .. }));
        }
        stops
    }
}
