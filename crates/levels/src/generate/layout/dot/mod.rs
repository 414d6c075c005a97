//! Reads a layout from Graphviz DOT. `docs/layouts.md` gives the attributes.

mod syntax;
mod tokens;

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use self::syntax::{Dot, Edge, Node, NodeIndex};
use super::error::listed;
use super::{Layout, LayoutError};
use crate::graph::locking::{DoorPin, Pins, RoomPin};
use crate::graph::{Color, Door, Draft, RoomId};

/// The most people, and the most enemies, that a room can be given.
const MOST_IN_A_ROOM: u8 = 6;

/// Reads a door's color. It gives `Some(None)` for `none`, and `None` for a word that is not one of our colors.
fn color(word: &str) -> Option<Option<Color>> {
    let name = |color: Option<Color>| color.map_or("none".to_owned(), |color| color.to_string());
    [None]
        .into_iter()
        .chain(Color::ALL.map(Some))
        .find(|&color| name(color).eq_ignore_ascii_case(word.trim()))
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

/// Decodes the file as Latin-1, if it says that it is, as in `charset=latin1`.
pub(super) fn as_latin1(bytes: &[u8]) -> Option<String> {
    let text: String = bytes.iter().copied().map(char::from).collect();
    let plain = text.to_ascii_lowercase().replace([' ', '"', '-', '_'], "");
    let names = ["latin1", "l1", "iso88591", "isoir100"];
    names.iter().any(|name| plain.contains(&format!("charset={name}"))).then_some(text)
}

/// Names the format of a graph that is not DOT, and says how to get DOT.
fn other_format(text: &str) -> Option<&'static str> {
    let is_comment = |line: &str| line.starts_with(['#', '%', '`']);
    let words = text.lines().filter(|line| !is_comment(line)).flat_map(str::split_whitespace);
    if text.contains("<graphml") {
        return Some("it is GraphML, which Graphviz's `graphml2gv` turns into DOT");
    }
    if text.contains("<gexf") {
        return Some(
            "it is GEXF; export it from Gephi as GraphML, which Graphviz's `graphml2gv` turns into DOT",
        );
    }
    if text.contains("<mxfile") || text.contains("<mxGraphModel") {
        return Some(
            "it is a draw.io diagram; write its connections as DOT, like `graph { porch -- mill }`",
        );
    }
    Some(match words.take(2).collect_vec()[..] {
        ["graph", "[", ..] | ["graph[" | "Creator", ..] => {
            "it is GML, which Graphviz's `gml2gv` turns into DOT"
        }
        ["flowchart", ..] | ["graph", "TD" | "TB" | "BT" | "LR" | "RL" | "TD;" | "LR;"] => {
            "it is Mermaid; write its links as DOT, like `graph { porch -- mill }`"
        }
        _ => return None,
    })
}

pub(super) fn read(text: &str) -> Result<Layout, LayoutError> {
    let dot = syntax::parse(text).map_err(|error| match other_format(text) {
        // `graph TD` usually begins a Mermaid file. If the first line has a brace, it is a DOT graph named
        // `TD`.
        Some(format) if !text.trim_start().lines().take(1).any(|line| line.contains('{')) => {
            LayoutError::NotGraph(format.to_owned())
        }
        _ => error,
    })?;
    Ok(Reader::default().layout(dot, text))
}

/// Turns nodes and edges into pins, and notes everything that a level cannot use.
#[derive(Default)]
struct Reader {
    /// Each attribute that is not used, and how often the file has it.
    ignored: BTreeMap<String, usize>,
    /// For each warning, the nodes or edges that it is about.
    notes: BTreeMap<&'static str, BTreeSet<String>>,
    /// The edges that are drafts, each from its first node to its second.
    drafts: BTreeSet<[NodeIndex; 2]>,
}

impl Reader {
    fn ignore(&mut self, what: String) {
        *self.ignored.entry(what).or_default() += 1;
    }

    fn note(&mut self, warning: &'static str, subject: String) {
        self.notes.entry(warning).or_default().insert(subject);
    }

    /// For each pair of nodes, the colors that their edges ask for. `None` asks for a door that is always open.
    fn doors(&mut self, dot: &Dot) -> BTreeMap<[NodeIndex; 2], BTreeSet<Option<Color>>> {
        let mut doors: BTreeMap<[NodeIndex; 2], BTreeSet<Option<Color>>> = BTreeMap::new();
        let arcs: BTreeSet<[NodeIndex; 2]> =
            dot.edges.iter().map(|edge| [edge.from, edge.to]).collect();
        for &Edge { from, to, ref attributes } in &dot.edges {
            let name =
                || format!("\"{:.40}\" -- \"{:.40}\"", dot.nodes[from].name, dot.nodes[to].name);
            if from == to {
                self.note("an edge from a room to itself is no door", name());
                continue;
            } else if attributes.get("draft").is_some_and(|value| count(value) == Some(1)) {
                // A draft blows in the direction of the arrow that Graphviz would draw.
                let direction = attributes.get("dir").map(|value| &**value);
                self.drafts.insert(if direction == Some("back") { [to, from] } else { [from, to] });
                if direction == Some("both") {
                    self.note("a draft blows one way, from the first room to the second", name());
                }
                for (key, _) in
                    attributes.iter().filter(|(key, _)| !["draft", "dir"].contains(&&***key))
                {
                    self.ignore(format!("draft {key:.40}"));
                }
                continue;
            } else if dot.is_directed && !arcs.contains(&[to, from]) {
                self.note("an arrow is a door that goes both ways", name());
            }
            let colors = doors.entry([from.min(to), from.max(to)]).or_default();
            for (key, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
                match &**key {
                    "color" if let Some(color) = color(value) => _ = colors.insert(color),
                    "draft" if count(value) == Some(0) => {}
                    "color" => self.ignore(format!("edge color={value:.20}")),
                    "style" if value.starts_with("invis") => {
                        self.note("an invisible edge is a door like any other", name())
                    }
                    _ => self.ignore(format!("edge {key:.40}")),
                }
            }
        }
        doors
    }

