//! A chain of moves that the player plans on the map, and then flies.

use itertools::Itertools;
use rescue_levels::graph::Switches;
use rescue_levels::graph::puzzle::PositionId;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::check::FlightMap;
use rescue_levels::level::check::reach::{Entry, Reach};
use rescue_levels::level::{NodeId, ObjectId, PuzzleGraph, PuzzleMove};

use super::Sight;
use crate::game::sim::Snapshot;

pub struct Chain {
    /// What is known of the level, from where the hull was when the chain was made.
    graph: PuzzleGraph,
    /// The people who had not been rescued when the chain began.
    waiting: Vec<ObjectId>,
    pub steps: Vec<PuzzleMove>,
}

/// One thing to do on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Errand {
    /// The step with this index.
    Move(usize),
    Rescue(ObjectId),
}

/// How things stand at some step of a chain.
pub struct Outlook {
    pub switches: Switches,
    /// All that can be flown over with no further move.
    pub tiles: BitGrid,
    /// The people who would be picked up on the way, and who have not been picked up yet.
    pub rescued: Vec<ObjectId>,
    /// The drafts in reach that are no move, because the player can fly round to them again.
    pub free_drafts: Vec<ObjectId>,
}

impl Chain {
    /// An empty chain from where the hull is. All that has not been seen is taken for rock.
    pub fn new(sim: &Snapshot, sight: &Sight) -> Option<Self> {
        let level = &sim.course.level;
        let switches = sim.switches;
        let waiting = sim.waiting();
        let known_part = || {
            let space = sight.known_space(sim.course);
            let spot = space.resting_spot(sim.hull.at, switches)?;
            let reach = Reach::explore_from(level, &space, &[Entry { switches, spot }]);
            let graph = PuzzleGraph::on(level, FlightMap { space, reach }.into()).ok()?;
            graph.rest_from(PositionId(0), &waiting).ok()
        };
        let is_all_seen = sight.0.complement().count() == 0;
        let graph = is_all_seen.then(|| sim.rest_of_puzzle()).flatten().or_else(known_part)?;
        Some(Self { graph, waiting, steps: Vec::new() })
    }

    pub fn objects(&self) -> Vec<ObjectId> {
        self.steps.iter().map(|step| step.object).collect()
    }

    /// If the chain ends where it has been before, the number of steps that it had at that point.
    pub fn loops_to(&self) -> Option<usize> {
        self.steps.iter().position(|step| step.source == self.end())
    }

    /// The node that the chain's first `steps` lead to.
    fn node(&self, steps: usize) -> NodeId {
        steps.checked_sub(1).map_or(NodeId::START, |last| self.steps[last].target)
    }

    fn end(&self) -> NodeId {
        self.node(self.steps.len())
    }

    /// The moves that could come next.
    pub fn options(&self) -> Vec<PuzzleMove> {
        self.graph.moves(self.end()).unique_by(|step| step.object).collect()
    }

    /// Adds the move that uses `object`. Returns false if that is not one of the options.
    pub fn add(&mut self, object: ObjectId) -> bool {
        self.graph.move_on(self.end(), object).map(|step| self.steps.push(step)).is_some()
    }

    pub fn finishes(&self) -> bool {
        self.graph.moves_left(self.end()) == Some(0)
    }

    /// The moves, with each person at the first place where they are in reach.
    pub fn errands(&self) -> Vec<Errand> {
        let at = |index: usize| {
            let people = self
                .graph
                .aboard(self.node(index))
                .into_iter()
                .filter(|id| self.waiting.contains(id));
            people
                .map(Errand::Rescue)
                .chain((index < self.steps.len()).then_some(Errand::Move(index)))
        };
        (0..=self.steps.len()).flat_map(at).unique().collect()
    }

    /// The errands, without those who are no longer `waiting`.
    pub fn errands_left(&self, waiting: &[ObjectId]) -> Vec<Errand> {
        let mut errands = self.errands();
        errands.retain(|errand| !matches!(errand, Errand::Rescue(id) if !waiting.contains(id)));
        errands
    }

    pub fn outlook(&self, sim: &Snapshot) -> Outlook {
        self.outlook_after(self.steps.len(), sim)
    }

    /// How things would stand after the first `steps` steps of the chain.
    pub fn outlook_after(&self, steps: usize, sim: &Snapshot) -> Outlook {
        let node = self.node(steps);
        let waiting = sim.waiting();
        Outlook {
            switches: self.graph.switches(node),
            tiles: self.graph.tiles(self.graph.position(node)),
            rescued: self
                .graph
                .aboard(node)
                .into_iter()
                .filter(|id| waiting.contains(id))
                .collect(),
            free_drafts: self.graph.free_drafts(node).to_vec(),
        }
    }
}

#[cfg(test)]
mod tests {
    use rescue_levels::generate::generate;
    use rescue_levels::level::puzzle_graph::PlanId;
    use rescue_levels::level::{TileRect, sketch};

    use super::*;
    use crate::game::Flight;

    #[test]
    fn it_knows_only_what_has_been_seen() {
        let (rock, air) = ("##################", "#..2.....1...1...#");
        let level = sketch::level(&[rock, air, air, "#p.2.S.b.1.p.1.c.#", rock]);
        let after_red = |blocks: i32| {
            let mut sight = Sight::new(level.frame());
            sight.0.fill(TileRect::new(0, 0, blocks * sketch::BLOCK, 20));
            Flight::new(&level).inspect(|sim| {
                let mut chain = Chain::new(sim, &sight).unwrap();
                assert!(chain.add(chain.options()[0].object));
                assert!(
                    chain
                        .outlook(sim)
                        .tiles
                        .tiles()
                        .all(|tile| sight.0.contains(tile) && tile.x >= 16)
                );
                (chain.outlook(sim).rescued.len(), chain.options().len())
            })
        };
        assert_eq!([9, 13, 18].map(after_red), [(0, 0), (1, 0), (1, 1)]);
    }

    #[test]
    fn a_plan_finishes_at_its_last_move_and_a_way_back_is_a_loop() {
        for seed in 1..5 {
            let level = generate(format!("RE3-5-3-{seed}").parse().unwrap()).unwrap();
            let (plans, sight) = (PuzzleGraph::of(&level).unwrap(), Sight::whole(level.frame()));
            Flight::new(&level).inspect(|sim| {
                let mut chain = Chain::new(sim, &sight).unwrap();
                for step in plans.moves_of(PlanId(0)) {
                    assert!(!chain.finishes() && chain.add(step.object));
                }
                assert!(chain.finishes() && chain.loops_to().is_none());
                // A walk that always takes the first option must come round.
                for _ in plans.nodes() {
                    chain.add(chain.options()[0].object);
                }
                let earlier = chain.loops_to().unwrap();
                assert_eq!(chain.node(earlier), chain.end());
            });
        }
    }
}
