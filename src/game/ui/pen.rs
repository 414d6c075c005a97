//! Words, sprites and lines, drawn straight onto the screen.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, LayerId, Painter, Pos2, Shape, Stroke, StrokeKind, TextureId,
    pos2, vec2,
};
use bevy_egui::{EguiContexts, EguiTextureHandle, EguiUserTextures};

use super::theme::{BODY, EDGE, INK, PANEL, TEXT, color};
use crate::game::view::{FollowCamera, Sheets};
use crate::level::Heading;
use crate::level::picture::art::{Cel, Sheet, Tint};

pub fn plugin(app: &mut App) {
    app.init_resource::<Textures>();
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
}

impl Pens<'_, '_> {
    /// A pen for the whole screen, under any menu.
    pub fn screen(&mut self) -> Result<Pen> {
        Ok(Pen {
            painter: self.contexts.ctx_mut()?.layer_painter(LayerId::background()),
            textures: *self.textures,
        })
    }
}

/// The nearest point to `at` that is `margin` inside `area`, or as far inside as there is room for.
/// A window can have any size, and the scale follows it a frame late.
pub fn inside(area: egui::Rect, margin: egui::Vec2, at: Pos2) -> Pos2 {
    let half = (area.size() / 2.0 - margin).max(egui::Vec2::ZERO);
    at.max(area.center() - half).min(area.center() + half)
}

/// A few words, with any icon before them.
pub struct Phrase {
    pub icon: Option<Cel>,
    pub text: String,
}

#[derive(Clone)]
pub struct Pen {
    pub painter: Painter,
    textures: Textures,
}

impl Pen {
    pub fn on(&self, painter: Painter) -> Self {
        Self { painter, ..*self }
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
        self.write(at, anchor, text, BODY, color, f32::INFINITY)
    }

    /// Text on a dark ground, for where the cave behind it may be busy.
    pub fn caption(&self, at: Pos2, anchor: Align2, text: &str, color: Color32) {
        let ground = self.painter.add(Shape::Noop);
        let area = self.write(at, anchor, text, BODY, color, self.screen().width() - 60.0);
        self.painter.set(
            ground,
            Shape::rect_filled(area.expand2(vec2(5.0, 2.0)), 2.0, INK.gamma_multiply(0.8)),
        );
    }

    /// `angle` is clockwise, in radians.
    pub fn stamp(&self, cel: Cel, centre: Pos2, scale: f32, angle: f32, tint: Color32) {
        let (part, sheet) = (cel.rect(), cel.sheet.image());
        let uv = |at: crate::level::Pixel| {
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
    pub fn chevrons(&self, centre: Pos2, towards: Heading, scale: f32) {
        let ahead = vec2(towards.vector().x, towards.vector().y);
        for step in [-5.0, 0.0, 5.0] {
            self.stamp(
                Sheet::Chevron.cel(0),
                centre + ahead * step * scale,
                scale,
                ahead.angle(),
                color(Tint::WIND),
            );
        }
    }

    /// Centred lines on a dark ground. The first phrase has a line of its own, and the last line ends at `foot`.
    pub fn phrases(&self, foot: Pos2, phrases: &[Phrase]) {
        const ICON: f32 = 14.0;
        const GAP: f32 = 6.0;
        let icon_width =
            |phrase: &Phrase| phrase.icon.map_or(0.0, |icon| icon.rect().size.width as f32 + 3.0);
        let width = |phrase: &Phrase| {
            GAP + icon_width(phrase)
                + self.painter.layout_no_wrap(phrase.text.clone(), BODY, TEXT).size().x
        };
        let mut lines: Vec<Vec<&Phrase>> = Vec::new();
        let line_width = |line: &[&Phrase]| line.iter().copied().map(width).sum::<f32>();
        for (index, phrase) in phrases.iter().enumerate() {
            match lines.last_mut() {
                Some(line)
                    if index > 1
                        && line_width(line) + width(phrase) < self.screen().width() - 40.0 =>
                {
                    line.push(phrase)
                }
                _ => lines.push(vec![phrase]),
            }
        }
        for (row, line) in lines.iter().rev().enumerate() {
            let middle = foot - vec2(0.0, ICON * (row as f32 + 0.5));
            let area = egui::Rect::from_center_size(middle, vec2(line_width(line), ICON));
            self.painter.rect_filled(area, 0.0, INK.gamma_multiply(0.8));
            let mut at = area.left_center() + vec2(GAP / 2.0, 0.0);
            for phrase in line {
                if let Some(icon) = phrase.icon {
                    self.sprite(icon, at + vec2((icon_width(phrase) - 3.0) / 2.0, 0.0));
                }
                self.text(
                    at + vec2(icon_width(phrase), 0.0),
                    Align2::LEFT_CENTER,
                    &phrase.text,
                    TEXT,
                );
                at.x += width(phrase);
            }
        }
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
