//! All the shortest ways at once, for questions about every one of them.

use fnv::{FnvHashMap, FnvHashSet};

use super::{NodeId, PuzzleGraph, PuzzleMove};

pub(super) struct ShortestWays {
    /// Each move that is on some shortest way from the start. A move is listed after every move that leads to
    /// it.
    pub moves: Vec<PuzzleMove>,
    /// The nodes that those moves pass, from the start on.
    pub nodes: Vec<NodeId>,
    /// The nodes that they finish at.
    pub ends: Vec<NodeId>,
}

impl ShortestWays {
    pub fn of(graph: &PuzzleGraph) -> Self {
        let mut ways = Self { moves: Vec::new(), nodes: vec![NodeId::START], ends: Vec::new() };
        let mut seen: FnvHashSet<NodeId> = FnvHashSet::default();
        let mut next = 0;
        while let Some(&node) = ways.nodes.get(next) {
            if graph.moves_left(node) == Some(0) {
                ways.ends.push(node);
            }
            for step in graph.moves(node).filter(|&step| graph.is_best(step)) {
                ways.moves.push(step);
                if seen.insert(step.target) {
                    ways.nodes.push(step.target);
                }
            }
            next += 1;
        }
        ways
    }

    /// Counts the moves for which `count` is true, on the shortest way that has the fewest of them.
    pub fn fewest(&self, counts: impl Fn(&PuzzleMove) -> bool) -> u32 {
        let mut fewest: FnvHashMap<NodeId, u32> = [(NodeId::START, 0)].into_iter().collect();
        for step in &self.moves {
            let count = fewest[&step.source] + u32::from(counts(step));
            let known = fewest.entry(step.target).or_insert(count);
            *known = count.min(*known);
        }
        self.ends.iter().map(|end| fewest[end]).min().unwrap_or(0)
    }
}
