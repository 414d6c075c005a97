//! Reads a `.tmx` that Tiled may have changed. The graph is read again from the tiles, so that a
//! designer's new button or door color is part of it.

use std::io::{self, Cursor};
use std::path::Path;

use tiled::{
    ChunkData, Layer, LayerTile, LayerType, Loader, ObjectShape, Orientation, Properties,
    PropertyValue, TileLayer,
};

use super::encodings::{attribute, plainly_encoded};
use super::{DOORWAY, HINT, ROOM, START, TILES, fingerprint, object_type, tile_type, word};
use crate::graph::{Color, RoomGraph};
use crate::level::fault::Fault;
use crate::level::limits::{check_gates, check_limits};
use crate::level::measures::{HULL, HULL_OFFSET};
use crate::level::native::check_plan;
use crate::level::rooms::RoomMap;
use crate::level::{
    Extent, Frame, Grid, Hint, Level, Object, ObjectKind, Pixel, Plan, PlayerBox, Rect, TILE,
    Theme, Tile, TilePos, TileRect,
};
use crate::{json, storage};

/// As in a native file.
const FURTHEST: f32 = 1e8;
/// The parser recurses into each group.
const MOST_GROUPS: usize = 64;
/// The parser takes memory for as many as a tileset states.
const MOST_KINDS_OF_TILE: u64 = 100_000;

fn fault(cause: impl ToString) -> Fault {
    Fault::Tiled(cause.to_string())
}

fn text_of(properties: &Properties, name: &str) -> Option<String> {
    match properties.get(name)? {
        PropertyValue::StringValue(text) => Some(text.clone()),
        PropertyValue::IntValue(number) => Some(number.to_string()),
        PropertyValue::BoolValue(truth) => Some(truth.to_string()),
        _ => None,
    }
}

/// The layers of a map, with its groups opened.
#[derive(Default)]
struct Contents<'map> {
    tiles: Vec<TileLayer<'map>>,
    objects: Vec<Placed<'map>>,
}

struct Placed<'map> {
    object: tiled::Object<'map>,
    rect: Rect,
}

impl<'map> Contents<'map> {
    fn add(&mut self, layer: Layer<'map>, offset: glam::Vec2) -> Result<(), Fault> {
        let offset = offset + glam::Vec2::new(layer.offset_x, layer.offset_y);
        match layer.layer_type() {
            LayerType::Tiles(_) if offset != glam::Vec2::ZERO => {
                return Err(fault(format!("the tile layer {:?} has an offset", layer.name)));
            }
            LayerType::Tiles(tiles) => self.tiles.push(tiles),
            LayerType::Group(group) => {
                group.layers().try_for_each(|inner| self.add(inner, offset))?
            }
            LayerType::Image(_) => {}
            LayerType::Objects(objects) => {
                for object in objects.objects() {
                    let size = if let ObjectShape::Rect { width, height } = object.shape {
                        glam::Vec2::new(width, height)
                    } else {
                        glam::Vec2::ZERO
                    };
                    // A tile object is placed by its foot.
                    let lift = if object.tile_data().is_some() { size.y } else { 0.0 };
                    let at = offset + glam::Vec2::new(object.x, object.y - lift);
                    if !at.abs().max(size.abs()).cmplt(glam::Vec2::splat(FURTHEST)).all() {
                        return Err(fault(format!("object {} is out of range", object.id())));
                    }
                    self.objects.push(Placed {
                        object,
                        rect: Rect::between(Pixel::nearest(at), Pixel::nearest(at + size)),
                    });
                }
            }
        }
        Ok(())
    }

    /// An infinite map is as large as what has been painted, and at least the size that it states.
    fn bounds(&self, stated: Extent) -> TileRect {
        let (mut first, mut last) =
            (TilePos::default(), TilePos::new(stated.width - 1, stated.height - 1));
        let chunk = Extent::new(ChunkData::WIDTH as i32, ChunkData::HEIGHT as i32);
        for layer in &self.tiles {
            let TileLayer::Infinite(layer) = layer else { continue };
            for ((x, y), _) in layer.chunks() {
                let [x, y] = [x, y].map(|index| index.clamp(-1 << 20, 1 << 20));
                let tiles =
                    TileRect::at(TilePos::new(x * chunk.width, y * chunk.height), chunk).tiles();
                for at in tiles.filter(|at| layer.get_tile(at.x, at.y).is_some()) {
                    first = TilePos::new(first.x.min(at.x), first.y.min(at.y));
                    last = TilePos::new(last.x.max(at.x), last.y.max(at.y));
                }
            }
        }
        TileRect::spanning(first, last)
    }

