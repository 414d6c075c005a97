//! Going on from a checkpoint after a crash.

use KeyCode::*;
use rescue_levels::level::sketch;
use rescue_study::Intent;
use rescue_study::protocol::Study;

use super::*;
use crate::game::sim::{Health, Person};
use crate::game::telemetry::{CheckpointRule, Checkpoints};
use crate::game::{Flight, Opening, Playtest};

/// Red, a person, and behind the red door a pad and another person.
const ROWS: [&str; 5] = [
    "######################",
    "#........1...........#",
    "#........1...........#",
    "#.S.b..p.1.f......p.X#",
    "######################",
];

fn flying_the_rows(folder: &TempDir) -> Rig {
    let mut rig = Rig::new(folder.path(), 10.0);
    let read = Some(sketch::level(&ROWS).into());
    rig.order(Order::Fly(Mission::File { path: "a".into(), read }));
    rig.until_flying();
    rig
}

impl Rig {
    /// Flies right until the first refuelling, and then hovers until the tank is dry.
    fn crash_after_the_pad(&mut self) -> Attempt {
        self.key(ArrowRight, ButtonState::Pressed);
        while !self
            .attempt()
            .events
            .iter()
            .any(|event| matches!(event.kind, EventKind::Refuel { .. }))
        {
            assert_eq!(self.page(), Page::FLYING);
            self.frame();
        }
        // Move clear of the pad, or the helicopter would sink onto it.
        self.frames(6);
        self.key(ArrowRight, ButtonState::Released);
        self.key(ArrowUp, ButtonState::Pressed);
        self.frames(5);
        self.key(ArrowUp, ButtonState::Released);
        while self.attempt().outcome != Outcome::Died {
            self.frame();
        }
        let crashed = self.attempt().clone();
        // One second.
        self.frames(10);
        assert_eq!((self.page(), self.attempt().ticks.0), (Page::FLYING, 0));
        crashed
    }
}

#[test]
fn a_participant_whose_game_is_killed_goes_on_from_the_pad_and_an_old_window_follows() {
    let folder = tempdir().unwrap();
    let (path, level) = (folder.path().join("study.json"), sketch::level(&ROWS));
    std::fs::write(folder.path().join("a.json"), level.to_json(Format::Native)).unwrap();
    std::fs::write(
        &path,
        r#"{"consent": "ok", "checkpoints": true, "levels": ["a.json", "a.json"]}"#,
    )
    .unwrap();
    let open = |keys: &[KeyCode]| {
        let opening = Opening::study(Study::load(&path, |_| {}).unwrap(), default());
        let mut rig = Rig::opening(opening, folder.path(), 10.0);
        rig.frames(5);
        rig.tap(keys);
        rig.until_flying();
        rig
    };
    let mut killed = open(&[ArrowDown, Enter, Enter]);
    killed.key(ArrowRight, ButtonState::Pressed);
    while !killed
        .attempt()
        .events
        .iter()
        .any(|event| matches!(event.kind, EventKind::Refuel { .. }))
    {
        killed.frame();
    }
    killed.key(ArrowRight, ButtonState::Released);
    killed.frames(25);
    killed.settle();
    drop(killed);

    let [mut old, mut rig] = [(); 2].map(|()| open(&[Enter]));
    assert_eq!(rig.count::<Person>(), 1);
    rig.key(ArrowRight, ButtonState::Pressed);
    rig.until(Phase::Completed.into());
    rig.settle();
    assert_eq!(rescue_study::play::buttons_pressed(&rig.attempt().history()).len(), 1);
    old.until(Page::Study);
    old.frames(3);
    old.tap(&[Enter]);
    old.until_flying();
    assert_eq!(
        (old.session().mission.title(), old.count::<Person>()),
        ("Level 2 of 2".to_owned(), 2)
    );
}

