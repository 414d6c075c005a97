//! How near a search came to a target that it did not meet.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Measures, Resistance};
use crate::graph::RoomGraph;
use crate::graph::generator3::Standard;

/// The measures that were asked for, and those of the nearest graph that broke no other rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Shortfall {
    pub wanted: Measures,
    pub best: Measures,
    /// Only generator 3 has a wanted and a best resistance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wanted_resistance: Option<Resistance>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub best_resistance: Option<Resistance>,
}

impl Shortfall {
    pub(crate) fn new(wanted: Measures) -> Self {
        Self { wanted, best: Measures::default(), wanted_resistance: None, best_resistance: None }
    }

    pub(crate) fn of(standard: Standard) -> Self {
        Self { wanted_resistance: standard.resistance.try_into().ok(), ..Self::new(standard.least) }
    }

    /// Notes the resistance of the graph at which a search gave up.
    pub(crate) fn see_last(&mut self, graph: &RoomGraph) {
        let runs = self.wanted_resistance.and_then(|_| graph.explorer_runs(graph.people()));
        let reached = runs.map(|runs| Resistance { tenths: (10.0 * runs.resistance()) as u8 });
        self.best_resistance = self.best_resistance.max(reached);
    }

    fn short_resistance(self) -> Option<String> {
        let best = self.best_resistance?;
        let wanted = self.wanted_resistance?;
        (best < wanted).then(|| format!("resistance reached {best} of {wanted}"))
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

    /// This shortfall, if it explains why the search failed. `None` if every graph broke some other rule, or if
    /// one had the measures and failed anyway.
    #[doc(hidden)]
    pub fn if_short(self) -> Option<Self> {
        Some(self).filter(|_| {
            self.best.depth > 0
                && (!self.best.meets(self.wanted) || self.short_resistance().is_some())
        })
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = (self.best.figures().into_iter().zip(self.wanted.figures()))
            .filter(|(best, wanted)| best.value < wanted.value)
            .map(|(best, wanted)| {
                format!("{} reached {} of {}", best.name, best.value, wanted.value)
            });
        write!(
            f,
            "{} (the nearest graph had {})",
            short.chain(self.short_resistance()).format(" and "),
            self.best
        )
    }
}
