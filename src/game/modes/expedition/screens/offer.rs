//! The card of a cave that an expedition offers: its picture, its par and its danger.

use std::collections::HashMap;

use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, TextureHandle, TextureOptions, pos2, vec2,
};
use rescue_levels::generate::Request;
use rescue_levels::level::picture::art::Palette;
use rescue_levels::level::{Level, ObjectKind, Tile, TilePos};

use crate::game::modes::expedition::offers::Offer;
use crate::game::modes::expedition::rules::Cave;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT, color, counted, door_color};

pub(super) const HEIGHT: f32 = 176.0;
const LINE: f32 = 11.0;

#[derive(Default)]
pub(super) struct Thumbnails(HashMap<Request, TextureHandle>);

impl Thumbnails {
    pub fn keep_only(&mut self, caves: &[Cave]) {
        if self.0.len() > caves.len() {
            self.0.clear();
        }
    }
}

/// A pixel for each tile.
fn picture(level: &Level) -> ColorImage {
    let (frame, palette) = (level.frame(), Palette::of(level.theme()));
    let shade = |tile: TilePos| match level.terrain().tile(tile) {
        Tile::Rock => Color32::TRANSPARENT,
        Tile::Air | Tile::Breakable => color(palette.rock[3]),
        door => door_color(door.door_color()),
    };
    let pixels = frame.bounds().tiles().map(shade).collect();
    ColorImage::new([frame.width as usize, frame.height as usize], pixels)
}

pub(super) fn draw(
    pen: &Pen,
    area: egui::Rect,
    title: &str,
    offer: Option<&Offer>,
    thumbnails: &mut Thumbnails,
) {
    pen.text(area.center_top() + vec2(0.0, 4.0), Align2::CENTER_TOP, title, GOLD);
    let Some(Offer { cave, level, par }) = offer else {
        pen.text(area.center(), Align2::CENTER_CENTER, "Digging the cave", FAINT);
        return;
    };
    let load = || pen.painter.ctx().load_texture("offer", picture(level), TextureOptions::LINEAR);
    let texture = thumbnails.0.entry(cave.request).or_insert_with(load);
    let room =
        area.shrink(6.0).with_min_y(area.top() + 18.0).with_max_y(area.bottom() - 4.0 * LINE - 8.0);
    let scale = (room.size() / texture.size_vec2()).min_elem().max(0.0);
    let map = egui::Rect::from_center_size(room.center(), texture.size_vec2() * scale);
    pen.painter.image(
        texture.id(),
        map,
        egui::Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
        Color32::WHITE,
    );
    let is_threat = |kind: ObjectKind| kind.is_enemy() || kind.hazard().is_some();
    for object in level.objects() {
        let at = object.centre() / level.frame().bounds().pixels().size.vector();
        let at = map.lerp_inside(vec2(at.x, at.y));
        match object.kind {
            ObjectKind::Person => _ = pen.painter.circle_filled(at, 2.0, GOLD),
            kind if is_threat(kind) => _ = pen.painter.circle_filled(at, 1.5, DANGER),
            _ => {}
        }
    }

    let Cave { request, grades } = cave;
    let (people, hearts) =
        (level.all(ObjectKind::Person).count(), level.all(ObjectKind::Heart).count());
    let threats = counted(level.ids(is_threat).count() as u32, "threat");
    let danger = match request.danger {
        rescue_levels::level::Danger::None => "No enemies".to_owned(),
        danger => format!("{danger:?} danger: {threats}"),
    };
    let lines = [
        (format!("Par {par}, {}", counted(request.size.rooms().into(), "room")), TEXT),
        (format!("{people} to rescue, {}", counted(hearts as u32, "heart")), TEXT),
        (danger, TEXT),
        (if grades.collapses() { "It may collapse" } else { "" }.to_owned(), DANGER),
    ];
    for (place, (text, shade)) in lines.iter().enumerate() {
        let at = room.center_bottom() + vec2(0.0, 4.0 + LINE * place as f32);
        pen.text(at, Align2::CENTER_TOP, text, *shade);
    }
}
