//! Where a player can get to in a room graph, by the [rules](super::rules) and nothing else.
//!
//! A passage may go one way only, so "can fly to" and "can fly from" are kept apart.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::rules::{Lock, Passage, Switches};
use super::{Color, RoomGraph, RoomId, State};

/// A set of rooms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Rooms(u128);

impl Rooms {
    const ALL: Self = Self(u128::MAX);

    pub fn only(room: RoomId) -> Self {
        Self(1 << room.0)
    }

    pub fn has(self, room: RoomId) -> bool {
        self.0.checked_shr(room.0.into()).is_some_and(|bits| bits & 1 == 1)
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The rooms in this set, lowest first.
    pub fn each(mut self) -> impl Iterator<Item = RoomId> {
        std::iter::from_fn(move || {
            let room = (!self.is_empty()).then(|| RoomId(self.0.trailing_zeros() as u8))?;
            self.0 &= self.0 - 1;
            Some(room)
        })
    }
}

impl BitOr for Rooms {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Rooms {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Rooms {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Rooms {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// A set of states, in a graph that has no cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct States([Rooms; Switches::WITHOUT_CELL.len()]);

impl States {
    pub fn contains(&self, state: State) -> bool {
        self.with(state.switches()).has(state.room)
    }

    /// The rooms of all these states.
    pub fn rooms(&self) -> Rooms {
        self.0.iter().fold(Rooms::default(), |all, &rooms| all | rooms)
    }

    /// The rooms in this set, for the given switches.
    fn with(&self, switches: Switches) -> Rooms {
        self.0[switches.index()]
    }

    /// The states of this set that are in `room`.
    pub fn in_room(&self, room: RoomId) -> impl Iterator<Item = State> {
        let states =
            Switches::WITHOUT_CELL.into_iter().map(move |switches| State::new(room, switches));
        states.filter(|&state| self.contains(state))
    }

    /// The states of this set that are not in `other`.
    pub fn without(self, other: Self) -> impl Iterator<Item = State> {
        Switches::WITHOUT_CELL.into_iter().flat_map(move |switches| {
            (self.with(switches) - other.with(switches))
                .each()
                .map(move |room| State::new(room, switches))
        })
    }
}

/// For each room, the rooms that its passages lead to. There is one set for the passages with no lock, and then
/// one for each lock.
#[derive(Clone)]
struct Neighbors(Vec<[Rooms; 1 + Color::ALL.len()]>);

impl Neighbors {
    fn add(&mut self, lock: Option<Lock>, room: RoomId, neighbor: RoomId) {
        let column = Lock::all().position(|other| Some(other) == lock).map_or(0, |place| place + 1);
        self.0[room.index()][column] |= Rooms::only(neighbor);
    }

    /// `known`, together with every room that can be reached from a room of `seeds` which is not in `known`
    /// yet.
    fn spread(&self, switches: Switches, mut known: Rooms, seeds: Rooms) -> Rooms {
        let mut open = [Rooms::ALL; 1 + Color::ALL.len()];
        for (mask, lock) in open[1..].iter_mut().zip(Lock::all()) {
            *mask = if switches.opens(lock) { Rooms::ALL } else { Rooms::default() };
        }
        let mut pending = seeds - known;
        known |= pending;
        while let Some(room) = pending.each().next() {
            let ways = self.0[room.index()].iter().zip(open);
            let fresh = ways.fold(Rooms::default(), |all, (&to, mask)| all | to & mask) - known;
            known |= fresh;
            pending = (pending - Rooms::only(room)) | fresh;
        }
        known
    }
}

/// For the switches before a press and those after it, the rooms in which that press can be made.
type Presses = [[Rooms; Switches::WITHOUT_CELL.len()]; Switches::WITHOUT_CELL.len()];

/// The passages and buttons of a graph, laid out for search.
pub(super) struct Space {
    /// Where each room's passages lead.
    ahead: Neighbors,
    /// Where the passages into each room come from. `None` while every passage goes both ways.
    behind: Option<Neighbors>,
    presses: Presses,
}

impl Space {
    pub fn of(graph: &RoomGraph) -> Self {
        let ahead = Neighbors(vec![Default::default(); graph.rooms.into()]);
        let behind = (!graph.drafts().is_empty()).then(|| ahead.clone());
        let mut space = Self { ahead, behind, presses: Presses::default() };
        for door in &graph.doors {
            space.join([door.a, door.b], door.passage());
        }
        for draft in graph.drafts() {
            space.join([draft.from, draft.to], Passage::one_way(draft.to));
        }
        for button in &graph.buttons {
            for before in Switches::WITHOUT_CELL {
                if let Some(after) = before.after(button.control()) {
                    space.presses[before.index()][after.index()] |= Rooms::only(button.room);
                }
            }
        }
        space
    }

    fn join(&mut self, [a, b]: [RoomId; 2], passage: Passage<RoomId>) {
        for [from, to] in [[a, b], [b, a]].into_iter().filter(|&[_, to]| passage.leads(to)) {
            self.ahead.add(passage.lock, from, to);
            if let Some(behind) = &mut self.behind {
                behind.add(passage.lock, to, from);
            }
        }
    }

