//! Studies with conditions, from `check` to `comparisons.csv`.

use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::program::run;
use crate::report::{attempt, folder, log, table};

/// Each flight is a condition, its seconds, and an outcome.
fn participant(name: &str, design: &str, step: Value, flights: &[(&str, u32, &str)]) -> Value {
    let flown = (1..).zip(flights).map(|(position, &(condition, seconds, outcome))| {
        let mut flown = attempt(position, outcome, &[]);
        flown["ticks"] = json!(60 * seconds);
        flown["path"] = json!(vec![[116, 139]; 60 * seconds as usize + 1]);
        flown["input"] = json!([[60 * seconds, 0, 0, 0]]);
        flown["visit"] = match condition {
            "practice" => json!({"position": 1, "practice": true}),
            _ => json!({"position": position, "condition": condition}),
        };
        flown
    });
    let mut log = log(name, &flown.collect::<Vec<_>>());
    let standing = json!({"slot": 0, "design": design, "conditions": ["a", "b"], "assigned": [flights[0].0], "at": step});
    log["version"] = json!(3);
    log["study"] = json!({"title": "T", "consented": 0, "levels": 2, "completed": 0, "answers": [], "standing": standing});
    log
}

fn finished(name: &str, design: &str, flights: &[(&str, u32)]) -> Value {
    let flights: Vec<_> =
        flights.iter().map(|&(condition, seconds)| (condition, seconds, "completed")).collect();
    participant(name, design, json!({"step": "finished"}), &flights)
}

fn rounded(dir: &TempDir, measure: &str) -> String {
    let rows =
        table(&dir.path().join("out/comparisons.csv"), "measure n_a n_b difference low high");
    let row = rows.iter().find_map(|row| row.strip_prefix(measure)).unwrap();
    row.split_whitespace().map(|cell| format!("{:.2} ", cell.parse::<f64>().unwrap())).collect()
}

#[test]
fn between_participants_the_unit_is_a_mean_and_giving_up_counts_as_the_longest_time() {
    let quit = participant(
        "p5",
        "between",
        json!({"step": "level", "position": 1, "flown": false}),
        &[("b", 1, "quit")],
    );
    let dir = folder(&[
        ("1.json", finished("p1", "between", &[("a", 1), ("a", 3), ("practice", 50)])),
        ("2.json", finished("p2", "between", &[("a", 4)])),
        ("3.json", finished("p3", "between", &[("b", 7)])),
        ("4.json", finished("p4", "between", &[("b", 9)])),
        ("5.json", quit),
    ]);
    run(&dir, "report . --out out").succeeds();
    // Welch's interval for 2 and 4 against 7, 9 and 9, as SciPy gives it.
    assert_eq!(rounded(&dir, "seconds"), "2.00 3.00 5.33 -0.11 10.78 ");
    assert!(rounded(&dir, "completed").starts_with("2.00 3.00 -0.33"));
    let page = || fs::read_to_string(dir.path().join("out/index.html")).unwrap();
    assert!(page().contains("Who dropped out where") && page().contains(">level 1<"));
    run(&dir, "report . --out out --force --exclude-unfinished").succeeds();
    assert!(page().contains("Did not finish the study"));
    // The standard error is the root of 2, and t for 2 degrees of freedom is 4.303.
    assert_eq!(rounded(&dir, "seconds"), "2.00 2.00 5.00 -1.08 11.08 ");
    assert!(!table(&dir.path().join("out/scores.csv"), "participant").contains(&"p5".to_owned()));
}

#[test]
fn within_participants_the_differences_are_paired() {
    let dir = folder(&[
        ("1.json", finished("p1", "within", &[("a", 10), ("b", 11)])),
        ("2.json", finished("p2", "within", &[("b", 22), ("a", 20)])),
        ("3.json", finished("p3", "within", &[("a", 30), ("b", 33)])),
        ("4.json", finished("p4", "within", &[("a", 5)])),
    ]);
    run(&dir, "report . --out out").succeeds();
    assert_eq!(rounded(&dir, "seconds"), "3.00 3.00 2.00 -0.48 4.48 ");
    assert!(
        table(&dir.path().join("out/scores.csv"), "participant condition position")
            .contains(&"p2 a 2".to_owned())
    );
}

