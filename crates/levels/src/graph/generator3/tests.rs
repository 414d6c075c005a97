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

#[test]
fn a_search_that_stops_scoring_early_takes_the_same_path() {
    use crate::search::Strategy;
    for (seed, with) in (0..).zip(Mechanics::ALL) {
        let size = Size::new(8, 3).unwrap();
        let [early, whole] = [true, false].map(|stops_early| {
            let random = &mut stream(seed, "early", 0);
            let blueprint = Blueprint::free(size, with, random);
            let problem =
                ResistanceProblem { blueprint, standard: standard(size, with), stops_early };
            let budget = Budget::new(1500, Default::default());
            let ends = [
                settings::mcts().search(&problem, &budget, random),
                settings::ANNEALING.search(&problem, &budget, random),
            ];
            (ends.map(|end| (end.state.graph, end.cost, end.evaluations)), random.clone())
        });
        assert_eq!(early, whole);
    }
}

#[test]
fn an_outline_has_the_traps_and_the_depth_of_the_positions() {
    let (mut solved, mut trapped) = (0, 0);
    for (seed, with) in (0..3000).zip(Mechanics::ALL.into_iter().cycle()) {
        let random = &mut stream(seed, "outline", 0);
        let blueprint = Blueprint::free(Size::new(4 + (seed % 13) as u8, 3).unwrap(), with, random);
        let graph = blueprint.graph(&blueprint.first_picks(random));
        let areas = graph.areas(&crate::graph::space::Space::of(&graph));
        let positions = areas.positions(&graph, graph.people());
        let share = positions.traps() as f64 / positions.reachable().count_ones(..) as f64;
        assert_eq!(outline::Outline::of(&graph, &areas).trapped, share);
        let depth = crate::graph::MeasureError::depth_in(graph.measures(graph.people()));
        assert_eq!(outline::depth(&graph, &areas), depth);
        solved += usize::from(depth.is_some());
        trapped += usize::from(share > 0.0 && share < 1.0);
    }
    assert!(solved > 100 && trapped > 100, "{solved} {trapped}");
}
