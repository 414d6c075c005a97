//! Finds the figures in which the caves of a study's conditions clearly differ.

use itertools::Itertools;
use rescue_study::protocol::{Figure, Figures};

use crate::{deviation, mean};

/// Two means differ clearly only if they are this many pooled standard deviations apart. Cohen calls that a
/// large effect.
const DEVIATIONS: f64 = 0.8;
/// They must also differ by this share of the greater mean.
const SHARE: f64 = 0.1;

pub struct ConditionCaves<'a> {
    pub name: &'a str,
    pub caves: Vec<&'a Figures>,
}

struct Summary<'a> {
    name: &'a str,
    mean: f64,
    variance: f64,
}

/// For each of `figures` in which the conditions differ, words such as: resistance (mean 1.5 with "buttons", 3.4 with "cell").
pub fn clear_differences(
    conditions: &[ConditionCaves],
    figures: impl IntoIterator<Item = Figure>,
) -> Vec<String> {
    let words = |figure: Figure| {
        let summaries = conditions.iter().filter_map(|ConditionCaves { name, caves }| {
            let values = caves.iter().filter_map(|cave| cave.0.get(&figure).copied()).collect_vec();
            Some(Summary {
                name,
                mean: mean(&values)?,
                variance: deviation(&values).unwrap_or(0.0).powi(2),
            })
        });
        let summaries = summaries.collect_vec();
        let is_clear = summaries.iter().array_combinations().any(|[a, b]: [&Summary; 2]| {
            let spread = ((a.variance + b.variance) / 2.0).sqrt();
            (a.mean - b.mean).abs() > (DEVIATIONS * spread).max(SHARE * a.mean.max(b.mean))
        });
        let each = summaries
            .iter()
            .map(|own| format!("{} with \u{201c}{}\u{201d}", figure.rounded(own.mean), own.name));
        is_clear.then(|| format!("{figure} (mean {})", each.format(", ")))
    };
    figures.into_iter().filter_map(words).collect()
}
