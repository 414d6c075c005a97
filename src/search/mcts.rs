//! Monte Carlo tree search for problems with very many moves and deep answers.
//!
//! Plain MCTS never gets deep in a wide tree. Three additions fix that. A node gains children only
//! as its visits grow (progressive widening). Rollouts prefer moves that lower the cost. And when a
//! rollout ends somewhere no worse than it began, that state joins the tree, so depth is kept.

use rand::RngExt;

use super::{Budget, Outcome, Problem};
use crate::random::Random;

/// Settings of the tree search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mcts {
    /// The constant of UCB1. Rewards lie between 0 and 1.
    pub exploration: f32,
    /// A node with `v` visits may have `widening * sqrt(v)` children.
    pub widening: f32,
    /// Moves tried in one rollout.
    pub rollout_moves: u32,
    /// A rollout takes a move that raises the cost by `d` with probability `exp(-d / temperature)`.
    pub temperature: f32,
    /// Iterations without a new best state after which the search starts a new tree.
    pub patience: u32,
}

impl Default for Mcts {
    fn default() -> Self {
        Self {
            exploration: 0.05,
            widening: 0.4,
            rollout_moves: 100,
            temperature: 0.35,
            patience: 30,
        }
    }
}

impl Mcts {
    /// Searches until a state costs nothing or the budget ends.
    pub fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        let state = problem.start(random);
        let root = Scored { cost: problem.cost(&state), state };
        let best = Outcome { state: root.state.clone(), cost: root.cost, evaluations: 1 };
        let mut run = Run { settings: self, problem, budget, random, best };
        run.grow_tree(root);
        while !run.is_over() {
            let state = problem.start(run.random);
            let root = run.score(state);
            run.grow_tree(root);
        }
        run.best
    }
}

#[derive(Clone)]
struct Scored<State> {
    state: State,
    cost: f32,
}

#[derive(Clone, Copy)]
struct NodeId(usize);

struct Node<State> {
    scored: Scored<State>,
    parent: Option<NodeId>,
    children: Vec<NodeId>,
    visits: f32,
    reward: f32,
}

struct Tree<State>(Vec<Node<State>>);

impl<State> Tree<State> {
    fn add(&mut self, parent: Option<NodeId>, scored: Scored<State>) -> NodeId {
        let id = NodeId(self.0.len());
        self.0.push(Node { scored, parent, children: Vec::new(), visits: 0.0, reward: 0.0 });
        if let Some(parent) = parent {
            self.0[parent.0].children.push(id);
        }
        id
    }

    /// Descends by UCB1 to the first node that may have another child.
    fn select(&self, settings: &Mcts) -> NodeId {
        let mut id = NodeId(0);
        loop {
            let node = &self.0[id.0];
            if node.children.len() as f32 + 1.0 <= settings.widening * node.visits.sqrt() {
                return id;
            }
            // libm gives the same bits on every platform; the standard library may not.
            let log_visits = libm::logf(node.visits);
            let ucb1 = |child: &NodeId| -> f32 {
                let child = &self.0[child.0];
                child.reward / child.visits
                    + settings.exploration * (log_visits / child.visits).sqrt()
            };
            match node.children.iter().max_by(|a, b| ucb1(a).total_cmp(&ucb1(b))) {
                Some(&child) => id = child,
                None => return id,
            }
        }
    }

    fn backpropagate(&mut self, leaf: NodeId, reward: f32) {
        let mut next = Some(leaf);
        while let Some(id) = next {
            let node = &mut self.0[id.0];
            node.visits += 1.0;
            node.reward += reward;
            next = node.parent;
        }
    }
}

struct Run<'a, P: Problem> {
    settings: &'a Mcts,
    problem: &'a P,
    budget: &'a Budget,
    random: &'a mut Random,
    best: Outcome<P::State>,
}

