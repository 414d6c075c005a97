//! Reads a layout from Graphviz DOT. `docs/layouts.md` gives the attributes.

use std::collections::{BTreeMap, BTreeSet};

use graphviz_rust::dot_structures::{
    Attribute, EdgeTy, Graph, GraphAttributes, Id, NodeId, Stmt, Vertex,
};
use itertools::Itertools;

use super::error::listed;
use super::spelling::respelled;
use super::{Layout, LayoutError};
use crate::graph::locking::{DoorPin, Pins, RoomPin};
use crate::graph::{Color, Door, RoomGraph, RoomId};

/// The most people, and the most enemies, that a room can be given.
const MOST_IN_A_ROOM: u8 = 6;
/// A layout of 80 rooms takes about 5 KB.
const MOST_BYTES: usize = 1 << 20;

type Attributes = BTreeMap<String, String>;

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Node {
    name: String,
    attributes: Attributes,
}

/// What the statements come to.
#[derive(Default)]
struct Reader {
    nodes: Vec<Node>,
    places: BTreeMap<String, usize>,
    /// For each pair of places, the colors that its arcs pin. `None` pins it open.
    doors: BTreeMap<[usize; 2], BTreeSet<Option<Color>>>,
    /// Each attribute that is not honoured, and how often it came.
    ignored: BTreeMap<String, usize>,
}

fn text_of(id: &Id) -> String {
    let (Id::Html(text) | Id::Escaped(text) | Id::Plain(text) | Id::Anonymous(text)) = id;
    let inside = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text);
    inside.replace("\\\n", "").split("\\\\").map(|part| part.replace("\\\"", "\"")).join("\\")
}

fn set(attributes: &mut Attributes, list: &[Attribute]) {
    attributes.extend(
        list.iter().map(|Attribute(key, value)| (text_of(key), text_of(value).trim().to_owned())),
    );
}

/// The outer `None` is for a word that is no color of ours.
fn color(word: &str) -> Option<Option<Color>> {
    let name = |color: Option<Color>| color.map_or("none".to_owned(), |color| color.to_string());
    Color::OF_LAYER.into_iter().find(|&color| name(color).eq_ignore_ascii_case(word.trim()))
}

fn count(word: &str) -> Option<u8> {
    match word.to_ascii_lowercase().as_str() {
        "true" | "yes" => Some(1),
        "false" | "no" | "none" => Some(0),
        number => number.parse().ok().filter(|&count| count <= MOST_IN_A_ROOM),
    }
}

fn is_marked_start(label: &str) -> bool {
    label.replace("\\n", "").split(',').any(|mark| mark.trim() == "s")
}

/// The parser's message has the place, the line, and what it expected.
fn syntax_error(message: &str, text: &str) -> LayoutError {
    let line =
        message.split_once("--> ").and_then(|(_, place)| place.split(':').next()?.parse().ok());
    let line: usize = line.unwrap_or(1);
    let cause = match text.lines().nth(line - 1).map(str::trim).filter(|found| !found.is_empty()) {
        Some(found) => format!("`{found:.60}` is not what DOT allows there"),
        None if text.trim().is_empty() => "the file is empty".to_owned(),
        None => "the file ends before its graph does".to_owned(),
    };
    LayoutError::Syntax { line, cause }
}

pub(super) fn read(text: &str) -> Result<Layout, LayoutError> {
    if text.len() > MOST_BYTES {
        return Err(LayoutError::NotGraph(format!("it is over {} MB", MOST_BYTES >> 20)));
    }
    let parsed =
        graphviz_rust::parse(&respelled(text)?).map_err(|message| syntax_error(&message, text))?;
    let (Graph::Graph { stmts, .. } | Graph::DiGraph { stmts, .. }) = parsed;
    let mut reader = Reader::default();
    reader.block(&stmts, Defaults::default());
    LayoutError::check_rooms(reader.nodes.len())?;
    Ok(reader.into_layout(text))
}

impl Reader {
    fn ignore(&mut self, what: String) {
        *self.ignored.entry(what).or_default() += 1;
    }

    fn node(&mut self, id: &Id, defaults: &Defaults) -> usize {
        *self.places.entry(text_of(id)).or_insert_with_key(|name| {
            self.nodes.push(Node { name: name.clone(), attributes: defaults.node.clone() });
            self.nodes.len() - 1
        })
    }

