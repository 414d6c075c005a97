//! Writes a level's room graph as Graphviz DOT. Every door and button is pinned, so using the file as a layout
//! gives the same puzzle.

use itertools::Itertools;

use super::puzzle::Puzzle;
use super::rooms::RoomMap;
use super::{Level, ObjectKind, TilePos};
use crate::graph::RoomId;

/// `None` if the level's graph cannot be read.
pub(super) fn write(level: &Level) -> Option<String> {
    let plan = Puzzle::of(level)?.plan;
    let mut lines = vec!["graph {".to_owned()];
    let map = RoomMap::of(level);

    let name = |room: RoomId| {
        format!("\"{}\"", plan.name(room).replace('\\', "\\\\").replace('"', "\\\""))
    };
    for room in plan.graph.rooms() {
        let count = |test: fn(ObjectKind) -> bool| {
            let tiles = level.ids(test).map(|id| TilePos::containing(level.object(id).centre()));
            tiles.filter(|&tile| map.room(tile) == Some(room)).count()
        };
        let buttons = plan.graph.buttons().iter().filter(|button| button.room == room);
        let buttons = buttons
            .map(|button| button.color.to_string())
            .pad_using(1, |_| "none".to_owned())
            .join(",");
        let start = if room == RoomId::START { "start=true, " } else { "" };
        let people = count(|kind| kind == ObjectKind::Person);
        let enemies = count(ObjectKind::is_enemy);
        let sockets = match plan.graph.sockets_in(room).iter().join(",") {
            colors if colors.is_empty() => colors,
            colors if plan.graph.holder().is_some_and(|socket| socket.room == room) => {
                format!(", socket=\"{colors}\", cell=true")
            }
            colors => format!(", socket=\"{colors}\""),
        };
        lines.push(format!(
            "  {} [{start}button=\"{buttons}\"{sockets}, people={people}, enemies={enemies}]",
            name(room)
        ));
    }
    for door in plan.graph.doors() {
        let color = door.color.map_or("none".to_owned(), |color| color.to_string());
        lines.push(format!("  {} -- {} [color={color}]", name(door.a), name(door.b)));
    }
    for draft in plan.graph.drafts() {
        lines.push(format!(
            "  {} -- {} [draft=true, dir=forward]",
            name(draft.from),
            name(draft.to)
        ));
    }
    Some(lines.join("\n") + "\n}\n")
}
