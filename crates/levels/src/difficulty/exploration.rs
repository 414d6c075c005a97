//! How far a pilot who does not know a level must fly to see all of it.

use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::graph::{Door, Move, RoomId, State, Switches};
use crate::level::FloorPlan;
use crate::level::measures::TILE;

/// The distance in tiles that a press of a button is taken to add.
const PRESS: u32 = 25;

fn node(state: State) -> NodeIndex {
    NodeIndex::new(state.room.index() * Switches::WITHOUT_CELL.len() + state.switches().index())
}

/// The distance flown, in pixels. The pilot always goes to the nearest room that it has not seen. It changes
/// color only when the active color leads to no new room, and it ends at the goal.
pub(super) fn search_length(plan: &FloorPlan) -> u32 {
    let states = || plan.graph.states();
    let mut moves: DiGraph<State, u32> = DiGraph::new();
    for state in states() {
        moves.add_node(state);
    }
    let tiles_through = |door: Door| -> u32 {
        let doorways =
            plan.graph.doors().iter().zip(&plan.doorways).filter(|&(&other, _)| other == door);
        let halves = doorways.flat_map(|(_, doorway)| {
            [door.a, door.b].map(|room| plan.centres[room.index()].steps_to(doorway.middle()))
        });
        halves.sum::<i32>() as u32
    };
    for state in states() {
        for step in plan.graph.moves_from(state) {
            let tiles = if let Move::Pass(door) = step { tiles_through(door) } else { PRESS };
            moves.add_edge(node(state), node(state.after(step)), tiles);
        }
    }
    let mut here = State::START;
    let mut seen = vec![RoomId::START];
    let mut tiles = 0;
    loop {
        let distances = dijkstra(&moves, node(here), None, |edge| *edge.weight());
        let unseen = states()
            .filter(|state| !seen.contains(&state.room) && distances.contains_key(&node(*state)));
        let Some(next) = unseen
            .min_by_key(|&state| (state.switches() != here.switches(), distances[&node(state)]))
        else {
            return (tiles + distances.get(&node(State::GOAL)).unwrap_or(&0)) * TILE as u32;
        };
        here = next;
        tiles += distances[&node(next)];
        seen.push(next.room);
    }
}
