//! The whole game without a window, worked by key and gamepad events.

mod answers;
mod campaigns;
mod checkpoints;
mod collapses;
mod controls;
mod editing;
mod expeditions;
mod hands;
mod keys;
mod killing;
mod merging;
mod participants;
mod planning;
mod pressing;
mod resizing;
mod resting;
mod restoring;
mod sharing;
mod studying;
mod touching;
mod watching;

use bevy::input::ButtonState;
use bevy::input::gamepad::*;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use rescue_levels::generate::{Request, generate};
use rescue_levels::level::{Format, Level, check};
use rescue_platform::storage;
use rescue_study::{Attempt, EventKind, LevelId, Outcome, PlayLog, Skill};
use tempfile::{TempDir, tempdir};

use super::input::Action;
use super::modes::campaign::{Campaign, CampaignLevel, Medal};
use super::modes::daily::{DailyLevel, Day};
use super::profile::{Percent, Progress, Settings};
use super::rig::Rig;
use super::session::{Driver, Explored, GhostPath, Hints, Mission, Order, Playback, Session};
use super::sim::{Hull, InLevel, Shot};
use super::states::{Dialog, Page, Pages, Phase, Submenu};
use super::telemetry::{Heading, Note, Recording, begin_flight};
use super::{playtest, replay};

fn request() -> Request {
    Request::new(5, 3, 1).unwrap()
}

fn flying(rate: f64) -> (Rig, TempDir) {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), rate);
    rig.ask_for(request());
    rig.until_flying();
    (rig, folder)
}

fn logs(folder: &TempDir) -> Vec<PlayLog> {
    storage::json_files(&folder.path().join("logs"))
        .unwrap()
        .iter()
        .map(|path| PlayLog::load(path).unwrap())
        .collect()
}

/// Feeds the expert's input to the game in the player's place.
fn fly_like_the_expert(rig: &mut Rig) -> Attempt {
    let expert = playtest(rig.session().level(), "", Skill::Expert, 1).attempts.pop().unwrap();
    let (course, started) = (rig.session().course.clone(), rig.attempt().started);
    let visit = rig.attempt().visit.clone();
    let world = rig.app.world_mut();
    begin_flight(world, course, default());
    super::telemetry::Checkpoints::keep(world, super::telemetry::CheckpointRule::Pads);
    let platform = rescue_study::Platform::Desktop;
    let heading = Heading { started: started.unwrap(), platform, visit, thinking: None };
    world.trigger(Note::Begun(heading));
    world.resource_mut::<Session>().driver = Driver::Replay(Playback::of([&expert]));
    rig.until(Page::Flight(Phase::Completed));
    expert
}

#[test]
fn one_input_gives_the_same_checksums_at_30_60_and_144_frames_a_second() {
    for rate in [30.0, 60.0, 144.0] {
        let (mut rig, _folder) = flying(rate);
        let before = rig.app.world().resource::<Time>().elapsed_secs();
        let expert = fly_like_the_expert(&mut rig);
        assert!(expert.checksums.len() > 20);
        assert_eq!(rig.attempt().checksums, expert.checksums, "{rate}");
        let seconds = rig.app.world().resource::<Time>().elapsed_secs() - before;
        assert!(
            (seconds - expert.seconds() - 0.9).abs() < 0.1,
            "{rate}: the flight took {seconds} s on the game's clock"
        );
    }
}

#[test]
fn one_tap_fires_once_with_0_1_or_3_ticks_in_the_frame() {
    for rate in [300.0, 60.0, 20.0] {
        let (mut rig, _folder) = flying(rate);
        rig.tap(&[KeyCode::Space]);
        rig.frames((rate * 0.05) as u32);
        let fired = rig.attempt().input.intents().filter(|intent| intent.fires()).count();
        assert_eq!(fired, 1, "{rate}");
        assert!(rig.count::<Shot>() <= 1);
    }
}

