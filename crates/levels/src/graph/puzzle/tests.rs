//! Tests the two fast ways of measuring a puzzle against a plain version, and the search against all three.

use std::collections::BTreeSet;

use rand::RngExt;
use rescue_platform::threads::Cancel;

use super::plain::Plain;
use super::*;
use crate::graph::generator1::masks::StateSpace;
use crate::graph::generator2::position_masks::PositionMasks;
use crate::graph::{
    Button, Color, Door, Draft, GraphProblem, PuzzleProblem, RoomGraph, RoomId, Search, Size,
    Socket, Traps,
};
use crate::random::stream;
use crate::search::{Budget, Problem};

fn solve(size: Size, target: PuzzleTarget, seed: u64) -> RoomGraph {
    let budget = Budget::new(PuzzleProblem::EVALUATIONS, Cancel::default());
    let problem = PuzzleProblem::new(size, target).unwrap();
    let outcome = problem.solve_with(Search::Mcts, &budget, &mut stream(seed, "test", 0));
    assert!(outcome.is_solved(), "{size:?}");
    outcome.state
}

fn sizes() -> impl Iterator<Item = Size> {
    (2..=24).flat_map(|rooms| (1..=4).filter_map(move |colors| Size::new(rooms, colors).ok()))
}

#[test]
fn both_measures_agree_with_a_plain_one_on_puzzles_and_their_damaged_copies() {
    let (mut seen, mut changed_by_people) = (BTreeSet::new(), 0);
    for seed in 0..150 {
        let size = Size::new(6 + seed as u8 % 4, 3 + seed as u8 / 4 % 2).unwrap();
        let (editing, random) =
            (GraphProblem::new(size, Traps::Allowed), &mut stream(seed, "plain", 0));
        let mut graph = solve(size, PuzzleTarget::STANDARD, seed);
        for _ in 0..6 {
            let alone = Plain { graph: &graph, people: &[] }.measures();
            assert_eq!(graph.measures(&[]).ok(), alone, "{graph:?}");
            let fast = PositionMasks::new(&StateSpace::new(&graph))
                .map(|position_masks| position_masks.count_plans());
            assert_eq!(fast.as_ref().map(|count_plans| count_plans.measures), alone, "{graph:?}");
            if let Some(count_plans) = fast {
                let everywhere: Vec<_> = graph
                    .rooms()
                    .filter(|room| count_plans.always_reached >> room.0 & 1 == 1)
                    .collect();
                assert_eq!(graph.measures(&everywhere).ok(), alone, "{graph:?}");
            }

            let people: Vec<_> = graph.rooms().filter(|_| random.random()).collect();
            let plain = Plain { graph: &graph, people: &people }.measures();
            assert_eq!(graph.measures(&people).ok(), plain, "{graph:?} {people:?}");
            changed_by_people += u32::from(plain != alone);
            seen.insert(plain.map(|found| (found.depth, found.plans, found.forks)));
            graph = editing.neighbor(&graph, random);
        }
    }
    assert!(seen.len() > 30 && seen.contains(&None) && changed_by_people > 50, "{seen:?}");
}

#[test]
fn with_drafts_and_the_cell_every_measure_agrees_with_a_plain_one() {
    let (mut seen, mut explored, mut trapped) = (BTreeSet::new(), 0, 0);
    for seed in 0..700 {
        let random = &mut stream(seed, "mechanics", 0);
        let room = |random: &mut crate::random::Random| RoomId(random.random_range(0..5));
        let color = |random: &mut crate::random::Random| Color::ALL[random.random_range(0..3)];
        let doors = (1..5)
            .map(|b| Door::new(RoomId(random.random_range(0..b)), RoomId(b), Some(color(random))))
            .collect();
        let buttons = (0..5).map(|at| Button { room: RoomId(at), color: color(random) }).collect();
        let drafts = (0..seed % 3).map(|_| Draft { from: room(random), to: room(random) });
        let drafts = drafts.filter(|draft| draft.from != draft.to).collect();
        let sockets: Vec<_> = (0..seed % 2 * 2)
            .map(|_| Socket { room: room(random), color: color(random) })
            .collect();
        let (cell, people) = ((!sockets.is_empty()).then_some(0), [room(random), room(random)]);
        let graph = RoomGraph::new(5, 3, doors, buttons).unwrap().with_drafts(drafts).unwrap();
        let graph = graph.with_sockets(sockets, cell).unwrap();
        assert_eq!(serde_json::from_value::<RoomGraph>(serde_json::json!(graph)).unwrap(), graph);
        let plain = Plain { graph: &graph, people: &people };
        let measures = plain.measures();
        assert_eq!(graph.measures(&people).ok(), measures, "{graph:?} {people:?}");
        assert_eq!(graph.clone().sorted().measures(&people).ok(), measures, "{graph:?}");
        let Some(measures) = measures else { continue };
        seen.insert((measures.depth, measures.plans, measures.forks));
        let runs = graph.explorer_runs(&people);
        assert_eq!(runs.is_none(), plain.has_trap(), "{graph:?} {people:?}");
        trapped += u32::from(runs.is_none());
        if let Some(runs) = runs.filter(|runs| runs.resistance() > 1.15) {
            let moves: u32 = (0..300).map(|_| plain.explorer_moves(random)).sum();
            let resistance = f64::from(moves) / 300.0 / f64::from(measures.depth);
            assert!(
                (runs.resistance() - resistance).abs() <= 12.0 * runs.standard_error() + 1e-9,
                "{graph:?}"
            );
            explored += 1;
        }
    }
    assert!(seen.len() > 20 && explored > 5 && trapped > 10, "{seen:?} {explored} {trapped}");
}

