use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::*;
use crate::generate::{Request, generate};
use crate::graph::{Color, Mechanics};
use crate::level::puzzle_graph::{Action, KeyStep, NodeId};
use crate::level::{Level, ObjectKind, sketch};

/// Lists every shortest way, and searches layer by layer.
struct Plain<'a> {
    graph: &'a PuzzleGraph,
    people: Vec<ObjectId>,
    ways: Vec<Vec<PuzzleMove>>,
}

impl<'a> Plain<'a> {
    fn new(graph: &'a PuzzleGraph, level: &Level) -> Self {
        let mut ways = vec![Vec::<PuzzleMove>::new()];
        for left in (0..graph.par()).rev() {
            let longer = |way: &Vec<PuzzleMove>| {
                let open = graph.moves(way.last().map_or(NodeId::START, |last| last.target));
                let best = open.filter(|step| graph.moves_left(step.target) == Some(left));
                Vec::from_iter(best.map(|step| [&way[..], &[step]].concat()))
            };
            ways = ways.iter().flat_map(longer).collect();
        }
        Self { graph, people: level.all(ObjectKind::Person).collect(), ways }
    }

    /// The nodes within 0, 1, 2... moves.
    fn layers(&self, banned: Option<KeyStep>) -> Vec<BTreeSet<NodeId>> {
        let grown = |nodes: &BTreeSet<NodeId>| {
            let open = nodes.iter().flat_map(|&node| self.graph.moves(node));
            let targets = open.filter(|&step| Some(step.into()) != banned).map(|step| step.target);
            Some(nodes | &targets.collect()).filter(|more| more != nodes)
        };
        std::iter::successors(Some(BTreeSet::from([NodeId::START])), grown).collect()
    }

    fn moves_until(&self, is_there: impl Fn(NodeId) -> bool) -> usize {
        self.layers(None).iter().position(|nodes| nodes.iter().any(|&node| is_there(node))).unwrap()
    }

    fn cuts_off(&self, banned: KeyStep) -> Option<Vec<ObjectId>> {
        let reached = self.layers(Some(banned)).pop().unwrap();
        let met = Vec::from_iter(reached.iter().flat_map(|&node| self.graph.aboard(node)));
        let finishes = reached.iter().any(|&node| self.graph.moves_left(node) == Some(0));
        (!finishes).then(|| self.people.iter().copied().filter(|id| !met.contains(id)).collect())
    }

    fn always(&self, times: usize, counts: impl Fn(&PuzzleMove) -> bool) -> bool {
        self.ways.iter().all(|way| way.iter().filter(|step| counts(step)).count() >= times)
    }

    fn never(&self, object: ObjectId) -> bool {
        self.ways.iter().flatten().all(|step| step.object != object)
    }

    fn is_blue(&self, node: NodeId) -> bool {
        self.graph.switches(node).active() == Some(Color::Blue)
    }

    fn open_beside(&self, right: ObjectId, wrong: ObjectId) -> Vec<PuzzleMove> {
        let rights = self.ways.iter().flatten().filter(|step| step.object == right);
        rights
            .flat_map(|step| self.graph.moves(step.source))
            .filter(|step| step.object == wrong)
            .collect()
    }

