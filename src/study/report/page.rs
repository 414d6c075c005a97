//! The report's page. It has no scripts and loads nothing, and the template escapes all text.

use std::collections::BTreeSet;

use base64::prelude::*;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::charts::{MOST_LEVELS, MOST_PARTICIPANTS};
use super::{Analysis, Figure, LevelPart, Section};
use crate::graph::{Move, Solution, State};
use crate::level::Pixel;
use crate::study::metrics::{Route, Tally};
use crate::study::run::Cohort;
use crate::study::trouble::{RADIUS, Spot};
use crate::study::{Answer, Participation};

const WORST_SPOTS: usize = 10;
const TABLES: [&str; 5] = ["attempts.csv", "events.csv", "paths.csv", "scores.csv", "answers.csv"];

pub(super) fn render(analysis: &Analysis, sections: &[Section]) -> String {
    let dataset = analysis.dataset;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width";
                title { "Rescue Elite play report" }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                h1 { "Rescue Elite play report" }
                p {
                    (counted(dataset.runs.len(), "attempt")) " on " (counted(dataset.venues.len(), "level"))
                    ", from " (counted(dataset.files, "file")) ". "
                    @if dataset.repeats > 0 { "Left out as given twice: " (counted(dataset.repeats, "attempt")) "." }
                }
                @for warning in &dataset.warnings { p.warning { (warning) } }
                @if sections.len() > 1 {
                    p.warning { "These logs hold more than one kind of pilot. Each has its own section, and no figure mixes them." }
                    nav { @for section in sections { a href={ "#" (section.cohort as u8) } { (section.cohort.title()) } } }
                }
                p.files { "Tables: " @for table in TABLES { a href=(table) { (table) } } }
                @for section in sections { (cohort(analysis, section)) }
                @if !dataset.studies.is_empty() { (survey(&dataset.studies.values().collect::<Vec<_>>())) }
            }
        }
    };
    page.into_string()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn figures(class: &str, figures: &[Figure]) -> Markup {
    html! {
        div class={ "figures " (class) } {
            @for Figure { title, file, bytes } in figures {
                @let kind = if file.ends_with("svg") { "svg+xml" } else { "png" };
                figure {
                    img alt=(title) src={ "data:image/" (kind) ";base64," (PreEscaped(BASE64_STANDARD.encode(bytes))) };
                    figcaption { a href=(file) { (title) } }
                }
            }
        }
    }
}

pub(super) fn head(texts: &[&str], numbers: &[&str]) -> Markup {
    html! { tr { @for text in texts { th.text { (text) } } @for number in numbers { th { (number) } } } }
}

fn cohort(analysis: &Analysis, section: &Section) -> Markup {
    let runs = || section.levels.iter().flat_map(|part| &part.runs);
    let helped = runs().filter(|run| run.pilot.hints || run.pilot.assist).count();
    let anchor = |part: &LevelPart| format!("{}-{}", section.cohort as u8, part.venue.0);
    let name = |part: &LevelPart| &analysis.dataset.venue(part.venue).name;
    let mut worst: Vec<Ranked> = section.levels.iter().flat_map(ranked).collect();
    worst.sort_by(|a, b| b.rate.total_cmp(&a.rate));
    worst.truncate(WORST_SPOTS);
    html! {
        h2 id=(section.cohort as u8) { (section.cohort.title()) }
        p {
            (counted(section.scores.len(), "participant")) ", " (counted(runs().count(), "attempt")) ". "
            @if section.cohort == Cohort::Simulated { "The autopilot flew all of these. They are not evidence of how people play. " }
            @if helped > 0 { "Flown with hints, overlays or assist mode, and marked so in attempts.csv: " (counted(helped, "attempt")) "." }
        }
        table {
            (head(&["Level"], &["Participants", "Attempts", "Completed", "Deaths", "Restarts", "Damage", "Mean frustration", "Mean performance", "Mean seconds"]))
            @for part in &section.levels {
                @let (tally, people) = (Tally::of(part.runs.iter().copied()), participants(part));
                @let mean = |sum: f64| format!("{:.1}", sum / people as f64);
                tr {
                    td.text { a href={ "#" (anchor(part)) } { (name(part)) } }
                    td { (people) }
                    @for count in [tally.attempts, tally.completions, tally.deaths, tally.restarts, tally.damage] { td { (count) } }
                    @for sum in [tally.frustration() as f64, tally.performance() as f64, tally.seconds.into()] { td { (mean(sum)) } }
                }
            }
        }
        h3 { "Worst trouble spots" }
        p.note { "A spot is the damage and deaths within " (RADIUS) " px of one place. Its rate is their number for each participant on the level." }
        (spots(analysis, &worst))
        h3 { "Frustration and performance" }
        p.note {
            "A participant's score on a level is the sum over all their attempts at it. A restart is no death. "
            "Whiskers reach the last score within one and a half boxes. "
            @if section.levels.len() > MOST_LEVELS { "The charts show the first " (MOST_LEVELS) " levels; scores.csv has all. " }
            @if section.scores.len() > MOST_PARTICIPANTS { "Grids and single curves show the first " (MOST_PARTICIPANTS) " participants; scores.csv has all." }
        }
        (figures("charts", &section.charts))
        @for part in &section.levels {
            h3 id=(anchor(part)) { (name(part)) }
            @if part.maps.is_empty() {
                p.warning { "This level was not supplied, so it has no maps." }
            } @else {
                (figures("maps", &part.maps))
                (part.choices)
                (figures("maps", &part.choice_maps))
                h4 { "Solutions taken, door by door" }
                (solutions(analysis, part))
                h4 { "Trouble spots, as numbered on the map of damage" }
                (spots(analysis, &ranked(part)))
            }
        }
    }
}

