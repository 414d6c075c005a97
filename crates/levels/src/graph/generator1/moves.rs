//! The default search's random changes to a graph. None breaks a rule on counts of doors or buttons.

use rand::RngExt;

use super::assess::MAX_BUTTONS_IN_A_ROOM;
use crate::graph::{Button, Color, Door, RoomGraph, RoomId, Size};
use crate::random::Random;

impl RoomGraph {
    /// A spanning tree, one more door, and one button of each color.
    pub(in crate::graph) fn random_tree(size: Size, random: &mut Random) -> Self {
        let rooms = size.rooms();
        let colors = size.colors();
        let mut graph = Self::empty(rooms, colors);
        for room in 1..rooms {
            let parent = if random.random() { room - 1 } else { random.random_range(0..room) };
            let lock = if random.random() { graph.any_lock(random) } else { None };
            graph.doors.push(Door::new(RoomId(parent), RoomId(room), lock));
        }
        while !graph.put_door(None, graph.any_door(random)) {}
        for &color in &Color::ALL[..usize::from(colors)] {
            while !graph.put_button(None, Button { room: graph.any_room(random), color }) {}
        }
        graph
    }

    /// Makes one random change, or returns false and makes none if the draw was not legal.
    pub(in crate::graph) fn try_move(&mut self, random: &mut Random) -> bool {
        let door_index = random.random_range(0..self.doors.len());
        let button_index = random.random_range(0..self.buttons.len());
        let door = self.doors[door_index];
        let button = self.buttons[button_index];
        let has_twin = self.buttons.iter().filter(|b| b.color == button.color).count() > 1;
        match random.random_range(0..150) {
            0..24 => self.put_door(Some(door_index), Door { color: self.any_lock(random), ..door }),
            24..46 => {
                let kept = if random.random() { door.a } else { door.b };
                self.put_door(Some(door_index), Door::new(kept, self.any_room(random), door.color))
            }
            46..60 => self.splice_room(self.any_room(random), door_index),
            60..67 => self.has_room_for_a_door() && self.put_door(None, self.any_door(random)),
            67..74 if self.doors.len() as u32 > *self.door_range().start() => {
                self.doors.swap_remove(door_index);
                true
            }
            74..88 => {
                let room = self.any_room(random);
                self.put_button(Some(button_index), Button { room, ..button })
            }
            88..91 if has_twin => {
                let color = self.any_color(random);
                self.put_button(Some(button_index), Button { color, ..button })
            }
            91..96 if self.has_room_for_a_button() => {
                let room = self.any_room(random);
                let color = self.any_color(random);
                self.put_button(None, Button { room, color })
            }
            96..100 if has_twin => {
                self.buttons.swap_remove(button_index);
                true
            }
            100..120 => self.lock_with_button(door_index, random),
            120..150 => self.lock_with_way_back(door_index, random),
            _ => false,
        }
    }

    /// A mix of two graphs. It draws a room number, and takes the doors and buttons of `other` for the rooms
    /// from that number up.
    pub(in crate::graph) fn crossed(&self, other: &Self, random: &mut Random) -> Self {
        let cut = self.any_room(random);
        let doors = self
            .doors
            .iter()
            .filter(|door| door.b < cut)
            .chain(other.doors.iter().filter(|door| door.b >= cut));
        let buttons = self
            .buttons
            .iter()
            .filter(|button| button.room < cut)
            .chain(other.buttons.iter().filter(|button| button.room >= cut));
        let child = Self {
            doors: doors.copied().collect(),
            buttons: buttons.copied().collect(),
            ..Self::empty(self.rooms, self.colors)
        };
        // Moves need a door and a button to work on.
        if child.doors.is_empty() || child.buttons.is_empty() { self.clone() } else { child }
    }

    pub(in crate::graph) fn any_room(&self, random: &mut Random) -> RoomId {
        RoomId(random.random_range(0..self.rooms))
    }

    pub(in crate::graph) fn any_color(&self, random: &mut Random) -> Color {
        Color::ALL[usize::from(random.random_range(0..self.colors))]
    }

    fn any_lock(&self, random: &mut Random) -> Option<Color> {
        random.random_bool(0.6).then(|| self.any_color(random))
    }

    pub(in crate::graph) fn any_door(&self, random: &mut Random) -> Door {
        Door::new(self.any_room(random), self.any_room(random), self.any_lock(random))
    }

    pub(in crate::graph) fn has_room_for_a_door(&self) -> bool {
        (self.doors.len() as u32) < *self.door_range().end()
    }

    pub(in crate::graph) fn has_room_for_a_button(&self) -> bool {
        (self.buttons.len() as u32) < self.complexity()
    }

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

    /// Locks a door, and puts a button for it on one side. It does both at once, because a lock alone nearly
    /// always blocks every solution.
    fn lock_with_button(&mut self, index: usize, random: &mut Random) -> bool {
        let door = self.doors[index];
        let color = self.any_color(random);
        let is_locked = self.put_door(Some(index), Door { color: Some(color), ..door });
        if is_locked {
            let room = if random.random() { door.a } else { door.b };
            let twin = self.buttons.iter().position(|button| button.color == color);
            let moved = twin.filter(|_| random.random() || !self.has_room_for_a_button());
            self.put_button(moved, Button { room, color });
        }
        is_locked
    }

    /// Locks a door, and adds a parallel door of another color for the way back.
    fn lock_with_way_back(&mut self, index: usize, random: &mut Random) -> bool {
        let door = self.doors[index];
        let [there, back] = [(); 2].map(|()| Door { color: Some(self.any_color(random)), ..door });
        let is_locked = self.put_door(Some(index), there);
        if is_locked {
            let replaces = random.random() || !self.has_room_for_a_door();
            self.put_door(replaces.then(|| random.random_range(0..self.doors.len())), back);
        }
        is_locked
    }
}

fn put<T>(items: &mut Vec<T>, index: Option<usize>, item: T) {
    match index {
        Some(index) => items[index] = item,
        None => items.push(item),
    }
}
