//! Picking a level file or a folder of logs. It is a menu of our own, so that a gamepad can work it.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use rescue_levels::generate::Layout;
use rescue_levels::level::Stored;
use rescue_platform::storage::{self, FileError};
use rescue_study::PlayLog;

use crate::game::host::{HostRequest, NoDrops, Opened};
use crate::game::profile::{self, Notice, Store};
use crate::game::session::{Mission, Order};
use crate::game::states::{Dialog, Home, Pages, Screen, Submenu, Supervised};
use crate::game::ui::drawing::layers::{AddScreen, Input};
use crate::game::ui::drawing::theme::{DANGER, FAINT, TEXT};
use crate::game::ui::editor::Editor;
use crate::game::ui::menu::{Menu, Panel};
use crate::game::ui::overlays::heat::Heat;
use crate::game::ui::{EditorSource, OpenEditor};

pub fn plugin(app: &mut App) {
    app.add_screen(Dialog::Files, level)
        .add_screen(Dialog::Folders, logs)
        .add_systems(OnExit(Submenu::PlayData), |mut commands: Commands| {
            commands.remove_resource::<WantsBackup>()
        })
        .add_systems(Update, receive.in_set(Input::Files));
}

/// This resource exists once the player has asked to restore a backup.
#[derive(Resource)]
pub struct WantsBackup;

/// Entries on a page.
const PAGE: usize = 10;
const LONGEST_NAME: usize = 44;

pub struct Browser {
    folder: PathBuf,
    entries: Result<Vec<PathBuf>, FileError>,
    page: usize,
}

impl Browser {
    fn at(folder: PathBuf, store: &Store) -> Self {
        let mut entries = storage::browse_for(&folder, &["json", "jsonl", "tmx", "dot", "gv"]);
        if let Ok(entries) = &mut entries {
            entries.retain(|path| !store.is_private(path));
        }
        Self { entries, folder, page: 0 }
    }

    /// Reads the folder afresh each time that the menu opens.
    fn opened<'a>(kept: &'a mut Option<Self>, panel: &Panel, store: &Store) -> &'a mut Self {
        let browser = kept
            .get_or_insert_with(|| Self::at(std::env::current_dir().unwrap_or("/".into()), store));
        if panel.is_new() {
            *browser = Self::at(browser.folder.clone(), store);
        }
        browser
    }

    /// Lists the folder, and returns a file that is picked.
    fn rows(&mut self, menu: &mut Menu, store: &Store) -> Option<PathBuf> {
        menu.note(&self.folder.display().to_string(), TEXT);
        if let Some(error) = self.entries.as_ref().err() {
            menu.note(&error.to_string(), DANGER);
        }
        let entries = self.entries.as_deref().unwrap_or_default();
        let mut picked =
            self.folder.parent().filter(|_| menu.entry("..", "up", FAINT)).map(PathBuf::from);
        let pages = entries.len().div_ceil(PAGE);
        if pages > 1 {
            let step = menu.stepper("Page", &format!("{} / {pages}", self.page + 1));
            self.page = (self.page as i32 + step).rem_euclid(pages as i32) as usize;
        }
        for path in entries.iter().skip(self.page * PAGE).take(PAGE) {
            let name: String = path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .chars()
                .take(LONGEST_NAME)
                .collect();
            if menu.entry(&name, if storage::is_folder(path) { "folder" } else { "" }, FAINT) {
                picked = Some(path.clone());
            }
        }
        menu.back();
        if let Some(folder) = picked.take_if(|path| storage::is_folder(path)) {
            *self = Self::at(folder, store);
            menu.scroll_to(0);
        }
        picked
    }
}

