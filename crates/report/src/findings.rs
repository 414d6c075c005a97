//! The part of the page that answers an experiment's question.

use itertools::Itertools;
use maud::{Markup, html};
use rescue_platform::storage;
use rescue_study::protocol::Measure;

use super::colors::ConditionColors;
use super::comparison_charts::{MOST_PAIRS, finishing_chart, measure_chart};
use super::comparisons::{Arm, Experiment};
use super::markup::{Figure, chart_grid, counted, head, median, quoted};
use super::measured::{Comparison, Measured, Side, Verdict};
use super::section::SectionName;
use super::shared_caves::Caves;
use super::statistics::{deviation, mean};

pub(super) const UNFINISHED: &str = "A level that was not finished counts as taking the time limit, or the study's \
    longest time where there is no limit. It never counts as quicker than a finished level with the same limits.";

fn figure(value: Option<f64>) -> String {
    value.map(|value| format!("{:.2}", value + 0.0).replace('-', "\u{2212}")).unwrap_or_default()
}

/// A comparison in words, for a reader who skips the table. `units` is what it counts, such as "participants".
pub(super) fn sentence(measure: &Measured, pair: &Comparison, units: &str) -> String {
    let title = measure.title();
    let [first, second] = pair.sides.each_ref().map(|side| figure(mean(&side.values)));
    let means = format!("means {second} and {first}");
    let [a, b] = pair.sides.each_ref().map(|side| quoted(side.condition));
    let is_about_two_caves = matches!(pair.caves, Caves::OneEach);
    let with = if is_about_two_caves { "in the cave of" } else { "with" };
    let verdict = match pair.verdict() {
        Verdict::TooFew => {
            return format!("{title}: there are too few {units} to compare {b} with {a}.");
        }
        Verdict::OneOrder => {
            return format!(
                "{title}: there is no verdict on {b} and {a} ({means}). Everyone had them in the same \
                 order, so practice or tiredness could explain any difference."
            );
        }
        Verdict::Lower => format!("lower {with} {b} than {with} {a}"),
        Verdict::Higher => format!("higher {with} {b} than {with} {a}"),
        Verdict::Unclear if is_about_two_caves => {
            format!("no clear difference between the caves of {b} and {a}")
        }
        Verdict::Unclear => format!("no clear difference between {b} and {a}"),
    };
    let interval = match pair.estimate.interval {
        Some(_) => format!("the difference has a 95% interval from {}", ends(pair)),
        None => "there is no interval, since nothing varies".to_owned(),
    };
    let reach = match pair.caves {
        Caves::FreshOrTheSame => "",
        Caves::Differ(_) => " The interval includes the variation between the conditions' caves.",
        Caves::OneEach => " Each condition has one cave, so this is about those two caves only.",
    };
    format!("{title}: {verdict} ({means}; {interval}).{reach}")
}

fn ends(pair: &Comparison) -> String {
    format!("{} to {}", figure(pair.estimate.low()), figure(pair.estimate.high()))
}

/// What the page says of one experiment.
pub(super) struct Findings {
    /// The main comparison, for the summary.
    pub lead: Markup,
    pub whole: Markup,
    pub charts: Vec<Figure>,
}

fn side_cell(Side { condition, values, .. }: &Side) -> Markup {
    html! {
        (figure(mean(values)))
        @if let Some(deviation) = deviation(values) { " (" (figure(Some(deviation))) ")" }
        br;
        small { (condition) ", n = " (values.len()) }
    }
}

fn interval_cell(measure: &Measured, pair: &Comparison, units: &str) -> Markup {
    let lack = match pair.verdict() {
        Verdict::TooFew => Some(format!("too few {units}")),
        Verdict::OneOrder => Some("everyone had one order".to_owned()),
        _ => pair.estimate.interval.is_none().then(|| "nothing varies".to_owned()),
    };
    html! {
        @if let Some(lack) = lack {
            "none" br; small { (lack) }
        } @else {
            (ends(pair)) br;
            small {
                (measure.interval_name(pair))
                @if matches!(pair.caves, Caves::OneEach) { ", these two caves only" }
            }
        }
    }
}

