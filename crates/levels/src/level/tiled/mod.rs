//! Maps for the Tiled editor. `docs/tiled.md` describes them.

#[cfg(not(target_family = "wasm"))]
mod reading;
#[cfg(test)]
mod tests;
mod writing;

use image::{Rgba, RgbaImage, imageops};

#[cfg(not(target_family = "wasm"))]
pub(super) use self::reading::read;
pub(super) use self::writing::write;
use super::picture::art::{Palette, Sheet};
use super::picture::canvas::Canvas;
use super::{Format, Level, ObjectKind, TILE, Theme, Tile};
use crate::graph::Color;
use crate::names::lower_case;
use crate::random::{Fingerprint, scramble};

/// The tileset, in order. Air is no tile.
const TILES: [Tile; 6] = [
    Tile::Rock,
    Tile::Breakable,
    Tile::Door(Color::Blue),
    Tile::Door(Color::Red),
    Tile::Door(Color::Green),
    Tile::Door(Color::Yellow),
];

/// The types of the map's objects that have no [`ObjectKind`], such as the start.
const START: &str = "start";
const HINT: &str = "hint";
const ROOM: &str = "room";
const DOORWAY: &str = "doorway";

fn tile_type(tile: Tile) -> String {
    if let Tile::Door(color) = tile { format!("{color}_door") } else { lower_case(tile) }
}

/// The name of `kind` in a Tiled map, which is the same as in a native file.
fn object_type(kind: ObjectKind) -> String {
    serde_json::json!(kind)["kind"].as_str().unwrap_or_default().to_owned()
}

/// A hash of the level, by which the reader can tell whether a map has been edited since it was written.
fn fingerprint(level: &Level) -> String {
    let mut hash = Fingerprint::default();
    hash.add(level.to_json(Format::Native).as_bytes());
    format!("{:016x}", hash.value())
}

pub(super) fn tileset_name(theme: Theme) -> String {
    format!("rescue-elite-{}.png", lower_case(theme))
}

pub(super) fn tileset_png(theme: Theme) -> Vec<u8> {
    let rock = Palette::of(theme).rock;
    let grain = |x: u32, y: u32| {
        rock[3 + usize::from(scramble(x as i32, y as i32, 0).is_multiple_of(6))].opaque()
    };
    let side = TILE as u32;
    let mut image = RgbaImage::from_fn(side * TILES.len() as u32, side, |x, y| {
        if x < side { grain(x, y) } else { Rgba([0; 4]) }
    });
    let gates = Color::ALL.map(|color| Sheet::Gate.cel(color.index()));
    for (place, cel) in (1..).zip([Sheet::Breakable.cel(0)].into_iter().chain(gates)) {
        imageops::overlay(&mut image, &*cel.pixels(), place * i64::from(TILE), 0);
    }
    Canvas(image).to_png()
}

#[cfg(target_family = "wasm")]
pub(super) fn read(
    _: &str,
    _: &std::path::Path,
    _: &mut Vec<String>,
) -> Result<Level, super::fault::Fault> {
    Err(super::fault::Fault::Tiled(
        "only the desktop's program reads those; `convert` makes a native file".to_owned(),
    ))
}
