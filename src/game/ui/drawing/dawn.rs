//! The sky at dawn and the hills under it, through which an ending flies.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Color32, Pos2, pos2, vec2};
use rescue_levels::level::picture::art::{Sheet, Tint};
use rescue_levels::random::noise;

use super::pen::Pen;
use super::theme::color;

const SKY: [u32; 8] =
    [0x1b1840, 0x2e2253, 0x4a2b63, 0x73386d, 0xa84a6b, 0xd96a5f, 0xf2965a, 0xffc878];
/// The colors of the hills, from far to near.
const HILLS: [u32; 3] = [0x6b3f66, 0x3f2a52, 0x1f1833];

pub fn draw_dawn(pen: &Pen, seconds: f32) {
    let screen = pen.screen();
    let horizon = 0.62 * screen.height();
    let band = 0.62 * screen.height() / SKY.len() as f32;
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
}

/// Draws the helicopter with its rotor turning.
pub fn draw_flying_helicopter(pen: &Pen, at: Pos2, scale: f32, seconds: f32) {
    pen.stamp(Sheet::Helicopter.cel(0), at, scale, 0.0, Color32::WHITE);
    let rotor = Sheet::Rotor.cel((24.0 * seconds) as usize);
    pen.stamp(rotor, at + vec2(3.0, -8.5) * scale, scale, 0.0, Color32::WHITE);
}
