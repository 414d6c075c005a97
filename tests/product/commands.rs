//! The command line.

use std::collections::BTreeSet;
use std::fs;

use rescue_elite::graph::RoomGraph;
use serde_json::json;
use tempfile::tempdir;

use crate::program::run;

#[test]
fn generate_writes_the_same_bytes_on_any_number_of_threads() {
    let dir = tempdir().unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let line = format!(
            "generate --generator 1 --seed 9 --rooms 5 --colors 2 --count 6 --threads {threads} --out {threads}"
        );
        run(&dir, &line)
            .succeeds()
            .out
            .lines()
            .map(|path| fs::read(dir.path().join(path)).unwrap())
            .collect::<Vec<_>>()
    });
    assert!(one == three && one.iter().collect::<BTreeSet<_>>().len() == 6);
    run(&dir, "convert re1-5-2-11 --format native --out code.json").succeeds();
    assert!(fs::read(dir.path().join("code.json")).unwrap() == one[2]);
}

#[test]
fn an_impossible_request_is_refused_with_the_reason() {
    let dir = tempdir().unwrap();
    run(&dir, "generate --seed 1 --rooms 3 --colors 3 --out a")
        .fails(2, &["3 rooms and 3 colors", "as many colors as rooms"]);
    run(&dir, "graphs --rooms 99 --colors 1").fails(2, &["2 to 24 rooms"]);
    run(&dir, "check RE7-4-2-1").fails(1, &["RE7-4-2-1", "generator version 7"]);
    assert_eq!(fs::read_dir(&dir).unwrap().count(), 0);
}

#[test]
fn a_bad_file_is_named_with_its_fault_and_the_others_are_still_checked() {
    let dir = tempdir().unwrap();
    run(&dir, "convert RE1-4-2-1 --format classic --out whole.json").succeeds();
    fs::write(
        dir.path().join("cut.json"),
        &fs::read(dir.path().join("whole.json")).unwrap()[..999],
    )
    .unwrap();
    let checked = run(&dir, "check cut.json whole.json gone.json --json");
    let lines = checked.json();
    assert_eq!(
        lines.iter().map(|line| line["solvable"].clone()).collect::<Vec<_>>(),
        [json!(null), json!(true), json!(null)]
    );
    assert_eq!(
        (&lines[1]["all_rescuable"], &lines[1]["traps"], &lines[1]["clearance"]),
        (&json!(true), &json!(0), &json!(16))
    );
    checked.fails(1, &["cut.json: is cut short", "gone.json: cannot be read"]);
    run(&dir, "render cut.json --out a.png").fails(1, &["cut.json: is cut short"]);
}

#[test]
fn render_draws_the_level_and_keeps_a_file_unless_forced() {
    let dir = tempdir().unwrap();
    let picture = || image::open(dir.path().join("a.png")).unwrap();
    run(&dir, "render RE1-3-1-1 --out a.png").succeeds();
    let plain = picture();
    run(&dir, "render RE1-3-1-1 --graph --out a.png")
        .fails(1, &["a.png: already exists", "--force"]);
    assert!(picture() == plain);
    run(&dir, "render RE1-3-1-1 --graph --out a.png --force").succeeds();
    assert!(picture() != plain && picture().width() == plain.width());
}

#[test]
fn graphs_are_good_and_unique_ones_run_dry() {
    let graphs = |lines: Vec<serde_json::Value>| {
        lines.into_iter().map(|line| serde_json::from_value::<RoomGraph>(line).unwrap())
    };
    let lines = run(".", "graphs --rooms 12 --colors 4 --count 5 --seed 1").succeeds().json();
    assert!(
        lines.len() == 5
            && graphs(lines).all(|graph| graph.assess().is_good() && graph.assess().traps == 0)
    );
    let all = run(".", "graphs --rooms 3 --colors 1 --count 99 --seed 1 --unique --allow-traps");
    assert_eq!(
        graphs(all.json()).map(|graph| graph.signature()).collect::<BTreeSet<_>>().len(),
        all.json().len()
    );
    all.fails(1, &["ran dry after 13 graphs"]);
}

