//! Writes a `.tmx`: one layer of tiles, and layers of objects.

use std::fmt::Display;

use itertools::Itertools;
use rescue_platform::json;

use super::{DOORWAY, HINT, ROOM, START, TILES, fingerprint, object_type, tile_type, tileset_name};
use crate::graph::Color;
use crate::level::picture::art::Tint;
use crate::level::{Extent, Level, ObjectKind, Rect, TILE, Tile};
use crate::names::lower_case;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Layer {
    Objects,
    People,
    Enemies,
    Button(Color),
    Sockets,
    Drafts,
    Graph,
}

/// An object of the map. One with no size is a point.
struct Entry {
    layer: Layer,
    kind: String,
    name: String,
    rect: Rect,
    properties: Vec<String>,
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\n' | '\r' | '\t' => format!("&#{};", u32::from(c)),
        // XML cannot hold the other control characters.
        ..' ' => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn property(name: &str, kind: &str, value: impl Display) -> String {
    format!(r#"<property name="{name}" type="{kind}" value="{}"/>"#, escaped(&value.to_string()))
}

impl Layer {
    fn name(self) -> String {
        if let Self::Button(color) = self { format!("{color} buttons") } else { lower_case(self) }
    }

    fn tint(self) -> Tint {
        match self {
            Self::Objects => Tint::hex(0xf27a26),
            Self::People => Tint::hex(0x5ff2e6),
            Self::Enemies => Tint::hex(0xff8ad8),
            Self::Button(color) => Tint::of_door(Some(color)),
            Self::Sockets => Tint::hex(0xffe98a),
            Self::Drafts => Tint::WIND,
            Self::Graph => Tint::hex(0x8a8fa8),
        }
    }
}

/// The map's objects, in the order of their IDs. The reader uses that order.
fn entries(level: &Level) -> Vec<Entry> {
    let entry = |layer: Layer, kind: &str, rect: Rect| Entry {
        layer,
        kind: kind.to_owned(),
        name: String::new(),
        rect,
        properties: Vec::new(),
    };
    let point = |at| Rect { at, size: Extent::new(0, 0) };
    let mut all =
        vec![Entry { name: START.to_owned(), ..entry(Layer::Objects, START, level.player()) }];
    for object in &level.objects {
        let layer = match object.kind {
            ObjectKind::Button { color } => Layer::Button(color),
            ObjectKind::Socket { .. } => Layer::Sockets,
            ObjectKind::Draft { .. } => Layer::Drafts,
            ObjectKind::Person => Layer::People,
            kind if kind.cause().is_some() => Layer::Enemies,
            _ => Layer::Objects,
        };
        let color = object.kind.any_color().map(|color| property("color", "string", color));
        let more = match object.kind {
            ObjectKind::Socket { cell, .. } => Some(property("cell", "bool", cell)),
            ObjectKind::Draft { towards, .. } => {
                Some(property("towards", "string", lower_case(towards)))
            }
            _ => None,
        };
        let id = object.classic_id.map(|id| property("classic_id", "int", id));
        all.push(Entry {
            properties: color.into_iter().chain(more).chain(id).collect(),
            ..entry(layer, &object_type(object.kind), object.rect())
        });
    }
    for hint in &level.hints {
        all.push(Entry {
            properties: vec![property("text", "string", &hint.text)],
            ..entry(Layer::Objects, HINT, point(hint.at))
        });
    }
    if let Some(plan) = &level.plan {
        for (room, centre) in plan.centres.iter().enumerate() {
            let name = plan.room_names.get(room).cloned().unwrap_or_default();
            all.push(Entry { name, ..entry(Layer::Graph, ROOM, point(centre.corner())) });
        }
        all.extend(
            plan.doorways.iter().map(|doorway| entry(Layer::Graph, DOORWAY, doorway.pixels())),
        );
    }
    all
}

fn object(
    id: usize,
    Entry { kind, name, rect: Rect { at, size }, properties, .. }: &Entry,
) -> String {
    let (size, shape) = match size.width {
        0 => (String::new(), "<point/>"),
        width => (format!(r#" width="{width}" height="{}""#, size.height), ""),
    };
    let properties = if properties.is_empty() {
        String::new()
    } else {
        format!("<properties>{}</properties>", properties.concat())
    };
    format!(
        r#"  <object id="{id}" name="{}" type="{kind}" x="{}" y="{}"{size}>{properties}{shape}</object>"#,
        escaped(name),
        at.x,
        at.y
    )
}

fn map_properties(level: &Level) -> Vec<String> {
    let mut all = vec![
        property("theme", "string", lower_case(level.theme)),
        property("wraps", "bool", level.terrain.wraps()),
        property("corner_x", "int", level.corner.x),
        property("corner_y", "int", level.corner.y),
    ];
    all.extend(
        level
            .plan
            .iter()
            .map(|plan| property("graph", "string", json::to_text(&plan.graph, 0).trim())),
    );
    all.extend(
        level.origin.map(|origin| property("origin", "string", json::to_text(&origin, 0).trim())),
    );
    all.push(property("fingerprint", "string", fingerprint(level)));
    all
}

pub(in crate::level) fn write(level: &Level) -> String {
    let width = level.terrain.width();
    let height = level.terrain.height();
    let entries = entries(level);
    let gid =
        |tile: &Tile| TILES.iter().position(|other| other == tile).map_or(0, |place| place + 1);
    let rows = level.terrain.0.rows().map(|row| row.iter().map(gid).join(",")).join(",\n");
    let properties = map_properties(level).join("\n  ");
    let tiles = TILES
        .iter()
        .enumerate()
        .map(|(id, &tile)| format!(r#"<tile id="{id}" type="{}"/>"#, tile_type(tile)))
        .join("\n  ");
    let mut layers: Vec<Layer> = Vec::new();
    for entry in &entries {
        if !layers.contains(&entry.layer) {
            layers.push(entry.layer);
        }
    }
    let group = |(id, &layer): (usize, &Layer)| {
        let own = (1..).zip(&entries).filter(|(_, entry)| entry.layer == layer);
        let color = layer.tint().0.map(|part| format!("{part:02x}")).concat();
        let objects = own.map(|(id, entry)| object(id, entry)).join("\n");
        format!(
            " <objectgroup id=\"{id}\" name=\"{}\" color=\"#{color}\">\n{objects}\n </objectgroup>\n",
            layer.name()
        )
    };
    format!(
        r##"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" renderorder="right-down" width="{width}" height="{height}" tilewidth="{TILE}" tileheight="{TILE}" infinite="0" backgroundcolor="#14101f" nextlayerid="{next_layer}" nextobjectid="{next_object}">
 <properties>
  {properties}
 </properties>
 <tileset firstgid="1" name="rescue-elite" tilewidth="{TILE}" tileheight="{TILE}" tilecount="{count}" columns="{count}">
  <image source="{image}" width="{image_width}" height="{TILE}"/>
  {tiles}
 </tileset>
 <layer id="1" name="terrain" width="{width}" height="{height}">
  <data encoding="csv">
{rows}
</data>
 </layer>
{groups}</map>
"##,
        next_layer = layers.len() + 2,
        next_object = entries.len() + 1,
        count = TILES.len(),
        image = tileset_name(level.theme),
        image_width = TILE * TILES.len() as i32,
        groups = (2..).zip(&layers).map(group).join(""),
    )
}
