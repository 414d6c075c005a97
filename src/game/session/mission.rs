//! The ways of choosing a level, and what follows each.

use std::path::PathBuf;
use std::sync::Arc;

use super::campaign::CampaignLevel;
use crate::difficulty::Aim;
use crate::difficulty::adapt::Adapter;
use crate::game::profile::{Day, Settings};
use crate::generate::Request;
use crate::graph::{Mechanics, Size};
use crate::level::Level;
use crate::remix::Method;
use crate::study::protocol::{Draw, Spent, StudyLevel, Trial};
use crate::study::{Attempt, Checkpoint, Pilot, PlayedLevel, Tick};

#[derive(Clone, Debug)]
pub enum Mission {
    Campaign(CampaignLevel),
    /// An endless run, in which `cleared` levels have been completed.
    Endless {
        seed: u64,
        cleared: u32,
        /// With `None`, each level is simply larger than the last.
        adapter: Option<Adapter>,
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
        /// What the first flight goes on from.
        checkpoint: Option<Arc<Checkpoint>>,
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
    /// Going on from the last fuel pad after a crash.
    pub checkpoints: bool,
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
        checkpoints: true,
        aids: true,
        replays: true,
        scores: true,
        sharing: true,
    };
}

impl Mission {
    pub fn aim(&self) -> Option<Aim> {
        match *self {
            Self::Aimed(aim) => Some(aim),
            Self::Endless { seed, cleared, adapter } => {
                Some(adapter?.aim(seed + u64::from(cleared)))
            }
            _ => None,
        }
    }

    /// `None` for a level that comes from a file or an aim.
    pub fn request(&self) -> Option<Request> {
        match *self {
            Self::Endless { seed, cleared, adapter: None } => {
                let rooms = (3 + 2 * (cleared + 1) / 3).min(Size::MAX_ROOMS.into());
                // Two levels of buttons, two with drafts, two with the cell, and then both.
                let with = Mechanics::ALL[(cleared as usize / 2).min(3)];
                Some(Request::standard(seed + u64::from(cleared), rooms as u8, with))
            }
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
        if let StudyLevel::Fresh(draw) = &trial.level { Some(draw) } else { None }
    }

    pub fn next(&self) -> Option<Self> {
        match *self {
            Self::Campaign(listed) => listed.next().map(Self::Campaign),
            Self::Endless { seed, cleared, adapter } => {
                Some(Self::Endless { seed, cleared: cleared + 1, adapter })
            }
            Self::Aimed(aim) => Some(Self::Aimed(Aim { seed: aim.seed.wrapping_add(1), ..aim })),
            Self::Custom(request) => Some(Self::Custom(request.later(1))),
            Self::Remix { ref source, ref method, seed } => {
                Some(Self::Remix { source: source.clone(), method: method.clone(), seed: seed + 1 })
            }
            Self::Daily(_)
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
            Self::Endless { cleared, .. } => format!("Endless {}", cleared + 1),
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
            _ => self.request().map_or_else(|| self.title(), |request| request.to_string()),
        }
    }

    /// The idea that its level teaches.
    pub fn lesson(&self) -> Option<&'static str> {
        let Self::Campaign(listed) = self else { return None };
        listed.listing().lesson.as_deref()
    }

    pub fn pilot(&self, settings: &Settings) -> Pilot {
        match self {
            Self::Watch { attempt, .. } => attempt.pilot,
            Self::Study { trial, .. } => Pilot { assist: trial.terms.assist, ..Pilot::default() },
            _ => Pilot { assist: settings.assist, ..Pilot::default() },
        }
    }

    pub fn allowed(&self) -> Allowed {
        match self {
            Self::Study { trial, .. } => Allowed {
                hints: trial.terms.hints,
                checkpoints: trial.terms.checkpoints,
                aids: false,
                replays: false,
                scores: false,
                sharing: false,
            },
            Self::Demo { .. } => Allowed { checkpoints: false, ..Allowed::ALL },
            _ => Allowed::ALL,
        }
    }

    /// A level of generator 3, or any with drafts or sockets, is solved on the map. A study can turn that off.
    pub fn knows_whole_map(&self, level: &Level) -> bool {
        (level.has_drafts_or_sockets()
            || level.origin().is_some_and(|origin| origin.puzzle.mechanics().is_some()))
            && !matches!(self, Self::Study { trial, .. } if trial.terms.hides_map)
    }

    /// `None` if there is no limit.
    pub fn time_left(&self) -> Option<Tick> {
        let Self::Study { trial, spent, .. } = self else { return None };
        trial.terms.limits.time_left(*spent)
    }

    pub fn is_out_of_time(&self) -> bool {
        self.time_left() == Some(Tick(0))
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
