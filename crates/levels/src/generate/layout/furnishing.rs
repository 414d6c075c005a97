//! Decides what each room of a layout holds.

use itertools::Itertools;
use rand::seq::IndexedRandom;

use crate::generate::embedding::Embedding;
use crate::generate::pacing::{Contents, Furnishing, STEPS_TO_A_PAD, add_danger};
use crate::generate::reveal;
use crate::generate::style::Style;
use crate::graph::locking::{Locked, Pins};
use crate::graph::{RoomGraph, RoomId, State};
use crate::level::{ObjectKind, TileRect};
use crate::random::Random;

/// A group of joined rooms with no fuel pad may be this many tiles across in all. That is about three rooms.
const DRY_SPAN: f32 = 150.0;

/// Every room but the start, in the order in which a player who tries everything meets them.
fn order_met(graph: &RoomGraph) -> Vec<RoomId> {
    let mut states = vec![State::START];
    let mut next = 0;
    while let Some(&state) = states.get(next) {
        let new: Vec<State> =
            graph.successors(state).into_iter().filter(|state| !states.contains(state)).collect();
        states.extend(new);
        next += 1;
    }
    states.into_iter().map(|state| state.room).unique().skip(1).collect()
}

/// A layout has too many routes to check each for fuel. So pads are placed such that no route at all goes
/// far without one.
fn add_pads(
    graph: &RoomGraph,
    embedding: &Embedding,
    order: &[RoomId],
    dry_span: f32,
    contents: &mut [Contents],
) {
    let beside = |room: RoomId| graph.doors().iter().filter_map(move |door| door.beyond(room));
    let span = |room: RoomId| {
        let cells =
            beside(room).map(|other| embedding.centre(room).distance(embedding.centre(other)));
        cells.fold(0.0, f32::max) * embedding.sizes.cell as f32
    };
    let mut dry: Vec<Vec<RoomId>> = Vec::new();
    for &room in order {
        let is_joined = |group: &Vec<RoomId>| beside(room).any(|other| group.contains(&other));
        let joined: Vec<RoomId> =
            dry.iter().filter(|group| is_joined(group)).flatten().copied().chain([room]).collect();
        if joined.iter().copied().map(span).sum::<f32>() > dry_span {
            contents[room.index()].pad = true;
        } else {
            dry.retain(|group| !is_joined(group));
            dry.push(joined);
        }
    }
}

pub(super) fn people_in(room: RoomId, locked: &Locked, pins: &Pins) -> u8 {
    pins.rooms[room.index()].people.unwrap_or(locked.people.contains(&room).into())
}

/// What the furnishing needs to know about the cave.
pub(super) struct Site<'a> {
    pub embedding: &'a Embedding,
    pub doorways: &'a [TileRect],
    pub style: Style,
    /// Multiplies the span between pads.
    pub pad_spacing: f32,
}

pub(super) fn furnish(
    locked: &Locked,
    pins: &Pins,
    site: &Site,
    random: &mut Random,
) -> Furnishing {
    let graph = &locked.graph;
    let order = if graph.has_mechanics() { graph.rooms_as_met() } else { order_met(graph) };
    let mut contents = vec![Contents::default(); pins.rooms.len()];
    if graph.has_mechanics() {
        for room in graph.rooms_for_pads((STEPS_TO_A_PAD * site.pad_spacing) as u32) {
            contents[room.index()].pad = true;
        }
    } else {
        add_pads(graph, site.embedding, &order, DRY_SPAN * site.pad_spacing, &mut contents);
    }
    add_danger(&order, site.style, &mut contents, random);
    for (room, here) in graph.rooms().zip(&mut contents) {
        here.people = people_in(room, locked, pins);
        here.needs_people = true;
        if let Some(count) = pins.rooms[room.index()].enemies {
            here.enemies =
                (0..count).filter_map(|_| ObjectKind::ENEMIES.choose(random)).copied().collect();
            here.needs_enemies = true;
        }
    }
    Furnishing { contents, least_people: 0, reveals: reveal::plan(graph, site.doorways) }
}
