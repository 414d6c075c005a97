//! Lets a caller watch the states that a search scores.

use std::cell::RefCell;

use super::Problem;
use crate::random::Random;

/// The same problem, but it shows `watch` each state that is scored, and its cost.
pub(crate) struct Watched<'a, P, Watch> {
    problem: &'a P,
    watch: RefCell<Watch>,
}

impl<'a, P: Problem, Watch: FnMut(&P::State, f32)> Watched<'a, P, Watch> {
    pub fn new(problem: &'a P, watch: Watch) -> Self {
        Self { problem, watch: RefCell::new(watch) }
    }
}

impl<P: Problem, Watch: FnMut(&P::State, f32)> Problem for Watched<'_, P, Watch> {
    type State = P::State;

    fn start(&self, random: &mut Random) -> P::State {
        self.problem.start(random)
    }

    fn neighbor(&self, state: &P::State, random: &mut Random) -> P::State {
        self.problem.neighbor(state, random)
    }

    fn neighbor_within(
        &self,
        state: &P::State,
        random: &mut Random,
        limit: &dyn Fn(&Random) -> f32,
    ) -> P::State {
        self.problem.neighbor_within(state, random, limit)
    }

    fn cost(&self, state: &P::State) -> f32 {
        let cost = self.problem.cost(state);
        self.watch.borrow_mut()(state, cost);
        cost
    }

    fn branching(&self, state: &P::State) -> u32 {
        self.problem.branching(state)
    }

    fn child(&self, state: &P::State, index: u32, random: &mut Random) -> P::State {
        self.problem.child(state, index, random)
    }

    fn cross(&self, first: &P::State, second: &P::State, random: &mut Random) -> P::State {
        self.problem.cross(first, second, random)
    }
}
