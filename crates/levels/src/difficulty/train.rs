//! Deep Q-learning of a builder's policy, with a replay buffer and a target network.

use std::collections::VecDeque;

use candle_core::{Device, Result, Tensor, Var};
use candle_nn::{AdamW, Linear, Module, Optimizer, ParamsAdamW, loss};
use rand::RngExt;

use super::Model;
use crate::graph::generator1::builder::{ACTIONS, Action, Builder, OBSERVED, Observation};
use crate::graph::generator1::policy::{Layer, Network};
use crate::graph::{RoomGraph, Size};
use crate::random::{Random, stream};

const WIDTHS: [usize; 4] = [OBSERVED, 32, 32, ACTIONS];
const BUFFER: usize = 50_000;
const BATCH: usize = 64;
const STEPS_PER_UPDATE: usize = 4;
const EPISODES_PER_SYNC: u32 = 25;
const DISCOUNT: f32 = 0.98;
const LEARNING_RATE: f64 = 7e-4;
/// The temperature falls from 1 to this over the first half of training.
const LAST_TEMPERATURE: f64 = 0.1;

struct Experience {
    observation: Observation,
    action: Action,
    reward: f32,
    next: Observation,
    next_actions: Vec<Action>,
}

struct Dense {
    weights: Var,
    biases: Var,
}

struct Learner(Vec<Dense>);

impl Learner {
    fn new(random: &mut Random) -> Result<Self> {
        let dense = |pair: &[usize]| {
            let bound = (3.0 / pair[0] as f32).sqrt();
            let weights: Vec<f32> =
                (0..pair[0] * pair[1]).map(|_| random.random_range(-bound..bound)).collect();
            Ok(Dense {
                weights: Var::from_vec(weights, (pair[1], pair[0]), &Device::Cpu)?,
                biases: Var::from_vec(vec![0.0_f32; pair[1]], pair[1], &Device::Cpu)?,
            })
        };
        WIDTHS.windows(2).map(dense).collect::<Result<_>>().map(Self)
    }

    fn values(&self, mut batch: Tensor) -> Result<Tensor> {
        for (depth, Dense { weights, biases }) in self.0.iter().enumerate() {
            let inputs = if depth == 0 { batch } else { batch.relu()? };
            batch = Linear::new(weights.as_tensor().clone(), Some(biases.as_tensor().clone()))
                .forward(&inputs)?;
        }
        Ok(batch)
    }

    fn frozen(&self) -> Result<Network> {
        let layer = |dense: &Dense| {
            Ok(Layer { weights: dense.weights.to_vec2()?, biases: dense.biases.to_vec1()? })
        };
        self.0.iter().map(layer).collect::<Result<_>>().map(Network)
    }

    fn learn(&self, batch: &[&Experience], target: &Network, optimizer: &mut AdamW) -> Result<()> {
        let goal = |experience: &&Experience| {
            let values = target.values(&experience.next);
            experience.reward
                + DISCOUNT
                    * experience
                        .next_actions
                        .iter()
                        .map(|action| values[action.0])
                        .reduce(f32::max)
                        .unwrap_or(0.0)
        };
        let goals = Tensor::from_iter(batch.iter().map(goal), &Device::Cpu)?;
        let seen = Tensor::from_iter(
            batch.iter().flat_map(|experience| experience.observation),
            &Device::Cpu,
        )?;
        let taken = Tensor::from_iter(
            batch.iter().map(|experience| experience.action.0 as u32),
            &Device::Cpu,
        )?;
        let values = self
            .values(seen.reshape((batch.len(), OBSERVED))?)?
            .gather(&taken.unsqueeze(1)?, 1)?
            .squeeze(1)?;
        optimizer.backward_step(&loss::mse(&values, &goals)?)
    }
}

/// A step's reward is the change in this value. It counts rooms reached and solvability too, because an
/// unsolvable graph has no difficulty to learn from.
fn worth(model: &Model, graph: &RoomGraph) -> f32 {
    let reached = 1.0 - graph.assess().unreached_rooms as f32 / f32::from(graph.room_count());
    reached + model.rate_graph(graph).map_or(0.0, |score| 0.5 + score.points() as f32 / 25.0)
}

/// Trains on graphs of 4 to 12 rooms, and calls `progress` after each episode.
pub fn train<B: Builder>(
    model: &Model,
    episodes: u32,
    seed: u64,
    progress: impl Fn(),
) -> Result<Network> {
    let random = &mut stream(seed, "train", 0);
    let learner = Learner::new(random)?;
    let variables =
        learner.0.iter().flat_map(|dense| [dense.weights.clone(), dense.biases.clone()]).collect();
    let mut optimizer = AdamW::new(
        variables,
        ParamsAdamW { lr: LEARNING_RATE, weight_decay: 0.0, ..ParamsAdamW::default() },
    )?;
    let mut target = learner.frozen()?;
    let mut buffer = VecDeque::<Experience>::new();
    let mut steps = 0;
    for episode in 0..episodes {
        if episode.is_multiple_of(EPISODES_PER_SYNC) {
            target = learner.frozen()?;
        }
        let actor = learner.frozen()?;
        let temperature =
            (1.0 - 2.0 * f64::from(episode) / f64::from(episodes)).max(LAST_TEMPERATURE);
        let mut builder = B::new(Size::usual(random.random_range(4..=12)), random);
        let mut before = worth(model, &builder.graph());
        while let Some(action) = actor.choose(&builder, temperature, random) {
            let observation = builder.observe();
            builder.act(action, random);
            let after = worth(model, &builder.graph());
            buffer.push_front(Experience {
                observation,
                action,
                reward: after - before,
                next: builder.observe(),
                next_actions: builder.actions(),
            });
            buffer.truncate(BUFFER);
            before = after;
            steps += 1;
            if steps % STEPS_PER_UPDATE == 0 {
                let batch: Vec<&Experience> =
                    (0..BATCH).map(|_| &buffer[random.random_range(0..buffer.len())]).collect();
                learner.learn(&batch, &target, &mut optimizer)?;
            }
        }
        progress();
    }
    learner.frozen()
}
