//! An expedition that is over, cave by cave, beside the best.

use bevy_egui::egui::{self, Align2, Color32, pos2};

use crate::game::modes::expedition::rules::CaveRecord;
use crate::game::modes::expedition::{ExpeditionId, Expeditions};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT, clock};
use crate::game::ui::menu::Menu;

const LINE: f32 = 11.0;
const MOST_BEST: usize = 5;
/// The two tables stand side by side in this width or more.
const WIDE: f32 = 400.0;

struct Row {
    cells: Vec<String>,
    shade: Color32,
}

impl Row {
    fn of<const N: usize>(cells: [impl ToString; N], shade: Color32) -> Self {
        Self { cells: cells.iter().map(ToString::to_string).collect(), shade }
    }
}

/// `edges` are where the columns end, as shares of the width.
fn draw_table(pen: &Pen, area: egui::Rect, edges: &[f32], rows: &[Row]) {
    for (down, Row { cells, shade }) in rows.iter().enumerate() {
        for (cell, edge) in cells.iter().zip(edges) {
            let at = pos2(area.left() + edge * area.width(), area.top() + LINE * down as f32);
            pen.text(at, Align2::RIGHT_TOP, cell, *shade);
        }
    }
}

fn cave_row(number: usize, record: &CaveRecord) -> Row {
    let &CaveRecord { people, par, moves, hits, crashes, time, .. } = record;
    let (people, shade) = match moves {
        Some(_) => (people, if record.is_in_par() { GOLD } else { TEXT }),
        None => (0, DANGER),
    };
    let moves = moves.map_or("-".to_owned(), |moves| moves.to_string());
    let [number, people, par, hits, crashes] =
        [number as u32, people, par, hits, crashes].map(|count| count.to_string());
    Row::of([number, people, moves, par, hits, crashes, clock(time)], shade)
}

pub(super) fn show(menu: &mut Menu, id: ExpeditionId, expeditions: &Expeditions) {
    const CAVE_EDGES: [f32; 7] = [0.1, 0.28, 0.43, 0.53, 0.64, 0.82, 0.99];
    const BEST_EDGES: [f32; 4] = [0.14, 0.45, 0.7, 0.99];
    let (expedition, ranked) = (&expeditions.all[&id], expeditions.best());
    let is_record = ranked.len() > 1 && ranked[0] == id;
    let news = if is_record { ": a new best!" } else { "" };
    menu.heading(&format!("{} rescued{news}", expedition.score()), GOLD);

    let mut caves =
        vec![Row::of(["Cave", "Rescued", "Moves", "Par", "Hits", "Crashes", "Time"], FAINT)];
    caves.extend((1..).zip(&expedition.caves).map(|(number, record)| cave_row(number, record)));
    let mut best = vec![Row::of(["Best", "Rescued", "Caves", "Day"], FAINT)];
    best.extend((1..=MOST_BEST).zip(&ranked).map(|(rank, &other)| {
        let own = &expeditions.all[&other];
        let score = format!("{}{}", if own.was_eased { "*" } else { "" }, own.score());
        let cells =
            [rank.to_string(), score, own.finished_caves().count().to_string(), other.day()];
        Row::of(cells, if other == id { GOLD } else { TEXT })
    }));

    let height = |rows: usize| LINE * rows as f32 + 6.0;
    if menu.ui.available_width() >= WIDE {
        menu.picture(height(caves.len().max(best.len())), |pen, area| {
            let (left, right) = area.split_left_right_at_fraction(0.62);
            draw_table(pen, left, &CAVE_EDGES, &caves);
            draw_table(pen, right.with_min_x(right.left() + 16.0), &BEST_EDGES, &best);
        });
    } else {
        menu.picture(height(caves.len()), |pen, area| draw_table(pen, area, &CAVE_EDGES, &caves));
        menu.picture(height(best.len()), |pen, area| draw_table(pen, area, &BEST_EDGES, &best));
    }
    if ranked.iter().take(MOST_BEST).any(|id| expeditions.all[id].was_eased) {
        menu.note("* With assist mode or a lower speed.", FAINT);
    }
}
