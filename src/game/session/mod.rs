//! Runs play: loads a mission, steps its flight, and records how each attempt ends.

mod aiming;
mod campaign;
mod enrolment;
mod flying;
mod loading;
mod mission;
mod playback;
mod recording;
mod screens;

use bevy::prelude::*;

pub use self::aiming::Predictor;
pub use self::campaign::{Chapter, Medal};
pub use self::enrolment::{Enrolment, RunningStudy};
pub use self::loading::{Loader, remixed};
pub use self::mission::Mission;
pub use self::playback::Playback;
use self::recording::Saved;
pub use self::screens::{Home, Screen, Screens, on};
use crate::difficulty::Rating;
use crate::difficulty::adapt::Effort;
use crate::game::generation::StageTiming;
use crate::game::pilot::{Autopilot, Navigator, Sight};
use crate::game::profile::Saving;
use crate::game::sim::{Cue, Sim};
use crate::game::telemetry::Flight;
use crate::generate::Request;
use crate::level::measures::TICKS_PER_SECOND;
use crate::level::puzzle::Puzzle;
use crate::level::{Level, Pixel};
use crate::study::{Attempt, Event, Tick};

pub fn plugin(app: &mut App) {
    app.insert_resource(Time::<Fixed>::from_hz(TICKS_PER_SECOND.into()))
        .insert_resource(Screens::only(Screen::Title))
        .insert_resource(Home(Screen::Title))
        .init_resource::<Loader>()
        .init_resource::<Predictor>()
        .init_resource::<aiming::Aiming>()
        .add_message::<Order>()
        .add_message::<Happening>()
        .add_systems(
            FixedUpdate,
            (flying::step, recording::keep_journal, flying::wind_up).chain().run_if(is_running),
        )
        .add_systems(
            Update,
            (
                (flying::obey, playback::run).chain().run_if(resource_exists::<Session>),
                loading::obey,
                aiming::steer,
                loading::receive,
            )
                .chain()
                .in_set(Directing),
        )
        .add_systems(
            Last,
            recording::save_on_exit.run_if(resource_exists::<Session>).before(Saving),
        );
}

/// Carries out this frame's [`Order`]s.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Directing;

/// What menus and keys ask for.
#[derive(Message, Clone, Debug)]
pub enum Order {
    Fly(Mission),
    Restart,
    WatchReplay,
    ToggleAutopilot,
    CancelLoading,
    /// Back to the title.
    Leave,
}

/// What the view and the HUD react to.
#[derive(Message, Clone, Copy, Debug)]
pub enum Happening {
    /// A flight has begun, perhaps on a new level.
    Began,
    Event(Event),
    Cue(Cue),
}

pub enum Driver {
    Player,
    Autopilot(Box<Autopilot>),
    Replay(Playback),
}

/// The last attempt, and what it achieved.
pub struct Summary {
    pub attempt: Attempt,
    /// The best time before it.
    pub old_best: Option<Tick>,
    /// Its place among the graph's solutions.
    pub solution: Option<usize>,
}

/// The level that is being played.
#[derive(Resource)]
pub struct Session {
    pub mission: Mission,
    pub flight: Flight,
    pub driver: Driver,
    /// Kept from one attempt to the next.
    pub sight: Sight,
    /// Up to date only while hints are on.
    pub navigator: Navigator,
    /// The path of the best flight so far.
    pub ghost: Vec<Pixel>,
    pub summary: Option<Summary>,
    pub timings: Vec<StageTiming>,
    pub rating: Option<Rating>,
    /// Up to the first completion.
    effort: Effort,
    is_cleared: bool,
    saved: Saved,
    /// Ticks since the flight ended.
    pub aftermath: u32,
}

impl Session {
    pub fn sim(&self) -> &Sim {
        &self.flight.sim
    }

    pub fn level(&self) -> &Level {
        &self.flight.sim.course.level
    }

    /// What a log calls the level.
    pub fn log_name(&self) -> String {
        let found = self.mission.aim().and(self.level().origin()).and_then(Request::of);
        found.map_or_else(|| self.mission.log_name(), |request| request.to_string())
    }

    /// The mission that follows, adapted to how this one went.
    pub fn next(&self) -> Option<Mission> {
        let mut next = self.mission.next();
        if let (Some(Mission::Endless { adapter: Some(adapter), .. }), Some(rating)) =
            (&mut next, self.rating)
        {
            *adapter = adapter.after(self.effort, rating.seconds);
        }
        next
    }

    pub fn puzzle(&self) -> Option<&Puzzle> {
        self.sim().course.chart().puzzle.as_ref()
    }

    /// Whether the sim is being stepped while `screen` shows.
    pub fn runs_on(&self, screen: Screen) -> bool {
        match &self.driver {
            Driver::Replay(playback) if screen == Screen::Replay => playback.is_running(),
            _ => self.mission.is_demo() || screen == Screen::Flight,
        }
    }
}

fn is_running(session: Option<Res<Session>>, screens: Res<Screens>) -> bool {
    session.is_some_and(|session| session.runs_on(screens.top()))
}
