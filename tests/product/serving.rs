//! `serve`, as a browser meets it.

use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::program::run;
use crate::report::table;
use crate::study_server::{Client, Server, prepare};

const ANY_PORT: &str = "--address 127.0.0.1:0";

const SERVE: &str = "serve --study study.json --site site --data-dir data --address 127.0.0.1:0";

fn serving(more: Value) -> (TempDir, Server) {
    let dir = tempdir().unwrap();
    prepare(dir.path(), more).unwrap();
    let server = Server::start(dir.path(), ANY_PORT).unwrap();
    (dir, server)
}

fn enrolled(server: &Server, number: usize) -> Client {
    let mut client = Client::new(server.address, number);
    let link = json!({"PROLIFIC_PID": format!("recruit-{number}"), "other": "dropped"});
    assert_eq!(client.enrol(&link).unwrap().status, 200);
    client
}

fn record(dir: &TempDir, client: &Client) -> Value {
    serde_json::from_slice(&fs::read(client.folder(dir.path()).join("answers.json")).unwrap())
        .unwrap()
}

fn upload(client: &Client, log: &Value) -> u16 {
    client.call("POST /api/log", &log.to_string()).unwrap().status
}

/// The name and text of every file in the server's folder.
fn everything(dir: &TempDir) -> String {
    texts_in(dir, "data")
}

fn texts_in(dir: &TempDir, folder: &str) -> String {
    let paths = glob::glob(&format!("{}/{folder}/**/*", dir.path().display())).unwrap().flatten();
    paths
        .map(|path| format!("{path:?} {}", fs::read_to_string(&path).unwrap_or_default()))
        .collect()
}

#[test]
fn assignment_stays_balanced_over_restarts_and_withdrawals_and_a_return_is_the_same_participant() {
    let (dir, mut server) = serving(json!({}));
    let mut conditions = Vec::new();
    for number in 0..8 {
        if number % 3 == 0 {
            enrolled(&server, 100 + number).call("DELETE /api/participant", "").unwrap();
            drop(server);
            server = Server::start(dir.path(), ANY_PORT).unwrap();
        }
        let client = enrolled(&server, number);
        conditions.push(record(&dir, &client)["study"]["standing"]["assigned"][0].clone());
        assert_eq!(enrolled(&server, 0).enrol(&json!({})).unwrap().json()["slot"], 0);
    }
    assert!(conditions.chunks(2).all(|pair| pair[0] != pair[1]), "{conditions:?}");
    assert_eq!(table(&dir.path().join("data/participants.csv"), "PROLIFIC_PID").len(), 8);
}

#[test]
fn a_repeat_counts_once_the_recruiters_id_stays_apart_and_withdrawing_deletes_all() {
    let (dir, server) = serving(json!({"design": "within"}));
    let before = everything(&dir);
    let [stays, leaves] = [1, 2].map(|number| enrolled(&server, number));
    for (client, started) in [(&stays, 1), (&stays, 1), (&stays, 2), (&leaves, 1)] {
        assert_eq!(upload(client, &client.attempt("a", started)), 200);
    }
    assert_eq!(leaves.call("DELETE /api/participant", "").unwrap().status, 200);
    assert_eq!(upload(&leaves, &leaves.attempt("a", 3)), 401);
    assert_eq!(run(&dir, "report data --out out").succeeds().err, "");
    let row = format!("{} a 1", stays.participant);
    assert_eq!(
        table(&dir.path().join("out/attempts.csv"), "participant condition position"),
        [row.clone(), row]
    );
    let all = everything(&dir);
    assert!(!before.contains("answers.json") && all.matches("recruit-1").count() == 2);
    assert!(!texts_in(&dir, "data/logs").contains("recruit-1"));
    for gone in [&leaves.participant, "recruit-2", "dropped", "127.0.0.1", &stays.secret] {
        assert!(!all.contains(gone), "{gone}");
    }
}

#[test]
fn the_completion_address_comes_only_with_the_last_record_and_text_stays_text() {
    let questions = json!([{"text": "Why?"}]);
    let (dir, server) =
        serving(json!({"completion_url": "https://example.org/done", "questions": questions}));
    let mut client = Client::new(server.address, 1);
    client.enrol(&json!({"PROLIFIC_PID": "=1+1"})).unwrap();
    assert!(!client.call("GET /api/study", "").unwrap().body.contains("example.org"));
    let early = record(&dir, &client);
    let mut last = early.clone();
    last["study"]["standing"]["at"] = json!({"step": "finished"});
    last["study"]["answers"] =
        json!([{"question": "Why?", "choices": [], "answer": "=<script>a</script>"}]);
    let address = |log: &Value| {
        client.call("POST /api/log", &log.to_string()).unwrap().json()["completion_url"].clone()
    };
    assert_eq!(
        [address(&early), address(&last), address(&early)],
        [json!(null), json!("https://example.org/done"), json!(null)]
    );
    run(&dir, "report data --out out").succeeds();
    assert_eq!(table(&dir.path().join("out/answers.csv"), "answer"), ["'=<script>a</script>"]);
    assert_eq!(table(&dir.path().join("data/participants.csv"), "PROLIFIC_PID"), ["'=1+1"]);
    assert!(
        fs::read_to_string(dir.path().join("out/index.html")).unwrap().contains("=&lt;script&gt;a")
    );
}