#[cfg(all(feature = "game", target_os = "linux"))]
#[test]
fn with_no_display_play_names_the_commands_that_work() {
    run(".", "play --seed 1").fails(1, &["no display", "generate", "check", "playtest"]);
}

#[cfg(feature = "game")]
#[test]
fn playtest_fails_only_when_the_expert_gives_up() {
    let dir = tempdir().unwrap();
    let no_exit = json!({"format": "rescue-elite-level", "version": 1, "start": {"x": 24, "y": 24}, "terrain": vec![".".repeat(12); 9]});
    fs::write(dir.path().join("shut.json"), no_exit.to_string()).unwrap();
    for (skill, status) in [("novice", 0), ("expert", 1)] {
        let flown = run(&dir, &format!("playtest shut.json --skill {skill}"));
        assert!(flown.status == status && flown.out.contains("gave up"), "{flown:?}");
    }
}

#[cfg(feature = "game")]
#[test]
fn playtest_writes_logs_that_replay_verifies() {
    let dir = tempdir().unwrap();
    let runs = run(&dir, "playtest RE1-4-2-1 --skill average --runs 2 --out logs --json")
        .succeeds()
        .json();
    assert!(
        runs.len() == 2
            && runs.iter().all(|run| run["completed"] == true)
            && runs[0]["seconds"] != runs[1]["seconds"],
        "{runs:?}"
    );
    assert!(
        run(&dir, "replay logs --verify").succeeds().out.matches("matches the log").count() >= 2
    );

    let path = fs::read_dir(dir.path().join("logs")).unwrap().next().unwrap().unwrap().path();
    crate::report::assert_fits_the_schema(&path);
    let mut log: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert_eq!(log["attempts"][0]["simulated"], true);
    log["attempts"][0]["checksums"][1] = json!(0);
    fs::write(dir.path().join("changed.json"), log.to_string()).unwrap();
    let verdict = run(&dir, "replay changed.json --verify");
    assert!(
        verdict.status == 1 && verdict.out.contains("differs from the log at tick 60"),
        "{verdict:?}"
    );
    run(&dir, "check changed.json").fails(1, &["is a play log, not a level"]);
}

#[test]
fn a_difficulty_is_met_or_the_shortfall_is_said_and_another_model_changes_the_score() {
    let dir = tempdir().unwrap();
    let file = run(&dir, "generate --difficulty 60 --seed 3 --out a").succeeds().out;
    let score = |more: &str| {
        run(&dir, &format!("check {} --json{more}", file.trim())).json()[0]["difficulty"]
            .as_f64()
            .unwrap()
    };
    assert!((score("") - 60.0).abs() <= 5.0);
    let mut model: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/model-1.json")).unwrap();
    model["overall"]["intercept"] = json!(9);
    fs::write(dir.path().join("m.json"), model.to_string()).unwrap();
    assert_eq!(score(" --model m.json"), 100.0);
    assert!(
        run(&dir, "generate --difficulty 99 --rooms 2 --out a")
            .succeeds()
            .err
            .contains("out of reach")
    );
    fs::write(dir.path().join("log.json"), include_str!("../fixtures/log-1.json")).unwrap();
    run(&dir, "difficulty fit log.json --out b.json")
        .fails(1, &["at least 30 different levels, and there are 1"]);
}

#[cfg(feature = "game")]
#[test]
fn a_model_is_fitted_to_logs_and_says_that_they_were_simulated() {
    let dir = tempdir().unwrap();
    let codes: Vec<String> = (0..32).map(|seed| format!("RE1-{}-1-{seed}", 2 + seed % 3)).collect();
    run(&dir, &format!("playtest {} --out logs", codes.join(" "))).succeeds();
    let said = run(&dir, "difficulty fit logs --out m.json").succeeds().out;
    assert!(
        said.contains("simulated flights on 32 levels") && said.contains("rooms-only baseline"),
        "{said}"
    );
    let [predicted, flown] =
        [("check --model m.json", "predicted_seconds"), ("playtest", "seconds")].map(
            |(command, field)| {
                run(&dir, &format!("{command} RE1-3-1-99 --json")).json()[0][field]
                    .as_f64()
                    .unwrap()
            },
        );
    assert!((predicted / flown - 1.0).abs() < 0.3, "{predicted} {flown}");
}

