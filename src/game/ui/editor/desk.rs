//! What the editor's screens share: saving, leaving, and waiting for a new level.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Editor, EditorSource, OpenEditor};
use crate::game::background::Background;
use crate::game::profile::{Notice, Store};
use crate::game::session::{Home, Order, Screen};
use crate::game::ui::menu::Menu;
use crate::level::Level;
use crate::threads::Cancel;

pub(super) const LONGEST_TEXT: usize = 300;

#[derive(Clone, Copy)]
pub(super) enum Leaving {
    Quit,
    Title,
    OpenFile,
    Recover,
}

type Making = Arc<dyn Fn(&Cancel) -> Result<Level, String> + Send + Sync>;

/// A level that is being made to take the place of this one.
#[derive(Default)]
pub(super) struct Remixing {
    pub wanted: Option<Making>,
    count: u32,
    work: Background<u32, Result<Level, String>>,
}

impl Remixing {
    pub(super) fn start(&mut self, making: Making) {
        (self.wanted, self.count) = (Some(making), self.count + 1);
    }

    pub(super) fn poll(&mut self) -> Option<Result<Level, String>> {
        let making = self.wanted.clone()?;
        self.work
            .get(self.count, move |cancel| making(cancel))
            .cloned()
            .inspect(|_| self.wanted = None)
    }
}

#[derive(SystemParam)]
pub(in crate::game::ui) struct Desk<'w, 's> {
    commands: Commands<'w, 's>,
    pub(super) editor: ResMut<'w, Editor>,
    pub(super) store: ResMut<'w, Store>,
    home: ResMut<'w, Home>,
    pub(super) notices: MessageWriter<'w, Notice>,
    exit: MessageWriter<'w, AppExit>,
    open: MessageWriter<'w, OpenEditor>,
}

impl Desk<'_, '_> {
    /// Returns whether it was saved.
    pub(super) fn save(&mut self) -> bool {
        let saved = self.editor.document.save(&self.store);
        self.notices.write(match &saved {
            Ok(path) => Notice::News(format!("Saved as {}", path.display())),
            Err(error) => Notice::Trouble(error.to_string()),
        });
        saved.is_ok()
    }

    pub(super) fn ask_to_leave(&mut self, menu: &mut Menu, leaving: Leaving) {
        if self.editor.document.is_unsaved() {
            self.editor.pending = Some(leaving);
            menu.open(Screen::Unsaved);
        } else {
            self.leave(menu, leaving);
        }
    }

    pub(super) fn leave(&mut self, menu: &mut Menu, leaving: Leaving) {
        self.editor.document.discard(&mut self.store);
        match leaving {
            Leaving::Quit => _ = self.exit.write(AppExit::Success),
            Leaving::OpenFile => menu.open(Screen::Files),
            Leaving::Recover => _ = self.open.write(OpenEditor(EditorSource::Last)),
            Leaving::Title => {
                self.commands.remove_resource::<Editor>();
                self.home.0 = Screen::Title;
                menu.order(Order::Leave);
            }
        }
    }
}
