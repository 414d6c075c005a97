//! The generator lab: watch the search, step through the cave's stages, and fly the result.

mod cave;
mod chart;
mod search;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, TextureHandle};
use rescue_levels::generate::trace::Snapshot;
use rescue_levels::generate::{GenerateError, Request, Stage};
use rescue_levels::graph::Mechanics;
use rescue_levels::level::Level;

use self::search::Recording;
use super::choosing::request_rows::{Rows, request_rows};
use super::drawing::layers::AddScreen;
use super::drawing::pen::Pen;
use super::drawing::theme::{BODY, DANGER, FAINT, TEXT};
use super::menu::{Panel, Place, Split};
use crate::background::{BackgroundTask, Pool};
use crate::game::jobs::{GenerateTraced, Traced};
use crate::game::memo::Memo;
use crate::game::session::{Mission, Order};
use crate::game::states::Submenu;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Lab, show);
}

const WIDTH: f32 = 160.0;
/// The search takes a few milliseconds, so it is played back over this many seconds.
const PLAYBACK_SECONDS: f32 = 6.0;

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Search,
    Grade,
    Cave(Stage),
}

impl Page {
    fn all() -> impl Iterator<Item = Self> {
        let shapes_cave = |stage: &&Stage| !matches!(stage, Stage::Graph | Stage::Check);
        let caves = Stage::ALL.iter().filter(shapes_cave).copied().map(Self::Cave);
        [Self::Search, Self::Grade].into_iter().chain(caves)
    }

    fn name(self) -> String {
        match self {
            Self::Search => "search".to_owned(),
            Self::Grade => "grade".to_owned(),
            Self::Cave(stage) => stage.to_string(),
        }
    }
}

struct Work {
    search: Recording,
    snapshots: Vec<Snapshot>,
    result: Result<Level, GenerateError>,
}

pub(super) struct Lab {
    request: Request,
    page: Page,
    seconds: f32,
    work: Memo<Request, Work>,
    texture: Option<TextureHandle>,
}

impl Default for Lab {
    fn default() -> Self {
        Self {
            request: Request::standard_with(1, 8, Mechanics::BOTH),
            page: Page::Search,
            seconds: 0.0,
            work: default(),
            texture: None,
        }
    }
}

fn show(mut panel: Panel, mut lab: Local<Lab>, time: Res<Time>) -> Result {
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let Split { picture: room, menu: place } = Place::beside(pen.screen().shrink(8.0), WIDTH);
    pen.plate(room);
    let room = room.shrink(8.0);
    let Lab { request, page, seconds, work, texture } = &mut *lab;
    let asked = *request;
    let shown = *page;
    let work = work.get(asked, || {
        let finish = move |Traced { mut trace, result }: Traced| Work {
            search: Recording::new(asked, &mut trace),
            snapshots: trace.snapshots,
            result,
        };
        BackgroundTask::generate(Pool::Compute, GenerateTraced(asked), finish)
    });
    match work {
        None => _ = pen.text(room.center(), Align2::CENTER_CENTER, "Searching...", FAINT),
        Some(work) => {
            *seconds += time.delta_secs();
            work.show(&pen, room, shown, *seconds / PLAYBACK_SECONDS, texture);
        }
    }
    panel.show(place, |menu| {
        menu.heading("Generator lab", TEXT);
        menu.choice("Stage", page, Page::all(), Page::name);
        *request = request_rows(menu, asked, Rows::Lab);
        match work.map(|work| &work.result) {
            Some(Ok(_)) if menu.button("Fly this level") => {
                menu.order(Order::Fly(Mission::Custom(asked)))
            }
            Some(Ok(_)) => {}
            Some(Err(_)) => _ = menu.entry("Fly this level", "none found", DANGER),
            None => _ = menu.entry("Fly this level", "wait", FAINT),
        }
        menu.back();
    })?;
    if (*request, *page) != (asked, shown) {
        *seconds = 0.0;
        *texture = None;
    }
    Ok(())
}

impl Work {
    fn show(
        &self,
        pen: &Pen,
        room: egui::Rect,
        page: Page,
        progress: f32,
        texture: &mut Option<TextureHandle>,
    ) {
        let snapshot = self.snapshots.iter().find(|snapshot| page == Page::Cave(snapshot.stage));
        match (page, snapshot, &self.result) {
            (_, Some(snapshot), _) => cave::show(pen, room, snapshot, texture),
            (Page::Cave(_), _, Err(error))
            | (_, _, Err(error @ GenerateError::Impossible { .. })) => {
                pen.write(
                    room.center(),
                    Align2::CENTER_CENTER,
                    &error.to_string(),
                    BODY,
                    DANGER,
                    room.width(),
                );
            }
            (Page::Grade, ..) => self.search.show_grade(pen, room, progress),
            (Page::Search | Page::Cave(_), ..) => self.search.show_search(pen, room, progress),
        }
    }
}
