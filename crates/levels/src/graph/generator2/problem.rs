//! Finding a good graph with at least some depth, plans and forks, as a search problem.
//!
//! The search grows the puzzle in as few rooms as it can, and then adds the rest. A graph of a few
//! rooms is quick to score, and a move there that is meant to add a press or a plan often does.

use super::growth::{Growth, Need};
use super::position_masks::PositionMasks;
use crate::graph::generator1::assess::{Assessment, SOLUTIONS};
use crate::graph::generator1::masks::StateSpace;
use crate::graph::{
    GraphProblem, GraphSearch, Measures, Policy, PuzzleTarget, RoomGraph, Search, Size,
    TargetError, Traps,
};
use crate::random::Random;
use crate::search::{Budget, Outcome, Problem};

/// The cost of each thing that a graph lacks or has too much of. They were tuned in the same way as the policy
/// in `growth`.
mod costs {
    pub const NO_WAY: f32 = 100.0;
    /// Added while the puzzle is incomplete, so that any graph with a complete puzzle costs less.
    pub const UNMADE: f32 = 0.5;
    pub const PRESS: f32 = 1.0;
    pub const PLAN: f32 = 4.2;
    pub const FORK: f32 = 0.7;
    pub const TURN: f32 = 3.5;
    /// The cost of each move of depth beyond the target, which keeps the depth near to it.
    pub const SURPLUS_PRESS: f32 = 0.3;
    pub const UNUSED_PART: f32 = 2.0;
    pub const SKIPPED_COLOR: f32 = 0.8;
    pub const SURPLUS_SOLUTION: f32 = 2.1;
    pub const MISSING_MOVE: f32 = 0.5;
    pub const WRONG_COUNT: f32 = 0.3;
    /// The costs of the parts that an incomplete puzzle has already used. Solutions cost most, since a good
    /// graph may have only five.
    pub const SPENT_SOLUTION: f32 = 1.8;
    pub const SPENT_DOOR: f32 = 0.2;
    pub const SPENT_ROOM: f32 = 0.05;
    pub const SPENT_BUTTON: f32 = 0.013;
    /// The cost of each room, or other small thing, that a complete puzzle still lacks.
    pub const FINISHING: f32 = 0.02;
}

/// The search for a good graph of one size that meets a [`PuzzleTarget`].
///
/// The figures hold with nobody to rescue. They hold with people too, if those wait in rooms that
/// every plan reaches, and at least one room in four is such a room.
#[derive(Clone, Copy, Debug)]
pub struct PuzzleProblem {
    pub size: Size,
    pub(crate) least: Measures,
    /// The fewest [turns](RoomGraph::turns) that the graph must have.
    turns: u32,
    policy: Option<Policy>,
    formulation: Formulation,
}

/// The moves of the search. Only `experiment tree` uses any but the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formulation {
    Growth,
    /// Growth, with every move as likely as any other.
    UniformGrowth,
    /// Generator 1's changes to a graph that has all its rooms.
    Edits,
}

/// A graph on its way to being a puzzle.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub graph: RoomGraph,
    /// `None` if it cannot be finished.
    pub measures: Option<Measures>,
    /// Whether the graph's only faults are measures that are too low, or too few rooms. It is false for a graph
    /// that has its measures but can never get all its rooms, so that an error still reports a shortfall.
    pub is_sound: bool,
    cost: f32,
    need: Need,
}

impl PuzzleProblem {
    /// The usual budget. The hardest standard puzzles take about 5,000 on average.
    pub const EVALUATIONS: u32 = 100_000;

    /// Fails for a target that no good graph of `size` can meet.
    pub fn new(size: Size, target: PuzzleTarget) -> Result<Self, TargetError> {
        if target.mechanics().is_some() {
            return Err(TargetError::NeedsGenerator3);
        }
        target.check(size)?;
        let least = target.least(size);
        let turns =
            (least.depth.saturating_sub(1) / 3).min((size.rooms().saturating_sub(4) / 4).into());
        Ok(Self { size, least, turns, policy: None, formulation: Formulation::Growth })
    }

