use rand::RngExt;
use rand::seq::IteratorRandom;
use rescue_levels::generate::{Request, generate};
use rescue_levels::graph::Mechanics;
use rescue_levels::level::KeyStep;

use super::*;

/// The fewest moves that finish without `banned`, by a plain search.
fn fewest_without(graph: &PuzzleGraph, banned: PuzzleMove) -> Option<u32> {
    let mut reached = std::collections::BTreeSet::from([NodeId::START]);
    (0..graph.nodes().len() as u32).find(|_| {
        let finishes = reached.iter().any(|&node| graph.moves_left(node) == Some(0));
        let moves = Vec::from_iter(reached.iter().flat_map(|&node| graph.moves(node)));
        reached.extend(
            moves
                .iter()
                .filter(|step| (step.action, step.object) != (banned.action, banned.object))
                .map(|step| step.target),
        );
        finishes
    })
}

#[test]
fn each_first_hint_is_true_and_last_hints_finish_in_par() {
    let levels = std::env::var("SOLVER_LEVELS").map_or(12, |count| count.parse().unwrap());
    let mut named = 0;
    for seed in 0..levels {
        let level = generate(Request::standard_with(
            seed,
            4 + (seed % 5) as u8,
            Mechanics::ALL[seed as usize % 4],
        ))
        .unwrap();
        let graph = PuzzleGraph::of(&level).unwrap();
        let mut random = rescue_levels::random::stream(seed, "hints", 0);
        let mut plan = Vec::new();
        let mut tried = Vec::new();
        let mut here = NodeId::START;
        for _ in 0..random.random_range(0..5) {
            let step =
                graph.move_on(here, graph.moves(here).choose(&mut random).unwrap().object).unwrap();
            plan.push(step.object);
            tried.push(KeyStep::from(step));
            here = step.target;
        }
        if let Advice::Obstacle(clue) = Advice::on(&graph, &plan, Telling::Obstacle) {
            let without = fewest_without(&graph, clue.step);
            assert_eq!(without.is_none(), clue.reason.is_some(), "{seed}");
            if clue.idea.is_none() {
                assert!(without.is_none_or(|moves| moves > graph.par()), "{seed}");
                assert!(!tried.contains(&clue.step.into()));
            }
            let marks = clue.obstacle(&level).marks;
            assert!(!marks.is_empty(), "{seed}");
            let second = Advice::on(&graph, &plan, Telling::Step);
            assert_eq!(second.marks(&plan, &level)[0], clue.step.object);
            assert!(second.words(0, &level, &|_| String::new()).contains(&clue.step.to_string()));
            named += 1;
        }
        while let Advice::Next { moves, step } = Advice::on(&graph, &plan, Telling::NextMove) {
            assert_eq!(
                Advice::on(&graph, &plan, Telling::RightMoves),
                Advice::Right { moves, wrong: plan.get(moves).copied() }
            );
            plan.truncate(moves);
            plan.push(step.object);
        }
        assert_eq!(
            Advice::on(&graph, &plan, Telling::NextMove),
            Advice::Done { moves: graph.par() as usize },
            "{seed}"
        );
    }
    println!("{named} of {levels} first hints named an obstacle");
    assert!(4 * named >= 3 * levels);
}
