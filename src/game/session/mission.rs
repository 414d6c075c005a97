//! The ways of choosing a level, and what follows each.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use rescue_levels::difficulty::Aim;
use rescue_levels::generate::Request;
use rescue_levels::graph::Mechanics;
use rescue_levels::level::Level;
use rescue_levels::remix::Method;
use rescue_study::{Attempt, Pilot, PlayedLevel};

use super::mode::MEDAL_FOR_MOVES;
use super::{ModeLevel, Source};
use crate::game::profile::Settings;
use crate::game::telemetry::{CheckpointRule, Takeoff};

#[derive(Clone, Debug)]
pub enum Mission {
    Mode(Arc<dyn ModeLevel>),
    Aimed(Aim),
    Custom(Request),
    File {
        path: PathBuf,
        read: Option<Arc<Level>>,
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
    /// Where a crash goes back to. With `None`, a crash restarts the level.
    pub checkpoints: Option<CheckpointRule>,
    pub restarts: bool,
    /// Trying moves on the map.
    pub trials: bool,
    /// Whether the level opens on its whole map. A study can leave that to the level, with `None`.
    pub whole_map: Option<bool>,
    /// Flying by hand. Without it, the autopilot flies each plan.
    pub steering: bool,
    /// Assist mode and a lower speed, as the player has set them.
    pub easing: bool,
    /// The autopilot and the overlays.
    pub aids: bool,
    /// Watching a flight, racing a ghost, and flying a finished level again.
    pub replays: bool,
    /// Records, medals, the difficulty, and how many plans there are.
    pub scores: bool,
    /// Copying the level's code or link, and downloading it.
    pub sharing: bool,
}

impl Allowed {
    pub const ALL: Self = Self {
        hints: true,
        checkpoints: Some(CheckpointRule::EveryStep),
        restarts: true,
        trials: true,
        whole_map: Some(true),
        steering: true,
        easing: true,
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

impl<L: ModeLevel> From<L> for Mission {
    fn from(level: L) -> Self {
        Self::Mode(Arc::new(level))
    }
}

impl Mission {
    /// A cave that came as text.
    pub fn shared(level: Level) -> Self {
        Self::File { path: "Shared cave".into(), read: Some(level.into()) }
    }

    /// `None` unless it is a level of the mode that `L` belongs to.
    pub fn of_mode<L: ModeLevel>(&self) -> Option<&L> {
        let level: &dyn Any = self.mode_level()?;
        level.downcast_ref()
    }

    fn mode_level(&self) -> Option<&dyn ModeLevel> {
        if let Self::Mode(level) = self { Some(&**level) } else { None }
    }

    pub fn aim(&self) -> Option<Aim> {
        if let Self::Aimed(aim) = *self { Some(aim) } else { None }
    }

    /// `None` for a level that comes from a file or a search, or is made already.
    pub fn request(&self) -> Option<Request> {
        match *self {
            Self::Mode(ref level) if let Source::Generated(request) = level.source() => {
                Some(request)
            }
            Self::Custom(request) => Some(request),
            Self::Demo { seed } => Some(Request::standard_with(seed, 5, Mechanics::BOTH)),
            _ => None,
        }
    }

    /// Whether its level is found by trying seeds, so that its code is not known beforehand.
    pub fn is_searched_for(&self) -> bool {
        let source = self.mode_level().map(ModeLevel::source);
        self.aim().is_some() || matches!(source, Some(Source::Awaited))
    }

    pub fn next(&self) -> Option<Self> {
        match *self {
            Self::Mode(ref level) => level.next(),
            Self::Aimed(mut aim) => {
                aim.seed = aim.seed.wrapping_add(1);
                Some(Self::Aimed(aim))
            }
            Self::Custom(request) => Some(Self::Custom(request.later(1))),
            Self::Remix { ref source, ref method, seed } => {
                Some(Self::Remix { source: source.clone(), method: method.clone(), seed: seed + 1 })
            }
            Self::File { .. } | Self::Watch { .. } | Self::Test { .. } | Self::Demo { .. } => None,
        }
    }

    /// What the player sees it called.
    pub fn title(&self) -> String {
        match self {
            Self::Mode(level) => level.title(),
            Self::Aimed(aim) => format!("Difficulty {}", aim.target),
            Self::File { path, .. } => {
                path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
            }
            Self::Watch { played, .. } => played.name.clone(),
            Self::Test { .. } => "Test flight".to_owned(),
            Self::Remix { .. } => "Remix".to_owned(),
            Self::Custom(_) | Self::Demo { .. } => self.log_name(),
        }
    }

    pub fn log_name(&self) -> String {
        let own = self.mode_level().and_then(ModeLevel::log_name);
        own.or(self.request().map(|request| request.to_string())).unwrap_or_else(|| self.title())
    }

    pub fn lesson(&self) -> Option<&'static str> {
        self.mode_level()?.lesson()
    }

    pub fn prize_for_thinking(&self) -> &'static str {
        self.mode_level().map_or(MEDAL_FOR_MOVES, ModeLevel::prize_for_thinking)
    }

    /// How the mission's first attempt begins, and each one after a restart. A mode can change that as the
    /// attempt begins.
    pub fn takeoff(&self, settings: &Settings) -> Takeoff {
        if let Self::Watch { attempt, .. } = self {
            return Takeoff::of(attempt);
        }
        let assist = settings.assist && self.allowed().easing;
        Takeoff { pilot: Pilot { assist, ..Pilot::default() }, ..Takeoff::default() }
    }

    /// The game speed in percent, if the player has slowed the game and this mode allows that.
    pub fn lower_speed(&self, settings: &Settings) -> Option<u8> {
        let speed = settings.speed.0.max(Settings::LEAST_SPEED);
        (speed < 100 && self.allowed().easing).then_some(speed)
    }

    pub fn allowed(&self) -> Allowed {
        match self {
            Self::Mode(level) => level.allowed(),
            Self::Demo { .. } => Allowed { checkpoints: None, ..Allowed::ALL },
            _ => Allowed::ALL,
        }
    }

    /// Where a study does not say, a level of generator 3, or any with drafts or sockets, opens on its whole map.
    pub fn knows_whole_map(&self, level: &Level) -> bool {
        self.allowed().whole_map.unwrap_or_else(|| {
            level.has_drafts_or_sockets()
                || level.origin().is_some_and(|origin| origin.puzzle.mechanics().is_some())
        })
    }

    pub fn is_test(&self) -> bool {
        matches!(self, Self::Test { .. })
    }

    /// What the button that leaves it says.
    pub fn way_out(&self) -> &'static str {
        match self {
            Self::Mode(level) => level.way_out(),
            Self::Test { .. } => "Back to the editor",
            _ => "Main menu",
        }
    }

    pub fn is_demo(&self) -> bool {
        matches!(self, Self::Demo { .. })
    }
}
