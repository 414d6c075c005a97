//! Finding a graph that meets a [`Standard`], as a search problem.

use super::blueprint::{Blueprint, Picks};
use super::outline::{self, Outline};
use super::standard::Standard;
use crate::graph::puzzle::{MoveKind, Positions};
use crate::graph::space::Space;
use crate::graph::{Color, ExplorerRuns, Measures, RoomGraph, RoomId};
use crate::random::{Random, stream};
use crate::search::Problem;

/// The cost of each thing that a graph lacks or has too much of.
mod costs {
    /// The cost of a graph that has a trap or cannot be finished. Almost every other graph costs less.
    pub const UNSOUND: f64 = 6.0;
    pub const UNREACHED_ROOM: f64 = 0.5;
    pub const NEEDLESS_MECHANIC: f64 = 0.4;
    /// The cost of each missing move of depth, and of each missing fork.
    pub const MOVE: f64 = 0.4;
    pub const PLAN: f64 = 0.3;
    pub const SPARE_CONTROL: f64 = 0.15;
    pub const CLUTTER: f64 = 0.1;
    /// A resistance that is too high or too low by a factor of `x` costs this times the logarithm of `x`.
    pub const RESISTANCE: f64 = 1.5;
}

/// The most steps of counting for one candidate. A graph that needs more has far too many ways to be a good
/// puzzle.
const COUNTING_STEPS: u32 = 40_000;
/// How often the explorer is run in each round. A later round runs only if the graph has passed so far.
const RUNS: [u32; 3] = [16, 128, 1024];
/// A figure must meet the standard by this many standard errors, so that a fresh set of runs would agree.
const MARGIN: f64 = 4.0;
const MOST_SPARE_CONTROLS: usize = 2;
/// More buttons and sockets than this would crowd a room.
const MOST_IN_A_ROOM: usize = 2;

pub struct ResistanceProblem {
    pub blueprint: Blueprint,
    pub standard: Standard,
    /// Whether it stops scoring a candidate that the search is sure to drop. The search takes the same path.
    pub stops_early: bool,
}

/// The settings that suit this problem. `experiment resistance` compares them.
pub mod settings {
    use crate::search::{Annealing, Mcts};

    pub const ANNEALING: Annealing =
        Annealing { temperature: 0.12, cooling: 1.0, floor: 0.12, patience: Some(3000) };

    pub fn mcts() -> Mcts {
        Mcts { rollout_moves: 400, temperature: 0.13, ..Mcts::default() }
    }
}

/// A graph, and how far it is from the standard.
#[derive(Clone, Debug)]
pub struct Design {
    picks: Picks,
    pub graph: RoomGraph,
    /// The graph's measures. `None` if it breaks any rule of the standard other than those on its figures.
    pub measures: Option<Measures>,
    /// Whether it would make a fair level that needs its mechanics, whatever its figures are.
    pub is_playable: bool,
    cost: f32,
}

impl ResistanceProblem {
    /// The budget of one search. The hardest standard puzzles take about 8,000 on average.
    pub const EVALUATIONS: u32 = 40_000;

    /// Scores a candidate, with the cheap tests first. It stops as soon as the cost is known to be over
    /// `limit`.
    fn judge(&self, picks: Picks, limit: f64) -> Design {
        let graph = self.blueprint.graph(&picks);
        let design = |cost: f64, graph: RoomGraph| Design {
            picks,
            graph,
            measures: None,
            is_playable: false,
            cost: cost as f32,
        };
        let crowding = self.clutter(&graph);
        if costs::CLUTTER * crowding as f64 > limit {
            return design(costs::CLUTTER * crowding as f64, graph);
        }
        let areas = graph.areas(&Space::of(&graph));
        let Outline { unreached_rooms, useless_parts: useless, trapped } =
            Outline::of(&graph, &areas);
        let unreached = f64::from(unreached_rooms);
        let clutter = (useless + crowding) as f64;
        let basic = costs::UNREACHED_ROOM * unreached + costs::CLUTTER * clutter;
        let least = self.standard.least;
        let most_depth = self.standard.most_depth();
        let unsound = costs::UNSOUND + f64::from(least.depth) * costs::MOVE + trapped + basic;
        if trapped > 0.0 {
            return design(unsound, graph);
        }
        let off = |depth: u32| depth.abs_diff(depth.clamp(least.depth, most_depth));
        let moves_off = outline::depth(&graph, &areas).map_or(0, off);
        let at_least = unsound.min(basic + costs::MOVE * f64::from(moves_off));
        if at_least > limit {
            return design(at_least, graph);
        }
        let positions = &areas.positions(&graph, graph.people());
        let Ok(analysis) = positions.analyse_within(COUNTING_STEPS) else {
            return design(unsound, graph);
        };
        let measures = analysis.measures;
        let controls = graph.buttons.len() + graph.sockets().len();
        let spare =
            (controls - positions.controls_on(&analysis.plans)).saturating_sub(MOST_SPARE_CONTROLS);
        let short = measures.short_of(least);
        let with_figures = |broken: f64| {
            broken
                + costs::MOVE * f64::from(off(measures.depth) + short.forks)
                + costs::PLAN * f64::from(short.plans)
        };
        let untidy = basic + costs::SPARE_CONTROL * spare as f64;
        if with_figures(untidy) > limit {
            return design(with_figures(untidy), graph);
        }
        let explore =
            |runs: u32| positions.explore(measures.depth, runs, &mut stream(1, "estimate", runs));
        let Some(first_runs) = explore(RUNS[0]) else { return design(f64::MAX, graph) };
        let mut lack = self.lack(first_runs, 0);
        if with_figures(untidy) + lack > limit {
            return design(with_figures(untidy) + lack, graph);
        }
        let needless = self.needless_mechanics(&graph, positions);
        let broken = untidy + costs::NEEDLESS_MECHANIC * needless as f64;
        let rest = with_figures(broken);
        for (round, &runs) in RUNS.iter().enumerate().skip(1) {
            if rest + lack > 0.0 {
                break;
            }
            let Some(runs) = explore(runs) else { break };
            lack = self.lack(runs, round);
        }
        let cost = rest + lack;
        Design {
            measures: Some(measures).filter(|_| broken == 0.0),
            is_playable: unreached == 0.0 && useless + needless == 0,
            ..design(cost, graph)
        }
    }

