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

/// These columns of the table of whom to pay.
fn payments(dir: &TempDir, columns: &str) -> Vec<String> {
    run(dir, "report data --out paid --force --payments pay.csv").succeeds();
    table(&dir.path().join("pay.csv"), columns)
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
    assert_eq!(payments(&dir, "PROLIFIC_PID").len(), 8);
}

#[test]
fn a_repeat_counts_once_the_recruiters_id_stays_apart_and_withdrawing_deletes_all() {
    let (dir, server) = serving(json!({"design": "within", "order": "fixed"}));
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
    assert!(!before.contains("answers.json") && all.matches("recruit-1").count() == 1);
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
    assert_eq!(payments(&dir, "PROLIFIC_PID"), ["'=1+1"]);
    assert!(
        fs::read_to_string(dir.path().join("out/index.html")).unwrap().contains("=&lt;script&gt;a")
    );
}

#[test]
fn a_participant_writes_only_their_own_data_and_nobody_reads_any() {
    let (dir, server) = serving(json!({"design": "within", "order": "fixed"}));
    let [one, other] = [1, 2].map(|number| enrolled(&server, number));
    let before = everything(&dir);
    assert_eq!(upload(&one, &other.attempt("a", 1)), 403);
    assert_eq!(upload(&one, &one.attempt("b", 1)), 400);
    assert_eq!(upload(&one, &json!([1])), 400);
    assert_eq!(Client::new(server.address, 3).call("POST /api/log", "").unwrap().status, 401);
    assert_eq!(one.call_with_length("POST /api/log", "", 5 << 20).unwrap().status, 413);
    let own = format!("/../data/logs/{}/answers.json", one.participant);
    for path in [&own, "/data/.register.json", "/../study.json"] {
        assert_eq!(one.call(&format!("GET {path}"), "").unwrap().status, 404, "{path}");
    }
    for path in ["/api/log", "/api/journal", "/api/participant"] {
        assert_eq!(one.call(&format!("GET {path}"), "").unwrap().status, 405, "{path}");
    }
    assert!(one.call("GET /?PROLIFIC_PID=1", "").unwrap().body.contains("study-server"));
    assert_eq!(everything(&dir), before);
    assert!((0..10_000).any(|_| one.call("POST /api/log", "").unwrap().status == 429));
}

#[test]
fn a_full_disk_is_refused_and_a_folder_serves_one_study_at_a_time() {
    let (dir, server) = serving(json!({"design": "within", "order": "fixed"}));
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
    run(&dir, SERVE).fails(1, &["data", "\"consent\" has changed", "a folder of its own"]);
}

#[test]
fn an_old_table_is_imported_once_in_any_shape_and_a_withdrawal_blanks_its_person_there() {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let latin1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    let plain = String::into_bytes as fn(String) -> Vec<u8>;
    for (start, gap, encode) in [
        ("My study\r\n", ";", latin1 as fn(_) -> _),
        ("\u{feff}sep=,\r\n", ",", plain),
        ("\u{feff}", "\t", utf16),
    ] {
        let (dir, server) = serving(json!({}));
        let [stays, mut leaves] = [1, 2].map(|number| enrolled(&server, number));
        drop(server);
        let path = dir.path().join("data/participants.csv");
        let table = |id: &str, recruit: &str| {
            let rows = format!(
                "paid|Participant|PROLIFIC_PID|STUDY_ID\r\npayé|{}|recruit-21|study-77|a twin of {id}\r\n|{id}|{recruit}|study-77\r\ntotal\r\n",
                stays.participant
            );
            encode(format!("{start}{}", rows.replace('|', gap)))
        };
        let edited = table(&leaves.participant, "recruit-2");
        fs::write(&path, &edited).unwrap();
        fs::remove_file(dir.path().join("data/.register.json")).unwrap();
        let server = Server::start(dir.path(), ANY_PORT).unwrap();
        enrolled(&server, 3);
        assert_eq!(fs::read(&path).unwrap(), edited);
        leaves.address = server.address;
        assert_eq!(leaves.call("DELETE /api/participant", "").unwrap().status, 200);
        let blanked = table(&" ".repeat(17), &" ".repeat(9));
        assert_eq!(fs::read(&path).unwrap(), blanked);
        // The spreadsheet was open meanwhile, and saves the old rows again.
        fs::write(&path, &edited).unwrap();
        enrolled(&server, 4).call("DELETE /api/participant", "").unwrap();
        assert_eq!(fs::read(&path).unwrap(), blanked);
        drop(server);
        fs::write(&path, "participant,PROLIFIC_PID\n").unwrap();
        drop(Server::start(dir.path(), ANY_PORT).unwrap());
        assert_eq!(payments(&dir, "recruiter_id"), ["recruit-21", "recruit-3"]);
    }
}

