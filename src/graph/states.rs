//! The state space of a room graph, held as bit masks: reachability and solutions.

use super::model::{Button, Color, Door, LAYERS, RoomGraph, RoomId, Size};

/// Where the player is, and which color is active.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// The room that the player is in.
    pub room: RoomId,
    /// The active color; there is none before the first press.
    pub active: Option<Color>,
}

impl State {
    /// Where play begins.
    pub const START: Self = Self { room: RoomId::START, active: None };
    /// Where a solution ends.
    pub const GOAL: Self = Self { room: RoomId::START, active: Some(Color::EXIT) };

    /// The state after a move that is legal here.
    pub fn after(self, step: Move) -> Self {
        match step {
            Move::Pass(door) => Self { room: door.beyond(self.room).unwrap_or(self.room), ..self },
            Move::Press(button) => Self { active: Some(button.color), ..self },
        }
    }
}

/// One step of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Fly through a door.
    Pass(Door),
    /// Press a button.
    Press(Button),
}

/// Moves from the start to the goal that repeat no state.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Solution(pub Vec<Move>);

/// One bit for each room.
pub(super) type Rooms = u32;

const MAX_ROOMS: usize = Size::MAX_ROOMS as usize;

/// A set of states: for each layer, its rooms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct States(pub [Rooms; LAYERS]);

impl States {
    pub fn contains(&self, state: State) -> bool {
        self.0[Color::layer(state.active)] >> state.room.0 & 1 == 1
    }

    fn flip(&mut self, state: State) {
        self.0[Color::layer(state.active)] ^= 1 << state.room.0;
    }

    pub fn rooms(&self) -> Rooms {
        self.0.iter().fold(0, |all, rooms| all | rooms)
    }

    pub fn without(mut self, other: &Self) -> Self {
        for (rooms, gone) in self.0.iter_mut().zip(other.0) {
            *rooms &= !gone;
        }
        self
    }

    pub fn without_goal(mut self) -> Self {
        self.0[Color::layer(State::GOAL.active)] &= !1;
        self
    }

    pub fn len(&self) -> u32 {
        self.0.iter().map(|rooms| rooms.count_ones()).sum()
    }
}

/// Whether play stops at the goal. A solution does. A pilot with people left to rescue flies on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtGoal {
    Stop,
    FlyOn,
}

/// The moves of a graph, laid out for fast search.
pub(super) struct StateSpace {
    /// For each room, the rooms behind its open doors (layer 0) and its doors of each color.
    behind: [[Rooms; MAX_ROOMS]; LAYERS],
    /// For each color's layer, the rooms that have its button.
    pub buttons: States,
}

impl StateSpace {
    pub fn new(graph: &RoomGraph) -> Self {
        let mut space = Self { behind: [[0; MAX_ROOMS]; LAYERS], buttons: States::default() };
        for door in &graph.doors {
            let behind = &mut space.behind[Color::layer(door.color)];
            behind[door.a.index()] |= 1 << door.b.0;
            behind[door.b.index()] |= 1 << door.a.0;
        }
        for button in &graph.buttons {
            space.buttons.flip(State { room: button.room, active: Some(button.color) });
        }
        space
    }

    /// Adds to `rooms` all that doors lead to in `layer`, leaving only rooms in `leavable`.
    fn spread(&self, layer: usize, rooms: &mut Rooms, seeds: Rooms, leavable: Rooms) {
        let mut fresh = seeds & !*rooms;
        while fresh != 0 {
            *rooms |= fresh;
            fresh = bits(fresh & leavable)
                .fold(0, |next, room| next | self.behind[0][room] | self.behind[layer][room])
                & !*rooms;
        }
    }

    /// The rooms that can be flown to from `seeds` in `layer`, with no press.
    pub fn area(&self, layer: usize, seeds: Rooms) -> Rooms {
        let mut rooms = 0;
        self.spread(layer, &mut rooms, seeds, Rooms::MAX);
        rooms
    }

    /// The states that can be reached from the start.
    pub fn reachable(&self, at_goal: AtGoal) -> States {
        let mut leavable = States([Rooms::MAX; LAYERS]);
        if at_goal == AtGoal::Stop {
            leavable = leavable.without_goal();
        }
        let mut seen = States::default();
        self.spread(0, &mut seen.0[0], 1, Rooms::MAX);
        loop {
            let before = seen;
            for layer in 1..LAYERS {
                // Every room has been left in some layer, as room 0 has with no color active.
                let seeds = seen.rooms() & self.buttons.0[layer];
                self.spread(layer, &mut seen.0[layer], seeds, leavable.0[layer]);
            }
            if seen == before {
                return seen;
            }
        }
    }

    /// The states from which the goal can be reached.
    pub fn alive(&self) -> States {
        let mut seen = States::default();
        let goal = Color::layer(State::GOAL.active);
        self.spread(goal, &mut seen.0[goal], 1, Rooms::MAX);
        loop {
            let before = seen;
            let seeds = (1..LAYERS).fold(0, |all, l| all | (seen.0[l] & self.buttons.0[l]));
            for layer in 0..LAYERS {
                self.spread(layer, &mut seen.0[layer], seeds, Rooms::MAX);
            }
            if seen == before {
                return seen;
            }
        }
    }

    /// Calls `found` with each solution, until it has had `limit`. Only states in `alive` are
    /// entered. Returns false if the search was given up with solutions possibly left to find.
    pub fn each_solution(&self, alive: States, limit: u32, found: impl FnMut(&[Move])) -> bool {
        let mut walk = Walk {
            space: self,
            unvisited: alive,
            path: Vec::with_capacity(MAX_ROOMS * LAYERS),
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
const MAX_STEPS: u32 = 50_000;

struct Walk<'a, Found> {
    space: &'a StateSpace,
    unvisited: States,
    path: Vec<Move>,
    wanted: u32,
    steps_left: u32,
    found: Found,
}

impl<Found: FnMut(&[Move])> Walk<'_, Found> {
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

pub(super) fn bits(mut mask: Rooms) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

impl RoomGraph {
    /// The solutions if the exit needs `exit`, as it may in a classic level.
    pub(crate) fn solutions_for(&self, exit: Color, limit: u32) -> Vec<Solution> {
        let swap = |color: Color| match color {
            Color::EXIT => exit,
            _ if color == exit => Color::EXIT,
            _ => color,
        };
        let door = |door: Door| Door { color: door.color.map(swap), ..door };
        let button = |button: Button| Button { color: swap(button.color), ..button };
        let swapped = Self {
            doors: self.doors.iter().copied().map(door).collect(),
            buttons: self.buttons.iter().copied().map(button).collect(),
            ..*self
        };
        let mut solutions = swapped.solutions(limit);
        for step in solutions.iter_mut().flat_map(|solution| &mut solution.0) {
            *step = match *step {
                Move::Pass(passed) => Move::Pass(door(passed)),
                Move::Press(pressed) => Move::Press(button(pressed)),
            };
        }
        solutions
    }

    /// Up to `limit` solutions, shortest first. A good graph has at most five.
    pub fn solutions(&self, limit: u32) -> Vec<Solution> {
        let space = StateSpace::new(self);
        let mut all: Vec<Solution> = Vec::new();
        space.each_solution(space.alive(), limit, |moves| all.push(Solution(moves.to_vec())));
        all.sort_by_key(|solution| solution.0.len());
        all
    }
}