impl<P: Problem> Run<'_, P> {
    fn is_over(&self) -> bool {
        self.best.is_solved()
            || self.best.evaluations >= self.budget.evaluations
            || self.budget.cancel.is_cancelled()
    }

    fn score(&mut self, state: P::State) -> Scored<P::State> {
        let cost = self.problem.cost(&state);
        self.best.evaluations += 1;
        if cost < self.best.cost {
            self.best.state = state.clone();
            self.best.cost = cost;
        }
        Scored { state, cost }
    }

    fn step(&mut self, from: &P::State) -> Scored<P::State> {
        let next = self.problem.neighbor(from, self.random);
        self.score(next)
    }

    fn grow_tree(&mut self, root: Scored<P::State>) {
        let mut lowest = root.cost;
        let mut stalled = 0;
        let mut tree = Tree(Vec::new());
        tree.add(None, root);
        while !self.is_over() && stalled < self.settings.patience {
            let parent = tree.select(self.settings);
            let child = self.expand(&tree.0[parent.0].scored);
            let end = self.rollout(child.clone());
            let cost = end.cost;
            let child = tree.add(Some(parent), child);
            let leaf = tree.add(Some(child), end);
            tree.backpropagate(leaf, 1.0 / (1.0 + cost));
            stalled = if cost < lowest { 0 } else { stalled + 1 };
            lowest = lowest.min(cost);
        }
    }

    /// Whether the policy takes a move between states of these costs.
    fn accepts(&mut self, before: f32, after: f32) -> bool {
        after <= before
            || self.random.random::<f32>()
                < libm::expf((before - after) / self.settings.temperature)
    }

    /// The first move from `parent` that the policy takes. Most moves from a good state ruin it,
    /// and a rollout would be spent on the repair.
    fn expand(&mut self, parent: &Scored<P::State>) -> Scored<P::State> {
        let mut child = self.step(&parent.state);
        for _ in 1..self.settings.rollout_moves {
            if self.is_over() || self.accepts(parent.cost, child.cost) {
                break;
            }
            child = self.step(&parent.state);
        }
        child
    }

    /// A guided random walk. Returns the last of its cheapest states, which crosses plateaus.
    fn rollout(&mut self, mut current: Scored<P::State>) -> Scored<P::State> {
        let mut cheapest = current.clone();
        for _ in 0..self.settings.rollout_moves {
            if self.is_over() {
                break;
            }
            let next = self.step(&current.state);
            if self.accepts(current.cost, next.cost) {
                current = next;
                if current.cost <= cheapest.cost {
                    cheapest = current.clone();
                }
            }
        }
        cheapest
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream;
    use crate::threads::Cancel;

    /// Find the word with every bit set; `floor` above 0 makes that impossible.
    struct AllOnes {
        floor: f32,
    }

    impl Problem for AllOnes {
        type State = u64;
        fn start(&self, _: &mut Random) -> u64 {
            0
        }
        fn neighbor(&self, state: &u64, random: &mut Random) -> u64 {
            state ^ (1 << random.random_range(0..64))
        }
        fn cost(&self, state: &u64) -> f32 {
            state.count_zeros() as f32 * 4.0 + self.floor
        }
    }

    fn search(floor: f32, budget: Budget) -> Outcome<u64> {
        Mcts::default().search(&AllOnes { floor }, &budget, &mut stream(1, "test", 0))
    }

    #[test]
    fn finds_an_answer_64_moves_deep() {
        let outcome = search(0.0, Budget::new(20_000, Cancel::default()));
        assert!(outcome.is_solved());
        assert_eq!(outcome.state, u64::MAX);
    }

    #[test]
    fn stops_at_its_budget_or_when_cancelled() {
        let outcome = search(1.0, Budget::new(777, Cancel::default()));
        assert_eq!((outcome.is_solved(), outcome.evaluations), (false, 777));
        let cancel = Cancel::default();
        cancel.cancel();
        assert_eq!(search(1.0, Budget::new(777, cancel)).evaluations, 1);
    }

    #[test]
    fn selection_weighs_reward_against_visits() {
        let mut tree = Tree(Vec::new());
        let scored = Scored { state: (), cost: 1.0 };
        let root = tree.add(None, scored.clone());
        let (rich, rare) = (tree.add(Some(root), scored.clone()), tree.add(Some(root), scored));
        (0..9).for_each(|_| tree.backpropagate(rich, 0.6));
        tree.backpropagate(rare, 0.4);
        let pick = |exploration| tree.select(&Mcts { exploration, ..Mcts::default() }).0;
        assert_eq!((pick(0.01), pick(1.4)), (rich.0, rare.0));
    }
}