    fn confirms(&self, kind: IdeaKind, objects: &[ObjectId], level: &Level) -> bool {
        let graph = self.graph;
        let first = objects[0];
        let second = objects[objects.len().min(2) - 1];
        let put = KeyStep { action: Action::Put, object: first };
        let uses = |action, times| {
            self.always(times, |step| (step.action, step.object) == (action, first))
        };
        match kind {
            IdeaKind::DraftTwice => uses(Action::Draft, 2),
            IdeaKind::ButtonTwice => uses(Action::Press, 2),
            IdeaKind::CellTakenBack => self.always(2, |step| step.action == Action::Put),
            IdeaKind::FartherPersonFirst => {
                let has = |node, person| graph.aboard(node).contains(&person);
                let fetched = |way: &[PuzzleMove], person| {
                    way.iter().position(|step| has(step.target, person))
                };
                self.ways.iter().all(|way| fetched(way, first) < fetched(way, second))
                    && self.moves_until(|node| has(node, first))
                        > self.moves_until(|node| has(node, second))
            }
            IdeaKind::CellOpensWayToPerson => {
                objects.len() > 1 && self.cuts_off(put).as_deref() == Some(&objects[1..])
            }
            IdeaKind::CellHoldsWayHome => self.cuts_off(put) == Some(Vec::new()),
            IdeaKind::CellOpensExit => {
                self.ways.iter().all(|way| !self.is_blue(way[way.len() - 1].target))
            }
            IdeaKind::BlueGivenUp => {
                self.always(1, |step| self.is_blue(step.source) && !self.is_blue(step.target))
            }
            IdeaKind::NearerIsWrong => {
                let distance = |object| {
                    let is_wanted =
                        |step: PuzzleMove| step.object == object && step.action != Action::Take;
                    self.moves_until(|node| graph.moves(node).any(is_wanted))
                };
                level.object(first).kind.color() == level.object(second).kind.color()
                    && self.always(1, |step| step.object == first)
                    && self.never(second)
                    && distance(second) < distance(first)
            }
            IdeaKind::RescueTooSoon => self.open_beside(first, second).iter().any(|step| {
                let left = |node| graph.moves_left(node).unwrap();
                graph.aboard(step.target) != graph.aboard(step.source)
                    && 1 + left(step.target) >= left(step.source) + 3
            }),
            IdeaKind::WrongDraft => {
                uses(Action::Draft, 1)
                    && self.never(second)
                    && !self.open_beside(first, second).is_empty()
            }
        }
    }
}

/// `SOLVER_LEVELS=200` gives the full sweep.
#[test]
fn a_plain_search_confirms_every_reason_and_idea() {
    let count = std::env::var("SOLVER_LEVELS").map_or(24, |count| count.parse().unwrap());
    let mut found = BTreeSet::new();
    for seed in 0..count {
        let mechanics = Mechanics::ALL[seed as usize % 4];
        let request = Request::standard_with(seed, 6 + (seed / 4 % 5) as u8, mechanics);
        let level = generate(request).unwrap();
        let graph = PuzzleGraph::of(&level).unwrap();
        let plain = Plain::new(&graph, &level);
        for step in graph.nodes().flat_map(|node| graph.moves(node)).map(KeyStep::from).unique() {
            let reason = graph.reason(NodeId::START, step);
            assert_eq!(reason.map(|reason| reason.cuts_off), plain.cuts_off(step), "{request}");
        }
        let ideas = graph.ideas();
        for idea in &ideas {
            assert!(plain.confirms(idea.kind, &idea.objects, &level), "{request} {idea:?}");
            assert!(plain.ways.iter().flatten().contains(&idea.step), "{request} {idea:?}");
            found.insert(idea.kind);
        }
        use IdeaKind::*;
        for kind in
            [DraftTwice, ButtonTwice, CellTakenBack, CellOpensExit, CellHoldsWayHome, BlueGivenUp]
        {
            let is_true =
                plain.ways[0].iter().any(|step| plain.confirms(kind, &[step.object], &level));
            assert_eq!(ideas.iter().any(|idea| idea.kind == kind), is_true, "{request} {kind:?}");
        }
    }
    assert!(found.len() >= 9, "{found:?}");
}

#[test]
fn standard_levels_have_ideas_and_differ_in_the_first() {
    let count = std::env::var("SOLVER_LEVELS").map_or(40, |count| count.parse().unwrap());
    let mut leading: BTreeMap<IdeaKind, u64> = BTreeMap::new();
    for seed in 7000..7000 + count {
        let level = generate(Request::standard(seed, 8).unwrap()).unwrap();
        if let Some(idea) = PuzzleGraph::of(&level).unwrap().ideas().first() {
            *leading.entry(idea.kind).or_default() += 1;
        }
    }
    println!("{leading:?}");
    assert!(100 * leading.values().sum::<u64>() >= 95 * count, "{leading:?}");
    assert!(leading.values().all(|&levels| 100 * levels <= 40 * count), "{leading:?}");
}

#[test]
fn a_level_with_one_obvious_move_has_no_idea() {
    let rock = "############";
    let level = sketch::level(&[rock, "#......0...#", "#p.S.a.0.X.#", rock]);
    let graph = PuzzleGraph::of(&level).unwrap();
    assert_eq!((graph.par(), graph.ideas()), (1, Vec::new()));
}