#[test]
fn a_participant_writes_only_their_own_data_and_nobody_reads_any() {
    let (dir, server) = serving(json!({"design": "within"}));
    let [one, other] = [1, 2].map(|number| enrolled(&server, number));
    let before = everything(&dir);
    assert_eq!(upload(&one, &other.attempt("a", 1)), 403);
    assert_eq!(upload(&one, &one.attempt("b", 1)), 400);
    assert_eq!(upload(&one, &json!([1])), 400);
    assert_eq!(Client::new(server.address, 3).call("POST /api/log", "").unwrap().status, 401);
    assert_eq!(one.call_with_length("POST /api/log", "", 5 << 20).unwrap().status, 413);
    let own = format!("/../data/logs/{}/answers.json", one.participant);
    for path in [&own, "/data/participants.csv", "/../study.json", "/api/log", "/api/participant"] {
        assert_eq!(one.call(&format!("GET {path}"), "").unwrap().status, 404, "{path}");
    }
    assert!(one.call("GET /?PROLIFIC_PID=1", "").unwrap().body.contains("study-server"));
    assert_eq!(everything(&dir), before);
    assert!((0..10_000).any(|_| one.call("POST /api/log", "").unwrap().status == 429));
}

#[test]
fn a_full_disk_is_refused_and_a_folder_serves_one_study_at_a_time() {
    let (dir, server) = serving(json!({"design": "within"}));
    run(&dir, SERVE).fails(1, &["data", "in use by another server"]);
    drop(server);
    let server = Server::start(dir.path(), &format!("{ANY_PORT} --disk-limit 1")).unwrap();
    let client = enrolled(&server, 1);
    let statuses: Vec<u16> =
        (0..20).map(|started| upload(&client, &client.attempt("a", started))).collect();
    assert!(statuses.is_sorted() && (statuses[0], statuses[19]) == (200, 507), "{statuses:?}");
    drop(server);
    run(&dir, &SERVE.replace("dir data", "dir site/data")).fails(1, &["holds the data folder"]);
    prepare(dir.path(), json!({"consent": "Another text"})).unwrap();
    run(&dir, SERVE).fails(1, &["data", "a folder of its own"]);
}

#[test]
fn the_table_keeps_what_a_spreadsheet_made_of_it_in_a_released_folder_too() {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let latin1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    let plain = String::into_bytes as fn(String) -> Vec<u8>;
    for (start, gap, encode, note) in [
        ("", ";", latin1 as fn(_) -> _, &b"pay\xe9"[..]),
        ("\u{feff}sep=,\r\n", ",", plain, "payé".as_bytes()),
        ("\u{feff}", "\t", utf16, "payé".as_bytes()),
    ] {
        let (dir, server) = serving(json!({}));
        let [stays, mut leaves] = [1, 2].map(|number| enrolled(&server, number));
        drop(server);
        let path = dir.path().join("data/participants.csv");
        let rows = format!(
            "paid|Participant|PROLIFIC_PID\r\npayé|{}|recruit-1|a margin note\r\n|{}|recruit-2\r\ntotal\r\n",
            stays.participant, leaves.participant
        );
        let edited = encode(format!("{start}{}", rows.replace('|', gap)));
        fs::write(&path, &edited).unwrap();
        fs::remove_file(dir.path().join("data/.register.json")).unwrap();
        let server = Server::start(dir.path(), ANY_PORT).unwrap();
        leaves.address = server.address;
        assert_eq!(leaves.call("DELETE /api/participant", "").unwrap().status, 200);
        // The spreadsheet was open meanwhile, and saves the old rows again.
        fs::write(&path, &edited).unwrap();
        let newcomer = enrolled(&server, 3);
        let bytes = fs::read(&path).unwrap();
        let text = String::from_utf8_lossy(&bytes).replace(gap, "|");
        assert!(bytes.windows(note.len()).any(|part| part == note), "{text}");
        assert!(text.contains("PROLIFIC_PID||STUDY_ID") && text.contains("\ntotal\n"), "{text}");
        assert!(text.contains("|recruit-1|a margin note") && !text.contains("recruit-2"), "{text}");
        assert!(text.contains(&format!("\n|{}|recruit-3", newcomer.participant)), "{text}");
    }
}

