//! The part of the page that answers an experiment's question.

use itertools::Itertools;
use maud::{Markup, html};
use plotters::prelude::*;

use super::comparisons::{Arm, Comparison, Experiment, Measured};
use super::markup::{counted, figures, head};
use super::{Figure, SectionFolder};
use crate::plot::{self, Axis};
use crate::storage::{self, FileError};
use crate::study::survival;

/// More than this cannot be read in one chart.
const MOST_PAIRS: usize = 15;

/// Such as "B - A".
fn pair_name(comparison: &Comparison) -> String {
    format!("{} \u{2212} {}", comparison.conditions[1], comparison.conditions[0])
}

/// Each participant as a dot, and under them each difference with its interval.
fn measure_chart(measure: &Measured, conditions: &[Arm]) -> String {
    let pairs = &measure.comparisons[..measure.comparisons.len().min(MOST_PAIRS)];
    let names: Vec<String> = conditions.iter().map(|arm| arm.name.to_owned()).collect();
    plot::svg(600, 370 + 44 * pairs.len() as u32, |area| {
        let (upper, lower) = area.split_vertically(280);
        let values = plot::span(measure.means.iter().flat_map(|means| means.values().copied()));
        let mut chart = plot::chart(
            &upper,
            &measure.name,
            Axis::names("", &names),
            Axis::numbers("a participant's mean", values),
        )?;
        for (index, means) in
            measure.means.iter().enumerate().filter(|(_, means)| !means.is_empty())
        {
            let (x, color) = (index as f64, plot::series_color(index));
            let aside = |number: usize| 0.4 * (number as f64 * 0.618).fract() - 0.2;
            let dots = means.values().enumerate().map(|(number, &mean)| {
                Circle::new((x + aside(number), mean), 3, color.mix(0.6).filled())
            });
            chart.draw_series(dots)?;
            let mean = means.values().sum::<f64>() / means.len() as f64;
            chart.draw_series([PathElement::new(
                [(x - 0.28, mean), (x + 0.28, mean)],
                BLACK.stroke_width(2),
            )])?;
        }
        let ends = pairs
            .iter()
            .flat_map(|pair| [pair.estimate.low(), pair.estimate.difference, pair.estimate.high()]);
        let reach = ends.flatten().fold(0.01, |reach: f64, end| reach.max(1.1 * end.abs()));
        let rows = -0.5..pairs.len().max(1) as f64 - 0.5;
        let blanks = vec![String::new(); pairs.len().max(1)];
        let mut chart = plot::chart(
            &lower,
            "",
            Axis::numbers("difference, with its 95% interval", -reach..reach),
            Axis::names("", &blanks),
        )?;
        chart.draw_series([PathElement::new(
            [(0.0, rows.start), (0.0, rows.end)],
            BLACK.mix(0.35),
        )])?;
        for (y, pair) in (0..).map(f64::from).zip(pairs.iter().rev()) {
            plot::write(&mut chart, &pair_name(pair), 0.0, y + 0.2, BLACK)?;
            let interval = [pair.estimate.low(), pair.estimate.high()]
                .into_iter()
                .flatten()
                .map(|x| (x, y - 0.15));
            chart.draw_series([PathElement::new(interval.collect_vec(), BLACK.stroke_width(2))])?;
            chart.draw_series(
                pair.estimate.difference.map(|x| Circle::new((x, y - 0.15), 5, BLACK.filled())),
            )?;
        }
        Ok(())
    })
}

fn finishing_chart(conditions: &[Arm]) -> String {
    let names: Vec<String> = conditions.iter().map(|arm| arm.name.to_owned()).collect();
    let longest =
        plot::span(conditions.iter().flat_map(|arm| &arm.times).map(|time| time.seconds)).end;
    plot::svg(600, 414, |area| {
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

impl Experiment<'_> {
    /// `number` sets its files apart from another study's.
    pub fn charts(&self, number: usize, folder: &SectionFolder) -> Result<Vec<Figure>, FileError> {
        let mut charts = vec![folder.svg(
            "Time to finish",
            &format!("study {number} finishing"),
            finishing_chart(&self.conditions),
        )?];
        for (index, measure) in (1..).zip(&self.measures) {
            let file = format!("study {number} {index} {}", storage::file_name_part(&measure.name));
            charts.push(folder.svg(
                &measure.name,
                &file,
                measure_chart(measure, &self.conditions),
            )?);
        }
        Ok(charts)
    }

    pub fn markup(&self, charts: &[Figure]) -> Markup {
        let all = || self.measures.iter().flat_map(|measure| &measure.comparisons);
        let made = all().filter(|pair| pair.estimate.margin.is_some()).count();
        let figure =
            |value: Option<f64>| value.map(|value| format!("{value:.2}")).unwrap_or_default();
        html! {
            h3.text { "Conditions compared: " (self.title) }
            table {
                (head(&["Condition"], &["Levels tried", "Finished", "Censored", "Median seconds"]))
                @for Arm { name, times } in &self.conditions {
                    @let censored = times.iter().filter(|time| time.is_censored).count();
                    tr { td.text { (name) } td { (times.len()) } td { (times.len() - censored) } td { (censored) } td { (super::markup::median(times.clone())) } }
                }
            }
            p {
                (counted(made, "comparison")) " made, and " (all().filter(|pair| pair.estimate.excludes_zero()).count())
                " whose interval leaves out zero, shown in bold. With no real effect, about " (format!("{:.1}", 0.05 * made as f64))
                " would by chance: the intervals are not corrected for their number."
            }
            p.note {
                "Each participant gives their mean over levels. "
                @if self.is_paired { "Intervals are paired t, over those who have both conditions. " } @else { "Intervals are Welch's. " }
                "A level that was given up, ran out or is still being flown is censored. It is in the median and the curve for as long as it was flown, and gives no "
                code { "seconds" } ", " code { "wasted_presses" } " or " code { "wasted_moves" } ", so read those beside " code { "completed" } "."
            }
            table {
                (head(&["Measure", "Conditions"], &["Participants", "Difference", "Low", "High", "Effect size"]))
                @for measure in &self.measures { @for pair in &measure.comparisons {
                    @let estimate = pair.estimate;
                    tr.clear[estimate.excludes_zero()] {
                        td.text { (measure.name) } td.text { (pair_name(pair)) } td { (pair.counts[1]) ", " (pair.counts[0]) }
                        @for value in [estimate.difference, estimate.low(), estimate.high(), estimate.effect_size] { td { (figure(value)) } }
                    }
                } }
            }
            (figures("charts thirds", charts))
        }
    }
}
