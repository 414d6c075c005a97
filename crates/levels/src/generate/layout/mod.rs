//! A designer's own rooms and doors, and the level that is made of them.

mod corridors;
mod dot;
mod error;
mod furnishing;
mod generation;
mod relaxation;
#[cfg(test)]
mod tests;

use std::path::Path;

use itertools::Itertools;
use petgraph::graph::UnGraph;
use petgraph::visit::Dfs;
use rand::seq::SliceRandom;
use rescue_platform::json;
use rescue_platform::storage::{self, FileError};
use serde::{Deserialize, Serialize};

pub use self::error::LayoutError;
pub use self::generation::{LayoutRequest, generate_layout, generate_layout_with};
use super::embedding::Link;
use crate::graph::is_planar;
use crate::graph::locking::{DoorPin, Pins, RoomPin};
use crate::graph::{RoomGraph, RoomId};
use crate::random::stream;

/// A layout of 80 rooms takes about 5 KB.
const MOST_MEGABYTES: u64 = 1;

/// A designer's rooms and doors, with any colors, buttons and objects that the designer has fixed. The rooms
/// are connected, and no doors cross.
///
/// ```
/// use rescue_elite::generate::{Layout, LayoutRequest, generate_layout};
///
/// let layout = Layout::parse("graph { hall -- crypt -- well -- hall; crypt -- vault [color=red] }")?;
/// let level = generate_layout(&LayoutRequest::new(layout, 7))?;
/// assert_eq!(level.plan().unwrap().room_names, ["hall", "crypt", "well", "vault"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    text: String,
    names: Vec<String>,
    /// What the designer has fixed, with the doors sorted.
    pins: Pins,
    warning: Option<String>,
}

impl Layout {
    /// Reads Graphviz DOT, or a line of `graphs` output. In such a line every door and button counts as pinned.
    pub fn parse(text: &str) -> Result<Self, LayoutError> {
        let mut layout = if text.trim_start().starts_with('{') {
            Self::of_line(text)?
        } else if text.len() as u64 > MOST_MEGABYTES << 20 {
            return Err(LayoutError::Limit(format!("{MOST_MEGABYTES} MB of DOT")));
        } else {
            dot::read(text)?
        };
        layout.pins.doors.sort();
        layout.confirm_joined()?;
        layout.confirm_planar()?;
        if layout.pins.sockets().count() > RoomGraph::MAX_SOCKETS {
            return Err(LayoutError::Limit(format!("{} sockets", RoomGraph::MAX_SOCKETS)));
        }
        match layout.pins.doors.len() {
            doors if doors > RoomGraph::MAX_DOORS => Err(LayoutError::TooManyDoors(doors)),
            _ => Ok(layout),
        }
    }

    /// Reads a file that [`Self::parse`] takes.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let text = storage::read_text(path).or_else(|error| {
            let bytes = storage::read_bytes_within(path, MOST_MEGABYTES).unwrap_or_default();
            dot::as_latin1(&bytes).ok_or(error)
        })?;
        Self::parse(&text).map_err(|cause| FileError::new(path, cause))
    }

    /// The start room's name, and then the others in the order of the file.
    pub fn room_names(&self) -> &[String] {
        &self.names
    }

    /// A warning that lists everything in the file that a level cannot use.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// Whether the file's name, such as `keep.dot`, marks it as a layout and not a level.
    #[doc(hidden)]
    pub fn is_named(path: &Path) -> bool {
        ["dot", "gv"].iter().any(|extension| storage::has_extension(path, extension))
    }

    fn of_line(text: &str) -> Result<Self, LayoutError> {
        let mut lines = text.trim().lines();
        let first: Option<RoomGraph> = lines.next().and_then(|line| json::from_text(line).ok());
        let warning =
            lines.next().and(first.as_ref()).map(|_| "only its first graph is used".to_owned());
        let graph = first.map_or_else(|| json::from_text(text), Ok);
        let graph = graph.map_err(|cause| LayoutError::NotGraph(cause.to_string()))?;
        LayoutError::check_rooms(graph.room_count().into())?;
        let pin = |room: RoomId| {
            let buttons = graph.buttons().iter().filter(|button| button.room == room);
            RoomPin {
                buttons: Some(buttons.map(|button| button.color).collect()),
                has_cell: graph.holder().is_some_and(|socket| socket.room == room),
                sockets: graph.cell().map(|_| graph.sockets_in(room)),
                people: (!graph.people().is_empty()).then(|| graph.people().contains(&room).into()),
                ..RoomPin::default()
            }
        };
        let doors =
            graph.doors().iter().map(|&door| DoorPin { door, is_pinned: true, draft_to: None });
        let doors = doors.chain(graph.drafts().iter().copied().map(DoorPin::draft)).collect();
        Ok(Self {
            text: text.to_owned(),
            names: graph.rooms().map(|room| room.0.to_string()).collect(),
            pins: Pins { doors, rooms: graph.rooms().map(pin).collect() },
            warning,
        })
    }

    fn name(&self, room: RoomId) -> String {
        format!("{:?}", self.names[room.index()])
    }

    fn links(&self) -> Vec<Link> {
        self.pins.doors.iter().map(|pin| Link { a: pin.door.a, b: pin.door.b }).dedup().collect()
    }

    fn graph_of(&self, links: &[Link]) -> UnGraph<(), ()> {
        let mut graph = UnGraph::default();
        let nodes = self.names.iter().map(|_| graph.add_node(())).collect_vec();
        graph.extend_with_edges(
            links.iter().map(|link| (nodes[link.a.index()], nodes[link.b.index()])),
        );
        graph
    }

    fn confirm_joined(&self) -> Result<(), LayoutError> {
        let graph = self.graph_of(&self.links());
        let mut walk = Dfs::new(&graph, 0.into());
        while walk.next(&graph).is_some() {}
        let apart =
            walk.discovered.zeroes().map(|room| self.name(RoomId(room as u8))).collect_vec();
        if apart.is_empty() {
            Ok(())
        } else {
            Err(LayoutError::NotConnected { start: self.name(RoomId::START), apart })
        }
    }

    /// Fails if doors would have to cross, and names some doors whose removal would help. The smallest such
    /// set is hard to find, so it gives the best of a few greedy tries.
    fn confirm_planar(&self) -> Result<(), LayoutError> {
        /// The most planarity tests that all the tries together may run.
        const TESTS: usize = 4000;
        let links = self.links();
        if is_planar(&self.graph_of(&links)) {
            return Ok(());
        }
        let left_out = |attempt: usize| {
            let mut order = links.clone();
            let mut kept = Vec::<Link>::new();
            order.shuffle(&mut stream(0, "mending", attempt as u32));
            order.retain(|&link| {
                kept.push(link);
                let crosses = !is_planar(&self.graph_of(&kept));
                kept.truncate(kept.len() - usize::from(crosses));
                crosses
            });
            order
        };
        let fewest =
            (0..=TESTS / links.len()).map(left_out).min_by_key(Vec::len).unwrap_or_default();
        let doors = fewest.iter().sorted_by_key(|link| [link.a, link.b]);
        Err(LayoutError::NotPlanar {
            doors: doors
                .map(|link| format!("{} -- {}", self.name(link.a), self.name(link.b)))
                .collect(),
        })
    }
}

/// A layout is written as the text that it was read from.
impl Serialize for Layout {
    fn serialize<S: serde::Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        self.text.serialize(output)
    }
}

impl<'de> Deserialize<'de> for Layout {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(input)?).map_err(serde::de::Error::custom)
    }
}
