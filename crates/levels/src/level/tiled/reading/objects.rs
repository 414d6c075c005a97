//! Reads the object layers. An object takes from its template and its tile whatever it does not state.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use glam::Vec2;
use itertools::Itertools;
use rescue_platform::json;

use super::tilesets::{Files, TileInfo, Tilesets};
use super::xml::{Element, plain_word};
use super::{FURTHEST, Layer, Warnings};
use crate::graph::Color;
use crate::level::tiled::{DOORWAY, HINT, ROOM, START};
use crate::level::{Extent, Heading, Object, ObjectKind, Pixel, Rect};
use crate::names::lower_case;

/// The most objects in a map. Notes and the graph's rooms and doorways count too.
const MOST_OBJECTS: usize = 10_000;
/// The most bytes that a text may have.
const LONGEST_TEXT: usize = 10_000;
const KNOWN_PROPERTIES: [&str; 5] = ["color", "classic_id", "text", "towards", "cell"];

/// An object of the map that has a type.
pub(super) struct Placed {
    id: u32,
    pub name: String,
    pub kind: String,
    /// The upright box around what Tiled draws.
    pub rect: Rect,
    pub properties: BTreeMap<String, String>,
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "object {} ({})", self.id, self.kind)
    }
}

/// An object's own element, and then that of its template if it has one.
struct Sources<'a>(Vec<&'a Element>);

impl Sources<'_> {
    /// The first element that states this attribute.
    fn stating(&self, name: &str) -> &Element {
        self.0.iter().find(|element| element.get(name).is_some()).unwrap_or(&self.0[0])
    }

    fn number(&self, name: &str) -> Result<Option<f32>, String> {
        self.stating(name).number(name)
    }

    fn child(&self, name: &str) -> Option<&Element> {
        self.0.iter().find_map(|element| element.child(name))
    }

    /// The points that bound its shape, measured from its position and before it is rotated.
    fn outline(&self, tile: Option<TileInfo>) -> Result<Vec<Vec2>, String> {
        if let Some(line) = self.child("polygon").or(self.child("polyline")) {
            let numbers = line.get("points").unwrap_or("0,0").split([' ', ',']);
            let points = numbers.map(|number| number.parse().unwrap_or(f32::NAN)).tuples();
            return Ok(points.map(|(x, y)| Vec2::new(x, y)).collect());
        }
        let usual = tile.map(TileInfo::size).transpose()?.unwrap_or_default();
        let size = Vec2::new(
            self.number("width")?.unwrap_or(usual.x),
            self.number("height")?.unwrap_or(usual.y),
        );
        let corner = match tile {
            Some(tile) => tile.offset()? * size / usual.max(Vec2::ONE) - tile.anchor() * size,
            None => Vec2::ZERO,
        };
        Ok([Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|share| corner + share * size).into())
    }

    /// `None` if it is out of range.
    fn rect(&self, tile: Option<TileInfo>, offset: Vec2) -> Result<Option<Rect>, String> {
        let (sin, cos) = libm::sincosf(self.number("rotation")?.unwrap_or(0.0).to_radians());
        let position = offset + self.0[0].vector("x", "y")?;
        let outline = self.outline(tile)?;
        let points = outline.iter().map(|&point| position + Vec2::new(cos, sin).rotate(point));
        let is_in_range =
            points.clone().all(|point| point.abs().cmplt(Vec2::splat(FURTHEST)).all());
        let corners = points.clone().reduce(Vec2::min).zip(points.reduce(Vec2::max));
        Ok(corners
            .filter(|_| is_in_range)
            .map(|(first, last)| Rect::between(Pixel::nearest(first), Pixel::nearest(last))))
    }
}

/// Where the objects' templates and tiles come from.
pub(super) struct ObjectReader<'a> {
    pub map_path: &'a Path,
    pub tilesets: &'a Tilesets,
    pub files: Files,
    pub template_tilesets: BTreeMap<PathBuf, Tilesets>,
}

