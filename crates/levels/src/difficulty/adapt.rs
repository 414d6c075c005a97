//! Adapts the difficulty of a series of levels to how well a pilot does, for `experiment adaptation`.

use super::{Aim, Score};
use crate::graph::{Mechanics, PuzzleTarget};

const FIRST: f64 = 10.0;
/// About the easiest and the hardest level that can be made.
const RANGE: std::ops::RangeInclusive<f64> = 6.0..=95.0;
/// The deaths and damage on a level that count as neither dull nor frustrating.
const COMFORT: f64 = 2.0;
/// The difficulty rises by this much for each death or hit fewer than `COMFORT`.
const PER_FRUSTRATION: f64 = 2.5;
/// The difficulty rises by this times the logarithm of the predicted time over the time taken.
const PER_PACE: f64 = 8.0;
const LARGEST_STEP: f64 = 9.0;
/// How much the last level counts in a change of difficulty, from 0 to 1. Earlier levels make up the rest.
const RECENCY: f64 = 0.6;

/// How a level went, over all attempts at it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub frustration: u32,
    pub seconds: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adapter {
    pub target: Score,
    /// The last change of difficulty. Each change includes part of the one before, so earlier levels count
    /// too.
    pub step: f64,
}

impl Default for Adapter {
    fn default() -> Self {
        Self { target: Score::new(FIRST), step: 0.0 }
    }
}

impl Adapter {
    /// The mechanics come in as the difficulty rises: first one at a time, and then together.
    pub fn aim(self, seed: u64) -> Aim {
        let with = match self.target.points() {
            ..20.0 => Mechanics::NONE,
            ..55.0 if seed.is_multiple_of(2) => Mechanics::DRAFTS,
            ..55.0 => Mechanics::CELL,
            _ => Mechanics::BOTH,
        };
        Aim { puzzle: Some(PuzzleTarget::STANDARD.with(with)), ..Aim::new(seed, self.target) }
    }

    pub fn after(self, effort: Effort, predicted_seconds: f64) -> Self {
        let pace = libm::log(predicted_seconds / f64::from(effort.seconds.max(1.0)));
        let wanted = (PER_FRUSTRATION * (COMFORT - f64::from(effort.frustration))
            + PER_PACE * pace)
            .clamp(-LARGEST_STEP, LARGEST_STEP);
        let step = RECENCY * wanted + (1.0 - RECENCY) * self.step;
        Self {
            target: Score::new((self.target.points() + step).clamp(*RANGE.start(), *RANGE.end())),
            step,
        }
    }
}
