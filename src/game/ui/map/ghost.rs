//! The look of all that is only planned.

use std::f32::consts::TAU;

use bevy_egui::egui::{self, Color32, Pos2, Shape, Stroke};

use crate::game::ui::drawing::pen::Pen;

/// The color of what is only planned. It is unlike every door's color and every theme's.
pub const GHOST: Color32 = Color32::from_rgb(0xdd, 0xe6, 0xff);
/// The tint of a sprite that stands where the plan would leave it.
pub const GHOST_TINT: Color32 = Color32::from_rgba_premultiplied(150, 200, 235, 190);
/// The tint of a sprite that the plan would take away.
pub const FADED: Color32 = Color32::from_rgba_premultiplied(100, 100, 100, 100);

fn dashes(pen: &Pen, points: &[Pos2]) {
    pen.painter.extend(Shape::dashed_line(points, Stroke::new(1.0, GHOST), 2.0, 1.5));
}

pub fn dashed_ring(pen: &Pen, centre: Pos2, radius: f32) {
    const SIDES: u8 = 24;
    let corner =
        |side: u8| centre + egui::Vec2::angled(TAU * f32::from(side) / f32::from(SIDES)) * radius;
    dashes(pen, &Vec::from_iter((0..=SIDES).map(corner)));
}

pub fn dashed_box(pen: &Pen, area: egui::Rect) {
    let start = area.left_top();
    dashes(pen, &[start, area.right_top(), area.right_bottom(), area.left_bottom(), start]);
}
