//! Two ways to build a graph a step at a time, each of which a policy can drive.
//!
//! After Elias Johansson, "Solution-down procedural content generation via reinforcement learning
//! for hyper-casual puzzle games using data-driven difficulty estimation".

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::assess::MAX_BUTTONS_IN_A_ROOM;
use super::classic::Toggle;
use super::masks::{AtGoal, StateSpace};
use crate::graph::{Button, Color, Door, Move, RoomGraph, RoomId, Size, State};
use crate::random::Random;

pub(crate) const OBSERVED: usize = 20;
pub(crate) const ACTIONS: usize = 10;

/// What a policy sees: numbers of about 0 to 1.
pub(crate) type Observation = [f32; OBSERVED];

/// A place in a builder's list of actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action(pub usize);

pub trait Builder {
    fn new(size: Size, random: &mut Random) -> Self;
    fn observe(&self) -> Observation;
    /// The actions that are legal now. There are none once the graph is finished.
    fn actions(&self) -> Vec<Action>;
    fn act(&mut self, action: Action, random: &mut Random);
    fn graph(&self) -> RoomGraph;
}

/// An observation that has the builder's `own` numbers, then the numbers that both builders take from the
/// graph, and then zeros.
fn observation(graph: &RoomGraph, own: impl IntoIterator<Item = f32>) -> Observation {
    let shared = [
        f32::from(graph.rooms) / f32::from(Size::MAX_ROOMS),
        f32::from(graph.colors) / f32::from(Size::MAX_COLORS),
        graph.doors.len() as f32 / *graph.door_range().end() as f32,
        graph.buttons.len() as f32 / graph.complexity() as f32,
    ];
    let mut numbers = own.into_iter().chain(shared);
    std::array::from_fn(|_| numbers.next().unwrap_or(0.0))
}

fn one_of(color: Option<Color>) -> [f32; Color::ALL.len()] {
    Color::ALL.map(|other| f32::from(color == Some(other)))
}

impl RoomGraph {
    pub(crate) fn is_solvable(&self) -> bool {
        StateSpace::new(self).alive().contains(State::START)
    }
}

/// Builds a graph by walking a solution, and adds each door and button when the walk needs it. Adding never
/// removes a solution, so the graph is always solvable once a way back to the start is added.
pub struct SolutionDown {
    laid: RoomGraph,
    /// The rooms that the walk has opened up.
    used: u8,
    /// The states of the solution so far. None is repeated, and the last is not yet the goal.
    walk: Vec<State>,
    steps_left: u8,
}

/// The ways in which the walk can go on, apart from pressing a button.
#[derive(Clone, Copy)]
enum Way {
    NewRoom { locked: bool },
    BackByLockedDoor,
    ThroughOldDoor,
    OldRoom { locked: bool },
}

const WAYS: [Way; ACTIONS - Color::ALL.len()] = [
    Way::NewRoom { locked: false },
    Way::NewRoom { locked: true },
    Way::BackByLockedDoor,
    Way::ThroughOldDoor,
    Way::OldRoom { locked: false },
    Way::OldRoom { locked: true },
];

impl SolutionDown {
    fn here(&self) -> State {
        self.walk[self.walk.len() - 1]
    }

    fn is_fresh(&self, state: State) -> bool {
        state != State::GOAL && !self.walk.contains(&state)
    }

