//! Compares each pair of a study's conditions on each measure. The unit is the participant.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::Analysis;
use super::statistics::{Estimate, Method};
use super::survey::condition_of;
use crate::play::controls_used;
use crate::study::metrics::Score;
use crate::study::participation::{Occasion, Standing};
use crate::study::protocol::{Design, MEASURES};
use crate::study::run::LoggedLevelId;
use crate::study::survival::Timed;
use crate::study::{Participant, Participation, QuitReason};

/// The one measure that is a share.
const SHARE: &str = "completed";

/// The participants of one study and one cohort.
pub(super) struct Experiment<'a> {
    pub title: &'a str,
    pub is_paired: bool,
    pub participants: usize,
    /// Of one of them, for what it says of the study.
    pub standing: Option<&'a Standing>,
    pub conditions: Vec<Arm<'a>>,
    pub measures: Vec<Measured<'a>>,
}

pub(super) struct Arm<'a> {
    pub name: &'a str,
    /// Of each level that each participant tried.
    pub times: Vec<Timed>,
    pub levels: Vec<LoggedLevelId>,
}

pub(super) struct Measured<'a> {
    pub name: String,
    pub method: Method,
    /// All that it can be, for a scale or a share.
    pub range: Option<RangeInclusive<f64>>,
    pub comparisons: Vec<Comparison<'a>>,
}

pub(super) struct Comparison<'a> {
    pub conditions: [&'a str; 2],
    /// Each participant's mean over their levels. A paired comparison has only those with both conditions.
    pub values: [Vec<f64>; 2],
    pub estimate: Estimate,
}

/// One participant's value of one measure, on one level or on one sheet of questions.
struct Observation<'a> {
    measure: String,
    condition: &'a str,
    participant: &'a Participant,
    value: f64,
    range: Option<RangeInclusive<f64>>,
}

impl Measured<'_> {
    pub fn has_values(&self) -> bool {
        self.comparisons.iter().flat_map(|pair| &pair.values).any(|values| !values.is_empty())
    }
}

impl Experiment<'_> {
    pub fn named_measure(&self) -> Option<&str> {
        self.standing?.main_measure.as_deref()
    }

    /// The one that the study names, or else `seconds`.
    pub fn main_measure(&self) -> Option<&Measured<'_>> {
        self.measures
            .iter()
            .find(|measure| measure.name == self.named_measure().unwrap_or(MEASURES[0]))
    }
}

