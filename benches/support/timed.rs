//! One request, with the time that each stage took.

use std::time::{Duration, Instant};

use rescue_elite::Cancel;
use rescue_elite::level::Level;
use rescue_levels::generate::{GenerateError, Request, Stage, generate_with};

// Each benchmark reads only some of these.
#[allow(dead_code)]
pub struct Timed {
    pub result: Result<Level, GenerateError>,
    /// The time in each stage, summed over all attempts, in the order of `Stage::ALL`.
    pub stages: Vec<Duration>,
    /// The stage in which each dropped attempt ended.
    pub setbacks: Vec<Stage>,
}

pub fn run(request: Request) -> Timed {
    let mut stages = vec![Duration::ZERO; Stage::ALL.len()];
    let mut setbacks: Vec<Stage> = Vec::new();
    let (mut current, mut since) = (Stage::Graph, Instant::now());
    let result = generate_with(request, &Cancel::default(), |progress| {
        stages[current as usize] += since.elapsed();
        setbacks.extend((progress.attempt as usize > setbacks.len()).then_some(current));
        (current, since) = (progress.stage, Instant::now());
    });
    stages[current as usize] += since.elapsed();
    Timed { result, stages, setbacks }
}