#[test]
fn a_table_that_cannot_be_replaced_or_read_stops_nobody_and_loses_nothing() {
    let (dir, server) = serving(json!({}));
    let (path, leaves) = (dir.path().join("data/participants.csv"), enrolled(&server, 1));
    fs::remove_file(&path).unwrap();
    fs::create_dir(&path).unwrap();
    enrolled(&server, 2);
    assert_eq!(leaves.call("DELETE /api/participant", "").unwrap().status, 200);
    assert!(!everything(&dir).contains("recruit-1") && !leaves.folder(dir.path()).exists());
    drop(server);
    fs::remove_dir(&path).unwrap();
    fs::write(&path, "PK\u{3}\u{4} a workbook").unwrap();
    fs::write(dir.path().join("data/withdrawn.txt"), "one, by email").unwrap();
    drop(Server::start(dir.path(), ANY_PORT).unwrap());
    assert_eq!(table(&path, "PROLIFIC_PID"), ["recruit-2"]);
    assert!(
        ["a workbook", "one, by email", "withdrawn.txt\" 1\n"]
            .iter()
            .all(|kept| everything(&dir).contains(kept))
    );
    fs::write(dir.path().join("data/.register.json"), "{").unwrap();
    run(&dir, SERVE).fails(1, &[".register.json", "cut short"]);
}

#[test]
fn the_first_register_still_opens_with_its_links_withdrawals_and_questions() {
    let (dir, server) = serving(json!({}));
    Client::new(server.address, 1).enrol(&json!({})).unwrap();
    drop(server);
    fs::write(dir.path().join("data/.register.json"), include_str!("../fixtures/register-1.json"))
        .unwrap();
    fs::remove_file(dir.path().join("data/participants.csv")).unwrap();
    drop(Server::start(dir.path(), ANY_PORT).unwrap());
    assert_eq!(table(&dir.path().join("data/participants.csv"), "PROLIFIC_PID"), ["recruit-1"]);
    assert!(everything(&dir).contains("withdrawn.txt\" 1\n"));
    let scale = json!({"from": 1, "to": 3, "low": "Yes", "high": "No"});
    prepare(dir.path(), json!({"questions": [{"text": "Fun?", "name": "fun", "scale": scale}]}))
        .unwrap();
    run(&dir, SERVE).fails(1, &["question \"Fun", "another scale"]);
}

#[test]
fn a_withdrawal_that_a_kill_cut_short_is_finished_at_the_next_start() {
    let (dir, server) = serving(json!({}));
    let leaves = enrolled(&server, 1);
    let (own, answers) = (leaves.folder(dir.path()), record(&dir, &leaves));
    leaves.call("DELETE /api/participant", "").unwrap();
    drop(server);
    fs::create_dir(&own).unwrap();
    fs::write(own.join("answers.json"), answers.to_string()).unwrap();
    drop(Server::start(dir.path(), ANY_PORT).unwrap());
    assert!(!own.exists() && everything(&dir).contains("withdrawn.txt\" 1\n"));
}

#[test]
fn a_question_that_has_been_asked_keeps_its_scale_and_its_answers() {
    let asking = |text: &str, name: &str, from: i32, low: &str| {
        let scale = json!({"from": from, "to": 3, "low": low, "high": "Good"});
        json!({"questions": [{"text": text, "name": name, "scale": scale}]})
    };
    let (dir, server) = serving(asking("Mood?", "mood", -3, "Bad"));
    let mut client = enrolled(&server, 1);
    let mut log = record(&dir, &client);
    log["study"]["answers"] =
        json!([{"question": "Mood?", "choices": [], "answer": "", "choice": 1}]);
    assert_eq!(upload(&client, &log), 200);
    drop(server);
    let refuses = |study: Value| {
        prepare(dir.path(), study).unwrap();
        run(&dir, SERVE).fails(1, &["question \"Mood", "another scale"]);
    };
    refuses(asking("Mood?", "mood", -3, "Calm"));
    refuses(asking("Mood now?", "mood", 1, "Bad"));
    fs::remove_file(dir.path().join("data/.register.json")).unwrap();
    refuses(asking("Mood?", "other", 1, "Bad"));
    prepare(dir.path(), asking("Mood now?", "other", 1, "Bad")).unwrap();
    let server = Server::start(dir.path(), ANY_PORT).unwrap();
    (client.address, log["study"]["standing"]["at"]) =
        (server.address, json!({"step": "finished"}));
    assert_eq!(upload(&client, &log), 200);
    assert_eq!(record(&dir, &client)["study"]["answers"][0]["answer"], "-3");
}

