//! Where a player can get to in a room graph, by the [rules](super::rules) and nothing else.
//!
//! A passage may go one way only, so "can fly to" and "can fly from" are kept apart.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::rules::{Control, Passage, PerSwitches, Switches};
use super::{RoomGraph, RoomId, State};

/// A set of rooms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Rooms(u128);

impl Rooms {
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

    /// Lowest first.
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

/// A set of states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct States(PerSwitches<Rooms>);

impl States {
    pub fn contains(&self, state: State) -> bool {
        self.0[state.switches()].has(state.room)
    }

    /// The rooms of all of them.
    pub fn rooms(&self) -> Rooms {
        self.0.values().fold(Rooms::default(), |all, &rooms| all | rooms)
    }

    /// The rooms of those with these switches.
    pub fn with(&self, switches: Switches) -> Rooms {
        self.0[switches]
    }

    pub fn each(self) -> impl Iterator<Item = State> {
        self.without(Self::default())
    }

    /// Those of them that are in `room`.
    pub fn in_room(&self, room: RoomId) -> impl Iterator<Item = State> {
        let here = Switches::ALL.into_iter().filter(move |&switches| self.0[switches].has(room));
        here.map(move |switches| State::new(room, switches))
    }

    /// Those of them that are not in `other`.
    pub fn without(self, other: Self) -> impl Iterator<Item = State> {
        Switches::ALL.into_iter().flat_map(move |switches| {
            (self.0[switches] - other.0[switches])
                .each()
                .map(move |room| State::new(room, switches))
        })
    }
}

/// For each room, the rooms at the other end of its open passages.
#[derive(Clone)]
struct Neighbors(Vec<Rooms>);

impl Neighbors {
    fn of(&self, rooms: Rooms) -> Rooms {
        rooms.each().fold(Rooms::default(), |all, room| all | self.0[room.index()])
    }

    /// `known`, and all that can be got to from those `seeds` that are not in it yet.
    fn spread(&self, mut known: Rooms, seeds: Rooms) -> Rooms {
        let mut fresh = seeds - known;
        while !fresh.is_empty() {
            known |= fresh;
            fresh = self.of(fresh) - known;
        }
        known
    }
}

/// One kind of control, and the rooms that have one.
struct Placed {
    control: Control,
    rooms: Rooms,
}

/// The passages and controls of a graph, laid out for search.
pub(super) struct Space {
    /// Where each room's passages lead.
    ahead: PerSwitches<Neighbors>,
    /// Where the passages into each room come from. `None` while every passage goes both ways.
    behind: Option<PerSwitches<Neighbors>>,
    controls: Vec<Placed>,
}

impl Space {
    pub fn of(graph: &RoomGraph) -> Self {
        let none = Neighbors(vec![Rooms::default(); graph.rooms.into()]);
        let ahead = PerSwitches::from_fn(|_| none.clone());
        let mut space = Self { ahead, behind: None, controls: Vec::new() };
        for door in &graph.doors {
            space.join([door.a, door.b], door.passage());
        }
        for button in &graph.buttons {
            let (control, rooms) = (button.control(), Rooms::only(button.room));
            match space.controls.iter_mut().find(|placed| placed.control == control) {
                Some(placed) => placed.rooms |= rooms,
                None => space.controls.push(Placed { control, rooms }),
            }
        }
        space
    }

    pub fn join(&mut self, [a, b]: [RoomId; 2], passage: Passage<RoomId>) {
        if passage.only_towards.is_some() && self.behind.is_none() {
            self.behind = Some(self.ahead.clone());
        }
        for switches in Switches::ALL {
            for [from, to] in [[a, b], [b, a]] {
                if switches.allows(passage, to) {
                    self.ahead[switches].0[from.index()] |= Rooms::only(to);
                    if let Some(behind) = &mut self.behind {
                        behind[switches].0[to.index()] |= Rooms::only(from);
                    }
                }
            }
        }
    }

    fn behind(&self, switches: Switches) -> &Neighbors {
        &self.behind.as_ref().unwrap_or(&self.ahead)[switches]
    }

    /// The rooms that can be flown to from `state`, and back from, with nothing touched.
    pub fn area(&self, state: State) -> Rooms {
        let (switches, here) = (state.switches(), Rooms::only(state.room));
        let ahead = self.ahead[switches].spread(Rooms::default(), here);
        match &self.behind {
            Some(behind) => ahead & behind[switches].spread(Rooms::default(), here),
            None => ahead,
        }
    }

    /// The states that one move leads to from an area: by a touch, or by a passage with no way back.
    pub fn moves_from(&self, switches: Switches, area: Rooms) -> States {
        let mut after = States::default();
        if self.behind.is_some() {
            after.0[switches] = self.ahead[switches].of(area) - area;
        }
        for placed in &self.controls {
            if let Some(next) = switches.after(placed.control) {
                after.0[next] |= placed.rooms & area;
            }
        }
        after
    }

    /// The states that can be reached from the start. Play goes on past the goal, as it does for a
    /// pilot with people left to rescue.
    pub fn reachable(&self) -> States {
        let mut seen = States::default();
        let start = Rooms::only(State::START.room);
        seen.0[Switches::START] = self.ahead[Switches::START].spread(Rooms::default(), start);
        self.grow(seen, |seen, touch| {
            let seeds = seen.0[touch.before] & touch.rooms;
            seen.0[touch.after] = self.ahead[touch.after].spread(seen.0[touch.after], seeds);
        })
    }

    /// The states from which the goal can be reached.
    pub fn alive(&self) -> States {
        let (mut seen, goal) = (States::default(), State::GOAL.switches());
        seen.0[goal] = self.behind(goal).spread(Rooms::default(), Rooms::only(State::GOAL.room));
        self.grow(seen, |seen, touch| {
            let seeds = seen.0[touch.after] & touch.rooms;
            seen.0[touch.before] = self.behind(touch.before).spread(seen.0[touch.before], seeds);
        })
    }

    /// Lets `follow` add to `seen` for each touch, until it adds no more.
    fn grow(&self, mut seen: States, follow: impl Fn(&mut States, Touch)) -> States {
        loop {
            let known = seen;
            for &Placed { control, rooms } in &self.controls {
                for before in Switches::ALL {
                    if let Some(after) = before.after(control) {
                        follow(&mut seen, Touch { before, after, rooms });
                    }
                }
            }
            if seen == known {
                return seen;
            }
        }
    }
}

/// A change of the switches that can be made in each of `rooms`.
struct Touch {
    before: Switches,
    after: Switches,
    rooms: Rooms,
}

#[cfg(test)]
mod tests {
    use petgraph::algo::has_path_connecting;
    use petgraph::graphmap::DiGraphMap;
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::graph::generator1::masks::{AtGoal, StateSpace};
    use crate::graph::{Button, Color, Door, Lock};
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
                for switches in Switches::ALL {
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
