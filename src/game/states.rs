//! The game's states. Each kind covers those above it in this file, and [`Page`] is what shows.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.init_state::<Screen>()
        .add_sub_state::<Phase>()
        .add_sub_state::<Replay>()
        .init_state::<Submenu>()
        .init_state::<Dialog>()
        .init_state::<Loading>()
        .add_computed_state::<Page>()
        .insert_resource(Home(Screen::Title));
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Screen {
    #[default]
    Title,
    /// A participant's consent and progress.
    Study,
    Editor,
    Gameplay,
}

#[derive(SubStates, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[source(Screen = Screen::Gameplay)]
pub enum Phase {
    #[default]
    Flying,
    Paused,
    /// The last attempt that a study allows has crashed. After any other crash the flight goes on.
    Crashed,
    Completed,
}

/// Whether a replay is being watched. It is separate from [`Phase`], so that leaving a replay goes back to the
/// result that it was opened from.
#[derive(SubStates, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[source(Screen = Screen::Gameplay)]
pub enum Replay {
    #[default]
    Off,
    Watching,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Submenu {
    #[default]
    None,
    Campaign,
    EarlierCampaigns,
    Ending,
    PlayData,
    Workshop,
    Daily,
    Expedition,
    Custom,
    Lab,
    EditorFile,
    Survey,
    Settings,
    Map,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialog {
    #[default]
    None,
    Files,
    Folders,
    Keys,
    Buttons,
    Unsaved,
    Overlays,
}

/// The wait for a level that the player has asked for.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Loading {
    #[default]
    Idle,
    Generating,
    /// The level is being read, and its colliders and routes worked out.
    Preparing,
}

/// The topmost of all the states: the one that is drawn, and that takes the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Title,
    Study,
    Editor,
    Flight(Phase),
    Replay,
    Submenu(Submenu),
    Dialog(Dialog),
    Loading,
}

impl Page {
    pub const FLYING: Self = Self::Flight(Phase::Flying);

    /// Whether the HUD and the overlays are drawn under it.
    pub fn shows_hud(self) -> bool {
        matches!(
            self,
            Self::Flight(Phase::Flying | Phase::Paused)
                | Self::Replay
                | Self::Dialog(Dialog::Overlays)
        )
    }

    /// Despawns `entity` when this page is closed, but not when another page only covers it.
    pub fn scope(self, entity: &mut EntityCommands) {
        match self {
            Self::Title => entity.insert(DespawnOnExit(Screen::Title)),
            Self::Study => entity.insert(DespawnOnExit(Screen::Study)),
            Self::Editor => entity.insert(DespawnOnExit(Screen::Editor)),
            Self::Flight(phase) => entity.insert(DespawnOnExit(phase)),
            Self::Replay => entity.insert(DespawnOnExit(Replay::Watching)),
            Self::Submenu(submenu) => entity.insert(DespawnOnExit(submenu)),
            Self::Dialog(dialog) => entity.insert(DespawnOnExit(dialog)),
            Self::Loading => entity.insert(DespawnOnEnter(Loading::Idle)),
        };
    }
}

impl ComputedStates for Page {
    type SourceStates = (Screen, Option<Phase>, Option<Replay>, Submenu, Dialog, Loading);
    const ALLOW_SAME_STATE_TRANSITIONS: bool = false;

    fn compute(
        (screen, phase, replay, submenu, dialog, loading): Self::SourceStates,
    ) -> Option<Self> {
        Some(if loading != Loading::Idle {
            Self::Loading
        } else if dialog != Dialog::None {
            Self::Dialog(dialog)
        } else if submenu != Submenu::None {
            Self::Submenu(submenu)
        } else if replay == Some(Replay::Watching) {
            Self::Replay
        } else {
            match screen {
                Screen::Title => Self::Title,
                Screen::Study => Self::Study,
                Screen::Editor => Self::Editor,
                Screen::Gameplay => Self::Flight(phase.unwrap_or_default()),
            }
        })
    }
}

impl From<Submenu> for Page {
    fn from(submenu: Submenu) -> Self {
        Self::Submenu(submenu)
    }
}

impl From<Dialog> for Page {
    fn from(dialog: Dialog) -> Self {
        Self::Dialog(dialog)
    }
}

impl From<Phase> for Page {
    fn from(phase: Phase) -> Self {
        Self::Flight(phase)
    }
}

/// A run condition: `page` is on top.
pub fn showing(page: impl Into<Page>) -> impl FnMut(Option<Res<State<Page>>>) -> bool + Clone {
    in_state(page.into())
}

/// The screen that leaving a level leads to.
#[derive(Resource)]
pub struct Home(pub Screen);

/// This resource exists when the game is opened for a study's participant. They cannot open a file or another
/// level, show an overlay, or change a setting that gives help.
#[derive(Resource)]
pub struct Supervised;

/// Moves between pages. A move takes effect at the start of the next frame.
#[derive(SystemParam)]
pub struct Pages<'w> {
    page: Res<'w, State<Page>>,
    screen: ResMut<'w, NextState<Screen>>,
    phase: ResMut<'w, NextState<Phase>>,
    replay: ResMut<'w, NextState<Replay>>,
    submenu: ResMut<'w, NextState<Submenu>>,
    dialog: ResMut<'w, NextState<Dialog>>,
    loading: ResMut<'w, NextState<Loading>>,
}

/// Setting a state to its own value would otherwise despawn the entities that are scoped to it.
fn change<S: bevy::state::state::FreelyMutableState>(next: &mut NextState<S>, state: S) {
    *next = NextState::PendingIfNeq(state);
}

impl Pages<'_> {
    pub fn top(&self) -> Page {
        *self.page.get()
    }

    /// Shows `page`, and closes all that would cover it.
    pub fn open(&mut self, page: impl Into<Page>) {
        match page.into() {
            Page::Title => self.enter(Screen::Title),
            Page::Study => self.enter(Screen::Study),
            Page::Editor => self.enter(Screen::Editor),
            Page::Flight(phase) => {
                self.enter(Screen::Gameplay);
                change(&mut self.phase, phase);
                change(&mut self.replay, Replay::Off);
            }
            Page::Replay => {
                self.enter(Screen::Gameplay);
                change(&mut self.replay, Replay::Watching);
            }
            Page::Submenu(submenu) => {
                change(&mut self.submenu, submenu);
                change(&mut self.dialog, Dialog::None);
            }
            Page::Dialog(dialog) => change(&mut self.dialog, dialog),
            Page::Loading => self.load(Loading::Generating),
        }
    }

    pub fn enter(&mut self, screen: Screen) {
        change(&mut self.screen, screen);
        self.open(Submenu::None);
    }

    pub fn load(&mut self, step: Loading) {
        change(&mut self.loading, step);
    }

    /// Closes the top page, if it covers another.
    pub fn back(&mut self) {
        match self.top() {
            Page::Loading => self.load(Loading::Idle),
            Page::Dialog(Dialog::Folders) => change(&mut self.dialog, Dialog::Overlays),
            Page::Dialog(_) => change(&mut self.dialog, Dialog::None),
            Page::Submenu(_) => change(&mut self.submenu, Submenu::None),
            Page::Replay => change(&mut self.replay, Replay::Off),
            Page::Flight(Phase::Paused) => change(&mut self.phase, Phase::Flying),
            Page::Flight(_) | Page::Title | Page::Study | Page::Editor => {}
        }
    }
}
