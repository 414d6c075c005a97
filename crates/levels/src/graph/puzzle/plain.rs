//! Slow and plain versions of the puzzle's measures, which the tests compare with the fast ones.

use std::collections::{BTreeMap, BTreeSet};

use rand::seq::IteratorRandom;

use super::Measures;
use crate::graph::{Color, RoomGraph, RoomId};
use crate::random::Random;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    active: Option<Color>,
    /// The socket that has the cell.
    cell: Option<usize>,
    rooms: BTreeSet<RoomId>,
}

type Control = (&'static str, usize);

pub struct Plain<'a> {
    pub graph: &'a RoomGraph,
    pub people: &'a [RoomId],
}

impl Plain<'_> {
    fn is_open(&self, color: Color, active: Option<Color>, cell: Option<usize>) -> bool {
        active == Some(color) || cell.is_some_and(|at| self.graph.sockets()[at].color == color)
    }

    fn place(&self, room: RoomId, active: Option<Color>, cell: Option<usize>) -> Place {
        let doors = self.graph.doors().iter();
        let open =
            doors.filter(|door| door.color.is_none_or(|color| self.is_open(color, active, cell)));
        let drafts = self.graph.drafts().iter().map(|draft| (draft.from, draft.to));
        let ways: Vec<_> =
            open.flat_map(|door| [(door.a, door.b), (door.b, door.a)]).chain(drafts).collect();
        let ahead = |from: RoomId| {
            let mut rooms = BTreeSet::from([from]);
            while let Some(way) =
                ways.iter().find(|way| rooms.contains(&way.0) && !rooms.contains(&way.1))
            {
                rooms.insert(way.1);
            }
            rooms
        };
        let rooms = ahead(room).into_iter().filter(|&other| ahead(other).contains(&room)).collect();
        Place { active, cell, rooms }
    }

    fn start(&self) -> Vec<Place> {
        vec![self.place(RoomId(0), None, self.graph.cell())]
    }

    fn moves(&self, &Place { active, cell, ref rooms }: &Place) -> Vec<(Control, Place)> {
        let mut moves = Vec::new();
        for (at, button) in self.graph.buttons().iter().enumerate() {
            if rooms.contains(&button.room) && Some(button.color) != active {
                moves.push((("button", at), self.place(button.room, Some(button.color), cell)));
            }
        }
        for (at, socket) in self.graph.sockets().iter().enumerate() {
            if rooms.contains(&socket.room) && cell.is_none_or(|holder| holder == at) {
                moves.push((("socket", at), self.place(socket.room, active, cell.xor(Some(at)))));
            }
        }
        for (at, draft) in self.graph.drafts().iter().enumerate() {
            if rooms.contains(&draft.from) && !rooms.contains(&draft.to) {
                moves.push((("draft", at), self.place(draft.to, active, cell)));
            }
        }
        moves
    }

    fn reached_from(&self, first: &Place) -> BTreeSet<Place> {
        let mut seen = BTreeSet::new();
        let mut pending = vec![first.clone()];
        while let Some(place) = pending.pop() {
            if seen.insert(place.clone()) {
                pending.extend(self.moves(&place).into_iter().map(|step| step.1));
            }
        }
        seen
    }

    fn waiting(&self, way: &[Place]) -> Vec<RoomId> {
        let is_waiting = |room: &RoomId| !way.iter().any(|place| place.rooms.contains(room));
        self.people.iter().copied().filter(is_waiting).collect()
    }

    fn has_exit(&self, place: &Place) -> bool {
        self.is_open(Color::Blue, place.active, place.cell) && place.rooms.contains(&RoomId(0))
    }

    fn is_finished(&self, way: &[Place]) -> bool {
        self.has_exit(way.last().unwrap()) && self.waiting(way).is_empty()
    }

    pub fn has_trap(&self) -> bool {
        self.reached_from(&self.start()[0]).iter().any(|place| {
            let ahead = Vec::from_iter(self.reached_from(place));
            !self.waiting(&ahead).is_empty() || !ahead.iter().any(|place| self.has_exit(place))
        })
    }

    fn longer(&self, way: &[Place]) -> Vec<Vec<Place>> {
        let next =
            BTreeSet::from_iter(self.moves(way.last().unwrap()).into_iter().map(|step| step.1));
        next.into_iter().map(|next| [way, &[next]].concat()).collect()
    }

    fn to_finish(&self, way: &[Place]) -> u32 {
        let mut layer = vec![way.to_vec()];
        let mut seen = BTreeSet::new();
        for moves in 0.. {
            if layer.is_empty() {
                break;
            } else if layer.iter().any(|way| self.is_finished(way)) {
                return moves;
            }
            layer = layer.iter().flat_map(|way| self.longer(way)).collect();
            layer.retain(|way| seen.insert((way.last().cloned(), self.waiting(way))));
        }
        u32::MAX
    }

    fn ways(&self, way: Vec<Place>, moves: u32) -> Vec<Vec<Place>> {
        if self.is_finished(&way) {
            return vec![way];
        }
        match moves {
            0 => Vec::new(),
            _ => self.longer(&way).into_iter().flat_map(|way| self.ways(way, moves - 1)).collect(),
        }
    }

    /// For each control, the number of the first control that counts as the same one.
    fn merged_controls(&self) -> BTreeMap<Control, Control> {
        let mut merged = BTreeMap::new();
        for moves in self.reached_from(&self.start()[0]).iter().map(|place| self.moves(place)) {
            for (one, other) in itertools::iproduct!(&moves, &moves).filter(|(a, b)| a.1 == b.1) {
                let [a, b] =
                    [one.0, other.0].map(|control| *merged.entry(control).or_insert(control));
                merged
                    .values_mut()
                    .filter(|first| **first == a.max(b))
                    .for_each(|first| *first = a.min(b));
            }
        }
        merged
    }

    pub fn measures(&self) -> Option<Measures> {
        fn minimal<T: Ord>(sets: BTreeSet<BTreeSet<T>>) -> u32 {
            let is_minimal = |set: &&BTreeSet<T>| {
                !sets.iter().any(|other| other != *set && other.is_subset(set))
            };
            sets.iter().filter(is_minimal).count() as u32
        }
        let depth = Some(self.to_finish(&self.start())).filter(|&depth| depth < u32::MAX)?;
        let ways = self.ways(self.start(), depth + 2);
        let plans = if self.graph.has_mechanics() {
            let merged = self.merged_controls();
            let control = |pair: &[Place]| {
                merged[&self.moves(&pair[0]).iter().find(|step| step.1 == pair[1]).unwrap().0]
            };
            minimal(ways.iter().map(|way| way.windows(2).map(control).collect()).collect())
        } else {
            minimal(ways.iter().map(|way| way.iter().collect()).collect())
        };
        let is_fork = |way: &[Place]| {
            self.longer(way).iter().any(|next| {
                !way.contains(next.last().unwrap()) && self.to_finish(next) >= self.to_finish(way)
            })
        };
        let forks = |way: &Vec<Place>| (1..way.len()).filter(|&end| is_fork(&way[..end])).count();
        let forks = ways.iter().filter(|way| way.len() as u32 == depth + 1).map(forks).min()?;
        Some(Measures { depth, plans, forks: forks as u32 })
    }

    /// One run of the explorer, in a graph with no trap.
    pub fn explorer_moves(&self, random: &mut Random) -> u32 {
        let mut way = self.start();
        while !self.is_finished(&way) {
            // The shortest way on to each place, through those that have been visited.
            let mut onward = vec![way.clone()];
            let mut next = 0;
            while let Some(from) = onward.get(next).cloned() {
                for longer in
                    self.longer(&from).into_iter().filter(|_| way.contains(from.last().unwrap()))
                {
                    if onward.iter().all(|known| known.last() != longer.last()) {
                        onward.push(longer);
                    }
                }
                next += 1;
            }
            let new = || onward.iter().filter(|longer| !way.contains(longer.last().unwrap()));
            let nearest = new().filter(|longer| longer.len() == new().next().unwrap().len());
            let finishing = onward.iter().find(|longer| self.is_finished(longer));
            way = finishing.or_else(|| nearest.choose(random)).unwrap().clone();
        }
        way.len() as u32 - 1
    }
}