#[test]
fn a_withdrawn_id_is_gone_from_every_table_in_the_folder_however_it_was_edited() {
    let (dir, server) = serving(json!({}));
    let leaves = enrolled(&server, 1);
    assert!(!everything(&dir).contains(".csv"));
    for (name, text) in [
        ("participants.csv", "A title\nparticipant,PROLIFIC_PID\n,recruit-1\n"),
        ("participants.csv.unreadable-1", "note\n\"never closed\nrecruit-1"),
        ("Paid (copy).CSV", "RECRUIT-1;5.00"),
        ("withdrawn.txt", "one, by email"),
    ] {
        fs::write(dir.path().join("data").join(name), text).unwrap();
    }
    assert_eq!(leaves.call("DELETE /api/participant", "").unwrap().status, 200);
    let all = everything(&dir);
    assert!(
        !all.to_lowercase().contains("recruit-1") && !all.contains(&leaves.participant),
        "{all}"
    );
    for kept in ["A title", "never closed", ";5.00", "one, by email", "withdrawn.txt\" 1\n"] {
        assert!(all.contains(kept), "{kept}");
    }
    drop(server);
    fs::write(dir.path().join("data/.register.json"), "{").unwrap();
    run(&dir, SERVE).fails(1, &[".register.json", "cut short"]);
}

#[test]
fn each_recruiters_id_has_one_row_of_payments_and_a_damaged_or_missing_file_is_named() {
    let (dir, server) = serving(json!({}));
    let links = [
        json!({"workerId": "A1", "assignmentId": "first", "hitId": "H"}),
        json!({"workerId": "A1", "assignmentId": "second", "hitId": "H"}),
        json!({"participantId": "C2", "projectId": "J"}),
        json!({"id": "3003"}),
        json!({"STUDY_ID": "no person"}),
    ];
    let clients = Vec::from_iter(links.iter().enumerate().map(|(number, link)| {
        let mut client = Client::new(server.address, number);
        client.enrol(link).unwrap();
        client
    }));
    let mut log = record(&dir, &clients[1]);
    log["study"]["standing"]["at"] = json!({"step": "finished"});
    assert_eq!(upload(&clients[1], &log), 200);
    let [damaged, missing] =
        [2, 3].map(|number| clients[number].folder(dir.path()).join("answers.json"));
    fs::write(damaged, "{").unwrap();
    fs::remove_file(missing).unwrap();
    let command = "report data --out out --force --payments pay.csv";
    let warnings = run(&dir, command).succeeds().err;
    for words in [
        format!("{}/answers.json is damaged", clients[2].participant),
        format!("{}/answers.json is missing", clients[3].participant),
        "1 of the participants have no recruiter's ID".to_owned(),
    ] {
        assert!(warnings.replace('\\', "/").contains(&words), "{warnings}");
    }
    let rows = table(&dir.path().join("pay.csv"), "recruiter_id status hitId projectId");
    assert_eq!(rows, ["3003 unknown  ", "A1 finished H ", "C2 unknown  J", " vanished  "]);
    let both = &table(&dir.path().join("pay.csv"), "assignmentId participant")[1];
    assert!(["first", "second", &clients[0].participant].iter().all(|part| both.contains(part)));
    fs::write(dir.path().join("data/.register.json"), "{").unwrap();
    run(&dir, command).fails(1, &[".register.json", "cut short"]);
    fs::remove_file(dir.path().join("data/.register.json")).unwrap();
    run(&dir, command).fails(1, &[".register.json: is missing"]);
}

