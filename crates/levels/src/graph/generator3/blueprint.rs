//! The choices that make a room graph: what joins each pair of neighbors, and what each room holds.
//!
//! Rooms are neighbors only on a planar map, so every graph is planar and the search never has to test that.

use itertools::{Itertools, iproduct};
use rand::RngExt;

use crate::graph::locking::{DoorPin, Locked, Pins, RoomPin};
use crate::graph::{Button, Color, Door, Draft, Mechanics, RoomGraph, RoomId, Size, Socket};
use crate::random::Random;

const MOST_PEOPLE: usize = 12;

/// One thing that a graph may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Nothing,
    Door(Door),
    Draft(Draft),
    Button(Button),
    /// The first socket holds the cell.
    Socket(Socket),
    Person(RoomId),
}

/// A choice of one part. A part that is listed twice is twice as likely to be tried.
type Slot = Vec<Part>;

/// For each slot, the index of its part.
pub(super) type Picks = Vec<usize>;

#[derive(Clone, Debug)]
pub struct Blueprint {
    rooms: u8,
    colors: u8,
    slots: Vec<Slot>,
    /// The picks that every search starts from. With `None`, each search starts from random picks.
    first: Option<Picks>,
    /// The most doors and drafts together. A graph with more would be hard to draw.
    pub(super) most_passages: usize,
    pub(super) least_people: usize,
}

/// The pairs of neighbors in a grid whose squares each have one diagonal. The start is on its rim.
fn grid(rooms: u8, random: &mut Random) -> Vec<[RoomId; 2]> {
    let columns = if rooms <= 4 { 2 } else { (1.2 * f32::from(rooms)).sqrt().round() as u8 };
    let start = random.random_range(0..columns);
    let mut pairs: Vec<[u8; 2]> = Vec::new();
    for cell in 0..rooms {
        let below = cell + columns;
        pairs.push([cell, below]);
        if (cell + 1) % columns != 0 {
            let falls = below + 1 < rooms && random.random();
            pairs.extend([
                [cell, cell + 1],
                if falls { [cell, below + 1] } else { [cell + 1, below] },
            ]);
        }
    }
    let room = |cell: u8| RoomId((cell + rooms - start) % rooms);
    pairs.into_iter().filter(|pair| pair[1] < rooms).map(|pair| pair.map(room)).collect()
}

/// With no drafts to help, a hard puzzle is much easier to find with a fourth socket.
fn most_sockets(with: Mechanics) -> usize {
    match with {
        Mechanics::CELL => 4,
        Mechanics::BOTH => 3,
        _ => 0,
    }
}

impl Blueprint {
    /// A blueprint for any graph of `size` that fits a grid. The grid's diagonals are drawn at random.
    pub fn free(size: Size, with: Mechanics, random: &mut Random) -> Self {
        let mut blueprint = Self::empty(size.rooms(), size.colors());
        for [a, b] in grid(size.rooms(), random) {
            let walls = [Part::Nothing; 2].into_iter();
            blueprint.slots.push(walls.chain(blueprint.passages(a, b, with)).collect());
        }
        let rooms = (0..size.rooms()).map(RoomId).collect_vec();
        blueprint.add_buttons(&rooms);
        blueprint.add_sockets(&rooms, 0..most_sockets(with));
        blueprint.add_people(&rooms[1..], blueprint.least_people);
        blueprint
    }

    fn empty(rooms: u8, colors: u8) -> Self {
        let most_passages = usize::from(rooms + rooms / 2);
        let least_people = usize::from(rooms.div_ceil(4)).min(MOST_PEOPLE);
        Self { rooms, colors, slots: Vec::new(), first: None, most_passages, least_people }
    }

    /// A blueprint for a designer's layout, in which every pair of neighbors stays joined. The search starts
    /// from `locked`, which is the layout with a puzzle of buttons alone.
    pub fn pinned(
        pins: &Pins,
        colors: u8,
        with: Mechanics,
        locked: Option<&Locked>,
        random: &mut Random,
    ) -> Self {
        let mut blueprint =
            Self { most_passages: usize::MAX, ..Self::empty(pins.rooms.len() as u8, colors) };
        let rooms_where = |test: fn(&RoomPin) -> bool| {
            (0..)
                .map(RoomId)
                .zip(&pins.rooms)
                .filter(|(_, pin)| test(pin))
                .map(|(room, _)| room)
                .collect_vec()
        };
        for &DoorPin { door, is_pinned, draft_to } in &pins.doors {
            let slot = match draft_to.and_then(|to| Some(Draft { from: door.beyond(to)?, to })) {
                Some(draft) => vec![Part::Draft(draft)],
                None if is_pinned => vec![Part::Door(door)],
                None => blueprint.passages(door.a, door.b, with).collect(),
            };
            blueprint.slots.push(slot);
        }
        let waiting = rooms_where(|pin| pin.people > Some(0));
        let fixed = pins.buttons().map(Part::Button).chain(pins.sockets().map(Part::Socket));
        blueprint
            .slots
            .extend(fixed.chain(waiting.iter().copied().map(Part::Person)).map(|part| vec![part]));
        for (room, color) in
            iproduct!(rooms_where(|pin| pin.buttons.is_none()), blueprint.palette())
        {
            blueprint.slots.push(vec![
                Part::Nothing,
                Part::Nothing,
                Part::Button(Button { room, color }),
            ]);
        }
        let for_sockets = rooms_where(|pin| pin.sockets.is_none());
        if !for_sockets.is_empty() {
            blueprint.add_sockets(&for_sockets, pins.sockets().count()..most_sockets(with));
        }
        let for_people = rooms_where(|pin| pin.people.is_none())
            .into_iter()
            .filter(|&room| room != RoomId::START)
            .collect_vec();
        let free_people =
            blueprint.least_people.saturating_sub(waiting.len()).min(for_people.len());
        blueprint.add_people(&for_people, free_people);
        blueprint.least_people = waiting.len() + free_people;
        blueprint.first = locked.map(|locked| blueprint.picks_like(locked, random));
        blueprint
    }

