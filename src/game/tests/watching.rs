//! Watching a log.

use KeyCode::*;
use rescue_study::{RulesVersion, Tick};

use super::*;
use crate::game::Opening;
use crate::game::sim::{FlightState, Gate, Person};
use crate::game::view::{DrawnAt, Look, PartOf};

fn watching(log: &PlayLog) -> (Rig, TempDir) {
    let (folder, attempt) = (tempdir().unwrap(), log.attempts.last().unwrap().clone());
    let played = Box::new(log.level(attempt.level).unwrap().clone());
    let mut rig = Rig::opening(
        Opening::Watch { played, attempt: Box::new(attempt), loss: None },
        folder.path(),
        60.0,
    );
    rig.until(Page::Replay);
    (rig, folder)
}

fn expert_log() -> PlayLog {
    playtest(&generate(request()).unwrap(), "cave", Skill::Expert, 1)
}

impl Rig {
    fn playback(&mut self) -> &mut Playback {
        match &mut self.app.world_mut().resource_mut::<Session>().into_inner().driver {
            Driver::Replay(playback) => playback,
            _ => panic!("no replay"),
        }
    }

    fn seek(&mut self, to: Tick) {
        self.playback().is_paused = true;
        self.playback().seek(to);
        self.frames(to.0 / 600 + 2);
        assert_eq!(self.attempt().ticks, to);
    }

    /// Every part of every gate as it is drawn, and the tiles that the map shows.
    fn scene(&mut self) -> (Vec<String>, u32) {
        let world = self.app.world_mut();
        let mut parts = world.query::<(&PartOf, &Look)>();
        let of_gates = parts.iter(world).filter(|(owner, _)| world.get::<Gate>(owner.0).is_some());
        let mut looks: Vec<String> = of_gates.map(|(_, look)| format!("{look:?}")).collect();
        looks.sort();
        (looks, (**self.get::<Explored>()).0.count())
    }
}

#[test]
fn a_log_from_another_build_is_shown_as_it_was_recorded() {
    let mut steered = expert_log();
    assert_eq!(steered.attempts[0].rules, Some(RulesVersion::CURRENT));
    steered.attempts[0].pilot.assist = true;
    let mut input = rescue_study::Input::default();
    for (tick, intent) in steered.attempts[0].input.intents().enumerate() {
        input.push(if tick < 100 { intent } else { rescue_study::Intent::new(1.0, 0.0, true) });
    }
    steered.attempts[0].input = input;
    let old = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/log-1.json");
    for log in [steered, PlayLog::load(old).unwrap()] {
        let (recorded, (mut rig, _folder)) = (log.attempts.last().unwrap(), watching(&log));
        assert!(!rig.app.world().resource::<FlightState>().is_scripted);
        rig.seek(recorded.ticks);
        let shown = rig.attempt();
        assert_eq!(
            (&shown.path, &shown.events, shown.outcome),
            (&recorded.path, &recorded.events, recorded.outcome)
        );
        assert!(rig.app.world().resource::<FlightState>().is_scripted);
        assert_eq!(rig.count::<Person>() == 0, recorded.outcome == Outcome::Completed);
    }
}

#[test]
fn a_seek_either_way_draws_what_playing_straight_through_draws() {
    let log = expert_log();
    let mut events = log.attempts[0].events.iter();
    let press = events.find(|event| matches!(event.kind, EventKind::Press { .. })).unwrap();
    let (mut straight, _folder) = watching(&log);
    straight.frames(2);
    let at_start = straight.scene();
    straight.frames(press.tick.0 + 60);
    let (tick, wanted) = (straight.attempt().ticks, straight.scene());
    assert!(wanted.0 != at_start.0);

    let (mut rig, _folder) = watching(&log);
    rig.seek(tick);
    assert!(rig.scene() == wanted);
    rig.seek(log.attempts[0].ticks);
    rig.seek(tick);
    assert!(rig.scene() == wanted);
}

#[test]
fn a_finished_flight_is_never_drawn_in_the_rock() {
    for seed in 0..4 {
        let log = playtest(&generate(request().later(seed)).unwrap(), "cave", Skill::Expert, 1);
        let (mut rig, _folder) = watching(&log);
        rig.seek(log.attempts[0].ticks);
        rig.playback().is_paused = false;
        for _ in 0..70 {
            rig.frame();
            let world = rig.app.world_mut();
            let at = world.query_filtered::<&DrawnAt, With<Hull>>().single(world).unwrap().0;
            let under = crate::game::sim::hull::tiles_under(at, -4.0);
            assert!(!rig.session().course.solid.any_in(under), "{seed} {at}");
        }
    }
}

#[test]
fn a_replay_pauses_changes_speed_and_seeks_both_ways() {
    let log = expert_log();
    let (attempt, (mut rig, folder)) = (&log.attempts[0], watching(&log));
    let tick = |rig: &Rig| {
        let Tick(tick) = rig.attempt().ticks;
        assert_eq!(rig.position(), attempt.path[tick as usize]);
        tick
    };
    rig.frames(20);
    rig.tap(&[Space]);
    let paused = tick(&rig);
    rig.tap(&[ArrowRight, ArrowRight]);
    assert_eq!(tick(&rig), paused + 600);
    rig.tap(&[ArrowLeft]);
    assert_eq!(tick(&rig), paused + 300);
    rig.tap(&[ArrowUp, Space]);
    let before = tick(&rig);
    rig.frames(50);
    assert!((tick(&rig) - before).abs_diff(100) <= 1);
    rig.tap(&[Escape]);
    assert_eq!(rig.page(), Page::Title);
    rig.quit();
    assert!(!folder.path().join("logs").exists());
}
