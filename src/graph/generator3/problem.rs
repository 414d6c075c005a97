//! Finding a graph that meets a [`Standard`], as a search problem.

use super::blueprint::{Blueprint, Picks};
use super::standard::Standard;
use crate::graph::puzzle::{Areas, MoveKind, Positions};
use crate::graph::space::{Rooms, Space};
use crate::graph::{Color, Door, ExplorerRuns, Measures, RoomGraph, RoomId};
use crate::random::{Random, stream};
use crate::search::Problem;

/// The cost of each thing that a graph lacks or has too much of.
mod costs {
    /// For a graph with a trap or with no way to finish. It is more than almost any other graph costs.
    pub const UNSOUND: f64 = 6.0;
    pub const UNREACHED_ROOM: f64 = 0.5;
    pub const NEEDLESS_MECHANIC: f64 = 0.4;
    /// For each move of depth, and each fork.
    pub const MOVE: f64 = 0.4;
    pub const PLAN: f64 = 0.3;
    pub const SPARE_CONTROL: f64 = 0.15;
    pub const CLUTTER: f64 = 0.1;
    /// Multiplies the logarithm of the factor by which resistance is off.
    pub const RESISTANCE: f64 = 1.5;
}

/// Steps of counting that one candidate may take. One that needs more has far too many ways.
const COUNTING_STEPS: u32 = 40_000;
/// The explorer's runs for a first estimate. Each later number is used only if the graph has passed so far.
const RUNS: [u32; 3] = [16, 128, 1024];
/// A figure must pass by this many standard errors, so that other runs than these would agree.
const MARGIN: f64 = 4.0;
const MOST_SPARE_CONTROLS: usize = 2;
/// More buttons and sockets than this would crowd a room.
const MOST_IN_A_ROOM: usize = 2;

pub(crate) struct ResistanceProblem {
    pub blueprint: Blueprint,
    pub standard: Standard,
}

/// The settings that suit this problem. `experiment resistance` compares them.
pub(crate) mod settings {
    use crate::search::{Annealing, Mcts};

    pub const ANNEALING: Annealing =
        Annealing { temperature: 0.12, cooling: 1.0, floor: 0.12, patience: Some(3000) };

    pub fn mcts() -> Mcts {
        Mcts { rollout_moves: 400, temperature: 0.13, ..Mcts::default() }
    }
}

/// A graph, and how far it is from the standard.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    picks: Picks,
    pub graph: RoomGraph,
    /// `None` if it breaks a rule of the standard that is not about a figure.
    pub measures: Option<Measures>,
    /// Whether it would make a fair level that needs its mechanics, whatever its figures are.
    pub is_playable: bool,
    cost: f32,
}

impl ResistanceProblem {
    /// The budget of one search. The hardest standard puzzles take about 8,000 on average.
    pub const EVALUATIONS: u32 = 40_000;

    fn judge(&self, picks: Picks) -> Design {
        let graph = self.blueprint.graph(&picks);
        let areas = graph.areas(&Space::of(&graph), graph.people());
        let (reachable, positions) = (areas.positions.reachable(), &areas.positions);
        let rooms = reachable.ones().fold(Rooms::default(), |all, at| all | areas.all[at].rooms);
        let unreached = f64::from(u32::from(graph.rooms) - rooms.len());
        let trapped = positions.traps() as f64 / reachable.count_ones(..) as f64;
        let useless = useless_parts(&graph, &areas);
        let clutter = (useless + self.clutter(&graph)) as f64;
        let basic = costs::UNREACHED_ROOM * unreached + costs::CLUTTER * clutter;
        let counted =
            (trapped == 0.0).then(|| positions.analyse_within(COUNTING_STEPS).ok()).flatten();
        let Some(analysis) = counted else {
            let cost = costs::UNSOUND
                + f64::from(self.standard.least.depth) * costs::MOVE
                + trapped
                + basic;
            return Design { picks, graph, measures: None, is_playable: false, cost: cost as f32 };
        };
        let measures = analysis.measures;
        let controls = graph.buttons.len() + graph.sockets().len();
        let spare =
            (controls - positions.controls_on(&analysis.plans)).saturating_sub(MOST_SPARE_CONTROLS);
        let needless = self.needless_mechanics(&graph, positions);
        let is_playable = unreached == 0.0 && useless + needless == 0;
        let broken = basic
            + costs::SPARE_CONTROL * spare as f64
            + costs::NEEDLESS_MECHANIC * needless as f64;
        let short = measures.short_of(self.standard.least);
        let surplus = measures.depth.saturating_sub(self.standard.most_depth());
        let rest = broken
            + costs::MOVE * f64::from(short.depth + surplus + short.forks)
            + costs::PLAN * f64::from(short.plans);
        let mut cost = f64::MAX;
        for (round, runs) in RUNS.into_iter().enumerate() {
            let Some(runs) =
                positions.explore(measures.depth, runs, &mut stream(1, "estimate", runs))
            else {
                break;
            };
            cost = rest + self.lack(runs, round);
            if cost > 0.0 {
                break;
            }
        }
        Design {
            picks,
            graph,
            measures: Some(measures).filter(|_| broken == 0.0),
            is_playable,
            cost: cost as f32,
        }
    }

    /// How far resistance and luck are from the standard. In every round the margin is that of the last.
    fn lack(&self, runs: ExplorerRuns, round: usize) -> f64 {
        let (Standard { resistance, most_luck, .. }, last) =
            (self.standard, f64::from(RUNS[RUNS.len() - 1]));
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

/// Counts the doors that never open and the controls that never act.
fn useless_parts(graph: &RoomGraph, Areas { all, positions }: &Areas) -> usize {
    let reachable = positions.reachable();
    let is_shut = |door: &&Door| {
        let mut beside = reachable.ones().map(|at| all[at]).filter(|area| area.rooms.has(door.a));
        !beside.any(|area| area.switches.allows(door.passage(), door.b))
    };
    let mut acts = vec![false; graph.buttons.len() + graph.sockets().len()];
    for step in positions.moves.iter().filter(|step| step.kind != MoveKind::Draft) {
        acts[step.control] |= reachable.contains(step.from.0);
    }
    graph.doors.iter().filter(is_shut).count() + acts.iter().filter(|&&acts| !acts).count()
}

impl Problem for ResistanceProblem {
    type State = Design;

    fn start(&self, random: &mut Random) -> Design {
        self.judge(self.blueprint.first_picks(random))
    }

    fn neighbor(&self, from: &Design, random: &mut Random) -> Design {
        let mut picks = from.picks.clone();
        self.blueprint.change(&mut picks, random);
        self.judge(picks)
    }

    fn cost(&self, design: &Design) -> f32 {
        design.cost
    }
}

#[cfg(not(target_family = "wasm"))]
impl crate::search::Choices for ResistanceProblem {
    fn options(&self) -> Vec<usize> {
        self.blueprint.options().collect()
    }

    fn build(&self, picks: &[usize]) -> Design {
        self.judge(picks.to_vec())
    }
}
