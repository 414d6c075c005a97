//! The charts that set a study's conditions side by side.

use std::collections::BTreeMap;

use itertools::Itertools;
use plotters::prelude::*;

use super::colors::ConditionColors;
use super::comparisons::{Arm, Experiment};
use super::measured::{Comparison, Measured};
use super::statistics::{Interval, mean};
use crate::plot::{self, Axis};
use crate::study::survival;

/// A measure's chart has the intervals of its first comparisons, and so does the sentence about it.
pub(super) const MOST_PAIRS: usize = 6;

/// Such as "B - A".
fn pair_name(comparison: &Comparison) -> String {
    format!("{} \u{2212} {}", comparison.conditions[1], comparison.conditions[0])
}

/// Each participant as a dot, in every condition, and under them each difference with its interval. In a paired
/// design a participant's dots are joined.
pub(super) fn measure_chart(
    measure: &Measured,
    experiment: &Experiment,
    colors: &ConditionColors,
) -> String {
    let names = experiment.conditions.iter().map(|arm| arm.name.to_owned()).collect_vec();
    let people = measure.means.iter().flat_map(BTreeMap::keys).sorted().dedup().collect_vec();
    let pairs = measure.comparisons.iter().filter(|pair| pair.estimate.interval.is_some());
    let pairs = pairs.take(MOST_PAIRS).collect_vec();
    let height = 280 + if pairs.is_empty() { 0 } else { 100 + 30 * pairs.len() as u32 };
    plot::svg(520, height, |area| {
        let (upper, lower) = area.split_vertically(280);
        let values = measure.range.as_ref().map_or_else(
            || plot::span(measure.means.iter().flat_map(BTreeMap::values).copied()),
            |range| *range.start()..*range.end(),
        );
        let (x, y) = (Axis::names("", &names), Axis::numbers("a participant's mean", values));
        let mut chart = plot::chart(&upper, measure.title(), x, y)?;
        let dot = |side: usize, number: usize| {
            let value = *measure.means[side].get(people[number])?;
            Some((side as f64 + 0.3 * (number as f64 * 0.618).fract() - 0.15, value))
        };
        let joined = (0..people.len()).filter(|_| experiment.is_paired);
        let line =
            |number: usize| (0..names.len()).filter_map(|side| dot(side, number)).collect_vec();
        chart.draw_series(joined.map(|number| PathElement::new(line(number), BLACK.mix(0.2))))?;
        for (side, means) in measure.means.iter().enumerate() {
            let (x, style) = (side as f64, colors.color(Some(&names[side])).mix(0.7).filled());
            let dots = (0..people.len()).filter_map(|number| dot(side, number));
            chart.draw_series(dots.map(|at| Circle::new(at, 3, style)))?;
            let bar = |mean: f64| {
                PathElement::new([(x - 0.28, mean), (x + 0.28, mean)], BLACK.stroke_width(2))
            };
            chart.draw_series(mean(&means.values().copied().collect_vec()).map(bar))?;
        }
        if pairs.is_empty() { Ok(()) } else { draw_differences(&lower, &pairs) }
    })
}

fn draw_differences(area: &plot::Area, pairs: &[&Comparison]) -> plot::Drawn {
    let ends = pairs.iter().flat_map(|pair| [pair.estimate.low(), pair.estimate.high()]).flatten();
    let reach = 1.1 * ends.map(f64::abs).fold(0.0, f64::max);
    let names = pairs.iter().rev().map(|pair| pair_name(pair)).collect_vec();
    let x = Axis::numbers("difference, with its 95% interval", -reach..reach);
    let mut chart = plot::chart(area, "", x, Axis::names("", &names))?;
    chart.draw_series([PathElement::new(
        [(0.0, -0.5), (0.0, names.len() as f64 - 0.5)],
        BLACK.mix(0.35),
    )])?;
    for (y, Comparison { estimate, .. }) in (0..).map(f64::from).zip(pairs.iter().rev()) {
        if let Some((Interval { low, high }, difference)) =
            estimate.interval.zip(estimate.difference)
        {
            chart.draw_series([PathElement::new([(low, y), (high, y)], BLACK.stroke_width(2))])?;
            chart.draw_series([Circle::new((difference, y), 5, BLACK.filled())])?;
        }
    }
    Ok(())
}

pub(super) fn finishing_chart(conditions: &[Arm], colors: &ConditionColors) -> String {
    let names = conditions.iter().map(|arm| Some(arm.name)).collect_vec();
    let longest =
        plot::span(conditions.iter().flat_map(|arm| &arm.times).map(|time| time.seconds)).end;
    plot::svg(520, 380, |area| {
        let area = colors.legend(area, &names, "")?;
        let (x, y) = (
            Axis::numbers("seconds in flight and on the map", 0.0..longest),
            Axis::numbers("share finished", 0.0..1.02),
        );
        let mut chart = plot::chart(&area, "Time to finish a level", x, y)?;
        for arm in conditions {
            let mut steps = vec![(0.0, 0.0)];
            for point in survival::curve(arm.times.clone()) {
                steps.extend([
                    (point.seconds, steps[steps.len() - 1].1),
                    (point.seconds, point.finished),
                ]);
            }
            chart.draw_series(LineSeries::new(
                steps,
                colors.color(Some(arm.name)).stroke_width(2),
            ))?;
        }
        Ok(())
    })
}
