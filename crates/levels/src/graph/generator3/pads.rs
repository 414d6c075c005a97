//! Which rooms need a fuel pad, when drafts and the cell can cut a player off from the others.

use itertools::Itertools;
use petgraph::Incoming;
use petgraph::graphmap::DiGraphMap;

use crate::graph::space::Rooms;
use crate::graph::{RoomGraph, RoomId, Switches};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Whereabouts {
    room: RoomId,
    switches: Switches,
}

impl RoomGraph {
    /// Every state that can be reached, in the order in which a player who tries everything gets there. A step
    /// is a door, a draft or a touch.
    fn steps(&self) -> DiGraphMap<Whereabouts, ()> {
        let mut steps: DiGraphMap<Whereabouts, ()> = DiGraphMap::new();
        let mut met = vec![
            steps.add_node(Whereabouts { room: RoomId::START, switches: self.first_switches() }),
        ];
        let mut next = 0;
        while let Some(&here @ Whereabouts { room, switches }) = met.get(next) {
            // The released caves depend on this order.
            for step in
                self.steps_from(Rooms::only(room), switches).sorted_by_key(|step| step.means)
            {
                let there = Whereabouts { room: step.to, switches: step.switches };
                met.extend((!steps.contains_node(there)).then_some(there));
                steps.add_edge(here, there, ());
            }
            next += 1;
        }
        steps
    }

    /// Every room but the start, in the order in which a player who tries everything meets them.
    pub(crate) fn rooms_as_met(&self) -> Vec<RoomId> {
        self.steps().nodes().map(|at| at.room).unique().skip(1).collect()
    }

    /// The rooms that get a fuel pad: the start room, and enough others that a pad is always within
    /// `most_steps`.
    pub(crate) fn rooms_for_pads(&self, most_steps: u32) -> Vec<RoomId> {
        let steps = self.steps();
        let serves = |room: RoomId| -> Vec<Whereabouts> {
            let mut served: Vec<Whereabouts> = steps.nodes().filter(|at| at.room == room).collect();
            let mut layer = 0..served.len();
            for _ in 0..most_steps {
                for index in layer.clone() {
                    for from in steps.neighbors_directed(served[index], Incoming) {
                        served.extend((!served.contains(&from)).then_some(from));
                    }
                }
                layer = layer.end..served.len();
            }
            served
        };
        let served: Vec<Vec<Whereabouts>> = self.rooms().map(serves).collect();
        let mut pads = vec![RoomId::START];
        let mut dry = steps.nodes().collect::<Vec<Whereabouts>>();
        loop {
            dry.retain(|at| !served[pads[pads.len() - 1].index()].contains(at));
            let gain =
                |room: &RoomId| dry.iter().filter(|at| served[room.index()].contains(at)).count();
            match self.rooms().max_by_key(gain) {
                Some(room) if !dry.is_empty() => pads.push(room),
                _ => return pads,
            }
        }
    }
}
