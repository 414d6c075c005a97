//! The "good graph" rule: counts each way in which a graph falls short.

use std::ops::RangeInclusive;

use super::masks::{AtGoal, ManyRooms, RoomSet, Rooms, StateSpace, States};
use crate::graph::{Color, Move, RoomGraph, RoomId, State};

pub(in crate::graph) const SOLUTIONS: RangeInclusive<u32> = 2..=5;
/// Solutions are counted a little past the limit, which tells the search whether it is getting closer.
pub(in crate::graph) const SOLUTIONS_COUNTED: u32 = 10;
pub(in crate::graph) const MAX_BUTTONS_IN_A_ROOM: usize = 2;

/// A graph's faults. Every count is 0 in a good graph, except `solutions` and `traps`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assessment {
    /// Colors that have no button.
    pub colors_without_button: u32,
    /// 1 if the exit's color has no button.
    pub no_exit_button: u32,
    /// 1 if the start room has the exit's button.
    pub exit_button_at_start: u32,
    /// How many doors too few or too many the graph has.
    pub wrong_door_count: u32,
    /// 1 if no door is always open.
    pub no_open_door: u32,
    /// Rooms that have no door.
    pub doorless_rooms: u32,
    /// Buttons over the graph's limit.
    pub surplus_buttons: u32,
    /// Rooms with more than two buttons.
    pub crowded_rooms: u32,
    /// Rooms that no reachable state is in.
    pub unreached_rooms: u32,
    /// Doors that no reachable state can pass.
    pub impassable_doors: u32,
    /// The number of solutions, counted up to 10.
    pub solutions: u32,
    /// How many moves too short the shortest solution is.
    pub missing_moves: u32,
    /// Colors that some solution does not press.
    pub skipped_colors: u32,
    /// Buttons that no solution presses.
    pub unused_buttons: u32,
    /// Rooms that no solution visits.
    pub unvisited_rooms: u32,
    /// 1 if the graph is not planar. Tested only when nothing above is wrong, as it is slow.
    pub not_planar: u32,
    /// Reachable states from which the goal cannot be reached. States behind the goal count,
    /// because a pilot with people left to rescue flies on.
    pub traps: u32,
}

impl Assessment {
    /// Whether the graph meets all eight rules. It may still have traps.
    pub fn is_good(&self) -> bool {
        self.cost() == 0.0
    }

    /// The search's cost, without traps. It counts every fault, so almost any move changes it.
    pub(in crate::graph) fn cost(&self) -> f32 {
        let counting_rules = self.colors_without_button
            + self.exit_button_at_start
            + self.wrong_door_count
            + self.no_open_door
            + self.surplus_buttons
            + self.crowded_rooms;
        let unused = self.unreached_rooms
            + self.impassable_doors
            + 2 * self.skipped_colors
            + self.unused_buttons
            + self.unvisited_rooms;
        (2 * counting_rules + unused + self.not_planar) as f32
            + 0.7 * SOLUTIONS.start().saturating_sub(self.solutions) as f32
            + 1.9 * self.solutions.saturating_sub(*SOLUTIONS.end()) as f32
            + 0.5 * self.missing_moves as f32
    }
}

pub(in crate::graph) fn outside(count: u32, range: RangeInclusive<u32>) -> u32 {
    range.start().saturating_sub(count) + count.saturating_sub(*range.end())
}

/// The shapes of a graph's solutions: `1` for a door and `0` for a press, sorted. Graphs with the
/// same signature are similar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signature(Vec<String>);

impl RoomGraph {
    /// How many doors a good graph of this size has.
    pub(in crate::graph) fn door_range(&self) -> RangeInclusive<u32> {
        u32::from(self.rooms)..=u32::from(self.rooms + 2 * self.colors - 1)
    }

    /// A good graph has at most this many buttons, and each of its solutions has at least this many moves.
    pub(in crate::graph) fn complexity(&self) -> u32 {
        u32::from(self.rooms + self.colors - 1)
    }