    /// The doors that `way` could take from here.
    fn doors(&self, way: Way) -> Vec<Door> {
        let State { room, active } = self.here();
        let spare_rooms = self.laid.rooms - self.used;
        let to = |other: RoomId, locked: bool| {
            (!locked || active.is_some()).then(|| Door::new(room, other, active.filter(|_| locked)))
        };
        let may_add = self.laid.doors.len() as u32 + u32::from(spare_rooms) + 1
            < *self.laid.door_range().end();
        let is_allowed = match way {
            Way::NewRoom { .. } => true,
            Way::ThroughOldDoor => self.steps_left > spare_rooms,
            Way::BackByLockedDoor | Way::OldRoom { .. } => self.steps_left > spare_rooms && may_add,
        };
        if !is_allowed {
            return Vec::new();
        }
        let mut doors: Vec<Door> = match way {
            Way::NewRoom { locked } => {
                to(RoomId(self.used), locked).filter(|_| spare_rooms > 0).into_iter().collect()
            }
            Way::ThroughOldDoor => self
                .laid
                .doors
                .iter()
                .copied()
                .filter(|door| door.is_passable_from(self.here()))
                .collect(),
            Way::BackByLockedDoor => self
                .walk
                .iter()
                .rfind(|state| state.room != room)
                .and_then(|state| to(state.room, true))
                .into_iter()
                .collect(),
            Way::OldRoom { locked } => {
                (0..self.used).filter_map(|other| to(RoomId(other), locked)).collect()
            }
        };
        doors.retain(|door| {
            door.beyond(room).is_some_and(|room| self.is_fresh(State { room, active }))
        });
        doors
    }

    fn buttons_here(&self) -> usize {
        self.laid.buttons.iter().filter(|button| button.room == self.here().room).count()
    }

    fn can_press(&self, color: Color) -> bool {
        let room = self.here().room;
        let may_add = self.laid.buttons.len() as u32 + 1 < self.laid.complexity()
            && self.buttons_here() < MAX_BUTTONS_IN_A_ROOM;
        u8::from(color) < self.laid.colors
            && self.steps_left > self.laid.rooms - self.used
            && self.is_fresh(State { room, active: Some(color) })
            && (may_add || self.laid.buttons.contains(&Button { room, color }))
    }
}

fn add<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}

impl Builder for SolutionDown {
    fn new(size: Size, _: &mut Random) -> Self {
        let mut laid = RoomGraph::empty(size.rooms(), size.colors());
        laid.doors.push(Door::new(RoomId::START, RoomId(1), None));
        Self {
            laid,
            used: 2,
            walk: vec![State::START],
            steps_left: 2 * size.rooms() + size.colors(),
        }
    }

    fn observe(&self) -> Observation {
        let State { room, active } = self.here();
        let pressed = Color::ALL.map(|color| {
            self.laid.buttons.iter().filter(|button| button.color == color).count() as f32 / 2.0
        });
        let in_this_color = self.walk.iter().filter(|state| state.active == active).count();
        let own = [
            f32::from(self.used) / f32::from(self.laid.rooms),
            f32::from(self.steps_left) / f32::from(3 * self.laid.rooms),
            self.buttons_here() as f32 / 2.0,
            self.laid.doors.iter().filter(|door| door.beyond(room).is_some()).count() as f32 / 4.0,
            in_this_color as f32 / f32::from(self.laid.rooms),
            f32::from(room == RoomId::START),
            self.laid.doors.iter().filter(|door| door.color.is_none()).count() as f32
                / f32::from(self.laid.rooms),
            self.laid.solutions(10).len() as f32 / 10.0,
        ];
        observation(&self.laid, own.into_iter().chain(one_of(active)).chain(pressed))
    }

    fn actions(&self) -> Vec<Action> {
        let is_open = WAYS
            .iter()
            .map(|&way| !self.doors(way).is_empty())
            .chain(Color::ALL.map(|color| self.can_press(color)));
        (0..)
            .map(Action)
            .zip(is_open)
            .filter_map(|(action, is_open)| is_open.then_some(action))
            .collect()
    }

    fn act(&mut self, Action(index): Action, random: &mut Random) {
        let here = self.here();
        if let Some(color) = index.checked_sub(WAYS.len()).map(|color| Color::ALL[color]) {
            add(&mut self.laid.buttons, Button { room: here.room, color });
            self.walk.push(here.after(Move::Press(Button { room: here.room, color })));
        } else if let Some(&door) = self.doors(WAYS[index]).choose(random) {
            add(&mut self.laid.doors, door);
            self.used = self.used.max(door.b.0 + 1);
            self.walk.push(here.after(Move::Pass(door)));
        }
        self.steps_left -= 1;
    }