#[test]
fn losing_focus_pauses_and_no_key_sticks() {
    let (mut rig, _folder) = flying(60.0);
    rig.key(KeyCode::KeyW, ButtonState::Pressed);
    rig.frames(10);
    assert_eq!(rig.thrust().y, -1.0);
    let window = rig.window();
    rig.app.world_mut().write_message(WindowFocused { window, focused: false });
    rig.frame();
    let tick = rig.attempt().ticks;
    rig.frames(10);
    assert_eq!((rig.page(), rig.attempt().ticks), (Page::Flight(Phase::Paused), tick));
    rig.tap(&[KeyCode::Enter]);
    assert_eq!((rig.page(), rig.thrust()), (Page::FLYING, Vec2::ZERO));
}

#[test]
fn a_restart_and_a_quit_are_both_in_the_saved_log_and_replay_exactly() {
    let (mut rig, folder) = flying(60.0);
    rig.key(KeyCode::ArrowUp, ButtonState::Pressed);
    rig.frames(40);
    rig.tap(&[KeyCode::KeyR, KeyCode::KeyP]);
    rig.key(KeyCode::ArrowUp, ButtonState::Released);
    rig.tap(&[KeyCode::KeyH, KeyCode::KeyP]);
    rig.frames(90);
    rig.quit();
    let [log, later] = &logs(&folder)[..] else { panic!() };
    let ([first], [second]) = (&log.attempts[..], &later.attempts[..]) else { panic!() };
    assert!(log.participant.is_some() && log.participant == later.participant);
    assert_eq!(
        (first.outcome, first.events.last().unwrap().kind, second.outcome),
        (Outcome::Restarted, EventKind::Restart, Outcome::Quit)
    );
    assert_eq!(
        (first.pilot.autopilot, second.pilot.autopilot, second.pilot.hints, second.pilot.simulated),
        (None, Some(Skill::Expert), true, false)
    );
    for attempt in [first, second] {
        assert_eq!(attempt.first_difference(&replay(&log.levels[0].level, attempt)), None);
    }
}

#[test]
fn a_best_time_and_its_ghost_outlive_the_game_and_the_next_level_follows() {
    let (mut rig, folder) = flying(30.0);
    let expert = fly_like_the_expert(&mut rig);
    rig.frames(3);
    rig.tap(&[KeyCode::ArrowDown, KeyCode::ArrowDown, KeyCode::Enter]);
    assert_eq!(rig.page(), Page::Replay);
    rig.tap(&[KeyCode::Escape, KeyCode::ArrowUp, KeyCode::ArrowUp, KeyCode::Enter]);
    rig.until_flying();
    assert!(rig.is_flying(request().later(1)));
    rig.quit();
    assert_eq!(
        logs(&folder).iter().filter(|log| log.levels[0].id == expert.level).count(),
        1,
        "watching a replay is not an attempt"
    );

    let mut rig = Rig::new(folder.path(), 60.0);
    rig.ask_for(request());
    rig.until_flying();
    let record = &rig.app.world().resource::<Progress>().records[&expert.level];
    assert_eq!(
        (record.best.unwrap(), record.plans.len(), &rig.get::<GhostPath>().to_vec()),
        (expert.ticks, 1, &expert.path)
    );
    assert!(record.has_fewest_moves(1) && record.has_every_plan(1) && !record.has_every_plan(2));
}

#[test]
fn a_gamepad_alone_works_the_menus_and_flies() {
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    let gamepad = rig.plug_in();
    use GamepadButton::*;
    rig.press(gamepad, &[DPadUp, DPadUp, South, DPadLeft, East]);
    assert_eq!(
        (rig.page(), rig.app.world().resource::<Settings>().sound),
        (Page::Title, Percent(60))
    );
    rig.press(gamepad, &[DPadDown, DPadDown, DPadDown, South, DPadRight, South]);
    rig.until(Submenu::Map.into());
    rig.press(gamepad, &[East]);
    assert_eq!(rig.session().mission.title(), Campaign::Current.levels().nth(1).unwrap().title());
    rig.lean(gamepad, 0.4);
    assert_eq!(rig.thrust(), Vec2::new(0.0, -0.375));
    for (button, page) in [
        (Select, Page::Submenu(Submenu::Map)),
        (East, Page::FLYING),
        (Start, Page::Flight(Phase::Paused)),
        (Start, Page::FLYING),
    ] {
        rig.press(gamepad, &[button]);
        assert_eq!(rig.page(), page);
    }
}