    fn picks_like(&self, Locked { graph, people, .. }: &Locked, random: &mut Random) -> Picks {
        let doors = graph.doors.iter().copied().map(Part::Door);
        let buttons = graph.buttons.iter().copied().map(Part::Button);
        let mut parts =
            doors.chain(buttons).chain(people.iter().copied().map(Part::Person)).collect_vec();
        let pick = |slot: &Slot| {
            let found = slot.iter().position(|part| parts.contains(part));
            parts.retain(|&part| Some(part) != found.map(|index| slot[index]));
            let empty = || slot.iter().position(|&part| part == Part::Nothing);
            found.or_else(empty).unwrap_or_else(|| random.random_range(0..slot.len()))
        };
        self.slots.iter().map(pick).collect()
    }

    /// Whether there is anything left to choose.
    pub fn has_choices(&self) -> bool {
        self.options().any(|count| count > 1)
    }

    fn palette(&self) -> impl Iterator<Item = Color> + Clone + use<> {
        Color::ALL.into_iter().take(self.colors.into())
    }

    fn passages(
        &self,
        a: RoomId,
        b: RoomId,
        with: Mechanics,
    ) -> impl Iterator<Item = Part> + use<> {
        let colors = [None].into_iter().chain(self.palette().map(Some));
        let drafts = [Draft { from: a, to: b }, Draft { from: b, to: a }]
            .into_iter()
            .filter(move |_| with.drafts);
        colors.map(move |color| Part::Door(Door::new(a, b, color))).chain(drafts.map(Part::Draft))
    }

    /// Adds two button slots for each room. The second is usually left empty.
    fn add_buttons(&mut self, rooms: &[RoomId]) {
        for (empties, &room) in iproduct!([2, 8], rooms) {
            let buttons = self.palette().map(|color| Part::Button(Button { room, color }));
            self.slots.push(buttons.chain(std::iter::repeat_n(Part::Nothing, empties)).collect());
        }
    }

    /// The cell needs two sockets. Any further one may be left out.
    fn add_sockets(&mut self, rooms: &[RoomId], numbers: std::ops::Range<usize>) {
        for number in numbers {
            let sockets = iproduct!(rooms, self.palette())
                .map(|(&room, color)| Part::Socket(Socket { room, color }));
            let empties = if number < 2 { 0 } else { rooms.len() };
            self.slots.push(sockets.chain(std::iter::repeat_n(Part::Nothing, empties)).collect());
        }
    }

    fn add_people(&mut self, rooms: &[RoomId], count: usize) {
        self.slots.extend(vec![rooms.iter().copied().map(Part::Person).collect(); count]);
    }

    /// The number of parts in each slot.
    pub(super) fn options(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().map(Vec::len)
    }

    /// Gives one slot another part. Sometimes it also changes a slot that has to do with one of the same
    /// rooms, so that a door can come with its button, or a button move next door.
    pub(super) fn change(&self, picks: &mut Picks, random: &mut Random) {
        const DRAWS: usize = 100;
        let mut other_part = |picks: &mut Picks, suits: &dyn Fn(Part) -> bool| {
            let draw = |_| {
                let slot = random.random_range(0..self.slots.len());
                let pick = random.random_range(0..self.slots[slot].len());
                let [old, new] = [picks[slot], pick].map(|pick| self.slots[slot][pick]);
                (old != new && (suits(old) || suits(new))).then(|| {
                    picks[slot] = pick;
                    if new == Part::Nothing { old } else { new }
                })
            };
            (0..DRAWS).find_map(draw).filter(|_| random.random_bool(0.3))
        };
        if let Some(first) = other_part(picks, &|_| true) {
            other_part(picks, &|part| {
                part.rooms().iter().flatten().any(|room| first.rooms().contains(&Some(*room)))
            });
        }
    }

    pub(super) fn first_picks(&self, random: &mut Random) -> Picks {
        self.first
            .clone()
            .unwrap_or_else(|| self.options().map(|count| random.random_range(0..count)).collect())
    }

    /// The graph that `picks` describe, with its parts sorted. A part that was picked twice is added once.
    pub(super) fn graph(&self, picks: &[usize]) -> RoomGraph {
        let mut graph = RoomGraph::empty(self.rooms, self.colors);
        let additions = &mut graph.additions;
        for (slot, &pick) in self.slots.iter().zip(picks) {
            match slot[pick] {
                Part::Door(door) if !graph.doors.contains(&door) => graph.doors.push(door),
                Part::Draft(draft) => additions.drafts.push(draft),
                Part::Button(button) if !graph.buttons.contains(&button) => {
                    graph.buttons.push(button)
                }
                Part::Socket(socket) => additions.sockets.push(socket),
                Part::Person(room) if !additions.people.contains(&room) => {
                    additions.people.push(room)
                }
                _ => {}
            }
        }
        additions.cell = (!additions.sockets.is_empty()).then_some(0);
        graph.sorted()
    }
}

impl Part {
    fn rooms(self) -> [Option<RoomId>; 2] {
        match self {
            Self::Nothing => [None; 2],
            Self::Door(Door { a, b, .. }) | Self::Draft(Draft { from: a, to: b }) => {
                [Some(a), Some(b)]
            }
            Self::Button(Button { room, .. })
            | Self::Socket(Socket { room, .. })
            | Self::Person(room) => [Some(room), None],
        }
    }
}
