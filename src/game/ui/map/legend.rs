//! What the map's symbols mean.

use bevy_egui::egui::{self, Color32, Pos2, Stroke, vec2};
use rescue_levels::graph::Color;
use rescue_levels::level::picture::art::{Cel, Sheet};
use rescue_levels::level::{Heading, Level};

use super::doors::{DoorState, draw_door};
use super::ghost::dashed_box;
use super::things::{draw_button, draw_draft, draw_person};
use crate::game::ui::drawing::legend::Key;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::TEXT;

/// The scale of a sample.
const SMALL: f32 = 0.6;

fn small(pen: &Pen, cel: Cel, at: Pos2) {
    pen.stamp(cel, at, SMALL, 0.0, Color32::WHITE);
}

fn bar(at: Pos2) -> egui::Rect {
    egui::Rect::from_center_size(at, vec2(11.0, 5.0))
}

/// The legend's entries, only for the things that `level` has.
pub fn keys(level: &Level) -> Vec<Key> {
    let key = |meaning: &'static str, sample: fn(&Pen, Pos2)| Key { meaning, sample };
    let mut keys = vec![
        key("move to try", |pen, at| {
            _ = pen.painter.circle_stroke(at, 4.0, Stroke::new(1.0, TEXT))
        }),
        key("only planned", |pen, at| dashed_box(pen, bar(at))),
        key("button", |pen, at| draw_button(pen, at, SMALL, Color::Red)),
        key("shut door", |pen, at| draw_door(pen, bar(at), Color::Red, DoorState::Shut)),
        key("open door", |pen, at| draw_door(pen, bar(at), Color::Red, DoorState::Open)),
        key("person", |pen, at| draw_person(pen, at, SMALL, false)),
        key("fuel pad", |pen, at| small(pen, Sheet::Fuel.cel(0), at)),
    ];
    if level.winds().next().is_some() {
        keys.push(key("one-way draft", |pen, at| draw_draft(pen, at, SMALL, Heading::Right)));
        keys.push(key("free: no move", |pen, at| draw_draft(pen, at, SMALL, Heading::Right)));
    }
    if level.sockets().next().is_some() {
        keys.push(key("socket", |pen, at| small(pen, Cel::socket(Color::Red, false), at)));
        keys.push(key("the cell", |pen, at| small(pen, Sheet::Cell.cel(0), at)));
    }
    keys
}
