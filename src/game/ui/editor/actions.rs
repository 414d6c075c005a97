//! What the editor's screens share: saving, leaving, and waiting for a new level.

use std::path::Path;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::{Format, Level};

use super::{Editor, EditorSource, OpenEditor};
use crate::background::work::Generate;
use crate::background::{BackgroundTask, Pool};
use crate::game::jobs::Remix;
use crate::game::profile::{Notice, Store};
use crate::game::session::{LoadError, Order, lay_out};
use crate::game::states::{Dialog, Home, Screen};
use crate::game::ui::menu::Menu;

pub(super) const LONGEST_TEXT: usize = 300;

pub(super) enum Leaving {
    Open(EditorSource),
    Quit,
    Title,
    OpenFile,
}

/// A level that is being made in the background.
#[derive(Default)]
pub(super) struct Awaited(Option<BackgroundTask<Result<Level, LoadError>>>);

impl Awaited {
    pub(super) fn generate(&mut self, request: Request) {
        self.0 = Some(BackgroundTask::generate(Pool::Compute, Generate(request), |generated| {
            Ok(generated?.level)
        }));
    }

    pub(super) fn remix(&mut self, remix: Remix) {
        self.0 = Some(BackgroundTask::generate(Pool::Compute, remix, |level| Ok(level?)));
    }

    pub(super) fn is_pending(&self) -> bool {
        self.0.is_some()
    }

    /// A failure is told to the user.
    pub(super) fn poll(&mut self, notices: &mut MessageWriter<Notice>) -> Option<Level> {
        let result = self.0.as_mut()?.poll()?;
        self.0 = None;
        result.inspect_err(|trouble| _ = notices.write(Notice::Long(trouble.to_string()))).ok()
    }
}

impl Editor {
    /// Returns `source` if it can be opened at once. Otherwise it waits for an answer about the unsaved work.
    pub(in crate::game::ui) fn make_way_for(
        &mut self,
        source: EditorSource,
    ) -> Option<EditorSource> {
        if !self.document.is_unsaved() {
            return Some(source);
        }
        self.pending = Some(Leaving::Open(source));
        None
    }

    /// Starts to make a level from a layout. Returns a warning of anything in the layout that a level cannot
    /// use.
    pub(in crate::game::ui) fn start_from_layout(&mut self, path: &Path) -> Option<String> {
        let laying = lay_out(path, |level, _| level);
        self.new_level.0 = Some(laying.task);
        laying.warning
    }
}

#[derive(SystemParam)]
pub(in crate::game::ui) struct EditorActions<'w, 's> {
    commands: Commands<'w, 's>,
    pub(super) editor: ResMut<'w, Editor>,
    pub(super) store: ResMut<'w, Store>,
    home: ResMut<'w, Home>,
    pub(super) notices: MessageWriter<'w, Notice>,
    exit: MessageWriter<'w, AppExit>,
    open: MessageWriter<'w, OpenEditor>,
}

impl EditorActions<'_, '_> {
    /// Returns whether it was saved.
    pub(super) fn save(&mut self) -> bool {
        let saved = self.editor.document.save(&self.store);
        self.notices.write(match &saved {
            Ok(path) => Notice::News(format!("Saved as {}", path.display())),
            Err(error) => Notice::Trouble(error.to_string()),
        });
        let document = &self.editor.document;
        if saved.is_ok() && document.format == Format::Classic {
            for warning in document.copy.level().classic_warnings() {
                self.notices.write(Notice::Long(format!("Note: {warning}.")));
            }
        }
        saved.is_ok()
    }

    pub(super) fn start_new(&mut self, menu: &mut Menu, level: Level) {
        self.ask_to_leave(menu, Leaving::Open(EditorSource::Level(level.into())));
    }

    pub(super) fn ask_to_leave(&mut self, menu: &mut Menu, leaving: Leaving) {
        if self.editor.document.is_unsaved() {
            self.editor.pending = Some(leaving);
            menu.open(Dialog::Unsaved);
        } else {
            self.leave(menu, leaving);
        }
    }

    pub(super) fn leave(&mut self, menu: &mut Menu, leaving: Leaving) {
        self.editor.document.discard(&mut self.store);
        match leaving {
            Leaving::Quit => _ = self.exit.write(AppExit::Success),
            Leaving::OpenFile => {
                self.editor.wants_layout = false;
                menu.open(Dialog::Files);
            }
            Leaving::Open(source) => _ = self.open.write(OpenEditor(source)),
            Leaving::Title => {
                self.commands.remove_resource::<Editor>();
                self.home.0 = Screen::Title;
                menu.order(Order::Leave);
            }
        }
    }
}
