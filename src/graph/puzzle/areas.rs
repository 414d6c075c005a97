//! The positions of a room graph, and what its plans mean in rooms.

use super::explorer::ExplorerRuns;
use super::measures::{MeasureError, Measures};
use super::positions::{Position, PositionId, Positions};
use crate::graph::generator1::assess::SOLUTIONS_COUNTED;
use crate::graph::space::{Rooms, Space};
use crate::graph::{Move, RoomGraph, RoomId, Solution, State, Switches};

/// A position: the switches, and the rooms that can be flown between without changing them.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Area {
    switches: Switches,
    rooms: Rooms,
}

impl Area {
    fn around(state: State, space: &Space) -> Self {
        Self { switches: state.switches(), rooms: space.area(state) }
    }

    fn holds(self, room: RoomId) -> bool {
        self.rooms.has(room)
    }

    fn has(self, state: State) -> bool {
        self.switches == state.switches() && self.holds(state.room)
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
        Ok(self.positions_in(&Space::of(self), people).analyse()?.measures)
    }

    /// Resistance and luck, from 2,000 runs on a fixed seed. `None` for a graph that has a trap or no
    /// [measures](Self::measures).
    pub fn explorer_runs(&self, people: &[RoomId]) -> Option<ExplorerRuns> {
        let positions = self.positions_in(&Space::of(self), people);
        positions
            .explorer_runs(MeasureError::depth_in(positions.analyse().map(|found| found.measures))?)
    }

    pub(in crate::graph) fn positions_in(&self, space: &Space, people: &[RoomId]) -> Positions {
        self.positions(space, &self.areas(space), people)
    }

    /// The plans of a good graph: those with the fewest presses first, and then the fewest moves.
    pub(crate) fn plans(&self) -> Vec<RoomPlan> {
        let space = Space::of(self);
        let (areas, solutions) = (self.areas(&space), self.solutions(SOLUTIONS_COUNTED));
        let pressed = |solution: &Solution| -> Vec<Area> {
            let area = |step: &Move| match *step {
                Move::Press(button) => Some(Area::around(button.pressed(), &space)),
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

    /// The start's area, and each one that a move leads to. A layout's level depends on their order.
    fn areas(&self, space: &Space) -> Vec<Area> {
        let mut areas: Vec<Area> = Vec::new();
        let add = |areas: &mut Vec<Area>, state: State| {
            if !areas.iter().any(|area| area.has(state)) {
                areas.push(Area::around(state, space));
            }
        };
        for state in
            [State::START].into_iter().chain(self.buttons.iter().map(|button| button.pressed()))
        {
            add(&mut areas, state);
        }
        let mut next = 0;
        while let Some(&Area { switches, rooms }) = areas.get(next) {
            for state in space.moves_from(switches, rooms).each() {
                add(&mut areas, state);
            }
            next += 1;
        }
        areas
    }

    fn positions(&self, space: &Space, areas: &[Area], people: &[RoomId]) -> Positions {
        let position = |from: &Area| {
            let after = space.moves_from(from.switches, from.rooms);
            let is_next =
                |&to: &usize| !(after.with(areas[to].switches) & areas[to].rooms).is_empty();
            let mut found = fixedbitset::FixedBitSet::with_capacity(people.len());
            found.extend((0..people.len()).filter(|&person| from.holds(people[person])));
            Position {
                next: (0..areas.len()).filter(is_next).map(PositionId).collect(),
                people: found,
                has_exit: from.has(State::GOAL),
            }
        };
        Positions { all: areas.iter().map(position).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::rules::Passage;
    use crate::graph::{Button, Color};

    #[test]
    fn a_passage_with_no_way_back_is_a_move() {
        let button = Button { room: RoomId(1), color: Color::Blue };
        let graph = RoomGraph::new(3, 1, vec![], vec![button]).unwrap();
        let mut space = Space::of(&graph);
        let mut depth_with = |ends: [u8; 2]| {
            let ends = ends.map(RoomId);
            space.join(ends, Passage { lock: None, only_towards: Some(ends[1]) });
            graph.positions_in(&space, &[]).analyse().map(|found| found.measures.depth).ok()
        };
        // The last passage closes a ring, which is one area.
        assert_eq!([[0, 1], [1, 2], [2, 0]].map(&mut depth_with), [None, None, Some(1)]);
        let mut space = Space::of(&graph);
        space.join([0, 1].map(RoomId), Passage { lock: None, only_towards: Some(RoomId(1)) });
        let back = Passage {
            lock: Some(crate::graph::Lock::OpenedBy(Color::Blue)),
            only_towards: Some(RoomId(0)),
        };
        space.join([1, 0].map(RoomId), back);
        assert_eq!(graph.positions_in(&space, &[]).analyse().unwrap().measures.depth, 2);
    }
}
