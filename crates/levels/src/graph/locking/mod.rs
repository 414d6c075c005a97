//! Puts a puzzle into a designer's layout: colors on its doors, and buttons and people in its rooms.
//!
//! Nearly every single change to a sound graph makes a trap, so each move of the search is followed
//! by repairs that add the buttons it needs.

mod flaws;
mod moves;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::collections::HashMap;

use itertools::Itertools;
use rand::seq::SliceRandom;

pub(crate) use self::flaws::Flaw;
use super::puzzle::{Position, Positions};
use super::space::Space;
use super::{
    Button, Color, Door, Draft, Measures, Mechanics, PuzzleTarget, RoomGraph, RoomId, Search, Size,
    Socket,
};
use crate::random::Random;
use crate::search::{Budget, MilestoneMcts, Problem, Rollout, Strategy};

/// The most steps of counting for one candidate. A graph that needs more has far too many ways to be a good
/// puzzle.
const COUNTING_STEPS: u32 = 6000;
const MOST_PEOPLE: usize = 12;
/// Beyond the largest size that has a standard, the depth rises by one for every this many rooms.
const ROOMS_PER_PRESS: u8 = 12;
/// A layout with at least this many rooms is expected to be divided by locked doors.
const LEAST_DIVIDED: u8 = 8;

mod costs {
    /// The cost of a graph with a flaw. It is more than any sound graph costs.
    pub const FLAWED: f32 = 2000.0;
    pub const UNCOUNTED: f32 = 1000.0;
    pub const PRESS: f32 = 1.0;
    pub const PLAN: f32 = 1.5;
    pub const FORK: f32 = 0.6;
    /// Multiplies the three costs above, for a measure that was asked for.
    pub const REQUIRED: f32 = 3.0;
    pub const SURPLUS: f32 = 0.2;
    pub const UNUSED_COLOR: f32 = 1.0;
    /// The cost of each room by which the largest area exceeds half of the level.
    pub const OPEN_ROOM: f32 = 0.2;
    /// The cost of each button. It keeps an unfinished puzzle small, and so quick to count.
    pub const BUTTON: f32 = 0.03;
}

/// What a designer has decided. The search decides anything that is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pins {
    pub doors: Vec<DoorPin>,
    pub rooms: Vec<RoomPin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DoorPin {
    /// The door. It is always open unless a color is pinned.
    pub door: Door,
    pub is_pinned: bool,
    /// If this is a room, the door is a draft that blows into that room. This search treats a draft as an open
    /// door.
    pub draft_to: Option<RoomId>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RoomPin {
    pub buttons: Option<Vec<Color>>,
    pub people: Option<u8>,
    pub enemies: Option<u8>,
    pub sockets: Option<Vec<Color>>,
    /// Whether its first socket holds the cell.
    pub has_cell: bool,
}

/// A layout with everything decided. Its doors are in the order of the pins.
#[derive(Clone, Debug)]
pub struct Locked {
    pub graph: RoomGraph,
    /// The rooms in which someone waits.
    pub people: Vec<RoomId>,
    /// `None` if it has a flaw, or too many ways to count.
    pub measures: Option<Measures>,
    cost: f32,
}

pub(crate) struct Locking<'a> {
    pins: &'a Pins,
    colors: u8,
    /// The measures that were asked for. One that was not asked for is 0.
    pub least: Measures,
    /// The measures at which the search stops.
    aim: Measures,
    /// The measures of the positions that have been seen. They are kept because many moves leave the positions
    /// unchanged, and counting takes most of the time.
    counted: RefCell<HashMap<Vec<Position>, Option<Measures>>>,
}

impl DoorPin {
    pub fn draft(draft: Draft) -> Self {
        Self {
            door: Door::new(draft.from, draft.to, None),
            is_pinned: true,
            draft_to: Some(draft.to),
        }
    }
}

impl Locked {
    /// Wraps a graph of generator 3, which lists its own people.
    pub fn of(graph: RoomGraph) -> Self {
        Self {
            people: graph.people().to_vec(),
            measures: graph.measures(graph.people()).ok(),
            graph,
            cost: 0.0,
        }
    }
}

impl Pins {
    pub fn buttons(&self) -> impl Iterator<Item = Button> {
        (0..).map(RoomId).zip(&self.rooms).flat_map(|(room, pin)| {
            pin.buttons.iter().flatten().map(move |&color| Button { room, color })
        })
    }

