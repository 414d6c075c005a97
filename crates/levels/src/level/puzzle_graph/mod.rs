//! A level's puzzle as a graph. The map, the hints, the pilots, the medals and the report all ask it.

mod choices;
mod ideas;
mod json;
mod key_steps;
mod lines;
mod moves;
mod plans;
mod positions;
mod shortest_ways;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use fnv::FnvHashMap;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

pub use self::choices::Fork;
pub use self::ideas::{Idea, IdeaKind};
pub use self::key_steps::{KeyStep, Reason};
pub use self::lines::Lines;
pub use self::moves::Deed;
pub use self::moves::{Action, ImpossibleMove, PuzzleMove};
pub use self::plans::PlanId;
use self::positions::{People, PositionMap};
use super::check::FlightMap;
use super::check::space::OpenTiles;
use super::{Level, ObjectId, Pixel};
use crate::graph::Switches;
use crate::graph::puzzle::PositionId;

/// A node of a [`PuzzleGraph`]. The same level always gives the same numbers.
///
/// ```
/// assert_eq!(rescue_elite::level::NodeId::START.0, 0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId(pub usize);

impl NodeId {
    /// Where the graph begins.
    pub const START: Self = Self(0);
}

/// Why a level has no [`PuzzleGraph`]. Each message follows the level's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum PuzzleError {
    #[error("cannot be solved, because the player does not fit where play begins")]
    NoStart,
    #[error(
        "is too large to solve: the limits are {} nodes, {MOST_EDGES} moves, and {} places with people",
        PuzzleGraph::MOST_NODES,
        People::BITS
    )]
    TooLarge,
}

/// Why no way through a level is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsolved {
    NoWay,
    /// There may be a way.
    TooLarge,
}

const MOST_EDGES: usize = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Situation {
    position: PositionId,
    aboard: People,
}

struct Node {
    situation: Situation,
    /// This node's range in the list of targets. It has one entry for each way out of the node's position, in
    /// order.
    edges: Range<usize>,
    moves_left: Option<u32>,
}

/// Every situation that a player can get into, and the moves between them.
///
/// A node is the switches, the area that can be flown over with them, and the people who are aboard. Everyone who
/// is in reach counts as picked up. It works on any level, generated or drawn, of up to [`Self::MOST_NODES`] nodes.
///
/// ```
/// use rescue_elite::level::{NodeId, PuzzleGraph, check};
///
/// let level = rescue_elite::generate::generate("RE3-4-3-1".parse()?)?;
/// let graph = PuzzleGraph::of(&level)?;
/// assert_eq!(graph.moves_left(NodeId::START), Some(check(&level).measures?.depth));
/// for open in graph.moves(NodeId::START) {
///     println!("{open}, which leaves {:?} moves", graph.moves_left(open.target));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PuzzleGraph {
    map: Arc<PositionMap>,
    /// Breadth first from the start.
    nodes: Vec<Node>,
    targets: Vec<u32>,
    /// For each node, the fewest presses that finish. Only a report asks for them.
    presses_left: std::sync::OnceLock<Vec<Option<u32>>>,
}

impl PuzzleGraph {
    /// The most nodes in a puzzle graph. A generated level of 8 rooms has about 100.
    pub const MOST_NODES: usize = 500_000;

    /// Solves `level`, for the player's box that it was made for.
    pub fn of(level: &Level) -> Result<Self, PuzzleError> {
        Self::on(level, FlightMap::of_player(level, &OpenTiles::of(level), 0).into())
    }

    /// Solves `level` for the helicopter, which our game flies whatever box the level was made for.
    #[doc(hidden)]
    pub fn of_helicopter(level: &Level) -> Result<Self, Unsolved> {
        Self::finishable(level, FlightMap::new(level, &OpenTiles::of(level), 0).into())
    }

    #[doc(hidden)]
    pub fn finishable(level: &Level, flight_map: Arc<FlightMap>) -> Result<Self, Unsolved> {
        match Self::on(level, flight_map) {
            Ok(graph) if graph.moves_left(NodeId::START).is_some() => Ok(graph),
            Ok(_) | Err(PuzzleError::NoStart) => Err(Unsolved::NoWay),
            Err(PuzzleError::TooLarge) => Err(Unsolved::TooLarge),
        }
    }

    /// Builds the graph from the first region of `flight_map`, which may cover only a part of the level.
    #[doc(hidden)]
    pub fn on(level: &Level, flight_map: Arc<FlightMap>) -> Result<Self, PuzzleError> {
        Self::search(PositionMap::new(level, flight_map)?.into(), PositionId(0), 0)
    }

