//! The ways of choosing a level, and what follows each.

use std::path::PathBuf;
use std::sync::Arc;

use super::campaign::CampaignLevel;
use crate::difficulty::Aim;
use crate::game::expedition::Cave;
use crate::game::profile::{Bookmark, Day, ExpeditionId, Settings};
use crate::game::telemetry::{CheckpointRule, Takeoff};
use crate::generate::Request;
use crate::graph::Mechanics;
use crate::level::Level;
use crate::remix::Method;
use crate::study::protocol::{Draw, Spent, StudyLevel, Trial};
use crate::study::{Attempt, Pilot, PlayedLevel, Stakes, Tick};

#[derive(Clone, Debug)]
pub enum Mission {
    Campaign(CampaignLevel),
    Expedition {
        id: ExpeditionId,
        /// The cave's place in it, counted from 1.
        number: usize,
        cave: Cave,
        level: Arc<Level>,
    },
    Aimed(Aim),
    Daily(Day),
    Custom(Request),
    File {
        path: PathBuf,
        read: Option<Arc<Level>>,
    },
    Study {
        trial: Arc<Trial>,
        /// The time and attempts used on this level, including the current flight.
        spent: Spent,
        /// For the first flight, which takes it.
        bookmark: Box<Bookmark>,
    },
    /// The editor's level.
    Test {
        level: Arc<Level>,
        autopilot: bool,
    },
    Remix {
        source: Arc<Level>,
        method: Method,
        seed: u64,
    },
    /// An attempt from a log.
    Watch {
        played: Arc<PlayedLevel>,
        attempt: Arc<Attempt>,
    },
    /// Flown by the autopilot behind the title.
    Demo {
        seed: u64,
    },
}

/// What the player may do and see in a mission.
#[derive(Clone, Copy)]
pub struct Allowed {
    pub hints: bool,
    /// With `None`, a crash restarts the level.
    pub checkpoints: Option<CheckpointRule>,
    pub restarts: bool,
    /// Trying moves on the map.
    pub trials: bool,
    /// Flying by hand. Without it, the autopilot flies each plan.
    pub steering: bool,
    /// The autopilot and the overlays.
    pub aids: bool,
    /// Watching a flight, racing a ghost, and flying a finished level again.
    pub replays: bool,
    /// Best times, medals, the difficulty, and how many plans there are.
    pub scores: bool,
    /// Copying the level's code or link, and downloading it.
    pub sharing: bool,
}

impl Allowed {
    const ALL: Self = Self {
        hints: true,
        checkpoints: Some(CheckpointRule::EveryStep),
        restarts: true,
        trials: true,
        steering: true,
        aids: true,
        replays: true,
        scores: true,
        sharing: true,
    };

    /// "Fly my plan".
    pub fn plan_flights(self) -> bool {
        self.aids || !self.steering
    }
}

impl Mission {
    /// A cave that came as text.
    pub fn shared(level: Level) -> Self {
        Self::File { path: "Shared cave".into(), read: Some(level.into()) }
    }

    pub fn aim(&self) -> Option<Aim> {
        if let Self::Aimed(aim) = *self { Some(aim) } else { None }
    }

    /// `None` for a level that comes from a file or an aim, or is made already.
    pub fn request(&self) -> Option<Request> {
        match *self {
            Self::Campaign(listed) => listed.request(),
            Self::Daily(day) => Some(day.request()),
            Self::Custom(request) => Some(request),
            Self::Demo { seed } => Some(Request::standard(seed, 5, Mechanics::BOTH)),
            _ => None,
        }
    }

    /// `None` for all but a study's fresh cave.
    pub fn draw(&self) -> Option<&Draw> {
        let Self::Study { trial, .. } = self else { return None };
        trial.level.draw()
    }

    pub fn next(&self) -> Option<Self> {
        match *self {
            Self::Campaign(listed) => listed.next().map(Self::Campaign),
            Self::Aimed(aim) => Some(Self::Aimed(Aim { seed: aim.seed.wrapping_add(1), ..aim })),
            Self::Custom(request) => Some(Self::Custom(request.later(1))),
            Self::Remix { ref source, ref method, seed } => {
                Some(Self::Remix { source: source.clone(), method: method.clone(), seed: seed + 1 })
            }
            Self::Daily(_)
            | Self::Expedition { .. }
            | Self::Study { .. }
            | Self::File { .. }
            | Self::Watch { .. }
            | Self::Test { .. }
            | Self::Demo { .. } => None,
        }
    }

