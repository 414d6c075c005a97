//! The part of the page on a study's participants: where they left, and what they answered.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use maud::{Markup, html};
use rescue_study::dataset::Dataset;
use rescue_study::participation::{Occasion, StudyStep};
use rescue_study::protocol::Design;
use rescue_study::{Answer, Participant, Participation};

use super::markup::{head, share};

pub(super) struct Member<'a> {
    pub participant: &'a Participant,
    pub study: &'a Participation,
}

/// An answer, with the condition that it is about.
struct Given<'a> {
    answer: &'a Answer,
    condition: Option<&'a str>,
}

/// The condition of the answer's level, or the only one that its participant had.
pub(super) fn condition_of<'a>(answer: &'a Answer, study: &'a Participation) -> Option<&'a str> {
    match answer.asked.visit() {
        Some(visit) => visit.condition.as_deref(),
        None => study
            .standing
            .as_ref()
            .filter(|standing| standing.design == Design::Between)?
            .assigned
            .first()
            .map(String::as_str),
    }
}

/// Where one name stands for scales with different numbers, adds its range to each, so that their
/// answers are never counted together.
pub(super) fn separate_scales(dataset: &mut Dataset) {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct ScaleName {
        study: String,
        asked: &'static str,
        name: String,
    }
    let mut scales: BTreeMap<ScaleName, Vec<&mut Answer>> = BTreeMap::new();
    for Participation { title, answers, .. } in dataset.studies.values_mut() {
        for answer in answers {
            let Some(name) = answer.scale.clone() else { continue };
            let key = ScaleName { study: title.clone(), asked: answer.asked.name(), name };
            scales.entry(key).or_default().push(answer);
        }
    }
    for (ScaleName { name, .. }, answers) in scales {
        if !answers.iter().map(|answer| &answer.choices).all_equal() {
            dataset.warnings.push(format!(
                "the scale {name:?} has different numbers for different participants, so each version is reported by itself"
            ));
            for answer in answers {
                let ends = answer.choices.first().into_iter().chain(answer.choices.last());
                answer.scale = Some(format!("{name}, {}", ends.format(" to ")));
            }
        }
    }
}

/// The participants of each study, by its title.
pub(super) type Studies<'a> = BTreeMap<String, Vec<Member<'a>>>;

pub(super) fn studies(dataset: &Dataset) -> Studies<'_> {
    let simulated: BTreeSet<&Participant> =
        dataset.runs.iter().filter(|run| run.pilot.simulated).map(|run| &run.participant).collect();
    let mut studies: BTreeMap<String, Vec<Member>> = BTreeMap::new();
    for (participant, study) in &dataset.studies {
        let mark = if simulated.contains(participant) { " (simulated)" } else { "" };
        studies
            .entry(format!("{}{mark}", study.title))
            .or_default()
            .push(Member { participant, study });
    }
    studies
}

pub(super) fn render(studies: &Studies) -> Markup {
    html! { @for (title, members) in studies { h3.text { (title) } (answers(members)) } }
}

pub(super) fn dropouts(members: &[Member]) -> Markup {
    let assigned = |member: &Member| {
        member.study.standing.iter().flat_map(|standing| &standing.assigned).join(", then ")
    };
    let mut groups: BTreeMap<String, BTreeMap<Option<StudyStep>, Vec<&Participant>>> =
        BTreeMap::new();
    for member in members {
        groups
            .entry(assigned(member))
            .or_default()
            .entry(member.study.left_at())
            .or_default()
            .push(member.participant);
    }
    html! {
        h4 { "Who dropped out where" }
        p.note { "Someone who is still taking part is listed where they have got to. Someone who withdrew has left no data." }
        table {
            (head(&["Assigned", "Left at", "Who"], &["Participants"]))
            @for (assigned, places) in &groups { @for (step, people) in places {
                tr {
                    td.text { (assigned) }
                    @match step {
                        Some(step) => { td.text.short { (step) } td.text { (people.iter().join(", ")) } }
                        None => { td.text.short { "did not drop out" } td {} }
                    }
                    td { (people.len()) }
                }
            } }
        }
    }
}

fn answers(members: &[Member]) -> Markup {
    let all = members.iter().flat_map(|member| {
        member
            .study
            .answers
            .iter()
            .map(|answer| Given { answer, condition: condition_of(answer, member.study) })
    });
    let all: Vec<Given> = all.collect();
    let sheet = |given: &Given| match given.answer.asked {
        Occasion::Before => "Before the levels",
        Occasion::AfterLevel(_) => "After each level",
        Occasion::End => "At the end",
    };
    html! {
        @for name in all.iter().sorted_by_key(|given| &given.answer.asked).map(sheet).dedup() {
            h4 { (name) }
            @let own: Vec<&Given> = all.iter().filter(|given| sheet(given) == name).collect();
            @for first in own.iter().map(|given| given.answer).unique_by(|answer| (&answer.question, &answer.scale)) {
                h5.text dir="auto" { (first.question) }
                div.beside {
                    @for condition in own.iter().map(|given| given.condition).sorted().dedup() {
                        @let answers = own.iter().filter(|given| given.condition == condition && given.answer.question == first.question && given.answer.scale == first.scale);
                        div { (tally(condition, &answers.map(|given| given.answer).collect_vec())) }
                    }
                }
            }
        }
    }
}

fn tally(condition: Option<&str>, answers: &[&Answer]) -> Markup {
    let Some(first) = answers.first() else { return Markup::default() };
    // The choices may have been edited between one participant and the next.
    let row_of = |answer: &Answer| match answer.choices == first.choices {
        true => answer.choice_index(),
        false => first.choices.iter().position(|choice| *choice == answer.answer),
    };
    html! {
        @if let Some(condition) = condition { p.note.text { (condition) } }
        @if !first.choices.is_empty() {
            table { @for (index, choice) in first.choices.iter().enumerate() { (share(choice, answers.iter().filter(|answer| row_of(answer) == Some(index)).count(), answers.len())) } }
        }
        ul { @for answer in answers.iter().filter(|answer| row_of(answer).is_none()) { li.text dir="auto" { (answer.answer) } } }
    }
}