impl<'a> Analysis<'a> {
    /// `scores` are those of one cohort.
    pub(super) fn experiments(&self, scores: &[Score<'a>]) -> Vec<Experiment<'a>> {
        let mut studies: BTreeMap<&str, Vec<&Score>> = BTreeMap::new();
        for score in scores.iter().filter(|score| score.visit.condition.is_some()) {
            let title =
                self.dataset.studies.get(score.participant).map_or("", |study| &study.title);
            studies.entry(title).or_default().push(score);
        }
        studies.into_iter().map(|(title, scores)| self.experiment(title, &scores)).collect()
    }

    fn experiment(&self, title: &'a str, scores: &[&Score<'a>]) -> Experiment<'a> {
        let people: Vec<&Participant> =
            scores.iter().map(|score| score.participant).dedup().collect();
        let standings = || {
            people.iter().filter_map(|&person| self.dataset.studies.get(person)?.standing.as_ref())
        };
        let flown = scores.iter().flat_map(|score| &score.visit.condition).sorted();
        let names: Vec<&str> = standings()
            .flat_map(|standing| &standing.conditions)
            .chain(flown)
            .map(String::as_str)
            .unique()
            .collect();
        let has_two = |own: &[&Score]| !own.iter().map(|score| &score.visit.condition).all_equal();
        let is_paired = standings().any(|standing| standing.design == Design::Within)
            || scores.chunk_by(|a, b| a.participant == b.participant).any(has_two);

        let mut seen: Vec<Observation> =
            scores.iter().flat_map(|score| self.flown(score)).collect();
        for &person in &people {
            seen.extend(
                self.dataset.studies.get(person).into_iter().flat_map(|study| rated(person, study)),
            );
        }
        let measures =
            MEASURES.into_iter().chain(seen.iter().map(|seen| seen.measure.as_str())).unique();
        let arm = |&name: &&'a str| {
            let own =
                || scores.iter().filter(|score| score.visit.condition.as_deref() == Some(name));
            Arm {
                name,
                times: own().map(|score| score.time).collect(),
                levels: own().map(|score| score.logged_level).unique().collect(),
            }
        };
        Experiment {
            title,
            is_paired,
            participants: people.len(),
            standing: standings().next(),
            conditions: names.iter().map(arm).collect(),
            measures: measures.map(|measure| measured(measure, &seen, &names, is_paired)).collect(),
        }
    }

    /// A level that was not finished has no time, and no count of wasted presses or moves.
    fn flown(&self, score: &Score<'a>) -> impl Iterator<Item = Observation<'a>> + use<'a> {
        let values: [Option<f64>; MEASURES.len()] = [
            Some(score.time.seconds).filter(|_| !score.time.is_censored),
            Some(f64::from(u8::from(!score.time.is_censored))),
            Some(score.tally.deaths.into()),
            Some(score.tally.frustration() as f64),
            self.wasted_presses(score).map(f64::from),
            Some(score.net_performance() as f64),
            self.wasted_moves(score).map(f64::from),
            score.tally.thinking.map(|sums| sums.seconds.into()),
            score.tally.thinking.map(|sums| sums.moves_tried.into()),
            score.tally.thinking.map(|sums| sums.hints_used.into()),
        ];
        let (participant, condition) = (score.participant, score.visit.condition.as_deref());
        MEASURES.into_iter().zip(values).filter_map(move |(measure, value)| {
            Some(Observation {
                measure: measure.to_owned(),
                condition: condition?,
                participant,
                value: value?,
                range: (measure == SHARE).then_some(0.0..=1.0),
            })
        })
    }

    pub(super) fn wasted_presses(&self, score: &Score) -> Option<u32> {
        Some(
            score
                .presses?
                .saturating_sub(self.plans[score.logged_level.0].as_ref()?.fewest_presses()?),
        )
    }

    /// The moves of the finished flight over the fewest, and the cost of those that an interruption took back.
    pub(super) fn wasted_moves(&self, score: &Score) -> Option<u32> {
        let (graph, finished) = (self.plans[score.logged_level.0].as_ref()?, score.finished?);
        let mut wasted = self.approach(finished).moves?.saturating_sub(graph.par());
        for (run, next) in score.earlier.iter().chain([&finished]).tuple_windows() {
            if run.quit_reason == Some(QuitReason::Interrupted) {
                let kept =
                    graph.walk(&controls_used(next.earlier.as_deref().unwrap_or_default())).len();
                let lost = graph.walk(&controls_used(&run.history())).into_iter().skip(kept);
                wasted += lost.map(|step| graph.cost(step)).sum::<u32>();
            }
        }
        Some(wasted)
    }
}

/// A scale before or after all levels belongs to a condition only in a between design.
fn rated<'a>(
    participant: &'a Participant,
    study: &'a Participation,
) -> impl Iterator<Item = Observation<'a>> {
    study.answers.iter().filter_map(move |answer| {
        let name = answer.scale.as_deref()?;
        let end = |choice: Option<&String>| choice?.parse::<f64>().ok();
        let condition = condition_of(answer, study)?;
        let measure = match answer.asked {
            Occasion::AfterLevel(_) if !MEASURES.contains(&name) => name.to_owned(),
            _ => format!("{name} ({})", answer.asked.name()),
        };
        Some(Observation {
            measure,
            condition,
            participant,
            value: answer.answer.parse::<i32>().ok()?.into(),
            range: end(answer.choices.first())
                .zip(end(answer.choices.last()))
                .map(|(low, high)| low..=high),
        })
    })
}

fn measured<'a>(
    name: &str,
    seen: &[Observation<'a>],
    conditions: &[&'a str],
    is_paired: bool,
) -> Measured<'a> {
    let means_in = |&condition: &&str| {
        let own = seen.iter().filter(|seen| seen.measure == name && seen.condition == condition);
        let values = own.map(|seen| (seen.participant, seen.value)).into_group_map();
        values
            .into_iter()
            .map(|(person, values)| (person, values.iter().sum::<f64>() / values.len() as f64))
            .collect()
    };
    let means: Vec<BTreeMap<&Participant, f64>> = conditions.iter().map(means_in).collect();
    let method = Method::of(is_paired, name == SHARE);
    let range = seen.iter().find(|seen| seen.measure == name).and_then(|seen| seen.range.clone());
    let compare = |pair: [usize; 2]| {
        let is_counted = |person: &Participant| {
            !is_paired || pair.iter().all(|&side| means[side].contains_key(person))
        };
        let [a, b]: [Vec<f64>; 2] = pair.map(|side| {
            means[side]
                .iter()
                .filter(|(person, _)| is_counted(person))
                .map(|(_, &mean)| mean)
                .collect()
        });
        Comparison {
            conditions: pair.map(|side| conditions[side]),
            estimate: method.estimate(&a, &b),
            values: [a, b],
        }
    };
    let comparisons = (0..conditions.len()).array_combinations().map(compare).collect();
    Measured { name: name.to_owned(), method, range, comparisons }
}
