//! The moves that grow a puzzle from a ring of a few rooms, and how often each is tried.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::graph::generator1::assess::MAX_BUTTONS_IN_A_ROOM;
use crate::graph::generator1::masks::{LAYERS, Rooms, StateSpace};
use crate::graph::{Button, Color, Door, RoomGraph, RoomId, Size};
use crate::random::Random;

/// What a graph needs next, in order. Turns come first, because they are easiest to add while there is only
/// one solution. Plans come before depth, because a second plan is often a short cut that lowers the depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::graph) enum Need {
    Turns,
    Plans,
    Depth,
    /// Forks, or a fix for some other fault.
    Forks,
    /// The puzzle is complete, and only needs more rooms.
    Rooms,
}

#[derive(Clone, Copy)]
pub(in crate::graph) enum Growth {
    /// A new room in the middle of a door, with a button that opens the way on.
    Press,
    /// Two rooms like those of `Press`, where the second has a button of the door's own color. With only two
    /// colors, this is the one way to add depth.
    TwoPresses,
    /// A door gets a new lock, whose button is in a new dead end before it.
    DeadEnd,
    /// A new room with a button, beside a room that the way passes through.
    Bypass,
    /// A new room with a button, on a new way between any two rooms.
    Branch,
    /// A room is split in two, with a new button for the door between the halves.
    SplitWithPress,
    Split,
    /// A new, empty room in the middle of a door.
    Lengthen,
    AddDoor,
    AddButton,
    AddButtonAndDoor,
    Relock,
    /// The doors and buttons of one position change their color together.
    Repaint,
    MoveDoor,
    MoveButton,
    RemoveDoor,
    RemoveButton,
    /// Two rooms become one, which frees a room for other use.
    Merge,
}

struct Odds {
    growth: Growth,
    /// The move's weight for each [`Need`].
    weights: [u32; 5],
}

/// The rollout policy. The weights were tuned for the fewest evaluations on the standard puzzles,
/// first by an evolution strategy and then by how often each move helped with each need.
#[rustfmt::skip]
const POLICY: [Odds; 18] = [
    Odds { growth: Growth::Press,            weights: [ 10,  80, 100,  60,   0] },
    Odds { growth: Growth::TwoPresses,       weights: [  4,   0,   4,   1,   0] },
    Odds { growth: Growth::DeadEnd,          weights: [100,   5,  10,   5,   0] },
    Odds { growth: Growth::Bypass,           weights: [  0,  40,   0,   2,   0] },
    Odds { growth: Growth::Branch,           weights: [  0,  40,   0,   2,   0] },
    Odds { growth: Growth::SplitWithPress,   weights: [ 30,  20,  30,  15,   0] },
    Odds { growth: Growth::Split,            weights: [ 10,   1,  10,  10,  40] },
    Odds { growth: Growth::Lengthen,         weights: [  0,   0,   0,   3,  30] },
    Odds { growth: Growth::AddDoor,          weights: [  2,   2,   2,  30,   2] },
    Odds { growth: Growth::AddButton,        weights: [  2,   3,   2,  35,   0] },
    Odds { growth: Growth::AddButtonAndDoor, weights: [  2,   5,   2,   3,   0] },
    Odds { growth: Growth::Relock,           weights: [  3,   2,   3,   5,   5] },
    Odds { growth: Growth::Repaint,          weights: [  7,   3,   7,   4,   5] },
    Odds { growth: Growth::MoveDoor,         weights: [ 10,   3,  10,   5,   5] },
    Odds { growth: Growth::MoveButton,       weights: [ 10,   3,   3,   3,  10] },
    Odds { growth: Growth::RemoveDoor,       weights: [  3,   5,   3,   5,   0] },
    Odds { growth: Growth::RemoveButton,     weights: [  3,   5,   3,   5,   0] },
    Odds { growth: Growth::Merge,            weights: [ 25,  15,  25,  20,   5] },
];

impl Growth {
    /// Draws a move by its weight for `need`. With no need, every move is equally likely.
    pub fn draw(need: Option<Need>, random: &mut Random) -> Self {
        let weight = |odds: &Odds| need.map_or(1, |need| odds.weights[need as usize]);
        let mut ticket = random.random_range(0..POLICY.iter().map(weight).sum::<u32>());
        for odds in &POLICY {
            if ticket < weight(odds) {
                return odds.growth;
            }
            ticket -= weight(odds);
        }
        Self::Press
    }
}

