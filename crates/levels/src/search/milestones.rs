//! Monte Carlo tree search for problems whose answers are built up, so that early moves last.
//!
//! Every milestone of a rollout joins the tree. A later rollout can then set out from any stage of
//! an earlier one: from its end, from before the move that led it astray, or from a new start,
//! which becomes a child of the root. A node
//! is worth the best rollout through it, since one answer is all that is wanted. Progressive
//! widening decides where to branch, and UCB1 which branch to follow.

use super::meter::Meter;
use super::rollout::Rollout;
use super::tree::{Exploration, Node, ROOT, Tree};
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

/// Settings of the tree search over milestones. Its reward is the cost, negated.
#[derive(Clone, Copy, Debug)]
pub struct MilestoneMcts {
    /// The constant of UCB1, in the units of the cost.
    pub exploration: Exploration,
    /// A node with `v` visits may have `widening * sqrt(v)` children.
    pub widening: f32,
    /// How it gets from a node to a result.
    pub rollout: Rollout,
}

impl Default for MilestoneMcts {
    fn default() -> Self {
        Self { exploration: Exploration::Fixed(0.8), widening: 1.2, rollout: Rollout::default() }
    }
}

impl Strategy for MilestoneMcts {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        let may_widen =
            |node: &Node<P::State>| node.rollouts + 1.0 <= self.widening * node.visits.sqrt();
        Meter::run(problem, budget, random, |meter, root| {
            let mut tree = Tree::new(root);
            let mut failures = 0;
            while !meter.is_over() {
                let mut id = tree.select_by_best(self.exploration, may_widen);
                tree.node_mut(id).rollouts += 1.0;
                if id == ROOT && failures > 0 {
                    id = tree.add(ROOT, meter.fresh());
                    tree.node_mut(id).rollouts = 1.0;
                }
                for milestone in self.rollout.run(&tree.node(id).scored, failures, meter) {
                    id = tree.add(id, milestone);
                    tree.node_mut(id).rollouts = 1.0;
                }
                meter.reach(tree.node(id).depth);
                tree.backpropagate(id, -tree.node(id).scored.cost);
                failures += 1;
            }
            meter.keep_shape(&tree);
        })
    }
}
