//! The daily level's page, with the streak and the last four weeks, and the day's score on the result screen.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, vec2};
use rescue_study::play::Tick;

use super::{Dailies, DailyLevel, Day, Try, sharing};
use crate::game::host::HostRequest;
use crate::game::session::{Order, Summary};
use crate::game::states::Submenu;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{EDGE, FAINT, GOLD, TEXT, clock, counted};
use crate::game::ui::menu::{Card, Panel, Request, Row};

const WEEKS: u32 = 4;
const CELL_HEIGHT: f32 = 20.0;
const KEY: &str = "A day shows your moves over par: * is flown with help, L is late, and \"seen\" means that you were shown the answer. Choose a past day to fly it. \
Monday's level is the easiest, and Sunday's the hardest.";

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Daily, show);
}

fn moves_and_time(moves: u32, time: Tick) -> String {
    format!("{}, {}", counted(moves, "move"), clock(time))
}

/// Such as ", with help, late".
fn remarks(first: Try) -> String {
    [
        if first.had_help { ", flown with help" } else { "" },
        if first.is_late { ", late" } else { "" },
    ]
    .concat()
}

/// A row that copies the result, once there is one.
pub(super) fn copy_row(dailies: &Dailies, day: Day) -> Option<Row> {
    let line =
        sharing::line(day, dailies.score(day).filter(|own| own.is_score())?, dailies.streak(day));
    Some(Row::Button { label: "Copy your score", request: Request::Host(HostRequest::Copy(line)) })
}

/// The rows that show the day's score. If the flight of `summary` has just set the score, they show how it adds
/// up.
pub(super) fn score_rows(score: Try, summary: &Summary, is_new: bool) -> Vec<Row> {
    let time = summary.attempt.elapsed();
    let is_whole_score = summary.moves == score.moves && time == score.time;
    let mut rows: Vec<Row> = Vec::new();
    if !score.is_score() {
        return vec![Row::fact("This flight", moves_and_time(summary.moves, time), TEXT)];
    }
    if !is_new || !is_whole_score {
        rows.push(Row::fact("This flight", moves_and_time(summary.moves, time), TEXT));
    }
    if is_new && !is_whole_score {
        let earlier = moves_and_time(
            score.moves.saturating_sub(summary.moves),
            Tick(score.time.0.saturating_sub(time.0)),
        );
        rows.push(Row::fact("Earlier tries", format!("+ {earlier}"), TEXT));
    }
    let label = if is_new { "Your score" } else { "Score stays" };
    rows.push(Row::fact(label, moves_and_time(score.moves, score.time), GOLD));
    if let Some(thought) = score.thought {
        rows.push(Row::fact("Thinking", sharing::thinking_time(thought), TEXT));
    }
    if let Some(remarks) = remarks(score).strip_prefix(", ") {
        rows.push(Row::fact("Marked as", remarks, FAINT));
    }
    rows
}

fn draw_day(pen: &Pen, Card { area, .. }: Card, day: Day, dailies: &Dailies) {
    if day > Day::today() {
        pen.text(area.center(), Align2::CENTER_CENTER, &day.date().day().to_string(), EDGE);
        return;
    }
    let (label, shade) = match dailies.score(day) {
        None => (day.date().day().to_string(), FAINT),
        Some(first) if !first.is_score() => ("seen".to_owned(), FAINT),
        Some(first) => {
            pen.painter.rect_filled(area, 2.0, EDGE);
            let marks =
                [if first.had_help { "*" } else { "" }, if first.is_late { "L" } else { "" }]
                    .concat();
            match first.moves.saturating_sub(first.par) {
                0 => (format!("par{marks}"), GOLD),
                over => (format!("+{over}{marks}"), TEXT),
            }
        }
    };
    pen.text(area.center(), Align2::CENTER_CENTER, &label, shade);
}

fn show(mut panel: Panel, dailies: Res<Dailies>, mut column: Local<usize>) -> Result {
    let today = Day::today();
    let date = today.date();
    let end = today.end();
    let score = dailies.score(today);
    let weekday = u32::from(date.weekday().number_days_from_monday());
    let first = today.earlier(7 * (WEEKS - 1) + weekday);
    if panel.is_new() {
        *column = weekday as usize;
    }
    panel.dialog(266.0, |menu| {
        menu.heading("Daily level", TEXT);
        menu.note(
            &format!("{} {} {} {}", date.weekday(), date.day(), date.month(), date.year()),
            GOLD,
        );
        let remark = if score.is_some() { "again, for fun" } else { "every try counts" };
        if menu.entry("Fly", remark, FAINT) {
            menu.order(Order::Fly(DailyLevel::of(today).into()));
        }
        menu.add(&copy_row(&dailies, today));
        menu.gap();
        if score.is_some_and(|score| !score.is_score()) {
            menu.fact("No score", "you were shown the answer", FAINT);
        } else if let Some(score) = score {
            menu.fact(
                "Your score",
                &(moves_and_time(score.moves, score.time) + &remarks(score)),
                TEXT,
            );
        }
        menu.fact("Streak", &counted(dailies.streak(today), "day"), GOLD);
        let zone = if end.offset().is_utc() { " UTC" } else { "" };
        let next = format!("{} at {:02}:{:02}{zone}", end.weekday(), end.hour(), end.minute());
        menu.fact("Next level", &next, TEXT);
        menu.picture(16.0, |pen, line| {
            for (place, name) in
                ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"].into_iter().enumerate()
            {
                let at = line.lerp_inside(vec2((place as f32 + 0.5) / 7.0, 1.0));
                pen.text(at, Align2::CENTER_BOTTOM, name, FAINT);
            }
        });
        for monday in (0..WEEKS).map(|week| first.0 + 7 * week) {
            let day = |index: usize| Day(monday + index as u32);
            let draw = |pen: &Pen, card: Card| draw_day(pen, card, day(card.index), &dailies);
            let pressed = menu.cards(7, vec2(1.0, CELL_HEIGHT), &mut column, draw).map(day);
            if let Some(day) = pressed.filter(|&day| day <= today) {
                menu.order(Order::Fly(DailyLevel::of(day).into()));
            }
        }
        menu.gap();
        menu.note(KEY, FAINT);
        menu.back();
    })
}
