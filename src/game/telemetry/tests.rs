use rescue_levels::generate::{Request, generate};
use rescue_levels::level::{Level, ObjectKind};
use rescue_study::*;

use super::*;

fn level(seed: u64, rooms: u8, colors: u8) -> Level {
    generate(Request::new(seed, rooms, colors).unwrap()).unwrap()
}

#[test]
fn a_flight_by_intents_alone_reaches_the_exit_and_is_found_in_the_saved_log() {
    let level = level(11, 6, 2);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.json");
    std::fs::write(&path, playtest(&level, "cave", Skill::Expert, 1).to_json()).unwrap();
    let log = PlayLog::load(&path).unwrap();
    let [attempt] = &log.attempts[..] else { panic!("{} attempts", log.attempts.len()) };

    let mut flight = Flight::new(&log.level(attempt.level).unwrap().level);
    attempt.input.intents().for_each(|intent| _ = flight.step(intent));
    assert_eq!(
        (flight.attempt().outcome, &flight.attempt().path),
        (Outcome::Completed, &attempt.path)
    );
    let exit = level.object(level.all(ObjectKind::Exit).next().unwrap());
    assert_eq!(attempt.path[0].point(), level.start().centre());
    assert!(attempt.path.last().unwrap().point().distance(exit.centre()) < 40.0);

    let count = |test: fn(&EventKind) -> bool| {
        attempt.events.iter().filter(|event| test(&event.kind)).count()
    };
    assert_eq!(
        count(|kind| matches!(kind, EventKind::Rescue { .. })),
        level.all(ObjectKind::Person).count()
    );
    assert!(
        count(|kind| matches!(kind, EventKind::Press { .. })) >= 2
            && count(|kind| matches!(kind, EventKind::EnterRoom { .. })) >= 5
    );
    assert!(
        attempt.pilot.simulated
            && attempt.events.iter().all(|event| attempt.path[event.tick.0 as usize] == event.at)
    );
}

#[test]
fn the_expert_finishes_every_size_by_one_of_the_graphs_solutions() {
    for (seed, (rooms, colors)) in
        (40..).zip([(2, 1), (3, 2), (4, 3), (5, 4), (7, 1), (8, 3), (12, 4), (16, 2), (24, 4)])
    {
        let level = level(seed, rooms, colors);
        let attempt = playtest(&level, "cave", Skill::Expert, 1).attempts.pop().unwrap();
        let taken = attempt
            .solution(&level)
            .unwrap_or_else(|| panic!("{:?} was not completed", level.origin()));
        assert!(level.plan().unwrap().graph.solutions(10).contains(&taken), "{:?}", level.origin());
    }
}

#[test]
fn less_skill_takes_longer_and_gets_hurt_more() {
    let [expert, average, novice] = [Skill::Expert, Skill::Average, Skill::Novice].map(|skill| {
        let attempts: Vec<Attempt> = (0..4)
            .flat_map(|seed| playtest(&level(seed, 6, 2), "cave", skill, seed).attempts)
            .collect();
        assert!(
            attempts.iter().filter(|attempt| attempt.outcome == Outcome::Completed).count() >= 3,
            "{skill}"
        );
        (
            attempts.iter().map(Attempt::seconds).sum::<f32>(),
            attempts.iter().map(Attempt::damage).sum::<usize>(),
        )
    });
    assert!(
        expert.0 < average.0
            && average.0 < novice.0
            && expert.1 < average.1
            && average.1 < novice.1,
        "{expert:?} {average:?} {novice:?}"
    );
}

#[test]
fn a_replay_matches_and_any_change_is_found_at_its_tick() {
    let level = level(3, 5, 2);
    let log = playtest(&level, "cave", Skill::Novice, 2);
    for attempt in &log.attempts {
        assert_eq!(&replay(&level, attempt), attempt);
    }
    let sound = &log.attempts[0];
    let (mut moved, mut corrupt, mut silent) = (sound.clone(), sound.clone(), sound.clone());
    moved.path[77].x += 1;
    corrupt.checksums[3].0 ^= 1;
    let dropped = silent.events.remove(0);
    let found =
        [moved, corrupt, silent].map(|changed| changed.first_difference(&replay(&level, &changed)));
    assert_eq!(found, [Some(Tick(77)), Some(Tick(120)), Some(dropped.tick)]);
}

