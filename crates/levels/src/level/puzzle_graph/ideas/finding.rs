//! Proves each kind of idea, by one search of the puzzle graph.

use fnv::FnvHashMap;
use itertools::Itertools;

use super::{Idea, IdeaKind};
use crate::graph::Color;
use crate::level::ObjectId;
use crate::level::puzzle_graph::positions::People;
use crate::level::puzzle_graph::shortest_ways::ShortestWays;
use crate::level::puzzle_graph::{Action, Deed, KeyStep, NodeId, PuzzleGraph, PuzzleMove};

/// A rescue is too soon if it adds at least this many moves.
const COSTLY: u32 = 3;

pub(super) struct Finder<'a> {
    graph: &'a PuzzleGraph,
    all: ShortestWays,
    /// One shortest way.
    way: Vec<PuzzleMove>,
    /// For each node, the fewest moves that reach it.
    distances: Vec<u32>,
}

fn idea(kind: IdeaKind, step: PuzzleMove, others: &[ObjectId]) -> Idea {
    Idea { kind, objects: [&[step.object], others].concat(), step }
}

impl<'a> Finder<'a> {
    /// `None` if the level cannot be finished.
    pub fn new(graph: &'a PuzzleGraph) -> Option<Self> {
        let way = graph.shortest_way(NodeId::START)?;
        let mut distances = vec![u32::MAX; graph.nodes().len()];
        distances[NodeId::START.0] = 0;
        // The nodes are numbered breadth first, so a node's distance is known before its moves come up.
        for step in graph.nodes().flat_map(|node| graph.moves(node)) {
            distances[step.target.0] = distances[step.target.0].min(distances[step.source.0] + 1);
        }
        Some(Self { graph, all: ShortestWays::of(graph), way, distances })
    }

    pub fn ideas(&self) -> Vec<Idea> {
        let others = [
            self.used_twice(Action::Draft, IdeaKind::DraftTwice),
            self.used_twice(Action::Press, IdeaKind::ButtonTwice),
            self.cell_taken_back(),
            self.farther_person_first(),
            self.cell_opens_exit(),
            self.blue_given_up(),
            self.nearer_is_wrong(),
            self.rescue_too_soon(),
            self.wrong_draft(),
        ];
        others.into_iter().flatten().chain(self.needed_sockets()).collect()
    }

    fn steps(&self, action: Action) -> impl DoubleEndedIterator<Item = PuzzleMove> {
        self.way.iter().copied().filter(move |step| step.action == action)
    }

    /// Every shortest way makes `step` at least this often.
    fn fewest_uses(&self, step: PuzzleMove) -> u32 {
        self.all.fewest(|&other| KeyStep::from(other) == step.into())
    }

    fn is_never_used(&self, object: ObjectId) -> bool {
        self.all.moves.iter().all(|step| step.object != object)
    }

    fn aboard(&self, node: NodeId) -> People {
        self.graph.nodes[node.0].situation.aboard
    }

    fn used_twice(&self, action: Action, kind: IdeaKind) -> Option<Idea> {
        let again = self.steps(action).rfind(|&step| self.fewest_uses(step) >= 2)?;
        Some(idea(kind, again, &[]))
    }

    fn cell_taken_back(&self) -> Option<Idea> {
        if self.all.fewest(|step| step.action == Action::Put) < 2 {
            return None;
        }
        let objects = self.steps(Action::Put).map(|step| step.object).collect();
        Some(Idea { kind: IdeaKind::CellTakenBack, objects, step: self.steps(Action::Put).next()? })
    }

    fn needed_sockets(&self) -> impl Iterator<Item = Idea> {
        let explained = self.steps(Action::Put).filter_map(|step| {
            let people = self.graph.reason(NodeId::START, step.into())?.cuts_off;
            let kind = if people.is_empty() {
                IdeaKind::CellHoldsWayHome
            } else {
                IdeaKind::CellOpensWayToPerson
            };
            Some(idea(kind, step, &people))
        });
        explained.unique_by(|idea| idea.kind)
    }

    /// A drawn level's exit may have another color, or no door.
    fn has_blue_exit(&self) -> bool {
        let mut finishes =
            self.graph.nodes().filter(|&node| self.graph.moves_left(node) == Some(0));
        finishes.all(|node| self.graph.switches(node).is_open(Color::Blue))
    }

