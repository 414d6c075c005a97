//! What the symbols of the map and the room graph mean.

use bevy_egui::egui::{self, Align2, Pos2, Stroke, vec2};
use rescue_levels::graph::Color;
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};
use rescue_levels::level::{Heading, Level};

use super::pen::Pen;
use super::theme::{FAINT, TEXT, color, door_color};
use crate::game::ui::map::planning::REACH;
use crate::game::ui::map::view::draw_person;

pub const LINE_HEIGHT: f32 = 11.0;
const KEY_WIDTH: f32 = 112.0;
/// The scale of a sample.
const SMALL: f32 = 0.6;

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

fn small(pen: &Pen, cel: Cel, at: Pos2) {
    pen.stamp(cel, at, SMALL, 0.0, egui::Color32::WHITE);
}

fn bar(at: Pos2) -> egui::Rect {
    egui::Rect::from_center_size(at, vec2(4.0, 9.0))
}

/// Only for what `level` has.
pub fn map_keys(level: &Level) -> Vec<Key> {
    const RED: Option<Color> = Some(Color::Red);
    let (has_drafts, has_sockets) =
        (level.winds().next().is_some(), level.sockets().next().is_some());
    let keys = [
        Some(Key {
            meaning: "in reach",
            sample: |pen, at| {
                _ = pen.painter.rect_filled(bar(at).expand2(vec2(3.0, 0.0)), 0.0, REACH)
            },
        }),
        Some(Key {
            meaning: "move to try",
            sample: |pen, at| _ = pen.painter.circle_stroke(at, 4.0, Stroke::new(1.0, TEXT)),
        }),
        Some(Key { meaning: "button", sample: |pen, at| small(pen, Cel::emblem(Color::Red), at) }),
        Some(Key {
            meaning: "shut door",
            sample: |pen, at| _ = pen.painter.rect_filled(bar(at), 0.0, door_color(RED)),
        }),
        Some(Key {
            meaning: "open door",
            sample: |pen, at| {
                _ = pen.painter.rect_stroke(
                    bar(at),
                    0.0,
                    Stroke::new(1.0, door_color(RED)),
                    egui::StrokeKind::Inside,
                )
            },
        }),
        Some(Key {
            meaning: "your plan gets here",
            sample: |pen, at| draw_person(pen, at, SMALL, true),
        }),
        Some(Key { meaning: "fuel pad", sample: |pen, at| small(pen, Sheet::Fuel.cel(0), at) }),
        has_drafts.then_some(Key {
            meaning: "one-way draft",
            sample: |pen, at| pen.chevrons(at, Heading::Right, SMALL, color(Tint::WIND)),
        }),
        has_sockets.then_some(Key {
            meaning: "socket with the cell",
            sample: |pen, at| small(pen, Cel::socket(Color::Red, true), at),
        }),
        has_sockets.then_some(Key {
            meaning: "empty socket",
            sample: |pen, at| small(pen, Cel::socket(Color::Red, false), at),
        }),
        Some(Key {
            meaning: "zoom, drag to pan",
            sample: |pen, at| _ = pen.text(at, Align2::CENTER_CENTER, "+-", TEXT),
        }),
    ];
    keys.into_iter().flatten().collect()
}

/// At the foot of `room`, in as many lines as it takes. Returns the height of its top edge.
pub fn draw_legend(pen: &Pen, room: egui::Rect, keys: &[Key]) -> f32 {
    let columns = ((room.width() / KEY_WIDTH) as usize).clamp(1, keys.len());
    let size =
        vec2(KEY_WIDTH * columns as f32, LINE_HEIGHT * keys.len().div_ceil(columns) as f32 + 4.0);
    let plate = Align2::CENTER_BOTTOM.align_size_within_rect(size, room);
    pen.plate(plate);
    for (index, key) in keys.iter().enumerate() {
        key.draw(
            pen,
            plate.min
                + vec2(
                    4.0 + KEY_WIDTH * (index % columns) as f32,
                    7.5 + LINE_HEIGHT * (index / columns) as f32,
                ),
        );
    }
    plate.top()
}
