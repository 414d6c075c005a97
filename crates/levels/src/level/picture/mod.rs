//! Pictures of levels, in the game's own art, made without a window.

pub mod art;
pub mod canvas;
pub mod landmarks;
pub mod rock;
pub mod schematic;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::ops::Range;

use glam::Vec2;
use image::{GenericImageView, RgbaImage, imageops};

use self::art::{Cel, Sheet, Tint};
use self::canvas::Canvas;
use self::landmarks::Landmark;
use self::rock::RockPainter;
use self::schematic::Scale;
use super::enemies::Mount;
use super::measures::TILE;
use super::puzzle::Puzzle;
use super::rooms::RoomMap;
use super::{Level, Tile, check};
use crate::graph::{Lock, RoomId};
use crate::random::scramble;

/// What to draw over a level.
#[derive(Clone, Copy, Debug, Default)]
pub struct PictureOptions {
    /// Its room graph. That of a classic level is read from its tiles.
    pub graph: bool,
    /// A numbered ring at each finding of the checker.
    pub findings: bool,
}

/// A drawing of one level or of many.
#[derive(Clone)]
pub struct Picture(Canvas);

/// The room that a level has on a contact sheet, with its caption.
const THUMBNAIL_WIDTH: u32 = 600;
const THUMBNAIL_HEIGHT: u32 = 440;
const CAPTION: u32 = 30;

impl Picture {
    /// Draws `level` with one pixel for each of its own.
    pub fn of(level: &Level, options: PictureOptions) -> Self {
        let area = level.frame().bounds().pixels();
        let backdrop = Sheet::Far.cel(level.theme as usize).pixels();
        let behind =
            |x: u32, y: u32| backdrop.get_pixel(x % backdrop.width(), y % backdrop.height());
        let mut canvas =
            Canvas(RgbaImage::from_fn(area.size.width as u32, area.size.height as u32, behind));
        for Landmark { cel, centre } in Landmark::all(level, &RoomMap::of(level)) {
            canvas.stamp(cel, centre);
        }
        imageops::overlay(&mut canvas.0, &RockPainter::new(level).paint(area), 0, 0);
        draw_tiles(level, &mut canvas);
        draw_objects(level, &mut canvas);
        if let Some(puzzle) = options.graph.then(|| Puzzle::of(level)).flatten() {
            draw_graph(&puzzle, Scale(TILE as u32), &mut canvas);
        }
        if options.findings {
            for (number, finding) in (1..).zip(check(level).findings) {
                canvas.ring(finding.at.point(), 26.0, Tint::hex(0xff4fd8));
                canvas.label(&format!("{number}"), finding.at.point() - Vec2::new(0.0, 40.0));
            }
        }
        Self(canvas)
    }

    /// This picture shrunk to the size that a contact sheet uses, over a caption.
    pub fn thumbnail(&self, caption: &str) -> Self {
        let full = &self.0.0;
        let size = Vec2::new(full.width() as f32, full.height() as f32);
        let room = Vec2::new((THUMBNAIL_WIDTH - 12) as f32, (THUMBNAIL_HEIGHT - CAPTION) as f32);
        let size = (size * (room / size).min_element().min(1.0)).max(Vec2::ONE);
        let small = imageops::thumbnail(full, size.x as u32, size.y as u32);
        let mut canvas =
            Canvas(RgbaImage::from_pixel(THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT, Tint::INK.opaque()));
        let at = (room - size) / 2.0;
        imageops::replace(&mut canvas.0, &small, at.x as i64 + 6, at.y as i64);
        canvas.label(caption, Vec2::new(THUMBNAIL_WIDTH as f32 / 2.0, room.y + 12.0));
        Self(canvas)
    }

    /// A PNG file of `count` thumbnails in rows: 24 of them make six by four. `draw` is asked for one row at a time,
    /// so that the whole sheet is never in memory.
    pub fn contact_sheet<E>(
        count: usize,
        mut draw: impl FnMut(Range<usize>) -> Result<Vec<Self>, E>,
    ) -> Result<Vec<u8>, E> {
        const INFALLIBLE: &str = "a sheet is never empty, and a Vec takes every write";
        let columns = ((1.5 * count as f32).sqrt().ceil() as usize).min(count).max(1);
        let rows = count.div_ceil(columns).max(1);
        let width = columns as u32 * THUMBNAIL_WIDTH;
        let mut bytes: Vec<u8> = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, rows as u32 * THUMBNAIL_HEIGHT);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let mut file = encoder.write_header().expect(INFALLIBLE);
        let mut pixels = file.stream_writer().expect(INFALLIBLE);
        for first in (0..rows).map(|row| row * columns) {
            let mut row = RgbaImage::from_pixel(width, THUMBNAIL_HEIGHT, Tint::INK.opaque());
            for (column, thumbnail) in (0..).zip(draw(first..count.min(first + columns))?) {
                imageops::replace(&mut row, &thumbnail.0.0, column * i64::from(THUMBNAIL_WIDTH), 0);
            }
            pixels.write_all(&row).expect(INFALLIBLE);
        }
        pixels.finish().expect(INFALLIBLE);
        file.finish().expect(INFALLIBLE);
        Ok(bytes)
    }

    /// The bytes of a PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        self.0.to_png()
    }
}