    /// Returns the places of the nodes that it names.
    fn block(&mut self, statements: &[Stmt], mut defaults: Defaults) -> BTreeSet<usize> {
        let mut named: BTreeSet<usize> = BTreeSet::new();
        for statement in statements {
            match statement {
                Stmt::Node(node) => {
                    let place = self.node(&node.id.0, &defaults);
                    set(&mut self.nodes[place].attributes, &node.attributes);
                    named.insert(place);
                }
                Stmt::Edge(edge) => {
                    let mut attributes = defaults.edge.clone();
                    set(&mut attributes, &edge.attributes);
                    named.extend(self.edge(&edge.ty, &attributes, &defaults));
                }
                Stmt::Subgraph(inner) => named.extend(self.block(&inner.stmts, defaults.clone())),
                Stmt::GAttribute(GraphAttributes::Node(list)) => set(&mut defaults.node, list),
                Stmt::GAttribute(GraphAttributes::Edge(list)) => set(&mut defaults.edge, list),
                Stmt::GAttribute(GraphAttributes::Graph(list)) => {
                    list.iter().for_each(|Attribute(key, _)| {
                        self.ignore(format!("graph {}", text_of(key)))
                    });
                }
                Stmt::Attribute(Attribute(key, _)) => {
                    self.ignore(format!("graph {}", text_of(key)))
                }
            }
        }
        named
    }

    fn edge(&mut self, ends: &EdgeTy, attributes: &Attributes, defaults: &Defaults) -> Vec<usize> {
        let mut pinned: Option<Option<Color>> = None;
        for (key, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
            match key.as_str() {
                "color" if let Some(color) = color(value) => pinned = Some(color),
                "color" => self.ignore(format!("edge color={value:.20}")),
                _ => self.ignore(format!("edge {key}")),
            }
        }
        let chain: Vec<&Vertex> = match ends {
            EdgeTy::Pair(from, to) => vec![from, to],
            EdgeTy::Chain(all) => all.iter().collect(),
        };
        let places = |vertex: &Vertex| match vertex {
            Vertex::N(NodeId(Id::Plain(_), _)) => BTreeSet::new(),
            Vertex::N(node) => BTreeSet::from([self.node(&node.0, defaults)]),
            Vertex::S(inner) => self.block(&inner.stmts, defaults.clone()),
        };
        let groups: Vec<BTreeSet<usize>> = chain.into_iter().map(places).collect();
        // With too many nodes the file is refused, and their pairs could be very many.
        for (from, to) in groups
            .iter()
            .tuple_windows()
            .filter(|_| self.nodes.len() <= RoomGraph::MAX_ROOMS.into())
        {
            for (&a, &b) in from.iter().cartesian_product(to).filter(|(a, b)| a != b) {
                self.doors.entry([a.min(b), a.max(b)]).or_default().extend(pinned);
            }
        }
        groups.into_iter().flatten().collect()
    }

    fn pin(&mut self, node: &Node, is_start: bool) -> RoomPin {
        let mut pin = RoomPin::default();
        for (key, value) in node.attributes.iter().filter(|(_, value)| !value.is_empty()) {
            match key.as_str() {
                "button"
                    if let Some(colors) =
                        value.split(',').map(color).collect::<Option<Vec<_>>>() =>
                {
                    pin.buttons = Some(colors.into_iter().flatten().sorted().dedup().collect());
                }
                "people" if let Some(count) = count(value) => pin.people = Some(count),
                "enemies" if is_start && count(value) > Some(0) => {
                    self.ignore("enemies in the start room".to_owned())
                }
                "enemies" if let Some(count) = count(value) => pin.enemies = Some(count),
                "start" if count(value) == Some(is_start.into()) => {}
                "label"
                    if (is_start && value == "s")
                        || [node.name.as_str(), "\\N"].contains(&value.as_str()) => {}
                "button" | "people" | "enemies" | "start" => {
                    self.ignore(format!("node {key}={value:.20}"))
                }
                _ => self.ignore(format!("node {key}")),
            }
        }
        pin
    }

    fn into_layout(mut self, text: &str) -> Layout {
        let mut nodes = std::mem::take(&mut self.nodes);
        let with = |key: &str, test: fn(&str) -> bool| {
            nodes.iter().position(|node| node.attributes.get(key).is_some_and(|value| test(value)))
        };
        let start = with("start", |value| count(value) == Some(1))
            .or(with("label", is_marked_start))
            .unwrap_or(0);
        nodes[..=start].rotate_right(1);
        let room = |place: usize| {
            RoomId(if place == start { 0 } else { (place + usize::from(place < start)) as u8 })
        };
        let mut doors: Vec<DoorPin> = Vec::new();
        for (&[a, b], colors) in &self.doors {
            let pin = |color: Option<Color>| DoorPin {
                door: Door::new(room(a), room(b), color),
                is_pinned: !colors.is_empty(),
            };
            doors.extend(colors.iter().copied().pad_using(1, |_| None).map(pin));
        }
        let rooms =
            nodes.iter().enumerate().map(|(place, node)| self.pin(node, place == 0)).collect();
        let ignored = self
            .ignored
            .iter()
            .map(|(what, times)| format!("{} ({times})", what.escape_debug()))
            .collect_vec();
        Layout {
            text: text.to_owned(),
            names: nodes.into_iter().map(|node| node.name).collect(),
            pins: Pins { doors, rooms },
            warning: (!ignored.is_empty()).then(|| {
                format!(
                    "these attributes cannot be honoured, and are ignored: {}",
                    listed(&ignored)
                )
            }),
        }
    }
}
