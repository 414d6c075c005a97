//! Expeditions, from the title's menu on.

use KeyCode::*;

use super::*;
use crate::game::modes::expedition::rules::{Expedition, Rank, Reward};
use crate::game::modes::expedition::{ExpeditionId, Expeditions, Offers};
use crate::game::pilot::Autopilot;
use crate::game::profile::{Document, Store};
use crate::game::sim::{Fuel, Health};

impl Rig {
    fn expedition(&self) -> &Expedition {
        self.get::<Expeditions>().all.values().next_back().unwrap()
    }

    fn enter_cave(&mut self, keys: &[KeyCode]) {
        self.open_cave(keys);
        self.tap(&[Tab]);
    }

    /// On the expedition's page: waits for its caves, presses `keys`, and waits for the map.
    fn open_cave(&mut self, keys: &[KeyCode]) {
        self.until(Submenu::Expedition.into());
        let mut caves = self.expedition().next_caves();
        caves.extend(self.expedition().current_cave());
        while caves.iter().any(|&cave| self.get::<Offers>().get(cave).is_none()) {
            self.frame();
        }
        self.frames(3);
        self.tap(keys);
        self.until(Submenu::Map.into());
    }

    fn hull<C: Component + Clone>(&mut self) -> C {
        let world = self.app.world_mut();
        world.query::<&C>().single(world).unwrap().clone()
    }
}

fn on_its_page(folder: &TempDir) -> Rig {
    let mut rig = Rig::new(folder.path(), 5.0);
    rig.frames(5);
    rig.tap(&[ArrowDown, ArrowDown, ArrowDown, Enter]);
    rig
}

/// Begins one, with a fixed seed.
fn begun(folder: &TempDir) -> Rig {
    let mut rig = on_its_page(folder);
    rig.tap(&[Enter]);
    let fixed = Expedition::new(1, rig.expedition().ratings, Rank::Cadet);
    rig.quit();
    let expeditions = Expeditions { all: [(ExpeditionId(u64::MAX >> 20), fixed)].into() };
    let text =
        rescue_platform::json::labelled(Expeditions::FORMAT, Expeditions::VERSION, &expeditions);
    std::fs::write(folder.path().join(Expeditions::FILE), text).unwrap();
    let mut rig = on_its_page(folder);
    rig.enter_cave(&[Enter]);
    rig
}

#[test]
fn the_second_cave_is_chosen_and_has_the_hit_points_that_the_first_left() {
    let folder = tempdir().unwrap();
    let mut rig = begun(&folder);
    let expert = Autopilot::new(&rig.session().course, Skill::Expert, 1);
    rig.app.world_mut().resource_mut::<Session>().driver = Driver::Autopilot(expert.into());
    rig.until(Phase::Completed.into());
    let first = rig.expedition().caves[0];
    // The autopilot found the way, so there is no bonus for par.
    assert_eq!((first.moves, rig.expedition().score()), (Some(first.par), 100 * first.people));
    rig.frames(3);
    rig.tap(&[KeyR, Enter]);
    assert_eq!(rig.page(), Submenu::Expedition.into());
    rig.quit();
    let path = folder.path().join(Expeditions::FILE);
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::write(path, text.replace("\"hit_points\":3", "\"hit_points\":2")).unwrap();
    let mut rig = on_its_page(&folder);
    rig.enter_cave(&[ArrowRight, Enter]);
    assert_eq!(rig.expedition().current_cave().unwrap().reward, Some(Reward::Double));
    rig.tap(&[ArrowUp, KeyR, KeyP]);
    assert!(
        rig.hull::<Health>().points == 2
            && rig.attempt().ticks.0 > 0
            && rig.attempt().pilot.autopilot.is_none()
    );
    rig.frames(5);
    rig.quit();
    let log = &logs(&folder)[1];
    assert_eq!(
        (log.attempts[0].stakes.expedition_cave, log.attempts[0].stakes.hit_points),
        (Some(2), Some(2))
    );
    assert_eq!(
        log.attempts[0].first_difference(&replay(&log.levels[0].level, &log.attempts[0])),
        None
    );
}