impl RoomGraph {
    /// A ring, changed by a few random moves that leave it solvable. Without them many puzzles
    /// would grow alike.
    pub(in crate::graph) fn opening(size: Size, random: &mut Random) -> Self {
        const MOVES: u32 = 6;
        let mut graph = Self::ring(size.colors(), random);
        for _ in 0..MOVES {
            let mut next = graph.clone();
            if next.try_growth(Growth::draw(None, random), size, random) && next.is_solvable() {
                graph = next;
            }
        }
        graph
    }

    /// A small graph that needs every color: a ring with one button after another, and blue last.
    /// The first button is in the start room or behind an open door.
    fn ring(colors: u8, random: &mut Random) -> Self {
        let mut order = Color::ALL[..usize::from(colors)].to_vec();
        order[1..].shuffle(random);
        order.rotate_left(1);
        let first = u8::from(colors == 1 || random.random());
        let mut graph = Self::empty(first + colors, colors);
        if first > 0 {
            graph.doors.push(Door::new(RoomId::START, RoomId(first), None));
        }
        for (room, color) in (first..).zip(order) {
            let next = RoomId((room + 1) % graph.rooms);
            graph.buttons.push(Button { room: RoomId(room), color });
            graph.doors.push(Door::new(RoomId(room), next, Some(color)));
        }
        graph
    }

    /// Makes the move at a random place. Returns false, and leaves the graph in no useful state, if
    /// the result could not grow into a good graph of `size`.
    pub(in crate::graph) fn try_growth(
        &mut self,
        growth: Growth,
        size: Size,
        random: &mut Random,
    ) -> bool {
        let door_index = random.random_range(0..self.doors.len());
        let button_index = random.random_range(0..self.buttons.len());
        let door = self.doors[door_index];
        let button = self.buttons[button_index];
        let [near, far] = if random.random() { [door.a, door.b] } else { [door.b, door.a] };
        let color = self.any_color(random);
        let anywhere = self.any_room(random);
        match growth {
            Growth::Press
            | Growth::TwoPresses
            | Growth::DeadEnd
            | Growth::Bypass
            | Growth::Branch
                if door.color == Some(color) =>
            {
                return false;
            }
            Growth::Press => {
                self.doors.swap_remove(door_index);
                self.add_press([near, far], door.color, color);
            }
            Growth::TwoPresses => {
                let Some(own) = door.color else { return false };
                let second = self.add_room();
                self.doors[door_index] = Door::new(second, far, door.color);
                self.buttons.push(Button { room: second, color: own });
                self.add_press([near, second], door.color, color);
            }
            Growth::DeadEnd => {
                self.doors[door_index].color = Some(color);
                if door.color.is_some() && random.random() {
                    self.add_press([near, near], door.color, color);
                } else {
                    let room = self.add_room();
                    self.doors.push(Door::new(near, room, None));
                    self.buttons.push(Button { room, color });
                }
            }
            Growth::Bypass => {
                let onward: Vec<RoomId> =
                    self.neighbors(far).filter(|&room| room != near).collect();
                let Some(&onward) = onward.choose(random) else { return false };
                self.add_press([near, onward], door.color, color);
            }
            Growth::Branch => self.add_press([near, anywhere], door.color, color),
            Growth::SplitWithPress => {
                let half = self.split(near, Some(color), random);
                self.buttons
                    .push(Button { room: if random.random() { half } else { near }, color });
            }
            Growth::Split => {
                let lock = random.random::<bool>().then_some(color);
                self.split(near, lock, random);
            }
            Growth::Lengthen => {
                let middle = self.add_room();
                self.doors[door_index] = Door::new(near, middle, door.color);
                self.doors.push(Door::new(middle, far, door.color.filter(|_| random.random())));
            }
            Growth::AddDoor => self.doors.push(Door::new(near, anywhere, door.color)),
            Growth::AddButton => self.buttons.push(Button { room: anywhere, color }),
            Growth::AddButtonAndDoor => {
                self.buttons.push(Button { room: near, color });
                self.doors.push(Door::new(near, anywhere, Some(color)));
            }
            Growth::Relock => {
                self.doors[door_index].color = (door.color != Some(color)).then_some(color);
            }
            Growth::Repaint if color == button.color => return false,
            Growth::Repaint => self.repaint(button, color),
            Growth::MoveDoor if anywhere == far => return false,
            Growth::MoveDoor => self.doors[door_index] = Door::new(near, anywhere, door.color),
            Growth::MoveButton => {
                let rooms: Vec<RoomId> = self.neighbors(button.room).chain([anywhere]).collect();
                self.buttons[button_index].room = rooms[random.random_range(0..rooms.len())];
            }
            Growth::RemoveDoor => _ = self.doors.swap_remove(door_index),
            Growth::RemoveButton => _ = self.buttons.swap_remove(button_index),
            Growth::Merge => {
                if random.random() {
                    self.buttons.retain(|button| button.room != near);
                }
                self.merge(door);
            }
        }
        self.can_grow_to(size)
    }