#[test]
fn remix_takes_classic_levels_and_names_a_source_that_cannot_be_finished() {
    let dir = tempdir().unwrap();
    run(&dir, "convert RE1-4-2-1 --format classic --out a.json").succeeds();
    for method in ["trp -t 2 -s 12 -e 0.5", "markov"] {
        let files = run(
            &dir,
            &format!("remix a.json --method {method} --count 2 --format classic --out new"),
        )
        .succeeds()
        .out;
        assert_eq!(
            run(&dir, &format!("check --json {}", files.trim().replace('\n', " ")))
                .succeeds()
                .json()
                .len(),
            2
        );
    }
    fs::write(
        dir.path().join("b.json"),
        r#"{"chopper": {"x": 8, "y": 8}, "walls": [{"x": 0, "y": 0}, {"x": 80, "y": 80}]}"#,
    )
    .unwrap();
    run(&dir, "remix a.json b.json --method markov --out new").fails(1, &["b.json", "has no exit"]);
}

#[test]
fn an_experiment_writes_its_table_and_its_plot() {
    let dir = tempdir().unwrap();
    assert_eq!(
        run(&dir, "experiment census --rooms 3 --colors 2 --json --out x").succeeds().json()[0]["unique"],
        51
    );
    assert_eq!(crate::report::table(&dir.path().join("x/census.csv"), "rooms unique"), ["3 51"]);
    assert!(fs::read_to_string(dir.path().join("x/census.svg")).unwrap().contains("3/2"));
    assert_eq!(
        run(&dir, "experiment maps --runs 1 --budget 300 --json").succeeds().json().len(),
        72
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_a_closed_pipe_end_a_command_quietly_and_leave_only_whole_files() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};
    for (interrupts, status) in [(true, 130), (false, 0)] {
        let dir = tempdir().unwrap();
        let mut command = Command::new(crate::program::PROGRAM);
        command
            .args("generate --rooms 2 --count 999999 --out .".split(' '))
            .current_dir(&dir)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        lines.next().unwrap().unwrap();
        if interrupts {
            Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
            lines.by_ref().count();
        }
        drop(lines);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), vec![]));
        fs::read_dir(&dir)
            .unwrap()
            .for_each(|file| _ = rescue_elite::level::Level::load(file.unwrap().path()).unwrap());
    }
}

#[test]
fn a_pad_with_no_platform_is_named_when_it_is_converted_for_the_original() {
    let dir = tempdir().unwrap();
    let level = r#"{"format": "rescue-elite-level", "version": 1, "start": {"x": 0, "y": 0},
        "terrain": ["....", "...."], "objects": [{"kind": "fuel_pad", "x": 104, "y": 72}]}"#;
    fs::write(dir.path().join("pad.json"), level).unwrap();
    let said = run(&dir, "convert pad.json --format classic --out a.json").succeeds().err;
    assert!(said.contains("pad at (104, 72) has no platform"), "{said}");
    assert_eq!(run(&dir, "convert RE1-3-1-1 --format classic --out b.json").succeeds().err, "");
}

#[test]
#[cfg(feature = "game")]
fn replaying_and_watching_warn_of_a_damaged_journal() {
    let dir = tempdir().unwrap();
    let log: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/log-1.json")).unwrap();
    fs::write(dir.path().join("a.jsonl"), format!("{log}\nnonsense\nmore\n")).unwrap();
    let replayed = run(&dir, "replay a.jsonl").succeeds();
    assert!(replayed.out.contains("differs from the log at tick"), "{replayed:?}");
    for ran in [replayed, run(&dir, "play --watch a.jsonl")] {
        assert!(ran.err.contains("warning: a.jsonl: line 2 is damaged"), "{ran:?}");
    }
}

