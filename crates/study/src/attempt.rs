//! One flight, from the start pad or a checkpoint to its end.

use std::collections::BTreeSet;
use std::fmt;

use rescue_levels::difficulty::adapt::Effort;
use rescue_levels::level::Pixel;
use rescue_levels::names::lower_case;
use serde::{Deserialize, Serialize};

use super::device::{Device, Platform};
use super::level_id::LevelId;
use super::participation::Visit;
use super::thinking::Thinking;
use crate::play::{
    Checkpoint, Checksum, Event, EventKind, Input, Outcome, QuitReason, RulesVersion, Stakes, Tick,
};

/// How well the autopilot flies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Skill {
    /// Knows the map, and reacts at once
    Expert,
    /// Knows only what it has seen, and reacts in 0.2 s
    Average,
    /// Like average, but slower to react, less steady and careless of fuel
    Novice,
    /// Flies like average, but cannot see through rock, plans two presses ahead, and forgets
    Puzzled,
}

impl fmt::Display for Skill {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&lower_case(self))
    }
}

/// Who had the controls, and with what help.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pilot {
    /// No person took part.
    pub simulated: bool,
    /// The autopilot that flew some or all of the attempt.
    pub autopilot: Option<Skill>,
    /// A hint, a plan or a heatmap was shown.
    pub hints: bool,
    /// Assist mode was on. It changes the rules, so a replay needs it.
    pub assist: bool,
    /// The autopilot made only moves that the player had planned.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub own_plan: bool,
    /// The lowest game speed that it was flown at, in percent, if that was under 100.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub speed: Option<u8>,
}

/// One flight.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attempt {
    /// Which of the log's levels it was on.
    pub level: LevelId,
    /// When it began, in milliseconds since 1970. A simulated attempt has no such time.
    pub started: Option<u64>,
    /// Who flew.
    #[serde(flatten)]
    pub pilot: Pilot,
    /// How it ended.
    pub outcome: Outcome,
    /// How long it took.
    pub ticks: Tick,
    /// What happened, in order.
    pub events: Vec<Event>,
    /// The centre of the hull at tick 0 and after every tick, as the level's file measures positions.
    #[serde(with = "pairs")]
    pub path: Vec<Pixel>,
    /// The controls.
    pub input: Input,
    /// A checksum of the sim after every [`Self::CHECKSUM_TICKS`] ticks.
    pub checksums: Vec<Checksum>,
    /// The rules that it was flown under. A log of version 1 can lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rules: Option<RulesVersion>,
    /// The checkpoint that the attempt went on from. `None` if it began at the level's start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checkpoint: Option<Checkpoint>,
    /// `None` for a flight without a window. A log of version 1 can lack it too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub platform: Option<Platform>,
    /// Every device that the player steered or fired with.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub devices: BTreeSet<Device>,
    /// The place of the attempt's level in a study.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub visit: Option<Visit>,
    /// Why the attempt was quit, if it was. A log of version 3 or lower can lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quit_reason: Option<QuitReason>,
    /// What the player did on the map. `None` for a simulated attempt, and a log of version 3 or lower can lack
    /// it too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thinking: Option<Thinking>,
    /// What its mode added to the rules.
    #[serde(default, skip_serializing_if = "Stakes::is_none")]
    pub stakes: Stakes,
}

impl Attempt {
    /// Ticks from one checksum to the next.
    pub const CHECKSUM_TICKS: u32 = 30;

    /// How long it took, in game time.
    pub fn seconds(&self) -> f32 {
        self.ticks.seconds()
    }

    /// The time on the clock when it began, which is 0 unless it went on from a checkpoint.
    pub fn elapsed_before(&self) -> Tick {
        self.checkpoint.as_ref().map_or(Tick(0), |checkpoint| checkpoint.elapsed)
    }

    /// The time on the clock when it ended.
    pub fn elapsed(&self) -> Tick {
        Tick(self.elapsed_before().0.saturating_add(self.ticks.0))
    }

    /// The events that led to its checkpoint, and then its own.
    #[doc(hidden)]
    pub fn history(&self) -> Vec<Event> {
        let earlier = self.checkpoint.iter().flat_map(|checkpoint| &checkpoint.events);
        earlier.chain(&self.events).copied().collect()
    }

    /// When the cave began to come down in it, and the time that was allowed.
    #[doc(hidden)]
    pub fn countdown(&self) -> Option<std::ops::Range<u32>> {
        self.events.iter().find_map(|event| match event.kind {
            EventKind::Collapse { allowed } => Some(event.tick.0..event.tick.0 + allowed.0),
            _ => None,
        })
    }

    /// This attempt as a log stores it. A flight that is not over counts as quit, for `reason`.
    #[doc(hidden)]
    pub fn stopped(&self, reason: Option<QuitReason>) -> Self {
        let quit_reason = reason.filter(|_| self.outcome == Outcome::Flying);
        Self { outcome: self.outcome.if_stopped(), quit_reason, ..self.clone() }
    }

    #[doc(hidden)]
    pub fn completeness(&self) -> Completeness {
        Completeness::new(self.ticks, self.quit_reason, self.thinking.as_ref())
    }

    /// Hit points lost.
    pub fn damage(&self) -> usize {
        self.events.iter().filter(|event| matches!(event.kind, EventKind::Damage { .. })).count()
    }

    #[doc(hidden)]
    pub fn added_to(&self, effort: Effort) -> Effort {
        let frustration = self.damage() as u32 + u32::from(self.outcome == Outcome::Died);
        Effort {
            frustration: effort.frustration + frustration,
            seconds: effort.seconds + self.seconds(),
        }
    }

    /// The first tick at which the two flights' paths, events or checksums differ.
    pub fn first_difference(&self, other: &Self) -> Option<Tick> {
        fn parting<T: PartialEq>(a: &[T], b: &[T]) -> Option<usize> {
            (0..a.len().max(b.len())).find(|&index| a.get(index) != b.get(index))
        }
        let path = parting(&self.path, &other.path).map(|index| Tick(index as u32));
        let state = parting(&self.checksums, &other.checksums)
            .map(|index| Tick((index as u32 + 1) * Self::CHECKSUM_TICKS));
        let event = parting(&self.events, &other.events).and_then(|index| {
            [self, other].iter().filter_map(|flight| Some(flight.events.get(index)?.tick)).min()
        });
        let ends_differ = self.outcome.if_stopped() != other.outcome.if_stopped();
        let end = ends_differ.then_some(self.ticks.min(other.ticks));
        [path, state, event, end].into_iter().flatten().min()
    }
}

/// Of two records of one attempt, the one that got further compares as greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Completeness {
    ticks: Tick,
    has_end: bool,
    milliseconds: u32,
}

impl Completeness {
    pub fn new(ticks: Tick, quit_reason: Option<QuitReason>, thinking: Option<&Thinking>) -> Self {
        let milliseconds = thinking.map_or(0, |thinking| thinking.milliseconds);
        Self { ticks, milliseconds, has_end: quit_reason != Some(QuitReason::Interrupted) }
    }
}

/// A path is long, so files hold its points as `[x, y]`.
mod pairs {
    use rescue_levels::level::Pixel;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(path: &[Pixel], output: S) -> Result<S::Ok, S::Error> {
        output.collect_seq(path.iter().map(|point| [point.x, point.y]))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Pixel>, D::Error> {
        // A struct is read from a list of its fields as well as from an object.
        Vec::<Pixel>::deserialize(input)
    }
}
