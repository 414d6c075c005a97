//! Runs play: loads a mission, steps its flight, and records how each attempt ends.

mod aiming;
mod answers;
mod attempts;
mod chauffeur;
mod demo;
mod flying;
mod ghost;
mod hints;
mod loading;
mod mission;
mod mode;
mod planner;
mod playback;
mod preparing;
mod records;
mod saving;
mod summary;
mod thinking;

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::picture::landmarks::Landmark;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::puzzle_graph::{Lines, PuzzleGraph};
use rescue_levels::level::{Idea, Level, ObjectId};

pub use self::aiming::Predictor;
pub use self::answers::{AnswerGuard, AnswerShown, cost_of_answer};
pub use self::attempts::{Attempts, Undone};
pub use self::chauffeur::{Chauffeuring, PlanFlight};
pub use self::ghost::GhostPath;
pub use self::hints::{Hint, Hints};
pub use self::loading::{LoadSteps, Loader, Supplying};
pub use self::mission::{Allowed, Mission};
pub use self::mode::{
    Allowance, AttemptBegins, AttemptEnded, AttemptGoesOn, EveryStep, LastAttemptLost, ModeLevel,
    Source, Unfinished,
};
pub use self::planner::{Basis, PlanEdit, Planner, Slip};
pub use self::playback::{Playback, Seeked};
pub use self::preparing::{LoadError, lay_out};
pub use self::saving::LogOwner;
pub use self::summary::Summary;
pub use self::thinking::Thinks;
use crate::game::pilot::{Autopilot, Sight};
use crate::game::sim::Course;
use crate::game::states::Page;
use crate::plugin::StageTiming;

pub fn plugin(app: &mut App) {
    use SessionSystems::*;
    app.add_message::<Order>()
        .configure_sets(Update, (Obey, Seek, Load, Aim, Demo).chain().in_set(Directing))
        .add_plugins((attempts::plugin, flying::plugin, playback::plugin, saving::plugin))
        .add_plugins((
            loading::plugin,
            aiming::plugin,
            answers::plugin,
            demo::plugin,
            hints::plugin,
            thinking::plugin,
            planner::plugin,
            chauffeur::plugin,
            records::plugin,
        ));
}

/// Carries out this frame's [`Order`]s.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Directing;

/// The parts of [`Directing`], in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum SessionSystems {
    Obey,
    Seek,
    Load,
    Aim,
    Demo,
}

/// What menus and keys ask for.
#[derive(Message, Clone, Debug)]
pub enum Order {
    Fly(Mission),
    Restart,
    /// Goes on after a crash: from the last checkpoint, or else from the start.
    Resume,
    WatchReplay,
    ToggleAutopilot,
    /// Lets the autopilot fly the player's plan, or makes it do so faster.
    FlyPlan,
    /// Shows the next step of a hint. After the last step, hides it.
    Hint,
    /// Gives the map's next hint.
    MapHint,
    /// Restarts, and opens the map.
    PlanAgain,
    CancelLoading,
    /// Back to the screen that the level was opened from.
    Leave,
}

pub enum Driver {
    Player,
    Autopilot(Box<Autopilot>),
    Replay(Playback),
}

/// The level that is being played, and who is flying it. While it exists, so do [`Attempts`], [`Explored`],
/// [`GhostPath`], [`Hints`], [`Planner`] and [`LevelFacts`].
#[derive(Resource)]
pub struct Session {
    pub mission: Mission,
    pub course: Arc<Course>,
    pub driver: Driver,
    pub plan_flight: Option<PlanFlight>,
    pub allowance: Allowance,
    /// Ticks since the flight ended.
    pub aftermath: u32,
}

/// What the player has seen of the level, over all attempts.
#[derive(Resource, Deref, DerefMut)]
pub struct Explored(Sight);

/// What was worked out about the level as it was loaded.
#[derive(Resource)]
pub struct LevelFacts {
    /// The route of each of the first few plans.
    pub routes: Vec<Lines>,
    pub timings: Vec<StageTiming>,
    pub landmarks: Vec<Landmark>,
    /// The level's most telling idea.
    pub idea: Option<Idea>,
}

impl LevelFacts {
    /// Words that tell an object from others like it, such as ", by the wreck".
    pub fn place_of(&self, object: ObjectId, course: &Course) -> String {
        Landmark::place_of(course.level.object(object).centre(), &self.landmarks, &course.rooms)
    }
}

impl Explored {
    /// What the player has seen when a level begins.
    fn at_first(mission: &Mission, level: &Level) -> Self {
        Self(if mission.knows_whole_map(level) {
            Sight::whole(level.frame())
        } else {
            Sight::new(level.frame())
        })
    }
}

impl Session {
    pub fn level(&self) -> &Level {
        &self.course.level
    }

    fn hand_over_to_player(&mut self) {
        self.driver = Driver::Player;
        self.plan_flight = None;
    }

    /// What a log calls the level.
    pub fn log_name(&self) -> String {
        let is_searched_for = self.mission.is_searched_for();
        let found = self.level().origin().filter(|_| is_searched_for).and_then(Request::of);
        found.map_or_else(|| self.mission.log_name(), |request| request.to_string())
    }

    pub fn graph(&self) -> Option<&PuzzleGraph> {
        self.course.graph()
    }

    pub fn puzzle(&self) -> Option<&Puzzle> {
        self.course.knowledge().puzzle.as_ref()
    }

    /// Whether the sim is being stepped while `page` shows.
    pub fn runs_on(&self, page: Page) -> bool {
        match &self.driver {
            Driver::Replay(playback) if page == Page::Replay => playback.is_running(),
            _ => {
                !self.allowance.is_out_of_time() && (self.mission.is_demo() || page == Page::FLYING)
            }
        }
    }

    /// Like [`Self::runs_on`], but the flight behind the title waits while the window has no focus.
    pub fn runs_in(&self, window: &Window, page: Page) -> bool {
        self.runs_on(page) && (window.focused || !self.mission.is_demo())
    }
}
