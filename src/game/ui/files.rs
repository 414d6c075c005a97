//! Picking a level file. It is a menu of our own, so that a gamepad can work it.

use std::path::PathBuf;

use bevy::prelude::*;

use super::menu::Panel;
use super::theme::{DANGER, FAINT, TEXT};
use crate::game::session::{Mission, Order};
use crate::storage::{self, FileError};

/// Entries on a page.
const PAGE: usize = 10;
const LONGEST_NAME: usize = 44;

pub(super) struct Browser {
    folder: PathBuf,
    entries: Result<Vec<PathBuf>, FileError>,
    page: usize,
}

impl Browser {
    fn at(folder: PathBuf) -> Self {
        Self { entries: storage::browse(&folder), folder, page: 0 }
    }
}

pub(super) fn show(mut panel: Panel, mut browser: Local<Option<Browser>>) -> Result {
    let browser =
        browser.get_or_insert_with(|| Browser::at(std::env::current_dir().unwrap_or_default()));
    if panel.screens.layer.focus.is_none() {
        *browser = Browser::at(browser.folder.clone());
    }
    panel.dialog(300.0, |menu| {
        menu.heading("Open a level file", TEXT);
        menu.note("You can also drop a file on the window.", FAINT);
        menu.note(&browser.folder.display().to_string(), TEXT);
        browser
            .entries
            .as_ref()
            .err()
            .into_iter()
            .for_each(|error| menu.note(&error.to_string(), DANGER));
        let entries = browser.entries.as_deref().unwrap_or_default();
        let mut next =
            browser.folder.parent().filter(|_| menu.entry("..", "up", FAINT)).map(PathBuf::from);
        let pages = entries.len().div_ceil(PAGE);
        if pages > 1 {
            let step = menu.stepper("Page", &format!("{} / {pages}", browser.page + 1));
            browser.page = (browser.page as i32 + step).rem_euclid(pages as i32) as usize;
        }
        for path in entries.iter().skip(browser.page * PAGE).take(PAGE) {
            let name: String = path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .chars()
                .take(LONGEST_NAME)
                .collect();
            let is_folder = path.is_dir();
            match menu.entry(&name, if is_folder { "folder" } else { "" }, FAINT) {
                true if is_folder => next = Some(path.clone()),
                true => menu.order(Order::Fly(Mission::File { path: path.clone(), read: None })),
                false => {}
            }
        }
        menu.back();
        if let Some(folder) = next {
            *browser = Browser::at(folder);
            menu.scroll_to(0);
        }
    })
}
