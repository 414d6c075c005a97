//! Pictures of how an expedition stands: its helicopters, and its caves on the way home.

use bevy_egui::egui::{self, Align2, Color32, Pos2, Stroke, vec2};
use rescue_levels::level::picture::art::{Palette, Sheet};

use crate::game::modes::expedition::rules::{CAVES, Expedition, Reward, theme_at};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{DANGER, EDGE, FAINT, GOLD, INK, TEXT, color};

/// The distance from one helicopter's icon to the next.
pub(super) const HELICOPTER_PITCH: f32 = 19.0;
pub(super) const TRAIL_HEIGHT: f32 = 18.0;

/// Draws a row of helicopters, with the lost ones dark. `left` is the middle of the row's left edge.
pub(super) fn draw_helicopters(pen: &Pen, left: Pos2, expedition: &Expedition) {
    for place in 0..expedition.fleet() {
        let shade = Color32::from_gray(if place < expedition.helicopters() { 255 } else { 50 });
        let at = left + vec2(HELICOPTER_PITCH * (place as f32 + 0.5), 0.0);
        pen.stamp(Sheet::Helicopter.cel(0), at, 0.5, 0.0, shade);
    }
}

/// A dot for each cave, and home at the end. A finished cave is filled, and a dangerous one is a diamond.
pub(super) fn draw_trail(pen: &Pen, line: egui::Rect, expedition: &Expedition) {
    let home_shade = if expedition.is_home() { GOLD } else { FAINT };
    let home = pen.text(line.right_center(), Align2::RIGHT_CENTER, "Home", home_shade);
    let start = line.left_center() + vec2(6.0, 0.0);
    let end = egui::pos2(home.left() - 3.0, start.y);
    pen.painter.line_segment([start, end], Stroke::new(1.0, EDGE));
    let finished = expedition.finished_caves().count();
    // An expedition without a rank can be longer.
    let count =
        CAVES.max(expedition.caves.len()).max(finished + usize::from(!expedition.is_over()));
    for place in 0..count {
        let at = start.lerp(end, place as f32 / count as f32);
        let theme = color(Palette::of(theme_at(place)).glow);
        let record = expedition.caves.get(place);
        let fill = match record {
            Some(record) if record.is_finished() => theme,
            Some(_) if expedition.is_over() => DANGER,
            _ => INK,
        };
        let rim = Stroke::new(1.0, if fill == DANGER { DANGER } else { theme });
        if record.is_some_and(|record| record.cave.reward == Some(Reward::Double)) {
            let corners = [vec2(0.0, -5.0), vec2(5.0, 0.0), vec2(0.0, 5.0), vec2(-5.0, 0.0)];
            pen.painter.add(egui::Shape::convex_polygon(
                corners.map(|to| at + to).into(),
                fill,
                rim,
            ));
        } else {
            pen.painter.circle(at, 3.0, fill, rim);
        }
        if place == finished && !expedition.is_over() {
            pen.painter.circle_stroke(at, 6.0, Stroke::new(1.0, TEXT));
        }
    }
}
