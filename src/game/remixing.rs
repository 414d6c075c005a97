//! Remixing as background work. One method learns from a flight, so it needs the sim.

use rescue_levels::generate::Report;
use rescue_levels::level::Level;
use rescue_levels::remix::{Example, Method, RemixError, Remixer};
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::telemetry::flown_example;
use crate::background::work::Work;

#[derive(Serialize, Deserialize)]
pub struct Remix {
    pub level: Level,
    pub method: Method,
    pub seed: u64,
}

impl Work for Remix {
    const NAME: &str = "remix";
    type Output = Result<Level, RemixError>;

    fn run(self, cancel: &Cancel, _: &mut dyn FnMut(Report)) -> Self::Output {
        let example = match self.method {
            Method::Markov(_) => flown_example(self.level),
            Method::Trp(_) => Example::new(self.level),
        };
        Ok(Remixer::new(vec![example], self.method)?.remix_with(self.seed, cancel)?.level)
    }
}
