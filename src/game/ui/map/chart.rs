//! Where each part of a level is on the map, and how large its symbols are.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Pos2, pos2, vec2};
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::Cel;
use rescue_levels::level::{Level, Object, ObjectId, TileRect};

use super::zoom::Zoom;
use crate::game::pilot::Sight;
use crate::game::session::{Explored, LevelFacts, Session};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::play::Play;

/// A symbol is drawn this many times larger than its object in the cave, but no larger than its sprite.
const ENLARGEMENT: f32 = 3.6;
const LEAST_SYMBOL_SCALE: f32 = 0.5;

/// A level laid out in a part of the screen.
pub struct Chart<'a> {
    /// The pen, which draws nothing outside the chart's part of the screen.
    pub pen: Pen,
    pub session: &'a Session,
    pub facts: &'a LevelFacts,
    explored: &'a Explored,
    /// The whole level's place on the screen.
    pub area: egui::Rect,
    /// The part of the level that is not solid rock.
    pub cave: egui::Rect,
    /// Whether it shows what has not been seen too.
    pub is_whole: bool,
    /// Whether the player has come to the exit too soon. Everyone who is waiting is then shown.
    pub were_missed: bool,
}

/// The box around the cave, in tiles.
fn cave_bounds(session: &Session) -> egui::Rect {
    let open = session.course.solid.complement().grown(1).bounds();
    let TileRect { x, y, width, height } = open.unwrap_or(session.level().frame().bounds());
    egui::Rect::from_min_size(pos2(x as f32, y as f32), vec2(width as f32, height as f32))
}

impl<'a> Chart<'a> {
    pub fn new(pen: &Pen, room: egui::Rect, zoom: Zoom, play: &'a Play) -> Self {
        let frame = play.session.level().frame();
        let cave = cave_bounds(&play.session);
        let fitting = ((room.size() - vec2(8.0, 8.0)) / cave.size()).min_elem().max(0.0);
        let tile = fitting * zoom.factor;
        let middle = room.center() + zoom.shift;
        let size = vec2(frame.width as f32, frame.height as f32) * tile;
        Self {
            pen: pen.on(pen.painter.with_clip_rect(room)),
            session: &play.session,
            facts: &play.facts,
            explored: &play.explored,
            area: egui::Rect::from_min_size(middle - cave.center().to_vec2() * tile, size),
            cave: egui::Rect::from_center_size(middle, cave.size() * tile),
            is_whole: false,
            were_missed: play.has_left_early(),
        }
    }

    pub fn level(&self) -> &'a Level {
        self.session.level()
    }

    /// The part of the screen that the map has.
    pub fn room(&self) -> egui::Rect {
        self.pen.painter.clip_rect()
    }

    /// Points for each of the level's pixels.
    pub fn scale(&self) -> f32 {
        self.area.width() / (self.level().frame().width * TILE) as f32
    }

    /// Points for each pixel of a symbol.
    pub fn symbol_scale(&self) -> f32 {
        self.sharpened((ENLARGEMENT * self.scale()).clamp(LEAST_SYMBOL_SCALE, 1.0))
    }

    /// The scale of the symbols that are no part of the puzzle.
    pub fn small_scale(&self) -> f32 {
        self.sharpened(0.6 * self.symbol_scale())
    }

    /// Rounds a scale so that each pixel of a sprite covers whole pixels of the screen, which keeps it sharp.
    /// It does so only if the change is small.
    fn sharpened(&self, scale: f32) -> f32 {
        let density = self.pen.painter.pixels_per_point();
        let whole = (scale * density).round() / density;
        if (whole / scale - 1.0).abs() < 0.21 { whole } else { scale }
    }

    pub fn stamp(&self, cel: Cel, at: Pos2, tint: Color32) {
        self.pen.stamp(cel, at, self.symbol_scale(), 0.0, tint);
    }

    /// The radius of the ring around a move.
    pub fn ring(&self) -> f32 {
        14.0 * self.symbol_scale()
    }

    pub fn locate(&self, point: Vec2) -> Pos2 {
        let share = point / self.level().frame().bounds().pixels().size.vector();
        self.area.lerp_inside(vec2(share.x, share.y))
    }

    /// The point of the level that is drawn at `at`.
    pub fn point_under(&self, at: Pos2) -> Vec2 {
        let offset = (at - self.area.min) / self.scale();
        Vec2::new(offset.x, offset.y)
    }

    pub fn rect_of(&self, tiles: TileRect) -> egui::Rect {
        let pixels = tiles.pixels();
        egui::Rect::from_two_pos(self.locate(pixels.at.point()), self.locate(pixels.end().point()))
    }

    /// The middle of an object's symbol. That of a button or a socket stands on its platform.
    pub fn place_of(&self, id: ObjectId) -> Pos2 {
        let object = self.level().object(id);
        let lift = if object.kind.is_control() { 6.0 * self.symbol_scale() } else { 0.0 };
        self.locate(object.centre()) - vec2(0.0, lift)
    }

    pub fn shows_point(&self, point: Vec2) -> bool {
        self.is_whole || self.explored.has_seen(point)
    }

    pub fn shows(&self, object: &Object) -> bool {
        self.is_whole || self.explored.knows(object)
    }

    pub fn shown_tiles(&self) -> BitGrid {
        let seen = Sight::clone(self.explored);
        if self.is_whole { Sight::whole(self.level().frame()).0 } else { seen.0 }
    }
}
