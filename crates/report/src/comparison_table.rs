//! `comparisons.csv`, which has a row for each measure and each pair of conditions or of pilots.

use rescue_study::Skill;
use rescue_study::run::Cohort;
use serde::Serialize;

use super::Section;
use super::measured::{Measured, Verdict};
use super::pilots::PilotsCompared;
use super::shared_caves::Caves;
use super::statistics::{deviation, mean};
use crate::table::{Text, csv};

#[derive(Serialize)]
struct ComparisonRow<'a> {
    measure: Text<'a>,
    conditions: [Text<'a>; 2],
    counts: [usize; 2],
    difference: Option<f64>,
    low: Option<f64>,
    high: Option<f64>,
    effect_size: Option<f64>,
    paired: bool,
    study: Text<'a>,
    cohort: Cohort,
    autopilot: Option<Skill>,
    means: [Option<f64>; 2],
    deviations: [Option<f64>; 2],
    interval: &'static str,
    effect_size_name: &'static str,
    verdict: Verdict,
    two_caves_only: bool,
}

/// Where a comparison comes from.
#[derive(Clone, Copy)]
struct Source<'a> {
    title: &'a str,
    cohort: Cohort,
}

fn comparison_rows<'a>(
    measure: &'a Measured,
    source: Source<'a>,
) -> impl Iterator<Item = ComparisonRow<'a>> {
    measure.comparisons.iter().map(move |pair| ComparisonRow {
        measure: Text(&measure.name),
        conditions: pair.sides.each_ref().map(|side| Text(side.condition)),
        counts: pair.sides.each_ref().map(|side| side.values.len()),
        means: pair.sides.each_ref().map(|side| mean(&side.values)),
        deviations: pair.sides.each_ref().map(|side| deviation(&side.values)),
        interval: measure.interval_name(pair),
        verdict: pair.verdict(),
        two_caves_only: matches!(pair.caves, Caves::OneEach),
        effect_size_name: measure.method.effect_name(),
        difference: pair.estimate.difference,
        low: pair.estimate.low(),
        high: pair.estimate.high(),
        effect_size: pair.estimate.effect_size,
        paired: measure.method.is_paired(),
        study: Text(source.title),
        cohort: source.cohort,
        autopilot: source.cohort.skill(),
    })
}

pub(super) fn comparisons(sections: &[Section], pilots: &PilotsCompared) -> Vec<u8> {
    let mut rows: Vec<ComparisonRow> = Vec::new();
    for section in sections {
        for experiment in &section.experiments {
            let source = Source { title: experiment.title, cohort: section.cohort };
            rows.extend(
                experiment.measures.iter().flat_map(|measure| comparison_rows(measure, source)),
            );
        }
    }
    let source = Source { title: crate::pilots::TITLE, cohort: Cohort::Simulated(None) };
    rows.extend(pilots.measures.iter().flat_map(|measure| comparison_rows(measure, source)));
    csv(
        "measure,condition_a,condition_b,n_a,n_b,difference,low,high,effect_size,paired,study,cohort,autopilot,mean_a,mean_b,sd_a,sd_b,interval,effect_size_name,verdict,two_caves_only",
        rows,
    )
}