#[test]
fn quitting_or_a_kill_undoes_nothing_and_the_third_crash_ends_it() {
    let folder = tempdir().unwrap();
    let mut rig = begun(&folder);
    rig.key(ArrowUp, ButtonState::Pressed);
    rig.frames(2);
    rig.key(ArrowUp, ButtonState::Released);
    rig.frames(40);
    rig.tap(&[Escape]);
    let (left, fuel) = (rig.attempt().clone(), rig.hull::<Fuel>().0);
    rig.quit();

    let mut rig = on_its_page(&folder);
    rig.enter_cave(&[Enter]);
    assert!(rig.attempt().path.starts_with(&left.path) && rig.attempt().started == left.started);
    assert!(fuel < 70.0 && (0.0..1.0).contains(&(fuel - rig.hull::<Fuel>().0)));
    for helicopters in [2, 1, 0] {
        // Against the ceiling, the tank runs dry.
        rig.key(ArrowUp, ButtonState::Pressed);
        assert!((0..600).any(|_| (rig.frame(), rig.expedition().helicopters() == helicopters).1));
        rig.settle();
        if helicopters > 0 {
            drop(rig);
            rig = on_its_page(&folder);
            rig.enter_cave(&[Enter]);
        }
    }
    rig.until(Submenu::Expedition.into());
    assert!(rig.expedition().is_over() && rig.expedition().ratings.flight < 2.0);
    rig.app.world_mut().resource_mut::<Store>().export(folder.path().join("logs"), "all");
    rig.quit();
    let export = storage::json_files(&folder.path().join("exports")).unwrap().remove(0);
    assert_eq!(PlayLog::load(export).unwrap().attempts.len(), 3);
    let read =
        rescue_study::dataset::Dataset::with_levels_in(None, &[folder.path().join("logs")], 6);
    assert_eq!((read.runs.len(), read.repeats), (3, 0));
}

#[test]
fn a_window_that_falls_behind_leaves_the_expedition_to_the_other() {
    let folder = tempdir().unwrap();
    let mut old = begun(&folder);
    old.tap(&[ArrowUp, Escape]);
    old.settle();
    let mut new = on_its_page(&folder);
    new.enter_cave(&[Enter]);
    new.frames(30);
    new.settle();
    old.frames(3);
    old.tap(&[Escape]);
    old.until(Page::Title);
    old.settle();
    assert_eq!(old.expedition(), new.expedition());
}

#[test]
fn the_first_stored_expeditions_open_whole_from_their_file_and_from_a_backup() {
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let (stored, restored) = (tempdir().unwrap(), tempdir().unwrap());
    let text = std::fs::read_to_string(fixtures.join("expeditions-1.json")).unwrap();
    std::fs::write(stored.path().join("expeditions.json"), &text).unwrap();
    let mut rigs = [&stored, &restored].map(|folder| Rig::new(folder.path(), 5.0));
    rigs[1]
        .app
        .world_mut()
        .write_message(crate::game::host::Opened(fixtures.join("backup-3.json")));
    for mut rig in rigs {
        rig.frames(3);
        let written: serde_json::Value = serde_json::from_str(&text).unwrap();
        let read = serde_json::to_string(&rig.get::<Expeditions>().all).unwrap();
        assert_eq!(serde_json::from_str::<serde_json::Value>(&read).unwrap(), written["all"]);
        assert!(rig.expedition().rescued() > 0);
    }
}

/// The fixture was left paused, 187 ticks into its first cave.
#[test]
fn the_released_expedition_goes_on_from_the_same_moment_and_logs_its_resume() {
    use rescue_study::ThoughtKind::*;
    let folder = tempdir().unwrap();
    let fixture = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/data-4");
    for name in ["expeditions.json", "notebook.json", "progress.json"] {
        std::fs::copy(fixture.join(name), folder.path().join(name)).unwrap();
    }
    let journal = storage::json_files(&fixture.join("logs")).unwrap().remove(0);
    let left = PlayLog::load(journal).unwrap().attempts.remove(0);
    let mut rig = on_its_page(&folder);
    rig.enter_cave(&[Enter]);
    assert!(rig.attempt().path.starts_with(&left.path) && rig.attempt().started == left.started);
    let thoughts = &rig.attempt().thinking.as_ref().unwrap().events[3..];
    assert!(thoughts[..3].iter().all(|thought| thought.tick.0 == 187), "{thoughts:?}");
    let kinds = Vec::from_iter(thoughts.iter().map(|thought| thought.kind));
    assert_eq!(kinds, [Pause, Resume, OpenMap, CloseMap]);
}

