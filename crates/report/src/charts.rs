//! The thesis's charts of frustration and performance.

use std::collections::BTreeMap;

use itertools::Itertools;
use plotters::prelude::*;
use rescue_study::dataset::Dataset;
use rescue_study::run::LoggedLevelId;

use super::colors::{ConditionColors, NEUTRAL};
use crate::metrics::Score;
use crate::plot::{self, Axis};

/// The most levels in one chart. With more, it could not be read.
pub(super) const MOST_LEVELS: usize = 40;
pub(super) const MOST_PARTICIPANTS: usize = 60;

#[derive(Clone, Copy)]
pub(super) enum Measure {
    Frustration,
    NetPerformance,
    /// Performance as the thesis counts it.
    Performance,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Frustration, Self::NetPerformance, Self::Performance];

    pub fn name(self) -> &'static str {
        ["Frustration", "Net performance", "Performance"][self as usize]
    }

    /// Whether a chart is worth drawing. Many scores that are all the same would give only a flat line.
    pub fn says_something(self, scores: &[Score]) -> bool {
        scores.len() == 1 || !scores.iter().map(|score| self.of(score)).all_equal()
    }

    fn formula(self) -> &'static str {
        [
            "deaths + damage",
            "kills + rescues, each once - frustration",
            "kills + rescues - frustration",
        ][self as usize]
    }

    fn of(self, score: &Score) -> f64 {
        [score.tally.frustration(), score.net_performance(), score.tally.performance()]
            [self as usize] as f64
    }
}

pub(super) struct Charts<'a> {
    measure: Measure,
    colors: &'a ConditionColors<'a>,
    scores: &'a [Score<'a>],
    logged_levels: &'a [LoggedLevelId],
    names: Vec<String>,
    width: u32,
}

impl<'a> Charts<'a> {
    pub fn new(
        measure: Measure,
        dataset: &Dataset,
        colors: &'a ConditionColors<'a>,
        scores: &'a [Score<'a>],
        logged_levels: &'a [LoggedLevelId],
    ) -> Self {
        let logged_levels = &logged_levels[..logged_levels.len().min(MOST_LEVELS)];
        let names = logged_levels.iter().map(|&id| dataset.logged_level(id).name.clone()).collect();
        Self {
            measure,
            colors,
            scores,
            logged_levels,
            names,
            width: (160 + 30 * logged_levels.len() as u32).max(520),
        }
    }

    fn participants(&self) -> impl Iterator<Item = &'a [Score<'a>]> {
        self.scores.chunk_by(|a, b| a.participant == b.participant).take(MOST_PARTICIPANTS)
    }

    fn column(&self, id: LoggedLevelId) -> Vec<f64> {
        self.scores
            .iter()
            .filter(|score| score.logged_level == id)
            .map(|score| self.measure.of(score))
            .collect()
    }

    /// The mean at each position, as a point of a curve.
    fn by_position<'s>(&self, scores: impl IntoIterator<Item = &'s Score<'s>>) -> Vec<(f64, f64)> {
        let mut values: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for score in
            scores.into_iter().filter(|score| (1..=MOST_LEVELS).contains(&score.visit.position))
        {
            values.entry(score.visit.position).or_default().push(self.measure.of(score));
        }
        values
            .into_iter()
            .map(|(position, values)| (position as f64 - 1.0, mean(&values)))
            .collect()
    }

    fn values(&self) -> Axis<'static> {
        Axis::numbers(
            self.measure.formula(),
            plot::span(self.scores.iter().map(|score| self.measure.of(score))),
        )
    }

    pub fn boxes(&self) -> String {
        plot::svg(self.width, 300 + plot::room_for(&self.names), |area| {
            let mut chart = plot::chart(
                area,
                &format!("{} by level", self.measure.name()),
                Axis::names("", &self.names),
                self.values(),
            )?;
            (0..).zip(self.logged_levels).try_for_each(|(x, &id)| {
                plot::box_plot(&mut chart, x.into(), &self.column(id), NEUTRAL)
            })
        })
    }

    pub fn grid(&self) -> String {
        let mut shown: Vec<&[Score]> = self.participants().collect();
        shown.reverse();
        let people: Vec<String> = shown.iter().map(|own| own[0].participant.to_string()).collect();
        let range = self.values().range;
        let ramp = [colorous::ORANGES, colorous::BLUES, colorous::BLUES][self.measure as usize];
        plot::svg(self.width, 70 + plot::room_for(&self.names) + 24 * shown.len() as u32, |area| {
            let title = format!("{} by participant and level", self.measure.name());
            let mut chart =
                plot::chart(area, &title, Axis::names("", &self.names), Axis::names("", &people))?;
            for (y, own) in (0..).zip(&shown) {
                for same in own.chunk_by(|a, b| a.logged_level == b.logged_level) {
                    let Some(x) = self
                        .logged_levels
                        .iter()
                        .position(|&logged_level| logged_level == same[0].logged_level)
                    else {
                        continue;
                    };
                    let value =
                        mean(&same.iter().map(|score| self.measure.of(score)).collect_vec());
                    plot::cell(
                        &mut chart,
                        x as f64,
                        y.into(),
                        (value - range.start) / (range.end - range.start),
                        ramp,
                        &((10.0 * value).round() / 10.0).to_string(),
                    )?;
                }
            }
            Ok(())
        })
    }

    /// A faint line for each participant, and a mean for each condition.
    pub fn curves(&self) -> String {
        let conditions =
            self.colors.in_order(self.scores.iter().map(|score| score.visit.condition.as_deref()));
        let last = self
            .scores
            .iter()
            .map(|score| score.visit.position)
            .max()
            .unwrap_or(1)
            .min(MOST_LEVELS);
        let positions = (1..=last).map(|position| position.to_string()).collect_vec();
        plot::svg(self.width, 380, |area| {
            let title = format!("Learning curves: {}", self.measure.name().to_lowercase());
            let area = self.colors.legend(area, &conditions, "mean")?;
            let mut chart = plot::chart(
                &area,
                &title,
                Axis::names("position in a participant's order", &positions),
                self.values(),
            )?;
            for own in self.participants() {
                plot::line(&mut chart, self.by_position(own), BLACK.mix(0.15).stroke_width(1))?;
            }
            for &condition in &conditions {
                let own = self
                    .scores
                    .iter()
                    .filter(|score| score.visit.condition.as_deref() == condition);
                plot::line(
                    &mut chart,
                    self.by_position(own),
                    self.colors.color(condition).stroke_width(3),
                )?;
            }
            Ok(())
        })
    }
}

fn mean(values: &[f64]) -> f64 {
    super::statistics::mean(values).unwrap_or_default()
}
