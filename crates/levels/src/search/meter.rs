//! What every strategy shares: counting evaluations, and keeping the best state.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::tree::{Scored, Tree};
use super::{Budget, Outcome, Problem};
use crate::random::Random;

pub(super) struct Meter<'a, P: Problem> {
    pub problem: &'a P,
    pub random: &'a mut Random,
    budget: &'a Budget,
    best: Outcome<P::State>,
}

impl<'a, P: Problem> Meter<'a, P> {
    /// Scores a starting state, hands it to `search`, and returns the best that was seen.
    pub fn run(
        problem: &'a P,
        budget: &'a Budget,
        random: &'a mut Random,
        search: impl FnOnce(&mut Self, Scored<P::State>),
    ) -> Outcome<P::State> {
        let state = problem.start(random);
        let root = Scored { cost: problem.cost(&state), state, evaluation: 1 };
        let best = Outcome {
            state: root.state.clone(),
            cost: root.cost,
            evaluations: 1,
            depth: 0,
            tree: Vec::new(),
        };
        let mut meter = Self { problem, random, budget, best };
        search(&mut meter, root);
        meter.best
    }

    pub fn is_spent(&self) -> bool {
        self.best.evaluations >= self.budget.evaluations || self.budget.cancel.is_cancelled()
    }

    pub fn is_over(&self) -> bool {
        self.best.is_solved() || self.is_spent()
    }

    pub fn reach(&mut self, depth: u32) {
        self.best.depth = self.best.depth.max(depth);
    }

    pub fn keep_shape(&mut self, tree: &Tree<P::State>) {
        self.best.tree = tree.shape();
    }

    pub fn score(&mut self, state: P::State) -> Scored<P::State> {
        let cost = self.problem.cost(&state);
        self.best.evaluations += 1;
        if cost < self.best.cost {
            self.best.state = state.clone();
            self.best.cost = cost;
        }
        Scored { state, cost, evaluation: self.best.evaluations }
    }

    pub fn fresh(&mut self) -> Scored<P::State> {
        let state = self.problem.start(self.random);
        self.score(state)
    }

    pub fn step(&mut self, from: &P::State) -> Scored<P::State> {
        let next = self.problem.neighbor(from, self.random);
        self.score(next)
    }

    /// A step from `from`, if [`Self::accepts`] takes it.
    pub fn accepted_step(
        &mut self,
        from: &Scored<P::State>,
        temperature: f32,
    ) -> Option<Scored<P::State>> {
        /// Added to the limit, so that rounding can never make scoring stop too early.
        const LEEWAY: f32 = 1e-3;
        // The highest cost that would be accepted. It is found by peeking at the random number that `accepts`
        // will draw.
        let limit = |random: &Random| {
            from.cost - temperature * libm::logf(random.clone().random::<f32>()) + LEEWAY
        };
        let next = self.problem.neighbor_within(&from.state, self.random, &limit);
        let next = self.score(next);
        self.accepts(next.cost - from.cost, temperature).then_some(next)
    }

    /// The numbers of the moves from `state`, in a random order.
    pub fn moves(&mut self, state: &P::State) -> Vec<u32> {
        let mut moves: Vec<u32> = (0..self.problem.branching(state)).collect();
        moves.shuffle(self.random);
        moves
    }

    pub fn child(&mut self, from: &P::State, index: u32) -> Scored<P::State> {
        let next = self.problem.child(from, index, self.random);
        self.score(next)
    }

    /// Scores each child of `state`, for as long as the search goes on.
    pub fn children(&mut self, state: &P::State) -> Vec<Scored<P::State>> {
        self.moves(state)
            .into_iter()
            .map_while(|index| (!self.is_over()).then(|| self.child(state, index)))
            .collect()
    }

    /// Takes any move that raises the cost by `rise` with probability `exp(-rise / temperature)`.
    pub fn accepts(&mut self, rise: f32, temperature: f32) -> bool {
        // libm gives the same bits on every platform; the standard library may not.
        rise <= 0.0 || self.random.random::<f32>() < libm::expf(-rise / temperature)
    }
}
