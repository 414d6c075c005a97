//! What every way to finish must do. Planning research calls these action landmarks.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::Serialize;

use super::{Action, NodeId, PuzzleGraph, PuzzleMove};
use crate::level::ObjectId;

/// An action on one object that every way to finish includes, such as "the cell must go into this socket".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct KeyStep {
    pub action: Action,
    pub object: ObjectId,
}

impl From<PuzzleMove> for KeyStep {
    fn from(step: PuzzleMove) -> Self {
        Self { action: step.action, object: step.object }
    }
}

impl PuzzleGraph {
    /// The key steps from `node`, in the order in which a shortest way takes them. There may be none.
    ///
    /// ```
    /// # use rescue_elite::level::{Action, NodeId, PuzzleGraph};
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-8-3-1".parse()?)?)?;
    /// assert!(graph.key_steps(NodeId::START).iter().any(|step| step.action == Action::Put));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn key_steps(&self, node: NodeId) -> Vec<KeyStep> {
        self.needed(node, |_| true).into_iter().map(KeyStep::from).collect()
    }

    /// The moves of one shortest way from `node` that no way made of `allowed` moves can do without.
    #[doc(hidden)]
    pub fn needed(&self, node: NodeId, allowed: impl Fn(PuzzleMove) -> bool) -> Vec<PuzzleMove> {
        let finishes_without = |banned: KeyStep| {
            let (mut seen, mut pending) =
                (FixedBitSet::with_capacity(self.nodes.len()), vec![node]);
            while let Some(here) = pending.pop() {
                if self.moves_left(here) == Some(0) {
                    return true;
                }
                let open = self.moves(here).filter(|&step| banned != step.into() && allowed(step));
                pending.extend(open.map(|step| step.target).filter(|next| !seen.put(next.0)));
            }
            false
        };
        let candidates =
            self.shortest_way(node).into_iter().flatten().unique_by(|&step| KeyStep::from(step));
        candidates.filter(|&step| !finishes_without(step.into())).collect()
    }
}
