//! Caves that are generated afresh for each participant, so that no result depends on one particular cave.

use rand::Rng;
use rescue_levels::generate::{GenerateError, Report, Request, generate_reporting};
use rescue_levels::graph::Resistance;
use rescue_levels::level::Level;
use rescue_levels::random::stream;
use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::figures::{Figure, Figures, WantedFigures};
use crate::{Participant, Visit};

/// How many seeds are tried for one cave. If one cave in ten fits, this fails 3 times in 100,000.
const TRIES: u64 = 100;

/// A request for a fresh cave. Seeds are tried in turn from the code's own, until one gives a level with the
/// exact figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draw {
    pub like: Request,
    pub exactly: WantedFigures,
}

#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
pub enum DrawError {
    #[error(transparent)]
    Generate(#[from] GenerateError),
    #[error("none of {TRIES} caves like {} has exactly {}", .0.like, .0.exactly)]
    NoneFits(Draw),
}

impl Draw {
    /// A generator treats each figure as a minimum, so it is asked for the lowest value that is wanted.
    pub fn new(mut like: Request, exactly: WantedFigures) -> Self {
        let least = |figure: Figure| exactly.0.get(&figure).map(|wanted| *wanted.range().start());
        let exact = |figure: Figure| least(figure).map(|value| value.ceil() as u8);
        let resistance =
            least(Figure::Resistance).and_then(|value| Resistance::try_from(value).ok());
        if let Some(target) = &mut like.puzzle {
            target.depth = exact(Figure::Depth).or(target.depth);
            target.plans = exact(Figure::Plans).or(target.plans);
            target.forks = exact(Figure::Forks).or(target.forks);
            target.resistance = target.resistance.or(target.mechanics().and(resistance));
        }
        Self { like, exactly }
    }

    /// The same settings, from a seed that only this visit of this participant has.
    pub fn for_visit(&self, participant: &Participant, visit: &Visit) -> Self {
        let name = format!("cave of {participant} {}", visit.practice);
        // The seed has at most 12 digits, so that the level code stays readable.
        let seed =
            stream(self.like.seed, &name, visit.position as u32).next_u64() % 999_999_999_000;
        Self { like: self.like.with_seed(seed), ..self.clone() }
    }

    pub fn level(
        &self,
        cancel: &Cancel,
        report: &mut dyn FnMut(Report),
    ) -> Result<Level, DrawError> {
        let mut failures: Vec<GenerateError> = Vec::new();
        for tries in 0..TRIES {
            match generate_reporting(self.like.later(tries), cancel, &mut *report) {
                Ok(level)
                    if self.exactly.0.is_empty()
                        || self.exactly.are_met_by(&Figures::of(&level)) =>
                {
                    return Ok(level);
                }
                Ok(_) => {}
                Err(GenerateError::Cancelled) => return Err(GenerateError::Cancelled.into()),
                Err(failure) => failures.push(failure),
            }
        }
        let has_made_none = failures.len() as u64 == TRIES;
        Err(failures
            .pop()
            .filter(|_| has_made_none)
            .map_or_else(|| DrawError::NoneFits(self.clone()), DrawError::Generate))
    }
}
