//! Nested rollout policy adaptation, after Rosin, "Nested Rollout Policy Adaptation for Monte Carlo Tree
//! Search". A rollout makes every choice by a policy. Each level of the search calls the one below it many
//! times, and after each call moves its own copy of the policy towards the best rollout so far.

use rand::RngExt;

use super::meter::Meter;
use super::{Budget, Outcome, Problem};
use crate::random::Random;

/// A problem whose candidates are made by a fixed list of choices.
pub trait Choices: Problem {
    /// The number of options in each choice.
    fn options(&self) -> Vec<usize>;
    /// The candidate that has these options.
    fn build(&self, picks: &[usize]) -> Self::State;
}

#[derive(Clone, Copy, Debug)]
pub struct Nrpa {
    pub levels: u32,
    /// How often a level calls the one below it.
    pub iterations: u32,
    /// How far the policy moves each time.
    pub rate: f32,
}

/// For each choice and option, the logarithm of its weight.
type Weights = Vec<Vec<f32>>;

struct Played {
    picks: Vec<usize>,
    cost: f32,
}

fn chances(weights: &[f32]) -> Vec<f32> {
    let most = weights.iter().copied().fold(f32::MIN, f32::max);
    let raw: Vec<f32> = weights.iter().map(|weight| libm::expf(weight - most)).collect();
    let total: f32 = raw.iter().sum();
    raw.into_iter().map(|weight| weight / total).collect()
}

impl Nrpa {
    /// Starts again with an even policy whenever the top level ends.
    pub fn search<P: Choices>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        let even: Weights = problem.options().into_iter().map(|count| vec![0.0; count]).collect();
        Meter::run(problem, budget, random, |meter, _| {
            while !meter.is_over() {
                self.level(self.levels, &even, meter);
            }
        })
    }

    fn level<P: Choices>(&self, level: u32, weights: &Weights, meter: &mut Meter<P>) -> Played {
        if level == 0 {
            let pick = |weights: &Vec<f32>| {
                let mut left: f32 = meter.random.random();
                let is_hit = |chance: f32| {
                    left -= chance;
                    left < 0.0
                };
                chances(weights).into_iter().position(is_hit).unwrap_or(0)
            };
            let picks: Vec<usize> = weights.iter().map(pick).collect();
            return Played { cost: meter.score(meter.problem.build(&picks)).cost, picks };
        }
        let mut weights = weights.clone();
        let mut best = Played { picks: Vec::new(), cost: f32::INFINITY };
        for _ in 0..self.iterations {
            if meter.is_over() {
                break;
            }
            let played = self.level(level - 1, &weights, meter);
            if played.cost <= best.cost {
                best = played;
            }
            for (weights, &pick) in weights.iter_mut().zip(&best.picks) {
                for (option, chance) in chances(weights).into_iter().enumerate() {
                    weights[option] += self.rate * (f32::from(option == pick) - chance);
                }
            }
        }
        best
    }
}
