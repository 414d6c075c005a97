//! Questions that only the report asks of a puzzle graph: where the plans part, and what a move cost.

use std::collections::VecDeque;

use itertools::Itertools;

use super::{Action, NodeId, PuzzleGraph, PuzzleMove};
use crate::graph::puzzle::PositionId;

/// A position on a plan, where more than one move leads to somewhere that the plan has not been.
pub struct Fork {
    pub position: PositionId,
    /// A move for each position that can follow.
    pub options: Vec<PuzzleMove>,
}

impl PuzzleGraph {
    /// The forks, in the order in which the plans meet them.
    #[doc(hidden)]
    pub fn forks(&self) -> Vec<Fork> {
        let mut forks: Vec<Fork> = Vec::new();
        for plan in self.first_few() {
            let way = &self.ways()[plan.0];
            for (index, PuzzleMove { source, from: position, .. }) in
                self.moves_of(plan).into_iter().enumerate()
            {
                let from_here = self.moves(source);
                let options: Vec<PuzzleMove> = from_here.unique_by(|step| step.to.0).collect();
                let onward = options.iter().filter(|step| !way[..index].contains(&step.to)).count();
                if onward > 1 && forks.iter().all(|fork| fork.position != position) {
                    forks.push(Fork { position, options });
                }
            }
        }
        forks
    }

    #[doc(hidden)]
    pub fn flight_map(&self) -> &crate::level::check::FlightMap {
        &self.map.flight_map
    }

    /// Whether some plan makes `step`.
    #[doc(hidden)]
    pub fn is_planned(&self, step: PuzzleMove) -> bool {
        self.ways().iter().any(|way| way.windows(2).any(|pair| pair == [step.from, step.to]))
    }

    /// The fewest buttons that finish the level, whatever else is used.
    #[doc(hidden)]
    pub fn fewest_presses(&self) -> Option<u32> {
        self.presses_left(NodeId::START)
    }

    fn presses_left(&self, node: NodeId) -> Option<u32> {
        self.presses_left.get_or_init(|| self.count_presses_left())[node.0]
    }

    /// Breadth first, backwards from the nodes that finish. A move that is no press goes to the front of the queue.
    fn count_presses_left(&self) -> Vec<Option<u32>> {
        struct Visit {
            node: NodeId,
            presses: u32,
        }
        let mut arrivals: Vec<Vec<Visit>> = self.nodes().map(|_| Vec::new()).collect();
        for step in self.nodes().flat_map(|node| self.moves(node)) {
            let presses = u32::from(step.action == Action::Press);
            arrivals[step.target.0].push(Visit { node: step.source, presses });
        }
        let finishes = self.nodes().filter(|&node| self.moves_left(node) == Some(0));
        let mut queue: VecDeque<Visit> = finishes.map(|node| Visit { node, presses: 0 }).collect();
        let mut left: Vec<Option<u32>> = vec![None; arrivals.len()];
        while let Some(Visit { node, presses }) = queue.pop_front() {
            if left[node.0].is_some() {
                continue;
            }
            left[node.0] = Some(presses);
            for arrival in &arrivals[node.0] {
                let earlier = Visit { node: arrival.node, presses: presses + arrival.presses };
                if arrival.presses == 0 {
                    queue.push_front(earlier);
                } else {
                    queue.push_back(earlier);
                }
            }
        }
        left
    }

    /// The moves by which `step` makes the level longer. A move into a trap counts as one.
    #[doc(hidden)]
    pub fn cost(&self, step: PuzzleMove) -> u32 {
        waste(1, self.moves_left(step.source), self.moves_left(step.target))
    }

    /// Like [`Self::cost`], but only presses count.
    #[doc(hidden)]
    pub fn cost_in_presses(&self, step: PuzzleMove) -> u32 {
        let presses = u32::from(step.action == Action::Press);
        waste(presses, self.presses_left(step.source), self.presses_left(step.target))
    }
}

/// How many of the `spent` moves were wasted, given the moves that were left before and after them. If they
/// ended in a trap, all were.
fn waste(spent: u32, before: Option<u32>, after: Option<u32>) -> u32 {
    before.zip(after).map_or(spent, |(before, after)| (after + spent).saturating_sub(before))
}
