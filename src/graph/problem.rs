//! Finding a good room graph, as a search problem.

use rand::RngExt;

use super::assess::MAX_BUTTONS_IN_A_ROOM;
use super::model::{Button, Color, Door, RoomGraph, RoomId, Size};
use crate::random::Random;
use crate::search::{Budget, Mcts, Outcome, Problem};
use crate::threads::Cancel;

/// Far more than any size needs; see `docs/performance.md`.
const EVALUATIONS: u32 = 2_000_000;

/// Whether a graph may have states from which the goal cannot be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traps {
    /// What levels made for play need.
    Forbidden,
    /// The thesis's setting.
    Allowed,
}

/// The search for a good graph of one size.
///
/// It starts from a connected graph, and its moves keep the counts of doors and buttons legal, so
/// that no effort goes into rules that construction can meet.
#[derive(Clone, Copy, Debug)]
pub struct GraphProblem {
    size: Size,
    traps: Traps,
}

impl GraphProblem {
    /// The problem of finding a good graph of `size`.
    pub fn new(size: Size, traps: Traps) -> Self {
        Self { size, traps }
    }

    /// Runs the default search. The graph comes sorted.
    pub fn solve(&self, cancel: &Cancel, random: &mut Random) -> Outcome<RoomGraph> {
        let rollout_moves = 12 * u32::from(self.size.rooms());
        let search = Mcts { rollout_moves, ..Mcts::default() };
        let mut outcome = search.search(self, &Budget::new(EVALUATIONS, cancel.clone()), random);
        outcome.state = outcome.state.sorted();
        outcome
    }

    fn room(&self, random: &mut Random) -> RoomId {
        RoomId(random.random_range(0..self.size.rooms()))
    }

    fn color(&self, random: &mut Random) -> Color {
        Color::ALL[usize::from(random.random_range(0..self.size.colors()))]
    }

    fn lock(&self, random: &mut Random) -> Option<Color> {
        random.random_bool(0.6).then(|| self.color(random))
    }

    fn door(&self, random: &mut Random) -> Door {
        Door::new(self.room(random), self.room(random), self.lock(random))
    }

    fn button(&self, random: &mut Random) -> Button {
        Button { room: self.room(random), color: self.color(random) }
    }

    /// Makes one random change, or returns false and makes none if the draw was not legal.
    fn try_move(&self, graph: &mut RoomGraph, random: &mut Random) -> bool {
        let door_index = random.random_range(0..graph.doors.len());
        let button_index = random.random_range(0..graph.buttons.len());
        let door = graph.doors[door_index];
        let button = graph.buttons[button_index];
        let doors = graph.doors.len() as u32;
        let has_twin = graph.buttons.iter().filter(|b| b.color == button.color).count() > 1;
        match random.random_range(0..100) {
            0..24 => graph.put_door(Some(door_index), Door { color: self.lock(random), ..door }),
            24..46 => {
                let kept = if random.random() { door.a } else { door.b };
                graph.put_door(Some(door_index), Door::new(kept, self.room(random), door.color))
            }
            46..60 => graph.splice_room(self.room(random), door_index),
            60..67 => doors < *graph.door_range().end() && graph.put_door(None, self.door(random)),
            67..74 if doors > *graph.door_range().start() => {
                graph.doors.swap_remove(door_index);
                true
            }
            74..88 => {
                graph.put_button(Some(button_index), Button { room: self.room(random), ..button })
            }
            88..91 if has_twin => {
                graph.put_button(Some(button_index), Button { color: self.color(random), ..button })
            }
            91..96 if (graph.buttons.len() as u32) < graph.complexity() => {
                graph.put_button(None, self.button(random))
            }
            96..100 if has_twin => {
                graph.buttons.swap_remove(button_index);
                true
            }
            _ => false,
        }
    }
}

impl RoomGraph {
    /// Adds `door`, or puts it in place of the door at `index`, if the model allows.
    fn put_door(&mut self, index: Option<usize>, door: Door) -> bool {
        let legal = door.a != door.b && !self.doors.contains(&door);
        if legal {
            put(&mut self.doors, index, door);
        }
        legal
    }

    /// Adds `button`, or puts it in place of the button at `index`, if the rules allow.
    fn put_button(&mut self, index: Option<usize>, button: Button) -> bool {
        let others = self.buttons.iter().enumerate().filter(|&(i, _)| Some(i) != index);
        let legal = !self.buttons.contains(&button)
            && button != (Button { room: RoomId::START, color: Color::EXIT })
            && others.filter(|(_, b)| b.room == button.room).count() < MAX_BUTTONS_IN_A_ROOM;
        if legal {
            put(&mut self.buttons, index, button);
        }
        legal
    }

    /// Moves a dead-end room into the middle of the door at `index`, which puts the room on every
    /// solution that used the door.
    fn splice_room(&mut self, room: RoomId, index: usize) -> bool {
        let mut own = (0..self.doors.len()).filter(|&i| self.doors[i].beyond(room).is_some());
        let only = own.next().filter(|&i| i != index && own.next().is_none());
        let Some(only) = only else { return false };
        let split = self.doors[index];
        self.doors[only] = Door::new(room, split.b, self.doors[only].color.and(split.color));
        self.doors[index] = Door::new(split.a, room, split.color);
        true
    }
}

fn put<T>(items: &mut Vec<T>, index: Option<usize>, item: T) {
    match index {
        Some(index) => items[index] = item,
        None => items.push(item),
    }
}

impl Problem for GraphProblem {
    type State = RoomGraph;

    /// A spanning tree, one more door, and one button of each color.
    fn start(&self, random: &mut Random) -> RoomGraph {
        let (rooms, colors) = (self.size.rooms(), self.size.colors());
        let mut graph = RoomGraph { rooms, colors, doors: Vec::new(), buttons: Vec::new() };
        for room in 1..rooms {
            let parent = if random.random() { room - 1 } else { random.random_range(0..room) };
            let lock = if random.random() { self.lock(random) } else { None };
            graph.doors.push(Door::new(RoomId(parent), RoomId(room), lock));
        }
        while !graph.put_door(None, self.door(random)) {}
        for &color in &Color::ALL[..usize::from(colors)] {
            while !graph.put_button(None, Button { room: self.room(random), color }) {}
        }
        graph
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        // The smallest size has so few graphs that no move may be legal.
        const DRAWS: usize = 32;
        let mut next = graph.clone();
        let _ = (0..DRAWS).any(|_| self.try_move(&mut next, random));
        next
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        let found = graph.assess();
        match self.traps {
            Traps::Forbidden if found.traps > 0 => found.cost() + 1.0 + 0.1 * found.traps as f32,
            _ => found.cost(),
        }
    }
}
