//! Gives each condition one color, for every chart of the report.

use itertools::Itertools;
use plotters::style::RGBColor;
use rescue_study::dataset::Dataset;

use crate::plot;

/// The color of what belongs to no condition.
pub(super) const NEUTRAL: RGBColor = RGBColor(0x70, 0x74, 0x84);

/// The conditions, as their studies list them.
pub(super) struct ConditionColors<'a>(Vec<&'a str>);

impl<'a> ConditionColors<'a> {
    pub fn of(dataset: &'a Dataset) -> Self {
        let standings = dataset.studies.values().filter_map(|study| study.standing.as_ref());
        let flown = dataset.runs.iter().flat_map(|run| &run.visit.condition).sorted();
        let names = standings.flat_map(|standing| &standing.conditions).chain(flown);
        Self(names.map(String::as_str).unique().collect())
    }

    fn place(&self, condition: Option<&str>) -> Option<usize> {
        self.0.iter().position(|&name| Some(name) == condition)
    }

    pub fn color(&self, condition: Option<&str>) -> RGBColor {
        self.place(condition).map_or(NEUTRAL, plot::series_color)
    }

    /// Each of `conditions` once, in order.
    pub fn in_order<'c>(
        &self,
        conditions: impl Iterator<Item = Option<&'c str>>,
    ) -> Vec<Option<&'c str>> {
        conditions.unique().sorted_by_key(|&condition| self.place(condition)).collect()
    }

    /// Draws the legend, and returns the space above it. `unnamed` is the label for attempts that have no
    /// condition.
    pub fn legend<'b>(
        &self,
        area: &plot::Area<'b>,
        conditions: &[Option<&str>],
        unnamed: &str,
    ) -> Result<plot::Area<'b>, Box<dyn std::error::Error>> {
        let names = conditions.iter().map(|name| name.unwrap_or(unnamed).to_owned()).collect_vec();
        plot::colored_legend(area, &names, |index| self.color(conditions[index]))
    }
}
