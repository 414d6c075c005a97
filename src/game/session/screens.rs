//! Which screen is showing, and which lie under it.

use bevy::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Screen {
    Title,
    Campaign,
    Custom,
    Files,
    Folders,
    Lab,
    Editor,
    EditorFile,
    Unsaved,
    Study,
    Survey,
    Settings,
    Keys,
    Loading,
    Flight,
    Pause,
    Map,
    Overlays,
    Crash,
    Result,
    Replay,
}

pub struct Layer {
    pub screen: Screen,
    /// The menu row that is chosen, once the menu has been shown.
    pub focus: Option<usize>,
}

#[derive(Resource)]
pub struct Screens {
    pub layer: Layer,
    under: Vec<Layer>,
}

impl Screens {
    pub fn only(screen: Screen) -> Self {
        Self { layer: Layer { screen, focus: None }, under: Vec::new() }
    }

    pub fn top(&self) -> Screen {
        self.layer.screen
    }

    /// Whether there is no screen to go back to.
    pub fn is_alone(&self) -> bool {
        self.under.is_empty()
    }

    pub fn open(&mut self, screen: Screen) {
        self.under.push(std::mem::replace(&mut self.layer, Layer { screen, focus: None }));
    }

    pub fn back(&mut self) {
        if let Some(layer) = self.under.pop() {
            self.layer = layer;
        }
    }
}

/// A run condition.
pub fn on(screen: Screen) -> impl Fn(Res<Screens>) -> bool + Clone {
    move |screens| screens.top() == screen
}

/// The screen that leaving a level leads to.
#[derive(Resource)]
pub struct Home(pub Screen);
