//! The tree that both kinds of Monte Carlo search grow.

use super::meter::Scored;

/// The constant of UCB1. Rewards lie between 0 and 1.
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
    reward: f32,
    parent: Option<NodeId>,
}

pub(super) struct Tree<State>(Vec<Node<State>>);

impl<State> Tree<State> {
    pub fn new(root: Scored<State>) -> Self {
        Self(vec![Node {
            scored: root,
            children: Vec::new(),
            untried: None,
            depth: 0,
            visits: 0.0,
            reward: 0.0,
            parent: None,
        }])
    }

    pub fn node(&self, id: NodeId) -> &Node<State> {
        &self.0[id.0]
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node<State> {
        &mut self.0[id.0]
    }

    pub fn add(&mut self, parent: NodeId, scored: Scored<State>) -> NodeId {
        let (id, depth) = (NodeId(self.0.len()), self.node(parent).depth + 1);
        self.0.push(Node {
            scored,
            children: Vec::new(),
            untried: None,
            depth,
            visits: 0.0,
            reward: 0.0,
            parent: Some(parent),
        });
        self.node_mut(parent).children.push(id);
        id
    }

    /// Descends by UCB1 to the first node that `stops` says so of, or to a leaf.
    pub fn select(&self, exploration: Exploration, stops: impl Fn(&Node<State>) -> bool) -> NodeId {
        let mut id = ROOT;
        while !stops(self.node(id)) {
            let node = self.node(id);
            let mean = |&child: &NodeId| self.node(child).reward / self.node(child).visits;
            let constant = match exploration {
                Exploration::Fixed(constant) => constant,
                Exploration::Adaptive => {
                    let means = || node.children.iter().map(mean);
                    (means().fold(0.0, f32::max) - means().fold(1.0, f32::min))
                        .max(LEAST_EXPLORATION)
                }
            };
            let log_visits = libm::logf(node.visits);
            let ucb1 = |child: &NodeId| {
                mean(child) + constant * (log_visits / self.node(*child).visits).sqrt()
            };
            let Some(&best) = node.children.iter().max_by(|a, b| ucb1(a).total_cmp(&ucb1(b)))
            else {
                break;
            };
            id = best;
        }
        id
    }

    pub fn backpropagate(&mut self, leaf: NodeId, reward: f32) {
        let mut next = Some(leaf);
        while let Some(id) = next {
            let node = self.node_mut(id);
            node.visits += 1.0;
            node.reward += reward;
            next = node.parent;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selection_weighs_reward_against_visits() {
        let scored = Scored { state: (), cost: 1.0 };
        let mut tree = Tree::new(scored.clone());
        let (rich, rare) = (tree.add(ROOT, scored.clone()), tree.add(ROOT, scored));
        (0..29).for_each(|_| tree.backpropagate(rich, 0.6));
        tree.backpropagate(rare, 0.4);
        let picks = [Exploration::Fixed(0.01), Exploration::Fixed(1.4), Exploration::Adaptive];
        assert_eq!(
            picks.map(|exploration| tree.select(exploration, |_| false)),
            [rich, rare, rare]
        );
    }
}