#[test]
fn a_report_names_participants_who_share_a_recruiters_id_and_not_that_id() {
    let (dir, server) = serving(json!({}));
    let [one, other] = [1, 2].map(|number| enrolled(&server, number));
    let mut twin = Client::new(server.address, 3);
    twin.enrol(&json!({"PROLIFIC_PID": "recruit-1"})).unwrap();
    for folder in ["data", "data/logs"] {
        let warnings = run(&dir, &format!("report {folder} --out out --force")).succeeds().err;
        let named = [&one.participant, &twin.participant, &other.participant, "recruit-1"];
        assert_eq!(named.map(|name| warnings.contains(name)), [true, true, false, false]);
        _ = fs::remove_file(dir.path().join("data/.register.json"));
    }
}

#[test]
fn whom_to_pay_is_written_only_on_request_and_the_page_counts_withdrawals() {
    let (dir, server) = serving(json!({}));
    let clients = [0, 1, 2, 3].map(|number| enrolled(&server, number));
    for (client, stopped) in clients.iter().zip([Value::Null, json!({"step": "before"})]) {
        let mut log = record(&dir, client);
        (log["study"]["standing"]["at"], log["study"]["standing"]["stopped"]) =
            (json!({"step": "finished"}), stopped);
        assert_eq!(upload(client, &log), 200);
    }
    assert_eq!(clients[3].call("DELETE /api/participant", "").unwrap().status, 200);
    run(&dir, "report data --out out --payments pay.csv").succeeds();
    let mut rows = table(&dir.path().join("pay.csv"), "recruiter_id status");
    rows.sort();
    assert_eq!(rows, ["recruit-0 finished", "recruit-1 stopped", "recruit-2 vanished"]);
    let shared = texts_in(&dir, "out");
    assert!(shared.contains("1 participant withdrew") && !shared.contains("recruit-"));
    fs::write(dir.path().join("pay.csv"), "my notes").unwrap();
    run(&dir, "report data --out other --payments pay.csv").fails(1, &["pay.csv"]);
}

#[test]
fn a_newcomer_takes_the_slot_of_someone_who_left_long_ago_or_stopped_early() {
    let (dir, server) = serving(json!({}));
    let clients = [0, 1, 2, 3].map(|number| enrolled(&server, number));
    drop(server);
    let finished = json!({"step": "finished"});
    let changes = [
        ("at", finished.clone()),
        ("design", json!("between")),
        ("stopped", json!({"step": "level", "position": 1, "flown": false})),
    ];
    for (client, (key, value)) in clients.iter().zip(changes) {
        let mut log = record(&dir, client);
        (log["study"]["consented"], log["study"]["standing"][key]) = (json!(1), value);
        fs::write(client.folder(dir.path()).join("answers.json"), log.to_string()).unwrap();
    }
    let server = Server::start(dir.path(), ANY_PORT).unwrap();
    let slot = |number| enrolled(&server, number).enrol(&json!({})).unwrap().json()["slot"].clone();
    assert_eq!([4, 5, 6, 1].map(slot), [1, 2, 4, 1].map(Value::from));
}

#[test]
fn stopping_early_earns_its_own_address_and_check_warns_where_there_is_none() {
    let full = "https://example.org/full?code={id}";
    let (dir, server) =
        serving(json!({"completion_url": full, "stopped_url": "https://example.org/part"}));
    let mut client = Client::new(server.address, 1);
    client.enrol(&json!({"id": "sona-7"})).unwrap();
    assert_eq!(table(&dir.path().join("data/participants.csv"), "id"), ["sona-7"]);
    let study = client.call("GET /api/study", "").unwrap();
    assert!(study.json()["parameters"][0] == "id" && !study.body.contains("example.org"));
    let mut log = record(&dir, &client);
    log["study"]["standing"]["at"] = json!({"step": "finished"});
    for stopped in [json!({"step": "before"}), Value::Null] {
        log["study"]["standing"]["stopped"] = stopped;
        let receipt = client.call("POST /api/log", &log.to_string()).unwrap().json();
        assert_eq!(receipt["completion_url"], "https://example.org/part");
    }
    let verdict = || run(&dir, "check study.json").succeeds().out;
    assert!(verdict().contains("\"id\" is kept") && !verdict().contains("full completion code"));
    prepare(dir.path(), json!({"completion_url": full, "declined_url": full})).unwrap();
    assert_eq!(verdict().matches("full completion code").count(), 2);
}