    /// The pinned sockets. The one that holds the cell comes first.
    pub fn sockets(&self) -> impl Iterator<Item = Socket> {
        let rooms = (0..).map(RoomId).zip(&self.rooms).sorted_by_key(|(_, pin)| !pin.has_cell);
        rooms.flat_map(|(room, pin)| {
            pin.sockets.iter().flatten().map(move |&color| Socket { room, color })
        })
    }

    /// The mechanics that these pins ask for.
    pub fn mechanics(&self) -> Mechanics {
        Mechanics {
            drafts: self.doors.iter().any(|pin| pin.draft_to.is_some()),
            cell: self.sockets().next().is_some(),
        }
    }

    /// The smallest number of colors that includes every pinned color.
    pub fn least_colors(&self) -> u8 {
        let doors = self.doors.iter().filter_map(|pin| pin.door.color);
        doors
            .chain(self.buttons().map(|button| button.color))
            .chain(self.sockets().map(|socket| socket.color))
            .max()
            .map_or(1, |color| u8::from(color) + 1)
    }
}

impl<'a> Locking<'a> {
    /// `pins` has two rooms or more, all joined, and no color beyond `colors`.
    pub fn new(pins: &'a Pins, colors: u8, target: PuzzleTarget) -> Self {
        let rooms = pins.rooms.len() as u8;
        let size = Size::new(rooms.min(Size::MAX_ROOMS), colors.min(rooms - 1))
            .unwrap_or(Size::usual(rooms));
        let mut aim = target.least(size);
        if target.depth.is_none() && colors > 1 {
            aim.depth += u32::from((rooms - size.rooms()) / ROOMS_PER_PRESS);
        }
        let [depth, plans, forks] =
            [target.depth, target.plans, target.forks].map(|figure| figure.map_or(0, u32::from));
        Self {
            pins,
            colors,
            least: Measures { depth, plans, forks },
            aim,
            counted: RefCell::default(),
        }
    }

    /// The best puzzle that `search` finds, without the buttons and locks that add nothing. `None` if even
    /// [`Self::most_lenient`] has a flaw.
    pub fn solve(&self, search: Search, budget: &Budget, random: &mut Random) -> Option<Locked> {
        let rollout = Rollout { patience: 120, temperature: 0.1, ..Rollout::default() };
        let found = match search {
            Search::Mcts => {
                MilestoneMcts { rollout, ..MilestoneMcts::default() }
                    .search(self, budget, random)
                    .state
            }
            _ => {
                search
                    .run_on_puzzle(self, Size::usual(self.pins.rooms.len() as u8), budget, random)
                    .state
            }
        };
        let best = if found.cost < costs::FLAWED {
            found
        } else {
            self.judge(self.most_lenient(), found.people)
        };
        let best = self.pared(best, random);
        (best.cost < costs::FLAWED)
            .then(|| Locked { measures: best.graph.measures(&best.people).ok(), ..best })
    }

    /// The graph in which every unpinned door is open and every unpinned room has every button. If even
    /// this has a flaw, the pins cause it.
    pub fn most_lenient(&self) -> RoomGraph {
        let mut graph = self.bare();
        for room in graph.rooms() {
            let buttons = self.palette().iter().map(|&color| Button { room, color });
            graph.buttons.extend(buttons.filter(|&button| self.may_have(button)));
        }
        graph
    }

    fn bare(&self) -> RoomGraph {
        RoomGraph {
            doors: self.pins.doors.iter().map(|pin| pin.door).collect(),
            buttons: self.pins.buttons().collect(),
            ..RoomGraph::empty(self.pins.rooms.len() as u8, self.colors)
        }
    }

