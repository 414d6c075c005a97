//! The thesis's charts of frustration and performance.

use plotters::prelude::*;

use crate::plot::{self, Axis};
use crate::study::dataset::Dataset;
use crate::study::metrics::{Scores, Tally};
use crate::study::run::VenueId;

/// More than this cannot be read in one chart.
pub(super) const MOST_LEVELS: usize = 40;
pub(super) const MOST_PARTICIPANTS: usize = 60;

#[derive(Clone, Copy)]
pub(super) enum Measure {
    Frustration,
    Performance,
}

impl Measure {
    pub fn name(self) -> &'static str {
        ["Frustration", "Performance"][self as usize]
    }

    fn formula(self) -> &'static str {
        ["deaths + damage", "kills + rescues - frustration"][self as usize]
    }

    fn of(self, tally: &Tally) -> f64 {
        [tally.frustration(), tally.performance()][self as usize] as f64
    }
}

pub(super) struct Charts<'a> {
    measure: Measure,
    scores: &'a [Scores<'a>],
    venues: &'a [VenueId],
    names: Vec<String>,
    width: u32,
}

impl<'a> Charts<'a> {
    pub fn new(
        measure: Measure,
        dataset: &Dataset,
        scores: &'a [Scores<'a>],
        venues: &'a [VenueId],
    ) -> Self {
        let venues = &venues[..venues.len().min(MOST_LEVELS)];
        let names = venues.iter().map(|&id| dataset.venue(id).name.clone()).collect();
        Self { measure, scores, venues, names, width: (160 + 30 * venues.len() as u32).max(600) }
    }

    /// A participant's score on each level that they played, by the level's place in the chart.
    fn row(&self, scores: &Scores) -> Vec<(f64, f64)> {
        let score =
            |(x, id): (usize, &VenueId)| Some((x as f64, self.measure.of(scores.levels.get(id)?)));
        self.venues.iter().enumerate().filter_map(score).collect()
    }

    fn column(&self, id: VenueId) -> Vec<f64> {
        self.scores
            .iter()
            .filter_map(|scores| scores.levels.get(&id))
            .map(|tally| self.measure.of(tally))
            .collect()
    }

    fn values(&self) -> Axis<'static> {
        Axis::numbers(
            self.measure.formula(),
            plot::span(self.venues.iter().flat_map(|&id| self.column(id))),
        )
    }

    pub fn boxes(&self) -> String {
        plot::svg(self.width, 380, |area| {
            let mut chart = plot::chart(
                area,
                &format!("{} by level", self.measure.name()),
                Axis::names("", &self.names),
                self.values(),
            )?;
            let color = plot::series_color([2, 0][self.measure as usize]);
            (0..).zip(self.venues).try_for_each(|(x, &id)| {
                plot::box_plot(&mut chart, x.into(), &self.column(id), color)
            })
        })
    }

    pub fn grid(&self) -> String {
        let shown: Vec<&Scores> = self.scores.iter().take(MOST_PARTICIPANTS).rev().collect();
        let people: Vec<String> =
            shown.iter().map(|scores| scores.participant.to_string()).collect();
        let (range, ramp) =
            (self.values().range, [colorous::REDS, colorous::BLUES][self.measure as usize]);
        plot::svg(self.width, 150 + 19 * shown.len() as u32, |area| {
            let title = format!("{} by participant and level", self.measure.name());
            let mut chart =
                plot::chart(area, &title, Axis::names("", &self.names), Axis::names("", &people))?;
            for (y, scores) in (0..).zip(&shown) {
                for (x, value) in self.row(scores) {
                    plot::cell(
                        &mut chart,
                        x,
                        y.into(),
                        (value - range.start) / (range.end - range.start),
                        ramp,
                        &value.to_string(),
                    )?;
                }
            }
            Ok(())
        })
    }

    pub fn curves(&self) -> String {
        let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len().max(1) as f64;
        let mut rows: Vec<Vec<(f64, f64)>> =
            self.scores.iter().take(MOST_PARTICIPANTS).map(|scores| self.row(scores)).collect();
        let sign = [-1.0, 1.0][self.measure as usize];
        let merit = |row: &[(f64, f64)]| sign * mean(row.iter().map(|&(_, value)| value).collect());
        rows.sort_by(|a, b| merit(a).total_cmp(&merit(b)));
        plot::svg(self.width, 380, |area| {
            let mut chart = plot::chart(
                area,
                &format!("Learning curves: {}", self.measure.name().to_lowercase()),
                Axis::names("", &self.names),
                self.values(),
            )?;
            let last = rows.len().saturating_sub(1);
            for (rank, row) in rows.into_iter().enumerate() {
                let name = match rank {
                    _ if last == 0 => "the participant",
                    0 => "fared worst",
                    _ if rank == last => "fared best",
                    _ => "",
                };
                let color = plot::color(
                    colorous::TURBO.eval_continuous(1.0 - 0.65 * rank as f64 / last.max(1) as f64),
                );
                plot::line(&mut chart, name, row, color.mix(0.75).stroke_width(1))?;
            }
            let means =
                (0..).zip(self.venues).map(|(x, &id)| (f64::from(x), mean(self.column(id))));
            plot::line(&mut chart, "mean", means.collect(), BLACK.stroke_width(3))?;
            plot::legend(&mut chart)
        })
    }
}
