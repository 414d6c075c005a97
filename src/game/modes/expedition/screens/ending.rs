//! The ending of an expedition that got home: its helicopters come in at dawn, over all whom they rescued.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, pos2, vec2};
use rescue_levels::level::picture::art::{Sheet, Tint};

use crate::game::modes::expedition::rules::Expedition;
use crate::game::ui::drawing::dawn::{draw_dawn, draw_flying_helicopter};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{BODY, GOLD, HEADING, TEXT, color, counted};
use crate::game::ui::menu::{PADDING, Panel, Place};

/// The distance from one person to the next in a row.
const PITCH: f32 = 13.0;
/// The most people that are drawn. An expedition rescues about 25.
const MOST_PEOPLE: u32 = 60;

/// Draws the helicopters in a wedge behind the first.
fn draw_fleet(pen: &Pen, helicopters: u32, seconds: f32) {
    let screen = pen.screen();
    let leader = pos2(0.6 * screen.width(), 0.42 * screen.height());
    let gap = (0.16 * screen.width()).min(70.0);
    for place in (0..helicopters).rev() {
        let behind = place.div_ceil(2) as f32;
        let side = if place % 2 == 0 { 1.0 } else { -1.0 };
        let sway = 4.0 * (seconds + place as f32).sin();
        let at =
            leader + vec2(-gap * (behind + 0.4 * behind.min(1.0)), 24.0 * behind * side + sway);
        draw_flying_helicopter(pen, at, if place == 0 { 2.0 } else { 1.0 }, seconds);
    }
}

/// Draws the people waving from a field whose near edge is at `bottom`.
fn draw_crowd(pen: &Pen, people: u32, bottom: f32, seconds: f32) {
    let screen = pen.screen();
    let people = people.min(MOST_PEOPLE);
    let columns = (((screen.width() - 20.0) / PITCH) as u32).clamp(1, people.max(1));
    let rows = people.div_ceil(columns);
    let field = egui::Rect::from_x_y_ranges(
        screen.x_range(),
        bottom - 9.0 * rows as f32 - 2.0..=screen.bottom(),
    );
    pen.painter.rect_filled(field, 0.0, color(Tint::hex(0x24403a)));
    for person in 0..people {
        let row = person / columns;
        let in_row = columns.min(people - row * columns) as f32;
        let across = ((person % columns) as f32 + 0.5 - in_row / 2.0) * PITCH;
        let hop = (6.0 * seconds + 1.7 * person as f32).sin().max(0.0);
        let at = field.center_top() + vec2(across, 9.0 * row as f32 - 2.0 - 3.0 * hop);
        pen.stamp(Sheet::Person.cel(4 + usize::from(hop > 0.0)), at, 1.0, 0.0, Color32::WHITE);
    }
}

/// Returns whether the player goes on.
pub(super) fn show(panel: &mut Panel, expedition: &Expedition, seconds: f32) -> Result<bool> {
    let pen = panel.pens.screen()?;
    let screen = pen.screen();
    draw_dawn(&pen, seconds);
    draw_fleet(&pen, expedition.helicopters(), seconds);
    let menu_top = screen.bottom() - pen.row_height - 3.0 * PADDING;
    draw_crowd(&pen, expedition.rescued(), menu_top - 4.0, seconds);

    let width = screen.width() - 30.0;
    let top = screen.center_top() + vec2(0.0, 16.0);
    let heading = pen.write(top, Align2::CENTER_TOP, "Home", HEADING, GOLD, width);
    let words = format!(
        "You brought {} people and {} out of the dark.\nScore {}",
        expedition.rescued(),
        counted(expedition.helicopters(), "helicopter"),
        expedition.score()
    );
    pen.write(
        heading.center_bottom() + vec2(0.0, 6.0),
        Align2::CENTER_TOP,
        &words,
        BODY,
        TEXT,
        width,
    );

    let mut goes_on = false;
    let bottom = screen.center_bottom() - vec2(0.0, 4.0);
    panel.show(Place::new(bottom, Align2::CENTER_BOTTOM, 150.0), |menu| {
        goes_on = menu.escape("See the journey");
    })?;
    Ok(goes_on)
}
