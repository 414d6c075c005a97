//! The part of the page that answers an experiment's question.

use itertools::Itertools;
use maud::{Markup, html};
use plotters::prelude::*;

use super::codebook;
use super::comparisons::{Arm, Comparison, Experiment, Measured};
use super::markup::{counted, figures, head};
use super::statistics::{Interval, deviation, mean};
use super::{Figure, SectionName};
use crate::plot::{self, Axis};
use crate::storage;
use crate::study::survival;

/// A measure gets a chart for each of its first comparisons.
const MOST_CHARTS: usize = 3;

/// Such as "B - A".
fn pair_name(comparison: &Comparison) -> String {
    format!("{} \u{2212} {}", comparison.conditions[1], comparison.conditions[0])
}

fn figure(value: Option<f64>) -> String {
    value.map(|value| format!("{:.2}", value + 0.0).replace('-', "\u{2212}")).unwrap_or_default()
}

/// Each participant of a comparison as a dot, and under them the difference with its interval. Pairs are joined.
fn pair_chart(measure: &Measured, pair: &Comparison, is_paired: bool) -> String {
    let (names, estimate) = (pair.conditions.map(str::to_owned), pair.estimate);
    plot::svg(520, if estimate.interval.is_some() { 410 } else { 280 }, |area| {
        let (upper, lower) = area.split_vertically(280);
        let values = measure.range.as_ref().map_or_else(
            || plot::span(pair.values.iter().flatten().copied()),
            |range| *range.start()..*range.end(),
        );
        let mut chart = plot::chart(
            &upper,
            &measure.name,
            Axis::names("", &names),
            Axis::numbers("a participant's mean", values),
        )?;
        let dot = |side: usize, number: usize| {
            (side as f64 + 0.3 * (number as f64 * 0.618).fract() - 0.15, pair.values[side][number])
        };
        let joined = 0..if is_paired { pair.values[0].len() } else { 0 };
        chart.draw_series(
            joined.map(|number| PathElement::new([dot(0, number), dot(1, number)], BLACK.mix(0.2))),
        )?;
        for (side, values) in pair.values.iter().enumerate() {
            let (x, color) = (side as f64, plot::series_color(side));
            chart.draw_series(
                (0..values.len())
                    .map(|number| Circle::new(dot(side, number), 3, color.mix(0.7).filled())),
            )?;
            chart.draw_series(mean(values).map(|mean| {
                PathElement::new([(x - 0.28, mean), (x + 0.28, mean)], BLACK.stroke_width(2))
            }))?;
        }
        let Some((Interval { low, high }, difference)) = estimate.interval.zip(estimate.difference)
        else {
            return Ok(());
        };
        let (reach, title, blank) = (
            1.1 * low.abs().max(high.abs()),
            format!("{}, with its 95% interval", pair_name(pair)),
            [String::new()],
        );
        let mut chart =
            plot::chart(&lower, "", Axis::numbers(&title, -reach..reach), Axis::names("", &blank))?;
        chart.draw_series([
            PathElement::new([(0.0, -0.5), (0.0, 0.5)], BLACK.mix(0.35)),
            PathElement::new([(low, 0.0), (high, 0.0)], BLACK.stroke_width(2)),
        ])?;
        chart.draw_series([Circle::new((difference, 0.0), 5, BLACK.filled())])?;
        Ok(())
    })
}

fn finishing_chart(conditions: &[Arm]) -> String {
    let names: Vec<String> = conditions.iter().map(|arm| arm.name.to_owned()).collect();
    let longest =
        plot::span(conditions.iter().flat_map(|arm| &arm.times).map(|time| time.seconds)).end;
    plot::svg(520, 380, |area| {
        let area = plot::legend(area, &names)?;
        let (x, y) = (
            Axis::numbers("seconds of flight", 0.0..longest),
            Axis::numbers("share finished", 0.0..1.02),
        );
        let mut chart = plot::chart(&area, "Time to finish a level", x, y)?;
        for (index, arm) in conditions.iter().enumerate() {
            let mut steps = vec![(0.0, 0.0)];
            for point in survival::curve(arm.times.clone()) {
                steps.extend([
                    (point.seconds, steps[steps.len() - 1].1),
                    (point.seconds, point.finished),
                ]);
            }
            chart.draw_series(LineSeries::new(steps, plot::series_color(index).stroke_width(2)))?;
        }
        Ok(())
    })
}

/// What the page says of one experiment.
pub(super) struct Findings {
    /// The main comparison, for the summary.
    pub lead: Markup,
    pub whole: Markup,
    pub charts: Vec<Figure>,
}

