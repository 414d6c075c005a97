//! What every way to finish must do. Planning research calls these action landmarks.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::Serialize;

use super::{Action, Deed, NodeId, PuzzleGraph, PuzzleMove};
use crate::graph::Color;
use crate::level::ObjectId;

/// An action on one object that every way to finish includes, such as "the cell must go into this socket".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct KeyStep {
    pub action: Action,
    pub object: ObjectId,
}

/// Why a [`KeyStep`] is needed: what goes wrong for a player who never makes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// The people who could never be reached, in order. If there are none, each person can be reached, but there is
    /// no way out with all of them.
    pub cuts_off: Vec<ObjectId>,
    /// The blue buttons that could be pressed with everyone aboard, and would leave no way to the exit.
    #[serde(skip)]
    pub shut_in_by: Vec<ObjectId>,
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

    /// Why every way from `node` includes `step`. `None` if some way finishes without it.
    ///
    /// ```
    /// # use rescue_elite::level::{NodeId, PuzzleGraph};
    /// # let graph = PuzzleGraph::of(&rescue_elite::generate::generate("RE3-8-3-1".parse()?)?)?;
    /// for step in graph.key_steps(NodeId::START) {
    ///     let reason = graph.reason(NodeId::START, step).ok_or("not a key step")?;
    ///     println!("without {step:?}, {} people cannot be reached", reason.cuts_off.len());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reason(&self, node: NodeId, step: KeyStep) -> Option<Reason> {
        let is_allowed = |other: PuzzleMove| step != other.into();
        let reached = self.reached_with_no_finish(node, is_allowed)?;
        let aboard = |node: NodeId| self.nodes[node.0].situation.aboard;
        let everyone = self.map.all_but(&[]);
        let met = reached.iter().fold(0, |met, &node| met | aboard(node));
        let with_everyone = reached.iter().filter(|&&node| aboard(node) == everyone);
        let blue_presses = with_everyone
            .flat_map(|&node| self.moves(node))
            .filter(|&press| is_allowed(press) && press.deed == Deed::Press(Color::Blue));
        Some(Reason {
            cuts_off: self.map.people(everyone & !met).sorted().collect(),
            shut_in_by: blue_presses.map(|press| press.object).sorted().dedup().collect(),
        })
    }

    /// Takes one shortest way from `node`, and keeps the moves that every way made of `allowed` moves also
    /// needs.
    #[doc(hidden)]
    pub fn needed(&self, node: NodeId, allowed: impl Fn(PuzzleMove) -> bool) -> Vec<PuzzleMove> {
        let is_needed = |banned: KeyStep| {
            self.reached_with_no_finish(node, |step| banned != step.into() && allowed(step))
                .is_some()
        };
        let candidates =
            self.shortest_way(node).into_iter().flatten().unique_by(|&step| KeyStep::from(step));
        candidates.filter(|&step| is_needed(step.into())).collect()
    }

    /// The nodes that `allowed` moves reach from `node`. `None` if one of them finishes.
    fn reached_with_no_finish(
        &self,
        node: NodeId,
        allowed: impl Fn(PuzzleMove) -> bool,
    ) -> Option<Vec<NodeId>> {
        let mut seen = FixedBitSet::with_capacity(self.nodes.len());
        seen.insert(node.0);
        let mut pending = vec![node];
        while let Some(here) = pending.pop() {
            if self.moves_left(here) == Some(0) {
                return None;
            }
            let open = self.moves(here).filter(|&step| allowed(step));
            pending.extend(open.map(|step| step.target).filter(|next| !seen.put(next.0)));
        }
        Some(seen.ones().map(NodeId).collect())
    }
}
