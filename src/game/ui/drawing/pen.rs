//! Words, sprites and lines, drawn straight onto the screen.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, LayerId, Painter, Pos2, Shape, Stroke, StrokeKind, TextureId,
    pos2, vec2,
};
use bevy_egui::{EguiContexts, EguiTextureHandle, EguiUserTextures};
use rescue_levels::graph::Color;
use rescue_levels::level::Heading;
use rescue_levels::level::picture::art::{Cel, Sheet};
use rescue_levels::level::puzzle_graph::Deed;

use super::theme::{BODY, EDGE, INK, PANEL, ROW_HEIGHT, RowHeight};
use crate::game::view::{FollowCamera, Sheets};

pub fn plugin(app: &mut App) {
    app.init_resource::<Textures>().init_resource::<RowHeight>();
}

/// The sprite sheets as egui knows them.
#[derive(Resource, Clone, Copy)]
pub struct Textures([TextureId; Sheet::ALL.len()]);

impl FromWorld for Textures {
    fn from_world(world: &mut World) -> Self {
        Self(std::array::from_fn(|index| {
            let handle = world.resource::<Sheets>().handle(Sheet::ALL[index]).clone();
            world.resource_mut::<EguiUserTextures>().add_image(EguiTextureHandle::Strong(handle))
        }))
    }
}

#[derive(SystemParam)]
pub struct Pens<'w, 's> {
    contexts: EguiContexts<'w, 's>,
    textures: Res<'w, Textures>,
    row_height: Res<'w, RowHeight>,
}

impl Pens<'_, '_> {
    /// A pen for the whole screen, under any menu.
    pub fn screen(&mut self) -> Result<Pen> {
        Ok(Pen {
            painter: self.contexts.ctx_mut()?.layer_painter(LayerId::background()),
            textures: *self.textures,
            row_height: self.row_height.0,
            font: BODY,
        })
    }
}

/// The nearest point to `at` that is `margin` inside `area`, or as far inside as there is room for.
/// A window can have any size, and the scale follows it a frame late.
pub fn inside(area: egui::Rect, margin: egui::Vec2, at: Pos2) -> Pos2 {
    let half = (area.size() / 2.0 - margin).max(egui::Vec2::ZERO);
    at.max(area.center() - half).min(area.center() + half)
}

/// The parts of the screen that are taken in this frame.
#[derive(Clone, Default)]
struct Claims {
    pass: u64,
    areas: Vec<egui::Rect>,
}

#[derive(Clone)]
pub struct Pen {
    pub painter: Painter,
    pub row_height: f32,
    /// The font of ordinary text.
    pub font: FontId,
    textures: Textures,
}

impl Pen {
    pub fn on(&self, painter: Painter) -> Self {
        Self { painter, ..self.clone() }
    }

    pub fn screen(&self) -> egui::Rect {
        self.painter.ctx().content_rect()
    }

    /// Where a point of the level is on the screen.
    pub fn locate(&self, camera: &FollowCamera, point: Vec2) -> Pos2 {
        let at = camera.project(point) / self.painter.pixels_per_point();
        pos2(at.x, at.y)
    }

    /// Text with a dark outline, which can be read over anything. Lines break at `width`.
    pub fn write(
        &self,
        at: Pos2,
        anchor: Align2,
        text: &str,
        font: FontId,
        color: Color32,
        width: f32,
    ) -> egui::Rect {
        let mut job =
            egui::text::LayoutJob::simple(text.to_owned(), font, Color32::PLACEHOLDER, width);
        job.halign = anchor.x();
        let galley = self.painter.layout_job(job);
        let area = anchor.anchor_size(at, galley.size());
        let origin = area.min - galley.rect.min.to_vec2();
        for offset in
            [vec2(1.0, 0.0), vec2(-1.0, 0.0), vec2(0.0, -1.0), vec2(0.0, 1.0), vec2(1.0, 1.0)]
        {
            self.painter.galley(
                origin + offset,
                galley.clone(),
                INK.gamma_multiply(f32::from(color.a()) / 255.0),
            );
        }
        self.painter.galley(origin, galley, color);
        area
    }

