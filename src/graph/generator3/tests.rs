use std::collections::BTreeSet;

use super::*;
use crate::graph::puzzle::plain::Plain;
use crate::graph::{
    Color, GraphSearch, Mechanics, PuzzleTarget, RoomGraph, RoomId, Search, Size, TargetError,
};
use crate::random::stream;
use crate::search::Budget;

fn standard(size: Size, with: Mechanics) -> Standard {
    Standard::of(PuzzleTarget::STANDARD.with(with), size).unwrap()
}

fn solve(size: Size, with: Mechanics, seed: u64) -> RoomGraph {
    let (search, random) = (
        GraphSearch::Resistance(standard(size, with), size, Search::Mcts),
        &mut stream(seed, "test", 0),
    );
    let budget = Budget::new(search.evaluations(), Default::default());
    (0..4)
        .map(|_| search.run(&budget, random, &mut |_| {}))
        .find(|outcome| outcome.is_solved())
        .unwrap()
        .state
}

#[test]
fn the_standard_has_its_table_and_refuses_what_is_too_small_or_too_large() {
    for (rooms, colors, with, figures) in [
        (8, 3, Mechanics::NONE, (7, 2, 1.6, 0.25)),
        (8, 3, Mechanics::DRAFTS, (7, 2, 2.5, 0.1)),
        (6, 3, Mechanics::CELL, (6, 1, 2.5, 0.15)),
        (8, 3, Mechanics::CELL, (7, 2, 2.5, 0.1)),
        (8, 3, Mechanics::BOTH, (7, 2, 4.0, 0.05)),
        (12, 4, Mechanics::BOTH, (10, 2, 4.0, 0.02)),
    ] {
        let Standard { least, resistance, most_luck, .. } =
            standard(Size::new(rooms, colors).unwrap(), with);
        assert_eq!((least.depth, least.plans, resistance, most_luck), figures);
    }
    for (rooms, colors, with) in
        [(3, 2, Mechanics::BOTH), (8, 1, Mechanics::DRAFTS), (17, 4, Mechanics::NONE)]
    {
        let refusal = PuzzleTarget::STANDARD.with(with).check(Size::new(rooms, colors).unwrap());
        assert!(matches!(refusal, Err(TargetError::Size { .. })), "{refusal:?}");
    }
}

#[test]
fn a_found_graph_meets_the_standard_and_needs_its_mechanics() {
    for (seed, (rooms, with)) in (0..).zip(itertools::iproduct!([4, 6, 8], Mechanics::ALL)) {
        let size = Size::new(rooms, 3).unwrap();
        let (graph, standard) = (solve(size, with, seed), standard(size, with));
        let (people, measures) = (graph.people(), graph.measures(graph.people()).unwrap());
        assert!(standard.is_met_by(measures, graph.explorer_runs(people).unwrap()), "{graph:?}");
        assert!(graph.is_planar() && !Plain { graph: &graph, people }.has_trap(), "{graph:?}");
        assert_eq!((!graph.drafts().is_empty(), graph.cell().is_some()), (with.drafts, with.cell));
        for room in graph.rooms() {
            assert!(graph.measures(&[room]).is_ok(), "{room} of {graph:?}");
        }
        if let Some(cell) = graph.cell() {
            // A cell that stays where it is opens its color's doors for good.
            let held = graph.sockets()[cell].color;
            let mut stuck = graph.clone().with_sockets(Vec::new(), None).unwrap();
            stuck
                .doors
                .iter_mut()
                .for_each(|door| door.color = door.color.filter(|&color| color != held));
            assert!(held == Color::EXIT || stuck.measures(people).is_err(), "{graph:?}");
        }
        let two_way = graph.with_drafts_as_doors().measures(people).unwrap();
        assert_eq!(two_way.depth + 1 < measures.depth, with.drafts, "{graph:?}");
    }
}

#[test]
fn puzzles_differ_in_more_than_their_numbering() {
    let size = Size::new(6, 3).unwrap();
    let graphs = Vec::from_iter((0..30).map(|seed| solve(size, Mechanics::DRAFTS, seed)));
    assert_eq!(BTreeSet::from_iter(graphs.iter().map(RoomGraph::shape)).len(), 30);
    for graph in graphs {
        let mut renumbered = graph.clone();
        let room = |room: &mut RoomId| room.0 = [0, 3, 1, 2, 5, 4][room.index()];
        let color = |color: Color| Color::ALL[(color.index() + 1) % 3];
        for door in &mut renumbered.doors {
            [&mut door.a, &mut door.b].into_iter().for_each(room);
            door.color = door.color.map(color);
        }
        for button in &mut renumbered.buttons {
            room(&mut button.room);
            button.color = color(button.color);
        }
        renumbered
            .additions
            .drafts
            .iter_mut()
            .flat_map(|draft| [&mut draft.from, &mut draft.to])
            .for_each(room);
        renumbered.additions.people.iter_mut().for_each(room);
        assert_eq!(renumbered.shape(), graph.shape());
    }
}
