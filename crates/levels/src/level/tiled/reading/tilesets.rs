//! The tilesets of a map or a template, and the files that they may lie in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use glam::Vec2;
use rescue_platform::storage;

use super::xml::Element;

/// The limit on the total size of the tilesets and templates that one map names.
const MOST_MEGABYTES: u64 = 16;
/// The top bits of a tile's number say how it is flipped.
const FLIPS: u32 = 0xf000_0000;

/// The files that a map names. Each is read only once.
pub(super) struct Files {
    read: BTreeMap<PathBuf, Rc<Element>>,
    bytes: u64,
}

impl Files {
    pub fn new() -> Self {
        Self { read: BTreeMap::new(), bytes: 0 }
    }

    pub fn open(&mut self, path: &Path) -> Result<Rc<Element>, String> {
        if let Some(known) = self.read.get(path) {
            return Ok(known.clone());
        } else if !path.is_file() {
            return Err(format!("it needs the file {}, which is missing", path.display()));
        }
        let text =
            storage::read_text_within(path, MOST_MEGABYTES).map_err(|error| error.to_string())?;
        self.bytes += text.len() as u64;
        if self.bytes > MOST_MEGABYTES << 20 {
            return Err(format!(
                "its tilesets and templates pass the limit of {MOST_MEGABYTES} MB"
            ));
        } else if text.trim_start().starts_with('{') {
            return Err(format!(
                "{} is JSON; save a tileset as .tsx, and a template as .tx",
                path.display()
            ));
        }
        let root =
            Rc::new(Element::parse(&text).map_err(|cause| format!("{}, {cause}", path.display()))?);
        self.read.insert(path.to_owned(), root.clone());
        Ok(root)
    }
}

struct Tileset {
    element: Rc<Element>,
    /// For each tile's ID, the index of its element among the tileset's children.
    tiles: BTreeMap<u32, usize>,
}

/// The tilesets, each by the number that the map gives to its first tile.
pub(super) struct Tilesets(BTreeMap<u32, Tileset>);

/// What a tileset says of one tile.
#[derive(Clone, Copy)]
pub(super) struct TileInfo<'a> {
    tileset: &'a Element,
    /// The tile's element. Only a tile with a type, properties or its own image has one.
    pub element: Option<&'a Element>,
}

impl Tilesets {
    /// `owner` is the root of the file at `path`.
    pub fn of(owner: &Element, path: &Path, files: &mut Files) -> Result<Self, String> {
        const MOST_TILESETS: usize = 256;
        if owner.all("tileset").count() > MOST_TILESETS {
            return Err(format!("it has more than the limit of {MOST_TILESETS} tilesets"));
        }
        let mut all: BTreeMap<u32, Tileset> = BTreeMap::new();
        for entry in owner.all("tileset") {
            let element = match entry.get("source") {
                Some(source) => files.open(&path.with_file_name("").join(source))?,
                None => Rc::new(entry.clone()),
            };
            let mut tiles: BTreeMap<u32, usize> = BTreeMap::new();
            for (place, tile) in
                element.children.iter().enumerate().filter(|(_, child)| child.name == "tile")
            {
                tiles.insert(tile.number("id")?.unwrap_or(0), place);
            }
            all.insert(entry.number("firstgid")?.unwrap_or(1), Tileset { element, tiles });
        }
        Ok(Self(all))
    }

    /// `number` is as a layer or an object holds it.
    pub fn tile(&self, number: u32) -> Option<TileInfo<'_>> {
        let (first, tileset) = self.0.range(..=number & !FLIPS).next_back()?;
        let place = tileset.tiles.get(&((number & !FLIPS) - first));
        Some(TileInfo {
            tileset: &tileset.element,
            element: place.map(|&place| &tileset.element.children[place]),
        })
    }
}

impl TileInfo<'_> {
    pub fn kind(self) -> Option<String> {
        self.element?.kind()
    }

    pub fn size(self) -> Result<Vec2, String> {
        match self.element.and_then(|tile| tile.child("image")) {
            Some(image) => image.vector("width", "height"),
            None => self.tileset.vector("tilewidth", "tileheight"),
        }
    }

    /// How far from its place Tiled draws it.
    pub fn offset(self) -> Result<Vec2, String> {
        self.tileset.child("tileoffset").map_or(Ok(Vec2::ZERO), |offset| offset.vector("x", "y"))
    }

    /// The point by which an object with this tile is placed, as shares of its width and height from the top
    /// left.
    pub fn anchor(self) -> Vec2 {
        let alignment = self.tileset.get("objectalignment").filter(|&name| name != "unspecified");
        let alignment = alignment.unwrap_or("bottomleft");
        let share = |low: &str, high: &str| {
            0.5 - 0.5 * f32::from(alignment.contains(low))
                + 0.5 * f32::from(alignment.contains(high))
        };
        Vec2::new(share("left", "right"), share("top", "bottom"))
    }
}
