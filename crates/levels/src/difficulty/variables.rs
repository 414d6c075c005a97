//! What is measured of a level to predict its difficulty.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::exploration::search_length;
use crate::graph::{ExplorerRuns, MeasureError, Measures, RoomGraph, Solution, State};
use crate::level::check::space::OpenTiles;
use crate::level::check::{FlightMap, clearance};
use crate::level::measures::UNLIMITED_TANKS;
use crate::level::puzzle::Puzzle;
use crate::level::{Level, ObjectKind, Tile};
use crate::random::stream;

/// With this many runs, the mean is accurate to about one move.
const EXPLORER_RUNS: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Variable {
    Rooms,
    States,
    Branches,
    Solutions,
    ShortestSolution,
    SolutionBranches,
    IndeterminateStates,
    IndeterminateBranches,
    DeadStates,
    SearchLength,
    RouteLength,
    Stops,
    CaveArea,
    People,
    Clearance,
    Enemies,
    Exposure,
    Depth,
    Plans,
    Forks,
    /// How many moves more than the depth the explorer takes, on average.
    WastedMoves,
}

use Variable::*;

impl Variable {
    /// The variables of the puzzle's difficulty. A longer corridor changes none of them.
    pub const PUZZLE: &[Self] = &[Depth, Plans, Forks, WastedMoves];
    /// The variables that every level has. The others count the thesis's solutions, which ignore drafts and the
    /// cell, and which a hand-made level may lack.
    pub const OVERALL: &[Self] = &[
        Rooms,
        RouteLength,
        Stops,
        CaveArea,
        People,
        Clearance,
        Enemies,
        Exposure,
        Depth,
        Plans,
        Forks,
        WastedMoves,
    ];
    pub const FLIGHT: &[Self] = &[RouteLength, Clearance, Enemies, Exposure];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variables(BTreeMap<Variable, u32>);

/// If the thesis's model finds no solution, it does not apply to this level. The variables that it counts are
/// then written as null.
impl Serialize for Variables {
    fn serialize<S: serde::Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let applies = |variable: &Variable| {
            self.get(Solutions) > 0 || !(States..=SearchLength).contains(variable)
        };
        output.collect_map(
            self.0.iter().map(|(variable, value)| (variable, applies(variable).then_some(value))),
        )
    }
}

/// Where a reachable state lies in relation to the solutions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    OnSolution,
    Indeterminate,
    Dead,
}

struct Node {
    state: State,
    next: Vec<State>,
    standing: Standing,
}

impl Node {
    /// The moves available in a state, not counting one way on and one way back. The paper counts all
    /// moves, but our doors go both ways, so a plain corridor would count as branching in every room.
    fn branches(&self) -> usize {
        self.next.len().saturating_sub(if self.state == State::START { 1 } else { 2 })
    }
}

fn classify(graph: &RoomGraph, solutions: &[Solution]) -> Vec<Node> {
    let walk = |solution: &Solution| {
        solution
            .0
            .iter()
            .scan(State::START, |state, &step| {
                *state = state.after(step);
                Some(*state)
            })
            .collect::<Vec<State>>()
    };
    let on_solutions: Vec<State> = solutions.iter().flat_map(walk).chain([State::START]).collect();
    let goal = solutions.first().and_then(|solution| walk(solution).pop());
    let mut nodes = Vec::<Node>::new();
    let mut pending = vec![State::START];
    while let Some(state) = pending.pop() {
        if nodes.iter().all(|node| node.state != state) {
            let next = if Some(state) == goal { Vec::new() } else { graph.successors(state) };
            pending.extend(&next);
            nodes.push(Node {
                state,
                next,
                standing: if on_solutions.contains(&state) {
                    Standing::OnSolution
                } else {
                    Standing::Dead
                },
            });
        }
    }
    let mut alive = on_solutions;
    while let Some(node) = nodes.iter_mut().find(|node| {
        node.standing == Standing::Dead && node.next.iter().any(|next| alive.contains(next))
    }) {
        node.standing = Standing::Indeterminate;
        alive.push(node.state);
    }
    nodes
}

impl Variables {
    pub fn get(&self, variable: Variable) -> u32 {
        self.0.get(&variable).copied().unwrap_or(0)
    }

    fn set(&mut self, variable: Variable, value: usize) {
        self.0.insert(variable, value as u32);
    }