    fn cell_opens_exit(&self) -> Option<Idea> {
        let put = self.steps(Action::Put).next_back()?;
        let is_blue_active =
            |&node: &NodeId| self.graph.switches(node).active() == Some(Color::Blue);
        let is_true = self.has_blue_exit() && !self.all.ends.iter().any(is_blue_active);
        is_true.then(|| idea(IdeaKind::CellOpensExit, put, &[]))
    }

    fn blue_given_up(&self) -> Option<Idea> {
        let gives_up = |step: &PuzzleMove| {
            step.action == Action::Press
                && self.graph.switches(step.source).active() == Some(Color::Blue)
        };
        let (blue, other) =
            self.steps(Action::Press).tuple_windows().find(|(_, other)| gives_up(other))?;
        let is_true = self.has_blue_exit() && self.all.fewest(gives_up) >= 1;
        let objects = vec![blue.object, other.object];
        is_true.then_some(Idea { kind: IdeaKind::BlueGivenUp, objects, step: other })
    }

    fn farther_person_first(&self) -> Option<Idea> {
        let everyone = self.graph.map.all_but(&[]);
        let groups = (0..People::BITS).map(|bit| 1 << bit).filter(|group| everyone & group != 0);
        let has = |node: NodeId, group: People| self.aboard(node) & group != 0;
        let distance = |group: &People| {
            self.graph.nodes().find(|&node| has(node, *group)).map(|node| self.distances[node.0])
        };
        let distances: FnvHashMap<People, Option<u32>> =
            groups.clone().map(|group| (group, distance(&group))).collect();
        let is_always_first = |far: People, near: People| {
            let moves = self.all.moves.iter();
            moves.filter(|step| has(step.target, near)).all(|step| has(step.source, far))
        };
        let (far, near) = groups.clone().cartesian_product(groups).find(|&(far, near)| {
            distances[&far] > distances[&near] && is_always_first(far, near)
        })?;
        let step = *self.way.iter().find(|step| has(step.target, far))?;
        let objects =
            [far, near].iter().filter_map(|&group| self.graph.map.people(group).next()).collect();
        Some(Idea { kind: IdeaKind::FartherPersonFirst, objects, step })
    }

    fn nearer_is_wrong(&self) -> Option<Idea> {
        // These moves come in order of distance from the start, because the nodes do.
        let all_moves = self.graph.nodes().flat_map(|node| self.graph.moves(node));
        let first_chances: Vec<PuzzleMove> =
            all_moves.unique_by(|&step| KeyStep::from(step)).collect();
        let distance = |step: &PuzzleMove| self.distances[step.source.0];
        let controls =
            self.way.iter().filter(|step| matches!(step.deed, Deed::Press(_) | Deed::Put(_)));
        controls.copied().find_map(|right| {
            let own = first_chances.iter().find(|&&step| KeyStep::from(step) == right.into())?;
            let wrong = first_chances.iter().find(|step| {
                step.deed == right.deed
                    && distance(step) < distance(own)
                    && self.is_never_used(step.object)
            })?;
            (self.fewest_uses(right) >= 1)
                .then(|| idea(IdeaKind::NearerIsWrong, right, &[wrong.object]))
        })
    }

    fn rescue_too_soon(&self) -> Option<Idea> {
        let is_tempting = |step: &PuzzleMove| {
            self.aboard(step.target) != self.aboard(step.source) && self.graph.cost(*step) >= COSTLY
        };
        self.all.moves.iter().find_map(|&right| {
            let wrong = self
                .graph
                .moves(right.source)
                .filter(|step| step.object != right.object)
                .find(is_tempting)?;
            Some(idea(IdeaKind::RescueTooSoon, right, &[wrong.object]))
        })
    }

    fn wrong_draft(&self) -> Option<Idea> {
        self.steps(Action::Draft).find_map(|right| {
            let mut open = self.graph.moves(right.source);
            let wrong =
                open.find(|step| step.action == Action::Draft && self.is_never_used(step.object))?;
            (self.fewest_uses(right) >= 1)
                .then(|| idea(IdeaKind::WrongDraft, right, &[wrong.object]))
        })
    }
}
