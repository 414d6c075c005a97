//! The positions of a room graph, and what its plans mean in rooms.

use super::measures::{MeasureError, Measures};
use super::positions::{Position, PositionId, Positions};
use crate::graph::generator1::assess::SOLUTIONS_COUNTED;
use crate::graph::generator1::masks::{ManyRooms, WideSpace};
use crate::graph::{Color, Move, RoomGraph, RoomId, Solution, State};

/// A position, in rooms.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Area {
    active: Option<Color>,
    rooms: ManyRooms,
}

impl Area {
    fn around(state: State, space: &WideSpace) -> Self {
        let rooms = space.area(Color::layer(state.active), 1 << state.room.0);
        Self { active: state.active, rooms }
    }

    fn holds(self, room: RoomId) -> bool {
        self.rooms.checked_shr(room.0.into()).is_some_and(|rooms| rooms & 1 == 1)
    }
}

/// A plan of a graph with nobody to rescue.
pub(crate) struct RoomPlan {
    /// The shortest solution that follows it.
    pub solution: Solution,
    /// The rooms that can be flown to on the way, with no further press.
    pub in_reach: Vec<RoomId>,
}

impl RoomPlan {
    /// Whether its solution passes through `room`.
    pub fn visits(&self, room: RoomId) -> bool {
        self.solution
            .0
            .iter()
            .any(|step| matches!(step, Move::Pass(door) if door.beyond(room).is_some()))
    }
}

impl RoomGraph {
    /// Depth, plans and forks, with someone to rescue in each room of `people`.
    ///
    /// ```
    /// use rescue_elite::graph::{Button, Color, Door, RoomGraph, RoomId};
    ///
    /// let doors = vec![Door::new(RoomId(0), RoomId(1), None)];
    /// let graph = RoomGraph::new(2, 1, doors, vec![Button { room: RoomId(1), color: Color::Blue }])?;
    /// assert_eq!(graph.measures(&[RoomId(1)])?.to_string(), "depth 1, plans 1, forks 0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn measures(&self, people: &[RoomId]) -> Result<Measures, MeasureError> {
        Ok(self.positions_in(&WideSpace::of(self), people).analyse()?.measures)
    }

    pub(in crate::graph) fn positions_in(&self, space: &WideSpace, people: &[RoomId]) -> Positions {
        self.positions(space, &self.areas(space), people)
    }

    /// The plans of a good graph: those with the fewest presses first, and then the fewest moves.
    pub(crate) fn plans(&self) -> Vec<RoomPlan> {
        let space = WideSpace::of(self);
        let (areas, solutions) = (self.areas(&space), self.solutions(SOLUTIONS_COUNTED));
        let pressed = |solution: &Solution| -> Vec<Area> {
            let area = |step: &Move| match *step {
                Move::Press(button) => Some(Area::around(
                    State { room: button.room, active: Some(button.color) },
                    &space,
                )),
                Move::Pass(_) => None,
            };
            solution.0.iter().filter_map(area).collect()
        };
        let in_rooms = |plan: &Vec<PositionId>| {
            let plan: Vec<Area> = plan.iter().map(|position| areas[position.0]).collect();
            let solution = solutions.iter().find(|solution| pressed(solution) == plan[1..])?;
            let in_reach = self.rooms().filter(|&room| plan.iter().any(|area| area.holds(room)));
            Some(RoomPlan { solution: solution.clone(), in_reach: in_reach.collect() })
        };
        let found = self.positions(&space, &areas, &[]).analyse();
        let mut plans: Vec<RoomPlan> =
            found.iter().flat_map(|analysis| &analysis.plans).filter_map(in_rooms).collect();
        plans.sort_by_cached_key(|plan| [pressed(&plan.solution).len(), plan.solution.0.len()]);
        plans
    }

    /// The start's area, and each one that a button leads to.
    fn areas(&self, space: &WideSpace) -> Vec<Area> {
        let mut areas = vec![Area::around(State::START, space)];
        for button in &self.buttons {
            let area = Area::around(State { room: button.room, active: Some(button.color) }, space);
            if !areas.contains(&area) {
                areas.push(area);
            }
        }
        areas
    }

    fn positions(&self, space: &WideSpace, areas: &[Area], people: &[RoomId]) -> Positions {
        let position = |from: &Area| {
            let is_next = |to: &Area| {
                let buttons = space.buttons.0[Color::layer(to.active)];
                to != from && buttons & to.rooms & from.rooms != 0
            };
            let mut found = fixedbitset::FixedBitSet::with_capacity(people.len());
            found.extend((0..people.len()).filter(|&person| from.holds(people[person])));
            Position {
                next: (0..areas.len()).filter(|&to| is_next(&areas[to])).map(PositionId).collect(),
                people: found,
                has_exit: from.active == Some(Color::EXIT) && from.holds(RoomId::START),
            }
        };
        Positions(areas.iter().map(position).collect())
    }
}
