//! The positions of a room graph, and what its plans mean in rooms.

use super::explorer::ExplorerRuns;
use super::measures::{MeasureError, Measures};
use super::positions::{MoveKind, Position, PositionId, PositionMove, Positions};
use crate::graph::generator1::assess::SOLUTIONS_COUNTED;
use crate::graph::space::{Rooms, Space};
use crate::graph::steps::{Fitting, Means};
use crate::graph::{Color, Lock, Move, RoomGraph, RoomId, Solution, Switches};

/// A position: the switches, and the rooms that can be flown between without changing them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::graph) struct Area {
    pub switches: Switches,
    pub rooms: Rooms,
}

impl Area {
    pub fn has_exit(self) -> bool {
        self.rooms.has(RoomId::START) && self.switches.opens(Lock::OpenedBy(Color::EXIT))
    }
}

/// A graph's areas, and the moves between them.
pub(in crate::graph) struct Areas {
    pub all: Vec<Area>,
    /// The moves, in the order of the areas that they start from.
    pub moves: Vec<PositionMove>,
}

impl Areas {
    pub fn positions(&self, graph: &RoomGraph, people: &[RoomId]) -> Positions {
        let position = |area: &Area| {
            let found = (0..people.len()).filter(|&person| area.rooms.has(people[person]));
            Position { people: found.collect(), has_exit: area.has_exit(), ..Position::default() }
        };
        let all = self.all.iter().map(position).collect();
        Positions::new(all, self.moves.clone(), people.len(), graph.has_mechanics())
    }
}

/// Numbers the areas as they are met.
struct AreaList<'a> {
    space: &'a Space,
    rooms: usize,
    all: Vec<Area>,
    /// The number of the area that holds each room, for each setting of the switches. `None` until that area is
    /// met.
    known: Vec<Option<u16>>,
    /// For each set of open locks and each room, the rooms of its area, or none if they are not known yet.
    /// Many switches open the same locks.
    shapes: Vec<Rooms>,
}

impl AreaList<'_> {
    #[inline]
    fn around(&mut self, room: RoomId, switches: Switches) -> PositionId {
        match self.known[switches.index() * self.rooms + room.index()] {
            Some(number) => PositionId(number.into()),
            None => self.add(room, switches),
        }
    }

    fn add(&mut self, room: RoomId, switches: Switches) -> PositionId {
        let open_locks =
            Lock::all().fold(0, |set, lock| 2 * set + usize::from(switches.opens(lock)));
        let shapes = &mut self.shapes[open_locks * self.rooms..];
        let mut rooms = shapes[room.index()];
        if rooms.is_empty() {
            rooms = self.space.area_around(room, switches);
        }
        let known = &mut self.known[switches.index() * self.rooms..];
        for room in rooms.each() {
            shapes[room.index()] = rooms;
            known[room.index()] = Some(self.all.len() as u16);
        }
        self.all.push(Area { switches, rooms });
        PositionId(self.all.len() - 1)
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
    #[doc(hidden)]
    pub fn explorer_runs(&self, people: &[RoomId]) -> Option<ExplorerRuns> {
        let positions = self.positions_in(&Space::of(self), people);
        positions
            .explorer_runs(MeasureError::depth_in(positions.analyse().map(|found| found.measures))?)
    }

    pub(in crate::graph) fn positions_in(&self, space: &Space, people: &[RoomId]) -> Positions {
        self.areas(space).positions(self, people)
    }

    /// The plans of a good graph: those with the fewest presses first, and then the fewest moves.
    pub(crate) fn plans(&self) -> Vec<RoomPlan> {
        let space = Space::of(self);
        let areas = self.areas(&space);
        let positions = areas.positions(self, &[]);
        let areas = areas.all;
        let solutions = self.solutions(SOLUTIONS_COUNTED);
        let pressed = |solution: &Solution| -> Vec<Area> {
            let area = |step: &Move| match *step {
                Move::Press(button) => Some(Area {
                    switches: button.pressed().switches(),
                    rooms: space.area(button.pressed()),
                }),
                Move::Pass(_) => None,
            };
            solution.0.iter().filter_map(area).collect()
        };
        let in_rooms = |plan: &Vec<PositionId>| {
            let plan: Vec<Area> = plan.iter().map(|position| areas[position.0]).collect();
            let solution = solutions.iter().find(|solution| pressed(solution) == plan[1..])?;
            let in_reach =
                self.rooms().filter(|&room| plan.iter().any(|area| area.rooms.has(room)));
            Some(RoomPlan { solution: solution.clone(), in_reach: in_reach.collect() })
        };
        let found = positions.analyse();
        let mut plans: Vec<RoomPlan> =
            found.iter().flat_map(|analysis| &analysis.plans).filter_map(in_rooms).collect();
        plans.sort_by_cached_key(|plan| [pressed(&plan.solution).len(), plan.solution.0.len()]);
        plans
    }

    /// The start's area, and each one that a move leads to.
    pub(in crate::graph) fn areas(&self, space: &Space) -> Areas {
        /// The lists start with space for this many areas. That is enough for nearly every graph, so they
        /// rarely have to grow.
        const AREAS: usize = 64;
        let rooms = usize::from(self.rooms);
        let known = vec![None; Switches::count(self.sockets().len()) * rooms];
        let shapes = vec![Rooms::default(); rooms << Lock::all().count()];
        let mut list = AreaList { space, rooms, all: Vec::with_capacity(AREAS), known, shapes };
        list.around(RoomId::START, self.first_switches());
        if !self.has_mechanics() {
            // The released levels of layouts depend on this order.
            for pressed in self.buttons.iter().map(|button| button.pressed()) {
                list.around(pressed.room, pressed.switches());
            }
        }
        let mut moves = Vec::<PositionMove>::with_capacity(3 * AREAS);
        let fittings: Vec<Fitting> = self.fittings().collect();
        let mut in_reach = vec![0; fittings.len()];
        let mut from = PositionId(0);
        while let Some(&Area { switches, rooms }) = list.all.get(from.0) {
            // This collects the fittings that are in reach. It writes every number and advances only past the
            // wanted ones, which is quicker than a branch for each.
            let mut count = 0;
            for (number, fitting) in fittings.iter().enumerate() {
                in_reach[count] = number;
                count += usize::from(!(fitting.room & rooms).is_empty());
            }
            for &control in &in_reach[..count] {
                let fitting = fittings[control];
                let Some(switches) = fitting.used_with(switches) else { continue };
                let kind = match fitting.means {
                    Means::Button => MoveKind::Press,
                    Means::Socket => MoveKind::Socket,
                    Means::Draft if !rooms.has(fitting.to) => MoveKind::Draft,
                    Means::Draft | Means::Door => continue,
                };
                let to = list.around(fitting.to, switches);
                moves.push(PositionMove { from, to, kind, control });
            }
            from.0 += 1;
        }
        Areas { all: list.all, moves }
    }
}