    /// The graph's signature. Two graphs count as similar if theirs are equal.
    #[doc(hidden)]
    pub fn signature(&self) -> Signature {
        let digit = |step: &Move| if matches!(step, Move::Pass(_)) { '1' } else { '0' };
        let solutions = self.solutions(SOLUTIONS_COUNTED);
        let mut shapes: Vec<String> =
            solutions.iter().map(|solution| solution.0.iter().map(digit).collect()).collect();
        shapes.sort();
        Signature(shapes)
    }

    /// Counts each way in which the graph breaks the rules of a good graph.
    #[doc(hidden)]
    pub fn assess(&self) -> Assessment {
        if self.is_wide() { self.assess_with::<ManyRooms>() } else { self.assess_with::<Rooms>() }
    }

    fn assess_with<Set: RoomSet>(&self) -> Assessment {
        let space = StateSpace::<Set>::of(self);
        let mut found = self.count_parts(&space.buttons);

        let reached = space.reachable(AtGoal::Stop);
        let leavable = reached.without_goal();
        found.unreached_rooms = u32::from(self.rooms) - reached.rooms().count_ones();
        found.impassable_doors = count(&self.doors, |door| {
            let from = match door.color {
                Some(_) => leavable.0[Color::layer(door.color)],
                None => leavable.rooms(),
            };
            !from.has(door.a) && !from.has(door.b)
        });

        let alive = space.alive();
        found.traps = space.reachable(AtGoal::FlyOn).without(&alive).len();
        self.judge_solutions(&space, alive, &mut found);
        found.not_planar = u32::from(found.is_good() && !self.is_planar());
        found
    }

    pub(in crate::graph) fn count_parts<Set: RoomSet>(&self, buttons: &States<Set>) -> Assessment {
        let with_door =
            self.doors.iter().fold(Set::zero(), |all, d| all | Set::only(d.a) | Set::only(d.b));
        let buttons_in = |room: RoomId| buttons.0.iter().filter(|rooms| rooms.has(room)).count();
        Assessment {
            colors_without_button: u32::from(self.colors)
                - count(&buttons.0, |rooms| !rooms.is_zero()),
            no_exit_button: u32::from(buttons.0[Color::layer(Some(Color::EXIT))].is_zero()),
            exit_button_at_start: u32::from(buttons.contains(State::GOAL)),
            wrong_door_count: outside(self.doors.len() as u32, self.door_range()),
            no_open_door: u32::from(self.doors.iter().all(|door| door.color.is_some())),
            doorless_rooms: u32::from(self.rooms) - with_door.count_ones(),
            surplus_buttons: (self.buttons.len() as u32).saturating_sub(self.complexity()),
            crowded_rooms: self.rooms().filter(|&r| buttons_in(r) > MAX_BUTTONS_IN_A_ROOM).count()
                as u32,
            ..Assessment::default()
        }
    }

    fn judge_solutions<Set: RoomSet>(
        &self,
        space: &StateSpace<Set>,
        alive: States<Set>,
        found: &mut Assessment,
    ) {
        let all_colors: u32 = (1 << self.colors) - 1;
        let mut skipped: u32 = 0;
        let mut pressed = States::default();
        let mut visited = Set::zero();
        let finished = space.each_solution(alive, SOLUTIONS_COUNTED, |moves| {
            let mut colors: u32 = 0;
            for step in moves {
                match step {
                    Move::Pass(door) => visited |= Set::only(door.a) | Set::only(door.b),
                    Move::Press(button) => {
                        colors |= 1 << button.color.index();
                        visited |= Set::only(button.room);
                        pressed.0[Color::layer(Some(button.color))] |= Set::only(button.room);
                    }
                }
            }
            skipped |= all_colors & !colors;
            found.solutions += 1;
            let missing = self.complexity().saturating_sub(moves.len() as u32);
            found.missing_moves = found.missing_moves.max(missing);
        });
        if !finished {
            found.solutions = SOLUTIONS_COUNTED;
        }
        found.skipped_colors = skipped.count_ones();
        found.unused_buttons = space.buttons.without(&pressed).len();
        found.unvisited_rooms = u32::from(self.rooms) - visited.count_ones();
    }
}

fn count<T>(items: &[T], test: impl Fn(&T) -> bool) -> u32 {
    items.iter().filter(|item| test(item)).count() as u32
}
