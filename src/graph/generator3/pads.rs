//! Which rooms need a fuel pad, when drafts and the cell can cut a player off from the others.

use petgraph::algo::dijkstra;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::Reversed;

use crate::graph::rules::Passage;
use crate::graph::{Control, RoomGraph, RoomId, Switches};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Whereabouts {
    room: RoomId,
    switches: Switches,
}

impl RoomGraph {
    /// All that can be reached, in the order in which a player who tries everything gets there. A step is a
    /// door, a draft or a touch.
    fn steps(&self) -> DiGraphMap<Whereabouts, ()> {
        let mut steps: DiGraphMap<Whereabouts, ()> = DiGraphMap::new();
        let mut met = vec![
            steps.add_node(Whereabouts { room: RoomId::START, switches: self.first_switches() }),
        ];
        let mut next = 0;
        while let Some(&here @ Whereabouts { room, switches }) = met.get(next) {
            let doors = self.doors.iter().filter_map(|door| {
                door.beyond(room).filter(|&to| switches.allows(door.passage(), to))
            });
            let drafts = self.drafts().iter().filter(|draft| {
                draft.from == room && switches.allows(Passage::one_way(draft.to), draft.to)
            });
            let flights = doors
                .chain(drafts.map(|draft| draft.to))
                .map(|room| Whereabouts { room, switches });
            let buttons = self
                .buttons
                .iter()
                .filter(|button| button.room == room)
                .map(|button| button.control());
            let sockets =
                (0..self.sockets().len()).filter(|&index| self.sockets()[index].room == room);
            let controls =
                buttons.chain(sockets.map(|index| Control::Socket(self.socket_id(index))));
            let touches = controls.filter_map(|control| {
                Some(Whereabouts { room, switches: switches.after(control)? })
            });
            for there in flights.chain(touches) {
                met.extend((!steps.contains_node(there)).then_some(there));
                steps.add_edge(here, there, ());
            }
            next += 1;
        }
        steps
    }

    /// Every room but the start, in the order in which a player who tries everything meets them.
    pub(crate) fn rooms_as_met(&self) -> Vec<RoomId> {
        itertools::Itertools::unique(self.steps().nodes().map(|at| at.room)).skip(1).collect()
    }

    /// The start room, and a few more, such that one of them is always within `most_steps`.
    pub(crate) fn rooms_for_pads(&self, most_steps: u32) -> Vec<RoomId> {
        let steps = self.steps();
        let serves = |room: RoomId| -> Vec<Whereabouts> {
            let pads = steps.nodes().filter(|at| at.room == room);
            let distances = pads.flat_map(|pad| dijkstra(Reversed(&steps), pad, None, |_| 1));
            distances
                .filter(|&(_, distance)| distance <= most_steps)
                .map(|(from, _)| from)
                .collect()
        };
        let served: Vec<Vec<Whereabouts>> = self.rooms().map(serves).collect();
        let (mut pads, mut dry) =
            (vec![RoomId::START], steps.nodes().collect::<Vec<Whereabouts>>());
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
