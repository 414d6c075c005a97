//! The charts that set a study's conditions side by side.

use itertools::Itertools;
use plotters::prelude::*;

use super::colors::ConditionColors;
use super::comparisons::Arm;
use super::measured::{Comparison, Measured, Side};
use super::statistics::{Interval, mean};
use crate::plot::{self, Axis};
use crate::survival;

/// A measure's chart, and the sentence about it, show at most this many comparisons.
pub(super) const MOST_PAIRS: usize = 6;

/// Such as "B - A".
fn pair_name(comparison: &Comparison) -> String {
    format!("{} \u{2212} {}", comparison.sides[1].condition, comparison.sides[0].condition)
}

/// The columns of a measure's chart, in groups whose dots can be joined. A column shows exactly the people that
/// the table counts for it. So if the pairs of a within design have different people, each pair gets two
/// columns of its own.
fn column_groups<'m, 'a>(measure: &'m Measured<'a>) -> Vec<Vec<&'m Side<'a>>> {
    let sides = || measure.comparisons.iter().flat_map(|pair| &pair.sides);
    if measure.method.is_paired() && !sides().map(|side| &side.people).all_equal() {
        let pairs = measure.comparisons.iter().take(MOST_PAIRS);
        pairs.map(|pair| pair.sides.iter().collect()).collect()
    } else {
        vec![sides().unique_by(|side| side.condition).collect()]
    }
}

/// Each participant as a dot, and under them each difference with its interval. In a paired design a participant's
/// dots are joined.
pub(super) fn measure_chart(measure: &Measured, colors: &ConditionColors) -> String {
    let groups = column_groups(measure);
    let names = groups.iter().flatten().map(|side| side.condition.to_owned()).collect_vec();
    let has_interval = |pair: &&Comparison| pair.estimate.interval.is_some() && !pair.has_one_order;
    let pairs = measure.comparisons.iter().filter(has_interval).take(MOST_PAIRS).collect_vec();
    let height = 280 + if pairs.is_empty() { 0 } else { 100 + 30 * pairs.len() as u32 };
    plot::svg(520, height, |area| {
        let (upper, lower) = area.split_vertically(280);
        let values = match &measure.range {
            Some(range) => *range.start()..*range.end(),
            None => plot::span(measure.values()),
        };
        let y = Axis::numbers("a participant's mean", values);
        let mut chart = plot::chart(&upper, measure.title(), Axis::names("", &names), y)?;
        let mut first_column = 0;
        for group in &groups {
            let middle = |column: usize| (first_column + column) as f64;
            let dot = |column: usize, person: usize| {
                let scatter = 0.3 * (person as f64 * 0.618).fract() - 0.15;
                (middle(column) + scatter, group[column].values[person])
            };
            if measure.method.is_paired() {
                for person in 0..group[0].people.len() {
                    let line = (0..group.len()).map(|column| dot(column, person)).collect_vec();
                    chart.draw_series([PathElement::new(line, BLACK.mix(0.2))])?;
                }
            }
            for (column, side) in group.iter().enumerate() {
                let style = colors.color(Some(side.condition)).mix(0.7).filled();
                let dots = (0..side.people.len()).map(|person| dot(column, person));
                chart.draw_series(dots.map(|at| Circle::new(at, 3, style)))?;
                let x = middle(column);
                let bar = |mean: f64| {
                    PathElement::new([(x - 0.28, mean), (x + 0.28, mean)], BLACK.stroke_width(2))
                };
                chart.draw_series(mean(&side.values).map(bar))?;
            }
            first_column += group.len();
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
        let x = Axis::numbers("seconds in flight and on the map", 0.0..longest);
        let y = Axis::numbers("share finished", 0.0..1.02);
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
