//! Stored files: a fixture of each format version, and files that are wrong.

use rescue_elite::level::{Format, Level};
use rescue_elite::study::{Outcome, PlayLog};
use serde_json::{Value, json};

const LEVEL: &str = include_str!("../fixtures/level-1.json");

#[test]
fn the_first_level_and_log_formats_open_whole() {
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&Level::from_json(LEVEL).unwrap().to_json(Format::Native)), parsed(LEVEL));
    let log =
        PlayLog::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/log-1.json")).unwrap();
    assert_eq!(parsed(&log.to_json()), parsed(include_str!("../fixtures/log-1.json")));
    assert_eq!(log.attempts.last().unwrap().outcome, Outcome::Completed);
}

#[test]
fn a_classic_level_keeps_its_place_its_wrap_and_its_texts_and_gains_every_list() {
    let old = json!({
        "chopper": {"x": -30.0, "y": -50}, "level_loop_x": true,
        "walls": [{"x": -64, "y": -8}, {"x": 64, "y": -8}], "exits": [{"x": -200, "y": -90}],
        "texts": [{"x": 1, "y": 2, "text": "SHOOT_BUTTON|fires"}],
    });
    let native = Level::from_json(&old.to_string()).unwrap().to_json(Format::Native);
    let new: Value =
        serde_json::from_str(&Level::from_json(&native).unwrap().to_json(Format::Classic)).unwrap();
    for key in ["level_loop_x", "walls", "exits", "texts"] {
        assert_eq!(new[key], old[key], "{key}");
    }
    assert_eq!(new["chopper"], json!({"x": -30, "y": -50}));
    for key in [
        "breaks",
        "doors",
        "platforms",
        "buttons",
        "fuel_stations",
        "persons",
        "hearts",
        "tanks",
        "drones",
        "enemy_choppers",
    ] {
        assert_eq!(new[key], json!([]), "{key}");
    }
}

#[test]
fn each_kind_of_wrong_level_gets_its_own_message() {
    let with = |key: &str, value: Value| {
        let mut level: Value = serde_json::from_str(LEVEL).unwrap();
        level[key] = value;
        level.to_string()
    };
    let classic = |rest: &str| format!(r#"{{"chopper": {{"x": 0, "y": 0}}, {rest}}}"#);
    for (text, words) in [
        (String::new(), "is empty"),
        ("[1]".to_owned(), "holds a list"),
        ("{nope".to_owned(), "not valid JSON"),
        (with("version", json!(2)), "format version 2"),
        (with("terrain", json!(["..", "."])), "room_centres"),
        (with("start", json!({"x": -999, "y": 0})), "outside the terrain"),
        (LEVEL.replacen("##", "#?", 1), "row 0, column 1"),
        (classic(r#""walls": [{"x": 80000000, "y": 0}]"#), "each side must be 1 to 1536"),
        (classic(r#""walls": [{"x": 800000000, "y": 0}]"#), "out of range"),
        (classic(r#""doors": [{"x": 0, "y": 0, "id": 9}]"#), "\"id\" from 0 to 3"),
    ] {
        let error = Level::from_json(&text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