impl ObjectReader<'_> {
    /// Reads every object, in the order of their IDs.
    pub fn read(
        mut self,
        layers: &[Layer],
        warnings: &mut Warnings,
    ) -> Result<Vec<Placed>, String> {
        if layers.iter().flat_map(|layer| layer.element.all("object")).count() > MOST_OBJECTS {
            return Err(format!(
                "it has more than the limit of {MOST_OBJECTS} objects of all kinds"
            ));
        }
        let mut all: Vec<Placed> = Vec::new();
        for layer in layers {
            let before = all.len();
            for element in layer.element.all("object") {
                all.extend(self.placed(element, layer, warnings)?);
            }
            if all.len() > before {
                layer.warn_of_looks(warnings);
            }
        }
        all.sort_by_key(|placed| placed.id);
        Ok(all)
    }

    /// `None` for an object with no type.
    fn placed(
        &mut self,
        element: &Element,
        layer: &Layer,
        warnings: &mut Warnings,
    ) -> Result<Option<Placed>, String> {
        let path = element.get("template").map(|name| self.map_path.with_file_name("").join(name));
        let template = path.as_ref().map(|path| self.files.open(path)).transpose()?;
        let mut tilesets = self.tilesets;
        if let Some((path, template)) =
            path.zip(template.as_ref()).filter(|_| element.get("gid").is_none())
        {
            if !self.template_tilesets.contains_key(&path) {
                let own = Tilesets::of(template, &path, &mut self.files)?;
                self.template_tilesets.insert(path.clone(), own);
            }
            tilesets = &self.template_tilesets[&path];
        }
        let inherited = template.as_ref().and_then(|template| template.child("object"));
        let sources = Sources([element].into_iter().chain(inherited).collect());
        let tile = sources.stating("gid").number("gid")?.and_then(|number| tilesets.tile(number));
        let nearest_first = || sources.0.iter().copied().chain(tile.and_then(|tile| tile.element));
        let id = element.number("id")?.unwrap_or(0);
        let name = sources.stating("name").get("name").unwrap_or_default();
        let Some(kind) = nearest_first().find_map(Element::kind) else {
            let name =
                if name.is_empty() { String::new() } else { format!(", named \"{name:.40}\",") };
            warnings.add(format!(
                "object {id}{name} in {layer} has no type (or class), so it is left out"
            ));
            return Ok(None);
        };
        let mut properties: BTreeMap<String, String> = BTreeMap::new();
        let shown_text = sources.child("text").map(|text| ("text".to_owned(), text.text.as_str()));
        for (key, value) in nearest_first().flat_map(Element::properties).chain(shown_text) {
            if !KNOWN_PROPERTIES.contains(&&*key) {
                warnings.add(format!(
                    "object {id} ({kind}) has the property {key:?}, which is ignored"
                ));
            } else if value.len().max(name.len()) > LONGEST_TEXT {
                return Err(format!(
                    "object {id} has a text past the limit of {LONGEST_TEXT} bytes"
                ));
            } else {
                properties.entry(key).or_insert_with(|| value.to_owned());
            }
        }
        let rect =
            sources.rect(tile, layer.offset)?.ok_or(format!("object {id} is out of range"))?;
        let placed = Placed { id, name: format!("{name:.LONGEST_TEXT$}"), kind, rect, properties };
        if sources.stating("visible").get("visible") == Some("0") {
            warnings.add(format!("{placed} is hidden, and is in the level all the same"));
        }
        if sources.number("rotation")?.is_some_and(|degrees| degrees % 360.0 != 0.0) {
            warnings.add(format!("{placed} is rotated; it is put upright where Tiled draws it"));
        }
        Ok(Some(placed))
    }
}

impl Placed {
    /// The level's object. `None` for a type that only a map has, such as a room or a doorway.
    pub fn object(&self, warnings: &mut Warnings) -> Result<Option<Object>, String> {
        if [START, HINT, ROOM, DOORWAY].contains(&&*self.kind) {
            return Ok(None);
        }
        let stated = |name: &str| self.properties.get(name).map(|value| plain_word(value));
        let color = Color::ALL.into_iter().find(|known| Some(known.to_string()) == stated("color"));
        let towards =
            Heading::ALL.into_iter().find(|&way| Some(lower_case(way)) == stated("towards"));
        let cell = stated("cell").map_or(Some(false), |cell| cell.parse().ok());
        let is_socket = self.kind == "socket";
        let is_draft = self.kind == "draft";
        for (name, is_wanted, is_known, values) in [
            (
                "color",
                is_socket || ["button", "beam"].contains(&&*self.kind),
                color.is_some(),
                "blue, red, green or yellow",
            ),
            ("towards", is_draft, towards.is_some(), "left, right, up or down"),
            ("cell", is_socket, cell.is_some(), "true or false"),
        ] {
            if is_wanted && !is_known {
                return Err(format!(
                    "object {}: a {} needs a {name:?} of {values}",
                    self.id, self.kind
                ));
            } else if !is_wanted && stated(name).is_some() {
                warnings.add(format!("{self} has a {name:?}, which is ignored"));
            }
        }
        let Extent { width, height } = self.rect.size;
        let fields = serde_json::json!({
            "kind": self.kind, "color": color, "towards": towards, "cell": cell, "width": width, "height": height
        });
        let kind: ObjectKind =
            json::from_value(&fields).map_err(|cause| format!("object {}: {cause}", self.id))?;
        let drawn = self.rect.size;
        let real = kind.size();
        if drawn != real && drawn != Extent::new(0, 0) {
            warnings.add(format!(
                "{self} is drawn {} x {} px, but is always {} x {}; its top-left corner is kept",
                drawn.width, drawn.height, real.width, real.height
            ));
        }
        let classic_id = self.properties.get("classic_id").and_then(|id| id.parse().ok());
        Ok(Some(Object { kind, at: self.rect.at, classic_id }))
    }
}
