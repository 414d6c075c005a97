//! The report's first page: what was found, the caves, and then the details.

use itertools::Itertools;
use maud::{Markup, html};
use rescue_study::run::Cohort;

use super::analysis::Analysis;
use super::charts::{MOST_LEVELS, MOST_PARTICIPANTS};
use super::codebook::Entry;
use super::exclusions::Excluded;
use super::markup::{chart_grid, counted, document};
use super::move_charts::LEAST_MOVES;
use super::move_table::GRAPHS;
use super::pilots::PilotsCompared;
use super::section::Section;
use super::{caves, methods, summary, survey};

/// Everything that the page shows.
pub(super) struct Contents<'a> {
    pub analysis: &'a Analysis<'a>,
    pub sections: &'a [Section<'a>],
    pub pilots: &'a PilotsCompared<'a>,
    pub excluded: &'a [Excluded],
    pub withdrawals: u64,
}

pub(super) fn render(contents: &Contents, columns: &[Entry]) -> String {
    let &Contents { analysis, sections, pilots, excluded, .. } = contents;
    let dataset = analysis.dataset;
    let studies = survey::studies(dataset);
    let has_experiments = sections.iter().any(|section| !section.experiments.is_empty());
    let has_comparisons = has_experiments || !pilots.measures.is_empty();
    let has_answers = dataset.studies.values().any(|study| !study.answers.is_empty());
    let body = html! {
        h1 { "Rescue Elite play report" }
        nav aria-label="Contents" { ul {
            @for section in sections { li.text { a href={ "#" (section.name.id) } { (section.name.title) } } }
            @if has_comparisons { li { a href="#comparisons" { "All comparisons" } } }
            li { a href="#data" { "The data" } }
            @if has_answers { li { a href="#answers" { "Answers" } } }
            li { a href="#codebook" { "Tables and codebook" } }
        } }
        h2 #summary { "What was found" }
        (summary::findings(contents))
        @for section in sections { (caves_of(section)) }
        @if has_comparisons {
            h2 #comparisons { "All comparisons" }
            (pilots.table())
            @for findings in sections.iter().flat_map(|section| &section.findings) { (findings.whole) }
        }
        h2 #data { "The data" }
        (summary::data(contents, &studies))
        @if has_experiments { h2 #methods { "Methods" } }
        @for section in sections { @for experiment in &section.experiments { (methods::render(analysis, section, experiment, excluded)) } }
        @if has_answers { h2 #answers { "Answers" } (survey::render(&studies)) }
        h2 #codebook { "Tables and codebook" }
        (codebook(columns))
    };
    document("play report", body)
}

fn caves_of(section: &Section) -> Markup {
    let runs = || section.runs.iter();
    let helped = runs().filter(|run| run.pilot.hints || run.pilot.assist).count();
    let chauffeured = runs().filter(|run| run.pilot.own_plan).count();
    let people = section.scores.iter().map(|score| score.participant).dedup().count();
    html! {
        h2.text id=(section.name.id) { (section.name.title) }
        p {
            (counted(people, "participant")) ", " (counted(runs().count(), "attempt")) ". "
            @if section.caves.len() > 1 { "The cave with the most hits and deaths per participant comes first. " }
            @if matches!(section.cohort, Cohort::Simulated(_)) { "The autopilot flew all of these. They are not evidence of how people play. " }
            @if chauffeured > 0 { "The autopilot flew the participant's own plan in " (counted(chauffeured, "attempt")) ". " }
            @if helped > 0 { "Flown with hints, overlays or assist mode, and marked so in attempts.csv: " (counted(helped, "attempt")) "." }
        }
        (caves::list_in_index(section))
        @if section.best_moves.is_some() { details {
            summary { "How often moves were on a shortest way" }
            p.note {
                "A best move is one that is on a shortest way from where it is made. Flown moves are pooled over caves and participants, "
                "up to each first finish. A point needs " (LEAST_MOVES) " moves. moves.csv has them all."
            }
            (chart_grid(section.best_moves.as_slice()))
        } }
        @if !section.charts.is_empty() { details {
            summary { "The thesis's charts of frustration and performance" }
            p.note {
                "Frustration is deaths plus damage. A participant's score on a level is the sum over all their attempts at it. A restart is no death. "
                "Net performance counts each person and each enemy once. The thesis's performance counts them again on every retry, and so rewards dying. "
                @if section.unlisted == 0 { "Whiskers reach the last score within one and a half boxes. " }
                @if section.caves.len() > MOST_LEVELS { "The charts show the first " (MOST_LEVELS) " levels; scores.csv has all. " }
                @if people > MOST_PARTICIPANTS { "Grids and single curves show the first " (MOST_PARTICIPANTS) " participants; scores.csv has all." }
            }
            (chart_grid(&section.charts))
        } }
    }
}

fn codebook(columns: &[Entry]) -> Markup {
    html! {
        p.note {
            "An empty cell is unknown. " a href="codebook.csv" { "codebook.csv" } " has all of these. "
            a href=(GRAPHS) { (GRAPHS) } " has the puzzle graph of each level, whose nodes moves.csv names."
        }
        @for entries in columns.chunk_by(|a, b| a.file == b.file) {
            details {
                summary { a href=(entries[0].file) { (entries[0].file) } ": " (counted(entries.len(), "column")) }
                table { @for entry in entries { tr { td.text.short { code { (entry.column) } } td.text { (entry.meaning) } } } }
            }
        }
    }
}
