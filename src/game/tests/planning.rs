//! Planning on the map.

use rescue_levels::level::{NodeId, ObjectId};

use super::*;
use crate::game::session::{Attempts, PlanEdit, Planner, Slip};

fn steps(rig: &Rig) -> usize {
    rig.get::<Planner>().chain.as_ref().unwrap().steps.len()
}

#[test]
fn a_level_opens_on_its_whole_map_where_keys_and_a_gamepad_chain_moves() {
    use KeyCode::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    rig.ask_for("RE3-5-3-1".parse().unwrap());
    rig.until(Submenu::Map.into());
    rig.frames(5);
    let tiles = rig.session().level().frame().bounds().area();
    assert_eq!((**rig.get::<Explored>()).0.count() as i32, tiles);
    rig.tap(&[Space, ArrowRight, Enter, Space, Backspace]);
    assert_eq!(steps(&rig), 2);
    let gamepad = rig.plug_in();
    rig.press(gamepad, &[GamepadButton::South, GamepadButton::South, GamepadButton::West]);
    assert_eq!((steps(&rig), rig.attempt().ticks.0), (3, 0));

    // The plan is still there after a flight and a new start, and not in the next level.
    rig.tap(&[Tab]);
    rig.frames(20);
    rig.tap(&[KeyR, Tab]);
    assert_eq!((rig.page(), steps(&rig)), (Submenu::Map.into(), 3));
    rig.ask_for(request());
    rig.until(Page::Loading);
    rig.until(Submenu::Map.into());
    rig.frames(2);
    assert!(!rig.get::<Planner>().has_plan());
    assert_eq!((**rig.get::<Explored>()).0.complement().count(), 0);
}

pub(super) fn on_the_map(folder: &TempDir, code: &str) -> Rig {
    let mut rig = Rig::new(folder.path(), 15.0);
    rig.ask_for(code.parse().unwrap());
    rig.until(Submenu::Map.into());
    rig.frames(3);
    rig
}

pub(super) fn chain(rig: &Rig) -> Vec<ObjectId> {
    rig.get::<Planner>().chain.as_ref().unwrap().objects()
}

pub(super) fn plan(rig: &mut Rig, moves: &[ObjectId]) {
    rig.app.world_mut().write_message_batch(moves.iter().copied().map(PlanEdit::Add));
    rig.frames(2);
    assert!(chain(rig).ends_with(moves));
}

pub(super) fn shortest(rig: &Rig) -> Vec<ObjectId> {
    rig.session()
        .graph()
        .unwrap()
        .shortest_way(NodeId::START)
        .unwrap()
        .iter()
        .map(|step| step.object)
        .collect()
}

#[test]
fn no_slip_crash_restart_look_or_reload_loses_a_plan() {
    use KeyCode::*;
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use crate::game::pilot::Autopilot;
    let (mut slips, mut crashes) = (0, 0);
    for seed in 1..4 {
        let (folder, code, mut random) = (
            tempdir().unwrap(),
            format!("RE3-5-3-{seed}"),
            rescue_levels::random::stream(seed, "slips", 0),
        );
        let mut rig = on_the_map(&folder, &code);
        let way = shortest(&rig);
        plan(&mut rig, &way);
        rig.tap(&[Tab]);
        for _ in 0..14 {
            let course = rig.session().course.clone();
            match random.random_range(0..6) {
                // A pilot flies to any move that is open, planned or not.
                0..=2 => {
                    let (graph, flown) =
                        (course.graph().unwrap(), rig.get::<Planner>().flown.clone());
                    let here = graph.walk(&flown).last().map_or(NodeId::START, |last| last.target);
                    let object =
                        Vec::from_iter(graph.moves(here)).choose(&mut random).unwrap().object;
                    let pilot = Autopilot::new(&course, Skill::Expert, seed).making(&[object]);
                    rig.app.world_mut().resource_mut::<Session>().driver =
                        Driver::Autopilot(pilot.into());
                    (0..600).any(|_| (rig.frame(), rig.get::<Planner>().flown != flown).1);
                }
                // The hull is left to run out of fuel.
                3 => {
                    rig.tap(&[ArrowUp]);
                    rig.key(ArrowUp, ButtonState::Pressed);
                    let started = rig.attempt().started;
                    (0..3000).any(|_| (rig.frame(), rig.attempt().started != started).1);
                    rig.key(ArrowUp, ButtonState::Released);
                    crashes += usize::from(rig.get::<Attempts>().undone.is_some());
                }
                4 => rig.tap(&[KeyR]),
                _ => {
                    rig.quit();
                    rig = on_the_map(&folder, &code);
                    rig.tap(&[Tab]);
                }
            }
            if rig.page() != Page::FLYING {
                rig.tap(&[KeyR]);
            }
            rig.tap(&[Tab]);
            rig.frames(2);
            let (planner, left) = (rig.get::<Planner>(), chain(&rig));
            assert!(way.ends_with(&left), "{seed}: {left:?} of {way:?}");
            match planner.slip() {
                None if way.starts_with(&planner.flown) => {
                    assert_eq!([&planner.flown[..], &left].concat(), way)
                }
                None => {}
                Some(slip) => {
                    assert_eq!(
                        slip,
                        if left.is_empty() {
                            Slip::LeavesNothing
                        } else {
                            Slip::Leaves(left.len())
                        }
                    );
                    assert!(left.is_empty() || planner.chain.as_ref().unwrap().finishes());
                    slips += 1;
                }
            }
            rig.tap(&[Tab]);
        }
        rig.tap(&[KeyR, Tab]);
        assert_eq!(chain(&rig), way, "{seed}");
    }
    assert!(slips > 2 && crashes > 1, "{slips} slips, {crashes} crashes");
}

