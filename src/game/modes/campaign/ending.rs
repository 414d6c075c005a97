//! The campaign's ending: the flight home at dawn.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, pos2, vec2};
use rescue_levels::level::picture::art::{Sheet, Tint};
use rescue_levels::random::noise;

use super::Campaign;
use super::medals::awards;
use crate::game::profile::Progress;
use crate::game::session::Order;
use crate::game::states::Submenu;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, FAINT, GOLD, HEADING, INK, TEXT, color};
use crate::game::ui::menu::{Panel, Place};
use crate::game::ui::result::medals::Award;

const SKY: [u32; 8] =
    [0x1b1840, 0x2e2253, 0x4a2b63, 0x73386d, 0xa84a6b, 0xd96a5f, 0xf2965a, 0xffc878];
/// From far to near.
const HILLS: [u32; 3] = [0x6b3f66, 0x3f2a52, 0x1f1833];

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Ending, show);
}

fn draw_dawn(pen: &Pen, seconds: f32) {
    let screen = pen.screen();
    let (horizon, band) = (0.62 * screen.height(), 0.62 * screen.height() / SKY.len() as f32);
    for (index, shade) in SKY.into_iter().enumerate() {
        pen.painter.rect_filled(
            screen.with_min_y(band * index as f32),
            0.0,
            color(Tint::hex(shade)),
        );
    }
    pen.painter.circle_filled(
        pos2(0.72 * screen.width(), horizon - 34.0),
        30.0,
        color(Tint::hex(0xfff3b0)),
    );
    for (layer, shade) in HILLS.into_iter().enumerate() {
        let near = layer as f32 + 1.0;
        for x in (0..screen.width() as u32).step_by(2) {
            let rise = noise(
                Vec2::new((x as f32 + 9.0 * near * near * seconds) / (45.0 * near), 0.0),
                layer as u32,
            );
            let top = (horizon + 22.0 * layer as f32 - 36.0 * rise).round();
            pen.painter.rect_filled(
                egui::Rect::from_x_y_ranges(x as f32..=x as f32 + 2.5, top..=screen.bottom()),
                0.0,
                color(Tint::hex(shade)),
            );
        }
    }
    let at = pos2(0.4 * screen.width(), 0.4 * screen.height() + 4.0 * seconds.sin());
    pen.stamp(Sheet::Helicopter.cel(0), at, 2.0, 0.0, Color32::WHITE);
    pen.stamp(
        Sheet::Rotor.cel((24.0 * seconds) as usize),
        at + vec2(6.0, -17.0),
        2.0,
        0.0,
        Color32::WHITE,
    );
    for place in 0..4 {
        let down = 24.0 + 15.0 * place as f32;
        let foot = at + vec2(-down * (0.25 + 0.08 * (1.3 * seconds).sin()), down);
        pen.painter.line_segment([at + vec2(0.0, 14.0), foot], egui::Stroke::new(1.0, INK));
        pen.sprite(Sheet::Person.cel(4 + (3.0 * seconds) as usize % 2), foot);
    }
}

fn show(mut panel: Panel, progress: Res<Progress>, time: Res<Time<Real>>) -> Result {
    let pen = panel.pens.screen()?;
    draw_dawn(&pen, time.elapsed_secs_wrapped());
    let (top, width) = (pen.screen().center_top(), pen.screen().width() - 40.0);
    pen.write(
        top + vec2(0.0, 22.0),
        Align2::CENTER_TOP,
        "Everyone is going home",
        HEADING,
        GOLD,
        width,
    );
    let words = "The fort is dark, and the caves are quiet. Thank you for flying.";
    pen.write(top + vec2(0.0, 50.0), Align2::CENTER_TOP, words, BODY, TEXT, width);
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
