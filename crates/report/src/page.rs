//! The report's page. It has no scripts and loads nothing, and the template escapes all text.

use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use rescue_levels::graph::{Move, RoomId, Solution, State};
use rescue_levels::level::{FloorPlan, Pixel};
use rescue_study::run::Cohort;

use super::charts::{MOST_LEVELS, MOST_PARTICIPANTS};
use super::codebook::Entry;
use super::exclusions::Excluded;
use super::markup::{counted, figures, head, median, share};
use super::move_charts::LEAST_MOVES;
use super::move_table::GRAPHS;
use super::{Analysis, LevelPart, Section, methods, summary, survey};
use crate::metrics::{Route, Score, Tally};
use crate::trouble::{RADIUS, Spot};

const WORST_SPOTS: usize = 10;

pub(super) fn render(
    analysis: &Analysis,
    sections: &[Section],
    excluded: &[Excluded],
    withdrawals: u64,
    columns: &[Entry],
) -> String {
    let (dataset, studies) = (analysis.dataset, survey::studies(analysis.dataset));
    let has_methods = sections.iter().any(|section| !section.experiments.is_empty());
    let has_answers = dataset.studies.values().any(|study| !study.answers.is_empty());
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
                nav aria-label="Contents" { ol {
                    li { a href="#summary" { "Summary" } }
                    @if has_methods { li { a href="#methods" { "Methods" } } }
                    @for section in sections { li { a href={ "#" (section.name) } { (section.cohort.title()) } } }
                    @if has_answers { li { a href="#answers" { "Answers" } } }
                    li { a href="#codebook" { "Tables and codebook" } }
                } }
                h2 #summary { "Summary" }
                (summary::render(dataset, &studies, sections, excluded, withdrawals))
                @if has_methods { h2 #methods { "Methods" } }
                @for section in sections { @for experiment in &section.experiments { (methods::render(analysis, section, experiment, excluded)) } }
                @for section in sections { (cohort(analysis, section)) }
                @if has_answers { h2 #answers { "Answers" } (survey::render(&studies)) }
                h2 #codebook { "Tables and codebook" }
                p.note { "An empty cell is unknown. " a href="codebook.csv" { "codebook.csv" } " has all of these. "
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
    };
    page.into_string()
}

fn cohort(analysis: &Analysis, section: &Section) -> Markup {
    let runs = || section.runs.iter();
    let helped = runs().filter(|run| run.pilot.hints || run.pilot.assist).count();
    let chauffeured = runs().filter(|run| run.pilot.own_plan).count();
    let anchor = |part: &LevelPart| format!("{}-{}", section.name, part.logged_level.0);
    let name = |part: &LevelPart| &analysis.dataset.logged_level(part.logged_level).name;
    let mut worst: Vec<Ranked> = section.levels.iter().flat_map(ranked).collect();
    worst.sort_by(|a, b| b.rate.total_cmp(&a.rate));
    worst.truncate(WORST_SPOTS);
    let people = section.scores.iter().map(|score| score.participant).dedup().count();
    html! {
        h2 id=(section.name) { (section.cohort.title()) }
        p {
            (counted(people, "participant")) ", " (counted(runs().count(), "attempt")) ". "
            @if matches!(section.cohort, Cohort::Simulated(_)) { "The autopilot flew all of these. They are not evidence of how people play. " }
            @if chauffeured > 0 { "The autopilot flew the participant's own plan in " (counted(chauffeured, "attempt")) ". " }
            @if helped > 0 { "Flown with hints, overlays or assist mode, and marked so in attempts.csv: " (counted(helped, "attempt")) "." }
        }
        @for findings in &section.findings { (findings.whole) }
        @if section.best_moves.is_some() {
            h3 { "Moves" }
            p.note {
                "A best move is one that is on a shortest way from where it is made. Flown moves are pooled over caves and participants, "
                "up to each first finish. A point needs " (LEAST_MOVES) " moves. moves.csv has them all."
            }
            (figures("charts", section.best_moves.as_slice()))
        }

        h3 { "Levels" }
        @if section.unlisted > 0 {
            p.note { "Each participant flew caves of their own. One of each condition is shown here, as an example. levels.csv and scores.csv have the other " (section.unlisted) "." }
        }
        table.wide {
            (head(&["Level"], &["Pilots", "Attempts", "Finished", "Deaths", "Restarts", "Damage", "Mean frustration (deaths + damage)", "Mean net performance", "Mean thesis performance", "Median seconds in flight", "Not finished"]))
            @for part in &section.levels {
                @let tally = Tally::of(part.runs.iter().copied());
                @let scores: Vec<&Score> = section.scores.iter().filter(|score| score.logged_level == part.logged_level).collect();
                @let net: i64 = scores.iter().map(|score| score.net_performance()).sum();
                tr {
                    td.text.name { a href={ "#" (anchor(part)) } { (name(part)) } }
                    td { (participants(part)) }
                    @for count in [tally.attempts, tally.completions, tally.deaths, tally.restarts, tally.damage] { td { (count) } }
                    @for sum in [tally.frustration(), net, tally.performance()] { td { (format!("{:.1}", sum as f64 / scores.len() as f64)) } }
                    td { (median(scores.iter().map(|score| score.flight_time()).collect())) }
                    td { (scores.iter().filter(|score| !score.is_finished).count()) }
                }
            }
        }
        p.note { "Seconds run to a participant's first finish. The median counts someone who never finished as still flying: in a study at the limit, and elsewhere when they left." }
        h3 { "Worst trouble spots" }
        p.note { "A spot is the damage and deaths within " (RADIUS) " px of one place. Its rate is their number for each participant on the level." }
        (spots(analysis, &worst))
        @if !section.charts.is_empty() { h3 { "Frustration and performance" } }
        p.note {
            "Frustration is deaths plus damage. A participant's score on a level is the sum over all their attempts at it. A restart is no death. "
            "Net performance counts each person and each enemy once. The thesis's performance counts them again on every retry, and so rewards dying. "
            @if section.unlisted == 0 { "Whiskers reach the last score within one and a half boxes. " }
            @if section.levels.len() > MOST_LEVELS { "The charts show the first " (MOST_LEVELS) " levels; scores.csv has all. " }
            @if people > MOST_PARTICIPANTS { "Grids and single curves show the first " (MOST_PARTICIPANTS) " participants; scores.csv has all." }
        }
        (figures("charts", &section.charts))
        @for part in &section.levels {
            h3 id=(anchor(part)) { (name(part)) }
            @if analysis.level(part.logged_level).is_none() {
                p.warning { "This level was not supplied, so it has no maps." }
            } @else {
                (figures("maps", &part.maps))
                (part.choices)
                (figures("maps", &part.choice_maps))
                @if part.puzzle_graph.is_some() {
                    h4 { "The puzzle graph, as it was flown" }
                    p.note { "Each circle is a node that someone reached, with its number in moves.csv. Node 0 is the start. A green line goes to the right." }
                    (figures("whole", part.puzzle_graph.as_slice()))
                }
                @if analysis.puzzles[part.logged_level.0].as_ref().is_none_or(|puzzle| puzzle.solutions.is_empty()) { (figures("maps", part.rooms.as_slice())) } @else {
                    h4 { "Solutions taken, door by door" }
                    (solutions(analysis, part))
                }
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
                    @let at = Pixel::nearest(spot.at) + analysis.level(part.logged_level).map(|level| level.corner()).unwrap_or_default();
                    tr {
                        td.text.short { (analysis.dataset.logged_level(part.logged_level).name) " #" (number) }
                        td.text.short { "(" (at.x) ", " (at.y) ")" }
                        td.text { (spot.cause) }
                        td { (spot.damage) } td { (spot.deaths) } td { (spot.participants) } td { (format!("{rate:.2}")) }
                    }
                }
            }
        }
    }
}

fn spelled_out(solution: &Solution, plan: &FloorPlan) -> String {
    let name = |room: RoomId| format!("room {}", plan.name(room));
    let mut state = State::START;
    let word = |&step: &Move| {
        state = state.after(step);
        match step {
            Move::Press(button) => format!("press {}", button.color),
            Move::Pass(door) => door
                .color
                .map_or(name(state.room), |color| format!("{} by {color}", name(state.room))),
        }
    };
    solution.0.iter().map(word).collect::<Vec<String>>().join(" → ")
}

fn solutions(analysis: &Analysis, part: &LevelPart) -> Markup {
    let puzzle = analysis.puzzles[part.logged_level.0].as_ref();
    let known: Vec<String> = puzzle
        .iter()
        .flat_map(|puzzle| {
            puzzle.solutions.iter().map(|solution| spelled_out(solution, &puzzle.plan))
        })
        .collect();
    let routes: Vec<Route> = part.runs.iter().filter_map(|run| analysis.route(run)).collect();
    let row = |label: &str, route: Route| {
        share(label, routes.iter().filter(|&&other| other == route).count(), routes.len())
    };
    html! {
        p.note {
                "Each finished run, with its detours removed. "
                @if analysis.level(part.logged_level).is_some_and(|level| level.plan().is_none()) { "The level has no room graph, so one was read from its tiles. " }
            }
            (figures("maps", part.rooms.as_slice()))
            table {
                (head(&["Solution"], &["Runs", "Share", ""]))
                @for (index, solution) in known.iter().enumerate() { (row(&format!("{}. {solution}", index + 1), Route::Solution(index))) }
                (row("None of these", Route::Unmatched))
        }
    }
}