fn participants(part: &LevelPart) -> usize {
    part.runs.chunk_by(|a, b| a.participant == b.participant).count()
}

struct Ranked<'a> {
    part: &'a LevelPart<'a>,
    number: usize,
    spot: &'a Spot,
    rate: f32,
}

fn ranked<'a>(part: &'a LevelPart) -> Vec<Ranked<'a>> {
    let rate = |spot: &Spot| (spot.damage + spot.deaths) as f32 / participants(part) as f32;
    (1..)
        .zip(&part.spots)
        .map(|(number, spot)| Ranked { part, number, spot, rate: rate(spot) })
        .collect()
}

fn spots(analysis: &Analysis, spots: &[Ranked]) -> Markup {
    html! {
        @if spots.is_empty() { p.note { "None: no two mishaps lie close together." } } @else {
            table {
                (head(&["Spot", "At", "Likely cause"], &["Damage", "Deaths", "Participants", "Rate"]))
                @for Ranked { part, number, spot, rate } in spots {
                    @let at = Pixel::nearest(spot.at) + analysis.level(part.venue).map(|level| level.corner()).unwrap_or_default();
                    tr {
                        td.text.short { (analysis.dataset.venue(part.venue).name) " #" (number) }
                        td.text.short { "(" (at.x) ", " (at.y) ")" }
                        td.text { (spot.cause) }
                        td { (spot.damage) } td { (spot.deaths) } td { (spot.participants) } td { (format!("{rate:.2}")) }
                    }
                }
            }
        }
    }
}

pub(super) fn share(label: &str, count: usize, total: usize) -> Markup {
    let share = count as f32 / total.max(1) as f32;
    html! { tr { td.text { (label) } td { (count) } td { (format!("{:.0}%", 100.0 * share)) } td { meter value=(share) {} } } }
}

fn spelled_out(solution: &Solution) -> String {
    let mut state = State::START;
    let word = |&step: &Move| {
        state = state.after(step);
        match step {
            Move::Press(button) => format!("press {}", button.color),
            Move::Pass(door) => door
                .color
                .map_or(state.room.to_string(), |color| format!("{} by {color}", state.room)),
        }
    };
    solution.0.iter().map(word).collect::<Vec<String>>().join(" → ")
}

fn solutions(analysis: &Analysis, part: &LevelPart) -> Markup {
    let known = analysis.puzzles[part.venue.0].as_ref().map_or(&[][..], |puzzle| &puzzle.solutions);
    let routes: Vec<Route> = part.runs.iter().filter_map(|run| analysis.route(run)).collect();
    let row = |label: &str, route: Route| {
        share(label, routes.iter().filter(|&&other| other == route).count(), routes.len())
    };
    html! {
        @if known.is_empty() {
            p.note { "The level has no room graph, and its tiles give none with the exit in the start room." }
        } @else {
            p.note {
                "Each finished run, with its detours removed. "
                @if analysis.level(part.venue).is_some_and(|level| level.plan().is_none()) { "The level has no room graph, so one was read from its tiles. " }
                code { "render --graph" } " shows the rooms."
            }
            table {
                (head(&["Solution"], &["Runs", "Share", ""]))
                @for (index, solution) in known.iter().enumerate() { (row(&format!("{}. {}", index + 1, spelled_out(solution)), Route::Solution(index))) }
                (row("None of these", Route::Unmatched))
            }
        }
    }
}

fn survey(studies: &[&Participation]) -> Markup {
    let titles: BTreeSet<&str> = studies.iter().map(|study| study.title.as_str()).collect();
    html! {
        @for title in titles {
            @let own: Vec<&Participation> = studies.iter().copied().filter(|study| study.title == title).collect();
            @let answers = || own.iter().flat_map(|study| &study.answers);
            @let mut asked: BTreeSet<&str> = BTreeSet::new();
            h2 { "Survey: " (title) }
            p { (counted(own.len(), "participant")) ", of whom " (own.iter().filter(|study| study.completed >= study.levels).count()) " completed every level." }
            @for first in answers().filter(|answer| asked.insert(&answer.question)) {
                (question(first, &answers().filter(|answer| answer.question == first.question).collect::<Vec<_>>()))
            }
        }
    }
}

fn question(first: &Answer, answers: &[&Answer]) -> Markup {
    // The choices may have been edited between one participant and the next.
    let row_of = |answer: &Answer| match answer.choices == first.choices {
        true => answer.choice_index(),
        false => first.choices.iter().position(|choice| *choice == answer.answer),
    };
    html! {
        h4.text { (first.question) }
        @if !first.choices.is_empty() {
            table { @for (index, choice) in first.choices.iter().enumerate() { (share(choice, answers.iter().filter(|answer| row_of(answer) == Some(index)).count(), answers.len())) } }
        }
        ul { @for answer in answers.iter().filter(|answer| row_of(answer).is_none()) { li.text { (answer.answer) } } }
    }
}