    fn neighbors(&self, room: RoomId) -> impl Iterator<Item = RoomId> {
        self.doors.iter().filter_map(move |door| door.beyond(room))
    }

    fn add_room(&mut self) -> RoomId {
        self.rooms += 1;
        RoomId(self.rooms - 1)
    }

    /// Adds a room between two others. It is entered by a door with `lock`, and left by a door that its button
    /// of `color` opens.
    fn add_press(&mut self, [from, to]: [RoomId; 2], lock: Option<Color>, color: Color) {
        let room = self.add_room();
        self.doors.extend([Door::new(from, room, lock), Door::new(room, to, Some(color))]);
        self.buttons.push(Button { room, color });
    }

    /// Gives a new room a random half of what `room` has, and a door to it. Returns the new room.
    fn split(&mut self, room: RoomId, lock: Option<Color>, random: &mut Random) -> RoomId {
        let half = self.add_room();
        for door in &mut self.doors {
            if let Some(other) = door.beyond(room).filter(|_| random.random()) {
                *door = Door::new(half, other, door.color);
            }
        }
        for button in &mut self.buttons {
            if button.room == room && random.random() {
                button.room = half;
            }
        }
        self.doors.push(Door::new(room, half, lock));
        half
    }

    /// Merges the two rooms of `door` into the lower one. The graph's last room then takes the number that
    /// became free.
    fn merge(&mut self, Door { a: kept, b: gone, .. }: Door) {
        self.rooms -= 1;
        let last = RoomId(self.rooms);
        let renumbered = |room: RoomId| {
            if room == gone {
                kept
            } else if room == last {
                gone
            } else {
                room
            }
        };
        for door in &mut self.doors {
            *door = Door::new(renumbered(door.a), renumbered(door.b), door.color);
        }
        self.doors.retain(|door| door.a != door.b);
        for button in &mut self.buttons {
            button.room = renumbered(button.room);
        }
    }

    fn repaint(&mut self, Button { room, color: old }: Button, new: Color) {
        let area = StateSpace::new(self).area(Color::layer(Some(old)), 1 << room.0);
        for door in &mut self.doors {
            if door.color == Some(old) && area >> door.a.0 & 1 == 1 {
                door.color = Some(new);
            }
        }
        for button in &mut self.buttons {
            if button.color == old && area >> button.room.0 & 1 == 1 {
                button.color = new;
            }
        }
    }

    /// Whether the graph is still valid, and has no more doors and buttons than a good graph of `size` may
    /// have.
    fn can_grow_to(&self, size: Size) -> bool {
        let most_buttons = usize::from(size.rooms() + size.colors() - 1);
        if !(2..=size.rooms()).contains(&self.rooms)
            || !(1..=*self.door_range().end() as usize).contains(&self.doors.len())
            || !(1..=most_buttons).contains(&self.buttons.len())
        {
            return false;
        }
        let mut colors_in: [u8; Size::MAX_ROOMS as usize] = Default::default();
        for button in &self.buttons {
            let colors = &mut colors_in[button.room.index()];
            let color = 1 << button.color.index();
            if *colors & color != 0 || colors.count_ones() as usize == MAX_BUTTONS_IN_A_ROOM {
                return false;
            }
            *colors |= color;
        }
        let mut behind: [[Rooms; Size::MAX_ROOMS as usize]; LAYERS] = Default::default();
        for door in &self.doors {
            let rooms = &mut behind[Color::layer(door.color)][door.a.index()];
            if door.a == door.b || *rooms >> door.b.0 & 1 == 1 {
                return false;
            }
            *rooms |= 1 << door.b.0;
        }
        colors_in[RoomId::START.index()] >> Color::EXIT.index() & 1 == 0
    }
}