pub(super) fn comparison_table<'a>(
    measures: impl Iterator<Item = &'a Measured<'a>>,
    units: &str,
) -> Markup {
    html! {
        table.comparisons {
            (head(&["Measure"], &["A: mean (SD)", "B: mean (SD)", "B \u{2212} A", "95% interval", "Effect size"]))
            @for measure in measures { @for pair in &measure.comparisons {
                tr.clear[pair.finds_a_difference()] {
                    td.text {
                        (measure.title())
                        @if measure.title() != measure.name { br; small { code { (measure.name) } } }
                    }
                    @for side in &pair.sides { td { (side_cell(side)) } }
                    td { (figure(pair.estimate.difference)) }
                    td { (interval_cell(measure, pair, units)) }
                    td {
                        @if pair.estimate.effect_size.is_some() && !pair.has_one_order {
                            (figure(pair.estimate.effect_size)) br; small { (measure.method.effect_name()) }
                        }
                    }
                }
            } }
        }
    }
}

impl Experiment<'_> {
    /// Whether a measure should be left out. Where drafts and sockets are moves too, counting only presses can
    /// show a difference that is not in the puzzle.
    fn is_misleading(&self, measure: &Measured) -> bool {
        let is_main = self.named_measure() == Some(&measure.name);
        self.has_drafts_or_cell && measure.name == Measure::WastedPresses.name() && !is_main
    }

    /// Such as: Not finished: 8 of 12 levels with "hard", and 0 of 12 levels with "easy".
    fn unfinished_in(&self, pair: &Comparison) -> String {
        let is_compared = |arm: &&Arm| pair.sides.iter().any(|side| side.condition == arm.name);
        let words = |arm: &Arm| {
            let levels = counted(arm.times.len(), "level");
            format!("{} of {levels} with {}", arm.unfinished(), quoted(arm.name))
        };
        let arms = self.conditions.iter().rev().filter(is_compared);
        format!("Not finished: {}.", arms.map(words).join(", and "))
    }

    /// What the page says of one experiment. `number` keeps its files apart from another study's.
    pub fn findings(
        &self,
        number: usize,
        folder: &SectionName,
        colors: &ConditionColors,
    ) -> Findings {
        let mut charts = Vec::<Figure>::new();
        let mut main_charts = 0..0;
        if self.conditions.iter().flat_map(|arm| &arm.times).any(|time| !time.is_censored) {
            charts.push(folder.svg(
                "Time to finish",
                &format!("study {number} finishing"),
                finishing_chart(&self.conditions, colors),
            ));
        }
        let main = self.main_measure();
        for (index, measure) in (1..).zip(&self.measures) {
            let first = charts.len();
            let stem = format!("study {number} {index} {}", storage::file_name_part(&measure.name));
            if measure.varies() && !self.is_misleading(measure) {
                charts.push(folder.svg(measure.title(), &stem, measure_chart(measure, colors)));
            }
            if main.is_some_and(|main| main.name == measure.name) {
                main_charts = first..charts.len();
            }
        }
        let lead = html! {
            @match main.filter(|measure| measure.has_values()) {
                Some(measure) => {
                    @for pair in measure.comparisons.iter().take(MOST_PAIRS) { p.text { (sentence(measure, pair, "participants")) " " (self.unfinished_in(pair)) } }
                    (comparison_table([measure].into_iter(), "participants"))
                    (chart_grid(&charts[main_charts]))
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
        let made =
            all().filter(|pair| pair.estimate.interval.is_some() && !pair.has_one_order).count();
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
                "Intervals that leave out zero are in bold: " (all().filter(|pair| pair.finds_a_difference()).count())
                " of " (made) ". With no real effect, about " (format!("{:.1}", 0.05 * made as f64))
                " would by chance: the intervals are not corrected for their number."
            }
            p.note {
                "Each participant gives their mean over levels. "
                @if self.is_paired { "A row counts only those who have both conditions, and its chart joins each pair. " }
                (UNFINISHED)
            }
            (comparison_table(measured.iter().copied(), "participants"))
            @if !constant.is_empty() { p.note { "Left out, since they are the same for everyone: " (titles(&constant)) "." } }
            @if !missing.is_empty() && self.conditions.len() > 1 {
                p.note { "Left out, since these logs have too few values of them: " (titles(&missing)) "." }
            }
            (chart_grid(charts))
        }
    }
}