    fn graph(&self) -> RoomGraph {
        let mut graph = RoomGraph { rooms: self.used, ..self.laid.clone() };
        // From the start room, the first door is always open.
        let room = self.here().room.max(RoomId(1));
        if !graph.is_solvable() {
            add(&mut graph.buttons, Button { room, color: Color::EXIT });
        }
        if !graph.is_solvable() {
            add(&mut graph.doors, Door::new(room, RoomId::START, Some(Color::EXIT)));
        }
        graph
    }
}

/// A builder that is offered one random door or button after another, and takes or leaves each. Its graph may
/// end up unsolvable.
pub struct PuzzleUp {
    graph: RoomGraph,
    offer: Toggle,
    offers_left: u32,
}

const LEAVE: Action = Action(0);
const TAKE: Action = Action(1);
const OFFERS_FOR_A_ROOM: u32 = 8;

fn offer(graph: &RoomGraph, random: &mut Random) -> Toggle {
    match random.random_bool(0.7) {
        true => Toggle::Door(graph.any_door(random)),
        false => {
            Toggle::Button(Button { room: graph.any_room(random), color: graph.any_color(random) })
        }
    }
}

impl Builder for PuzzleUp {
    fn new(size: Size, random: &mut Random) -> Self {
        let graph = RoomGraph::empty(size.rooms(), size.colors());
        Self {
            offer: offer(&graph, random),
            offers_left: OFFERS_FOR_A_ROOM * u32::from(size.rooms()),
            graph,
        }
    }

    fn observe(&self) -> Observation {
        let graph = &self.graph;
        let reached = StateSpace::new(&self.graph).reachable(AtGoal::Stop).rooms();
        let (rooms, color) = match self.offer {
            Toggle::Door(door) => ([door.a, door.b], door.color),
            Toggle::Button(button) => ([button.room; 2], Some(button.color)),
        };
        let facts = [
            matches!(self.offer, Toggle::Door(_)),
            rooms[0] == RoomId::START,
            reached >> rooms[0].0 & 1 == 1,
            reached >> rooms[1].0 & 1 == 1,
            graph.buttons.iter().any(|button| Some(button.color) == color),
            graph.is_solvable(),
        ];
        let shares =
            [self.offers_left as f32 / OFFERS_FOR_A_ROOM as f32, reached.count_ones() as f32]
                .map(|count| count / f32::from(graph.rooms));
        observation(graph, facts.map(f32::from).into_iter().chain(shares).chain(one_of(color)))
    }

    fn actions(&self) -> Vec<Action> {
        let graph = &self.graph;
        let fits = match self.offer {
            Toggle::Door(door) => {
                door.a != door.b && !graph.doors.contains(&door) && graph.has_room_for_a_door()
            }
            Toggle::Button(button) => {
                button != Button { room: RoomId::START, color: Color::EXIT }
                    && !graph.buttons.contains(&button)
                    && graph.has_room_for_a_button()
            }
        };
        [LEAVE, TAKE]
            .into_iter()
            .filter(|&action| self.offers_left > 0 && (action == LEAVE || fits))
            .collect()
    }

    fn act(&mut self, action: Action, random: &mut Random) {
        if action == TAKE {
            self.offer.apply(&mut self.graph);
        }
        (self.offer, self.offers_left) = (offer(&self.graph, random), self.offers_left - 1);
    }

    fn graph(&self) -> RoomGraph {
        self.graph.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream;

    #[test]
    fn every_step_from_the_solution_down_leaves_a_solvable_graph_and_the_last_has_every_room() {
        for seed in 0..300 {
            let (rooms, random) = (2 + (seed % 23) as u8, &mut stream(seed, "builder", 0));
            let mut builder = SolutionDown::new(
                Size::new(rooms, (1 + seed as u8 % 4).min(rooms - 1)).unwrap(),
                random,
            );
            while let Some(&action) = builder.actions().choose(random) {
                builder.act(action, random);
                let graph = builder.graph();
                assert!(!graph.solutions(1).is_empty(), "{graph:?}");
                assert_eq!(
                    RoomGraph::new(
                        graph.rooms,
                        graph.colors,
                        graph.doors.clone(),
                        graph.buttons.clone()
                    ),
                    Ok(graph)
                );
            }
            assert_eq!(builder.graph().rooms, rooms);
        }
    }
}
