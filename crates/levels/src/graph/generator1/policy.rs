//! What drives a builder: chance, or a trained Q-network. `difficulty train` makes the weights.

use std::sync::LazyLock;

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::builder::{Action, Builder, Observation, PuzzleUp, SolutionDown};
use crate::graph::{RoomGraph, Size};
use crate::random::Random;

/// The share of a learned policy's actions that are random. At 0 it builds the same few graphs.
pub(crate) const TEMPERATURE: f64 = 0.2;

/// Drives the solution-down builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Policy {
    /// Any legal step
    Random,
    /// The step that a deep Q-network expects to add most to the puzzle's difficulty
    Learned,
}

#[derive(Serialize, Deserialize)]
pub struct Layer {
    /// A row for each output.
    pub weights: Vec<Vec<f32>>,
    pub biases: Vec<f32>,
}

/// Fully connected, with a ReLU between layers. Playing needs no learning library.
#[derive(Serialize, Deserialize)]
pub struct Network(pub Vec<Layer>);

fn built_in(text: &str) -> Network {
    serde_json::from_str(text).expect("a test reads the weights")
}

/// Generator 1 keeps the weights that it was released with.
static SOLUTION_DOWN: LazyLock<Network> =
    LazyLock::new(|| built_in(include_str!("../../../assets/models/solution-down.json")));
static SOLUTION_DOWN_2: LazyLock<Network> =
    LazyLock::new(|| built_in(include_str!("../../../assets/models/solution-down-2.json")));
static PUZZLE_UP: LazyLock<Network> =
    LazyLock::new(|| built_in(include_str!("../../../assets/models/puzzle-up.json")));

impl Network {
    /// The expected return of each action.
    pub fn values(&self, observation: &Observation) -> Vec<f32> {
        self.0.iter().enumerate().fold(observation.to_vec(), |inputs, (depth, layer)| {
            let floor = if depth + 1 < self.0.len() { 0.0 } else { f32::MIN };
            let output = |(row, bias): (&Vec<f32>, &f32)| {
                (bias + row.iter().zip(&inputs).map(|(weight, input)| weight * input).sum::<f32>())
                    .max(floor)
            };
            layer.weights.iter().zip(&layer.biases).map(output).collect()
        })
    }

    /// Chooses the best legal action, or a random one with a chance of `temperature`. `None` once the builder
    /// is done.
    pub fn choose(
        &self,
        builder: &impl Builder,
        temperature: f64,
        random: &mut Random,
    ) -> Option<Action> {
        let actions = builder.actions();
        if actions.len() < 2 || random.random_bool(temperature) {
            return actions.choose(random).copied();
        }
        let values = self.values(&builder.observe());
        actions.into_iter().max_by(|a, b| values[a.0].total_cmp(&values[b.0]))
    }
}

impl Policy {
    /// A solvable graph of `size`. It need not be a good one.
    pub fn solution_down(self, size: Size, random: &mut Random) -> RoomGraph {
        self.drive::<SolutionDown>(&SOLUTION_DOWN, size, random)
    }

    /// The same, with generator 2's weights, which were trained on depth, plans and forks.
    #[doc(hidden)]
    pub fn solution_down_2(self, size: Size, random: &mut Random) -> RoomGraph {
        self.drive::<SolutionDown>(&SOLUTION_DOWN_2, size, random)
    }

    #[doc(hidden)]
    pub fn puzzle_up(self, size: Size, random: &mut Random) -> RoomGraph {
        self.drive::<PuzzleUp>(&PUZZLE_UP, size, random)
    }

    fn drive<B: Builder>(self, network: &Network, size: Size, random: &mut Random) -> RoomGraph {
        let temperature = if self == Self::Random { 1.0 } else { TEMPERATURE };
        let mut builder = B::new(size, random);
        while let Some(action) = network.choose(&builder, temperature, random) {
            builder.act(action, random);
        }
        builder.graph()
    }
}
