//! An attempt as analysis needs it, whichever kind of log it came from.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::{Device, Event, EventKind, Outcome, Participant, Pilot, Platform, Tick};
use crate::level::Pixel;

/// Kinds of pilot whose figures are never added together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Cohort {
    People,
    /// People who let the autopilot fly some of the attempt.
    Aided,
    Simulated,
    /// People who played the original game, which is slower and needs no rescue. Tables tell them
    /// from the first kind by their [`Game`].
    #[serde(rename = "people")]
    Original,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Game {
    Ours,
    Original,
}

impl Cohort {
    pub const ALL: [Self; 4] = [Self::People, Self::Aided, Self::Simulated, Self::Original];

    pub fn game(self) -> Game {
        if self == Self::Original { Game::Original } else { Game::Ours }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::People => "People",
            Self::Aided => "People with the autopilot",
            Self::Simulated => "Simulated pilots",
            Self::Original => "People in the original game",
        }
    }
}

/// A level's place in a dataset's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct VenueId(pub usize);

/// Every so many ticks of a path, and its end.
pub(crate) struct SampledPath {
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

pub(crate) struct Run {
    pub source: Arc<Path>,
    pub game: Game,
    pub participant: Participant,
    pub venue: VenueId,
    pub pilot: Pilot,
    /// Milliseconds since 1970.
    pub started: Option<u64>,
    /// `None` if only the level could tell, and it is missing.
    pub outcome: Option<Outcome>,
    pub ticks: Tick,
    pub events: Vec<Event>,
    /// For a run that went on from a checkpoint, the events that led there.
    pub earlier: Option<Vec<Event>>,
    pub rescues: u32,
    pub kills: u32,
    pub path: SampledPath,
    pub platform: Option<Platform>,
    pub devices: BTreeSet<Device>,
}

impl Run {
    pub fn cohort(&self) -> Cohort {
        match self.pilot {
            _ if self.game == Game::Original => Cohort::Original,
            Pilot { simulated: true, .. } => Cohort::Simulated,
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