#[test]
fn a_plan_that_the_autopilot_flies_earns_its_moves_and_no_time_and_the_log_says_so() {
    use KeyCode::*;
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, "RE3-5-3-1");
    let way = shortest(&rig);
    plan(&mut rig, &way);
    rig.tap(&[Delete, KeyY, KeyY, KeyH]);
    assert_eq!(chain(&rig), way[..2]);
    // A plan that runs out leads back to the map.
    rig.tap(&[KeyP, KeyP, KeyP]);
    assert_eq!(rig.session().plan_flight.as_ref().unwrap().speed, 4);
    rig.until(Submenu::Map.into());
    rig.frames(2);
    assert_eq!(rig.get::<Planner>().flown, way[..2]);
    plan(&mut rig, &way[2..]);
    rig.tap(&[KeyP]);
    rig.until(Phase::Completed.into());
    let record = &rig.get::<Progress>().records[&rig.session().course.id];
    assert_eq!(
        (record.fastest(), record.moves, record.plans.len(), rig.get::<Hints>().used),
        (None, Some(way.len() as u32), 1, 1)
    );
    rig.settle();
    let finished = logs(&folder)
        .into_iter()
        .flat_map(|log| log.attempts)
        .find(|attempt| attempt.outcome == Outcome::Completed)
        .unwrap();
    assert!(finished.pilot.own_plan && finished.pilot.autopilot.is_some() && finished.pilot.hints);
    // A flight key takes over.
    rig.tap(&[KeyR]);
    rig.app.world_mut().write_message(PlanEdit::BeginWith(way.clone()));
    rig.frames(2);
    rig.tap(&[KeyP]);
    assert!(rig.session().plan_flight.is_some());
    rig.frames(5);
    rig.tap(&[ArrowUp]);
    assert!(rig.session().plan_flight.is_none() && matches!(rig.session().driver, Driver::Player));
}

#[test]
fn on_each_campaign_level_the_first_hint_marks_something_and_every_shortest_way_is_a_plan() {
    use rescue_levels::level::picture::landmarks::Landmark;

    use crate::game::pilot::{Advice, Telling};
    use crate::game::sim::Course;
    for listed in Campaign::Current.levels() {
        let course = Course::new(generate(listed.request().unwrap()).unwrap());
        let advice = Advice::on(course.graph().unwrap(), &[], Telling::Obstacle);
        let landmarks = Landmark::all(&course.level, &course.rooms);
        let words = advice.words(0, &course.level, &|id| {
            Landmark::place_of(course.level.object(id).centre(), &landmarks, &course.rooms)
        });
        println!("{}: {words}", listed.title());
        assert!(!advice.marks(&[], &course.level).is_empty(), "{}", listed.title());
        let (graph, mut pending) = (course.graph().unwrap(), vec![(NodeId::START, Vec::new())]);
        while let Some((node, way)) = pending.pop() {
            assert!(
                graph.moves_left(node) != Some(0) || graph.taken(&way).is_some(),
                "{}: {way:?}",
                listed.title()
            );
            pending.extend(
                graph
                    .moves(node)
                    .filter(|&step| graph.is_best(step))
                    .map(|step| (step.target, [&way[..], &[step.object]].concat())),
            );
        }
    }
}

