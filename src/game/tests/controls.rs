//! What a study of planning can control.

use KeyCode::*;
use rescue_study::QuitReason;
use rescue_study::dataset::Dataset;
use rescue_study::protocol::Study;
use rescue_study::run::Cohort;
use serde_json::{Value, json};

use super::planning::{chain, plan, shortest};
use super::*;
use crate::game::Opening;

fn on_the_map(folder: &TempDir, mut study: Value) -> Rig {
    study["consent"] = json!("May we?");
    study.as_object_mut().unwrap().entry("levels").or_insert(json!(["RE3-4-2-1-E0"]));
    let path = folder.path().join("s.json");
    std::fs::write(&path, study.to_string()).unwrap();
    let mut rig = Rig::opening(
        Opening::study(Study::load(&path, |_| {}).unwrap(), default()),
        folder.path(),
        10.0,
    );
    rig.frames(5);
    rig.tap(&[ArrowDown, Enter, Enter]);
    rig.until(Submenu::Map.into());
    rig.frames(3);
    rig
}

#[test]
fn a_map_may_be_for_looking_only_and_closes_for_good_when_its_time_is_up() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, json!({"try_moves": false, "limits": {"map_seconds": 6}}));
    rig.tap(&[Space, Enter]);
    assert!(chain(&rig).is_empty());
    rig.frames(20);
    rig.tap(&[Tab]);
    rig.frames(80);
    rig.tap(&[Tab]);
    assert_eq!(rig.page(), Submenu::Map.into());
    rig.until(Page::FLYING);
    let seconds = rig.attempt().thinking.as_ref().unwrap().seconds();
    assert!((6.0..6.5).contains(&seconds), "{seconds}");
    rig.tap(&[Tab]);
    rig.frames(2);
    assert_eq!(rig.page(), Page::FLYING);
}

#[test]
fn the_autopilot_flies_each_plan_whatever_keys_are_held_and_the_participant_counts_as_a_person() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, json!({"autopilot": true}));
    rig.tap(&[Tab]);
    assert_eq!(rig.page(), Submenu::Map.into());
    let moves = shortest(&rig);
    plan(&mut rig, &moves);
    rig.tap(&[KeyP]);
    rig.key(ArrowUp, ButtonState::Pressed);
    rig.until(Phase::Completed.into());
    rig.quit();
    let read = Dataset::with_levels_in(None, &[folder.path().join("studies")], 6);
    assert!(
        matches!(&read.runs[..], [run] if run.cohort() == Cohort::People && run.pilot.own_plan)
    );
}

#[test]
fn when_the_time_on_the_map_is_up_the_autopilot_flies_what_there_is_and_the_level_ends() {
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, json!({"autopilot": true, "limits": {"map_seconds": 3}}));
    let first = shortest(&rig)[0];
    plan(&mut rig, &[first]);
    rig.until(Page::Study);
    rig.quit();
    let files = storage::json_files(&folder.path().join("studies")).unwrap();
    let flown = Vec::from_iter(files.iter().flat_map(|file| PlayLog::load(file).unwrap().attempts));
    let [flown] = &flown[..] else { panic!() };
    assert_eq!(
        (flown.quit_reason, rescue_study::play::controls_used(&flown.events)),
        (Some(QuitReason::TimeUp), vec![first])
    );
}

#[test]
fn the_next_fresh_cave_is_made_while_the_one_before_it_is_flown() {
    use crate::game::modes::study::FreshCave;
    let folder = tempdir().unwrap();
    let mut rig = on_the_map(&folder, json!({"levels": [{"like": "RE3-4-2-1-E0", "count": 2}]}));
    let first = rig.session().course.id;
    let made = |rig: &Rig| {
        rig.get::<FreshCave>().0.latest().map(|level| LevelId::of(level.as_ref().unwrap()))
    };
    while made(&rig) == Some(first) {
        rig.frame();
    }
    let second = made(&rig).unwrap();
    rig.tap(&[Tab]);
    fly_like_the_expert(&mut rig);
    rig.frames(3);
    rig.tap(&[Enter]);
    rig.until(Submenu::Map.into());
    assert_eq!(rig.session().course.id, second);
}
