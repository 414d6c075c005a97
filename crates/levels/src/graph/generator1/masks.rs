//! The states of a room graph as bit masks, which is what makes the released searches fast.
//!
//! It has its own copy of the rules, for doors that go both ways and one active color. That copy is
//! frozen, since released level codes depend on it. The tests compare it with `graph::rules`.

use std::ops::{BitAndAssign, BitOrAssign, BitXorAssign, IndexMut};

use num_traits::PrimInt;

use crate::graph::{Button, Color, Door, Move, RoomGraph, RoomId, Size, State};

/// The number of layers of states. There is one for no active color, and one for each color.
pub(in crate::graph) const LAYERS: usize = Color::ALL.len() + 1;

impl Color {
    /// The active color of each layer.
    pub(in crate::graph) const OF_LAYER: [Option<Self>; LAYERS] =
        [None, Some(Self::Blue), Some(Self::Red), Some(Self::Green), Some(Self::Yellow)];

    /// The layer in which `active` is the active color.
    pub(in crate::graph) fn layer(active: Option<Self>) -> usize {
        active.map_or(0, |color| color.index() + 1)
    }
}

/// One bit for each room of a graph that a search may make. The searches' speed depends on its size.
pub(in crate::graph) type Rooms = u32;
/// One bit for each room of any graph.
pub(in crate::graph) type ManyRooms = u128;

pub(in crate::graph) trait RoomSet:
    PrimInt + Default + BitAndAssign + BitOrAssign + BitXorAssign
{
    /// A set of rooms for each room.
    type Table: Copy + IndexMut<usize, Output = Self>;
    const EMPTY_TABLE: Self::Table;

    #[inline]
    fn only(room: RoomId) -> Self {
        Self::one() << room.index()
    }

    #[inline]
    fn has(self, room: RoomId) -> bool {
        !(self & Self::only(room)).is_zero()
    }
}

impl RoomSet for Rooms {
    type Table = [Self; Size::MAX_ROOMS as usize];
    const EMPTY_TABLE: Self::Table = [0; _];
}

impl RoomSet for ManyRooms {
    type Table = [Self; RoomGraph::MAX_ROOMS as usize];
    const EMPTY_TABLE: Self::Table = [0; _];
}

/// A set of states: for each layer, its rooms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::graph) struct States<Set = Rooms>(pub [Set; LAYERS]);

impl<Set: RoomSet> States<Set> {
    pub fn contains(&self, state: State) -> bool {
        self.0[Color::layer(state.active)].has(state.room)
    }

    fn flip(&mut self, state: State) {
        self.0[Color::layer(state.active)] ^= Set::only(state.room);
    }

    pub fn rooms(&self) -> Set {
        self.0.iter().fold(Set::zero(), |all, &rooms| all | rooms)
    }

    pub fn without(mut self, other: &Self) -> Self {
        for (rooms, gone) in self.0.iter_mut().zip(other.0) {
            *rooms &= !gone;
        }
        self
    }

    pub fn without_goal(mut self) -> Self {
        self.0[Color::layer(State::GOAL.active)] &= !Set::only(State::GOAL.room);
        self
    }

    pub fn len(&self) -> u32 {
        self.0.iter().map(|rooms| rooms.count_ones()).sum()
    }
}

/// Whether play stops at the goal. A solution does. A pilot with people left to rescue flies on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::graph) enum AtGoal {
    Stop,
    FlyOn,
}

/// The moves of a graph, laid out for fast search.
pub(in crate::graph) struct StateSpace<Set: RoomSet = Rooms> {
    /// For each room, the rooms behind its open doors (layer 0) and its doors of each color.
    behind: [Set::Table; LAYERS],
    /// For each color's layer, the rooms that have its button.
    pub buttons: States<Set>,
}

impl StateSpace {
    /// For a graph that is not [wide](RoomGraph::is_wide).
    pub fn new(graph: &RoomGraph) -> Self {
        Self::of(graph)
    }
}

impl<Set: RoomSet> StateSpace<Set> {
    pub fn of(graph: &RoomGraph) -> Self {
        let mut space = Self { behind: [Set::EMPTY_TABLE; LAYERS], buttons: States::default() };
        for door in &graph.doors {
            let behind = &mut space.behind[Color::layer(door.color)];
            behind[door.a.index()] |= Set::only(door.b);
            behind[door.b.index()] |= Set::only(door.a);
        }
        for button in &graph.buttons {
            space.buttons.flip(State { room: button.room, active: Some(button.color) });
        }
        space
    }

