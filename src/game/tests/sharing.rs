//! Two copies of the game on one data folder.

use std::collections::BTreeMap;

use rand::RngExt;
use rescue_levels::level::sketch;
use rescue_levels::random::stream;
use rescue_study::Tick;

use super::*;
use crate::game::modes::daily::{Dailies, Try, TryId};
use crate::game::profile::Record;

const DAY: Day = Day(20_808);

fn stored<T: serde::de::DeserializeOwned + Default>(folder: &TempDir, name: &str) -> T {
    let bytes = std::fs::read(folder.path().join(name));
    bytes.map_or(T::default(), |bytes| serde_json::from_slice(&bytes).unwrap())
}

impl Rig {
    fn open_lane(&mut self, length: usize, assist: bool) {
        let (rock, air) = ("#".repeat(length + 4), format!("#S{}X#", ".".repeat(length)));
        self.app.world_mut().resource_mut::<Settings>().assist = assist;
        let read = Some(sketch::level(&[&rock, &air, &rock]).into());
        self.order(Order::Fly(Mission::File { path: "lane".into(), read }));
        self.frames(2);
        self.until_flying();
    }

    fn finish_lane(&mut self, dawdling: u32) {
        self.start_the_clock();
        self.frames(dawdling);
        self.key(KeyCode::ArrowRight, ButtonState::Pressed);
        self.until(Phase::Completed.into());
        self.key(KeyCode::ArrowRight, ButtonState::Released);
    }
}

#[test]
fn no_result_is_lost_or_made_worse_by_a_second_copy_or_a_kill() {
    for seed in 0..3 {
        let (folder, mut random) = (tempdir().unwrap(), stream(seed, "two copies", 0));
        let mut copies = [(); 2].map(|()| Rig::new(folder.path(), 10.0));
        let (mut best, mut first_finish) = (BTreeMap::new(), None);
        for _ in 0..30 {
            let rig = &mut copies[random.random_range(0..2)];
            match random.random_range(0..8) {
                0 => *rig = Rig::new(folder.path(), 10.0),
                1..=3 => {
                    rig.open_lane(random.random_range(3..5), random.random());
                    rig.finish_lane(random.random_range(0..20));
                    let Attempt { level, pilot, ticks, .. } = *rig.attempt();
                    let old = best.entry((level, pilot.assist)).or_insert(ticks);
                    *old = ticks.min(*old);
                }
                action => {
                    if !rig.is_flying(DAY.request()) {
                        rig.order(Order::Fly(DailyLevel::of(DAY).into()));
                        rig.until(Submenu::Map.into());
                        rig.tap(&[KeyCode::Tab]);
                    }
                    if action == 4 && !best.is_empty() {
                        rig.toggle_autopilot();
                        rig.until(Phase::Completed.into());
                    } else {
                        rig.start_the_clock();
                        rig.frames(random.random_range(10..50));
                    }
                }
            }
            rig.settle();
            rig.frame();
            rig.settle();

            let progress: Progress = stored(&folder, "progress.json");
            for (&(level, assist), &time) in &best {
                assert_eq!(progress.records[&level].best_for(assist), Some(time));
                let ghost = PlayLog::load(
                    rig.get::<crate::game::profile::Store>().best_flights().path(level, assist),
                );
                assert_eq!(ghost.unwrap().attempts[0].ticks, time);
            }
            let dailies: Dailies = stored(&folder, "daily.json");
            let score = dailies.score(DAY).unwrap_or(dailies.sum_of_tries(DAY));
            if score.time.0 == 0 {
                continue;
            }
            if let Some(first) = first_finish {
                assert_eq!(score, first);
            } else {
                let daily = logs(&folder).into_iter().filter(|log| log.levels[0].name != "lane");
                assert_eq!(score.time.0, daily.map(|log| log.attempts[0].ticks.0).sum::<u32>());
                first_finish = Some(score).filter(|score| score.is_finished);
            }
        }
    }
}

/// The second copy makes its changes before it has seen the first one's.
#[test]
fn changes_that_are_saved_at_the_same_moment_are_merged() {
    let (folder, level) = (tempdir().unwrap(), LevelId::of(&Level::blank()));
    let mut copies = [(); 2].map(|()| Rig::new(folder.path(), 10.0));
    for (rig, size) in copies.iter_mut().zip([3, 5]) {
        let world = rig.app.world_mut();
        let record = Record { best: Some(Tick(size)), moves: Some(10 - size), ..default() };
        world.resource_mut::<Progress>().records.insert(level, record);
        for (day, is_finished) in [(1, false), (2, size == 3), (3, true)] {
            world.resource_mut::<Dailies>().note(
                Day(day),
                TryId(size.into()),
                Try { moves: size, is_finished, ..default() },
            );
        }
        rig.frame();
        rig.settle();
    }
    for rig in &mut copies {
        rig.frames(2);
        let record = &rig.get::<Progress>().records[&level];
        assert_eq!((record.best, record.moves), (Some(Tick(3)), Some(5)));
        let dailies = rig.get::<Dailies>();
        let scores = [1, 2, 3].map(|day| dailies.score(Day(day)).map(|score| score.moves));
        assert_eq!((scores, dailies.sum_of_tries(Day(1)).moves), ([None, Some(3), Some(3)], 8));
    }
}

#[test]
fn a_past_day_is_flown_from_the_calendar_and_marked_as_late() {
    use KeyCode::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 10.0);
    rig.frames(5);
    rig.tap(&[ArrowDown, ArrowDown, Enter, ArrowDown, Enter]);
    rig.until(Submenu::Map.into());
    let day = Day::today().earlier(21);
    assert_eq!(rig.session().mission.title(), Mission::from(DailyLevel::of(day)).title());
    rig.tap(&[Tab, ArrowUp, KeyR]);
    assert!(rig.get::<Dailies>().sum_of_tries(day).is_late);
}

#[test]
fn a_slowed_flight_takes_longer_sets_no_time_and_says_so_in_its_log() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 10.0);
    rig.app.world_mut().resource_mut::<Settings>().speed = Percent(50);
    rig.open_lane(6, false);
    rig.start_the_clock();
    let before = rig.attempt().ticks.0;
    rig.frames(20);
    assert!((rig.attempt().ticks.0 - before).abs_diff(60) <= 1);
    rig.app.world_mut().resource_mut::<Settings>().speed = Percent(100);
    rig.finish_lane(0);
    let record = rig.get::<Progress>().records.values().next().unwrap().clone();
    assert_eq!((record.fastest(), record.moves), (None, Some(0)));
    rig.quit();
    assert_eq!(logs(&folder)[0].attempts[0].pilot.speed, Some(50));
}
