use super::adapt::{Adapter, Effort};
use super::fit::{Completion, Sample, fit, rank_correlation};
use super::variables::{Variable, Variables};
use super::*;
use crate::generate::{Request, generate};
use crate::graph::tests::drawn as graph;
use crate::graph::{Color, Policy, PuzzleTarget, Size};
use crate::level::check;
use crate::random::stream;

#[test]
fn states_are_classified_as_worked_out_by_hand() {
    // On the solution: (0, -), (0, red), (1, red), (2, red), (2, blue), (0, blue). Off it: (3, -)
    // and (3, red), a side room. Dead: (1, blue), shut in by the lure.
    let (red, blue) = (Some(Color::Red), Some(Color::Blue));
    let graph = graph(
        4,
        &[(0, 1, red), (1, 2, red), (0, 2, blue), (0, 3, None)],
        &[(0, Color::Red), (1, Color::Blue), (2, Color::Blue)],
    );
    let variables = Variables::of_puzzle(&graph, &graph.solutions(10));
    use Variable::*;
    let counts = [
        States,
        Solutions,
        ShortestSolution,
        SolutionBranches,
        IndeterminateStates,
        IndeterminateBranches,
        DeadStates,
    ];
    assert_eq!(counts.map(|name| variables.get(name)), [9, 1, 5, 2, 2, 0, 1]);
}

#[test]
fn a_long_corridor_is_no_harder_a_puzzle_than_a_short_one() {
    let corridor = |rooms: u8| {
        let doors: Vec<_> = (1..rooms).map(|room| (room - 1, room, None)).collect();
        Model::built_in().rate_graph(&graph(rooms, &doors, &[(rooms - 1, Color::Blue)])).unwrap()
    };
    let real = Model::built_in().rate(&generate(Request::new(1, 8, 3).unwrap()).unwrap()).unwrap();
    assert!(
        corridor(24) == corridor(3) && corridor(24).points() < 10.0 && real.puzzle.points() > 15.0,
        "{} {real:?}",
        corridor(24)
    );
}

#[test]
fn the_puzzle_score_follows_depth_and_spreads_over_its_range() {
    let rated = |code: String| {
        let level = generate(code.parse().unwrap()).unwrap();
        let depth = check(&level).measures.unwrap().depth;
        (f64::from(depth), Model::built_in().rate(&level).unwrap().puzzle.points())
    };
    let codes = (0..25).map(|seed| format!("RE2-12-4-{seed}-D{}-W1-F0", 4 + seed % 5));
    let points = Vec::from_iter(codes.map(rated).filter(|&(depth, _)| depth <= 8.0));
    assert!(points.len() >= 15 && rank_correlation(&points) >= 0.6, "{points:?}");
    assert!(rated("RE2-3-2-1".into()).1 < 15.0 && rated("RE2-24-4-1".into()).1 > 85.0);
}

#[test]
fn a_difficulty_steers_the_puzzle_at_one_size() {
    let depths = |points: f64| -> u32 {
        let aim = |seed| Aim {
            size: Size::new(12, 4).ok(),
            puzzle: Some(PuzzleTarget::STANDARD),
            ..Aim::new(seed, Score::new(points))
        };
        let levels = (0..4).map(|seed| aim(seed).steer(Model::built_in()).unwrap().level);
        levels.map(|level| check(&level).measures.unwrap().depth).sum()
    };
    assert!(depths(45.0) + 6 <= depths(75.0));
}

#[test]
fn a_fit_recovers_a_planted_law_and_refuses_too_little() {
    let sample = |seed: u64| {
        let variables =
            Variables::of(&generate(Request::new(seed, 3 + seed as u8 % 6, 2).unwrap()).unwrap())
                .unwrap();
        let seconds = (1.0 + variables.get(Variable::RouteLength) as f32) / 50.0;
        Sample::new(
            variables,
            &[seconds * 2.0, seconds / 2.0].map(|seconds| Completion { seconds, uses: 2 }),
        )
        .unwrap()
    };
    let samples: Vec<Sample> = (0..60).map(sample).collect();
    let fitted = fit(&samples, false).unwrap();
    assert!((fitted.model.flight.weights[&Variable::RouteLength] - 1.0).abs() < 0.01);
    assert!(
        fitted.error < 1.0 && fitted.baseline_error > 8.0,
        "{} {}",
        fitted.error,
        fitted.baseline_error
    );
    assert!(
        fit(&samples[..29], false)
            .err()
            .unwrap()
            .to_string()
            .contains("at least 30 different levels, and there are 29")
    );
}

#[test]
fn a_steered_level_is_fair_near_its_target_and_named_by_its_code() {
    let mut rooms = Vec::new();
    for (seed, points) in (0..).zip([10.0, 30.0, 50.0, 70.0, 90.0]) {
        let steered = Aim::new(seed, Score::new(points)).steer(Model::built_in()).unwrap();
        assert!((steered.score.points() - points).abs() <= 5.0 && check(&steered.level).is_fair());
        assert_eq!(generate(steered.request.to_string().parse().unwrap()).unwrap(), steered.level);
        rooms.push(steered.request.size.rooms());
    }
    assert!(rooms.is_sorted() && rooms[4] > 2 * rooms[0], "{rooms:?}");
    let aim = Aim { size: Size::new(2, 1).ok(), ..Aim::new(1, Score::new(90.0)) };
    assert!(
        aim.steer(Model::built_in())
            .unwrap()
            .shortfall(aim.target)
            .unwrap()
            .contains("90 was out of reach with 2 rooms")
    );
}

#[test]
fn the_learned_policy_builds_harder_puzzles_and_either_can_start_the_search() {
    let size = Size::new(8, 3).unwrap();
    let [random, learned] = [Policy::Random, Policy::Learned].map(|policy| {
        assert!(
            check(
                &generate(Request { policy: Some(policy), ..Request::new(1, 8, 3).unwrap() })
                    .unwrap()
            )
            .is_fair()
        );
        let graphs =
            (0..200).map(|seed| policy.solution_down_2(size, &mut stream(seed, "test", 0)));
        graphs.map(|graph| Model::built_in().rate_graph(&graph).unwrap().points()).sum::<f64>()
    });
    assert!(learned > random, "{learned} {random}");
}

#[test]
fn difficulty_rises_after_easy_levels_and_falls_after_frustrating_or_slow_ones() {
    let start = Adapter { target: Score::new(50.0), step: 0.0 };
    let step = |frustration, seconds| {
        start.after(Effort { frustration, seconds }, 100.0).target.points() - 50.0
    };
    assert!(
        step(0, 100.0) > 0.0
            && step(2, 100.0) == 0.0
            && step(6, 100.0) < 0.0
            && step(2, 300.0) < 0.0
    );
    let end = (0..99).fold(start, |adapter, _| adapter.after(Effort::default(), 100.0));
    assert_eq!(end.target, Score::new(95.0));
}
