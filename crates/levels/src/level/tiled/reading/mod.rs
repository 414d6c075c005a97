//! Reads a `.tmx` as Tiled shows it, and warns of each layer, object or property that a level cannot
//! honour. The graph is read again from the tiles, so a designer's new button or door is part of it.
//!
//! The `tiled` crate is not used, since it has no limits on size or depth, and it refuses or drops
//! things that Tiled saves, such as a tileset's object alignment.

mod objects;
mod tiles;
mod tilesets;
mod xml;

use std::fmt;
use std::path::Path;

use glam::Vec2;
use rescue_platform::json;

use self::objects::{ObjectReader, Placed};
use self::tiles::Tiles;
use self::tilesets::{Files, Tilesets};
use self::xml::{Element, Properties, plain_word};
use super::{DOORWAY, HINT, ROOM, START, fingerprint};
use crate::graph::{Color, RoomGraph};
use crate::level::fault::Fault;
use crate::level::limits::{check_gates, check_limits};
use crate::level::measures::HULL;
use crate::level::native::check_plan;
use crate::level::rooms::RoomMap;
use crate::level::{
    Extent, FloorPlan, Hint, Level, ObjectKind, Pixel, PlayerBox, Rect, TILE, Theme, TilePos,
    TileRect,
};
use crate::names::lower_case;

/// The largest coordinate, in pixels. A native file has the same limit.
const FURTHEST: f32 = 1e8;

/// Keeps the first few, and counts the rest.
#[derive(Default)]
struct Warnings {
    first: Vec<String>,
    more: usize,
}

impl Warnings {
    fn add(&mut self, warning: String) {
        const MOST: usize = 50;
        if self.first.contains(&warning) {
            return;
        }
        if self.first.len() < MOST {
            self.first.push(warning);
        } else {
            self.more += 1;
        }
    }
}

/// A layer, with the offset and visibility that it inherits from the groups around it.
#[derive(Clone, Copy)]
struct Layer<'a> {
    element: &'a Element,
    offset: Vec2,
    is_hidden: bool,
    has_parallax: bool,
}

impl fmt::Display for Layer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the layer \"{:.40}\"", self.element.get("name").unwrap_or_default())
    }
}

impl<'a> Layer<'a> {
    /// Adds the layers in this group to `all`, bottom first.
    fn open(self, all: &mut Vec<Self>, warnings: &mut Warnings) -> Result<(), String> {
        for element in &self.element.children {
            let is = |name: &str, value: f32| element.number(name) == Ok(Some(value));
            let moves = |name: &str| element.get(name).is_some() && !is(name, 1.0);
            let layer = Self {
                element,
                offset: self.offset + element.vector("offsetx", "offsety")?,
                is_hidden: self.is_hidden || is("visible", 0.0) || is("opacity", 0.0),
                has_parallax: self.has_parallax || moves("parallaxx") || moves("parallaxy"),
            };
            match element.name.as_str() {
                "group" => layer.open(all, warnings)?,
                "layer" | "objectgroup" => all.push(layer),
                "imagelayer" => warnings.add(format!("{layer} is an image, so it is left out")),
                _ => {}
            }
        }
        Ok(())
    }

    /// Warns of a layer that is part of the level, but that Tiled hides or draws somewhere else.
    fn warn_of_looks(&self, warnings: &mut Warnings) {
        if self.is_hidden {
            warnings.add(format!("{self} is hidden, and is in the level all the same"));
        }
        if self.has_parallax {
            warnings.add(format!("{self} has a parallax factor, which is ignored"));
        }
    }
}

/// The map's custom properties that have not been read yet.
struct MapProperties<'a>(Properties<'a>);

impl MapProperties<'_> {
    fn take<T>(
        &mut self,
        name: &str,
        warnings: &mut Warnings,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        let text = self.0.remove(name)?;
        let value = parse(text.trim());
        if value.is_none() {
            warnings.add(format!("the map's {name:?} cannot be \"{text:.40}\", and is ignored"));
        }
        value
    }
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::Tiled(cause)
    }
}

pub(in crate::level) fn read(
    text: &str,
    path: &Path,
    warned: &mut Vec<String>,
) -> Result<Level, Fault> {
    let mut warnings = Warnings::default();
    let level = read_map(&Element::parse(text)?, path, &mut warnings)?;
    warned.extend(warnings.first);
    warned.extend((warnings.more > 0).then(|| format!("it has {} more warnings", warnings.more)));
    Ok(level)
}

fn stated_size(map: &Element) -> Result<Extent, Fault> {
    let tile_size = map.vector("tilewidth", "tileheight")?;
    if map.name != "map" {
        return Err(format!("it holds a <{:.20}>, not a <map>", map.name).into());
    } else if map.get("orientation") != Some("orthogonal") || tile_size != Vec2::splat(TILE as f32)
    {
        return Err(format!("it must be orthogonal, with tiles of {TILE} x {TILE} pixels").into());
    }
    let size = Extent::new(map.number("width")?.unwrap_or(0), map.number("height")?.unwrap_or(0));
    check_limits(size, 0).map(|()| size)
}

fn of_type<'a>(all: &'a [Placed], kind: &'a str) -> impl Iterator<Item = &'a Placed> {
    all.iter().filter(move |placed| placed.kind == kind)
}