    fn palette(&self) -> &'static [Color] {
        &Color::ALL[..self.colors.into()]
    }

    /// Whether a room may have this button. A blue button in the start room is ruled out, since the exit would
    /// then hardly be locked.
    fn may_have(&self, button: Button) -> bool {
        self.pins.rooms[button.room.index()].buttons.is_none()
            && button != Button { room: RoomId::START, color: Color::EXIT }
    }

    fn may_wait_in(&self, room: RoomId) -> bool {
        room != RoomId::START && self.pins.rooms[room.index()].people.is_none()
    }

    /// The rooms where people wait when the search begins. Dead ends are chosen first, since nothing else would
    /// bring a player there.
    fn first_people(&self, graph: &RoomGraph, random: &mut Random) -> Vec<RoomId> {
        let mut people: Vec<RoomId> =
            graph.rooms().filter(|room| self.pins.rooms[room.index()].people > Some(0)).collect();
        let mut free: Vec<RoomId> = graph.rooms().filter(|&room| self.may_wait_in(room)).collect();
        free.shuffle(random);
        free.sort_by_cached_key(|&room| {
            graph.doors.iter().filter_map(|door| door.beyond(room)).count() > 1
        });
        let wanted = usize::from(graph.rooms.div_ceil(4)).min(MOST_PEOPLE);
        people.extend(free.into_iter().take(wanted.saturating_sub(people.len())));
        people
    }

    fn count(&self, positions: Positions) -> Option<Measures> {
        const MOST_KEPT: usize = 2000;
        let mut counted = self.counted.borrow_mut();
        if counted.len() == MOST_KEPT {
            counted.clear();
        }
        if let Some(&known) = counted.get(&positions.all) {
            return known;
        }
        let measures = positions.analyse_within(COUNTING_STEPS).ok().map(|found| found.measures);
        counted.insert(positions.all, measures);
        measures
    }

    fn judge(&self, graph: RoomGraph, people: Vec<RoomId>) -> Locked {
        let space = Space::of(&graph);
        let flaws = graph.flaws_in(&space).len();
        let measures =
            if flaws == 0 { self.count(graph.positions_in(&space, &people)) } else { None };
        let lean = costs::BUTTON * graph.buttons.len() as f32;
        let cost = match measures.map(|measures| self.lack(&graph, &space, measures)) {
            Some(0.0) => 0.0,
            Some(lack) => lack + lean,
            None if flaws == 0 => costs::UNCOUNTED + lean,
            None => costs::FLAWED + flaws as f32,
        };
        Locked { graph, people, measures, cost }
    }

    fn lack(&self, graph: &RoomGraph, space: &Space, measures: Measures) -> f32 {
        /// More plans than this are hard to tell apart.
        const MOST_PLANS: u32 = 5;
        let weighed = |short: Measures| {
            costs::PRESS * short.depth as f32
                + costs::PLAN * short.plans as f32
                + costs::FORK * short.forks as f32
        };
        let surplus = measures.depth.saturating_sub(self.aim.depth + 1)
            + measures.plans.saturating_sub(self.aim.plans.max(MOST_PLANS)).min(10);
        let is_unused = |&&color: &&Color| {
            color != Color::EXIT && graph.doors.iter().all(|door| door.color != Some(color))
        };
        let area = |button: &Button| space.area(button.pressed()).len();
        let widest = graph
            .buttons
            .iter()
            .map(area)
            .max()
            .filter(|_| graph.rooms >= LEAST_DIVIDED && self.colors > 1);
        weighed(measures.short_of(self.aim))
            + costs::REQUIRED * weighed(measures.short_of(self.least))
            + costs::SURPLUS * surplus as f32
            + costs::UNUSED_COLOR * self.palette().iter().filter(is_unused).count() as f32
            + costs::OPEN_ROOM
                * widest.unwrap_or(0).saturating_sub(graph.rooms.div_ceil(2).into()) as f32
    }

    fn pared(&self, mut best: Locked, random: &mut Random) -> Locked {
        let keep_if_no_worse = |best: &mut Locked, change: &dyn Fn(&mut RoomGraph)| {
            let mut graph = best.graph.clone();
            change(&mut graph);
            let pared = self.judge(graph, best.people.clone());
            if pared.cost <= best.cost {
                *best = pared;
            }
        };
        loop {
            let before = best.graph.clone();
            let mut buttons = before.buttons.clone();
            buttons.shuffle(random);
            for gone in buttons.into_iter().filter(|&button| self.may_have(button)) {
                keep_if_no_worse(&mut best, &|graph| {
                    graph.buttons.retain(|&button| button != gone)
                });
            }
            for (index, pin) in self.pins.doors.iter().enumerate() {
                if !pin.is_pinned && before.doors[index].color.is_some() {
                    keep_if_no_worse(&mut best, &|graph| graph.doors[index].color = None);
                }
            }
            if best.graph == before {
                return best;
            }
        }
    }
}

impl Problem for Locking<'_> {
    type State = Locked;

    fn start(&self, random: &mut Random) -> Locked {
        let mut graph = self.bare();
        self.repair(&mut graph, 4 * self.pins.doors.len(), random);
        let people = self.first_people(&graph, random);
        self.judge(graph, people)
    }

    fn neighbor(&self, from: &Locked, random: &mut Random) -> Locked {
        const REPAIRS: usize = 4;
        let mut graph = from.graph.clone();
        let mut people = from.people.clone();
        self.change(&mut graph, &mut people, random);
        self.repair(&mut graph, REPAIRS, random);
        self.judge(graph, people)
    }

    fn cost(&self, locked: &Locked) -> f32 {
        locked.cost
    }
}