#[test]
fn folders_and_patterns_stand_for_their_files() {
    let dir = tempdir().unwrap();
    run(&dir, "generate --generator 1 --rooms 3 --colors 1 --count 2 --out caves").succeeds();
    fs::create_dir(dir.path().join("empty")).unwrap();
    let mut commands = vec!["check", "remix --method trp --count 2 --out new --force"];
    if cfg!(feature = "game") {
        commands.push("playtest");
    }
    for command in commands {
        let [folder, pattern] = ["caves", "cav*/*.json"]
            .map(|levels| run(&dir, &format!("{command} {levels}")).succeeds().out);
        assert!(folder == pattern && folder.lines().count() == 2, "{command}: {folder}");
    }
    run(&dir, "render caves --out a.png").succeeds();
    run(&dir, "render caves/*1.json caves/*2.json --out a.png").succeeds();
    run(&dir, "check empty *.txt")
        .fails(1, &["empty: holds no .json file", "*.txt: matches no file"]);
}

#[test]
#[cfg(feature = "game")]
fn a_study_names_each_unknown_key_and_the_nearest_known_one() {
    let dir = tempdir().unwrap();
    let study = json!({"version": 1, "consent": "ok", "levels": ["RE1-3-1-1"], "titel": "A",
        "questions": [{"text": "B", "choice": []}]});
    fs::write(dir.path().join("s.json"), study.to_string()).unwrap();
    let opened = run(&dir, "play --study s.json");
    assert_eq!(opened.err.matches("warning: s.json").count(), 2);
    opened.fails(
        1,
        &["\"titel\" is unknown", "is \"title\"", "\"choice\" in question 1", "is \"choices\""],
    );
}

#[test]
#[cfg(feature = "game")]
fn a_study_warns_of_text_that_cannot_be_shown_and_refuses_a_bad_font() {
    let dir = tempdir().unwrap();
    let open = |consent: &str, font: Option<&str>| {
        let study = json!({"consent": consent, "levels": ["RE1-3-1-1"], "font": font});
        fs::write(dir.path().join("s.json"), study.to_string()).unwrap();
        run(&dir, "play --study s.json")
    };
    let ours = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/font.ttf");
    open("ok", Some("s.json")).fails(1, &["s.json: is not a TrueType or OpenType font"]);
    let plain = open("Grüße, Привет\n", Some(ours));
    assert!(!plain.err.contains("warning") && plain.err.contains("no display"), "{plain:?}");
    // No font has an unassigned character.
    open("مرحبا \u{378}", None).fails(1, &["right to left", "no font here can draw", "U+0378"]);
}

#[test]
fn flags_may_come_before_their_command() {
    let dir = tempdir().unwrap();
    let model = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/model-3.json");
    std::fs::copy(model, dir.path().join("m.json")).unwrap();
    run(&dir, "--model m.json check RE1-3-1-1").succeeds();
    let [before, after] =
        ["--data-dir d edit", "edit --data-dir d"].map(|line| run(&dir, line).err);
    assert_eq!(before, after);
}

#[test]
fn commands_take_a_caves_text_or_a_file_that_holds_it() {
    let dir = tempfile::tempdir().unwrap();
    let text = include_str!("../fixtures/cave-1.txt").trim();
    std::fs::write(dir.path().join("message.txt"), format!("Try this:\n{text}\n")).unwrap();
    let level =
        rescue_elite::level::Level::from_json(include_str!("../fixtures/level-4.json")).unwrap();
    for (given, out) in [(text, "a.json"), ("message.txt", "b.json")] {
        run(&dir, &format!("convert {given} --format native --out {out}")).succeeds();
        assert_eq!(rescue_elite::level::Level::load(dir.path().join(out)).unwrap(), level);
        run(&dir, &format!("solve {given}")).succeeds();
    }
}