#[test]
fn any_other_rule_of_play_is_refused_by_name_even_without_hidden_files_and_notes_stop_nothing() {
    let levels = json!(["level.json"]);
    let (dir, server) = serving(json!({"levels": levels}));
    enrolled(&server, 1);
    drop(server);
    fs::remove_file(dir.path().join("data/.register.json")).unwrap();
    fs::create_dir(dir.path().join("data/logs/notes")).unwrap();
    fs::write(dir.path().join("data/logs/notes/monday.txt"), "went well").unwrap();
    for (key, value, words) in [
        ("autopilot", json!(true), "\"autopilot\" was false and is now true"),
        ("checkpoints", json!(true), "\"checkpoints\" was false"),
        ("assist", json!(true), "\"assist\" was false"),
        ("hints", json!(true), "\"hints\" was false"),
        ("whole_map", json!(true), "\"whole_map\" was not set"),
        ("try_moves", json!(false), "\"try_moves\" was true"),
        ("limits", json!({"map_seconds": 5}), "\"map_seconds\" was not set and is now 5"),
        ("instructions", json!("Think."), "\"instructions\" has changed"),
        ("practice", levels.clone(), "\"practice\" has changed"),
        ("levels", json!(["RE1-3-1-1"]), "\"levels\" has changed"),
        ("title", json!("Another"), "\"title\" was \"Trial\""),
    ] {
        let mut study = json!({"levels": levels});
        study[key] = value;
        prepare(dir.path(), study).unwrap();
        run(&dir, SERVE).fails(1, &[words]);
    }
    prepare(dir.path(), json!({"levels": levels, "closing": "Thanks!"})).unwrap();
    enrolled(&Server::start(dir.path(), ANY_PORT).unwrap(), 2);
}

#[test]
fn the_first_register_still_opens_with_its_links_withdrawals_and_questions() {
    let (dir, server) = serving(json!({}));
    Client::new(server.address, 1).enrol(&json!({})).unwrap();
    drop(server);
    fs::write(dir.path().join("data/.register.json"), include_str!("../fixtures/register-1.json"))
        .unwrap();
    drop(Server::start(dir.path(), ANY_PORT).unwrap());
    assert_eq!(payments(&dir, "PROLIFIC_PID"), ["recruit-1"]);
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
    let full = "https://example.org/full?code={token}";
    let (dir, server) =
        serving(json!({"completion_url": full, "stopped_url": "https://example.org/part"}));
    let mut client = Client::new(server.address, 1);
    client.enrol(&json!({"token": "sona-7"})).unwrap();
    assert_eq!(payments(&dir, "recruiter_id"), ["sona-7"]);
    let study = client.call("GET /api/study", "").unwrap();
    assert!(study.json()["parameters"][0] == "token" && !study.body.contains("example.org"));
    let mut log = record(&dir, &client);
    log["study"]["standing"]["at"] = json!({"step": "finished"});
    for stopped in [json!({"step": "before"}), Value::Null] {
        log["study"]["standing"]["stopped"] = stopped;
        let receipt = client.call("POST /api/log", &log.to_string()).unwrap().json();
        assert_eq!(receipt["completion_url"], "https://example.org/part");
    }
    let verdict = || run(&dir, "check study.json").succeeds().out;
    assert!(verdict().contains("\"token\" is kept") && !verdict().contains("full completion code"));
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
    // The file now holds the upload's own level. If the server accepts the upload, it has read the file and not
    // made the cave again.
    fs::write(&cave, include_str!("../fixtures/log-1.json")).unwrap();
    assert_eq!(upload(&client, &client.attempt_at_wrong_cave()), 200);
    run(&dir, "report data --out out").succeeds();
    assert_eq!(table(&dir.path().join("out/attempts.csv"), "position"), ["1"]);
    client.call("DELETE /api/participant", "").unwrap();
    assert!(!cave.exists());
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