    /// The rest of the puzzle, for a player whose middle is `at` and who has still to pick up `waiting`. Its
    /// [`NodeId::START`] is where that player is now.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, ObjectId, Pixel, PuzzleGraph};
    /// # let level = rescue_elite::generate::generate("RE3-4-3-1".parse()?)?;
    /// let (graph, middle) = (PuzzleGraph::of(&level)?, level.player().centre());
    /// let at = Pixel::new(middle.x as i32, middle.y as i32);
    /// let with_nobody_waiting = graph.from_here(at, level.first_switches(), &[])?;
    /// assert!(with_nobody_waiting.moves_left(NodeId::START) <= graph.moves_left(NodeId::START));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_here(
        &self,
        at: Pixel,
        switches: Switches,
        waiting: &[ObjectId],
    ) -> Result<Self, PuzzleError> {
        self.rest_from(
            self.map.position_at(at.point(), switches).ok_or(PuzzleError::NoStart)?,
            waiting,
        )
    }

    #[doc(hidden)]
    pub fn rest_from(
        &self,
        position: PositionId,
        waiting: &[ObjectId],
    ) -> Result<Self, PuzzleError> {
        Self::search(self.map.clone(), position, self.map.all_but(waiting))
    }

    fn search(
        map: Arc<PositionMap>,
        position: PositionId,
        aboard: People,
    ) -> Result<Self, PuzzleError> {
        let arrive = |position: PositionId, aboard: People| Situation {
            position,
            aboard: aboard | map.in_reach[position.0],
        };
        let node = |situation: Situation| Node { situation, edges: 0..0, moves_left: None };
        let mut nodes = vec![node(arrive(position, aboard))];
        let mut known: FnvHashMap<Situation, u32> = [(nodes[0].situation, 0)].into_iter().collect();
        let mut targets = Vec::<u32>::new();
        let mut next = 0;
        while let Some(&Node { situation, .. }) = nodes.get(next) {
            let first = targets.len();
            for way in &map.ways_out[situation.position.0] {
                targets.push(*known.entry(arrive(way.to, situation.aboard)).or_insert_with_key(
                    |&new| {
                        nodes.push(node(new));
                        nodes.len() as u32 - 1
                    },
                ));
            }
            nodes[next].edges = first..targets.len();
            next += 1;
            if nodes.len() > Self::MOST_NODES || targets.len() > MOST_EDGES {
                return Err(PuzzleError::TooLarge);
            }
        }
        let mut graph = Self { map, nodes, targets, presses_left: Default::default() };
        graph.count_moves_left();
        Ok(graph)
    }

    /// Breadth first, backwards from the nodes that finish.
    fn count_moves_left(&mut self) {
        let mut sources = vec![Vec::<u32>::new(); self.nodes.len()];
        let everyone = self.map.all_but(&[]);
        let mut queue: VecDeque<usize> = VecDeque::new();
        for (index, Node { situation, edges, moves_left }) in self.nodes.iter_mut().enumerate() {
            self.targets[edges.clone()]
                .iter()
                .for_each(|&to| sources[to as usize].push(index as u32));
            if situation.aboard == everyone && self.map.positions.all[situation.position.0].has_exit
            {
                *moves_left = Some(0);
                queue.push_back(index);
            }
        }
        while let Some(to) = queue.pop_front() {
            let further = self.nodes[to].moves_left.map(|left| left + 1);
            for from in sources[to].iter().map(|&from| from as usize) {
                if self.nodes[from].moves_left.is_none() {
                    self.nodes[from].moves_left = further;
                    queue.push_back(from);
                }
            }
        }
    }

    /// Every node, from the start on. The other methods panic on a node that is not one of these.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    /// The fewest moves that finish from `node`. `None` in a trap.
    pub fn moves_left(&self, node: NodeId) -> Option<u32> {
        self.nodes[node.0].moves_left
    }

    /// The fewest moves from the start, or 0 if there is no way to finish.
    #[doc(hidden)]
    pub fn par(&self) -> u32 {
        self.moves_left(NodeId::START).unwrap_or(0)
    }

    /// The moves that are open at `node`.
    pub fn moves(&self, node: NodeId) -> impl Iterator<Item = PuzzleMove> + '_ {
        let Node { situation: Situation { position: from, .. }, edges, .. } = &self.nodes[node.0];
        self.map.ways_out[from.0].iter().zip(&self.targets[edges.clone()]).map(
            move |(way, &target)| PuzzleMove {
                source: node,
                target: NodeId(target as usize),
                action: way.deed.action(),
                object: way.object,
                deed: way.deed,
                from: *from,
                to: way.to,
            },
        )
    }

    /// Whether `step` is on a shortest way from its source.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, PuzzleGraph};
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-4-3-1".parse()?)?)?;
    /// assert!(graph.moves(NodeId::START).any(|open| graph.is_best(open)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_best(&self, step: PuzzleMove) -> bool {
        self.moves_left(step.target)
            .is_some_and(|left| Some(left + 1) == self.moves_left(step.source))
    }

    /// One way to finish from `node` in the fewest moves. `None` in a trap.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, PuzzleGraph};
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-4-3-1".parse()?)?)?;
    /// let way = graph.shortest_way(NodeId::START).ok_or("a trap")?;
    /// assert_eq!(graph.moves_left(way[way.len() - 1].target), Some(0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shortest_way(&self, node: NodeId) -> Option<Vec<PuzzleMove>> {
        let best = |node: NodeId| self.moves(node).find(|&step| self.is_best(step));
        self.moves_left(node)?;
        Some(std::iter::successors(best(node), |last| best(last.target)).collect())
    }

    /// The active color and the cell's place at `node`.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, PuzzleGraph};
    /// # let level = rescue_elite::generate::generate("RE3-4-3-1".parse()?)?;
    /// assert_eq!(PuzzleGraph::of(&level)?.switches(NodeId::START), level.first_switches());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn switches(&self, node: NodeId) -> Switches {
        self.map.switches(self.position(node))
    }

    /// The people who are aboard at `node`, in order.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, PuzzleGraph};
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-4-3-1".parse()?)?)?;
    /// assert!(graph.nodes().all(|node| graph.aboard(node).len() >= graph.aboard(NodeId::START).len()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn aboard(&self, node: NodeId) -> Vec<ObjectId> {
        self.map.people(self.nodes[node.0].situation.aboard).sorted().collect()
    }

    /// The drafts in reach at `node` that can be flown round to again, so that riding one is no move.
    #[doc(hidden)]
    pub fn free_drafts(&self, node: NodeId) -> &[ObjectId] {
        &self.map.rings[self.position(node).0]
    }

    #[doc(hidden)]
    pub fn position(&self, node: NodeId) -> PositionId {
        self.nodes[node.0].situation.position
    }
}
