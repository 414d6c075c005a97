//! The level editor.

mod actions;
mod autosave;
mod canvas;
mod dialogs;
mod document;
mod palette;
mod screen;
mod tools;
mod verdict;

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;

pub use self::document::{Document, EditorSource};
use self::tools::Tools;
use super::drawing::layers::AddScreen;
use crate::game::profile::{Notice, Store};
use crate::game::session::Order;
use crate::game::states::{Dialog, Home, Page, Pages, Screen, Submenu};

pub(super) fn plugin(app: &mut App) {
    let is_open = resource_exists::<Editor>;
    app.add_screen(Page::Editor, screen::show.run_if(is_open))
        .add_screen(Submenu::EditorFile, dialogs::files.run_if(is_open))
        .add_screen(Dialog::Unsaved, dialogs::unsaved.run_if(is_open));
    app.add_message::<OpenEditor>()
        .add_message::<WindowCloseRequested>()
        .add_systems(OnEnter(Page::Editor), |mut editor: If<ResMut<Editor>>| {
            editor.view.ignore_second_click()
        })
        .add_systems(Update, (open, close_window).before(crate::game::session::Directing))
        .add_systems(
            Last,
            autosave.run_if(resource_exists::<Editor>).in_set(crate::game::profile::Saving),
        );
}

#[derive(Message)]
pub struct OpenEditor(pub EditorSource);

/// The editor's state. This resource exists while the editor is open, and during its test flights.
#[derive(Resource)]
pub struct Editor {
    pub document: Document,
    tools: Tools,
    view: canvas::View,
    checker: verdict::Checker,
    /// A remix that is being made. It will change this level, and can be undone.
    remix: actions::Awaited,
    /// A level that is being made. It will be opened in place of this one.
    new_level: actions::Awaited,
    /// Whether the file that is picked next is to be read as a layout.
    pub(super) wants_layout: bool,
    /// What was asked for when the question of unsaved work came up.
    pending: Option<actions::Leaving>,
}

fn open(
    mut commands: Commands,
    mut asked: ResMut<Messages<OpenEditor>>,
    mut orders: MessageWriter<Order>,
    mut notices: MessageWriter<Notice>,
    mut home: ResMut<Home>,
    mut store: ResMut<Store>,
) {
    for OpenEditor(source) in asked.drain() {
        let document = Document::open(source, &mut store, &mut notices);
        let mut view = canvas::View::default();
        view.ignore_second_click();
        commands.insert_resource(Editor {
            document,
            tools: default(),
            view,
            checker: default(),
            remix: default(),
            new_level: default(),
            wants_layout: false,
            pending: None,
        });
        home.0 = Screen::Editor;
        orders.write(Order::Leave);
    }
}

fn autosave(
    mut editor: ResMut<Editor>,
    mut store: ResMut<Store>,
    mut exits: MessageReader<AppExit>,
    time: Res<Time<Real>>,
) {
    editor.document.autosave(
        &mut store,
        if exits.read().next().is_some() { f32::INFINITY } else { time.delta_secs() },
    );
}

fn close_window(
    mut requests: MessageReader<WindowCloseRequested>,
    mut exit: MessageWriter<AppExit>,
    mut pages: Pages,
    editor: Option<ResMut<Editor>>,
) {
    if requests.read().count() == 0 {
        return;
    }
    match editor.filter(|editor| editor.document.is_unsaved()) {
        Some(mut editor) => {
            editor.pending = Some(actions::Leaving::Quit);
            pages.open(Dialog::Unsaved);
        }
        None => _ = exit.write(AppExit::Success),
    }
}