#[test]
fn a_rebound_key_flies_and_is_remembered() {
    use KeyCode::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    rig.frames(5);
    rig.tap(&[ArrowUp, ArrowUp, Enter, ArrowUp, ArrowUp, Enter, Enter, KeyR]);
    assert_eq!(rig.page(), Page::Dialog(Dialog::Keys));
    rig.quit();

    let mut rig = Rig::new(folder.path(), 60.0);
    let keys = &rig.app.world().resource::<Settings>().keys;
    assert_eq!(
        [Action::Up, Action::Restart].map(|action| keys.first_key(action, &default())),
        ["R", "Up"]
    );
    rig.ask_for(request());
    rig.until_flying();
    rig.key(KeyR, ButtonState::Pressed);
    rig.frames(5);
    assert_eq!(rig.thrust().y, -1.0);
}

#[test]
fn a_rebound_gamepad_button_is_remembered_and_a_menus_own_use_of_it_wins() {
    use GamepadButton::*;
    let folder = tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), 60.0);
    let gamepad = rig.plug_in();
    rig.press(gamepad, &[DPadUp, DPadUp, South, DPadUp, DPadUp, DPadUp, South]);
    rig.press(gamepad, &[[DPadDown; 5].as_slice(), &[South, South]].concat());
    assert_eq!(rig.page(), Dialog::Buttons.into());
    rig.quit();

    let mut rig = Rig::new(folder.path(), 60.0);
    let (gamepad, buttons) = (rig.plug_in(), &rig.get::<Settings>().buttons);
    assert_eq!(
        [Action::Restart, Action::Fire].map(|action| buttons.of(action)),
        [vec![South], vec![West, RightTrigger2]]
    );
    rig.ask_for(request());
    rig.until_flying();
    rig.press(gamepad, &[DPadUp, Start, South]);
    assert!(rig.page() == Page::FLYING && rig.attempt().ticks.0 > 0);
    rig.press(gamepad, &[South]);
    assert_eq!(rig.attempt().ticks.0, 0);
}

#[test]
fn an_unreadable_file_is_set_aside_and_the_first_formats_still_open() {
    let folder = tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let (settings, progress) = (
        include_str!("../../../tests/fixtures/settings-1.json"),
        include_str!("../../../tests/fixtures/progress-1.json"),
    );
    write("settings.json", settings);
    write("progress.json", progress);
    write("studies.json", include_str!("../../../tests/fixtures/studies-1.json"));
    let rig = Rig::new(folder.path(), 60.0);
    let enrolled =
        rig.app.world().resource::<super::modes::study::Studies>().current.values().next().unwrap();
    assert_eq!((enrolled.participation.levels, enrolled.participation.answers.len()), (6, 5));
    let read = rig.app.world().resource::<Settings>();
    assert_eq!(
        (read.music, read.assist, read.keys.first_key(Action::Fire, &default())),
        (Percent(20), true, "K".to_owned())
    );
    assert_eq!(
        rig.app.world().resource::<Progress>().records.values().next().unwrap().best.unwrap().0,
        1234
    );

    let newer = settings.replace("\"version\":1", "\"version\":99");
    write("settings.json", &newer);
    write("progress.json", &progress[..60]);
    let mut rig = Rig::new(folder.path(), 60.0);
    assert_eq!(rig.app.world().resource::<Settings>(), &Settings::default());
    rig.tap(&[KeyCode::F11]);
    rig.quit();
    let kept = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        (kept("settings.json"), kept("progress.json.unreadable-1")),
        (newer, progress[..60].to_owned())
    );
}