fn comparison_table<'a>(measures: impl Iterator<Item = &'a Measured<'a>>) -> Markup {
    let side = |name: &str, values: &[f64]| {
        html! {
            (figure(mean(values))) @if let Some(deviation) = deviation(values) { " (" (figure(Some(deviation))) ")" }
            br; small { (name) ", n = " (values.len()) }
        }
    };
    html! {
        table.comparisons {
            (head(&["Measure"], &["A: mean (SD)", "B: mean (SD)", "B \u{2212} A", "95% interval", "Effect size"]))
            @for measure in measures { @for Comparison { conditions, values, estimate } in &measure.comparisons {
                tr.clear[estimate.excludes_zero()] {
                    td.text { (measure.name) @if let Some(meaning) = codebook::meaning("scores.csv", &measure.name) { br; small { (meaning) } } }
                    td { (side(conditions[0], &values[0])) }
                    td { (side(conditions[1], &values[1])) }
                    td { (figure(estimate.difference)) }
                    td {
                        @if estimate.interval.is_some() { (figure(estimate.low())) " to " (figure(estimate.high())) br; small { (measure.method.name()) } }
                        @else { "none" br; small { @if values.iter().any(|side| side.len() < 2) { "too few participants" } @else { "nothing varies" } } }
                    }
                    td { @if estimate.effect_size.is_some() { (figure(estimate.effect_size)) br; small { (measure.method.effect_name()) } } }
                }
            } }
        }
    }
}

impl Experiment<'_> {
    /// `number` sets its files apart from another study's.
    pub fn findings(&self, number: usize, folder: &SectionName) -> Findings {
        let (mut charts, mut main_charts) = (Vec::<Figure>::new(), 0..0);
        if self.conditions.iter().flat_map(|arm| &arm.times).any(|time| !time.is_censored) {
            charts.push(folder.svg(
                "Time to finish",
                &format!("study {number} finishing"),
                finishing_chart(&self.conditions),
            ));
        }
        let main = self.main_measure();
        for (index, measure) in (1..).zip(&self.measures) {
            let (first, stem) = (
                charts.len(),
                format!("study {number} {index} {}", storage::file_name_part(&measure.name)),
            );
            let varies = |pair: &&Comparison| !pair.values.iter().flatten().all_equal();
            for (place, pair) in
                measure.comparisons.iter().filter(varies).take(MOST_CHARTS).enumerate()
            {
                let file = if place == 0 { stem.clone() } else { format!("{stem} {}", place + 1) };
                charts.push(folder.svg(
                    &measure.name,
                    &file,
                    pair_chart(measure, pair, self.is_paired),
                ));
            }
            if main.is_some_and(|main| main.name == measure.name) {
                main_charts = first..charts.len();
            }
        }
        let lead = html! {
            @match main.filter(|measure| measure.has_values()) {
                Some(measure) => { (comparison_table([measure].into_iter())) (figures("charts", &charts[main_charts])) }
                None => p.warning { "The main measure, " (self.named_measure().unwrap_or("seconds")) ", has no values to compare." },
            }
            @if self.named_measure().is_none() { p.note { "The study names no " code { "main_measure" } ", so this is the time to finish." } }
        };
        Findings { lead, whole: self.markup(&charts), charts }
    }

    fn markup(&self, charts: &[Figure]) -> Markup {
        let all = || self.measures.iter().flat_map(|measure| &measure.comparisons);
        let made = all().filter(|pair| pair.estimate.interval.is_some()).count();
        let (measured, missing): (Vec<&Measured>, Vec<&Measured>) =
            self.measures.iter().partition(|measure| measure.has_values());
        html! {
            h3.text { "Conditions compared: " (self.title) }
            table {
                (head(&["Condition"], &["Levels tried", "Finished", "Not finished", "Median seconds"]))
                @for Arm { name, times, .. } in &self.conditions {
                    @let censored = times.iter().filter(|time| time.is_censored).count();
                    tr { td.text { (name) } td { (times.len()) } td { (times.len() - censored) } td { (censored) } td { (super::markup::median(times.clone())) } }
                }
            }
            p {
                (counted(made, "interval")) ", of which " (all().filter(|pair| pair.estimate.excludes_zero()).count())
                " leave out zero and are in bold. With no real effect, about " (format!("{:.1}", 0.05 * made as f64))
                " would by chance: the intervals are not corrected for their number."
            }
            p.note {
                "Each participant gives their mean over levels. "
                @if self.is_paired { "A row counts only those who have both conditions, and its chart joins each pair. " }
                "A level that was given up, ran out or is still being flown is censored. It is in the median and the curve for as long as it was flown, and gives no "
                code { "seconds" } ", " code { "wasted_presses" } " or " code { "wasted_moves" } ", so read those beside " code { "completed" } "."
            }
            (comparison_table(measured.into_iter()))
            @if !missing.is_empty() && all().next().is_some() {
                p.note { "These logs have no values to compare for " (missing.iter().map(|measure| &measure.name).join(", ")) "." }
            }
            (figures("charts", charts))
        }
    }
}
