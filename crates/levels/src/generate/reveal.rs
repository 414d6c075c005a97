//! Where a button should go, so that the player meets its door first and knows what it is for.

use glam::Vec2;

use crate::graph::{Button, Door, Move, RoomGraph};
use crate::level::TileRect;

/// Whatever is within this many pixels of the helicopter is on the screen.
const IN_VIEW: f32 = 120.0;

/// A button that opens a door of its own room. The two positions are the middles of doorways, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Reveal {
    pub button: Button,
    /// The doorway by which the room is entered, on the shortest solution that presses the button.
    pub entry: Vec2,
    /// The door that this solution opens with the button.
    pub door: Vec2,
}

impl Reveal {
    /// Whether the door comes into view on the straight way from the entry to a button at `site`.
    pub fn shows_door(self, site: Vec2) -> bool {
        let way = site - self.entry;
        let share =
            ((self.door - self.entry).dot(way) / way.length_squared().max(1.0)).clamp(0.0, 1.0);
        self.door.distance(self.entry + way * share) <= IN_VIEW
    }

    /// Whether the door comes into view before the button does.
    pub fn shows_door_first(self, site: Vec2) -> bool {
        self.shows_door(site) && self.entry.distance(site) >= self.entry.distance(self.door)
    }
}

/// `doorways` are in the order of the graph's doors.
pub(super) fn plan(graph: &RoomGraph, doorways: &[TileRect]) -> Vec<Reveal> {
    let middle = |door: Door| {
        let index = graph.doors().iter().position(|&other| other == door)?;
        Some(doorways[index].pixels().centre())
    };
    let mut reveals: Vec<Reveal> = Vec::new();
    for solution in graph.solutions(5) {
        for steps in solution.0.windows(3) {
            if let [Move::Pass(entry), Move::Press(button), Move::Pass(door)] = *steps
                && door.color == Some(button.color)
                && reveals.iter().all(|known| known.button != button)
                && let (Some(entry), Some(door)) = (middle(entry), middle(door))
            {
                reveals.push(Reveal { button, entry, door });
            }
        }
    }
    reveals
}
