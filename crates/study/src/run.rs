//! An attempt as analysis needs it, whichever kind of log it came from.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rescue_levels::level::Pixel;
use serde::{Serialize, Serializer};

use super::moves::LoggedMove;
use super::{
    Device, Event, EventKind, Outcome, Participant, Pilot, Platform, QuitReason, Skill, Stakes,
    Thinking, Tick, Visit,
};

/// Kinds of pilot whose figures are never added together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cohort {
    People,
    /// People who let the autopilot fly some of the attempt.
    Aided,
    Simulated(Option<Skill>),
    /// People who played the original game, which is slower and needs no rescue.
    Original,
}

/// A cohort is written as the tables name it. Other columns give the original game's players and the pilots'
/// skills.
impl Serialize for Cohort {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.serialize_str(if *self == Self::Original {
            Self::People.name()
        } else {
            self.name()
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Game {
    Ours,
    Original,
}

impl Cohort {
    pub fn name(self) -> &'static str {
        match self {
            Self::People => "people",
            Self::Aided => "aided",
            Self::Simulated(_) => "simulated",
            Self::Original => "original",
        }
    }

    /// The same cohort, with all skills taken as one.
    pub fn pooled(self) -> Self {
        if self.skill().is_some() { Self::Simulated(None) } else { self }
    }

    pub fn skill(self) -> Option<Skill> {
        if let Self::Simulated(skill) = self { skill } else { None }
    }

    pub fn game(self) -> Game {
        if self == Self::Original { Game::Original } else { Game::Ours }
    }

    pub fn title(self) -> String {
        match self {
            Self::People => "People".to_owned(),
            Self::Aided => "People with the autopilot".to_owned(),
            Self::Simulated(None) => "Simulated pilots".to_owned(),
            Self::Simulated(Some(skill)) => format!("Simulated pilots: {skill}"),
            Self::Original => "People in the original game".to_owned(),
        }
    }
}

/// A level's place in a dataset's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LoggedLevelId(pub usize);

/// A path with only every `n`th point, and its end.
pub struct SampledPath {
    pub step: u32,
    pub points: Vec<Pixel>,
}

impl SampledPath {
    pub fn of(path: &[Pixel], step: u32) -> Self {
        let mut points: Vec<Pixel> = path.iter().step_by(step as usize).copied().collect();
        if let Some(&end) = path.last()
            && !(path.len() - 1).is_multiple_of(step as usize)
        {
            points.push(end);
        }
        points.shrink_to_fit();
        Self { step, points }
    }
}

pub struct Run {
    pub source: Arc<Path>,
    pub game: Game,
    pub participant: Participant,
    pub logged_level: LoggedLevelId,
    pub pilot: Pilot,
    pub stakes: Stakes,
    /// Milliseconds since 1970.
    pub started: Option<u64>,
    /// How the attempt ended. `None` if only the level could tell, and the level is missing.
    pub outcome: Option<Outcome>,
    pub quit_reason: Option<QuitReason>,
    pub ticks: Tick,
    pub events: Vec<Event>,
    /// For a run that went on from a checkpoint, the events that led there.
    pub earlier: Option<Vec<Event>>,
    pub rescues: u32,
    pub kills: u32,
    pub path: SampledPath,
    pub platform: Option<Platform>,
    pub devices: BTreeSet<Device>,
    pub thinking: Option<Thinking>,
    /// Outside a study, the position is the order in which the participant first flew their levels.
    pub visit: Visit,
    pub is_in_study: bool,
    /// This list and the next field stay empty until
    /// [`Dataset::trace_moves`](super::dataset::Dataset::trace_moves) has been called.
    pub moves: Vec<LoggedMove>,
    /// Whether the plan on the map finished the level, when the map was last closed before take-off.
    pub had_whole_plan: Option<bool>,
}

impl Run {
    pub fn cohort(&self) -> Cohort {
        if self.game == Game::Original {
            return Cohort::Original;
        }
        match self.pilot {
            Pilot { simulated: true, autopilot, .. } => Cohort::Simulated(autopilot),
            // In a study, the autopilot flies a plan only if the study says so. The participant then still
            // counts as a person.
            Pilot { own_plan: true, .. } if self.is_in_study => Cohort::People,
            Pilot { autopilot: Some(_), .. } => Cohort::Aided,
            _ => Cohort::People,
        }
    }

    pub fn is_completed(&self) -> bool {
        self.outcome == Some(Outcome::Completed)
    }

    /// The events that led to its checkpoint, and then its own.
    pub fn history(&self) -> Vec<Event> {
        self.earlier.iter().flatten().chain(&self.events).copied().collect()
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.outcome, Some(Outcome::Died | Outcome::Restarted))
    }

    pub fn damage(&self) -> impl Iterator<Item = &Event> {
        self.events.iter().filter(|event| matches!(event.kind, EventKind::Damage { .. }))
    }

    pub fn deaths(&self) -> impl Iterator<Item = &Event> {
        self.events.iter().filter(|event| matches!(event.kind, EventKind::Death { .. }))
    }
}
