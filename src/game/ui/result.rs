//! The screen after a rescue: the route, the time and the solutions found.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, pos2, vec2};

use super::map::{MapTexture, MapView};
use super::menu::{Menu, PADDING, Panel, Place};
use super::pause::LogNote;
use super::play::Play;
use super::theme::{FAINT, GOLD, TEXT, clock, medal_color};
use crate::game::profile::Progress;
use crate::game::session::{Medal, Mission, Order, Session, Summary};

use crate::random::fresh_seed;
use crate::remix::Method;
use crate::study::Attempt;

const WIDTH: f32 = 170.0;

pub(super) fn show(
    mut panel: Panel,
    mut texture: ResMut<MapTexture>,
    play: Play,
    progress: Res<Progress>,
    note: LogNote,
) -> Result {
    let session = &*play.session;
    let Some(summary) = &session.summary else { return Ok(()) };
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let screen = pen.screen().shrink2(vec2(12.0, 0.08 * pen.screen().height()));
    let room = egui::Rect { max: screen.max - vec2(WIDTH + 3.0 * PADDING, 0.0), ..screen };
    let map = MapView::draw(&pen, room, &play, &mut texture, false);
    map.marks(&play.sim());
    for attempt in session.crashed.iter().chain([&summary.attempt]) {
        map.route(attempt);
    }

    panel.show(
        Place::new(pos2(screen.right(), screen.center().y), Align2::RIGHT_CENTER, WIDTH),
        |menu| {
            menu.heading("All rescued!", GOLD);
            menu.note(&session.mission.title(), TEXT);
            facts(menu, session, summary, &progress);
            menu.gap();
            if let Some(next) = session.next().filter(|next| {
                menu.entry(
                    "Next level",
                    &next.aim().map(|aim| format!("difficulty {}", aim.target)).unwrap_or_default(),
                    FAINT,
                )
            }) {
                menu.order(Order::Fly(next));
            }
            let again = if session.ghost.is_empty() || !note.settings.ghost {
                "Fly again"
            } else {
                "Race your best run"
            };
            if !session.mission.is_study() && menu.button(again) {
                menu.order(Order::Restart);
            }
            if !session.mission.is_study() && menu.button("Watch the replay") {
                menu.order(Order::WatchReplay);
            }
            let methods = [
                ("Remix: TRP", Method::Trp(default())),
                ("Remix: Markov", Method::Markov(default())),
            ];
            for (label, method) in methods
                .into_iter()
                .filter(|_| !session.mission.is_study() && !session.mission.is_test())
            {
                if menu.button(label) {
                    menu.order(Order::Fly(Mission::Remix {
                        source: session.level().clone().into(),
                        method,
                        seed: fresh_seed(),
                    }));
                }
            }
            if menu.escape(session.mission.way_out()) {
                menu.order(Order::Leave);
            }
            note.show(menu, session);
        },
    )
}

fn facts(
    menu: &mut Menu,
    session: &Session,
    Summary { attempt, old_best, solution, .. }: &Summary,
    progress: &Progress,
) {
    menu.fact("Time", &clock(attempt.elapsed()), TEXT);
    if session.mission.is_study() {
        return;
    }
    let is_own = attempt.pilot.autopilot.is_none();
    match *old_best {
        _ if !is_own => menu.fact("Autopilot used", "no record", FAINT),
        Some(best) if best <= attempt.elapsed() => menu.fact("Your best", &clock(best), TEXT),
        Some(best) => menu.fact("New best! It was", &clock(best), GOLD),
        None => {}
    }
    if let (true, Mission::Chapter(chapter)) = (is_own, &session.mission) {
        let (medal, listing) = (chapter.medal(attempt.elapsed()), chapter.listing());
        menu.fact("Medal", &format!("{medal:?}"), medal_color(medal));
        let limit = |seconds: u32| format!("{}:{:02}", seconds / 60, seconds % 60);
        match medal {
            Medal::Bronze => menu.fact("Silver needs", &limit(listing.silver), TEXT),
            Medal::Silver => menu.fact("Gold needs", &limit(listing.gold), TEXT),
            Medal::Gold => {}
        }
    }
    menu.fact(
        "Hits taken",
        &session.crashed.iter().chain([attempt]).map(Attempt::damage).sum::<usize>().to_string(),
        TEXT,
    );

    if let Some(rating) = session.rating {
        menu.fact("Difficulty", &rating.overall.to_string(), TEXT);
    }
    let Some(puzzle) = session.puzzle() else { return };
    let is_found = |index: usize| {
        progress.records.get(&attempt.level).is_some_and(|record| record.solutions.contains(&index))
    };
    menu.gap();
    for (index, known) in puzzle.solutions.iter().enumerate() {
        let label = format!("Solution {}: {} moves", index + 1, known.0.len());
        match (*solution == Some(index), is_found(index)) {
            (true, _) => menu.fact(&label, "this flight", GOLD),
            (false, true) => menu.fact(&label, "found", TEXT),
            (false, false) => menu.fact(&label, "not yet", FAINT),
        }
    }
}
