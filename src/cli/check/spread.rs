//! How a study's conditions differ in their caves, so that a confound is seen before anyone is recruited.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use rayon::prelude::*;
use rescue_levels::generate::generate;
use rescue_platform::json;
use rescue_report::confounds::{ConditionCaves, clear_differences};
use rescue_study::protocol::{Condition, Entry, Figure, Figures, Study, StudyLevel};
use serde::Serialize;

/// How many sample caves are made for each entry of fresh ones.
const SAMPLE: u64 = 60;
/// How many of the samples must have the exact figures. If fewer fitted, a participant would wait long for a
/// cave, or get none.
const LEAST_FITTING: usize = 6;

#[derive(Serialize)]
pub(super) struct Spread {
    condition: Option<String>,
    figures: BTreeMap<Figure, Range>,
    #[serde(skip)]
    caves: Vec<Figures>,
    /// The figures that `exactly` sets for every level of the condition.
    #[serde(skip)]
    chosen: Vec<Figure>,
}

#[derive(Serialize)]
struct Range {
    #[serde(serialize_with = "plainly")]
    least: f64,
    mean: f64,
    #[serde(serialize_with = "plainly")]
    most: f64,
}

/// Writes a whole number with no decimal point.
fn plainly<S: serde::Serializer>(value: &f64, output: S) -> Result<S::Ok, S::Error> {
    if value.fract() == 0.0 {
        output.serialize_u64(*value as u64)
    } else {
        output.serialize_f64(*value)
    }
}

/// The figures of a fixed level, of a folder's levels, or of some of the fresh caves that an entry could give.
pub(super) fn sample(entry: &Entry, study: &Study, problems: &mut Vec<String>) -> Vec<Figures> {
    let draw = match entry {
        Entry::Dealt { from } => {
            return study.folders[from]
                .par_iter()
                .filter_map(StudyLevel::fixed)
                .map(Figures::of)
                .collect();
        }
        Entry::Level(StudyLevel::Fixed { level, .. }) => return vec![Figures::of(level)],
        Entry::Level(StudyLevel::Fresh(draw)) => draw,
    };
    let made = (0..SAMPLE)
        .into_par_iter()
        .map(|steps| generate(draw.like.later(steps)).map(|level| Figures::of(&level)));
    let mut all: Vec<Figures> = match made.collect() {
        Ok(all) => all,
        Err(error) => {
            problems.push(error.to_string());
            return Vec::new();
        }
    };
    let seen = Spread::over(None, std::slice::from_ref(&all));
    all.retain(|figures| draw.exactly.are_met_by(figures));
    if all.len() < LEAST_FITTING {
        problems.push(format!("only {} of {SAMPLE} caves like {} have exactly {}, and {LEAST_FITTING} are needed; they have {}", all.len(), draw.like, draw.exactly, seen.ranges()));
    }
    all
}

impl Spread {
    pub fn of(condition: &Condition, study: &Study, problems: &mut Vec<String>) -> Self {
        let mut samples: BTreeMap<String, Vec<Figures>> = BTreeMap::new();
        let of_entry = |entry: &Entry| {
            samples
                .entry(json::to_text(entry, 0))
                .or_insert_with(|| sample(entry, study, problems))
                .clone()
        };
        let samples = condition.levels.iter().map(of_entry).collect_vec();
        let is_chosen = |figure: &Figure| {
            condition.levels.iter().all(|entry| {
                matches!(entry, Entry::Level(StudyLevel::Fresh(draw)) if draw.exactly.0.contains_key(figure))
            })
        };
        let chosen = Figure::ALL.into_iter().filter(is_chosen).collect();
        Self { chosen, ..Self::over(condition.name.clone(), &samples) }
    }

    /// The spread over several levels. Each of `samples` stands for one level, and they all count equally.
    fn over(condition: Option<String>, samples: &[Vec<Figures>]) -> Self {
        let mean = |values: &[f64]| rescue_report::mean(values).unwrap_or(f64::NAN);
        let range = |figure: Figure| {
            let values = |sample: &Vec<Figures>| {
                sample.iter().filter_map(|all| all.0.get(&figure).copied()).collect_vec()
            };
            let each: Vec<Vec<f64>> =
                samples.iter().map(values).filter(|values| !values.is_empty()).collect();
            let (least, most) = each.iter().flatten().copied().minmax().into_option()?;
            let means = each.iter().map(|values| mean(values));
            Some((figure, Range { least, mean: mean(&means.collect_vec()), most }))
        };

        Self {
            condition,
            figures: Figure::ALL.into_iter().filter_map(range).collect(),
            caves: samples.concat(),
            chosen: Vec::new(),
        }
    }

    /// A warning for each figure in which the conditions of `all` clearly differ, unless the study chose it for each.
    pub fn warnings(all: &[Self]) -> impl Iterator<Item = String> + use<> {
        let conditions = all.iter().map(|own| ConditionCaves {
            name: own.condition.as_deref().unwrap_or_default(),
            caves: own.caves.iter().collect(),
        });
        let is_left_open = |figure: &Figure| !all.iter().all(|own| own.chosen.contains(figure));
        let figures = Figure::ALL.into_iter().filter(is_left_open);
        clear_differences(&conditions.collect_vec(), figures).into_iter().map(|difference| {
                format!("the conditions differ clearly in {difference}; if that is not meant, give it a value or a range under \"exactly\"")
            })
    }

    fn ranges(&self) -> String {
        let words = |(figure, Range { least, mean, most }): (&Figure, &Range)| match least == most {
            true => format!("{figure} {least}"),
            false => format!("{figure} {least} to {most} (mean {})", figure.rounded(*mean)),
        };
        self.figures.iter().map(words).join(", ")
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.figures.is_empty() {
            true => Ok(()),
            false => write!(
                f,
                "\n  {}: {}",
                self.condition.as_deref().unwrap_or("its levels"),
                self.ranges()
            ),
        }
    }
}
