//! Caves that are drawn afresh for each participant, so that no difference is one cave's own.

use std::collections::BTreeMap;
use std::fmt;

use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::generate::{GenerateError, Report, Request, generate_reporting};
use crate::graph::{Measures, PuzzleTarget};
use crate::level::{Level, ObjectKind, check};
use crate::names::lower_case;
use crate::random::stream;
use crate::study::{Participant, Visit};
use crate::threads::Cancel;

/// The seeds that are tried for one cave. If one cave in ten fits, 3 draws in 100,000 run out.
const TRIES: u64 = 100;

/// Something about a cave that a study can fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Figure {
    Depth,
    Plans,
    Forks,
    People,
    Enemies,
}

#[cfg(not(target_family = "wasm"))]
impl Figure {
    pub const ALL: [Self; 5] = [Self::Depth, Self::Plans, Self::Forks, Self::People, Self::Enemies];
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Figures(pub BTreeMap<Figure, u32>);

impl Figures {
    /// Depth, plans and forks are left out if they cannot be counted.
    pub fn of(level: &Level) -> Self {
        Self::with(level, check::measures(level).ok())
    }

    /// For a level whose `measures` are known.
    pub fn with(level: &Level, measures: Option<Measures>) -> Self {
        let measures = measures.into_iter().flat_map(|found| {
            [
                (Figure::Depth, found.depth),
                (Figure::Plans, found.plans),
                (Figure::Forks, found.forks),
            ]
        });
        let counts = [
            (Figure::People, level.all(ObjectKind::Person).count() as u32),
            (Figure::Enemies, level.ids(ObjectKind::is_enemy).count() as u32),
        ];
        Self(measures.chain(counts).collect())
    }

    pub fn has_all_of(&self, wanted: &Self) -> bool {
        wanted.0.iter().all(|(figure, value)| self.0.get(figure) == Some(value))
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each = self.0.iter().map(|(figure, value)| format!("{} {value}", lower_case(figure)));
        f.write_str(&each.collect::<Vec<String>>().join(", "))
    }
}

/// A cave with a code's settings, on the first seed from that code's own that gives a level with the exact figures.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Draw {
    pub like: Request,
    pub exactly: Figures,
}

#[derive(Debug, thiserror::Error, Serialize, Deserialize)]
pub(crate) enum DrawError {
    #[error(transparent)]
    Generate(#[from] GenerateError),
    #[error("none of {TRIES} caves like {} has exactly {}", .0.like, .0.exactly)]
    NoneFits(Draw),
}

impl Draw {
    /// A generator treats a figure as the least that it may give, so it is asked for each exact one.
    pub fn new(like: Request, exactly: Figures) -> Self {
        let exact = |figure: Figure| {
            exactly.0.get(&figure).map(|&value| u8::try_from(value).unwrap_or(u8::MAX))
        };
        let puzzle = like.puzzle.map(|target| PuzzleTarget {
            depth: exact(Figure::Depth).or(target.depth),
            plans: exact(Figure::Plans).or(target.plans),
            forks: exact(Figure::Forks).or(target.forks),
            ..target
        });
        Self { like: Request { puzzle, ..like }, exactly }
    }

    /// The same settings, from a seed that only this visit of this participant has.
    pub fn for_visit(&self, participant: &Participant, visit: &Visit) -> Self {
        let name = format!("cave of {participant} {}", visit.practice);
        // It has 12 digits at most, so that a code stays readable.
        let seed =
            stream(self.like.seed, &name, visit.position as u32).next_u64() % 999_999_999_000;
        Self { like: Request { seed, ..self.like }, ..self.clone() }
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
                        || Figures::of(&level).has_all_of(&self.exactly) =>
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
