//! A player's state in a room graph, the moves between states, and solutions.

use crate::graph::generator1::masks::StateSpace;
use crate::graph::model::{Button, Color, Door, RoomGraph, RoomId};
use crate::graph::rules::{Control, Lock, Passage, Switches};

use crate::graph::space::Space;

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
            Move::Press(button) => Self::new(self.room, self.switches().touching(button.control())),
        }
    }

    pub(crate) fn new(room: RoomId, switches: Switches) -> Self {
        Self { room, active: switches.active() }
    }

    pub(crate) fn switches(self) -> Switches {
        Switches::with_active(self.active)
    }
}

impl Door {
    #[doc(hidden)]
    pub fn passage(self) -> Passage<RoomId> {
        Passage::two_way(self.color.map(Lock::OpenedBy))
    }

    /// Whether it can be crossed from the room of `state`.
    pub(crate) fn is_passable_from(self, state: State) -> bool {
        self.beyond(state.room).is_some_and(|room| state.switches().allows(self.passage(), room))
    }
}

impl Button {
    pub(crate) fn control(self) -> Control {
        Control::Button(self.color)
    }

    /// The state just after this button is pressed.
    pub(crate) fn pressed(self) -> State {
        State::new(self.room, Switches::START.touching(self.control()))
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

impl RoomGraph {
    /// Whether `room` can be flown to somewhere along `solution`, with no further press.
    pub(crate) fn brings_in_reach(&self, solution: &Solution, room: RoomId) -> bool {
        let space = Space::of(self);
        let later = solution.0.iter().scan(State::START, |state, &step| {
            *state = state.after(step);
            Some(*state)
        });
        later.chain([State::START]).any(|state| space.area(state).has(room))
    }

    /// The solutions if the exit needs `exit`, as it may in a classic level.
    pub(crate) fn solutions_for(&self, exit: Color, limit: u32) -> Vec<Solution> {
        let swap = |color: Color| {
            if color == Color::EXIT {
                exit
            } else if color == exit {
                Color::EXIT
            } else {
                color
            }
        };
        let door = |door: Door| Door { color: door.color.map(swap), ..door };
        let button = |button: Button| Button { color: swap(button.color), ..button };
        let swapped = Self {
            doors: self.doors.iter().copied().map(door).collect(),
            buttons: self.buttons.iter().copied().map(button).collect(),
            ..Self::empty(self.rooms, self.colors)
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
    #[doc(hidden)]
    pub fn solutions(&self, limit: u32) -> Vec<Solution> {
        if self.is_wide() {
            return self.shortest_solutions(limit);
        }
        let space = StateSpace::new(self);
        let mut all: Vec<Solution> = Vec::new();
        space.each_solution(space.alive(), limit, |moves| all.push(Solution(moves.to_vec())));
        all.sort_by_key(|solution| solution.0.len());
        all
    }
}
