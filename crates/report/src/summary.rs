//! The top of the page, with what was found, and the part that says whose data it is.

use std::collections::BTreeSet;

use itertools::Itertools;
use maud::{Markup, html};
use rescue_study::Participant;

use super::caves;
use super::exclusions::Excluded;
use super::markup::{counted, head};
use super::page::Contents;
use super::survey::{self, Member, Studies};

/// The most warnings that the page shows. The command prints them all.
const MOST_WARNINGS: usize = 20;
/// The top of the page names the worst cave of at most this many sections.
const MOST_SECTIONS: usize = 6;

pub(super) fn findings(
    &Contents { analysis, sections, pilots, excluded, .. }: &Contents,
) -> Markup {
    let warnings = &analysis.dataset.warnings;
    let left_out: usize = excluded.iter().map(|group| group.participants.len()).sum();
    html! {
        @for warning in warnings.iter().take(MOST_WARNINGS) { p.warning { (warning) } }
        @if warnings.len() > MOST_WARNINGS { p.warning { "The command printed " (warnings.len() - MOST_WARNINGS) " more warnings." } }
        @if left_out > 0 { p { "Excluded from everything: " a href="#data" { (counted(left_out, "participant")) } "." } }
        @for section in sections { @for (experiment, findings) in section.experiments.iter().zip(&section.findings) {
            h3.text { "The main comparison: " (experiment.title) " (" (section.name.title.to_lowercase()) ")" }
            (findings.lead)
        } }
        (pilots.lead())
        @for section in sections.iter().take(MOST_SECTIONS) { (caves::headline(section)) }
    }
}

pub(super) fn data(contents: &Contents, studies: &Studies) -> Markup {
    let &Contents { analysis, sections, excluded, withdrawals, .. } = contents;
    let dataset = analysis.dataset;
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
        @if sections.len() > 1 { p { "These logs hold more than one kind of pilot. Each has its own section, and no figure mixes them." } }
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
    }
}
