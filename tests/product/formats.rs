//! Stored files: a fixture of each format version, and files that are wrong.

use rescue_elite::difficulty::{Model, Score};
use rescue_elite::generate::{Request, generate};
use rescue_elite::level::{Format, Level};
use rescue_elite::study::{Outcome, PlayLog};
use serde_json::{Value, json};

const LEVEL: &str = include_str!("../fixtures/level-1.json");

/// Checks that the log is written again as it is stored, but as the newest version.
fn log_opens_whole(name: &str) -> PlayLog {
    let log = PlayLog::load(fixture(name)).unwrap();
    let mut stored: Value = serde_json::from_slice(&std::fs::read(fixture(name)).unwrap()).unwrap();
    stored["version"] = json!(5);
    assert_eq!(serde_json::from_str::<Value>(&log.to_json()).unwrap(), stored);
    log
}

#[test]
fn the_first_level_and_log_formats_open_whole() {
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&Level::from_json(LEVEL).unwrap().to_json(Format::Native)), parsed(LEVEL));
    let log = log_opens_whole("log-1.json");
    assert_eq!(log.attempts.last().unwrap().outcome, Outcome::Completed);
}

#[test]
fn a_level_is_of_the_second_format_only_if_its_origin_has_a_target() {
    let text = include_str!("../fixtures/level-2.json");
    let level = Level::from_json(text).unwrap();
    assert_eq!(level.to_json(Format::Native), text);
    assert_eq!(Request::of(level.origin().unwrap()).unwrap().to_string(), "RE2-4-3-1-D3");
    let standard = generate("RE2-4-3-1".parse().unwrap()).unwrap();
    assert_eq!(
        (json!(level)["version"].as_u64(), json!(standard)["version"].as_u64()),
        (Some(2), Some(1))
    );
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
        (with("version", json!(5)), "format version 5"),
        (with("terrain", json!(["..", "."])), "room_centres"),
        (with("start", json!({"x": -999, "y": 0})), "outside the terrain"),
        (LEVEL.replacen("##", "#?", 1), "row 0, column 1"),
        (classic(&format!(r#""a": {}1"#, "[".repeat(999_999))), "line 1"),
        (
            classic(&format!(
                r#""doors": {}"#,
                json!((0..400).map(|x| json!({"x": 16 * x, "y": 0, "id": 0})).collect::<Vec<_>>())
            )),
            "more than 320 separate doors",
        ),
        (r#"{"sessionId": "s"}"#.to_owned(), "is a classic play log"),
        (classic(r#""walls": [{"x": 80000000, "y": 0}]"#), "each side must be 1 to 1536"),
        (classic(r#""walls": [{"x": 800000000, "y": 0}]"#), "out of range"),
        (classic(r#""doors": [{"x": 0, "y": 0, "id": 9}]"#), "\"id\" from 0 to 3"),
    ] {
        let error = Level::from_json(&text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

fn fixture(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

#[test]
fn the_first_export_journal_and_model_formats_open_whole() {
    let stored = |name: &str| {
        serde_json::from_slice::<Value>(&std::fs::read(fixture(name)).unwrap()).unwrap()
    };
    log_opens_whole("export-1.json");
    assert_eq!(json!(Model::load(fixture("model-1.json")).unwrap()), stored("model-1.json"));
    assert_eq!(PlayLog::load(fixture("journal-1.jsonl")).unwrap().attempts[0].path.len(), 481);
}

#[test]
fn the_second_log_and_model_formats_open_whole() {
    let stored = |name: &str| {
        serde_json::from_slice::<Value>(&std::fs::read(fixture(name)).unwrap()).unwrap()
    };
    let log = log_opens_whole("log-2.json");
    assert!(log.attempts.last().unwrap().checkpoint.is_some());
    assert_eq!(json!(Model::load(fixture("model-2.json")).unwrap()), stored("model-2.json"));
}

#[test]
fn the_third_level_and_log_formats_open_whole_and_so_does_that_level_as_tiled_saved_it() {
    let stored = |name: &str| std::fs::read_to_string(fixture(name)).unwrap();
    log_opens_whole("log-3.json");
    for name in ["level-3.json", "map-1.tmx"] {
        assert_eq!(
            Level::load(fixture(name)).unwrap().to_json(Format::Native),
            stored("level-3.json")
        );
    }
}

#[test]
fn the_fourth_level_and_log_formats_and_the_third_model_format_open_whole() {
    let stored = |name: &str| std::fs::read_to_string(fixture(name)).unwrap();
    let value = |name: &str| serde_json::from_str::<Value>(&stored(name)).unwrap();
    log_opens_whole("log-4.json");
    assert_eq!(json!(Model::load(fixture("model-3.json")).unwrap()), value("model-3.json"));
    for name in ["level-4.json", "map-2.tmx"] {
        assert_eq!(
            Level::load(fixture(name)).unwrap().to_json(Format::Native),
            stored("level-4.json")
        );
    }
}

#[test]
fn a_model_of_the_first_release_gives_the_scores_that_it_gave() {
    let model = Model::load(fixture("model-1.json")).unwrap();
    for (code, scores) in [
        ("RE1-8-3-42", [35.3, 90.5, 39.6]),
        ("RE1-3-1-1", [1.5, 2.8, 1.2]),
        ("RE1-16-4-5", [80.8, 84.6, 87.9]),
    ] {
        let rating = model.rate(&generate(code.parse().unwrap()).unwrap()).unwrap();
        assert_eq!([rating.overall, rating.puzzle, rating.flight].map(Score::points), scores);
    }
}

#[cfg(all(feature = "game", target_os = "linux"))]
#[test]
fn the_example_study_is_read_whole_before_a_window_is_needed_and_a_bad_one_is_not() {
    crate::program::run(env!("CARGO_MANIFEST_DIR"), "play --study levels/study.json")
        .fails(1, &["no display"]);
    for name in (1..=5).map(|version| format!("study-{version}.json")) {
        crate::program::run(fixture(""), &format!("play --study {name}")).fails(1, &["no display"]);
    }
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("s.json"), r#"{"consent": "Yes?", "levels": ["gone.json"]}"#)
        .unwrap();
    crate::program::run(&dir, "play --study s.json")
        .fails(1, &["s.json", "gone.json: cannot be read"]);
}

/// The same JSON as other programs and platforms save it.
fn variants(text: &str) -> Vec<Vec<u8>> {
    fn retyped(value: Value) -> Value {
        match value {
            Value::Number(number) => json!(number.as_f64()),
            Value::Array(items) => items.into_iter().map(retyped).collect(),
            Value::Object(fields) => fields
                .into_iter()
                .map(|(key, value)| (key, retyped(value)))
                .chain([("a note".to_owned(), json!([1.5]))])
                .collect(),
            other => other,
        }
    }
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        retyped(serde_json::from_str(text).unwrap()).to_string().into_bytes(),
    ]
}

#[test]
fn marks_utf_16_line_ends_key_order_unknown_keys_and_fractions_change_nothing() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("уровень 一.json");
    let classic = Level::from_json(LEVEL).unwrap().to_json(Format::Classic);
    for text in [LEVEL, &classic] {
        for bytes in variants(text) {
            std::fs::write(&path, bytes).unwrap();
            assert_eq!(Level::load(&path).unwrap(), Level::from_json(text).unwrap());
        }
    }
    for bytes in variants(include_str!("../fixtures/export-1.json")) {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(PlayLog::load(&path).unwrap(), PlayLog::load(fixture("export-1.json")).unwrap());
    }
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        std::fs::write(&path, Vec::from_iter(LEVEL.encode_utf16().flat_map(unit))).unwrap();
        assert!(
            Level::load(&path).unwrap_err().to_string().contains("UTF-16 with no byte-order mark")
        );
    }
    std::fs::write(&path, b"{\n\"caf\xe9\": 1}").unwrap();
    assert!(
        Level::load(&path)
            .unwrap_err()
            .to_string()
            .ends_with("is not UTF-8 text at line 2; save it as UTF-8")
    );
}

#[test]
fn a_journal_forgives_line_ends_and_blank_lines_and_a_report_names_a_damaged_line() {
    let text = std::fs::read_to_string(fixture("journal-1.jsonl")).unwrap();
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("j.jsonl");
    for end in ["\r", "\r\n", "\n  \n"] {
        std::fs::write(&path, text.replace('\n', end)).unwrap();
        assert_eq!(
            PlayLog::load(&path).unwrap(),
            PlayLog::load(fixture("journal-1.jsonl")).unwrap()
        );
    }
    let warnings = |text: &str| {
        std::fs::write(&path, text).unwrap();
        let (out, mut warnings) = (tempfile::tempdir().unwrap(), Vec::new());
        rescue_elite::study::ReportRequest::new(vec![path.clone()], out.path().to_owned())
            .write(|warning| warnings.push(warning.to_string()))
            .unwrap();
        warnings.concat()
    };
    assert_eq!(warnings(&text[..text.len() - 40]), "");
    let mut lines: Vec<&str> = text.lines().collect();
    lines[2] = "{";
    assert!(
        warnings(&lines.join("\n"))
            .ends_with("j.jsonl: line 3 is damaged, so only the first 4 s were read")
    );
}

#[test]
fn a_value_of_the_wrong_kind_is_explained_without_rust_types() {
    let error = |text| Level::from_json(text).unwrap_err().to_string();
    assert!(
        error(r#"{"version": "1"}"#).contains("expected a whole number of 0 or more at line 1")
    );
    assert!(error("7").contains("expected an object at line 1"));
}
