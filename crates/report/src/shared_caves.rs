//! How much of a difference between two conditions could come from the caves that they happen to have.
//!
//! Say that everyone in A flies the same two caves, and everyone in B two others. More participants then tell more
//! about those four caves, and no more about caves in general. Clark, in "The Language-as-Fixed-Effect Fallacy", adds
//! the variance over caves to that over participants, and calls the resulting test min F'.

use std::collections::BTreeMap;

use itertools::Itertools;
use rescue_study::Participant;
use rescue_study::run::LoggedLevelId;

use super::statistics::{Variance, mean};

/// One participant's value on one cave.
pub(super) struct Flown<'a> {
    pub cave: LoggedLevelId,
    pub participant: &'a Participant,
    pub value: f64,
    /// This value's share in the mean of its condition.
    pub weight: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Caves {
    /// Each participant had caves of their own, or both conditions had the same. Neither needs a wider interval.
    FreshOrTheSame,
    /// The conditions have different caves, each flown by several people. The caves add this variance to the
    /// difference.
    Differ(Variance),
    /// Each condition has one shared cave, so nothing says how much caves vary.
    OneEach,
}

impl Caves {
    pub fn of(a: &[Flown], b: &[Flown]) -> Self {
        let imbalance = imbalance(a, b);
        if imbalance < 1e-12 {
            return Self::FreshOrTheSame;
        }
        let means = [a, b].map(cave_means);
        let freedom: usize = means.iter().map(|own| own.len().saturating_sub(1)).sum();
        if freedom == 0 {
            return Self::OneEach;
        }
        let pooled = means.iter().map(|own| squares(own)).sum::<f64>() / freedom as f64;
        Self::Differ(Variance { value: pooled * imbalance, freedom: freedom as f64 })
    }
}

/// How unevenly the shared caves fall in the two conditions. For each cave that several people flew, it squares
/// the difference between the cave's two shares, and sums those. With `k` different caves in each condition it
/// is `2 / k`, as in Clark's test over items.
fn imbalance(a: &[Flown], b: &[Flown]) -> f64 {
    #[derive(Default)]
    struct Use<'a> {
        people: Vec<&'a Participant>,
        difference: f64,
    }
    let mut uses: BTreeMap<LoggedLevelId, Use> = BTreeMap::new();
    for (side, sign) in [(a, -1.0), (b, 1.0)] {
        for flown in side {
            let cave = uses.entry(flown.cave).or_default();
            cave.people.push(flown.participant);
            cave.difference += sign * flown.weight;
        }
    }
    let shared = uses.values().filter(|cave| !cave.people.iter().all_equal());
    shared.map(|cave| cave.difference.powi(2)).sum()
}

fn cave_means(side: &[Flown]) -> Vec<f64> {
    let mut values: BTreeMap<LoggedLevelId, Vec<f64>> = BTreeMap::new();
    for flown in side {
        values.entry(flown.cave).or_default().push(flown.value);
    }
    values.values().filter_map(|own| mean(own)).collect()
}

/// The squared distances from the mean, summed.
fn squares(values: &[f64]) -> f64 {
    let middle = mean(values).unwrap_or_default();
    values.iter().map(|value| (value - middle).powi(2)).sum()
}
