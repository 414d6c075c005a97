//! Lines, discs, sprites and words on a picture.

use glam::Vec2;
use image::{GenericImageView, ImageFormat, RgbaImage, SubImage, imageops};
use tiny_skia::{FillRule, LineCap, Paint, PathBuilder, PixmapMut, Stroke, Transform};

use super::art::{Cel, Sheet, Tint};
use crate::level::Pixel;

/// An opaque picture.
#[derive(Clone)]
pub struct Canvas(pub RgbaImage);

impl Canvas {
    pub fn to_png(&self) -> Vec<u8> {
        let mut bytes = std::io::Cursor::new(Vec::new());
        self.0
            .write_to(&mut bytes, ImageFormat::Png)
            .expect("a picture is never empty, and a Vec takes every write");
        bytes.into_inner()
    }

    fn with_paint(&mut self, tint: Tint, draw: impl FnOnce(&mut PixmapMut, &Paint)) {
        let (width, height) = self.0.dimensions();
        let mut paint = Paint::default();
        paint.set_color_rgba8(tint.0[0], tint.0[1], tint.0[2], u8::MAX);
        if let Some(mut pixmap) = PixmapMut::from_bytes(&mut self.0, width, height) {
            draw(&mut pixmap, &paint);
        }
    }

    fn stroke(&mut self, path: PathBuilder, width: f32, tint: Tint) {
        let Some(path) = path.finish() else { return };
        for (width, tint) in [(width + 3.0, Tint::INK), (width, tint)] {
            let stroke = Stroke { width, line_cap: LineCap::Round, ..Stroke::default() };
            self.with_paint(tint, |pixmap, paint| {
                pixmap.stroke_path(&path, paint, &stroke, Transform::identity(), None)
            });
        }
    }

    pub fn line(&mut self, points: &[Vec2], width: f32, tint: Tint) {
        let mut path = PathBuilder::new();
        for point in points.iter().take(1) {
            path.move_to(point.x, point.y);
        }
        for point in points.iter().skip(1) {
            path.line_to(point.x, point.y);
        }
        self.stroke(path, width, tint);
    }

    pub fn ring(&mut self, centre: Vec2, radius: f32, tint: Tint) {
        let mut path = PathBuilder::new();
        path.push_circle(centre.x, centre.y, radius);
        self.stroke(path, 3.0, tint);
    }

    pub fn disc(&mut self, centre: Vec2, radius: f32, tint: Tint) {
        if let Some(path) = PathBuilder::from_circle(centre.x, centre.y, radius) {
            self.with_paint(tint, |pixmap, paint| {
                pixmap.fill_path(&path, paint, FillRule::Winding, Transform::identity(), None)
            });
        }
    }

    pub fn stamp(&mut self, cel: Cel, centre: Vec2) {
        let at = Pixel::nearest(centre - cel.rect().size.vector() / 2.0);
        imageops::overlay(&mut self.0, &*cel.pixels(), at.x.into(), at.y.into());
    }

    /// How many pixels a label uses for each pixel of the font. A large picture is usually shown shrunk, so its
    /// text is made larger.
    pub fn text_scale(&self) -> u32 {
        text_scale(self.0.width())
    }

    pub fn label_width(&self, text: &str) -> f32 {
        ((text.chars().map(width).sum::<u32>() + 1) * self.text_scale()) as f32
    }

    /// One line of white text on a dark ground, kept inside the picture.
    pub fn label(&mut self, text: &str, centre: Vec2) {
        let scale = self.text_scale();
        let mut line =
            RgbaImage::from_pixel(text.chars().map(width).sum::<u32>() + 1, 11, Tint::INK.opaque());
        text.chars().fold(1, |x, c| {
            imageops::overlay(&mut line, &*glyph(c), x.into(), 2);
            x + width(c)
        });
        let line =
            imageops::resize(&line, line.width() * scale, line.height() * scale, imageops::Nearest);
        let size = |image: &RgbaImage| Vec2::new(image.width() as f32, image.height() as f32);
        let at = (centre - size(&line) / 2.0).min(size(&self.0) - size(&line)).max(Vec2::ZERO);
        imageops::overlay(&mut self.0, &line, at.x as i64, at.y as i64);
    }
}

/// [`Canvas::text_scale`] for a picture of this width.
pub fn text_scale(width: u32) -> u32 {
    (width / 360).clamp(2, 5)
}

fn glyph(c: char) -> SubImage<&'static RgbaImage> {
    Sheet::Glyph.cel(if c.is_ascii_graphic() { c as usize - ' ' as usize } else { 0 }).pixels()
}

fn width(c: char) -> u32 {
    glyph(c).pixels().filter(|dot| dot.2.0[3] > 0).map(|dot| dot.0 + 2).max().unwrap_or(3)
}
