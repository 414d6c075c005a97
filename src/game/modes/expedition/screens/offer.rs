//! The card of a cave that an expedition offers: its picture, its reward and its danger.

use std::collections::HashMap;

use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, TextureHandle, TextureOptions, pos2, vec2,
};
use rescue_levels::generate::Request;
use rescue_levels::level::picture::art::Palette;
use rescue_levels::level::{Level, ObjectKind, Tile, TilePos};

use crate::game::modes::expedition::offers::Offer;
use crate::game::modes::expedition::rules::{Cave, Reward, score};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{
    BODY, DANGER, FAINT, GOLD, TEXT, color, counted, door_color,
};

const GOOD: Color32 = Color32::from_rgb(0x7f, 0xe0, 0x9a);

#[derive(Default)]
pub(super) struct Thumbnails(HashMap<Request, TextureHandle>);

impl Thumbnails {
    pub fn keep_only(&mut self, caves: &[Cave]) {
        if self.0.len() > caves.len() {
            self.0.clear();
        }
    }
}

/// A picture of the cave, with a pixel for each tile.
fn picture(level: &Level) -> ColorImage {
    let frame = level.frame();
    let palette = Palette::of(level.theme());
    let shade = |tile: TilePos| match level.terrain().tile(tile) {
        Tile::Rock => Color32::TRANSPARENT,
        Tile::Air | Tile::Breakable => color(palette.rock[3]),
        door => door_color(door.door_color()),
    };
    let pixels = frame.bounds().tiles().map(shade).collect();
    ColorImage::new([frame.width as usize, frame.height as usize], pixels)
}

fn is_threat(kind: ObjectKind) -> bool {
    kind.is_enemy() || kind.hazard().is_some()
}

pub(super) fn title(cave: Cave) -> &'static str {
    match cave.reward {
        None => "The way in",
        Some(Reward::Double) => "Dangerous",
        Some(Reward::Repair | Reward::SpareHelicopter) => "Quiet",
        Some(Reward::Home) => "The way home",
    }
}

struct Line {
    text: String,
    shade: Color32,
}

/// What the cave gives, and what it asks.
fn lines(Offer { cave, level, par }: &Offer) -> Vec<Line> {
    let line = |text: String, shade: Color32| Line { text, shade };
    let people = level.all(ObjectKind::Person).count() as u32;
    let points = people * Reward::person_points(cave.reward);
    let threats = level.ids(is_threat).count() as u32;
    let reward = cave.reward.map(|reward| match reward {
        Reward::Double => "People count double".to_owned(),
        Reward::Repair => "A full repair".to_owned(),
        Reward::SpareHelicopter => "A spare helicopter".to_owned(),
        Reward::Home => format!("Get out for {} more", score::HOME),
    });
    let mut lines = Vec::from_iter(reward.map(|text| line(text, GOOD)));
    lines.push(line(format!("{people} to rescue: {points}"), TEXT));
    lines.push(line(format!("Par {par}: {} more", score::PAR), TEXT));
    let collapse = if cave.grades.collapses() { ", and may collapse" } else { "" };
    lines.push(match threats {
        0 => line(format!("No enemies{collapse}"), TEXT),
        _ => line(format!("{}{collapse}", counted(threats, "threat")), DANGER),
    });
    lines
}

pub(super) fn draw(
    pen: &Pen,
    area: egui::Rect,
    title: &str,
    offer: Option<&Offer>,
    thumbnails: &mut Thumbnails,
) {
    let mut room = area.shrink(3.0);
    let width = room.width();
    room.min.y =
        pen.write(room.center_top(), Align2::CENTER_TOP, title, BODY, GOLD, width).bottom();
    let Some(offer) = offer else {
        pen.write(area.center(), Align2::CENTER_CENTER, "Digging the cave", BODY, FAINT, width);
        return;
    };
    for Line { text, shade } in lines(offer).into_iter().rev() {
        let bottom = room.center_bottom();
        room.max.y =
            pen.write(bottom, Align2::CENTER_BOTTOM, &text, BODY, shade, width).top() - 1.0;
    }
    let load =
        || pen.painter.ctx().load_texture("offer", picture(&offer.level), TextureOptions::LINEAR);
    let texture = thumbnails.0.entry(offer.cave.request).or_insert_with(load);
    draw_picture(pen, room.shrink(2.0), texture, &offer.level);
}

/// Draws the cave, with a gold dot for each person and a red one for each threat.
fn draw_picture(pen: &Pen, room: egui::Rect, texture: &TextureHandle, level: &Level) {
    let scale = (room.size() / texture.size_vec2()).min_elem().max(0.0);
    let map = egui::Rect::from_center_size(room.center(), texture.size_vec2() * scale);
    let whole = egui::Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
    pen.painter.image(texture.id(), map, whole, Color32::WHITE);
    for object in level.objects() {
        let share = object.centre() / level.frame().bounds().pixels().size.vector();
        let at = map.lerp_inside(vec2(share.x, share.y));
        if object.kind == ObjectKind::Person {
            pen.painter.circle_filled(at, 2.0, GOLD);
        } else if is_threat(object.kind) {
            pen.painter.circle_filled(at, 1.5, DANGER);
        }
    }
}