#[test]
fn a_flight_that_no_longer_replays_goes_on_from_its_last_pad_with_every_helicopter() {
    let folder = tempdir().unwrap();
    let mut rig = begun(&folder);
    rig.key(ArrowUp, ButtonState::Pressed);
    rig.frames(4);
    let left = rig.attempt().started;
    rig.quit();
    // This input runs the tank dry against the ceiling.
    let path = folder.path().join("expeditions.json");
    let mut stored: serde_json::Value =
        serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    let expedition = stored["all"].as_object_mut().unwrap().values_mut().next().unwrap();
    expedition["attempt"]["input"] = serde_json::json!([[9000, 0, -8, 0]]);
    std::fs::write(&path, stored.to_string()).unwrap();

    let mut rig = on_its_page(&folder);
    rig.enter_cave(&[Enter]);
    rig.frames(20);
    rig.settle();
    assert!(rig.attempt().started != left && rig.expedition().is_at(rig.attempt()));
    assert_eq!((rig.page(), rig.expedition().helicopters()), (Page::FLYING, 3));
}

fn fixture(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

#[test]
fn an_earlier_expedition_that_a_file_brings_can_be_flown_as_well() {
    let folder = tempdir().unwrap();
    let mut rig = begun(&folder);
    rig.order(Order::Leave);
    rig.settle();
    std::fs::copy(fixture("data-4/expeditions.json"), folder.path().join("expeditions.json"))
        .unwrap();
    rig.frames(3);
    rig.tap(&[ArrowDown, ArrowDown, ArrowDown, Enter, ArrowUp, ArrowUp, Enter]);
    let earlier = rig.get::<Expeditions>().all.values().next().unwrap().clone();
    while rig.get::<Offers>().get(earlier.current_cave().unwrap()).is_none() {
        rig.frame();
    }
    rig.tap(&[Enter]);
    rig.until(Submenu::Map.into());
    assert_eq!(rig.attempt().started, earlier.attempt.unwrap().started);
    assert_eq!(rig.get::<Expeditions>().under_way().count(), 2);
}

#[test]
fn an_older_or_damaged_file_that_replaces_the_expeditions_undoes_nothing() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("expeditions.json");
    let mut rig = begun(&folder);
    rig.settle();
    let older = std::fs::read_to_string(&path).unwrap();
    rig.key(ArrowUp, ButtonState::Pressed);
    assert!((0..600).any(|_| (rig.frame(), rig.expedition().helicopters() == 2).1));
    rig.tap(&[Escape]);
    for text in [&older, &older[..80]] {
        rig.settle();
        std::fs::write(&path, text).unwrap();
        rig.frames(2);
        rig.settle();
        assert_eq!(Rig::new(folder.path(), 5.0).expedition(), rig.expedition());
        assert_eq!(rig.expedition().helicopters(), 2);
    }
    assert!(folder.path().join("expeditions.json.unreadable-1").exists());
}

#[test]
fn a_second_window_that_adds_a_move_and_undoes_it_leaves_the_others_plan_and_hints() {
    use super::planning::{chain, plan, shortest};
    let folder = tempdir().unwrap();
    let mut idle = on_its_page(&folder);
    idle.tap(&[Enter]);
    idle.open_cave(&[Enter]);
    idle.settle();
    let mut busy = on_its_page(&folder);
    busy.open_cave(&[Enter]);
    busy.tap(&[KeyH, KeyH]);
    let way = shortest(&busy);
    plan(&mut busy, &way[..2]);
    busy.settle();
    idle.frames(2);
    idle.tap(&[Space, Backspace, Space, Backspace, Space, Backspace]);
    idle.settle();
    busy.frames(3);
    assert_eq!(chain(&busy), way[..2]);
    assert!(idle.expedition().hints_in(idle.attempt()) == 2 && idle.attempt().pilot.hints);
}