    /// Starts from a small graph that `policy` builds from the solution down, and not from a ring.
    pub fn starting_from(self, policy: Option<Policy>) -> Self {
        Self { policy, ..self }
    }

    /// Backtracking is optional: if no graph is found with it, the search retries without it.
    pub(crate) fn without_turns(self) -> Self {
        Self { turns: 0, ..self }
    }

    pub fn formulated(self, formulation: Formulation) -> Self {
        Self { formulation, ..self }
    }

    /// Runs any search, except that the classic one is replaced by the default. The graph comes sorted. If
    /// the search gives up, its graph may have too few rooms.
    pub fn solve_with(
        &self,
        search: Search,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<RoomGraph> {
        GraphSearch::Puzzle(*self, search).run(budget, random, &mut |_| {})
    }

    /// The fewest people in a puzzle with `rooms` rooms.
    pub(crate) fn least_people(rooms: u8) -> u8 {
        rooms.div_ceil(4)
    }

    pub fn as_problem(self) -> impl Problem<State = Candidate> {
        Growing(self)
    }

    /// Changes `answer` at random into another graph with the same measures and no more doors. This adds
    /// variety, since the search stops at the simplest answers and those are often alike.
    pub(crate) fn varied(self, answer: Candidate, random: &mut Random) -> Candidate {
        const STEPS: u32 = 200;
        let cycles = |graph: &RoomGraph| graph.doors.len() + 1 - usize::from(graph.rooms);
        let most_cycles = cycles(&answer.graph);
        let mut here = answer.clone();
        let mut last_answer = answer;
        for _ in 0..STEPS {
            let moves =
                if here.cost == 0.0 { Formulation::UniformGrowth } else { Formulation::Growth };
            let next = Growing(self.formulated(moves)).neighbor(&here, random);
            if next.need == Need::Rooms
                && next.measures == here.measures
                && cycles(&next.graph) <= most_cycles
            {
                here = next;
                if here.cost == 0.0
                    && (has_short_cut(&here.graph) || !has_short_cut(&last_answer.graph))
                {
                    last_answer = here.clone();
                }
            }
        }
        last_answer
    }

    fn editing(&self) -> GraphProblem {
        GraphProblem::new(self.size, Traps::Forbidden).starting_from(self.policy)
    }

    fn judge(&self, graph: RoomGraph) -> Candidate {
        let Some(position_masks) = PositionMasks::new(&StateSpace::new(&graph)) else {
            // A search by generator 1's edits starts from a graph like this one, so the cost must still show
            // which changes help.
            let slope = match self.formulation {
                Formulation::Edits => graph.assess().cost(),
                Formulation::Growth | Formulation::UniformGrowth => 0.0,
            };
            let cost = costs::NO_WAY + slope;
            return Candidate { graph, measures: None, is_sound: false, cost, need: Need::Plans };
        };
        let count_plans = position_masks.count_plans();
        let found = graph.assess();
        let short = count_plans.measures.short_of(self.least);
        let mut faults = faults(&found);
        // The assessment tests planarity only if it finds no other fault. Here two of those faults are allowed
        // for now, so planarity may need its own test.
        let unfinished = found.no_open_door + found.surplus_buttons;
        if faults == 0.0 && unfinished > 0 && short == Measures::default() && !graph.is_planar() {
            faults = costs::UNUSED_PART;
        }
        let lacking_turns =
            if self.turns > 0 { self.turns.saturating_sub(graph.turns()) } else { 0 };
        let need = if lacking_turns > 0 {
            Need::Turns
        } else if short.plans > 0 {
            Need::Plans
        } else if short.depth > 0 {
            Need::Depth
        } else if short.forks > 0 || faults > 0.0 {
            Need::Forks
        } else {
            Need::Rooms
        };
        let cost = if need == Need::Rooms {
            let rooms_for_people = (count_plans.always_reached >> 1).count_ones();
            let people_without_a_room =
                u32::from(Self::least_people(self.size.rooms())).saturating_sub(rooms_for_people);
            let rooms = u32::from(self.size.rooms() - graph.rooms);
            costs::FINISHING * (rooms + unfinished + people_without_a_room) as f32
        } else {
            costs::UNMADE
                + faults
                + costs::PRESS * short.depth as f32
                + costs::PLAN * short.plans as f32
                + costs::FORK * short.forks as f32
                + costs::TURN * lacking_turns as f32
                + costs::SURPLUS_PRESS
                    * count_plans.measures.depth.saturating_sub(self.least.depth) as f32
                + spent(&graph, &found)
        };
        let is_short = short != Measures::default();
        let is_sound = cost == 0.0 || (is_short && faults == 0.0 && unfinished == 0);
        Candidate { graph, measures: Some(count_plans.measures), is_sound, cost, need }
    }
}

/// Whether the shortest plan visits a room that the longest plan does not. The level's enemies go in such a
/// room.
fn has_short_cut(graph: &RoomGraph) -> bool {
    let [shortest, .., longest] = &graph.plans()[..] else { return false };
    graph.rooms().any(|room| shortest.visits(room) && !longest.visits(room))
}

/// The cost of the faults that more rooms would not cure. Traps need no cost of their own, because a graph in
/// which every button is on some solution has none.
fn faults(found: &Assessment) -> f32 {
    let unused = found.unreached_rooms
        + found.impassable_doors
        + found.unused_buttons
        + found.unvisited_rooms
        + found.not_planar;
    let wrong_counts = SOLUTIONS.start().saturating_sub(found.solutions)
        + found.wrong_door_count
        + found.exit_button_at_start
        + found.crowded_rooms;
    costs::UNUSED_PART * unused as f32
        + costs::SKIPPED_COLOR * found.skipped_colors as f32
        + costs::SURPLUS_SOLUTION * found.solutions.saturating_sub(*SOLUTIONS.end()) as f32
        + costs::MISSING_MOVE * found.missing_moves as f32
        + costs::WRONG_COUNT * wrong_counts as f32
}

fn spent(graph: &RoomGraph, found: &Assessment) -> f32 {
    costs::SPENT_SOLUTION * found.solutions.min(*SOLUTIONS.end()) as f32
        + costs::SPENT_DOOR * graph.doors.len().saturating_sub(graph.rooms.into()) as f32
        + costs::SPENT_ROOM * f32::from(graph.rooms)
        + costs::SPENT_BUTTON * graph.buttons.len() as f32
}

/// Keeps [`Candidate`] out of the public API.
struct Growing(PuzzleProblem);

impl Problem for Growing {
    type State = Candidate;

    fn start(&self, random: &mut Random) -> Candidate {
        let PuzzleProblem { size, policy, formulation, .. } = self.0;
        let opening = Size::new(size.colors() + 1 + size.rooms() / 8, size.colors());
        self.0.judge(match (formulation, policy) {
            (Formulation::Edits, _) => self.0.editing().start(random),
            (_, Some(policy)) => policy.solution_down_2(opening.unwrap_or(size), random),
            (_, None) => RoomGraph::opening(size, random),
        })
    }

    fn neighbor(&self, from: &Candidate, random: &mut Random) -> Candidate {
        // The draws are limited, because the smallest size has so few graphs that there may be no legal move.
        const DRAWS: usize = 64;
        let need = match self.0.formulation {
            Formulation::Growth => Some(from.need),
            Formulation::UniformGrowth => None,
            Formulation::Edits => {
                return self.0.judge(self.0.editing().neighbor(&from.graph, random));
            }
        };
        for _ in 0..DRAWS {
            let mut graph = from.graph.clone();
            if graph.try_growth(Growth::draw(need, random), self.0.size, random) {
                return self.0.judge(graph);
            }
        }
        from.clone()
    }

    fn cost(&self, candidate: &Candidate) -> f32 {
        candidate.cost
    }
}
