//! A cave's own page: one large map, whose layers the reader turns on and off, and its tables.

use glam::Vec2;
use itertools::Itertools;
use maud::{Markup, PreEscaped, html};
use rescue_levels::graph::{Move, RoomId, Solution, State};
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{FloorPlan, Pixel};
use rescue_study::heat::MapKind;

use super::drawing::Drawing;
use super::layers::Layer;
use super::participants;
use crate::analysis::Analysis;
use crate::choices::Choices;
use crate::figure::pieces;
use crate::figure::shapes::FONTS;
use crate::figure::sheet::Legend;
use crate::figure::view::View;
use crate::folder::PAGE;
use crate::markup::{document, head, share};
use crate::metrics::Route;
use crate::section::Section;
use crate::trouble::RADIUS;

/// The space that the page has for its maps, in CSS pixels. Symbols are drawn as if the map were a little
/// smaller, which makes them larger on the page.
const ROOM: Vec2 = Vec2::new(850.0, 640.0);

pub(super) fn render(
    drawing: &Drawing,
    analysis: &Analysis,
    section: &Section,
    has_graph: bool,
) -> String {
    let cave = drawing.cave;
    let graph = analysis.plans[cave.id.0].as_ref();
    let puzzle = analysis.puzzles[cave.id.0].as_ref().filter(|puzzle| !puzzle.solutions.is_empty());
    let body = html! {
        p.back { a href={ (PAGE) "#" (section.name.id) } { "\u{2190} All caves" } }
        h1.text { (cave.name) }
        p.text { (drawing.sample()) }
        (map(drawing))
        h2 { "Trouble spots" }
        (spots(drawing))
        @if let Some(graph) = graph { (Choices::of(drawing.level, graph, &cave.runs).tables()) }
        @if has_graph {
            h2 { "The puzzle graph, as it was flown" }
            p.note { "Each circle is a node that someone reached, with its number in moves.csv. Node 0 is the start. A green line goes to the right." }
            a href=(cave.graph_file()) { img.whole src=(cave.graph_file()) alt="The puzzle graph"; }
        }
        @if let Some(puzzle) = puzzle { (solutions(drawing, analysis, puzzle)) }
        h2 { "Figures" }
        table {
            @for &layer in cave.layers.iter().rev() { tr {
                td.text { (layer.title()) }
                td { a href=(cave.figure_file(layer, "svg")) { "SVG" } }
                td { @if layer.has_png() { a href=(cave.figure_file(layer, "png")) { "PNG" } } }
            } }
        }
    };
    document(cave.name, body)
}

/// Where a layer's checkbox comes in the page's list.
fn rank(layer: Layer) -> usize {
    use MapKind::*;
    let first = [Deaths, Damage, SolutionPaths, DeathPaths, Presence, Thinking, WrongMoves];
    first.iter().position(|&kind| layer == Layer::Play(kind)).unwrap_or(first.len())
}

/// The map, with a checkbox for each layer. CSS alone shows and hides the layers, so the page needs no script.
fn map(drawing: &Drawing) -> Markup {
    let layers = drawing.layers();
    let switched = layers.iter().copied().sorted_by_key(|&layer| rank(layer)).collect_vec();
    let columns = drawing.groups.len().min(2);
    let view = View::of(drawing.level, ROOM / Vec2::new(columns as f32, 1.0));
    let rule = |layer: &Layer| {
        let id = layer.id();
        let trouble = if layer.shows_trouble() {
            format!(", body:has(#{id}:checked) .trouble")
        } else {
            String::new()
        };
        format!("body:has(#{id}:checked) .{id}{trouble} {{ display: revert; }}\n")
    };
    let draw = |place: usize, is_heat: bool| {
        html! {
            @for &layer in layers.iter().filter(|layer| layer.is_heat() == is_heat) {
                g class={ "layer " (layer.id()) } { (drawing.draw(layer, place, view)) }
            }
        }
    };
    html! {
        style { @for layer in &layers { (PreEscaped(rule(layer))) } }
        fieldset.switches {
            legend { "Layers" }
            @for &layer in &switched {
                label { input type="checkbox" id=(layer.id()) checked[drawing.cave.lead() == Some(layer)]; (layer.title()) }
            }
        }
        div.maps.pair[columns > 1] {
            @for (place, group) in drawing.groups.iter().enumerate() { figure {
                @if let Some(title) = &group.title { figcaption.text { (title) } }
                svg role="img" aria-label="The cave's map" viewBox=(view.view_box()) font-family=(FONTS) {
                    (draw(place, true))
                    (drawing.rock.draw(view))
                    (draw(place, false))
                    g.layer.trouble { (drawing.draw_deaths(place, view)) }
                    (pieces::draw(drawing.level, view))
                    g.layer.trouble { (drawing.draw_spots(view)) }
                }
            } }
        }
        @for &layer in &switched {
            div class={ "layer " (layer.id()) } {
                p.keys { b { (layer.title()) "." } span { (drawing.explanation(layer)) } }
                @if let Some(own) = drawing.legend(layer) { (legend(&own)) }
            }
        }
        (legend(&drawing.symbols(true)))
    }
}

fn legend(Legend { title, keys }: &Legend) -> Markup {
    html! {
        p.keys {
            @if let Some(title) = title { span { (title) ":" } }
            @for key in keys {
                span { svg viewBox="-13 -15 26 26" font-family=(FONTS) { (key.symbol) } (key.words) }
            }
        }
    }
}

fn spots(drawing: &Drawing) -> Markup {
    let cave = drawing.cave;
    if cave.spots.is_empty() {
        return html! { p.note { "None: no two hits or deaths lie close together." } };
    }
    html! {
        p.note { "A spot is the hits and deaths within " (RADIUS) " px of one place." }
        table {
            (head(&["Spot", "At", "Likely cause"], &["Hits", "Deaths", "Participants", "Both, per participant"]))
            @for (number, spot) in (1..).zip(&cave.spots) {
                @let at = Pixel::nearest(spot.at) + drawing.level.corner();
                @let rate = (spot.damage + spot.deaths) as f32 / participants(&cave.runs) as f32;
                tr {
                    td.text { (number) }
                    td.text.short { "(" (at.x) ", " (at.y) ")" }
                    td.text { (spot.cause.words) }
                    td { (spot.damage) } td { (spot.deaths) } td { (spot.participants) } td { (format!("{rate:.2}")) }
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
    solution.0.iter().map(word).join(" \u{2192} ")
}

fn solutions(drawing: &Drawing, analysis: &Analysis, puzzle: &Puzzle) -> Markup {
    let routes: Vec<Route> =
        drawing.cave.runs.iter().filter_map(|run| analysis.route(run)).collect();
    let row = |label: &str, route: Route| {
        share(label, routes.iter().filter(|&&other| other == route).count(), routes.len())
    };
    html! {
        h2 { "Solutions taken, door by door" }
        p.note {
            "Each finished run, with its detours removed. The layer \u{201c}Room graph\u{201d} names the rooms. "
            @if drawing.level.plan().is_none() { "The level has no room graph, so one was read from its tiles. " }
        }
        table {
            (head(&["Solution"], &["Runs", "Share", ""]))
            @for (index, solution) in puzzle.solutions.iter().enumerate() {
                (row(&format!("{}. {}", index + 1, spelled_out(solution, &puzzle.plan)), Route::Solution(index)))
            }
            (row("None of these", Route::Unmatched))
        }
    }
}