    /// How far resistance and luck are from the standard. Every round uses the margin of error that the last
    /// round would have.
    fn lack(&self, runs: ExplorerRuns, round: usize) -> f64 {
        let Standard { resistance, most_luck, .. } = self.standard;
        let last = f64::from(RUNS[RUNS.len() - 1]);
        let margin = MARGIN * runs.standard_error() * (f64::from(RUNS[round]) / last).sqrt();
        let [low, high] = [-margin, margin].map(|margin| (runs.resistance() + margin).max(1.0));
        let luck = most_luck - MARGIN * (most_luck * (1.0 - most_luck) / last).sqrt();
        let miss = libm::log(resistance / low).max(libm::log(high / (1.999 * resistance))).max(0.0);
        costs::RESISTANCE * miss + (runs.luck() - luck.max(0.0)).max(0.0)
    }

    /// Counts what makes a puzzle untidy: colors with no door, crowded rooms, too many passages and too few
    /// people.
    fn clutter(&self, graph: &RoomGraph) -> usize {
        let has_no_door =
            |&&color: &&Color| graph.doors.iter().all(|door| door.color != Some(color));
        let crowding = |room: RoomId| {
            let sockets = graph.sockets().iter().filter(|socket| socket.room == room).count();
            let buttons = graph.buttons.iter().filter(|button| button.room == room).count();
            sockets.saturating_sub(1) + (sockets + buttons).saturating_sub(MOST_IN_A_ROOM)
        };
        Color::ALL[1..graph.colors.into()].iter().filter(has_no_door).count()
            + graph.rooms().map(crowding).sum::<usize>()
            + (graph.doors.len() + graph.drafts().len())
                .saturating_sub(self.blueprint.most_passages)
            + self.blueprint.least_people.saturating_sub(graph.people().len())
    }

    /// The number of mechanics that were asked for, and that the puzzle could do without.
    fn needless_mechanics(&self, graph: &RoomGraph, positions: &Positions) -> usize {
        let touches =
            |positions: &Positions| positions.fewest(&[MoveKind::Press, MoveKind::Socket], &[]);
        let needs_drafts = || {
            let two_way = graph.with_drafts_as_doors();
            !graph.drafts().is_empty()
                && touches(&two_way.positions_in(&Space::of(&two_way), graph.people()))
                    < touches(positions)
        };
        let needs_cell = || positions.fewest(&[], &[MoveKind::Socket]).is_none();
        let with = self.standard.with;
        usize::from(with.drafts && !needs_drafts()) + usize::from(with.cell && !needs_cell())
    }
}

impl Problem for ResistanceProblem {
    type State = Design;

    fn start(&self, random: &mut Random) -> Design {
        self.judge(self.blueprint.first_picks(random), f64::INFINITY)
    }

    fn neighbor(&self, from: &Design, random: &mut Random) -> Design {
        self.neighbor_within(from, random, &|_| f32::INFINITY)
    }

    fn neighbor_within(
        &self,
        from: &Design,
        random: &mut Random,
        limit: &dyn Fn(&Random) -> f32,
    ) -> Design {
        let mut picks = from.picks.clone();
        self.blueprint.change(&mut picks, random);
        self.judge(picks, if self.stops_early { limit(random).into() } else { f64::INFINITY })
    }

    fn cost(&self, design: &Design) -> f32 {
        design.cost
    }
}

impl crate::search::Choices for ResistanceProblem {
    fn options(&self) -> Vec<usize> {
        self.blueprint.options().collect()
    }

    fn build(&self, picks: &[usize]) -> Design {
        self.judge(picks.to_vec(), f64::INFINITY)
    }
}
