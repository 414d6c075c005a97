//! What version 0.3.0 stored: node ids, a log with a plan, and a served study's folder.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::program::run;
use crate::report::table;
use crate::study_server::{Client, Server};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
const SERVE: &str = "serve --study study.json --site site --data-dir data --address 127.0.0.1:0";

fn read(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

#[test]
fn a_level_keeps_the_ids_of_its_nodes() {
    for line in include_str!("../fixtures/node-ids.jsonl").lines() {
        let stored: Value = serde_json::from_str(line).unwrap();
        let solve = format!("solve --json {}", stored["level"].as_str().unwrap());
        let solved = &run(FIXTURES, &solve).succeeds().json()[0];
        for key in ["nodes", "edges", "best", "plans"] {
            assert_eq!(solved[key], stored[key], "{solve}: {key}");
        }
    }
}

/// In the log, a wrong move is tried and undone. Then the whole shortest way is planned, and flown.
#[test]
fn tried_and_undone_moves_are_rows_and_a_plan_is_complete_only_if_it_finishes_at_take_off() {
    let dir = tempdir().unwrap();
    let planned = read(format!("{FIXTURES}/log-5-planned.json"));
    let report = |log: &Value, file: &str, columns: &str| {
        fs::write(dir.path().join("log.json"), log.to_string()).unwrap();
        run(&dir, "report log.json --out out --force").succeeds();
        table(&dir.path().join("out").join(file), columns)
    };
    let rows = report(&planned, "moves.csv", "kind object source is_best map_seconds");
    assert_eq!(
        rows[..4],
        [
            "tried 6 0 false 21.124",
            "undone 6 0 false 0.571",
            "tried 1 0 true 1.158",
            "tried 10 2 true 1.59"
        ]
    );
    let kinds = report(&planned, "moves.csv", "kind");
    assert_eq!(kinds[2..], [["tried"; 7], ["flown"; 7]].concat());

    let mut cut_short = planned.clone();
    let thoughts = cut_short["attempts"][0]["thinking"]["events"].as_array_mut().unwrap();
    thoughts.remove(thoughts.len() - 2);
    thoughts.last_mut().unwrap()["node"] = json!(26);
    let mut given_up = planned.clone();
    let start = planned["attempts"][0]["path"][0].clone();
    let unflown = json!({"outcome": "quit", "ticks": 0, "events": [], "input": [], "path": [start], "checksums": []});
    for (key, value) in unflown.as_object().unwrap() {
        given_up["attempts"][0][key] = value.clone();
    }
    let scores = [planned, cut_short, given_up].map(|log| {
        report(&log, "scores.csv", "plan_complete moves_tried first_wrong_move").concat()
    });
    assert_eq!(scores, ["true 8 8", "false 7 8", "false 8 1"]);
    #[cfg(feature = "game")]
    run(FIXTURES, "replay log-5-planned.json --verify").succeeds();
}

/// Three participants have flown two levels each, and a fourth has withdrawn.
fn served_folder(with_hidden_files: bool) -> TempDir {
    let dir = tempdir().unwrap();
    let root = format!("{FIXTURES}/served-4");
    for file in glob::glob(&format!("{root}/**/*")).unwrap().flatten().filter(|path| path.is_file())
    {
        if with_hidden_files || !file.file_name().unwrap().to_str().unwrap().starts_with('.') {
            let copy = dir.path().join(file.strip_prefix(&root).unwrap());
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::copy(&file, copy).unwrap();
        }
    }
    fs::create_dir(dir.path().join("site")).unwrap();
    fs::write(dir.path().join("site/index.html"), "<head></head>").unwrap();
    dir
}

fn fix_the_order(dir: &TempDir) {
    let mut study = read(dir.path().join("study.json"));
    study["order"] = json!("fixed");
    fs::write(dir.path().join("study.json"), study.to_string()).unwrap();
}

#[test]
fn the_served_folder_goes_on_in_its_fixed_order_and_its_participants_keep_their_levels() {
    for with_hidden_files in [true, false] {
        let dir = served_folder(with_hidden_files);
        run(&dir, SERVE).fails(1, &["add \"order\": \"fixed\""]);
        fix_the_order(&dir);
        let table_before = fs::read(dir.path().join("data/participants.csv")).unwrap();
        let server = Server::start(dir.path(), "--address 127.0.0.1:0").unwrap();
        for number in 0..3 {
            let mut client = Client::new(server.address, number);
            assert_eq!(client.enrol(&json!({})).unwrap().json()["slot"], number);
            let own = format!("{}/17*.json", client.folder(dir.path()).display());
            let mut logs = Vec::from_iter(glob::glob(&own).unwrap().flatten().map(read));
            assert_eq!(logs.len(), 2);
            if number == 0 {
                let kept = format!("{FIXTURES}/served-4/data/logs/{}", client.participant);
                let cave = read(format!("{kept}/.cave-of-level-3.json"))["levels"].clone();
                let mut third = logs[0].clone();
                third["attempts"][0]["level"] = cave[0]["id"].clone();
                third["attempts"][0]["visit"] = json!({"position": 3, "condition": "fresh"});
                third["levels"] = cave;
                logs.push(third);
            }
            // The server takes an attempt only if it is at the level that the participant is assigned there.
            for log in logs {
                assert_eq!(client.call("POST /api/log", &log.to_string()).unwrap().status, 200);
            }
        }
        run(&dir, "report data --out out --payments pay.csv").succeeds();
        assert_eq!(
            table(&dir.path().join("pay.csv"), "recruiter_id SESSION_ID"),
            ["invented-0 session-0", "invented-1 session-1", "invented-2 session-2"]
        );
        assert!(
            fs::read_to_string(dir.path().join("out/index.html"))
                .unwrap()
                .contains("1 participant withdrew")
        );
        assert_eq!(fs::read(dir.path().join("data/participants.csv")).unwrap(), table_before);
    }
}

#[test]
fn a_copy_of_the_served_folder_without_its_hidden_files_refuses_another_level() {
    let dir = served_folder(false);
    fix_the_order(&dir);
    fs::copy(format!("{FIXTURES}/level-1.json"), dir.path().join("caves/new.json")).unwrap();
    run(&dir, SERVE).fails(1, &["another study", "levels"]);
}