    /// What the player sees it called.
    pub fn title(&self) -> String {
        match self {
            Self::Campaign(listed) => listed.title(),
            Self::Expedition { number, .. } => format!("Expedition, cave {number}"),
            Self::Daily(day) => format!("Daily level, {day}"),
            Self::Aimed(aim) => format!("Difficulty {}", aim.target),
            Self::File { path, .. } => {
                path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
            }
            Self::Study { trial, .. } => {
                let kind = if trial.visit.practice { "Practice" } else { "Level" };
                format!("{kind} {} of {}", trial.visit.position, trial.of)
            }
            Self::Watch { played, .. } => played.name.clone(),
            Self::Test { .. } => "Test flight".to_owned(),
            Self::Remix { .. } => "Remix".to_owned(),
            Self::Custom(_) | Self::Demo { .. } => self.log_name(),
        }
    }

    pub fn log_name(&self) -> String {
        match self {
            Self::Study { trial, .. } if let StudyLevel::Fixed { name, .. } = &trial.level => {
                name.clone()
            }
            Self::Campaign(listed) => listed.title(),
            Self::Expedition { cave, .. } => cave.request.to_string(),
            _ => self.request().map_or_else(|| self.title(), |request| request.to_string()),
        }
    }

    /// The idea that its level teaches.
    pub fn lesson(&self) -> Option<&'static str> {
        let Self::Campaign(listed) = self else { return None };
        listed.listing().lesson.as_deref()
    }

    /// How its first attempt begins, and each one after a restart.
    pub fn takeoff(&self, settings: &Settings) -> Takeoff {
        let assist = match self {
            Self::Watch { attempt, .. } => return Takeoff::of(attempt),
            Self::Study { trial, .. } => trial.terms.assist,
            _ => settings.assist,
        };
        // An expedition keeps its own stakes.
        let collapse = matches!(self, Self::Campaign(listed) if listed.ends_a_chapter());
        let stakes = Stakes { collapse, ..Stakes::default() };
        Takeoff { pilot: Pilot { assist, ..Pilot::default() }, stakes, ..Takeoff::default() }
    }

    /// The game speed in percent, if the player has slowed it and may. A study is the same for everyone.
    pub fn lower_speed(&self, settings: &Settings) -> Option<u8> {
        let is_free = !matches!(self, Self::Study { .. });
        Some(settings.speed.0.max(Settings::LEAST_SPEED)).filter(|&speed| speed < 100 && is_free)
    }

    pub fn allowed(&self) -> Allowed {
        match self {
            Self::Study { trial, .. } => Allowed {
                hints: trial.terms.hints,
                checkpoints: trial.terms.checkpoints.then_some(CheckpointRule::Pads),
                restarts: true,
                trials: !trial.terms.forbids_trials,
                steering: !trial.terms.autopilot,
                aids: false,
                replays: false,
                scores: false,
                sharing: false,
            },
            Self::Expedition { .. } => Allowed {
                checkpoints: Some(CheckpointRule::Pads),
                restarts: false,
                aids: false,
                replays: false,
                ..Allowed::ALL
            },
            Self::Demo { .. } => Allowed { checkpoints: None, ..Allowed::ALL },
            _ => Allowed::ALL,
        }
    }

    /// A level of generator 3, or any with drafts or sockets, is solved on the map. A study can decide for any level.
    pub fn knows_whole_map(&self, level: &Level) -> bool {
        if let Self::Study { trial, .. } = self
            && let Some(is_whole) = trial.terms.whole_map()
        {
            return is_whole;
        }
        level.has_drafts_or_sockets()
            || level.origin().is_some_and(|origin| origin.puzzle.mechanics().is_some())
    }

    /// `None` if there is no limit.
    pub fn time_left(&self) -> Option<Tick> {
        let Self::Study { trial, spent, .. } = self else { return None };
        trial.terms.limits.time_left(*spent)
    }

    /// In seconds. `None` if there is no limit.
    pub fn map_time_left(&self) -> Option<f32> {
        let Self::Study { trial, spent, .. } = self else { return None };
        trial.terms.limits.map_time_left(*spent)
    }

    pub fn has_map_time(&self) -> bool {
        self.map_time_left() != Some(0.0)
    }

    pub fn is_out_of_time(&self) -> bool {
        matches!(self, Self::Study { trial, spent, .. } if trial.terms.limits.is_out_of_time(*spent))
    }

    pub fn allows_another_attempt(&self) -> bool {
        !matches!(self, Self::Study { trial, spent, .. } if !trial.terms.limits.allows_another(*spent))
    }

    pub fn is_test(&self) -> bool {
        matches!(self, Self::Test { .. })
    }

    /// What the button that leaves it says.
    pub fn way_out(&self) -> &'static str {
        match self {
            Self::Test { .. } => "Back to the editor",
            Self::Study { .. } => "Back to the study",
            _ => "Main menu",
        }
    }

    pub fn is_demo(&self) -> bool {
        matches!(self, Self::Demo { .. })
    }
}