    /// The topmost tile wins.
    fn terrain(&self, bounds: TileRect, wraps: bool) -> Result<Grid<Tile>, Fault> {
        let types = TILES.map(tile_type);
        let known = |tile: LayerTile| {
            Some(
                TILES[types.iter().position(|name| {
                    tile.get_tile().is_some_and(|tile| tile.user_type == *name)
                })?],
            )
        };
        let mut grid = Grid::new(
            Frame { wraps, ..Frame::flat(Extent::new(bounds.width, bounds.height)) },
            Tile::Air,
        );
        for at in bounds.tiles() {
            if let Some(tile) = self.tiles.iter().rev().find_map(|layer| layer.get_tile(at.x, at.y))
            {
                let unknown = || {
                    fault(format!(
                        "the tile at column {}, row {} has none of the types {}",
                        at.x,
                        at.y,
                        types.join(", ")
                    ))
                };
                grid.set(at.offset(-bounds.x, -bounds.y), known(tile).ok_or_else(unknown)?);
            }
        }
        Ok(grid)
    }

    fn of_type<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Placed<'map>> {
        self.objects.iter().filter(move |placed| placed.object.user_type == name)
    }
}

impl Placed<'_> {
    /// `None` for an object with no type, which is a designer's note, and for the map's own types.
    fn thing(&self) -> Result<Option<Object>, Fault> {
        let (name, properties) = (self.object.user_type.as_str(), &self.object.properties);
        if ["", START, HINT, ROOM, DOORWAY].contains(&name) {
            return Ok(None);
        }
        let color = text_of(properties, "color").unwrap_or_default();
        let color = Color::ALL
            .into_iter()
            .find(|known| known.to_string().eq_ignore_ascii_case(color.trim()));
        let kind =
            json::from_value::<ObjectKind>(&serde_json::json!({"kind": name, "color": color}))
                .map_err(|cause| {
                    let is_button = name == object_type(ObjectKind::Button { color: Color::EXIT });
                    let cause = if is_button {
                        "a button needs a \"color\" of blue, red, green or yellow"
                    } else {
                        &cause
                    };
                    fault(format!("object {}: {cause}", self.object.id()))
                })?;
        Ok(Some(Object {
            kind,
            at: self.rect.at,
            classic_id: text_of(properties, "classic_id").and_then(|id| id.parse().ok()),
        }))
    }
}

