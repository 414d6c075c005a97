//! The top of the page: who took part, and the main comparison.

use std::collections::BTreeSet;

use itertools::Itertools;
use maud::{Markup, html};
use rescue_study::Participant;
use rescue_study::dataset::Dataset;

use super::Section;
use super::exclusions::Excluded;
use super::markup::{counted, head};
use super::survey::{self, Member, Studies};

pub(super) fn render(
    dataset: &Dataset,
    studies: &Studies,
    sections: &[Section],
    excluded: &[Excluded],
    withdrawals: u64,
) -> Markup {
    let practice = dataset.runs.iter().filter(|run| run.visit.practice).count();
    let pilots: BTreeSet<&Participant> =
        dataset.runs.iter().filter(|run| !run.visit.practice).map(|run| &run.participant).collect();
    html! {
        p {
            (counted(dataset.runs.len(), "attempt")) " on " (counted(dataset.logged_levels.len(), "level"))
            ", from " (counted(dataset.files, "file")) ". "
            @if dataset.repeats > 0 { "Left out as given twice: " (counted(dataset.repeats, "attempt")) ". " }
            @if practice > 0 { "Left out of the figures as practice: " (counted(practice, "attempt")) ". " }
            @if withdrawals > 0 { (counted(withdrawals as usize, "participant")) " withdrew, and left no data. " }
            @if excluded.is_empty() { "No participant is excluded." }
        }
        @if !excluded.is_empty() {
            table {
                (head(&["Excluded from every figure and table", "Who"], &["Participants"]))
                @for Excluded { reason, participants } in excluded {
                    tr { td.text.short { (reason) } td.text { (participants.iter().join(", ")) } td { (participants.len()) } }
                }
            }
        }
        @for warning in &dataset.warnings { p.warning { (warning) } }
        @if sections.len() > 1 { p.warning { "These logs hold more than one kind of pilot. Each has its own section, and no figure mixes them." } }
        @for (title, members) in studies {
            @let count = |test: &dyn Fn(&Member) -> bool| members.iter().filter(|member| test(member)).count();
            h3.text { (title) }
            p {
                (counted(members.len(), "participant")) " enrolled" @if !excluded.is_empty() { ", besides those excluded" } ". Of them, "
                (count(&|member| pilots.contains(member.participant))) " flew a level that counts, "
                (count(&|member| member.study.left_at().is_none())) " reached the end, and "
                (count(&|member| member.study.completed >= member.study.levels)) " completed every level."
            }
            (survey::dropouts(members))
        }
        @for section in sections { @for (experiment, findings) in section.experiments.iter().zip(&section.findings) {
            h3.text { "The main comparison: " (experiment.title) " (" (section.cohort.title().to_lowercase()) ")" }
            (findings.lead)
        } }
    }
}
