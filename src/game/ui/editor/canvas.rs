//! The editor's map: drawing it, moving round it, and pointing at it.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, PointerButton, Pos2, Stroke, StrokeKind, TextureHandle,
    TextureOptions, pos2, vec2,
};
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::{Cel, Palette, Sheet, Tint};
use rescue_levels::level::working_copy::{brush_line, standing};
use rescue_levels::level::{self, Level, ObjectKind, Tile, TilePos};

use super::tools::{Pointer, Tool, Tools};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{ACCENT, GOLD, TEXT, color, door_color};

const ZOOMS: std::ops::RangeInclusive<f32> = 0.03..=4.0;

/// The most seconds between the two clicks of a double click on a file or a menu's row.
const DOUBLE_CLICK: f32 = 0.5;

struct Painted {
    level: Arc<Level>,
    texture: TextureHandle,
}

#[derive(Default)]
pub(super) struct View {
    /// The point of the level in the middle of the canvas.
    centre: Vec2,
    /// Points of the screen for each pixel of the level. At 0, it is yet to be fitted.
    zoom: f32,
    /// Where keys and a gamepad point, while they work the map and not the menu.
    pub cursor: Option<Vec2>,
    pub hides_graph: bool,
    /// Whether two fingers are in use. It is true from when the second comes down until the last lifts.
    pub is_pinched: bool,
    painted: Option<Painted>,
    /// The mouse does not draw until this many seconds have passed, and its buttons are up.
    mouse_wait: Option<f32>,
}

/// The view on one part of the screen, for one frame.
pub(super) struct Canvas<'a> {
    pub view: &'a mut View,
    pub area: egui::Rect,
}

impl View {
    pub fn refit(&mut self) {
        self.zoom = 0.0;
    }

    /// Call this when the canvas has just taken the place of a menu, so that a double click paints nothing.
    pub fn ignore_second_click(&mut self) {
        self.mouse_wait = Some(DOUBLE_CLICK);
    }

    pub fn toggle_cursor(&mut self) {
        self.cursor = self.cursor.xor(Some(self.centre));
    }
}