pub(in crate::level) fn read(text: &str, path: &Path) -> Result<Level, Fault> {
    if text.matches("<group").count() > MOST_GROUPS {
        return Err(fault(format!("it has more than {MOST_GROUPS} groups")));
    }
    let text = plainly_encoded(text).map_err(fault)?;
    // Any other path is that of a tileset or a template.
    let open = |wanted: &Path| {
        let text = if wanted == path {
            text.clone()
        } else {
            storage::read_text(wanted).map_err(io::Error::other)?
        };
        let counts = text
            .split("<tileset")
            .filter_map(|tag| attribute(tag, "tilecount")?.parse::<u32>().ok());
        if counts.map(u64::from).sum::<u64>() > MOST_KINDS_OF_TILE {
            return Err(io::Error::other(format!(
                "its tilesets have over {MOST_KINDS_OF_TILE} tiles"
            )));
        }
        Ok(Cursor::new(text))
    };
    let map = Loader::with_reader(open).load_tmx_map(path).map_err(fault)?;
    if map.orientation != Orientation::Orthogonal
        || [map.tile_width, map.tile_height] != [TILE as u32; 2]
    {
        return Err(fault(format!("it must be orthogonal, with tiles of {TILE} x {TILE} pixels")));
    }
    let mut contents = Contents::default();
    map.layers().try_for_each(|layer| contents.add(layer, glam::Vec2::ZERO))?;
    contents.objects.sort_by_key(|placed| placed.object.id());
    let objects: Vec<Object> = contents
        .objects
        .iter()
        .filter_map(|placed| placed.thing().transpose())
        .collect::<Result<_, _>>()?;
    let side = |tiles: u32| tiles.min(1 << 24) as i32;
    let bounds = contents.bounds(Extent::new(side(map.width), side(map.height)));
    check_limits(Extent::new(bounds.width, bounds.height), objects.len())?;

    let stated = |name: &str| text_of(&map.properties, name);
    let [x, y] = ["corner_x", "corner_y"].map(|name| {
        stated(name)
            .and_then(|text| text.parse().ok())
            .filter(|&at: &i32| (at as f32).abs() < FURTHEST)
            .unwrap_or(0)
    });
    let start = contents
        .of_type(START)
        .next()
        .ok_or_else(|| fault("it has no object of the type \"start\""))?
        .rect;
    let size = if start.size.width == 0 { HULL } else { start.size };
    let hint = |placed: &Placed| Hint {
        at: placed.rect.at,
        text: text_of(&placed.object.properties, "text").unwrap_or_default(),
    };
    let mut level = Level {
        theme: Theme::ALL
            .into_iter()
            .find(|&theme| stated("theme") == Some(word(theme)))
            .unwrap_or_default(),
        corner: Pixel::new(x, y) + bounds.corner().corner(),
        player: (size != HULL)
            .then(|| PlayerBox::new(size.width as u32, size.height as u32))
            .transpose()
            .map_err(fault)?,
        objects,
        hints: contents.of_type(HINT).map(hint).collect(),
        ..Level::bare(
            contents.terrain(bounds, stated("wraps").is_some_and(|text| text == "true"))?,
            Pixel::default(),
        )
    };
    level.terrain = check_gates(level.terrain)?;
    level.start = start.at
        - Pixel::new((HULL.width - size.width) / 2, HULL.height - size.height)
        - HULL_OFFSET;
    let mut level = level.moved(Pixel::default() - bounds.corner().corner());
    if !level.frame().bounds().contains(TilePos::containing(level.start().centre())) {
        return Err(Fault::StartOutside);
    }
    level.origin = stated("origin").and_then(|text| json::from_text(&text).ok());
    level.plan =
        stated("graph").and_then(|text| plan(&contents, json::from_text(&text).ok()?, bounds));
    if stated("fingerprint") != Some(fingerprint(&level)) {
        level.origin = None;
        level.plan = level.plan.clone().and_then(|plan| reread(&level, plan));
    }
    Ok(level)
}

fn plan(contents: &Contents, graph: RoomGraph, bounds: TileRect) -> Option<Plan> {
    let tiles = |placed: &Placed| {
        Rect { at: placed.rect.at - bounds.corner().corner(), ..placed.rect }.tiles()
    };
    let names: Vec<String> =
        contents.of_type(ROOM).map(|placed| placed.object.name.clone()).collect();
    let plan = Plan {
        graph,
        centres: contents.of_type(ROOM).map(|placed| tiles(placed).corner()).collect(),
        doorways: contents.of_type(DOORWAY).map(tiles).collect(),
        room_names: if names.iter().all(String::is_empty) { Vec::new() } else { names },
    };
    check_plan(&plan, TileRect { x: 0, y: 0, ..bounds }).ok().map(|()| plan)
}

/// `None` if the rooms and doorways no longer divide the cave.
fn reread(level: &Level, mut plan: Plan) -> Option<Plan> {
    let (rooms, colors) = (plan.graph.room_count(), plan.graph.color_count());
    plan.graph = RoomGraph::new(rooms, Color::ALL.len() as u8, Vec::new(), Vec::new()).ok()?;
    let read = RoomMap::of(level).read_graph(level, &plan).ok()?;
    let used = read
        .doors()
        .iter()
        .filter_map(|door| door.color)
        .chain(read.buttons().iter().map(|button| button.color));
    let colors = used.map(|color| u8::from(color) + 1).fold(colors, u8::max);
    plan.graph =
        RoomGraph::new(rooms, colors, read.doors().to_vec(), read.buttons().to_vec()).ok()?;
    Some(plan)
}
