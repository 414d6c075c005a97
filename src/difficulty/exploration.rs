//! How far a pilot who does not know a level must fly to see all of it.

use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::graph::{Color, LAYERS, RoomId, State};
use crate::level::Plan;
use crate::level::measures::TILE;

/// Tiles flown to press a button in the room.
const PRESS: u32 = 25;

fn node(state: State) -> NodeIndex {
    NodeIndex::new(state.room.index() * LAYERS + Color::layer(state.active))
}

/// In pixels. The pilot goes to the nearest room not yet seen, changing color only when none is
/// left in the present one, and at last to the goal.
pub(super) fn search_length(plan: &Plan) -> u32 {
    let states =
        || plan.graph.rooms().flat_map(|room| Color::OF_LAYER.map(|active| State { room, active }));
    let mut moves: DiGraph<State, u32> = DiGraph::new();
    for state in states() {
        moves.add_node(state);
    }
    for state in states() {
        for (door, doorway) in plan
            .graph
            .doors()
            .iter()
            .zip(&plan.doorways)
            .filter(|(door, _)| door.color.is_none() || door.color == state.active)
        {
            let tiles = [door.a, door.b]
                .iter()
                .map(|room| plan.centres[room.index()].steps_to(doorway.middle()) as u32)
                .sum();
            if let Some(room) = door.beyond(state.room) {
                moves.add_edge(node(state), node(State { room, ..state }), tiles);
            }
        }
        for button in plan.graph.buttons().iter().filter(|button| button.room == state.room) {
            moves.add_edge(node(state), node(State { active: Some(button.color), ..state }), PRESS);
        }
    }
    let (mut here, mut seen, mut tiles) = (State::START, vec![RoomId::START], 0);
    loop {
        let distances = dijkstra(&moves, node(here), None, |edge| *edge.weight());
        let unseen = states()
            .filter(|state| !seen.contains(&state.room) && distances.contains_key(&node(*state)));
        let Some(next) =
            unseen.min_by_key(|&state| (state.active != here.active, distances[&node(state)]))
        else {
            return (tiles + distances.get(&node(State::GOAL)).unwrap_or(&0)) * TILE as u32;
        };
        (here, tiles) = (next, tiles + distances[&node(next)]);
        seen.push(next.room);
    }
}
