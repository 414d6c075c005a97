//! Searches that hold one state and change it.

use super::meter::Meter;
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

/// Moves to the best of a state's children and one random neighbor, if that is better.
#[derive(Clone, Copy, Debug)]
pub struct HillClimbing {
    /// After this many rounds with nothing better, the search starts again somewhere else.
    pub patience: u32,
}

impl Default for HillClimbing {
    fn default() -> Self {
        Self { patience: 12 }
    }
}

impl Strategy for HillClimbing {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, mut current| {
            let mut stalled = 0;
            while !meter.is_over() {
                if stalled >= self.patience {
                    current = meter.fresh();
                    stalled = 0;
                    continue;
                }
                stalled += 1;
                let mutant = meter.step(&current.state);
                for next in meter.children(&current.state).into_iter().chain([mutant]) {
                    if next.cost < current.cost {
                        current = next;
                        stalled = 0;
                    }
                }
            }
        })
    }
}

/// A random walk that takes fewer and fewer moves for the worse as it cools.
#[derive(Clone, Copy, Debug)]
pub struct Annealing {
    /// The first temperature, in the units of the cost.
    pub temperature: f32,
    /// The temperature is multiplied by this at each step.
    pub cooling: f32,
    /// The temperature never falls below this.
    pub floor: f32,
    /// With a value, it starts again somewhere else after this many steps with no new low.
    pub patience: Option<u32>,
}

impl Default for Annealing {
    fn default() -> Self {
        Self { temperature: 1.0, cooling: 0.99, floor: 0.25, patience: None }
    }
}

impl Strategy for Annealing {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, mut current| {
            let mut temperature = self.temperature;
            let mut lowest = current.cost;
            let mut stalled = 0;
            while !meter.is_over() {
                if self.patience.is_some_and(|patience| stalled >= patience) {
                    current = meter.fresh();
                    temperature = self.temperature;
                    lowest = current.cost;
                    stalled = 0;
                    continue;
                }
                temperature = (temperature * self.cooling).max(self.floor);
                if let Some(next) = meter.accepted_step(&current, temperature) {
                    current = next;
                }
                stalled = if current.cost < lowest { 0 } else { stalled + 1 };
                lowest = lowest.min(current.cost);
            }
        })
    }
}
