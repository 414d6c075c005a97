//! A section's caves, worst trouble first: pictures of the first few, and a table.

use itertools::Itertools;
use maud::{Markup, html};

use super::{Cave, participants};
use crate::folder::PAGE;
use crate::markup::{counted, document, head, median};
use crate::metrics::{Score, Tally};
use crate::section::Section;

const MOST_PICTURED: usize = 6;
/// The most caves that the first page lists. Another page lists them all.
const MOST_LISTED: usize = 40;

/// The page that lists all of the section's caves, if the first page cannot.
pub(crate) fn list_file(section: &Section) -> Option<String> {
    (section.caves.len() > MOST_LISTED).then(|| section.name.file("caves.html"))
}

pub(crate) fn list_page(section: &Section) -> String {
    let body = html! {
        p.back { a href={ (PAGE) "#" (section.name.id) } { "\u{2190} The report" } }
        h1.text { (section.name.title) ": all caves" }
        (table(section, &section.caves))
    };
    document(&section.name.title, body)
}

pub(crate) fn list_in_index(section: &Section) -> Markup {
    let listed = &section.caves[..section.caves.len().min(MOST_LISTED)];
    html! {
        div.gallery { @for cave in listed.iter().take(MOST_PICTURED) { (card(cave)) } }
        @if section.unlisted > 0 {
            p.note { "Each participant flew caves of their own. One of each condition is shown here, as an example. levels.csv and scores.csv have the other " (section.unlisted) "." }
        }
        (table(section, listed))
        @if let Some(file) = list_file(section) { p { a href=(file) { "All " (section.caves.len()) " caves" } } }
    }
}

/// The section's finishes and its worst cave, in a sentence or two.
pub(crate) fn headline(section: &Section) -> Markup {
    let tally = Tally::of(section.runs.iter().copied());
    let worst = section.caves.first().filter(|cave| cave.trouble() > 0.0 && cave.level.is_some());
    html! {
        p.text {
            b { (section.name.title) "." } " " (tally.completions) " of " (counted(tally.attempts as usize, "attempt")) " finished, with "
            (counted(tally.deaths as usize, "death")) " and " (counted(tally.damage as usize, "hit")) ". "
            @if let Some(cave) = worst.filter(|_| section.unlisted == 0) {
                "Trouble was worst in " a href=(cave.page_file()) { (cave.name) }
                @if let Some(spot) = cave.spots.first() { ", from " (spot.cause.words) } "."
            }
        }
    }
}

fn card(cave: &Cave) -> Markup {
    let Some(layer) = cave.lead() else { return html! {} };
    html! {
        figure {
            a href=(cave.page_file()) { img src=(cave.figure_file(layer, "svg")) alt={ (layer.title()) " in " (cave.name) }; }
            figcaption.text {
                @if let Some(spot) = cave.spots.first() {
                    "The worst spot has " (counted(spot.damage, "hit")) " and " (counted(spot.deaths, "death"))
                    ", from " (spot.cause.words) ". "
                }
                a href=(cave.page_file()) { "Open this cave, with all its layers" }
            }
        }
    }
}

fn table(section: &Section, caves: &[Cave]) -> Markup {
    let by_cave = section.scores.iter().into_group_map_by(|score| score.logged_level);
    let numbers = [
        "n",
        "Attempts",
        "Finished",
        "Deaths",
        "Restarts",
        "Hits",
        "Hits and deaths per participant",
        "Median seconds in flight",
        "Never finished",
    ];
    html! {
        table.wide {
            (head(&["Cave", "Worst spot"], &numbers))
            @for cave in caves {
                @let tally = Tally::of(cave.runs.iter().copied());
                @let scores: &[&Score] = &by_cave[&cave.id];
                tr {
                    td.text.name {
                        @if cave.level.is_some() { a href=(cave.page_file()) { (cave.name) } } @else {
                            (cave.name) br; small { "This level was not supplied, so it has no maps." }
                        }
                    }
                    td.text.short { @if let Some(spot) = cave.spots.first() { (spot.cause.name) } }
                    td { (participants(&cave.runs)) }
                    @for count in [tally.attempts, tally.completions, tally.deaths, tally.restarts, tally.damage] { td { (count) } }
                    td { (format!("{:.1}", cave.trouble())) }
                    td { (median(scores.iter().map(|score| score.flight_time()).collect())) }
                    td { (scores.iter().filter(|score| !score.is_finished).count()) }
                }
            }
        }
        p.note { "Seconds run to a participant's first finish. The median counts someone who never finished as still flying: in a study at the limit, and elsewhere when they left." }
    }
}
