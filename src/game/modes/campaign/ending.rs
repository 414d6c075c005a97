//! The campaign's ending: the flight home at dawn.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, pos2, vec2};
use rescue_levels::level::picture::art::Sheet;

use super::Campaign;
use super::medals::awards;
use crate::game::profile::Progress;
use crate::game::session::Order;
use crate::game::states::Submenu;
use crate::game::ui::drawing::dawn::{draw_dawn, draw_flying_helicopter};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, FAINT, GOLD, HEADING, INK, TEXT};
use crate::game::ui::menu::{Panel, Place};
use crate::game::ui::result::medals::Award;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Ending, show);
}

fn draw_flight_home(pen: &Pen, seconds: f32) {
    draw_dawn(pen, seconds);
    let screen = pen.screen();
    let at = pos2(0.4 * screen.width(), 0.4 * screen.height() + 4.0 * seconds.sin());
    draw_flying_helicopter(pen, at, 2.0, seconds);
    for place in 0..4 {
        let down = 24.0 + 15.0 * place as f32;
        let foot = at + vec2(-down * (0.25 + 0.08 * (1.3 * seconds).sin()), down);
        pen.painter.line_segment([at + vec2(0.0, 14.0), foot], egui::Stroke::new(1.0, INK));
        pen.sprite(Sheet::Person.cel(4 + (3.0 * seconds) as usize % 2), foot);
    }
}

fn show(mut panel: Panel, progress: Res<Progress>, time: Res<Time<Real>>) -> Result {
    let pen = panel.pens.screen()?;
    draw_flight_home(&pen, time.elapsed_secs_wrapped());
    let top = pen.screen().center_top();
    let width = pen.screen().width() - 40.0;
    let heading = pen.write(
        top + vec2(0.0, 16.0),
        Align2::CENTER_TOP,
        "Everyone is going home",
        HEADING,
        GOLD,
        width,
    );
    let words = "The fort is dark, and the caves are quiet. Thank you for flying.";
    pen.write(
        heading.center_bottom() + vec2(0.0, 6.0),
        Align2::CENTER_TOP,
        words,
        BODY,
        TEXT,
        width,
    );
    let awards: Vec<Award> =
        Campaign::Current.levels().flat_map(|level| awards(level, &progress)).collect();
    let won = awards.iter().filter(|&&award| award != Award::NotWon).count();
    panel.show(
        Place::new(pen.screen().center_bottom() - vec2(0.0, 8.0), Align2::CENTER_BOTTOM, 220.0),
        |menu| {
            menu.fact("Caves cleared", &Campaign::Current.share_done(&progress), GOLD);
            menu.fact("Medals", &format!("{won} / {}", awards.len()), GOLD);
            menu.note("There is a new daily level every day.", FAINT);
            if menu.escape("Main menu") {
                menu.order(Order::Leave);
            }
        },
    )
}
