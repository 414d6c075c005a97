//! A legend, which says what symbols mean.

use bevy_egui::egui::{self, Align2, Pos2, vec2};

use super::pen::Pen;
use super::theme::FAINT;

pub const LINE_HEIGHT: f32 = 11.0;

/// One entry of a legend. It draws its sample around a point.
pub struct Key {
    pub meaning: &'static str,
    pub sample: fn(&Pen, Pos2),
}

impl Key {
    pub fn draw(&self, pen: &Pen, left: Pos2) {
        (self.sample)(pen, left + vec2(6.0, 0.0));
        pen.text(left + vec2(16.0, 0.5), Align2::LEFT_CENTER, self.meaning, FAINT);
    }
}

/// At the foot of `room`, in as many lines as it takes. Returns the height of its top edge.
pub fn draw_legend(pen: &Pen, room: egui::Rect, keys: &[Key]) -> f32 {
    let width_of = |key: &Key| {
        pen.painter.layout_no_wrap(key.meaning.to_owned(), pen.font.clone(), FAINT).size().x
    };
    let key_width = keys.iter().map(width_of).fold(0.0, f32::max) + 24.0;
    let columns = ((room.width() / key_width) as usize).clamp(1, keys.len());
    let size =
        vec2(key_width * columns as f32, LINE_HEIGHT * keys.len().div_ceil(columns) as f32 + 4.0);
    let plate = Align2::CENTER_BOTTOM.align_size_within_rect(size, room);
    pen.plate(plate);
    for (index, key) in keys.iter().enumerate() {
        key.draw(
            pen,
            plate.min
                + vec2(
                    4.0 + key_width * (index % columns) as f32,
                    7.5 + LINE_HEIGHT * (index / columns) as f32,
                ),
        );
    }
    plate.top()
}