#[test]
fn the_map_explains_one_thing_at_a_time_and_each_only_once() {
    use crate::game::profile::{Notebook, Topic};
    let folder = tempdir().unwrap();
    let taught = |rig: &Rig| Vec::from_iter(rig.get::<Notebook>().taught.clone());
    let mut rig = on_the_map(&folder, "RE3-4-2-1-K1");
    assert_eq!(taught(&rig), []);
    rig.tap(&[KeyCode::Space]);
    rig.frames(3);
    assert_eq!(taught(&rig), [Topic::Map]);
    rig.tap(&[KeyCode::Tab]);
    assert_eq!(taught(&rig), [Topic::Map, Topic::Draft]);
    rig.quit();
    let mut rig = on_the_map(&folder, "RE3-4-2-1-K2");
    rig.tap(&[KeyCode::Tab]);
    assert_eq!(taught(&rig), [Topic::Map, Topic::Draft, Topic::Cell]);
}

#[test]
fn a_stored_plan_and_a_record_with_no_time_still_open() {
    let folder = tempdir().unwrap();
    std::fs::write(
        folder.path().join("notebook.json"),
        include_str!("../../../tests/fixtures/notebook-1.json"),
    )
    .unwrap();
    std::fs::write(
        folder.path().join("progress.json"),
        include_str!("../../../tests/fixtures/progress-2.json"),
    )
    .unwrap();
    let rig = on_the_map(&folder, "RE3-4-3-309-K0-E0-L0-T200");
    let record = &rig.get::<Progress>().records[&rig.session().course.id];
    assert_eq!((chain(&rig), record.fastest(), record.moves), (vec![ObjectId(10)], None, Some(4)));
}

#[test]
fn a_backup_of_version_2_brings_its_plans() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    rig.app.world_mut().write_message(crate::game::host::Opened(
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/backup-2.json").into(),
    ));
    rig.frames(3);
    rig.quit();
    assert_eq!(chain(&on_the_map(&folder, "RE3-3-2-208-K0-E0-L0-T100")).len(), 1);
}

#[test]
fn thinking_is_logged_in_real_time_without_hidden_time_and_outlives_a_kill_before_the_flight() {
    use KeyCode::*;
    use rescue_study::ThoughtKind::{
        CloseMap, Hide, Hint, OpenMap, Pause, Resume, Show, Try, Undo,
    };
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 10.0);
    rig.ask_for("RE3-4-2-1".parse().unwrap());
    rig.until(Submenu::Map.into());
    rig.frames(21);
    rig.tap(&[Space, Space, Backspace]);
    for occluded in [true, false] {
        let window = rig.window();
        rig.app.world_mut().write_message(bevy::window::WindowOccluded { window, occluded });
        rig.frames(20);
    }
    rig.settle_with_the_clock_stopped();
    let seconds = |attempt: &Attempt| attempt.thinking.as_ref().unwrap().seconds();
    let journalled = &logs(&folder)[0].attempts[0];
    assert!(journalled.ticks.0 == 0 && (4.0..5.0).contains(&seconds(journalled)), "{journalled:?}");
    rig.tap(&[Tab, ArrowUp, KeyH, KeyH, Escape, Escape]);
    rig.quit();
    let log = &logs(&folder)[0];
    let (attempt, level) = (&log.attempts[0], &log.levels[0].level);
    let kinds = Vec::from_iter(
        attempt.thinking.iter().flat_map(|all| &all.events).map(|thought| thought.kind),
    );
    assert!(
        matches!(
            kinds[..],
            [
                OpenMap,
                Try { .. },
                Try { .. },
                Undo { .. },
                Hide,
                Show,
                CloseMap,
                Hint,
                Pause,
                Resume
            ]
        ),
        "{kinds:?}"
    );
    assert!((seconds(attempt) - 5.0).abs() < 0.35, "{}", seconds(attempt));
    assert_eq!(attempt.first_difference(&replay(level, attempt)), None);
}

#[test]
fn a_plan_that_was_flown_to_its_end_does_not_come_back() {
    use crate::game::Flight;
    use crate::game::pilot::{KeptPlan, recall};
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, "RE3-5-3-1");
    let way = shortest(&rig);

    // A walk that always makes the first move comes round to where it has been.
    let graph = rig.session().graph().unwrap();
    let mut walk = Vec::new();
    for _ in 0..=graph.nodes().count() {
        let here = graph.walk(&walk).last().map_or(NodeId::START, |last| last.target);
        walk.push(graph.moves(here).next().unwrap().object);
    }
    Flight::new(rig.session().level()).inspect(|sim| {
        for planned in 1..walk.len() {
            let plan = KeptPlan { moves: walk[..planned].to_vec(), flown: 0 };
            for flown in planned + 1..=walk.len() {
                assert_eq!(recall([&plan].into_iter(), &walk[..flown], sim), None);
            }
        }
    });

    plan(&mut rig, &way);
    rig.order(Order::FlyPlan);
    rig.until(Phase::Completed.into());
    rig.quit();
    assert!(!on_the_map(&folder, "RE3-5-3-1").get::<Planner>().has_plan());
}
