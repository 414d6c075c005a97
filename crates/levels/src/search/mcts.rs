//! Monte Carlo tree search for problems with very many moves and deep answers.
//!
//! Plain MCTS never gets deep in a wide tree. Three additions fix that. A node gains children only
//! as its visits grow (progressive widening). Rollouts prefer moves that lower the cost. And when a
//! rollout ends somewhere no worse than it began, that state joins the tree, so depth is kept.

use super::meter::Meter;
use super::tree::{Exploration, Node, Scored, Tree};
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

/// Settings of the tree search.
#[derive(Clone, Debug)]
pub struct Mcts {
    /// The constant of UCB1.
    pub exploration: Exploration,
    /// A node with `v` visits may have `widening * sqrt(v)` children.
    pub widening: f32,
    /// Moves tried in one rollout.
    pub rollout_moves: u32,
    /// A rollout takes a move that raises the cost by `d` with probability `exp(-d / temperature)`.
    pub temperature: f32,
    /// After this many iterations with no new best state, the search starts a new tree.
    pub patience: u32,
    /// The root of a tree is the cheapest of this many starting states.
    pub starts: u32,
}

impl Default for Mcts {
    fn default() -> Self {
        Self {
            exploration: Exploration::Fixed(0.05),
            widening: 0.4,
            rollout_moves: 100,
            temperature: 0.2,
            patience: 30,
            starts: 1,
        }
    }
}

impl Strategy for Mcts {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, root| {
            self.grow_tree(root, meter);
            while !meter.is_over() {
                self.grow_tree(meter.fresh(), meter);
            }
        })
    }
}

impl Mcts {
    fn grow_tree<P: Problem>(&self, first: Scored<P::State>, meter: &mut Meter<P>) {
        let others = (1..self.starts).map_while(|_| (!meter.is_over()).then(|| meter.fresh()));
        let root = others.fold(first, |best, next| if next.cost < best.cost { next } else { best });
        let mut lowest = root.cost;
        let mut stalled = 0;
        let mut tree = Tree::new(root);
        let may_widen = |node: &Node<P::State>| {
            node.children.len() as f32 + 1.0 <= self.widening * node.visits.sqrt()
        };
        while !meter.is_over() && stalled < self.patience {
            let parent = tree.select(self.exploration, may_widen);
            let child = self.expand(&tree.node(parent).scored, meter);
            let end = self.rollout(child.clone(), meter);
            let cost = end.cost;
            let child = tree.add(parent, child);
            let leaf = tree.add(child, end);
            meter.reach(tree.node(leaf).depth);
            tree.backpropagate(leaf, 1.0 / (1.0 + cost));
            stalled = if cost < lowest { 0 } else { stalled + 1 };
            lowest = lowest.min(cost);
        }
        meter.keep_shape(&tree);
    }

    /// Tries moves from `parent` until the policy accepts one. It does not take just any move, because most
    /// moves ruin a good state, and the rollout would be spent on repairing it.
    fn expand<P: Problem>(
        &self,
        parent: &Scored<P::State>,
        meter: &mut Meter<P>,
    ) -> Scored<P::State> {
        let mut child = meter.step(&parent.state);
        for _ in 1..self.rollout_moves {
            if meter.is_over() || meter.accepts(child.cost - parent.cost, self.temperature) {
                break;
            }
            child = meter.step(&parent.state);
        }
        child
    }

    /// A guided random walk. It returns the cheapest state that it met, and the last one of a tie, so that the
    /// search moves across plateaus.
    fn rollout<P: Problem>(
        &self,
        mut current: Scored<P::State>,
        meter: &mut Meter<P>,
    ) -> Scored<P::State> {
        let mut cheapest = current.clone();
        for _ in 0..self.rollout_moves {
            if meter.is_over() {
                break;
            }
            if let Some(next) = meter.accepted_step(&current, self.temperature) {
                current = next;
                if current.cost <= cheapest.cost {
                    cheapest = current.clone();
                }
            }
        }
        cheapest
    }
}
