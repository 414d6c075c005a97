//! Reads the tile layers, in any of Tiled's encodings, into one terrain.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use base64::Engine;
use glam::Vec2;
use itertools::Itertools;

use super::tilesets::Tilesets;
use super::xml::Element;
use super::{Layer, Warnings};
use crate::level::fault::Fault;
use crate::level::limits::check_limits;
use crate::level::tiled::{TILES, tile_type};
use crate::level::{Extent, Frame, Grid, TILE, Terrain, Tile, TilePos, TileRect};

/// The most tiles in all layers together. It is as many as 16 layers of the largest map have.
const MOST_TILES: u64 = 16 * (Terrain::MAX_SIDE as u64).pow(2);
/// The largest coordinate, in tiles. Sums of such coordinates cannot overflow.
const FURTHEST: f32 = 1e7;

/// A whole layer, or one chunk of an infinite map's layer.
struct Patch {
    area: TileRect,
    /// Tiled's number for each tile, row by row. 0 is no tile.
    numbers: Vec<u32>,
}

/// What a tile stands for, going by its type.
#[derive(Clone)]
enum Meaning {
    Ours(Tile),
    Untyped,
    Unknown(String),
}

struct TileLayer<'a> {
    layer: &'a Layer<'a>,
    patches: Vec<Patch>,
}

/// The tile layers that have any tile of ours, topmost last.
pub(super) struct Tiles<'a> {
    layers: Vec<TileLayer<'a>>,
    meanings: BTreeMap<u32, Meaning>,
}

/// The first `count` numbers in `text`, which is encoded as `data` says.
fn decoded(
    data: &Element,
    text: &str,
    count: usize,
) -> Result<Vec<u32>, Box<dyn std::error::Error>> {
    match data.get("encoding") {
        Some("base64") => {}
        Some("csv") | None => {
            let cells = text.split(',').map(str::trim).filter(|cell| !cell.is_empty());
            return Ok(cells.take(count).map(str::parse).try_collect()?);
        }
        Some(other) => return Err(format!("the encoding \"{other:.20}\" is unknown").into()),
    }
    let packed =
        base64::engine::general_purpose::STANDARD.decode(text.split_whitespace().join(""))?;
    let stream: Box<dyn Read> = match data.get("compression") {
        None => Box::new(&packed[..]),
        Some("zstd") => Box::new(ruzstd::decoding::StreamingDecoder::new(&packed[..])?),
        Some("gzip") => Box::new(flate2::read::GzDecoder::new(&packed[..])),
        Some("zlib") => Box::new(flate2::read::ZlibDecoder::new(&packed[..])),
        Some(other) => return Err(format!("the compression \"{other:.20}\" is unknown").into()),
    };
    let mut bytes: Vec<u8> = Vec::new();
    stream.take(4 * count as u64).read_to_end(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number)).collect())
}

fn patches(layer: &Layer, tiles_left: &mut u64) -> Result<Vec<Patch>, String> {
    let Some(data) = layer.element.child("data") else { return Ok(Vec::new()) };
    // An infinite map's empty layer has neither text nor chunks.
    let whole = Some(layer.element).filter(|_| !data.text.trim().is_empty());
    let mut patches: Vec<Patch> = Vec::new();
    for part in data.all("chunk").chain(whole) {
        let corner = part.vector("x", "y")? + (layer.offset / TILE as f32).round();
        let [width, height] =
            [part.number::<u16>("width")?, part.number("height")?].map(Option::unwrap_or_default);
        let count = usize::from(width) * usize::from(height);
        *tiles_left = tiles_left
            .checked_sub(count as u64)
            .ok_or(format!("the layers have more than the limit of {MOST_TILES} tiles"))?;
        let text = if part.name == "chunk" { &part.text } else { &data.text };
        let numbers = decoded(data, text, count).map_err(|cause| cause.to_string())?;
        if numbers.len() < count {
            return Err("it has fewer tiles than its size says".to_owned());
        } else if !corner.abs().cmplt(Vec2::splat(FURTHEST)).all() {
            return Err("it lies out of range".to_owned());
        }
        let area = TileRect::new(corner.x as i32, corner.y as i32, width.into(), height.into());
        patches.push(Patch { area, numbers });
    }
    Ok(patches)
}

/// A tile that has been painted.
struct Painted {
    at: TilePos,
    number: u32,
}

