//! Graphs of which no two are alike.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use fnv::FnvHasher;
use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rescue_platform::threads::Cancel;

use super::{Color, GraphProblem, GraphSearch, RoomGraph, RoomId, Search, Signature};
use crate::random::Random;
use crate::search::{Budget, Problem};

/// The search stops once this many evaluations in a row have found nothing new.
const PATIENCE: u32 = 3_000_000;
const PUZZLE_PATIENCE: u32 = 1_000_000;
/// The cost of a good graph that is like one already found. It is less than the cost of any fault.
const REPEAT_COST: f32 = 0.1;

/// Finds one good graph after another. A graph with a signature that was found before counts as faulty.
pub struct UniqueGraphs {
    novelty: Novelty,
    search: Search,
    random: Random,
}

struct Novelty {
    problem: GraphProblem,
    seen: BTreeSet<Signature>,
    found: Vec<RoomGraph>,
}

impl UniqueGraphs {
    pub fn new(problem: GraphProblem, search: Search, random: Random) -> Self {
        Self {
            novelty: Novelty { problem, seen: BTreeSet::new(), found: Vec::new() },
            search,
            random,
        }
    }
}

impl Iterator for UniqueGraphs {
    type Item = RoomGraph;

    fn next(&mut self) -> Option<RoomGraph> {
        let size = self.novelty.problem.size;
        // The smallest sizes have so few graphs that a short search sees them all.
        let budget = Budget::new(
            PATIENCE.min(20_u32.saturating_pow((size.rooms() + size.colors()).into())),
            Cancel::default(),
        );
        let outcome = self.search.run(&self.novelty, size, &budget, &mut self.random);
        let graph = outcome.is_solved().then(|| outcome.state.sorted())?;
        self.novelty.seen.insert(graph.signature());
        Some(self.novelty.found.push_mut(graph).clone())
    }
}

impl Problem for Novelty {
    type State = RoomGraph;

    /// Rare graphs lie near others, so half of all trees grow from one that was found.
    fn start(&self, random: &mut Random) -> RoomGraph {
        self.found
            .choose(random)
            .filter(|_| random.random())
            .cloned()
            .unwrap_or_else(|| self.problem.start(random))
    }

    fn neighbor(&self, graph: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.problem.neighbor(graph, random)
    }

    fn cost(&self, graph: &RoomGraph) -> f32 {
        match self.problem.faults(graph) {
            0.0 if self.seen.contains(&graph.signature()) => REPEAT_COST,
            faults => faults,
        }
    }

    fn cross(&self, first: &RoomGraph, second: &RoomGraph, random: &mut Random) -> RoomGraph {
        self.problem.cross(first, second, random)
    }
}

impl RoomGraph {
    /// A hash of the graph's structure. Graphs that differ only in the numbering of their rooms and colors get
    /// the same hash, and others very rarely do.
    pub(crate) fn shape(&self) -> u64 {
        let hash = |value: &dyn Fn(&mut FnvHasher)| {
            let mut hasher = FnvHasher::default();
            value(&mut hasher);
            hasher.finish()
        };
        let with_numbers = |numbers: Vec<u8>| {
            let number = |color: Color| numbers[color.index()];
            let contents = |room: RoomId| {
                let buttons = self.buttons.iter().filter(|button| button.room == room);
                let sockets =
                    self.sockets().iter().enumerate().filter(|(_, socket)| socket.room == room);
                let sockets = sockets
                    .map(|(at, socket)| [number(socket.color), (self.cell() == Some(at)).into()]);
                hash(&|hasher| {
                    [room == RoomId::START, self.people().contains(&room)].hash(hasher);
                    buttons
                        .clone()
                        .map(|button| number(button.color))
                        .sorted()
                        .collect_vec()
                        .hash(hasher);
                    sockets.clone().sorted().collect_vec().hash(hasher);
                })
            };
            // In each round, a room's value takes in those of its neighbors and how they are joined to it.
            let mut values = self.rooms().map(contents).collect_vec();
            for _ in self.rooms() {
                let refined = |room: RoomId| {
                    let doors = self.doors.iter().filter_map(|door| {
                        Some([
                            door.color.map_or(4, number).into(),
                            values[door.beyond(room)?.index()],
                        ])
                    });
                    let drafts = self.drafts().iter().filter_map(|draft| {
                        let out = (draft.from == room).then(|| [5, values[draft.to.index()]]);
                        out.or((draft.to == room).then(|| [6, values[draft.from.index()]]))
                    });
                    let ways = doors
                        .chain(drafts)
                        .chain([[7, values[room.index()]]])
                        .sorted()
                        .collect_vec();
                    hash(&|hasher| ways.hash(hasher))
                };
                values = self.rooms().map(refined).collect();
            }
            values.sort_unstable();
            hash(&|hasher| values.hash(hasher))
        };
        (0..self.colors).permutations(self.colors.into()).map(with_numbers).min().unwrap_or(0)
    }
}

/// What makes two puzzles alike.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Signature(Signature),
    Shape(u64),
}

/// Searches for a puzzle again and again, and passes over those like an earlier one.
pub struct UniquePuzzles {
    search: GraphSearch,
    seen: BTreeSet<Likeness>,
    random: Random,
}

impl UniquePuzzles {
    pub fn new(search: GraphSearch, random: Random) -> Self {
        Self { search, seen: BTreeSet::new(), random }
    }
}

impl Iterator for UniquePuzzles {
    type Item = RoomGraph;

    fn next(&mut self) -> Option<RoomGraph> {
        let budget = Budget::new(self.search.evaluations(), Cancel::default());
        let likeness = |graph: &RoomGraph| match self.search {
            GraphSearch::Resistance(..) => Likeness::Shape(graph.shape()),
            _ => Likeness::Signature(graph.signature()),
        };
        let mut spent = 0;
        while spent < PUZZLE_PATIENCE {
            let outcome = self.search.run(&budget, &mut self.random, &mut |_| {});
            spent += outcome.evaluations;
            if outcome.is_solved() && self.seen.insert(likeness(&outcome.state)) {
                return Some(outcome.state);
            }
        }
        None
    }
}
