//! The daily level's page: today's level, the streak and the last four weeks.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, vec2};

use super::layers::AddScreen;
use super::menu::{Menu, Panel};
use super::theme::{ACCENT, EDGE, FAINT, GOLD, INK, TEXT, clock, counted};
use crate::game::host::HostRequest;
use crate::game::profile::{Dailies, Day, FirstTry};
use crate::game::session::{Mission, Order};
use crate::game::states::Submenu;

const WEEKS: u32 = 4;
const CELL_HEIGHT: f32 = 18.0;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Daily, show);
}

/// It says nothing of the level, so it spoils nothing.
fn result_line(day: Day, first: FirstTry, streak: u32) -> String {
    let FirstTry { moves, par, time, crashes, had_help, .. } = first;
    let help = if had_help { ", with help" } else { "" };
    format!(
        "Rescue Elite {day}: {} (par {par}), {}, crashes {crashes}{help}, streak {streak}",
        counted(moves, "move"),
        clock(time)
    )
}

/// A row that copies the result, once there is one.
pub(super) fn copy_row(menu: &mut Menu, dailies: &Dailies, day: Day) {
    if let Some(first) = dailies.finished(day).filter(|_| menu.button("Copy your result")) {
        menu.ask_host(HostRequest::Copy(result_line(day, first, dailies.streak(day))));
    }
}

fn show(mut panel: Panel, dailies: Res<Dailies>) -> Result {
    let today = Day::today();
    let (date, weekday) =
        (today.date(), u32::from(today.date().weekday().number_days_from_monday()));
    panel.dialog(240.0, |menu| {
        menu.heading("Daily level", TEXT);
        menu.note(&format!("{} {} {} {}", date.weekday(), date.day(), date.month(), date.year()), GOLD);
        if menu.entry("Fly", if dailies.finished(today).is_some() { "again, for fun" } else { "your first try counts" }, FAINT) {
            menu.order(Order::Fly(Mission::Daily(today)));
        }
        copy_row(menu, &dailies, today);
        menu.gap();
        if let Some(first) = dailies.finished(today) {
            menu.fact("Today", &format!("{} (par {}) in {}", counted(first.moves, "move"), first.par, clock(first.time)), TEXT);
        }
        menu.fact("Streak", &counted(dailies.streak(today), "day"), GOLD);
        menu.picture(CELL_HEIGHT * (WEEKS + 1) as f32, |pen, area| {
            let size = vec2(area.width() / 7.0, CELL_HEIGHT);
            let cell = |index: u32| egui::Rect::from_min_size(area.min + size * vec2((index % 7) as f32, (index / 7) as f32), size).shrink(1.0);
            for (index, name) in (0..).zip(["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]) {
                pen.text(cell(index).center(), Align2::CENTER_CENTER, name, FAINT);
            }
            let last = 7 * WEEKS + weekday;
            for index in 7..=last {
                let day = today.earlier(last - index);
                let over = dailies.finished(day).map(|first| first.moves.saturating_sub(first.par));
                let (label, shade) = match over {
                    Some(0) => ("par".to_owned(), GOLD),
                    Some(over) => (format!("+{over}"), TEXT),
                    None => (day.date().day().to_string(), FAINT.gamma_multiply(0.6)),
                };
                let rim = egui::Stroke::new(1.0, if day == today { ACCENT } else { EDGE });
                pen.painter.rect(cell(index), 2.0, over.map_or(INK, |_| EDGE), rim, egui::StrokeKind::Inside);
                pen.text(cell(index).center(), Align2::CENTER_CENTER, &label, shade);
            }
        });
        menu.gap();
        menu.note("Everyone gets the same level. Monday's is the easiest, and Sunday's the hardest. A day shows your moves over par.", FAINT);
        menu.back();
    })
}
