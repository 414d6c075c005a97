//! What each numbered generator asks of the cave around its room graph.

use super::Request;
use super::pacing::Furnishing;
use super::pipeline::{Recipe, Required, Setting};
use super::stage::Failure;
use super::style::Style;
use crate::graph::generator3::Standard;
use crate::graph::{GraphSearch, Measures, RoomGraph};
use crate::level::check;

/// The recipe for a cave around `graph`, which `search` has found.
pub(super) fn of(
    search: GraphSearch,
    request: Request,
    graph: &RoomGraph,
    style: Style,
) -> Result<Recipe<'_>, Failure> {
    match search {
        GraphSearch::Good(..) | GraphSearch::Classic(..) => Ok(first(request, graph, style)),
        GraphSearch::Puzzle(problem, _) => Ok(second(request, graph, style, problem.least)),
        GraphSearch::Resistance(standard, ..) => third(request, graph, style, standard),
    }
}

fn first(request: Request, graph: &RoomGraph, style: Style) -> Recipe<'_> {
    Recipe {
        graph,
        style,
        origin: Some(request.origin()),
        player: request.player,
        room_names: &[],
        furnish: Box::new(move |_, random| Furnishing::plain(graph, style, random)),
        check: check::findings,
        required: Required::Any,
        setting: None,
    }
}

fn second(request: Request, graph: &RoomGraph, style: Style, least: Measures) -> Recipe<'_> {
    let style = style.for_puzzle();
    Recipe {
        furnish: Box::new(move |doorways, random| {
            Furnishing::puzzle(graph, doorways, style, random)
        }),
        required: Required::AtLeast(least),
        ..first(request, graph, style)
    }
}

fn third(
    request: Request,
    graph: &RoomGraph,
    style: Style,
    standard: Standard,
) -> Result<Recipe<'_>, Failure> {
    let style = style.compact();
    let measures = graph.measures(graph.people()).map_err(|_| Failure::LostPuzzle)?;
    Ok(Recipe {
        furnish: Box::new(move |_, random| Furnishing::listed(graph, style, random)),
        check: check::all_findings,
        required: Required::Standard(measures, standard),
        setting: Some(Setting { theme: request.theme, danger: request.danger }),
        ..first(request, graph, style)
    })
}