fn draw_tiles(level: &Level, canvas: &mut Canvas) {
    for at in level.frame().bounds().tiles() {
        match level.terrain.tile(at) {
            Tile::Breakable => {
                canvas.stamp(Sheet::Breakable.cel(scramble(at.x, at.y, 0) as usize), at.centre())
            }
            other if let Some(color) = other.door_color() => {
                canvas.stamp(Sheet::Gate.cel(color.index()), at.centre())
            }
            _ => {}
        }
    }
    for lock in Lock::all() {
        for door in level.terrain.doors(lock).parts().filter_map(|door| door.bounds()) {
            canvas.stamp(Cel::emblem(lock.color()), door.pixels().centre());
        }
    }
}

fn draw_objects(level: &Level, canvas: &mut Canvas) {
    for object in &level.objects {
        if let Some(cel) = object.kind.cel() {
            canvas.stamp(cel, object.centre());
        }
        if let Some(color) = object.kind.color() {
            canvas.stamp(Cel::emblem(color), object.centre() + object.kind.emblem_offset());
        } else if object.kind.enemy().is_some_and(|enemy| enemy.art.mount == Some(Mount::Rotor)) {
            canvas.stamp(Sheet::Rotor.cel(0), object.centre() + Vec2::new(1.0, -8.5));
        }
    }
    for hazard in level.hazards() {
        let area = hazard.object.rect();
        let tint = Tint::of_door(hazard.color());
        let line = [area.at.y, area.end().y].map(|y| Vec2::new(area.centre().x, y as f32));
        canvas.line(&line, 1.0, tint);
        for fitting in hazard.fittings() {
            canvas.stamp(fitting.cel, fitting.at);
        }
    }
    draw_winds(level, Scale(TILE as u32), canvas);
    for at in level.exit_signs() {
        canvas.label("EXIT", at);
    }
    canvas.stamp(Sheet::Helicopter.cel(0), level.start().centre());
    canvas.stamp(Sheet::Rotor.cel(0), level.start().centre() + Vec2::new(3.0, -8.5));
}

/// Three chevrons across each draft.
fn draw_winds(level: &Level, scale: Scale, canvas: &mut Canvas) {
    for wind in level.winds() {
        let area = wind.tiles.pixels();
        let ahead = wind.towards.vector();
        let aside = ahead.perp() * (0.35 * area.size.vector().dot(ahead.perp()).abs()).min(16.0);
        for step in [-14.0, 0.0, 14.0] {
            let tip = area.centre() + ahead * (step + 6.0);
            let points = [tip - ahead * 12.0 + aside, tip, tip - ahead * 12.0 - aside];
            canvas.line(&points.map(|point| scale.place(point)), 0.4 * scale.0 as f32, Tint::WIND);
        }
    }
}

pub fn draw_graph(Puzzle { plan, draft_lines, .. }: &Puzzle, scale: Scale, canvas: &mut Canvas) {
    let centre = |room: RoomId| scale.place(plan.centres[room.index()].centre());
    let unit = canvas.text_scale() as f32;
    for (door, doorway) in plan.graph.doors().iter().zip(&plan.doorways) {
        let points = [centre(door.a), scale.place(doorway.pixels().centre()), centre(door.b)];
        canvas.line(&points, 2.0 * unit, Tint::of_door(door.color));
    }
    for points in draft_lines {
        let [from, middle, to] = points.map(|point| scale.place(point));
        let tip = middle.lerp(to, 0.5);
        let back = (middle - to).normalize_or_zero() * 7.0 * unit;
        canvas.line(&[from, middle, to], 2.0 * unit, Tint::WIND);
        let barbs = [tip + back + 0.6 * back.perp(), tip, tip + back - 0.6 * back.perp()];
        canvas.line(&barbs, 2.0 * unit, Tint::WIND);
    }
    for room in plan.graph.rooms() {
        canvas.disc(centre(room), 10.0 * unit, Tint::INK);
        canvas.ring(centre(room), 10.0 * unit, Tint::WHITE);
        // The font has only ASCII.
        let name =
            Some(plan.name(room)).filter(|name| name.is_ascii()).unwrap_or(format!("#{}", room.0));
        canvas.label(&format!("{:.16}", name.replace('\n', " ")), centre(room));
        let buttons = plan.graph.buttons().iter().filter(|button| button.room == room);
        for (slot, button) in buttons.enumerate() {
            let at = centre(room) + unit * Vec2::new(9.0 + 9.0 * slot as f32, -10.0);
            canvas.disc(at, 4.5 * unit, Tint::of_door(Some(button.color)));
            canvas.disc(at, 8.0, Tint::INK);
            canvas.stamp(Cel::emblem(button.color), at);
        }
        let sockets =
            plan.graph.sockets().iter().enumerate().filter(|(_, socket)| socket.room == room);
        for (slot, (index, socket)) in sockets.enumerate() {
            let at = centre(room) + unit * Vec2::new(10.0 + 12.0 * slot as f32, 11.0);
            canvas.disc(at, 6.0 * unit, Tint::INK);
            canvas.ring(at, 6.0 * unit, Tint::of_door(Some(socket.color)));
            canvas.stamp(Cel::socket(socket.color, plan.graph.cell() == Some(index)), at);
        }
    }
}
