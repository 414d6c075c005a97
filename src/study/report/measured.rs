//! Compares each pair of conditions on one measure. The unit is the participant.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::statistics::{Estimate, Method};
use crate::study::Participant;
use crate::study::protocol::Measure;

pub(super) struct Measured<'a> {
    pub name: String,
    pub method: Method,
    /// All that it can be, for a scale or a share.
    pub range: Option<RangeInclusive<f64>>,
    /// For each condition, each participant's mean over their levels.
    pub means: Vec<BTreeMap<&'a Participant, f64>>,
    pub comparisons: Vec<Comparison<'a>>,
}

pub(super) struct Comparison<'a> {
    pub conditions: [&'a str; 2],
    /// Each participant's mean over their levels. A paired comparison has only those with both conditions.
    pub values: [Vec<f64>; 2],
    pub estimate: Estimate,
}

/// One participant's value of one measure, on one level or on one sheet of questions.
pub(super) struct Observation<'a> {
    pub measure: String,
    pub condition: &'a str,
    pub participant: &'a Participant,
    pub value: f64,
    pub range: Option<RangeInclusive<f64>>,
}

impl Measured<'_> {
    /// In words. A scale has the name that its study gives it.
    pub fn title(&self) -> &str {
        Measure::named(&self.name).map_or(&self.name, |measure| measure.title())
    }

    pub fn varies(&self) -> bool {
        !self.means.iter().flat_map(BTreeMap::values).all_equal()
    }

    pub fn has_values(&self) -> bool {
        self.comparisons.iter().flat_map(|pair| &pair.values).any(|values| !values.is_empty())
    }
}

pub(super) fn measured<'a>(
    name: &str,
    seen: &[Observation<'a>],
    conditions: &[&'a str],
    is_paired: bool,
) -> Measured<'a> {
    let means_in = |&condition: &&str| {
        let own = seen.iter().filter(|seen| seen.measure == name && seen.condition == condition);
        let values = own.map(|seen| (seen.participant, seen.value)).into_group_map();
        values
            .into_iter()
            .map(|(person, values)| (person, values.iter().sum::<f64>() / values.len() as f64))
            .collect()
    };
    let means: Vec<BTreeMap<&Participant, f64>> = conditions.iter().map(means_in).collect();
    let method = Method::of(is_paired, Measure::named(name).is_some_and(Measure::is_yes_or_no));
    let range = seen.iter().find(|seen| seen.measure == name).and_then(|seen| seen.range.clone());
    let compare = |pair: [usize; 2]| {
        let is_counted = |person: &Participant| {
            !is_paired || pair.iter().all(|&side| means[side].contains_key(person))
        };
        let [a, b]: [Vec<f64>; 2] = pair.map(|side| {
            means[side]
                .iter()
                .filter(|(person, _)| is_counted(person))
                .map(|(_, &mean)| mean)
                .collect()
        });
        Comparison {
            conditions: pair.map(|side| conditions[side]),
            estimate: method.estimate(&a, &b),
            values: [a, b],
        }
    };
    let comparisons = (0..conditions.len()).array_combinations().map(compare).collect();
    Measured { name: name.to_owned(), method, range, means, comparisons }
}