#[test]
fn two_copies_of_the_game_keep_each_others_changes() {
    let folder = tempdir().unwrap();
    let [mut one, mut other] = [(); 2].map(|()| Rig::new(folder.path(), 30.0));
    one.tap(&[KeyCode::F11]);
    for (rig, steps) in [(&mut one, 0), (&mut other, 1)] {
        rig.ask_for(request().later(steps));
        rig.until_flying();
        fly_like_the_expert(rig);
    }
    other.app.world_mut().resource_mut::<Settings>().music = Percent(0);
    one.quit();
    other.quit();
    let rig = Rig::new(folder.path(), 60.0);
    let (settings, progress) =
        (rig.app.world().resource::<Settings>(), rig.app.world().resource::<Progress>());
    assert_eq!(
        (settings.full_screen, settings.music, progress.records.len(), logs(&folder).len()),
        (true, Percent(0), 2, 2)
    );
}

#[test]
fn a_dropped_file_is_flown_and_a_bad_one_leaves_the_flight_as_it_was() {
    let (mut rig, folder) = flying(60.0);
    let text = generate(request().later(9)).unwrap().to_json(Format::Classic);
    for (name, text, title) in
        [("cut", &text[..500], request().to_string()), ("whole", &text[..], "whole".to_owned())]
    {
        let (window, path_buf) = (rig.window(), folder.path().join(format!("{name}.json")));
        std::fs::write(&path_buf, text).unwrap();
        rig.app.world_mut().write_message(FileDragAndDrop::DroppedFile { window, path_buf });
        rig.frame();
        rig.until_flying();
        assert_eq!(rig.session().mission.title(), title);
    }
}

#[test]
fn the_autopilot_flies_behind_the_title_and_leaves_no_log() {
    let (mut rig, folder) = flying(60.0);
    rig.start_the_clock();
    rig.order(Order::Leave);
    while !rig
        .app
        .world()
        .get_resource::<Session>()
        .is_some_and(|session| session.mission.is_demo())
    {
        rig.frame();
    }
    // The cave is a random one, so at any one moment the helicopter may be back near its start.
    let start = rig.session().level().start().centre();
    let has_left = (0..600).any(|_| {
        rig.frame();
        rig.position().point().distance(start) > 30.0
    });
    assert!(has_left && rig.page() == Page::Title);
    rig.quit();
    assert_eq!(logs(&folder).len(), 1);
}

#[test]
fn a_day_has_one_level() {
    assert_eq!(Mission::from(DailyLevel::of(Day(20_812))).log_name(), "RE3-8-3-20812");
}

#[test]
fn leaving_a_level_despawns_all_that_it_spawned() {
    let folder = tempdir().unwrap();
    let mut rig =
        Rig::opening(super::Opening::Editor(super::EditorSource::Last), folder.path(), 60.0);
    rig.until(Page::Editor);
    let level = std::sync::Arc::new(generate(request()).unwrap());
    let mut left = Vec::new();
    for _ in 0..3 {
        rig.order(Order::Fly(Mission::Test { level: level.clone(), autopilot: true }));
        rig.until_flying();
        rig.frames(200);
        assert!(rig.count::<Hull>() == 1 && rig.count::<Sprite>() > 50);
        rig.tap(&[KeyCode::Escape, KeyCode::KeyT]);
        // Sounds end by themselves.
        rig.frames(130);
        assert_eq!(
            (rig.page(), rig.count::<InLevel>(), rig.count::<Sprite>()),
            (Page::Editor, 0, 0)
        );
        left.push(rig.app.world().entities().count_spawned());
    }
    assert_eq!(left[1], left[2]);
}

#[test]
fn a_hint_names_the_color_then_shows_the_way_and_ends_with_the_press() {
    use super::session::Hint;
    let (mut rig, _folder) = flying(30.0);
    let mut hints = vec![rig.get::<Hints>().shown];
    for _ in 0..5 {
        rig.tap(&[KeyCode::KeyH]);
        hints.push(rig.get::<Hints>().shown);
    }
    // The first press only says what a hint costs.
    assert_eq!(hints, [Hint::None, Hint::None, Hint::Move, Hint::Way, Hint::None, Hint::Move]);
    assert!(rig.attempt().pilot.hints && rig.get::<Hints>().navigator.goal().is_some());
    rig.toggle_autopilot();
    rig.until(Phase::Completed.into());
    assert_eq!(rig.get::<Hints>().shown, Hint::None);
}