fn summary(dir: &TempDir) -> String {
    run(dir, "report . --out out").succeeds();
    let page = fs::read_to_string(dir.path().join("out/index.html")).unwrap();
    page.split("The main comparison").nth(1).unwrap().split("<table").next().unwrap().to_owned()
}

fn folder_of(logs: impl Iterator<Item = Value>) -> TempDir {
    let dir = tempdir().unwrap();
    for (number, log) in logs.enumerate() {
        fs::write(dir.path().join(format!("{number}.json")), log.to_string()).unwrap();
    }
    dir
}

#[test]
fn a_level_that_was_given_up_counts_as_the_limit_and_the_page_says_how_many_were() {
    let part = json!({"levels": "", "instructions": "", "rules": {
        "checkpoints": false, "assist": false, "hints": false, "autopilot": true,
        "limits": {"seconds": 60, "attempts": 3, "map_seconds": 90},
    }});
    let flights = [("a", 20, "completed"), ("a", 22, "completed"), ("a", 21, "completed")]
        .into_iter()
        .chain([("b", 15, "completed")])
        .chain([("b", 2, "quit"); 5]);
    let dir = folder_of(flights.enumerate().map(|(number, flight)| {
        let mut log =
            participant(&format!("p{number}"), "between", json!({"step": "finished"}), &[flight]);
        log["study"]["standing"]["outline"] =
            json!({"consent": "", "practice": null, "conditions": [part, part]});
        log
    }));
    let summary = summary(&dir);
    assert!(
        summary.contains("Total time (s): higher with “b” than with “a” (means 52.50 and 21.00"),
        "{summary}"
    );
    assert!(summary.contains("Not finished: 5 of 6 levels with “b”, and 0 of 3 levels with “a”."));
    let scores =
        table(&dir.path().join("out/scores.csv"), "seconds counted_seconds counted_total_seconds");
    assert_eq!(scores[3..5], ["15.0 15.0 15.0", "2.0 60.0 60.0"]);
    let page = fs::read_to_string(dir.path().join("out/index.html")).unwrap();
    for words in
        ["an autopilot flew each plan", "60 s of flight and 90 s on the map and 3 attempts"]
    {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn with_one_order_for_everyone_there_is_no_verdict_and_a_chart_has_the_people_of_its_table() {
    let both = (0..6)
        .map(|number| finished(&format!("p{number}"), "within", &[("a", 20 + number), ("b", 10)]));
    let dir = folder_of(both.chain([finished("half", "within", &[("a", 5)])]));
    let summary = summary(&dir);
    assert!(summary.contains("there is no verdict") && !summary.contains("lower"), "{summary}");
    assert_eq!(table(&dir.path().join("out/comparisons.csv"), "n_a verdict")[0], "6 one_order");
    let chart = fs::read_to_string(dir.path().join("out/people-study-1-1-total_seconds.svg"));
    assert_eq!(chart.unwrap().matches("<circle").count(), 2 * 6);
}

#[test]
fn with_one_cave_to_a_condition_the_sentence_is_about_those_two_caves() {
    let other: Value = serde_json::from_str(include_str!("../fixtures/log-1.json")).unwrap();
    let dir = folder_of((0..8).map(|number| {
        let condition = if number < 4 { "a" } else { "b" };
        let mut log = finished(&format!("p{number}"), "between", &[(condition, 10 + number)]);
        if condition == "b" {
            log["levels"] = other["levels"].clone();
            log["attempts"][0]["level"] = other["levels"][0]["id"].clone();
        }
        log
    }));
    let summary = summary(&dir);
    assert!(
        summary.contains("higher in the cave of “b”") && summary.contains("those two caves only"),
        "{summary}"
    );
}

#[test]
fn hidden_and_paused_time_is_in_no_measure() {
    let planned: Value =
        serde_json::from_str(include_str!("../fixtures/log-5-planned.json")).unwrap();
    let measures = "total_seconds thinking_seconds first_move_seconds looking_seconds";
    // In each case the player is away for a minute, starting just after the thought with this index.
    let results = [None, Some((3, "hide", "show")), Some((10, "pause", "resume"))].map(|absence| {
        let mut log = planned.clone();
        if let Some((place, leaves, returns)) = absence {
            let thinking = &mut log["attempts"][0]["thinking"];
            let at = thinking["events"][place]["milliseconds"].as_u64().unwrap();
            let delay = |entry: &mut Value| {
                let time = entry["milliseconds"].as_u64().unwrap();
                entry["milliseconds"] = json!(time + if time > at { 60_000 } else { 0 });
            };
            delay(thinking);
            for key in ["events", "clock"] {
                thinking[key].as_array_mut().unwrap().iter_mut().for_each(delay);
            }
            let away = [(leaves, at), (returns, at + 60_000)]
                .map(|(kind, time)| json!({"tick": 0, "milliseconds": time, "kind": kind}));
            thinking["events"].as_array_mut().unwrap().splice(place + 1..place + 1, away);
        }
        let dir = folder(&[("log.json", log)]);
        run(&dir, "report . --out out").succeeds();
        table(&dir.path().join("out/scores.csv"), measures)
    });
    assert!(results[0] == results[1] && results[0] == results[2], "{results:?}");
}

#[test]
fn check_counts_a_folders_levels_and_warns_of_designs_that_mislead() {
    let dir = tempdir().unwrap();
    run(&dir, "generate --rooms 3 --colors 1 --seed 1 --count 2 --out caves").succeeds();
    let first = fs::read_dir(dir.path().join("caves")).unwrap().next().unwrap().unwrap().path();
    fs::copy(first, dir.path().join("caves/twin.json")).unwrap();
    let conditions = json!([
        {"name": "None", "levels": [{"from": "caves"}]},
        {"name": "other", "levels": ["RE1-3-1-9"]},
    ]);
    let study = json!({"consent": "ok", "design": "within", "order": "fixed", "practice": ["RE1-3-1-9"], "conditions": conditions});
    fs::write(dir.path().join("s.json"), study.to_string()).unwrap();
    let out = run(&dir, "check s.json").succeeds().out;
    for words in [
        "levels found in caves: 2",
        "\"twin.json\" is the same level as",
        "pandas reads the condition \"None\"",
        "will give no verdict",
        "RE1-3-1-9 more than once",
        "caves that participants share",
    ] {
        assert!(out.contains(words), "{words}: {out}");
    }
}

#[test]
fn check_lists_every_problem_of_a_study_and_passes_the_examples() {
    run(env!("CARGO_MANIFEST_DIR"), "check levels/study.json levels/plans-study.json").succeeds();
    let dir = tempdir().unwrap();
    let study = json!({"design": "among", "conditions": [{"name": "a", "levels": ["gone.json"]}, {"name": "a", "levels": []}]});
    fs::write(dir.path().join("s.json"), study.to_string()).unwrap();
    let verdict = run(&dir, "check s.json");
    assert_eq!(verdict.status, 1);
    for words in
        ["\"consent\" is missing", "among", "gone.json", "two conditions named", "condition 2"]
    {
        assert!(verdict.out.contains(words), "{words}: {verdict:?}");
    }
}

#[cfg(feature = "game")]
#[test]
fn simulated_participants_are_balanced_and_held_to_the_limits() {
    let dir = tempdir().unwrap();
    let conditions = json!([
        {"name": "free", "levels": ["RE1-3-1-5"]},
        {"name": "rushed", "levels": ["RE1-3-1-5"], "limits": {"seconds": 2}},
    ]);
    fs::write(
        dir.path().join("s.json"),
        json!({"consent": "Yes?", "conditions": conditions}).to_string(),
    )
    .unwrap();
    run(&dir, "playtest --study s.json --skill expert --runs 4 --out logs").succeeds();
    run(&dir, "report logs --out out").succeeds();
    let mut rows = table(&dir.path().join("out/scores.csv"), "condition censored seconds");
    rows.sort();
    assert!(rows[..2].iter().all(|row| row.starts_with("free false")), "{rows:?}");
    assert_eq!(rows[2..], ["rushed true 2.0"; 2]);
}

#[test]
fn different_scales_are_never_pooled_and_answers_open_as_numbers_and_in_excel() {
    let rating = |name: &str, condition: &str, choices: [&str; 2], comment: &str| {
        let mut log = finished(name, "between", &[(condition, 1)]);
        log["study"]["answers"] = json!([
            {"question": "Mood?", "choices": choices, "answer": choices[0], "scale": "mood"},
            {"question": "Why?", "choices": [], "answer": comment},
        ]);
        log
    };
    let dir = folder(&[
        ("1.json", rating("p1", "a", ["-3", "-2"], "-1+2")),
        ("2.json", rating("p2", "b", ["1", "2"], "drôle")),
    ]);
    assert!(
        run(&dir, "report . --out out").succeeds().err.contains("scale \"mood\" has different")
    );
    let read = |name: &str, columns: &str| table(&dir.path().join("out").join(name), columns);
    assert_eq!(read("answers.csv", "answer"), ["-3", "'-1+2", "1", "drôle"]);
    assert!(
        read("comparisons.csv", "measure n_a n_b")
            .ends_with(&["mood, -3 to -2 (end) 1 0".into(), "mood, 1 to 2 (end) 0 1".into()])
    );
    let plain = fs::read_to_string(dir.path().join("out/answers.csv")).unwrap();
    run(&dir, "report . --out out --force --bom").succeeds();
    let marked = fs::read_to_string(dir.path().join("out/answers.csv")).unwrap();
    assert!(plain.starts_with("participant") && marked == format!("\u{feff}{plain}"));
}

#[test]
fn thinking_is_compared_older_logs_leave_it_empty_and_every_column_is_in_the_codebook() {
    let thinker = |name: &str, condition: &str, milliseconds: u32| {
        let mut log = finished(name, "between", &[(condition, 1)]);
        let thought = |milliseconds: u32, kind: &str| json!({"tick": 0, "milliseconds": milliseconds, "kind": kind, "object": 0});
        let events = [
            thought(500, "open_map"),
            thought(600, "try"),
            thought(500 + milliseconds, "close_map"),
            thought(30_000, "hint"),
        ];
        log["attempts"][0]["thinking"] = json!({"milliseconds": 31_000, "events": events});
        log["study"]["standing"]["main_measure"] = json!("thinking_seconds");
        log
    };
    let dir = folder(&[
        ("1.json", thinker("p1", "a", 2000)),
        ("2.json", thinker("p2", "a", 4000)),
        ("3.json", thinker("p3", "b", 7000)),
        ("4.json", thinker("p4", "b", 9000)),
        ("5.json", finished("p5", "between", &[("b", 1)])),
    ]);
    run(&dir, "report . --out out").succeeds();
    let read = |name: &str, columns: &str| table(&dir.path().join("out").join(name), columns);
    for name in ["attempts.csv", "scores.csv"] {
        assert_eq!(
            read(name, "seconds thinking_seconds moves_tried hints_used")[3..],
            ["1.0 9.0 1 1", "1.0   "]
        );
    }
    assert_eq!(rounded(&dir, "thinking_seconds"), "2.00 2.00 5.00 -1.08 11.08 ");
    assert_eq!(read("comparisons.csv", "measure difference low")[1], "seconds 0.0 ");
    assert_eq!(read("scores.csv", "total_seconds"), ["3.0", "5.0", "8.0", "10.0", "1.0"]);
    assert_eq!(read("thinking.csv", "kind seconds")[..2], ["open_map 0.5", "try 0.6"]);
    let page = fs::read_to_string(dir.path().join("out/index.html")).unwrap();
    let summary = page.split("id=\"methods\"").next().unwrap();
    assert!(summary.contains("5 participants enrolled") && summary.contains("8.00 (1.41)"));
    assert!(dir.path().join("out/people-1-corridor-thinking.svg").is_file());
    let explained = read("codebook.csv", "file column meaning");
    for file in fs::read_dir(dir.path().join("out"))
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap())
    {
        if file.ends_with(".csv") && file != "codebook.csv" {
            let text = fs::read_to_string(dir.path().join("out").join(&file)).unwrap();
            for start in
                text.lines().next().unwrap().split(',').map(|column| format!("{file} {column} "))
            {
                assert!(
                    explained.iter().any(|row| row.starts_with(&start) && row.len() > start.len()),
                    "{start}"
                );
            }
        }
    }
}

#[test]
fn check_shows_the_spread_of_fresh_caves_and_refuses_figures_that_are_out_of_reach() {
    let dir = tempdir().unwrap();
    let check = |people: u32| {
        let levels = json!([{"like": "RE2-4-2-1", "count": 2, "exactly": {"people": people}}]);
        let study = json!({"consent": "Yes?", "conditions": [{"name": "a", "levels": levels}]});
        fs::write(dir.path().join("s.json"), study.to_string()).unwrap();
        run(&dir, "check s.json")
    };
    let out = check(1).succeeds().out;
    assert!(
        out.contains("a: depth ") && out.contains("people 1, enemies ") && out.contains("(mean "),
        "{out}"
    );
    let refusal = check(40);
    assert!(refusal.status == 1 && refusal.out.contains("only 0 of 60 caves"), "{refusal:?}");
}

#[test]
fn studies_that_share_a_title_are_compared_apart_even_with_the_same_simulated_pilots() {
    let pilot = |name: &str, design: &str, key: Option<&str>, b: u32| {
        let mut log = finished(name, design, &[("a", 5), ("b", b)]);
        log["study"]["standing"]["study_key"] = json!(key);
        for attempt in log["attempts"].as_array_mut().unwrap() {
            attempt["simulated"] = json!(true);
        }
        log
    };
    for (design, keys) in [("between", [None, None]), ("within", [Some("one"), Some("two")])] {
        let dir = folder(&[
            ("1.json", pilot("p1", "within", keys[0], 8)),
            ("2.json", pilot("p2", "within", None, 6)),
            ("3.json", pilot("p1", design, keys[1], 3)),
        ]);
        assert!(run(&dir, "report . --out out").succeeds().err.contains("\"T (2)\""));
        let rows = table(&dir.path().join("out/comparisons.csv"), "measure study difference");
        assert_eq!(
            Vec::from_iter(rows.iter().filter(|row| row.starts_with("seconds"))),
            ["seconds T 2.0", "seconds T (2) -2.0"]
        );
    }
}

#[test]
fn check_warns_of_a_difference_between_conditions_unless_the_study_chose_it() {
    let dir = tempfile::tempdir().unwrap();
    let warnings = |exactly: fn(u32) -> serde_json::Value| {
        let condition = |depth: u32| {
            let like = format!("RE2-6-3-1-D{depth}");
            serde_json::json!({"name": like, "levels": [{"like": like, "exactly": exactly(depth)}]})
        };
        let study =
            serde_json::json!({"consent": "Yes?", "conditions": [condition(3), condition(5)]});
        std::fs::write(dir.path().join("study.json"), study.to_string()).unwrap();
        let checked = run(&dir, "check study.json").succeeds();
        format!("{}{}", checked.out, checked.err)
    };
    assert!(warnings(|_| serde_json::json!({})).contains("differ clearly in depth"));
    assert!(
        !warnings(|depth| serde_json::json!({"depth": depth})).contains("differ clearly in depth")
    );
}
