//! How near a search came to a target that it did not meet.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Measures;

/// The measures that were asked for, and those of the nearest graph that broke no other rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Shortfall {
    pub wanted: Measures,
    pub best: Measures,
}

impl Shortfall {
    pub(crate) fn new(wanted: Measures) -> Self {
        Self { wanted, best: Measures::default() }
    }

    pub(crate) fn see(&mut self, sound: Option<Measures>) {
        let lack = |measures: Measures| -> u32 {
            measures.short_of(self.wanted).figures().iter().map(|figure| figure.value).sum()
        };
        let is_first = self.best == Measures::default();
        if let Some(nearer) = sound.filter(|&seen| is_first || lack(seen) < lack(self.best)) {
            self.best = nearer;
        }
    }

    /// `None` if every graph broke another rule, or if one had the measures and failed for another reason.
    pub(crate) fn if_short(self) -> Option<Self> {
        Some(self).filter(|_| self.best.depth > 0 && !self.best.meets(self.wanted))
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = (self.best.figures().into_iter().zip(self.wanted.figures()))
            .filter(|(best, wanted)| best.value < wanted.value)
            .map(|(best, wanted)| {
                format!("{} reached {} of {}", best.name, best.value, wanted.value)
            });
        write!(f, "{} (the nearest graph had {})", short.format(" and "), self.best)
    }
}