    /// The rooms that can be flown to from `room`, and back from, with nothing touched.
    pub fn area_around(&self, room: RoomId, switches: Switches) -> Rooms {
        let spread = |ways: &Neighbors| ways.spread(switches, Rooms::default(), Rooms::only(room));
        let ahead = spread(&self.ahead);
        self.behind.as_ref().map_or(ahead, |behind| ahead & spread(behind))
    }

    pub fn area(&self, state: State) -> Rooms {
        self.area_around(state.room, state.switches())
    }

    /// The states that can be reached from the start. Play goes on past the goal, as it does for a
    /// pilot with people left to rescue.
    pub fn reachable(&self) -> States {
        self.grow(State::START, &self.ahead, |before, after| [before, after])
    }

    /// The states from which the goal can be reached.
    pub fn alive(&self) -> States {
        let behind = self.behind.as_ref().unwrap_or(&self.ahead);
        self.grow(State::GOAL, behind, |before, after| [after, before])
    }

    /// Every state that is joined to `first` by `ways` and by presses. `order` takes the switches before and
    /// after a press, and returns them in the direction in which the search follows it.
    fn grow(
        &self,
        first: State,
        ways: &Neighbors,
        order: impl Fn(Switches, Switches) -> [Switches; 2],
    ) -> States {
        let mut seen = States::default();
        let add = |seen: &mut States, switches: Switches, seeds: Rooms| {
            seen.0[switches.index()] = ways.spread(switches, seen.with(switches), seeds);
        };
        add(&mut seen, first.switches(), Rooms::only(first.room));
        loop {
            let known = seen;
            for before in Switches::WITHOUT_CELL {
                for after in Switches::WITHOUT_CELL {
                    let [from, to] = order(before, after);
                    let seeds = seen.with(from) & self.presses[before.index()][after.index()];
                    add(&mut seen, to, seeds);
                }
            }
            if seen == known {
                return seen;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use petgraph::algo::has_path_connecting;
    use petgraph::graphmap::DiGraphMap;
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::graph::generator1::masks::{AtGoal, StateSpace};
    use crate::graph::{Button, Door};
    use crate::random::{Random, stream};

    fn any_graph(random: &mut Random) -> RoomGraph {
        let mut graph = RoomGraph::empty(7, 3);
        for a in 0..7 {
            let color = *Color::ALL[..3].choose(random).unwrap();
            let b = RoomId((a + random.random_range(1..7)) % 7);
            graph.doors.push(Door::new(RoomId(a), b, Some(color).filter(|_| random.random())));
            let color = *Color::ALL[..3].choose(random).unwrap();
            graph
                .buttons
                .extend(random.random_bool(0.7).then_some(Button { room: RoomId(a), color }));
        }
        graph
    }

    #[test]
    fn with_one_way_passages_it_agrees_with_a_plain_search() {
        let mut one_way_traps = 0;
        for seed in 0..150 {
            let random = &mut stream(seed, "space", 0);
            let graph = any_graph(random);
            let (mut space, two_way) = (Space::of(&graph), Space::of(&graph));
            space.behind = Some(space.ahead.clone());
            let key = |state: State| (state.room, state.switches());
            let (mut moves, mut flights) = (DiGraphMap::<_, ()>::new(), DiGraphMap::<_, ()>::new());
            for state in graph.states() {
                flights.add_node(moves.add_node(key(state)));
                for next in graph.successors(state) {
                    moves.add_edge(key(state), key(next), ());
                    if next.room != state.room {
                        flights.add_edge(key(state), key(next), ());
                    }
                }
            }
            for lock in [None, None, Some(Lock::OpenedBy(Color::Red))] {
                let [a, b] = [(); 2].map(|()| RoomId(random.random_range(0..7)));
                space.join([a, b], Passage { lock, only_towards: Some(b) });
                for switches in Switches::WITHOUT_CELL {
                    if lock.is_none_or(|lock| switches.opens(lock)) {
                        moves.add_edge((a, switches), (b, switches), ());
                        flights.add_edge((a, switches), (b, switches), ());
                    }
                }
            }
            let leads = |ways, a, b| has_path_connecting(ways, key(a), key(b), None);
            let (reachable, alive) = (space.reachable(), space.alive());
            for state in graph.states() {
                assert_eq!(reachable.contains(state), leads(&moves, State::START, state));
                assert_eq!(alive.contains(state), leads(&moves, state, State::GOAL));
                for other in graph.rooms().map(|room| State { room, ..state }) {
                    let both_ways = leads(&flights, state, other) && leads(&flights, other, state);
                    assert_eq!(space.area(state).has(other.room), both_ways);
                }
            }
            let traps = |space: &Space| space.reachable().without(space.alive()).count();
            one_way_traps += usize::from(traps(&space) > traps(&two_way));
        }
        assert!(one_way_traps > 10, "{one_way_traps}");
    }

    #[test]
    fn the_frozen_masks_agree_with_the_rules() {
        for seed in 0..500 {
            let graph = any_graph(&mut stream(seed, "masks", 0));
            let (space, masks) = (Space::of(&graph), StateSpace::new(&graph));
            let (reachable, alive) = (masks.reachable(AtGoal::FlyOn), masks.alive());
            for state in graph.states() {
                assert_eq!(space.reachable().contains(state), reachable.contains(state));
                assert_eq!(space.alive().contains(state), alive.contains(state));
                let area = masks.area(Color::layer(state.active), 1 << state.room.0);
                assert_eq!(space.area(state), Rooms(area.into()));
            }
        }
    }
}