    /// Adds to `rooms` every room that doors lead to in `layer`. The search goes on only from rooms in
    /// `leavable`.
    fn spread(&self, layer: usize, rooms: &mut Set, seeds: Set, leavable: Set) {
        let mut fresh = seeds & !*rooms;
        while !fresh.is_zero() {
            *rooms |= fresh;
            fresh = bits(fresh & leavable).fold(Set::zero(), |next, room| {
                next | self.behind[0][room] | self.behind[layer][room]
            }) & !*rooms;
        }
    }

    /// The rooms that can be flown to from `seeds` in `layer`, with no press.
    pub fn area(&self, layer: usize, seeds: Set) -> Set {
        let mut rooms = Set::zero();
        self.spread(layer, &mut rooms, seeds, Set::max_value());
        rooms
    }

    /// The states that can be reached from the start.
    pub fn reachable(&self, at_goal: AtGoal) -> States<Set> {
        let mut leavable = States([Set::max_value(); LAYERS]);
        if at_goal == AtGoal::Stop {
            leavable = leavable.without_goal();
        }
        let mut seen = States::default();
        seen.0[0] = self.area(0, Set::only(RoomId::START));
        loop {
            let before = seen;
            for layer in 1..LAYERS {
                // Every room that has been reached can be left in some layer: room 0 can be left while no
                // color is active.
                let seeds = seen.rooms() & self.buttons.0[layer];
                self.spread(layer, &mut seen.0[layer], seeds, leavable.0[layer]);
            }
            if seen == before {
                return seen;
            }
        }
    }

    /// The states from which the goal can be reached.
    pub fn alive(&self) -> States<Set> {
        let mut seen = States::default();
        let goal = Color::layer(State::GOAL.active);
        seen.0[goal] = self.area(goal, Set::only(State::GOAL.room));
        loop {
            let before = seen;
            let seeds =
                (1..LAYERS).fold(Set::zero(), |all, l| all | (seen.0[l] & self.buttons.0[l]));
            for layer in 0..LAYERS {
                self.spread(layer, &mut seen.0[layer], seeds, Set::max_value());
            }
            if seen == before {
                return seen;
            }
        }
    }

    /// Calls `found` with each solution, until it has had `limit`. Only states in `alive` are
    /// entered. Returns false if the search was given up with solutions possibly left to find.
    pub fn each_solution(
        &self,
        alive: States<Set>,
        limit: u32,
        found: impl FnMut(&[Move]),
    ) -> bool {
        let mut walk = Walk {
            space: self,
            unvisited: alive,
            path: Vec::with_capacity(usize::from(Size::MAX_ROOMS) * LAYERS),
            wanted: limit,
            steps_left: MAX_STEPS,
            found,
        };
        if alive.contains(State::START) {
            walk.visit(State::START);
        }
        walk.steps_left > 0
    }
}

/// Dense graphs have exponentially many dead ends. Good graphs need a few thousand steps at most.
pub(in crate::graph) const MAX_STEPS: u32 = 50_000;

struct Walk<'a, Set: RoomSet, Found> {
    space: &'a StateSpace<Set>,
    unvisited: States<Set>,
    path: Vec<Move>,
    wanted: u32,
    steps_left: u32,
    found: Found,
}

impl<Set: RoomSet, Found: FnMut(&[Move])> Walk<'_, Set, Found> {
    fn visit(&mut self, state: State) {
        if self.wanted == 0 || self.steps_left == 0 {
            return;
        }
        self.steps_left -= 1;
        if state == State::GOAL {
            self.wanted -= 1;
            return (self.found)(&self.path);
        }
        self.unvisited.flip(state);
        let layer = Color::layer(state.active);
        let kinds = if layer == 0 { &[0][..] } else { &[0, layer][..] };
        for &kind in kinds {
            for room in bits(self.space.behind[kind][state.room.index()] & self.unvisited.0[layer])
            {
                let room = RoomId(room as u8);
                let door = Door::new(state.room, room, Color::OF_LAYER[kind]);
                self.take(Move::Pass(door), State { room, ..state });
            }
        }
        for color in Color::ALL {
            let next = State { active: Some(color), ..state };
            if self.space.buttons.contains(next) && self.unvisited.contains(next) {
                self.take(Move::Press(Button { room: state.room, color }), next);
            }
        }
        self.unvisited.flip(state);
    }

    fn take(&mut self, step: Move, next: State) {
        self.path.push(step);
        self.visit(next);
        self.path.pop();
    }
}

pub(in crate::graph) fn bits<Set: RoomSet>(mut mask: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if mask.is_zero() {
            return None;
        }
        let bit = mask.trailing_zeros() as usize;
        mask &= mask - Set::one();
        Some(bit)
    })
}