    pub fn text(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) -> egui::Rect {
        self.write(at, anchor, text, self.font.clone(), color, f32::INFINITY)
    }

    /// Text on a dark ground, for where the cave behind it may be busy.
    pub fn caption(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) -> egui::Rect {
        let ground = self.painter.add(Shape::Noop);
        let area = self.write(at, anchor, text, BODY, color, self.screen().width() - 60.0);
        self.painter.set(
            ground,
            Shape::rect_filled(area.expand2(vec2(5.0, 2.0)), 2.0, INK.gamma_multiply(0.8)),
        );
        area.expand2(vec2(5.0, 2.0))
    }

    fn with_claims<T>(&self, change: impl FnOnce(&mut Vec<egui::Rect>) -> T) -> T {
        let pass = self.painter.ctx().cumulative_pass_nr();
        self.painter.ctx().data_mut(|data| {
            let claims: &mut Claims = data.get_temp_mut_or_default(egui::Id::NULL);
            if std::mem::replace(&mut claims.pass, pass) != pass {
                claims.areas.clear();
            }
            change(&mut claims.areas)
        })
    }

    /// Takes `area` for this frame, for something that cannot move.
    pub fn reserve(&self, area: egui::Rect) {
        self.with_claims(|taken| taken.push(area));
    }

    /// Takes `area` for this frame, and returns it. If part of it is taken already, it is moved until it is
    /// clear. It moves to the right of a tall panel, and otherwise towards the middle of the screen.
    pub fn claim(&self, mut area: egui::Rect) -> egui::Rect {
        let screen = self.screen();
        let is_low = area.center().y > screen.center().y;
        self.with_claims(|taken| {
            while let Some(other) = taken.iter().find(|other| other.intersects(area.shrink(0.5))) {
                let aside = other.right() + 2.0 - area.left();
                let shift = if other.height() > 100.0 && area.right() + aside < screen.right() {
                    vec2(aside, 0.0)
                } else if is_low {
                    vec2(0.0, other.top() - area.bottom() - 2.0)
                } else {
                    vec2(0.0, other.bottom() - area.top() + 2.0)
                };
                area = area.translate(shift);
            }
            taken.push(area);
        });
        area
    }

    /// A message's lines break at this many points, so that it passes a touch screen's buttons.
    pub fn message_width(&self) -> f32 {
        let screen = self.screen();
        let is_touched = self.row_height > ROW_HEIGHT;
        screen.width() - 14.0 - screen.size().min_elem() * if is_touched { 0.31 } else { 0.1 }
    }

    /// A caption that keeps clear of all that is taken.
    pub fn message(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) {
        let width = self.message_width();
        let size = self.painter.layout(text.to_owned(), BODY, color, width).size();
        let area = self.claim(anchor.anchor_size(at, size).expand2(vec2(5.0, 2.0)));
        self.painter.rect_filled(area, 2.0, INK.gamma_multiply(0.8));
        self.write(area.center(), Align2::CENTER_CENTER, text, BODY, color, width);
    }

    /// `angle` is clockwise, in radians.
    pub fn stamp(&self, cel: Cel, centre: Pos2, scale: f32, angle: f32, tint: Color32) {
        let part = cel.rect();
        let sheet = cel.sheet.image();
        let uv = |at: rescue_levels::level::Pixel| {
            pos2(at.x as f32 / sheet.width() as f32, at.y as f32 / sheet.height() as f32)
        };
        let size = vec2(part.size.width as f32, part.size.height as f32) * scale;
        let density = self.painter.pixels_per_point();
        let corner = (((centre - size / 2.0).to_vec2() * density).round() / density).to_pos2();
        let mut mesh = egui::Mesh::with_texture(self.textures.0[cel.sheet as usize]);
        mesh.add_rect_with_uv(
            egui::Rect::from_min_size(corner, size),
            egui::Rect::from_min_max(uv(part.at), uv(part.end())),
            tint,
        );
        mesh.rotate(egui::emath::Rot2::from_angle(angle), centre);
        self.painter.add(mesh);
    }

