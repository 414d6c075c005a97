//! The part of the page that answers an experiment's question.

use std::collections::BTreeMap;

use itertools::Itertools;
use maud::{Markup, html};
use plotters::prelude::*;

use super::colors::ConditionColors;
use super::comparisons::{Arm, Comparison, Experiment, Measured};
use super::markup::{counted, figures, head, median, quoted};
use super::statistics::{Interval, deviation, mean};
use super::{Figure, SectionName};
use crate::plot::{self, Axis};
use crate::storage;
use crate::study::protocol::Measure;
use crate::study::survival;

/// A measure's chart has the intervals of its first comparisons, and so does the sentence about it.
const MOST_PAIRS: usize = 6;

pub(super) const UNFINISHED: &str = "A level that was not finished counts as taking the time limit, or the study's \
    longest time where there is no limit. It never counts as quicker than a finished level with the same limits.";

/// Such as "B - A".
fn pair_name(comparison: &Comparison) -> String {
    format!("{} \u{2212} {}", comparison.conditions[1], comparison.conditions[0])
}

fn figure(value: Option<f64>) -> String {
    value.map(|value| format!("{:.2}", value + 0.0).replace('-', "\u{2212}")).unwrap_or_default()
}

/// Each participant as a dot, in every condition, and under them each difference with its interval. In a paired
/// design a participant's dots are joined.
fn measure_chart(measure: &Measured, experiment: &Experiment, colors: &ConditionColors) -> String {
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

fn finishing_chart(conditions: &[Arm], colors: &ConditionColors) -> String {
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

/// A comparison in words, for a reader who skips the table.
fn sentence(
    measure: &Measured,
    Comparison { conditions: [a, b], values, estimate }: &Comparison,
) -> String {
    let ([first, second], title) =
        (values.each_ref().map(|side| figure(mean(side))), measure.title());
    let (a, b) = (format!("\u{201c}{a}\u{201d}"), format!("\u{201c}{b}\u{201d}"));
    let verdict = match estimate.difference {
        _ if values.iter().any(|side| side.len() < 2) => {
            return format!("{title}: there are too few participants to compare {b} with {a}.");
        }
        Some(..0.0) if estimate.excludes_zero() => format!("lower with {b} than with {a}"),
        _ if estimate.excludes_zero() => format!("higher with {b} than with {a}"),
        _ => format!("no clear difference between {b} and {a}"),
    };
    let interval =
        estimate.interval.map_or("there is no interval, since nothing varies".to_owned(), |own| {
            format!(
                "the difference has a 95% interval from {} to {}",
                figure(Some(own.low)),
                figure(Some(own.high))
            )
        });
    format!("{title}: {verdict} (means {second} and {first}; {interval}).")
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
                    td.text { (measure.title()) @if measure.title() != measure.name { br; small { code { (measure.name) } } } }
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
    /// Where drafts and sockets are moves too, presses alone show differences that are not in the puzzle.
    fn is_misleading(&self, measure: &Measured) -> bool {
        let is_main = self.named_measure() == Some(&measure.name);
        self.has_drafts_or_cell && measure.name == Measure::WastedPresses.name() && !is_main
    }

    /// Such as: Not finished: 8 of 12 levels with "hard", and 0 of 12 levels with "easy".
    fn unfinished_in(&self, pair: &Comparison) -> String {
        let is_compared = |arm: &&Arm| pair.conditions.contains(&arm.name);
        let words = |arm: &Arm| {
            let levels = counted(arm.times.len(), "level");
            format!("{} of {levels} with {}", arm.unfinished(), quoted(arm.name))
        };
        let arms = self.conditions.iter().rev().filter(is_compared);
        format!("Not finished: {}.", arms.map(words).join(", and "))
    }

    /// `number` sets its files apart from another study's.
    pub fn findings(
        &self,
        number: usize,
        folder: &SectionName,
        colors: &ConditionColors,
    ) -> Findings {
        let (mut charts, mut main_charts) = (Vec::<Figure>::new(), 0..0);
        if self.conditions.iter().flat_map(|arm| &arm.times).any(|time| !time.is_censored) {
            charts.push(folder.svg(
                "Time to finish",
                &format!("study {number} finishing"),
                finishing_chart(&self.conditions, colors),
            ));
        }
        let main = self.main_measure();
        for (index, measure) in (1..).zip(&self.measures) {
            let (first, stem) = (
                charts.len(),
                format!("study {number} {index} {}", storage::file_name_part(&measure.name)),
            );
            if measure.varies() && !self.is_misleading(measure) {
                charts.push(folder.svg(
                    measure.title(),
                    &stem,
                    measure_chart(measure, self, colors),
                ));
            }
            if main.is_some_and(|main| main.name == measure.name) {
                main_charts = first..charts.len();
            }
        }
        let lead = html! {
            @match main.filter(|measure| measure.has_values()) {
                Some(measure) => {
                    @for pair in measure.comparisons.iter().take(MOST_PAIRS) { p.text { (sentence(measure, pair)) " " (self.unfinished_in(pair)) } }
                    (comparison_table([measure].into_iter()))
                    (figures("charts", &charts[main_charts]))
                }
                None => p.warning { "The main measure, " (self.main_name()) ", has no values to compare." },
            }
            @if self.named_measure().is_none() { p.note { "The study names no " code { "main_measure" } ", so this is the time in flight and on the map together." } }
        };
        Findings { lead, whole: self.markup(&charts), charts }
    }

    fn markup(&self, charts: &[Figure]) -> Markup {
        let listed = self.measures.iter().filter(|measure| !self.is_misleading(measure));
        let (measured, missing): (Vec<&Measured>, Vec<&Measured>) =
            listed.partition(|measure| measure.has_values());
        let (measured, constant): (Vec<&Measured>, Vec<&Measured>) =
            measured.into_iter().partition(|measure| measure.varies());
        let all = || measured.iter().flat_map(|measure| &measure.comparisons);
        let made = all().filter(|pair| pair.estimate.interval.is_some()).count();
        let titles = |measures: &[&Measured]| {
            measures.iter().map(|measure| measure.title().to_lowercase()).join(", ")
        };
        html! {
            h3.text { "Conditions compared: " (self.title) }
            table {
                (head(&["Condition"], &["Levels tried", "Finished", "Not finished", "Median total time (s)"]))
                @for arm in &self.conditions {
                    tr {
                        td.text { (arm.name) }
                        td { (arm.times.len()) }
                        td { (arm.times.len() - arm.unfinished()) }
                        td { (arm.unfinished()) }
                        td { (median(arm.times.clone())) }
                    }
                }
            }
            p {
                "Intervals that leave out zero are in bold: " (all().filter(|pair| pair.estimate.excludes_zero()).count())
                " of " (made) ". With no real effect, about " (format!("{:.1}", 0.05 * made as f64))
                " would by chance: the intervals are not corrected for their number."
            }
            p.note {
                "Each participant gives their mean over levels. "
                @if self.is_paired { "A row counts only those who have both conditions, and its chart joins each pair. " }
                (UNFINISHED)
            }
            (comparison_table(measured.iter().copied()))
            @if !constant.is_empty() { p.note { "Left out, since they are the same for everyone: " (titles(&constant)) "." } }
            @if !missing.is_empty() && self.conditions.len() > 1 {
                p.note { "Left out, since these logs have too few values of them: " (titles(&missing)) "." }
            }
            (figures("charts", charts))
        }
    }
}
