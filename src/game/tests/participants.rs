//! A participant loses nothing to a reload, a second tab or a limit, and a lab's machines share out the conditions.

use KeyCode::*;
use rescue_study::protocol::Study;
use rescue_study::{QuitReason, ThoughtKind};
use serde_json::{Value, json};

use super::planning::{plan, shortest};
use super::*;
use crate::game::Opening;
use crate::game::host::NoOcclusion;
use crate::game::modes::study::{Enrolled, Studies};
use crate::game::session::Planner;

const CAVE: &str = "RE3-5-3-2-E0";

fn open(folder: &TempDir, study: &Value) -> Rig {
    let path = folder.path().join("study.json");
    let mut study = study.clone();
    study["consent"] = json!("ok");
    std::fs::write(&path, study.to_string()).unwrap();
    let opening = Opening::study(Study::load(&path, |_| {}).unwrap(), default());
    let mut rig = Rig::opening(opening, folder.path(), 15.0);
    rig.frames(5);
    rig
}

fn enrol(folder: &TempDir, study: &Value) -> Rig {
    let mut rig = open(folder, study);
    rig.tap(&[ArrowDown, Enter]);
    rig
}

impl Rig {
    fn enrolled(&self) -> &Enrolled {
        self.get::<Studies>().current.values().next().unwrap()
    }

    fn open_level(&mut self) {
        self.tap(&[Enter]);
        self.until(Submenu::Map.into());
        self.frames(3);
    }

    /// Has the autopilot fly the next `count` moves of the shortest way.
    fn fly_moves(&mut self, count: usize) {
        let way = shortest(self);
        let flown = self.get::<Planner>().flown.len();
        plan(self, &way[flown..flown + count]);
        self.tap(&[KeyP]);
        self.until(Submenu::Map.into());
        self.frames(3);
        self.settle();
    }
}

#[test]
fn a_kill_just_after_any_move_goes_on_from_that_move_in_a_study_with_no_checkpoints() {
    let folder = tempdir().unwrap();
    let study = json!({"levels": [CAVE], "autopilot": true, "limits": {"attempts": 1}});
    let mut rig = enrol(&folder, &study);
    rig.open_level();
    let way = shortest(&rig);
    for moves in 1..way.len() {
        rig.fly_moves(1);
        drop(rig);
        rig = open(&folder, &study);
        rig.open_level();
        assert_eq!(rig.get::<Planner>().flown, way[..moves]);
    }
}

#[test]
fn a_crash_after_a_reload_follows_the_studys_own_rule() {
    use crate::game::pilot::Autopilot;
    for checkpoints in [false, true] {
        let folder = tempdir().unwrap();
        let study = json!({"levels": [CAVE], "checkpoints": checkpoints});
        let mut rig = enrol(&folder, &study);
        rig.open_level();
        let expert = Autopilot::new(&rig.session().course, Skill::Expert, 1);
        rig.tap(&[Tab]);
        rig.app.world_mut().resource_mut::<Session>().driver = Driver::Autopilot(expert.into());
        let is_past_a_pad = |rig: &Rig| {
            let mut since = rig
                .attempt()
                .events
                .iter()
                .skip_while(|event| !matches!(event.kind, EventKind::Refuel { .. }));
            since.any(|event| event.kind.control().is_some())
        };
        assert!((0..3000).any(|_| (rig.frame(), is_past_a_pad(&rig)).1));
        rig.frames(8);
        rig.quit();

        let mut rig = open(&folder, &study);
        rig.open_level();
        assert!(rig.attempt().checkpoint.as_ref().unwrap().follows_a_step());
        let started = rig.attempt().started;
        rig.tap(&[Tab]);
        // Against the ceiling, the tank runs dry.
        rig.key(ArrowUp, ButtonState::Pressed);
        assert!((0..3000).any(|_| (rig.frame(), rig.attempt().started != started).1));
        let on_a_pad = rig.attempt().checkpoint.as_ref().map(|from| !from.follows_a_step());
        assert_eq!(on_a_pad, checkpoints.then_some(true));
    }
}