impl TileLayer<'_> {
    fn painted(&self) -> impl Iterator<Item = Painted> {
        let all = self.patches.iter().flat_map(|patch| patch.area.tiles().zip(&patch.numbers));
        all.filter(|&(_, &number)| number != 0).map(|(at, &number)| Painted { at, number })
    }
}

impl<'a> Tiles<'a> {
    pub fn read(
        layers: &'a [Layer<'a>],
        tilesets: &Tilesets,
        warnings: &mut Warnings,
    ) -> Result<Self, String> {
        let mut tiles = Self { layers: Vec::new(), meanings: BTreeMap::new() };
        let mut tiles_left = MOST_TILES;
        for layer in layers.iter().filter(|layer| layer.element.name == "layer") {
            let patches = patches(layer, &mut tiles_left)
                .map_err(|cause| format!("{layer} cannot be unpacked: {cause}"))?;
            let own = TileLayer { layer, patches };
            let mut used: BTreeSet<u32> = BTreeSet::new();
            for number in own.painted().map(|tile| tile.number).dedup() {
                let Some(info) = tilesets.tile(number).filter(|info| info.element.is_some()) else {
                    continue;
                };
                let meaning = tiles.meanings.entry(number).or_insert_with(|| match info.kind() {
                    None => Meaning::Untyped,
                    Some(kind) => TILES
                        .into_iter()
                        .find(|&tile| tile_type(tile) == kind)
                        .map_or(Meaning::Unknown(kind), Meaning::Ours),
                });
                if !matches!(meaning, Meaning::Ours(_)) || !used.insert(number) {
                    continue;
                } else if used.len() == 1 {
                    layer.warn_of_looks(warnings);
                }
                let offset = info.offset()?;
                if offset != Vec2::ZERO {
                    warnings.add(format!("{layer} has tiles that their tileset draws {} px to the right and {} px down, and they are read without that offset", offset.x, offset.y));
                }
                if layer.offset % TILE as f32 != Vec2::ZERO
                    || info.size()? != Vec2::splat(TILE as f32)
                {
                    warnings.add(format!("{layer} is drawn off the {TILE} px grid, and each tile is read as the nearest square"));
                }
            }
            if !used.is_empty() {
                tiles.layers.push(own);
            } else if own.painted().next().is_some() {
                warnings.add(format!(
                    "{layer} has no tile with a type such as \"rock\", so it is left out"
                ));
            }
        }
        Ok(tiles)
    }

    /// The size that the map states, and whatever has been painted outside it.
    pub fn bounds(&self, stated: Extent) -> Result<TileRect, Fault> {
        let mut first = TilePos::default();
        let mut last = TilePos::new(stated.width - 1, stated.height - 1);
        for Painted { at, .. } in self.layers.iter().flat_map(TileLayer::painted) {
            first = TilePos::new(first.x.min(at.x), first.y.min(at.y));
            last = TilePos::new(last.x.max(at.x), last.y.max(at.y));
        }
        let bounds = TileRect::spanning(first, last);
        check_limits(Extent::new(bounds.width, bounds.height), 0).map(|()| bounds)
    }

    /// The topmost tile with a type wins.
    pub fn terrain(
        &self,
        bounds: TileRect,
        wraps: bool,
        warnings: &mut Warnings,
    ) -> Result<Grid<Tile>, String> {
        let frame = Frame { width: bounds.width, height: bounds.height, wraps };
        let mut grid = Grid::new(frame, Tile::Air);
        for own in self.layers.iter().rev() {
            let mut untyped: Option<TilePos> = None;
            for Painted { at, number } in own.painted() {
                let place = at.offset(-bounds.x, -bounds.y);
                if grid.get(place) != Some(Tile::Air) {
                    continue;
                }
                match self.meanings.get(&number) {
                    Some(&Meaning::Ours(tile)) => grid.set(place, tile),
                    Some(Meaning::Untyped) | None => _ = untyped.get_or_insert(at),
                    Some(Meaning::Unknown(kind)) => {
                        let known = TILES.map(tile_type).join(", ");
                        return Err(format!(
                            "the tile at column {}, row {} of {} has the type {kind:?}, which is none of {known}",
                            at.x, at.y, own.layer
                        ));
                    }
                }
            }
            if let Some(TilePos { x, y }) = untyped {
                warnings.add(format!("{} has tiles with no type, which are left out; the first is at column {x}, row {y}", own.layer));
            }
        }
        Ok(grid)
    }
}