#[test]
fn a_tour_of_many_dead_ends_ends_at_the_bound() {
    // Each person is in a dead end that takes a press to enter and one to leave.
    let star = |leaves: usize| {
        let position = |index: usize| {
            let people = index.checked_sub(1).into_iter().collect();
            let next = if index == 0 { 1..leaves + 1 } else { 0..1 };
            Position { next: next.map(PositionId).collect(), people, has_exit: index == 0 }
        };
        Positions::linked((0..=leaves).map(position).collect(), leaves)
            .analyse()
            .map(|found| found.measures)
    };
    assert_eq!(star(8), Ok(Measures { depth: 16, plans: 1, forks: 0 }));
    assert_eq!(star(60), Err(MeasureError::TooManyWays { depth: None }));
}

#[test]
fn the_standard_has_its_table_and_never_falls_as_a_level_grows() {
    let least = |size| PuzzleTarget::STANDARD.least(size);
    for (rooms, colors, depth, plans, forks) in [
        (6, 2, 4, 1, 1),
        (6, 3, 4, 2, 1),
        (8, 3, 5, 2, 2),
        (12, 4, 7, 3, 3),
        (16, 4, 9, 3, 4),
        (24, 4, 12, 3, 5),
    ] {
        assert_eq!(least(Size::new(rooms, colors).unwrap()), Measures { depth, plans, forks });
    }
    for small in sizes() {
        for large in sizes().filter(|s| s.rooms() >= small.rooms() && s.colors() >= small.colors())
        {
            assert!(least(large).meets(least(small)), "{small:?} {large:?}");
        }
    }
}

#[test]
fn the_search_meets_the_standard_on_a_good_graph_at_every_size() {
    for (seed, size) in (0..).zip(sizes()) {
        let graph = solve(size, PuzzleTarget::STANDARD, seed);
        let (found, measures) = (graph.assess(), graph.measures(&[]).unwrap());
        assert!(crate::graph::tests::plain_is_good(&graph) && found.traps == 0, "{graph:?}");
        assert_eq!((graph.room_count(), graph.color_count()), (size.rooms(), size.colors()));
        assert!(measures.meets(PuzzleTarget::STANDARD.least(size)), "{graph:?}");
        assert_eq!(graph.plans().len() as u32, measures.plans, "{graph:?}");
    }
}

#[test]
fn puzzles_of_eight_rooms_are_mostly_unlike() {
    let size = Size::new(8, 3).unwrap();
    let signatures: BTreeSet<_> =
        (0..500).map(|seed| solve(size, PuzzleTarget::STANDARD, seed).signature()).collect();
    assert!(signatures.len() >= 420, "{}", signatures.len());
}

#[test]
fn no_good_graph_passes_the_limits_for_which_targets_are_refused() {
    for seed in 0..400 {
        let (rooms, random) = (2 + seed as u8 % 5, &mut stream(seed, "limits", 0));
        let size = Size::new(rooms, (1 + seed as u8 % 4).min(rooms - 1)).unwrap();
        let graph = GraphProblem::new(size, Traps::Allowed).solve(&Cancel::default(), random).state;
        let Measures { depth, plans, forks } = graph.measures(&[]).unwrap();
        let own = PuzzleTarget::STANDARD.depth(depth as u8).plans(plans as u8).forks(forks as u8);
        assert_eq!(own.check(size), Ok(()), "{graph:?}");
    }
    let (size, standard) = (Size::new(8, 3).unwrap(), PuzzleTarget::STANDARD);
    assert_eq!(standard.depth(9).check(size), Err(TargetError::Depth { asked: 9, rooms: 8 }));
    assert_eq!(standard.plans(6).check(size), Err(TargetError::Plans { asked: 6 }));
    assert_eq!(standard.forks(9).check(size), Err(TargetError::Forks { asked: 9, rooms: 8 }));
    assert_eq!(standard.forks(1).check(Size::new(8, 1).unwrap()), Err(TargetError::OneColor));
}

#[test]
fn a_corridor_of_buttons_has_no_turn_and_a_puzzle_has_some() {
    let door = |a, b, color| Door::new(RoomId(a), RoomId(b), color);
    let turns = |doors, red_room| {
        let buttons = [(red_room, Color::Red), (2, Color::Blue)];
        let buttons = buttons.map(|(room, color)| Button { room: RoomId(room), color });
        RoomGraph::new(3, 2, doors, buttons.into()).unwrap().turns()
    };
    let (red, blue) = (Some(Color::Red), Some(Color::Blue));
    assert_eq!(turns(vec![door(0, 1, None), door(1, 2, red), door(2, 0, blue)], 1), 0);
    assert_eq!(turns(vec![door(0, 1, None), door(0, 2, red), door(2, 0, blue)], 1), 1);
    for (rooms, least) in [(8, 1), (12, 2), (24, 3)] {
        for seed in 0..10 {
            assert!(solve(Size::usual(rooms), PuzzleTarget::STANDARD, seed).turns() >= least);
        }
    }
}