#[test]
fn an_old_window_that_waits_on_the_map_erases_no_checkpoint_and_goes_back_to_the_study() {
    let folder = tempdir().unwrap();
    let study = json!({"levels": [CAVE], "autopilot": true, "limits": {"map_seconds": 600}});
    let mut old = enrol(&folder, &study);
    old.open_level();
    old.settle();
    let mut new = open(&folder, &study);
    new.open_level();
    new.fly_moves(2);
    let bookmark = new.enrolled().bookmark.clone();
    drop(new);
    old.frames(90);
    assert_eq!(old.page(), Page::Study);
    old.quit();
    assert!(bookmark.checkpoint.is_some());
    assert_eq!(open(&folder, &study).enrolled().bookmark, bookmark);
}

#[test]
fn any_level_opens_on_its_whole_map_if_the_study_asks_and_the_autopilot_flies_its_plan() {
    let tutorial = concat!(env!("CARGO_MANIFEST_DIR"), "/levels/tutorial.json");
    for level in ["RE1-3-1-5", "RE2-4-2-1-E0", tutorial] {
        for rule in ["whole_map", "autopilot"] {
            let folder = tempdir().unwrap();
            let mut rig = enrol(&folder, &json!({"levels": [level], rule: true}));
            rig.open_level();
            assert_eq!((**rig.get::<Explored>()).0.complement().count(), 0);
            if rule == "autopilot" {
                let way = shortest(&rig);
                plan(&mut rig, &way);
                rig.tap(&[KeyP, KeyP, KeyP]);
                rig.until(Phase::Completed.into());
            }
        }
    }
}

#[test]
fn when_the_time_on_the_map_ends_a_level_no_press_reaches_its_questions() {
    let folder = tempdir().unwrap();
    let questions = json!([{"text": "Fun?", "choices": ["No", "Yes"]}]);
    let study = json!({"levels": [CAVE], "autopilot": true, "limits": {"map_seconds": 2}, "questions_after_level": questions});
    let mut rig = enrol(&folder, &study);
    rig.open_level();
    rig.until(Page::Study);
    rig.tap(&[Enter; 12]);
    let record = &rig.enrolled().participation;
    assert_eq!((record.at().to_string().as_str(), record.answers.len()), ("level 1", 0));
    rig.frames(20);
    rig.tap(&[Enter]);
    assert_eq!(rig.enrolled().participation.at().to_string(), "the questions on level 1");
    rig.quit();
    let files = storage::json_files(&folder.path().join("studies")).unwrap();
    assert_eq!(PlayLog::load(&files[0]).unwrap().attempts[0].quit_reason, Some(QuitReason::TimeUp));
}

#[test]
fn the_first_participants_of_several_machines_get_both_conditions() {
    let conditions = ["a", "b"].map(|name| json!({"name": name, "levels": ["RE1-3-1-5"]}));
    let study = json!({"conditions": conditions});
    let first_condition = |_| {
        let folder = tempdir().unwrap();
        enrol(&folder, &study).enrolled().participation.standing.clone().unwrap().assigned
    };
    // The test stops at the first machine that differs. The chance that forty are all alike is one in
    // 500,000,000,000.
    assert!(!itertools::Itertools::all_equal(&mut (0..40).map(first_condition)));
}

#[test]
fn a_participant_resumes_only_under_the_same_rules() {
    let folder = tempdir().unwrap();
    let study = json!({"levels": [CAVE]});
    enrol(&folder, &study).quit();
    let mut other = open(&folder, &json!({"levels": [CAVE], "hints": true}));
    other.tap(&[Enter]);
    other.frames(5);
    assert_eq!(other.page(), Page::Study);
    open(&folder, &study).open_level();
}

#[test]
fn where_no_window_is_said_to_be_hidden_the_map_is_not_timed_without_focus() {
    let folder = tempdir().unwrap();
    let mut rig = enrol(&folder, &json!({"levels": [CAVE]}));
    rig.app.insert_resource(NoOcclusion);
    rig.open_level();
    let window = rig.window();
    for focused in [false, true] {
        rig.app.world_mut().get_mut::<Window>(window).unwrap().focused = focused;
        rig.frames(if focused { 2 } else { 150 });
    }
    let thinking = rig.attempt().thinking.as_ref().unwrap();
    let kinds = Vec::from_iter(thinking.events.iter().map(|thought| thought.kind));
    assert_eq!(kinds, [ThoughtKind::OpenMap, ThoughtKind::Hide, ThoughtKind::Show]);
    assert!(thinking.seconds() < 1.0 && thinking.milliseconds > 10_000);
}
