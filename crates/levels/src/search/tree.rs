//! The tree that every kind of Monte Carlo search grows.

use serde::{Deserialize, Serialize};

/// A state that has been evaluated.
#[derive(Clone)]
pub(super) struct Scored<State> {
    pub state: State,
    pub cost: f32,
    /// The number of the evaluation that scored it, counted from 1.
    pub evaluation: u32,
}

/// The constant of UCB1, in the units of the reward.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Exploration {
    /// The same everywhere.
    Fixed(f32),
    /// At each node, the gap between the best and the worst mean reward of its children, as in
    /// Bhaumik, Khalifa, Green and Togelius, "Tree Search vs Optimization Approaches for Map Generation".
    Adaptive,
}

/// The adaptive constant when all children are alike.
const LEAST_EXPLORATION: f32 = 0.001;

/// A node of a finished search's tree.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TreeNode {
    /// Its parent's place in the list of nodes. The root has none.
    pub parent: Option<usize>,
    /// The cost of the node's state.
    pub cost: f32,
    /// The number of the evaluation that scored its state, counted from 1.
    pub evaluation: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NodeId(usize);

pub(super) const ROOT: NodeId = NodeId(0);

pub(super) struct Node<State> {
    pub scored: Scored<State>,
    pub children: Vec<NodeId>,
    /// Moves that have no child yet, once they have been listed.
    pub untried: Option<Vec<u32>>,
    pub depth: u32,
    pub visits: f32,
    /// Rollouts that began here or passed through here.
    pub rollouts: f32,
    /// The sum of the rewards that were backed up through it, and the best of them.
    reward: f32,
    best_reward: f32,
    parent: Option<NodeId>,
}

pub(super) struct Tree<State>(Vec<Node<State>>);

impl<State> Node<State> {
    fn new(scored: Scored<State>, parent: Option<NodeId>, depth: u32) -> Self {
        Self {
            scored,
            children: Vec::new(),
            untried: None,
            depth,
            visits: 0.0,
            rollouts: 0.0,
            reward: 0.0,
            best_reward: f32::MIN,
            parent,
        }
    }
}

impl<State> Tree<State> {
    pub fn new(root: Scored<State>) -> Self {
        Self(vec![Node::new(root, None, 0)])
    }

    pub fn node(&self, id: NodeId) -> &Node<State> {
        &self.0[id.0]
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node<State> {
        &mut self.0[id.0]
    }

    pub fn add(&mut self, parent: NodeId, scored: Scored<State>) -> NodeId {
        let id = NodeId(self.0.len());
        let depth = self.node(parent).depth + 1;
        self.0.push(Node::new(scored, Some(parent), depth));
        self.node_mut(parent).children.push(id);
        id
    }

    /// Descends by UCB1 to the first node for which `stops` is true, or to a leaf.
    pub fn select(&self, exploration: Exploration, stops: impl Fn(&Node<State>) -> bool) -> NodeId {
        self.descend(exploration, |node| node.reward / node.visits, stops)
    }

    /// Like [`Self::select`], but a child is worth its best reward and not its mean.
    pub fn select_by_best(
        &self,
        exploration: Exploration,
        stops: impl Fn(&Node<State>) -> bool,
    ) -> NodeId {
        self.descend(exploration, |node| node.best_reward, stops)
    }

    fn descend(
        &self,
        exploration: Exploration,
        worth: impl Fn(&Node<State>) -> f32,
        stops: impl Fn(&Node<State>) -> bool,
    ) -> NodeId {
        let mut id = ROOT;
        while !stops(self.node(id)) {
            let node = self.node(id);
            let worth = |&child: &NodeId| worth(self.node(child));
            let constant = match exploration {
                Exploration::Fixed(constant) => constant,
                Exploration::Adaptive => {
                    let worths = || node.children.iter().map(worth);
                    (worths().fold(f32::MIN, f32::max) - worths().fold(f32::MAX, f32::min))
                        .max(LEAST_EXPLORATION)
                }
            };
            let log_visits = libm::logf(node.visits);
            let ucb1 = |child: &NodeId| {
                worth(child) + constant * (log_visits / self.node(*child).visits).sqrt()
            };
            let Some(&best) = node.children.iter().max_by(|a, b| ucb1(a).total_cmp(&ucb1(b)))
            else {
                break;
            };
            id = best;
        }
        id
    }

    pub fn shape(&self) -> Vec<TreeNode> {
        let shape = |node: &Node<State>| TreeNode {
            parent: node.parent.map(|parent| parent.0),
            cost: node.scored.cost,
            evaluation: node.scored.evaluation,
        };
        self.0.iter().map(shape).collect()
    }

    pub fn backpropagate(&mut self, leaf: NodeId, reward: f32) {
        let mut next = Some(leaf);
        while let Some(id) = next {
            let node = self.node_mut(id);
            node.visits += 1.0;
            node.reward += reward;
            node.best_reward = node.best_reward.max(reward);
            next = node.parent;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selection_weighs_reward_against_visits() {
        let scored = Scored { state: (), cost: 1.0, evaluation: 1 };
        let mut tree = Tree::new(scored.clone());
        let (rich, rare) = (tree.add(ROOT, scored.clone()), tree.add(ROOT, scored));
        for _ in 0..29 {
            tree.backpropagate(rich, 0.6);
        }
        tree.backpropagate(rare, 0.4);
        let picks = [Exploration::Fixed(0.01), Exploration::Fixed(1.4), Exploration::Adaptive];
        assert_eq!(
            picks.map(|exploration| tree.select(exploration, |_| false)),
            [rich, rare, rare]
        );
        tree.backpropagate(rare, 0.7);
        let greedy = Exploration::Fixed(0.0);
        assert_eq!(
            (tree.select(greedy, |_| false), tree.select_by_best(greedy, |_| false)),
            (rich, rare)
        );
    }
}
