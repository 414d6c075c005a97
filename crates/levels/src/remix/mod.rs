//! New levels from examples. `docs/editing.md` has the methods and their results.

mod chain;
mod furnish;
mod markov;
mod partition;
mod playthrough;
mod scaffold;
mod skeleton;
use serde::{Deserialize, Serialize};

#[cfg(test)]
mod tests;
mod trp;

pub use markov::{Along, Markov};
pub use trp::Trp;

use rescue_platform::threads::Cancel;

use self::chain::Chain;
use self::skeleton::Skeleton;
use crate::generate::GenerateError;
use crate::level::{Hint, Level, Pixel, Tile, check};
use crate::random::stream;

/// Whole levels that are made and repaired before a request is given up.
const TRIES: u32 = 6;

/// A level to learn from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The level to learn from, which must pass the checker.
    pub level: Level,
    /// Flights through the level, as a log holds them. If there are none, the checker's route is used.
    pub paths: Vec<Vec<Pixel>>,
}

impl Example {
    /// An example with no flights.
    pub fn new(level: Level) -> Self {
        Self { level, paths: Vec::new() }
    }
}

/// How to remix.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Method {
    /// Tree-based reconstructive partitioning, of one example at a time.
    Trp(Trp),
    /// Multi-layer Markov chains, trained on all the examples.
    Markov(Markov),
}

/// Why there is no remix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum RemixError {
    #[error("there is no example to remix")]
    NoExample,
    /// `index` is the example's place in the list.
    #[error("this level cannot be remixed, because {reason}")]
    Unfinishable { index: usize, reason: String },
    #[error("no puzzle fits along the drawn path; draw a longer one that does not run into itself")]
    DrawnPath,
    #[error("none of {TRIES} tries could be made playable; try another seed")]
    GaveUp,
    #[error("the remix was cancelled")]
    Cancelled,
    /// The level that a Markov remix is sampled along could not be made.
    #[error("no level could be made to guide the remix: {0}")]
    Guide(GenerateError),
}

impl From<GenerateError> for RemixError {
    fn from(error: GenerateError) -> Self {
        match error {
            GenerateError::Cancelled => Self::Cancelled,
            _ => Self::Guide(error),
        }
    }
}

/// A new level, and how many repairs it needed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remix {
    /// The new level, which has no room graph of its own.
    pub level: Level,
    /// Whether the level passes the checker, has the examples' clearance and keeps its exit locked. It can be
    /// false only if repair is turned off.
    pub is_playable: bool,
    #[doc(hidden)]
    pub needed_repair: bool,
    /// Sections resampled, or lanes cut.
    #[doc(hidden)]
    pub repairs: u32,
    #[doc(hidden)]
    pub people_on_path: usize,
}

/// Examples that are ready to be remixed any number of times.
pub struct Remixer {
    sources: Vec<Skeleton>,
    method: Method,
    chain: Chain,
}

impl Remixer {
    /// Refuses an example that cannot always be finished.
    pub fn new(examples: Vec<Example>, method: Method) -> Result<Self, RemixError> {
        let prepare = |(index, Example { level, paths }): (usize, Example)| {
            let report = check(&level);
            let unfinishable = |reason: String| Err(RemixError::Unfinishable { index, reason });
            match report.findings.iter().find(|finding| finding.kind.is_error()) {
                Some(finding) => unfinishable(format!(
                    "{} at ({}, {})",
                    finding.kind,
                    finding.at.x + level.corner.x,
                    finding.at.y + level.corner.y
                )),
                None if !report.passes() => {
                    unfinishable("no one flight can rescue everyone".to_owned())
                }
                None => Ok(Skeleton::new(level, &paths, report.clearance.unwrap_or(0))),
            }
        };
        let sources: Vec<Skeleton> =
            examples.into_iter().enumerate().map(prepare).collect::<Result<_, _>>()?;
        if sources.is_empty() {
            return Err(RemixError::NoExample);
        }
        let chain = match &method {
            Method::Markov(settings) => Chain::train(&sources, settings.is_layered),
            Method::Trp(_) => Chain::default(),
        };
        Ok(Self { sources, method, chain })
    }

    /// The same examples, method and seed always give the same level.
    pub fn remix(&self, seed: u64) -> Result<Remix, RemixError> {
        self.remix_with(seed, &Cancel::default())
    }

    #[doc(hidden)]
    pub fn remix_with(&self, seed: u64, cancel: &Cancel) -> Result<Remix, RemixError> {
        for attempt in 0..TRIES {
            let mut remix = self.attempt(seed, attempt, cancel)?;
            if remix.is_playable
                || matches!(&self.method, Method::Markov(settings) if !settings.repairs)
            {
                remix.level.hints = signs_for(&remix.level, &self.source(seed).level);
                return Ok(remix);
            }
        }
        Err(RemixError::GaveUp)
    }

    fn source(&self, seed: u64) -> &Skeleton {
        &self.sources[(seed % self.sources.len() as u64) as usize]
    }

    /// One try, playable or not.
    #[doc(hidden)]
    pub fn attempt(&self, seed: u64, attempt: u32, cancel: &Cancel) -> Result<Remix, RemixError> {
        if cancel.is_cancelled() {
            return Err(RemixError::Cancelled);
        }
        let source = self.source(seed);
        let random = &mut stream(seed, "remix", attempt);
        match &self.method {
            Method::Trp(settings) => Ok(settings.remix(source, random)),
            Method::Markov(settings) => {
                let clearance =
                    self.sources.iter().map(|source| source.clearance).max().unwrap_or(0);
                settings.remix(&self.chain, source, clearance, cancel, random)
            }
        }
    }
}

/// The signs of `example`. One that would be inside the rock of `remix` moves to the nearest air.
fn signs_for(remix: &Level, example: &Level) -> Vec<Hint> {
    let air = remix.terrain.0.mask(|tile| tile == Tile::Air);
    let moved = |sign: &Hint| {
        let tile = sign.at.tile();
        if remix.frame().bounds().contains(tile) && air.contains(tile) {
            return sign.clone();
        }
        let nearest = air.tiles().min_by_key(|&other| other.steps_to(tile));
        Hint { at: nearest.unwrap_or(tile).corner(), text: sign.text.clone() }
    };
    example.hints.iter().map(moved).collect()
}