fn read_map(map: &Element, path: &Path, warnings: &mut Warnings) -> Result<Level, Fault> {
    let size = stated_size(map)?;
    let mut layers = Vec::<Layer>::new();
    let mut files = Files::new();
    Layer { element: map, offset: Vec2::ZERO, is_hidden: false, has_parallax: false }
        .open(&mut layers, warnings)?;
    let tilesets = &Tilesets::of(map, path, &mut files)?;
    let tiles = Tiles::read(&layers, tilesets, warnings)?;
    let bounds = tiles.bounds(size)?;
    let reader =
        ObjectReader { map_path: path, tilesets, files, template_tilesets: Default::default() };
    let placed = reader.read(&layers, warnings)?;

    let mut stated = MapProperties(map.properties());
    let wraps = stated.take("wraps", warnings, |text| plain_word(text).parse().ok());
    let mut level =
        Level::bare(tiles.terrain(bounds, wraps.unwrap_or(false), warnings)?, Pixel::default());
    level.terrain = check_gates(level.terrain)?;
    add_objects(&mut level, &placed, bounds, warnings)?;
    let mut level = level.moved(Pixel::default() - bounds.corner().corner());
    if !level.frame().bounds().contains(TilePos::containing(level.start().centre())) {
        return Err(Fault::StartOutside);
    }
    let theme =
        |text: &str| Theme::ALL.into_iter().find(|&theme| lower_case(theme) == plain_word(text));
    level.theme = stated.take("theme", warnings, theme).unwrap_or_default();
    let coordinate =
        |text: &str| text.parse().ok().filter(|&at: &i32| (at as f32).abs() < FURTHEST);
    let [x, y] =
        ["corner_x", "corner_y"].map(|name| stated.take(name, warnings, coordinate).unwrap_or(0));
    level.corner = Pixel::new(x, y) + bounds.corner().corner();
    level.origin = stated.take("origin", warnings, |text| json::from_text(text).ok());
    let graph: Option<RoomGraph> =
        stated.take("graph", warnings, |text| json::from_text(text).ok());
    level = level.confirm_sockets()?;
    level.plan = graph.and_then(|graph| plan(&placed, graph, bounds));

    if stated.0.remove("fingerprint") != Some(&fingerprint(&level)) {
        level.origin = None;
        level.plan = level.plan.clone().and_then(|plan| reread(&level, plan));
        if let Some(Extent { width, height }) = level.player.map(PlayerBox::size) {
            warnings.add(format!("the start is {width} x {height} px, so the level is checked for a player of that size, and not for the helicopter"));
        }
    }
    if level.plan.is_none() && of_type(&placed, ROOM).chain(of_type(&placed, DOORWAY)).count() > 0 {
        warnings.add("its rooms and doorways do not match its graph or its cave, so they are left out, and rooms are found from the tiles".to_owned());
    }
    for name in stated.0.keys() {
        warnings.add(format!("the map has the property {name:?}, which is ignored"));
    }
    Ok(level)
}

/// Adds the objects, whose positions are still in the map's coordinates.
fn add_objects(
    level: &mut Level,
    all: &[Placed],
    bounds: TileRect,
    warnings: &mut Warnings,
) -> Result<(), Fault> {
    for placed in all {
        let Some(object) = placed.object(warnings)? else { continue };
        // An exit may lie just past the edge, as in the original game.
        if !object.rect().tiles().overlaps(bounds.grown(1, 1)) && object.kind != ObjectKind::Exit {
            warnings.add(format!("{placed} lies outside the map"));
        }
        level.objects.push(object);
    }
    check_limits(Extent::new(bounds.width, bounds.height), level.objects.len())?;
    for placed in of_type(all, HINT) {
        let text = placed.properties.get("text").cloned();
        if text.is_none() {
            warnings.add(format!("{placed} has no \"text\" property, so it shows nothing"));
        }
        level.hints.push(Hint { at: placed.rect.at, text: text.unwrap_or_default() });
    }
    let mut starts = of_type(all, START);
    let start = starts.next().ok_or("it has no object of the type \"start\"".to_owned())?;
    for extra in starts {
        warnings.add(format!("{extra} is left out, since {start} is the start"));
    }
    let Rect { at, size } = start.rect;
    if size != HULL && size.width != 0 {
        let player = PlayerBox::new(size.width as u32, size.height as u32);
        level.player = Some(player.map_err(|cause| format!("{start}: {cause}"))?);
    }
    level.start = at - level.player().at;
    Ok(())
}

fn plan(all: &[Placed], graph: RoomGraph, bounds: TileRect) -> Option<FloorPlan> {
    let tiles = |placed: &Placed| {
        Rect { at: placed.rect.at - bounds.corner().corner(), ..placed.rect }.tiles()
    };
    let names: Vec<String> = of_type(all, ROOM).map(|placed| placed.name.clone()).collect();
    let plan = FloorPlan {
        graph,
        centres: of_type(all, ROOM).map(|placed| tiles(placed).corner()).collect(),
        doorways: of_type(all, DOORWAY).map(tiles).collect(),
        room_names: if names.iter().all(String::is_empty) { Vec::new() } else { names },
    };
    check_plan(&plan, TileRect { x: 0, y: 0, ..bounds }).ok().map(|()| plan)
}

/// Reads the room graph again from the edited map. `None` if the rooms and doorways no longer divide the cave.
fn reread(level: &Level, mut plan: FloorPlan) -> Option<FloorPlan> {
    let rooms = plan.graph.room_count();
    let colors = plan.graph.color_count();
    let lists_people = !plan.graph.people().is_empty();
    plan.graph = RoomGraph::new(rooms, Color::ALL.len() as u8, Vec::new(), Vec::new()).ok()?;
    let map = RoomMap::of(level);
    let read = map.read_graph(level, &plan).ok()?;
    let colors = colors.max(level.colors_of_sockets());
    let graph =
        RoomGraph::with_parts(rooms, colors, read.doors().to_vec(), read.buttons().to_vec());
    plan.graph = map.with_additions(graph.ok()?, level, lists_people).ok()?;
    Some(plan)
}