    pub fn with_measures(mut self, measures: Result<Measures, MeasureError>) -> Self {
        let Measures { depth, plans, forks } = match measures {
            Ok(measures) => measures,
            // The ways could not be counted, so we assume that each step is a fork.
            Err(MeasureError::TooManyWays { depth: Some(depth) }) => {
                Measures { depth, plans: 1, forks: depth }
            }
            Err(_) => Measures::default(),
        };
        self.0.extend([(Depth, depth), (Plans, plans), (Forks, forks)]);
        self
    }

    /// Call it after [`Self::with_measures`]. With no `runs`, nothing counts as wasted.
    pub fn with_waste(mut self, runs: Option<ExplorerRuns>) -> Self {
        let wasted =
            runs.map_or(0.0, |runs| (runs.resistance() - 1.0) * f64::from(self.get(Depth)));
        self.set(WastedMoves, wasted.round() as usize);
        self
    }

    pub fn of_puzzle(graph: &RoomGraph, solutions: &[Solution]) -> Self {
        let nodes = classify(graph, solutions);
        let with = |standing: Standing| nodes.iter().filter(move |node| node.standing == standing);
        let mut all = Self::default();
        all.set(Rooms, graph.room_count().into());
        all.set(States, nodes.len());
        all.set(Branches, nodes.iter().map(Node::branches).sum());
        all.set(Solutions, solutions.len());
        all.set(ShortestSolution, solutions.first().map_or(0, |shortest| shortest.0.len()));
        all.set(SolutionBranches, with(Standing::OnSolution).map(Node::branches).sum());
        all.set(IndeterminateStates, with(Standing::Indeterminate).count());
        all.set(IndeterminateBranches, with(Standing::Indeterminate).map(Node::branches).sum());
        all.set(DeadStates, with(Standing::Dead).count());
        all
    }

    /// `None` if no flight rescues everyone and leaves.
    pub fn of(level: &Level) -> Option<Self> {
        let open = OpenTiles::of(level);
        let flight_map = FlightMap::new(level, &open, 0);
        let route = flight_map.route(level, UNLIMITED_TANKS).ok()?;
        let puzzle = Puzzle::of(level);
        let mut all = puzzle
            .as_ref()
            .map(|puzzle| Self::of_puzzle(&puzzle.plan.graph, &puzzle.solutions))
            .unwrap_or_default();
        all.set(
            SearchLength,
            puzzle.map_or(route.length, |puzzle| search_length(&puzzle.plan)) as usize,
        );
        let frame = level.frame();
        let solid = level.solid();
        let gates = level.terrain.0.mask(Tile::is_door).parts().filter_map(|gate| gate.bounds());
        let places = gates
            .map(|gate| gate.pixels().centre())
            .chain(route.stops.iter().map(|&id| level.object(id).centre()));
        let enemies = || level.objects.iter().filter(|object| object.kind.is_enemy());
        let under_fire = |place| {
            enemies()
                .filter(move |enemy| {
                    frame.distance(enemy.centre(), place) <= enemy.kind.attack_range()
                })
                .filter(|enemy| frame.sees(enemy.centre(), place, |tile| solid.contains(tile)))
                .count()
        };
        all.set(Exposure, places.map(under_fire).sum());
        all.set(Enemies, enemies().count());
        all.set(RouteLength, route.length as usize);
        all.set(Stops, route.stops.len());
        all.set(CaveArea, solid.complement().count() as usize);
        all.set(People, level.all(ObjectKind::Person).count());
        all.set(Clearance, clearance(level, &open)? as usize);
        let measures = match flight_map.reach.measures(level) {
            // Counting gave up before it knew the depth, so the moves of the route stand for it.
            Err(MeasureError::TooManyWays { depth: None }) => {
                let moves = route.stops.iter().filter(|&&id| level.object(id).kind.is_control());
                Err(MeasureError::TooManyWays { depth: Some(moves.count() as u32) })
            }
            counted => counted,
        };
        let all = all.with_measures(measures);
        let positions = flight_map.reach.positions(level);
        let explore =
            |runs: u32| positions.explore(all.get(Depth), runs, &mut stream(0, "variables", 0));
        // In a huge puzzle the runs take too many steps. One run still tells it from an easy puzzle.
        let runs =
            explore(EXPLORER_RUNS).or_else(|| (positions.traps() == 0).then(|| explore(1))?);
        Some(all.with_waste(runs))
    }
}
