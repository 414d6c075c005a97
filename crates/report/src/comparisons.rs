//! Gathers what each participant of a study did and said in each condition.

use std::collections::BTreeMap;

use itertools::Itertools;
use rescue_levels::level::PuzzleGraph;
use rescue_study::participation::{Occasion, Standing};
use rescue_study::protocol::{Design, Measure};
use rescue_study::run::LoggedLevelId;
use rescue_study::{Participant, Participation};

use super::Analysis;
use super::measured::{Measured, Observation, PlacedLevel};
use super::measures::value_of;
use super::survey::condition_of;
use crate::metrics::Score;
use crate::survival::Timed;

/// The participants of one study and one cohort.
pub(super) struct Experiment<'a> {
    pub title: &'a str,
    pub is_paired: bool,
    /// Whether any of its levels has a move that is no press.
    pub has_drafts_or_cell: bool,
    /// Whether the autopilot flew anyone's plan.
    pub has_flown_plans: bool,
    pub participants: usize,
    /// One participant's standing, from which the study's settings are read.
    pub standing: Option<&'a Standing>,
    pub conditions: Vec<Arm<'a>>,
    pub measures: Vec<Measured<'a>>,
}

pub(super) struct Arm<'a> {
    pub name: &'a str,
    /// The time of each level that each participant tried.
    pub times: Vec<Timed>,
    pub levels: Vec<LoggedLevelId>,
}

impl Arm<'_> {
    pub fn unfinished(&self) -> usize {
        self.times.iter().filter(|time| time.is_censored).count()
    }
}

impl Experiment<'_> {
    pub fn named_measure(&self) -> Option<&str> {
        self.standing?.main_measure.as_deref()
    }

    /// The name of the main measure. It is the total time, unless the study names another.
    pub fn main_name(&self) -> String {
        self.named_measure().map_or_else(|| Measure::MAIN.name(), str::to_owned)
    }

    pub fn main_measure(&self) -> Option<&Measured<'_>> {
        let name = self.main_name();
        self.measures.iter().find(|measure| measure.name == name)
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
        for own in scores.chunk_by(|a, b| a.participant == b.participant) {
            let study = self.dataset.studies.get(own[0].participant);
            seen.extend(study.into_iter().flat_map(|study| rated(study, own)));
        }
        let built_in = Measure::ALL.map(Measure::name);
        let measures = built_in.iter().chain(seen.iter().map(|seen| &seen.measure)).unique();
        let arm = |&name: &&'a str| {
            let own =
                || scores.iter().filter(|score| score.visit.condition.as_deref() == Some(name));
            Arm {
                name,
                times: own().map(|score| score.total_time()).collect(),
                levels: own().map(|score| score.logged_level).unique().collect(),
            }
        };
        Experiment {
            title,
            is_paired,
            has_drafts_or_cell: scores
                .iter()
                .filter_map(|score| self.level(score.logged_level))
                .any(|level| level.has_drafts_or_sockets()),
            has_flown_plans: scores.iter().any(|score| score.had_plan_flown()),
            participants: people.len(),
            standing: standings().max_by_key(|standing| {
                (standing.outline.is_some(), standing.main_measure.is_some())
            }),
            conditions: names.iter().map(arm).collect(),
            measures: measures
                .map(|measure| Measured::of(measure, &seen, &names, is_paired))
                .collect(),
        }
    }

    fn flown(&self, score: &Score<'a>) -> impl Iterator<Item = Observation<'a>> {
        let graph = self.plans[score.logged_level.0].as_ref();
        Measure::ALL.into_iter().filter_map(move |measure| observe(measure, score, graph))
    }
}

fn placed(score: &Score) -> PlacedLevel {
    PlacedLevel { cave: score.logged_level, position: score.visit.position }
}

pub(super) fn observe<'a>(
    measure: Measure,
    score: &Score<'a>,
    graph: Option<&PuzzleGraph>,
) -> Option<Observation<'a>> {
    let is_share = measure.is_yes_or_no() || measure == Measure::BestMoveShare;
    Some(Observation {
        measure: measure.name(),
        condition: score.visit.condition.as_deref()?,
        participant: score.participant,
        level: Some(placed(score)),
        value: value_of(measure, score, graph)?,
        range: is_share.then_some(0.0..=1.0),
    })
}

/// The ratings of the participant who has `scores`. A scale before or after all levels belongs to a condition only
/// in a between design.
fn rated<'a>(
    study: &'a Participation,
    scores: &[&Score<'a>],
) -> impl Iterator<Item = Observation<'a>> {
    study.answers.iter().filter_map(move |answer| {
        let score = scores.iter().find(|score| Some(score.visit) == answer.asked.visit());
        let name = answer.scale.as_deref()?;
        let end = |choice: Option<&String>| choice?.parse::<f64>().ok();
        let condition = condition_of(answer, study)?;
        let measure = match answer.asked {
            Occasion::AfterLevel(_) if Measure::named(name).is_none() => name.to_owned(),
            _ => format!("{name} ({})", answer.asked.name()),
        };
        Some(Observation {
            measure,
            condition,
            participant: scores[0].participant,
            level: score.map(|score| placed(score)),
            value: answer.answer.parse::<i32>().ok()?.into(),
            range: end(answer.choices.first())
                .zip(end(answer.choices.last()))
                .map(|(low, high)| low..=high),
        })
    })
}
