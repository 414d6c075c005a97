//! The thesis's grade of a graph, out of 100.

use crate::graph::RoomGraph;
use crate::graph::generator1::assess::{Assessment, SOLUTIONS, outside};
use crate::random::Random;

/// One line of a grade.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// What is asked for.
    pub criterion: &'static str,
    /// The points earned.
    pub points: f32,
    /// The points on offer.
    pub most: f32,
}

/// 80 points for structure, all of which a good graph gets, and 20 from three agents.
#[derive(Clone, Debug, PartialEq)]
pub struct Grade {
    marks: Vec<Mark>,
}

const AGENTS: usize = 3;

impl Grade {
    /// Every line, with the agents last.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// The points for structure, out of 80.
    pub fn structure(&self) -> f32 {
        self.marks[..self.marks.len() - AGENTS].iter().map(|mark| mark.points).sum()
    }

    /// All the points, out of 100.
    pub fn total(&self) -> f32 {
        self.marks.iter().map(|mark| mark.points).sum()
    }
}

/// The share of `parts` that are not among `faults`.
pub(in crate::graph) fn sound(faults: u32, parts: impl TryInto<u32>) -> f32 {
    (1.0 - faults as f32 / parts.try_into().unwrap_or(1).max(1) as f32).max(0.0)
}

impl RoomGraph {
    /// Grades the graph as the thesis does. Two of the agents use `random`.
    #[doc(hidden)]
    pub fn grade(&self, random: &mut Random) -> Grade {
        let found: Assessment = self.assess();
        let mark = |criterion: &'static str, most: f32, share: f32| Mark {
            criterion,
            points: most * share,
            most,
        };
        let solved = f32::from(found.solutions > 0);
        let all = |faults: u32| sound(faults, 1);
        Grade {
            marks: vec![
                mark(
                    "Every color has a button",
                    5.0,
                    sound(found.colors_without_button, self.colors),
                ),
                mark("Not too many buttons", 5.0, all(found.surplus_buttons)),
                mark("The exit has a button", 2.0, all(found.no_exit_button)),
                mark("It is not in the start room", 3.0, all(found.exit_button_at_start)),
                mark("Every room has a door", 5.0, sound(found.doorless_rooms, self.rooms)),
                mark("Some door is open", 5.0, all(found.no_open_door)),
                // The thesis's table has no line for planarity, which is a rule on doors too.
                mark("Door count, and planar", 5.0, all(found.wrong_door_count + found.not_planar)),
                mark("The right number of colors", 5.0, all(found.colors_without_button)),
                mark("At most 2 buttons in a room", 5.0, sound(found.crowded_rooms, self.rooms)),
                mark("Every room is reached", 5.0, sound(found.unreached_rooms, self.rooms)),
                mark(
                    "Every door can be passed",
                    5.0,
                    sound(found.impassable_doors, self.doors.len()),
                ),
                mark("There is a solution", 10.0, solved),
                mark("2 to 5 solutions", 5.0, all(outside(found.solutions, SOLUTIONS))),
                mark(
                    "Solutions are long enough",
                    5.0,
                    solved * sound(found.missing_moves, self.complexity()),
                ),
                mark(
                    "Each presses every color",
                    2.0,
                    solved * sound(found.skipped_colors, self.colors),
                ),
                mark(
                    "Every button is used",
                    4.0,
                    solved * sound(found.unused_buttons, self.buttons.len()),
                ),
                mark("Every room is used", 4.0, sound(found.unvisited_rooms, self.rooms)),
                mark("Suboptimal agent", 10.0, self.suboptimal_agent_succeeds(random).into()),
                mark("Greedy agent", 5.0, self.greedy_agent_succeeds(random).into()),
                mark("Limited-information agent", 5.0, self.limited_agent_succeeds().into()),
            ],
        }
    }
}