#[test]
fn a_fresh_cave_is_made_once_and_kept_until_its_participant_withdraws() {
    let (dir, server) = serving(json!({"levels": [{"like": "RE3-4-2-1"}]}));
    let client = enrolled(&server, 1);
    let cave = client.folder(dir.path()).join(".cave-of-level-1.json");
    assert_eq!(upload(&client, &client.attempt_at_wrong_cave()), 400);
    assert!(fs::read_to_string(&cave).unwrap().contains("RE3-4-2-"));
    // With the upload's own level in that file, the server takes the upload: so it has not made the cave again.
    fs::write(&cave, include_str!("../fixtures/log-1.json")).unwrap();
    assert_eq!(upload(&client, &client.attempt_at_wrong_cave()), 200);
    run(&dir, "report data --out out").succeeds();
    assert_eq!(table(&dir.path().join("out/attempts.csv"), "position"), ["1"]);
    client.call("DELETE /api/participant", "").unwrap();
    assert!(!cave.exists());
}

#[test]
fn a_note_of_two_lines_is_read_and_an_id_that_a_spreadsheet_changed_is_put_back() {
    let (dir, server) = serving(json!({}));
    let (mut stays, leaves) = (Client::new(server.address, 1), enrolled(&server, 2));
    stays.enrol(&json!({"PROLIFIC_PID": "000123"})).unwrap();
    let (path, [a, b]) =
        (dir.path().join("data/participants.csv"), [&stays, &leaves].map(|one| &one.participant));
    let rows = format!(
        "participant,PROLIFIC_PID,note\n{a},123,\"a \"\"twin\"\" of\n{b}, maybe\"\n{b},recruit-2,\n"
    );
    fs::write(&path, rows).unwrap();
    leaves.call("DELETE /api/participant", "").unwrap();
    assert_eq!(table(&path, "PROLIFIC_PID note"), ["000123 a \"twin\" of\n(withdrawn), maybe"]);
    assert!(!everything(&dir).contains(b) && !everything(&dir).contains("unreadable"));
    fs::write(&path, format!("participant,note\n{a},\"never closed\nP0123456789abcdef,\n"))
        .unwrap();
    enrolled(&server, 3);
    assert!(everything(&dir).contains("participants.csv.unreadable-1"));
}

#[test]
fn a_withdrawal_deletes_the_logs_while_the_register_cannot_be_written_and_a_restart_finishes_it() {
    let (dir, server) = serving(json!({}));
    let (leaves, register) = (enrolled(&server, 1), dir.path().join("data/.register.json"));
    let before = fs::read(&register).unwrap();
    fs::remove_file(&register).unwrap();
    fs::create_dir(&register).unwrap();
    assert_eq!(leaves.call("DELETE /api/participant", "").unwrap().status, 200);
    assert!(!everything(&dir).contains("answers.json"));
    drop(server);
    fs::remove_dir(&register).unwrap();
    fs::write(&register, before).unwrap();
    drop(Server::start(dir.path(), ANY_PORT).unwrap());
    assert!(
        !everything(&dir).contains("recruit-1") && !everything(&dir).contains(&leaves.participant)
    );
}

#[test]
fn an_old_tab_replaces_no_answer_and_stopping_after_the_last_level_earns_the_full_address() {
    let (dir, server) = serving(json!({
        "completion_url": "https://example.org/full", "stopped_url": "https://example.org/part",
        "questions_after_level": [{"text": "Fun?", "choices": ["No", "Yes"]}], "questions": [{"text": "Why?"}],
    }));
    let client = enrolled(&server, 1);
    let mut log = record(&dir, &client);
    let asked = json!({"when": "after_level", "position": 1, "condition": log["study"]["standing"]["assigned"][0]});
    log["study"]["standing"]["stopped"] = json!({"step": "level", "position": 1, "flown": true});
    let receipts = [("end", 2), ("finished", 1)].map(|(step, choice)| {
        log["study"]["standing"]["at"] = json!({"step": step});
        log["study"]["answers"] = json!([{"question": "Fun?", "choices": [], "answer": "", "choice": choice, "asked": asked}]);
        client.call("POST /api/log", &log.to_string()).unwrap().json()["completion_url"].clone()
    });
    assert_eq!(receipts, [json!(null), json!("https://example.org/full")]);
    assert_eq!(record(&dir, &client)["study"]["answers"][0]["answer"], "Yes");
    client.call("DELETE /api/participant", "").unwrap();
    assert!(client.call("POST /api/log", "").unwrap().body.contains("has withdrawn"));
}
