//! Searches that breed many states at once.

use rand::RngExt;

use super::meter::Meter;
use super::tree::Scored;
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

/// Makes up the population to `size` with `make`, and sorts it from best to worst. Of two that
/// tie, the newer comes first, so that a population drifts across a plateau.
fn fill<P: Problem>(
    meter: &mut Meter<P>,
    population: &mut Vec<Scored<P::State>>,
    size: usize,
    mut make: impl FnMut(&mut Meter<P>) -> Scored<P::State>,
) {
    while population.len() < size && !meter.is_over() {
        population.push(make(meter));
    }
    population.reverse();
    population.sort_by(|a, b| a.cost.total_cmp(&b.cost));
}

/// Starts from `size` states, and lets `breed` make each generation from the last.
fn evolve<P: Problem>(
    problem: &P,
    budget: &Budget,
    random: &mut Random,
    size: usize,
    breed: impl Fn(&mut Meter<P>, &mut Vec<Scored<P::State>>),
) -> Outcome<P::State> {
    Meter::run(problem, budget, random, |meter, first| {
        let mut population = vec![first];
        fill(meter, &mut population, size, |meter| meter.fresh());
        while !meter.is_over() {
            breed(meter, &mut population);
        }
    })
}

/// Rank selection. Taking the lesser of two random places makes the chance fall linearly from the best to
/// the worst.
fn ranked<'a, State>(population: &'a [Scored<State>], random: &mut Random) -> &'a State {
    &population
        [random.random_range(0..population.len()).min(random.random_range(0..population.len()))]
    .state
}

/// A (mu + lambda) evolution strategy.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Evolution {
    /// Mu: this many of the best survive each generation.
    pub parents: usize,
    /// Lambda: the mutants that they have in each generation.
    pub children: usize,
}

impl Default for Evolution {
    fn default() -> Self {
        Self { parents: 10, children: 20 }
    }
}

impl Strategy for Evolution {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        evolve(problem, budget, random, self.parents, |meter, population| {
            population.truncate(self.parents.max(1));
            let parents = population.clone();
            fill(meter, population, parents.len() + self.children.max(1), |meter| {
                let parent = ranked(&parents, meter.random);
                meter.step(parent)
            });
        })
    }
}

/// A genetic algorithm with rank selection, crossover and elitism.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Genetic {
    /// States in a generation.
    pub population: usize,
    /// This many of the best pass into the next generation unchanged.
    pub elite: usize,
    /// The share of children that have two parents. Every child is then mutated.
    pub crossover: f32,
}

impl Default for Genetic {
    fn default() -> Self {
        Self { population: 200, elite: 1, crossover: 0.8 }
    }
}

impl Strategy for Genetic {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        evolve(problem, budget, random, self.population, |meter, population| {
            let parents = std::mem::take(population);
            population.extend(parents.iter().take(self.elite).cloned());
            fill(meter, population, self.population.max(self.elite + 1), |meter| {
                let [first, second] = [(); 2].map(|()| ranked(&parents, meter.random));
                let has_two = meter.random.random::<f32>() < self.crossover;
                let child = has_two.then(|| problem.cross(first, second, meter.random));
                meter.step(child.as_ref().unwrap_or(first))
            });
        })
    }
}