#[test]
fn the_expert_is_not_held_up_by_a_calm_enemy_in_its_way() {
    let shaft = "###...###";
    let rows = [
        "#########",
        "#...S...#",
        shaft,
        shaft,
        shaft,
        shaft,
        "###g..###",
        shaft,
        shaft,
        "#...X...#",
        "#########",
    ];
    for shift in (0..64).step_by(8) {
        let mut level = rescue_levels::level::sketch::level(&rows);
        level.objects[0].at.x += shift;
        let log = playtest(&level, "shaft", Skill::Expert, 1);
        assert!(
            log.attempts.len() == 1 && log.attempts[0].seconds() < 12.0,
            "{shift}: {:?}",
            log.attempts[0].events
        );
    }
}

#[test]
fn the_puzzled_pilot_finishes_and_wastes_presses_only_where_there_is_a_choice() {
    let wasted = |code: &str| {
        let waste = |seed| {
            let level = generate(code.parse::<Request>().unwrap().later(seed)).unwrap();
            let log = Playtest { checkpoints: true, ..Playtest::new(Skill::Puzzled, seed) }
                .run(&level, "");
            let last = log.attempts.last().unwrap();
            assert_eq!(last.outcome, Outcome::Completed, "{code} {seed}");
            rescue_study::play::buttons_pressed(&last.history()).len() as u32
                - rescue_levels::level::check(&level).measures.unwrap().depth
        };
        (0..4).map(waste).sum::<u32>()
    };
    let [plain, forked] = ["RE2-4-1-0-E0", "RE2-12-4-0-E0"].map(wasted);
    assert!(plain == 0 && forked >= 4, "{plain} {forked}");
}

#[test]
fn the_expert_does_not_leave_someone_behind_and_go_round_again() {
    let level = generate("RE2-8-3-1".parse().unwrap()).unwrap();
    let attempt = playtest(&level, "", Skill::Expert, 1).attempts.pop().unwrap();
    assert_eq!(rescue_study::play::buttons_pressed(&attempt.events).len(), 6);
}

/// `SOLVER_LEVELS=500` gives the full sweep.
#[test]
fn the_expert_finishes_in_the_fewest_moves() {
    use rescue_levels::level::PuzzleGraph;
    let count = std::env::var("SOLVER_LEVELS").map_or(18, |count| count.parse().unwrap());
    let (mut finished, mut in_par) = (0, 0);
    for request in rescue_levels::generate::samples::of_every_kind(count) {
        let level = generate(request).unwrap();
        let (graph, last) = (
            PuzzleGraph::of(&level).unwrap(),
            playtest(&level, "", Skill::Expert, 1).attempts.pop().unwrap(),
        );
        let moves = rescue_study::play::moves_made(&last.events, Some(&graph));
        finished += usize::from(last.outcome == Outcome::Completed);
        match last.outcome == Outcome::Completed && moves == Some(graph.par()) {
            true => in_par += 1,
            false => println!(
                "{request}: {:?} after {moves:?} moves, of par {}",
                last.outcome,
                graph.par()
            ),
        }
    }
    println!("of {count}, {finished} finished and {in_par} took the fewest moves");
    assert!(200 * finished >= 199 * count && 100 * in_par >= 99 * count);
}

#[test]
fn the_autopilot_makes_the_moves_that_it_is_given_and_no_others() {
    use rand::seq::IteratorRandom;
    use rescue_levels::level::{NodeId, PuzzleGraph};
    for seed in 0..8 {
        let level = generate(format!("RE3-5-3-{seed}").parse().unwrap()).unwrap();
        let graph = PuzzleGraph::of(&level).unwrap();
        let random = &mut rescue_levels::random::stream(seed, "moves", 0);
        let (mut way, mut here) = (Vec::new(), NodeId::START);
        for _ in 0..5 {
            way.extend(graph.moves(here).choose(random));
            here = way.last().unwrap().target;
        }
        way.extend(graph.shortest_way(here).unwrap().into_iter().filter(|_| seed % 2 == 0));
        let objects = Vec::from_iter(way.iter().map(|step| step.object));
        let flown = Playtest::new(Skill::Expert, 1)
            .run_moves(&level, "", &objects)
            .unwrap()
            .attempts
            .pop()
            .unwrap();
        assert_eq!(graph.walk(&rescue_study::play::controls_used(&flown.events)), way, "{seed}");
        let finishes = graph.moves_left(way.last().unwrap().target) == Some(0);
        assert_eq!(flown.outcome == Outcome::Completed, finishes, "{seed}");
    }
}