fn level(
    mut panel: Panel,
    mut browser: Local<Option<Browser>>,
    mut opened: MessageWriter<Opened>,
    home: Res<Home>,
    store: Res<Store>,
    editor: Option<Res<Editor>>,
    no_drops: Option<Res<NoDrops>>,
) -> Result {
    let browser = Browser::opened(&mut browser, &panel, &store);
    panel.dialog(300.0, |menu| {
        let wants_layout = editor.is_some_and(|editor| editor.wants_layout);
        menu.heading(if wants_layout { "Start from a layout" } else { "Open a level file" }, TEXT);
        if home.0 == Screen::Title {
            let drop =
                if no_drops.is_some() { "" } else { " You can also drop a file on the window." };
            menu.note(
                &format!("A play log opens as a replay, and a DOT layout as a new level.{drop}"),
                FAINT,
            );
        }
        pick_row(menu);
        if storage::exists(&store.level_folder()) && menu.entry("Your own levels", "folder", FAINT)
        {
            *browser = Browser::at(store.level_folder(), &store);
        }
        opened.write_batch(browser.rows(menu, &store).map(Opened));
    })
}

fn pick_row(menu: &mut Menu) {
    if menu.is_in_browser() && menu.button("Choose from this device") {
        menu.ask_host(HostRequest::PickFiles);
    }
}

/// Everything that a file can be opened for.
#[derive(SystemParam)]
struct Uses<'w> {
    heat: ResMut<'w, Heat>,
    editor: Option<ResMut<'w, Editor>>,
    wants_backup: Option<Res<'w, WantsBackup>>,
    supervised: Option<Res<'w, Supervised>>,
}

/// Handles a dropped or picked file. What it does depends on the page that is on top.
fn receive(
    mut commands: Commands,
    mut opened: MessageReader<Opened>,
    mut notices: MessageWriter<Notice>,
    mut pages: Pages,
    mut uses: Uses,
) {
    for Opened(path) in opened.read() {
        let path = path.clone();
        if uses.supervised.is_some() {
            notices.write(Notice::News("No file can be opened during a study.".to_owned()));
        } else if uses.wants_backup.is_some() || profile::is_backup(&path) {
            commands.queue(move |world: &mut World| profile::restore(world, &path));
        } else if pages.top() == Dialog::Folders.into() {
            uses.heat.choice.folder = Some(path);
            pages.back();
        } else if let Some(editor) = &mut uses.editor {
            let is_asked_for = editor.wants_layout && pages.top() == Dialog::Files.into();
            if is_asked_for || Layout::is_named(&path) {
                notices.write_batch(editor.start_from_layout(&path).map(Notice::Long));
                pages.open(Submenu::None);
                continue;
            }
            match Stored::load(&path) {
                Ok(stored) => {
                    match editor.make_way_for(EditorSource::File { stored: stored.into(), path }) {
                        Some(source) => _ = commands.write_message(OpenEditor(source)),
                        None => pages.open(Dialog::Unsaved),
                    }
                }
                Err(error) => _ = notices.write(Notice::Trouble(error.to_string())),
            }
        } else {
            commands.write_message(Order::Fly(mission_in(path, &mut notices)));
        }
    }
}

/// The replay of a log's last attempt. Any other file is taken for a level.
fn mission_in(path: PathBuf, notices: &mut MessageWriter<Notice>) -> Mission {
    let log =
        PlayLog::load_with(&path, |loss| _ = notices.write(Notice::Trouble(loss.to_string())));
    let replay = log.ok().and_then(|mut log| {
        let attempt = log.attempts.pop()?;
        Some(Mission::Watch {
            played: log.level(attempt.level)?.clone().into(),
            attempt: attempt.into(),
        })
    });
    replay.unwrap_or(Mission::File { path, read: None })
}

fn logs(
    mut panel: Panel,
    mut browser: Local<Option<Browser>>,
    mut heat: ResMut<Heat>,
    store: Res<Store>,
) -> Result {
    let browser = Browser::opened(&mut browser, &panel, &store);
    panel.dialog(300.0, |menu| {
        menu.heading("Logs for the heatmaps", TEXT);
        pick_row(menu);
        let this = menu.button("Use this folder").then(|| browser.folder.clone());
        let own = menu.button("Use your own logs");
        menu.gap();
        let picked = this.or(browser.rows(menu, &store));
        if own || picked.is_some() {
            heat.choice.folder = picked;
            menu.close();
        }
    })
}
