//! The puzzle graph in the node-link form that networkx reads.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::{Idea, KeyStep, NodeId, PuzzleGraph, PuzzleMove, Reason};
use crate::graph::puzzle::PositionId;
use crate::graph::{Color, RoomId};
use crate::level::rooms::RoomMap;
use crate::level::{Level, ObjectId, TilePos};

#[derive(Serialize)]
#[serde(untagged)]
enum CellPlace {
    Socket(ObjectId),
    Word(&'static str),
}

#[derive(Serialize)]
struct NodeRow {
    id: NodeId,
    color: Option<Color>,
    cell: Option<CellPlace>,
    rooms: BTreeSet<RoomId>,
    aboard: Vec<ObjectId>,
    moves_left: Option<u32>,
}

#[derive(Serialize)]
struct KeyStepRow {
    #[serde(flatten)]
    step: KeyStep,
    #[serde(flatten)]
    reason: Option<Reason>,
}

#[derive(Serialize)]
struct NoAttributes {}

#[derive(Serialize)]
pub struct NodeLink<'a> {
    level: &'a str,
    directed: bool,
    multigraph: bool,
    graph: NoAttributes,
    nodes: Vec<NodeRow>,
    edges: Vec<PuzzleMove>,
    best: Option<Vec<ObjectId>>,
    plans: Vec<Vec<ObjectId>>,
    key_steps: Vec<KeyStepRow>,
    ideas: Vec<Idea>,
}

impl PuzzleGraph {
    #[doc(hidden)]
    pub fn node_link<'a>(&self, level: &Level, name: &'a str) -> NodeLink<'a> {
        let room_map = RoomMap::of(level);
        let flight_map = &self.map.flight_map;
        let mut rooms: BTreeMap<PositionId, BTreeSet<RoomId>> = BTreeMap::new();
        for (region, &position) in flight_map.reach.0.node_weights().zip(&self.map.places) {
            let middles =
                region.spots.tiles().map(|spot| TilePos::containing(flight_map.space.centre(spot)));
            rooms
                .entry(position)
                .or_default()
                .extend(middles.filter_map(|tile| room_map.room(tile)));
        }
        let row = |id: NodeId| {
            let switches = self.switches(id);
            let carried = switches.carries_cell().then_some(CellPlace::Word("carried"));
            NodeRow {
                id,
                color: switches.active(),
                cell: level.socket_with_cell(switches).map(CellPlace::Socket).or(carried),
                rooms: rooms[&self.position(id)].clone(),
                aboard: self.aboard(id),
                moves_left: self.moves_left(id),
            }
        };
        let objects = |way: Vec<PuzzleMove>| way.iter().map(|step| step.object).collect();
        let explained =
            |step: KeyStep| KeyStepRow { step, reason: self.reason(NodeId::START, step) };
        NodeLink {
            level: name,
            directed: true,
            multigraph: true,
            graph: NoAttributes {},
            nodes: self.nodes().map(row).collect(),
            edges: self.nodes().flat_map(|node| self.moves(node)).collect(),
            best: self.shortest_way(NodeId::START).map(objects),
            plans: self.plans().into_iter().map(objects).collect(),
            key_steps: self.key_steps(NodeId::START).into_iter().map(explained).collect(),
            ideas: self.ideas(),
        }
    }
}