    pub fn sprite(&self, cel: Cel, centre: Pos2) {
        self.stamp(cel, centre, 1.0, 0.0, Color32::WHITE);
    }

    /// The sign of a draft.
    pub fn chevrons(&self, centre: Pos2, towards: Heading, scale: f32, tint: Color32) {
        let ahead = vec2(towards.vector().x, towards.vector().y);
        for step in [-3.0, 3.0] {
            self.stamp(
                Sheet::Chevron.cel(0),
                centre + ahead * step * scale,
                scale,
                ahead.angle(),
                tint,
            );
        }
    }

    /// A move as an icon.
    pub fn deed(&self, deed: Deed, at: Pos2, tint: Color32) {
        let with_cell = |color: Color, angle: f32| {
            self.stamp(Cel::emblem(color), at + vec2(-4.0, 4.0), 1.0, 0.0, tint);
            self.stamp(Sheet::Cell.cel(0), at + vec2(-4.0, -5.0), 1.0, 0.0, tint);
            self.stamp(Sheet::Arrow.cel(0), at + vec2(7.0, 0.0), 1.0, angle, tint);
        };
        match deed {
            Deed::Press(color) => self.stamp(Cel::emblem(color), at, 1.0, 0.0, tint),
            Deed::Take(color) => with_cell(color, -FRAC_PI_2),
            Deed::Put(color) => with_cell(color, FRAC_PI_2),
            Deed::Ride(towards) => self.chevrons(at, towards, 1.0, tint),
        }
    }

    /// Writes each number beside its move, clear of all that is `taken`, and returns `taken` with the numbers
    /// added. The numbers are in squares, so that they differ from the rooms' discs.
    pub fn number_moves(
        &self,
        moves: impl Iterator<Item = (usize, Pos2)>,
        color: Color32,
        mut taken: Vec<egui::Rect>,
    ) -> Vec<egui::Rect> {
        for (number, place) in moves {
            let size = vec2(if number > 9 { 15.0 } else { 10.0 }, 11.0);
            // A spiral from the upper right of the move.
            let spot = |step: u8| {
                let way = egui::Vec2::angled(f32::from(step) * FRAC_PI_4 - FRAC_PI_4);
                egui::Rect::from_center_size(place + way * (13.0 + 5.0 * f32::from(step / 8)), size)
            };
            let is_clear = |badge: &egui::Rect| !taken.iter().any(|other| other.intersects(*badge));
            let badge = (0..64).map(spot).find(is_clear).unwrap_or(spot(0));
            self.painter.rect(badge, 1.0, color, Stroke::new(1.0, INK), StrokeKind::Outside);
            self.painter.text(
                badge.center() + vec2(0.5, 0.5),
                Align2::CENTER_CENTER,
                number,
                BODY,
                INK,
            );
            taken.push(badge.expand(1.0));
        }
        taken
    }

    pub fn line(&self, points: Vec<Pos2>, width: f32, color: Color32) {
        self.painter.line(points.clone(), Stroke::new(width + 2.0, INK.gamma_multiply(0.7)));
        self.painter.line(points, Stroke::new(width, color));
    }

    pub fn plate(&self, area: egui::Rect) {
        self.painter.rect(area, 2.0, PANEL, Stroke::new(1.0, EDGE), StrokeKind::Inside);
    }

    pub fn dim_screen(&self) {
        self.painter.rect_filled(self.screen(), 0.0, INK.gamma_multiply(0.6));
    }
}