impl Canvas<'_> {
    pub fn locate(&self, point: Vec2) -> Pos2 {
        let offset = (point - self.view.centre) * self.view.zoom;
        self.area.center() + vec2(offset.x, offset.y)
    }

    fn point_at(&self, at: Pos2) -> Vec2 {
        let offset = (at - self.area.center()) / self.view.zoom;
        self.view.centre + Vec2::new(offset.x, offset.y)
    }

    fn frame(&self, rect: level::Rect) -> egui::Rect {
        egui::Rect::from_min_max(self.locate(rect.at.point()), self.locate(rect.end().point()))
    }

    /// Keeps `anchor` where it is on the screen.
    pub fn zoom(&mut self, factor: f32, anchor: Pos2) {
        let before = self.point_at(anchor);
        self.view.zoom = (self.view.zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end());
        self.view.centre += before - self.point_at(anchor);
    }

    /// Pans and zooms by the mouse or two fingers, or moves the cursor by `tiles`, and returns where the user points.
    pub fn follow(
        &mut self,
        pen: &Pen,
        level: &Level,
        tiles: IVec2,
        is_held: bool,
        is_dragging: bool,
    ) -> Option<Pointer> {
        let map = level.frame().bounds().pixels();
        if self.view.zoom == 0.0 {
            self.view.zoom = (Vec2::new(self.area.width() - 20.0, self.area.height() - 66.0)
                / map.size.vector())
            .min_element()
            .clamp(*ZOOMS.start(), *ZOOMS.end());
            self.view.centre = map.centre() + Vec2::Y * 6.0 / self.view.zoom;
        }
        let (mouse, wheel) =
            pen.painter.ctx().input(|input| (input.pointer.clone(), input.smooth_scroll_delta.y));
        if let Some(wait) = &mut self.view.mouse_wait {
            *wait -= pen.painter.ctx().input(|input| input.unstable_dt);
        }
        self.view
            .mouse_wait
            .take_if(|wait| *wait <= 0.0 && (mouse.any_pressed() || !mouse.any_down()));
        if let Some(pinch) = pen.painter.ctx().multi_touch() {
            self.zoom(pinch.zoom_delta, pinch.center_pos);
            let moved = pinch.translation_delta;
            self.view.centre -= Vec2::new(moved.x, moved.y) / self.view.zoom;
            self.view.is_pinched = true;
        }
        self.view.is_pinched &= pen.painter.ctx().input(|input| input.any_touches());
        if self.view.is_pinched {
            return None;
        }
        let over = mouse.interact_pos().filter(|&at| self.area.contains(at) || is_dragging);
        if let Some(at) = over {
            self.zoom((wheel / 250.0).exp(), at);
            if mouse.middle_down() {
                self.view.centre -= Vec2::new(mouse.delta().x, mouse.delta().y) / self.view.zoom;
            }
            self.view.cursor.take_if(|_| mouse.any_pressed());
        }
        if let Some(cursor) = &mut self.view.cursor {
            *cursor =
                (*cursor + (tiles * TILE).as_vec2()).clamp(Vec2::ZERO, map.end().point() - 1.0);
            let slack = (Vec2::new(self.area.width(), self.area.height()) / 2.0 - 40.0)
                .max(Vec2::ZERO)
                / self.view.zoom;
            self.view.centre = self.view.centre.clamp(*cursor - slack, *cursor + slack);
            return Some(Pointer { at: *cursor, is_down: is_held, erases: false });
        }
        self.view.centre = self.view.centre.clamp(Vec2::ZERO, map.end().point());
        // A click can begin and end within one frame.
        let began_here = self.view.mouse_wait.is_none()
            && mouse.press_origin().is_none_or(|origin| self.area.contains(origin));
        let is_down = |button: PointerButton| {
            began_here && (mouse.button_down(button) || mouse.button_pressed(button))
        };
        let erases = is_down(PointerButton::Secondary);
        over.map(|at| Pointer {
            at: self.point_at(at),
            is_down: erases || is_down(PointerButton::Primary),
            erases,
        })
    }

    pub fn draw_tiles(&mut self, pen: &Pen, level: &Arc<Level>) {
        self.view.painted.take_if(|painted| !Arc::ptr_eq(&painted.level, level));
        let paint = || Painted {
            level: level.clone(),
            texture: pen.painter.ctx().load_texture(
                "editor",
                tiles(level),
                TextureOptions::NEAREST,
            ),
        };
        let texture = self.view.painted.get_or_insert_with(paint).texture.id();
        pen.painter.image(
            texture,
            self.frame(level.frame().bounds().pixels()),
            egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    }

    pub fn draw_things(&self, pen: &Pen, level: &Level, tools: &Tools) {
        // Things stay large enough to tell apart when the whole map is in view.
        let stamp = |cel: Cel, at: Vec2| {
            pen.stamp(cel, self.locate(at), self.view.zoom.max(0.5), 0.0, Color32::WHITE)
        };
        for object in level.objects() {
            match object.kind.cel() {
                Some(cel) => stamp(cel, object.centre()),
                None => {
                    _ = pen.painter.rect_stroke(
                        self.frame(object.rect()),
                        0.0,
                        Stroke::new(1.0, GOLD),
                        StrokeKind::Middle,
                    )
                }
            }
            if let Some(color) = object.kind.color() {
                stamp(Cel::emblem(color), object.centre() + object.kind.emblem_offset());
            } else if let ObjectKind::Draft { towards, .. } = object.kind {
                pen.chevrons(
                    self.locate(object.centre()),
                    towards,
                    self.view.zoom.max(1.0),
                    Color32::WHITE,
                );
            }
        }
        for hazard in level.hazards() {
            for fitting in hazard.fittings() {
                stamp(hazard.color().map_or(fitting.cel, Cel::emblem), fitting.at);
            }
        }
        for at in level.exit_signs() {
            pen.text(self.locate(at), Align2::CENTER_CENTER, "EXIT", GOLD);
        }
        stamp(Sheet::Helicopter.cel(0), level.start().centre());
        for (index, hint) in level.hints().iter().enumerate() {
            let text = match tools.writing == Some(index) {
                true => format!("{}_", hint.text.replace('|', "\n")),
                false if self.view.zoom >= 0.7 && !hint.text.is_empty() => {
                    hint.text.replace('|', "\n")
                }
                false => "Aa".to_owned(),
            };
            pen.text(self.locate(hint.at.point()), Align2::CENTER_TOP, &text, TEXT);
        }
        pen.line(tools.path.iter().map(|at| self.locate(at.point())).collect(), 2.0, ACCENT);
    }

    /// Shows what a press would do.
    pub fn preview(&self, pen: &Pen, level: &Level, tools: &Tools, at: Vec2) {
        let tile = TilePos::containing(at);
        let outline = Stroke::new(1.0, TEXT);
        let size = if matches!(tools.tool, Tool::Brush | Tool::Line | Tool::Erase) {
            tools.size
        } else {
            1
        };
        let from = tools.drag.filter(|_| tools.tool == Tool::Line).map_or(tile, |drag| drag.first);
        let boxes: Vec<level::Rect> = match tools.tool {
            Tool::Place if let ObjectKind::Draft { towards, .. } = tools.kind() => {
                vec![level.draft_across(tile, towards).rect()]
            }
            Tool::Place if tools.kind().hazard().is_some() => {
                vec![level.hazard_through(tile, tools.kind()).rect()]
            }
            Tool::Place => vec![standing(tools.kind().size(), tile)],
            _ => brush_line(from, tile, size).map(|area| area.pixels()).collect(),
        };
        for rect in boxes {
            pen.painter.rect_stroke(self.frame(rect), 0.0, outline, StrokeKind::Outside);
        }
    }
}

fn tiles(level: &Level) -> ColorImage {
    let frame = level.frame();
    let palette = Palette::of(level.theme());
    let open = level.terrain.0.mask(|tile| tile != Tile::Rock);
    let rims = [open.grown(1), open.grown(2)];
    let shade = |at: TilePos| match level.terrain.tile(at) {
        Tile::Air => color(Tint::hex(0x2c3a55)),
        Tile::Breakable => color(Tint::hex(0xa87a4c)),
        Tile::Rock if open.contains(at.offset(0, -1)) => color(palette.cover[1]),
        Tile::Rock => color(palette.rock[2 + rims.iter().filter(|rim| rim.contains(at)).count()]),
        door => door_color(door.door_color()),
    };
    ColorImage::new(
        [frame.width as usize, frame.height as usize],
        frame.bounds().tiles().map(shade).collect(),
    )
}