#[test]
fn a_crash_goes_on_from_the_pad_with_its_color_and_people_and_r_starts_again() {
    let folder = tempdir().unwrap();
    let mut rig = flying_the_rows(&folder);
    let crashed = rig.crash_after_the_pad();
    rig.frames(20);
    assert_eq!(rig.attempt().ticks.0, 0, "the sim waits for the first input");
    let checkpoint = rig.attempt().checkpoint.clone().unwrap();
    assert_eq!(
        (rig.page(), rig.count::<Person>(), checkpoint.elapsed),
        (Page::FLYING, 1, crashed.ticks)
    );
    let world = rig.app.world_mut();
    assert!(world.query::<&crate::game::sim::Gate>().single(world).unwrap().is_open);
    assert_eq!(world.query::<&Health>().single(world).unwrap().points, 3);
    rig.toggle_autopilot();
    rig.until(Phase::Completed.into());
    rig.tap(&[KeyR]);
    assert_eq!((rig.count::<Person>(), &rig.attempt().checkpoint), (2, &None));
    rig.quit();
    let logs = logs(&folder);
    let resumed = &logs[1].attempts[0];
    assert_eq!(resumed.first_difference(&replay(&logs[1].levels[0].level, resumed)), None);
}

#[test]
fn a_study_restarts_the_level_unless_its_file_asks_for_checkpoints() {
    for (key, waiting) in [("", 2), (r#", "checkpoints": true"#, 1)] {
        let folder = tempdir().unwrap();
        let path = folder.path().join("s.json");
        std::fs::write(folder.path().join("a.json"), sketch::level(&ROWS).to_json(Format::Native))
            .unwrap();
        std::fs::write(&path, format!(r#"{{"consent": "ok", "levels": ["a.json"]{key}}}"#))
            .unwrap();
        let opening = Opening::study(Study::load(&path, |_| {}).unwrap(), default());
        let mut rig = Rig::opening(opening, folder.path(), 10.0);
        rig.frames(5);
        rig.tap(&[ArrowDown, Enter, Enter]);
        rig.until_flying();
        rig.crash_after_the_pad();
        assert_eq!(rig.count::<Person>(), waiting);
        let undone = rig.get::<crate::game::session::Attempts>().undone.unwrap();
        let lost = waiting as u32 - 1;
        assert_eq!((undone.from.is_some(), undone.moves, undone.rescues), (lost == 0, lost, lost));
    }
}

#[test]
fn a_pad_from_which_the_level_cannot_be_finished_is_no_checkpoint() {
    // Green shuts the red door for good, which matters only if someone is left behind it.
    for (floor, is_kept) in [("#...S.b..1.c...f.....X#", true), ("#p..S.b..1.c...f.....X#", false)]
    {
        let (rock, air) = ("#######################", "#........1............#");
        let course = crate::game::sim::Course::new(sketch::level(&[rock, air, air, floor, rock]));
        let mut flight = Flight::on(course, default());
        Checkpoints::keep(&mut flight.world, CheckpointRule::Pads);
        while !flight
            .attempt()
            .events
            .iter()
            .any(|event| matches!(event.kind, EventKind::Refuel { .. }))
        {
            assert!(flight.attempt().ticks.0 < 2000);
            flight.step(Intent::new(0.5, 0.2, false));
        }
        assert_eq!(
            flight.world.resource::<Checkpoints>().after(flight.attempt()).is_some(),
            is_kept
        );
    }
}

#[test]
fn every_checkpoint_of_a_clumsy_pilot_replays_exactly_and_can_be_finished() {
    let mut resumed = 0;
    for seed in 0..6 {
        let level = generate(format!("RE2-8-3-{seed}-E4").parse().unwrap()).unwrap();
        let log =
            Playtest { checkpoints: true, ..Playtest::new(Skill::Novice, seed) }.run(&level, "");
        assert_eq!(PlayLog::parse(&log.to_json()).unwrap(), log);
        assert!(log.attempts.last().unwrap().solution(&level).is_some());
        for attempt in log.attempts.iter().filter(|attempt| attempt.checkpoint.is_some()) {
            assert_eq!(&replay(&level, attempt), attempt);
            resumed += 1;
        }
    }
    assert!(resumed >= 3, "{resumed}");
}

#[test]
fn the_replay_shows_the_whole_flight_and_leaves_the_result_as_it_was() {
    let folder = tempdir().unwrap();
    let mut rig = flying_the_rows(&folder);
    let crashed = rig.crash_after_the_pad();
    rig.key(ArrowRight, ButtonState::Pressed);
    rig.until(Phase::Completed.into());
    rig.key(ArrowRight, ButtonState::Released);
    let finished = rig.attempt().clone();
    rig.order(Order::WatchReplay);
    rig.frames(3);
    for flown in [&crashed, &finished] {
        let frames = (0..1000).find(|_| {
            rig.frame();
            rig.attempt().first_difference(flown).is_none()
        });
        assert!(frames.is_some_and(|frames| frames > 10));
    }
    rig.tap(&[ArrowLeft, ArrowLeft]);
    rig.frames(10);
    assert!(rig.attempt().checkpoint.is_none());
    rig.tap(&[Escape]);
    assert_eq!((rig.page(), rig.count::<Person>()), (Phase::Completed.into(), 0));
}

#[test]
fn a_crash_far_from_any_pad_goes_on_from_the_last_rescue() {
    let (folder, rock, air) = (tempdir().unwrap(), "################", "#........1.....#");
    let read = Some(sketch::level(&[rock, air, air, "#.S.b..p.1..p.X#", rock]).into());
    let mut rig = Rig::new(folder.path(), 10.0);
    rig.order(Order::Fly(Mission::File { path: "a".into(), read }));
    rig.until_flying();
    rig.key(ArrowRight, ButtonState::Pressed);
    while rig.count::<Person>() == 2 {
        rig.frame();
    }
    rig.key(ArrowRight, ButtonState::Released);
    rig.tap(&[ArrowUp, ArrowUp]);
    assert!((0..900).any(|_| (rig.frame(), rig.attempt().checkpoint.is_some()).1));
    let undone = rig.get::<crate::game::session::Attempts>().undone.unwrap();
    assert_eq!((undone.moves, undone.rescues, rig.count::<Person>()), (0, 0, 1));
    rig.toggle_autopilot();
    rig.until(Phase::Completed.into());
    rig.quit();
}

#[test]
fn the_expert_finishes_from_the_checkpoint_after_each_step_with_no_move_to_spare() {
    use rescue_study::play::moves_made;

    use crate::game::pilot::Autopilot;
    use crate::game::telemetry::Takeoff;
    for seed in 0..6 {
        let level = generate(format!("RE3-5-3-{seed}-L{}", 1 + seed % 3).parse().unwrap()).unwrap();
        let course = crate::game::sim::Course::new(level);
        let expert = || Autopilot::new(&course, Skill::Expert, 1);
        let (mut flight, mut pilot) = (Flight::on(course.clone(), default()), expert());
        Checkpoints::keep(&mut flight.world, CheckpointRule::EveryStep);
        let mut taken: Vec<rescue_study::play::Checkpoint> = Vec::new();
        while !flight.is_over() {
            let intent = flight.inspect(|sim| pilot.fly(sim)).unwrap();
            flight.step(intent);
            taken.extend(flight.world.resource::<Checkpoints>().after(flight.attempt()));
            taken.dedup_by_key(|checkpoint| (checkpoint.at, checkpoint.events.len()));
        }
        let moves = |attempt: &Attempt| moves_made(&attempt.history(), course.graph()).unwrap();
        taken.retain(|checkpoint| checkpoint.follows_a_step());
        assert!(taken.len() as u32 >= moves(flight.attempt()), "{seed}");
        for from in taken {
            let mut rest = Flight::on(course.clone(), Takeoff { from: Some(from), ..default() });
            rest.hand_to(&mut expert(), |_| false);
            let (ended, par) = (rest.attempt(), course.graph().unwrap().par());
            assert_eq!((ended.outcome, moves(ended)), (Outcome::Completed, par), "{seed}");
            assert_eq!(&replay(&course.level, ended), ended);
        }
    }
}
