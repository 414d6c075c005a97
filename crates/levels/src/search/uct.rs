//! Plain Monte Carlo tree search, as the papers have it: every move of a node is tried before any
//! is tried twice, and rollouts are uniformly random. Costs must lie between 0 and 1.

use rand::RngExt;

use super::meter::Meter;
use super::tree::{Exploration, Node, ROOT, Scored, Tree};
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

/// Settings of the plain tree search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Uct {
    /// The constant of UCB1.
    pub exploration: Exploration,
    /// The most moves in a rollout.
    pub rollout_moves: u32,
    /// With a value, a rollout scores every state, and stops at one that costs less than the value. Such a
    /// node is not expanded. With `None`, only the end of a rollout is scored.
    pub enough: Option<f32>,
}

impl Default for Uct {
    fn default() -> Self {
        Self { exploration: Exploration::Adaptive, rollout_moves: 100, enough: None }
    }
}

impl Strategy for Uct {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, root| {
            let mut tree = Tree::new(root);
            while !meter.is_over() {
                self.iterate(&mut tree, meter);
            }
        })
    }
}

impl Uct {
    /// Plays up to `moves` moves as a game-playing agent does. For each move it grows a new tree for
    /// `iterations`, and takes the most visited child. The outcome is the state where it ends, and not the best
    /// that it saw.
    pub fn play<P: Problem>(
        &self,
        problem: &P,
        moves: u32,
        iterations: u32,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        let mut end: Option<Scored<P::State>> = None;
        let seen = Meter::run(problem, budget, random, |meter, mut current| {
            for _ in 0..moves {
                if self.is_enough(current.cost) || meter.is_spent() {
                    break;
                }
                let mut tree = Tree::new(current.clone());
                for _ in 0..iterations {
                    if meter.is_spent() {
                        break;
                    }
                    self.iterate(&mut tree, meter);
                }
                // Of children that tie, the first added wins.
                let children = tree.node(ROOT).children.iter().rev().map(|&id| tree.node(id));
                current = children
                    .max_by(|a, b| a.visits.total_cmp(&b.visits))
                    .map_or(current, |best| best.scored.clone());
            }
            end = Some(current);
        });
        end.into_iter().fold(seen, |seen, Scored { state, cost, .. }| Outcome {
            state,
            cost,
            ..seen
        })
    }

    fn is_enough(&self, cost: f32) -> bool {
        self.enough.is_some_and(|enough| cost <= enough)
    }

    fn iterate<P: Problem>(&self, tree: &mut Tree<P::State>, meter: &mut Meter<P>) {
        let stops = |node: &Node<P::State>| {
            self.is_enough(node.scored.cost)
                || node.untried.as_ref().is_none_or(|moves| !moves.is_empty())
        };
        let mut leaf = tree.select(self.exploration, stops);
        let Node { scored, untried, .. } = tree.node_mut(leaf);
        if !self.is_enough(scored.cost)
            && let Some(index) = untried.get_or_insert_with(|| meter.moves(&scored.state)).pop()
        {
            let child = meter.child(&scored.state, index);
            leaf = tree.add(leaf, child);
        }
        meter.reach(tree.node(leaf).depth);
        let cost = self.rollout(tree.node(leaf).scored.clone(), meter);
        tree.backpropagate(leaf, 1.0 - cost);
    }

    fn rollout<P: Problem>(
        &self,
        Scored { mut state, mut cost, .. }: Scored<P::State>,
        meter: &mut Meter<P>,
    ) -> f32 {
        for _ in 0..self.rollout_moves {
            let branching = meter.problem.branching(&state);
            if branching == 0 || self.is_enough(cost) || meter.is_spent() {
                break;
            }
            state =
                meter.problem.child(&state, meter.random.random_range(0..branching), meter.random);
            if self.enough.is_some() {
                Scored { state, cost, .. } = meter.score(state);
            }
        }
        if self.enough.is_some() || meter.is_spent() { cost } else { meter.score(state).cost }
    }
}
