//! Lines, outlines and words as SVG.

use std::fmt::Write;

use contour::ContourBuilder;
use glam::Vec2;
use maud::{Markup, html};
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::{Frame, Pixel};

pub const INK: &str = "#1b1b24";
pub const PAPER: &str = "#fff";
/// The fonts that a figure asks for. The first three have the same letter widths, so the text fits whichever of
/// them a machine has.
pub const FONTS: &str = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif";

/// A number with one decimal, which is finer than anyone can see.
pub fn short(number: f32) -> f32 {
    (number * 10.0).round() / 10.0 + 0.0
}

/// Adds a line through `points` to a path's data. It keeps whole pixels, and only the points where the line turns.
pub fn add_line(data: &mut String, points: impl IntoIterator<Item = Vec2>) {
    let mut corners: Vec<Pixel> = Vec::new();
    for point in points.into_iter().map(Pixel::nearest) {
        if let [.., before, last] = corners[..] {
            let came = (last - before).point();
            let goes = (point - last).point();
            if came.perp_dot(goes) == 0.0 && came.dot(goes) >= 0.0 {
                corners.pop();
            }
        }
        corners.push(point);
    }
    let Some(first) = corners.first().filter(|_| corners.len() > 1) else { return };
    _ = write!(data, "M{} {}l", first.x, first.y);
    for pair in corners.windows(2) {
        let step = pair[1] - pair[0];
        _ = write!(data, "{} {} ", step.x, step.y);
    }
}

pub fn line_data(points: impl IntoIterator<Item = Vec2>) -> String {
    let mut data = String::new();
    add_line(&mut data, points);
    data
}

/// The path around all tiles whose value is at least `least`. `values` has one for each tile, row by row.
pub fn outline(frame: Frame, values: &[f32], least: f32) -> String {
    let tracer = ContourBuilder::new(frame.width as usize, frame.height as usize, true);
    let lines = tracer.lines(values, &[least]).expect("there is a value for each tile");
    let mut data = String::new();
    for ring in lines.iter().flat_map(|line| line.geometry()) {
        add_line(&mut data, ring.coords().map(|at| Vec2::new(at.x, at.y) * TILE as f32));
    }
    data
}

pub fn outline_of(tiles: &BitGrid) -> String {
    let frame = tiles.frame();
    let values = frame.bounds().tiles().map(|tile| f32::from(tiles.contains(tile)));
    outline(frame, &values.collect::<Vec<f32>>(), 0.5)
}

/// About how wide `text` is at most, in a font of `size`. DejaVu Sans is the widest of [`FONTS`].
pub fn text_width(text: &str, size: f32) -> f32 {
    let width = |letter: char| match letter {
        ' ' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | '.' | ',' | ':' | ';' | '(' | ')' | '-' => 0.36,
        'm' | 'w' => 0.95,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.63,
    };
    size * text.chars().map(width).sum::<f32>()
}

/// One line, with the middle of its left edge at `left`.
pub fn text(left: Vec2, size: f32, words: &str) -> Markup {
    html! { text x=(short(left.x)) y=(short(left.y + 0.35 * size)) font-size=(short(size)) { (words) } }
}

/// One bold line around `centre`.
pub fn centred_text(centre: Vec2, size: f32, fill: &str, words: &str) -> Markup {
    html! {
        text x=(short(centre.x)) y=(short(centre.y + 0.35 * size)) font-size=(short(size))
            font-weight="bold" text-anchor="middle" fill=(fill) stroke="none" { (words) }
    }
}

/// `text` without the characters that XML has no way to write.
pub fn for_xml(text: &str) -> String {
    let is_forbidden =
        |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ")
}