    fn pin(&mut self, node: &Node, is_start: bool) -> RoomPin {
        let mut pin = RoomPin::default();
        for (key, value) in node.attributes.iter().filter(|(_, value)| !value.is_empty()) {
            match &**key {
                "button"
                    if let Some(colors) =
                        value.split(',').map(color).collect::<Option<Vec<_>>>() =>
                {
                    pin.buttons = Some(colors.into_iter().flatten().sorted().dedup().collect());
                }
                "socket"
                    if let Some(colors) =
                        value.split(',').map(color).collect::<Option<Vec<_>>>() =>
                {
                    pin.sockets = Some(colors.into_iter().flatten().collect());
                }
                "cell" if let Some(count) = count(value) => pin.has_cell = count > 0,
                "people" if let Some(count) = count(value) => pin.people = Some(count),
                "enemies" if is_start && count(value) > Some(0) => {
                    self.ignore("enemies in the start room".to_owned())
                }
                "enemies" if let Some(count) = count(value) => pin.enemies = Some(count),
                "start" if count(value) == Some(is_start.into()) => {}
                "label"
                    if (is_start && &**value == "s")
                        || [node.name.as_str(), "\\N"].contains(&&**value) => {}
                "style" if value.starts_with("invis") => self.note(
                    "an invisible node is a room like any other",
                    format!("\"{:.40}\"", node.name),
                ),
                "button" | "socket" | "cell" | "people" | "enemies" | "start" => {
                    self.ignore(format!("node {key}={value:.20}"))
                }
                _ => self.ignore(format!("node {key:.40}")),
            }
        }
        pin
    }

    /// Makes sure that exactly one of the pinned sockets holds the cell, if there are any.
    fn settle_cell(&mut self, rooms: &mut [RoomPin], nodes: &[Node]) {
        let with_socket = || {
            rooms
                .iter()
                .positions(|pin| pin.sockets.as_ref().is_some_and(|colors| !colors.is_empty()))
        };
        let holder = with_socket().find(|&room| rooms[room].has_cell).or(with_socket().next());
        for (room, pin) in rooms
            .iter_mut()
            .enumerate()
            .filter(|(room, pin)| pin.has_cell != (holder == Some(*room)))
        {
            let warning = match pin.has_cell {
                true => {
                    "a level has one cell, and it starts in a socket, so `cell` is ignored here"
                }
                false => "no socket has `cell=true`, so the cell starts in the first",
            };
            self.note(warning, format!("\"{:.40}\"", nodes[room].name));
            pin.has_cell ^= true;
        }
    }

    fn layout(mut self, mut dot: Dot, text: &str) -> Layout {
        let with = |key: &str, test: fn(&str) -> bool| {
            dot.nodes
                .iter()
                .position(|node| node.attributes.get(key).is_some_and(|value| test(value)))
        };
        let start = with("start", |value| count(value) == Some(1))
            .or(with("label", is_marked_start))
            .unwrap_or(0);
        let room = |node: NodeIndex| {
            RoomId(if node == start { 0 } else { (node + usize::from(node < start)) as u8 })
        };
        let mut doors: Vec<DoorPin> = Vec::new();
        for ([a, b], colors) in self.doors(&dot) {
            let pin = |color: Option<Color>| DoorPin {
                door: Door::new(room(a), room(b), color),
                is_pinned: !colors.is_empty(),
                draft_to: None,
            };
            doors.extend(colors.iter().copied().pad_using(1, |_| None).map(pin));
        }
        doors.extend(
            self.drafts
                .iter()
                .map(|ends| DoorPin::draft(Draft { from: room(ends[0]), to: room(ends[1]) })),
        );
        dot.nodes[..=start].rotate_right(1);
        let mut rooms: Vec<RoomPin> =
            dot.nodes.iter().enumerate().map(|(at, node)| self.pin(node, at == 0)).collect();
        self.settle_cell(&mut rooms, &dot.nodes);
        for key in dot.graph_keys.iter().filter(|&key| &**key != "charset") {
            self.ignore(format!("graph {key:.40}"));
        }
        for (warning, subjects) in self.notes {
            dot.warnings.push(format!("{warning}: {}", listed(&Vec::from_iter(subjects))));
        }
        if !self.ignored.is_empty() {
            let counted = self
                .ignored
                .iter()
                .map(|(what, times)| format!("{} ({times})", what.escape_debug()));
            let all = listed(&counted.collect_vec());
            dot.warnings
                .push(format!("these attributes cannot be honoured, and are ignored: {all}"));
        }
        Layout {
            text: text.to_owned(),
            names: dot.nodes.into_iter().map(|node| node.name).collect(),
            pins: Pins { doors, rooms },
            warning: (!dot.warnings.is_empty()).then(|| dot.warnings.join("; ")),
        }
    }
}
