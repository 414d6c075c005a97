//! The original game's levels, which are not ours to ship. Name the folder that holds their
//! `levels` folder in `RESCUE_ELITE_REFERENCE`, and run the tests with `--include-ignored`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rescue_elite::graph::{RoomGraph, RoomId};
use rescue_elite::level::{FindingKind, Format, Level, Report, check};
use serde_json::Value;

use crate::program::run;

fn folder() -> PathBuf {
    PathBuf::from(
        std::env::var_os("RESCUE_ELITE_REFERENCE").expect("RESCUE_ELITE_REFERENCE is set"),
    )
    .join("levels")
}

fn report(number: usize) -> Report {
    check(&Level::load(folder().join(format!("exp_{number}.json"))).unwrap())
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn every_level_survives_classic_to_native_to_classic() {
    let paths: Vec<PathBuf> =
        std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(paths.len(), 10);
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let native = Level::from_json(&text).unwrap().to_json(Format::Native);
        let after: Value =
            serde_json::from_str(&Level::from_json(&native).unwrap().to_json(Format::Classic))
                .unwrap();
        for (key, before) in serde_json::from_str::<Value>(&text).unwrap().as_object().unwrap() {
            let entries = |value: &Value| -> BTreeSet<String> {
                value
                    .as_array()
                    .unwrap_or(&vec![value.clone()])
                    .iter()
                    .map(Value::to_string)
                    .collect()
            };
            let (before, after) = (entries(before), entries(&after[key]));
            assert!(
                before == after,
                "{key} in {path:?}: {:?}",
                before.symmetric_difference(&after).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn the_study_levels_pass_with_their_known_clearances_and_one_level_has_no_exit() {
    for (number, clearance) in [8, 2, 0, 2, 2, 6, 2, 6].into_iter().enumerate() {
        let report = report(number);
        assert_eq!(
            (report.passes(), report.traps, report.clearance),
            (true, 0, Some(clearance)),
            "exp_{number}"
        );
    }
    let verdict = run(folder(), "check level.json");
    assert!(verdict.status == 1 && verdict.out.contains("has no exit"), "{verdict:?}");
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn what_frustrated_the_studys_players_is_flagged() {
    let has = |number, kind| report(number).findings.iter().any(|finding| finding.kind == kind);
    assert!(has(2, FindingKind::NarrowPassage { clearance: 0 }));
    assert!(has(2, FindingKind::StartUnderFire { enemy: "enemy helicopter" }));
    assert!(has(6, FindingKind::TankAtDoor) && !has(0, FindingKind::TankAtDoor));
}

#[cfg(feature = "game")]
#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn the_expert_finishes_every_level_that_has_an_exit() {
    let names: Vec<String> = (0..8).map(|number| format!("exp_{number}.json")).collect();
    let runs = run(
        folder(),
        &format!("playtest {} final_extraction.json --runs 2 --json", names.join(" ")),
    )
    .succeeds()
    .json();
    assert_eq!(runs.iter().filter(|run| run["completed"] == true).count(), 18);
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn the_real_classic_log_lies_on_the_start_pad_and_completes_nothing() {
    let dir = tempfile::tempdir().unwrap();
    std::fs::copy(folder().join("../logs/game_data.json"), dir.path().join("log.json")).unwrap();
    std::fs::copy(folder().join("exp_0.json"), dir.path().join("exp_0.json")).unwrap();
    run(&dir, "report log.json --levels . --out out").succeeds();
    assert_eq!(
        crate::report::table(&dir.path().join("out/attempts.csv"), "level completed"),
        ["exp_0 false"; 2]
    );
    // The player never took off, so the heat is one disc around the start.
    let svg =
        std::fs::read_to_string(dir.path().join("out/original-1-exp_0-presence.svg")).unwrap();
    let mut numbers = svg.split("<path d=\"M").nth(1).unwrap().split([' ', 'l']);
    let [x, y] = [(); 2].map(|()| numbers.next().unwrap().parse::<f32>().unwrap());
    let start = Level::load(dir.path().join("exp_0.json")).unwrap().start().centre();
    assert!((x - start.x).hypot(y - start.y) < 50.0, "{x} {y}");
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn the_study_levels_have_one_short_plan_and_no_fork() {
    for number in 1..8 {
        let found = report(number).measures.unwrap();
        assert!(
            (2..=3).contains(&found.depth) && (found.plans, found.forks) == (1, 0),
            "exp_{number}: {found}"
        );
    }
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn the_worked_examples_have_their_depth_plans_and_forks() {
    let text = std::fs::read_to_string(folder().join("../../cases/puzzles.jsonl")).unwrap();
    assert_eq!(text.lines().count(), 9);
    for line in text.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let graph: RoomGraph = serde_json::from_str(line).unwrap();
        let people: Vec<RoomId> = serde_json::from_value(case["people"].clone()).unwrap();
        let found = serde_json::json!(graph.measures(&people).unwrap());
        assert!(
            ["depth", "plans", "forks"].iter().all(|key| found[key] == case[key]),
            "{found} for {line}"
        );
    }
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn the_worked_examples_have_their_depth_resistance_and_luck() {
    let text = std::fs::read_to_string(folder().join("../../cases/resistance.jsonl")).unwrap();
    assert_eq!(text.lines().count(), 8);
    for line in text.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let graph: RoomGraph = serde_json::from_str(line).unwrap();
        let runs = graph.explorer_runs(graph.people()).unwrap();
        let [resistance, luck] = ["resistance", "luck"].map(|key| case[key].as_f64().unwrap());
        assert_eq!(case["depth"], graph.measures(graph.people()).unwrap().depth, "{line}");
        assert!((runs.resistance() / resistance - 1.0).abs() < 0.05, "{runs} for {line}");
        assert!((runs.luck() - luck).abs() < 0.03, "{runs} for {line}");
    }
}

/// The dungeon layouts lie in `graphs`, beside the reference folder.
#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn every_planar_dungeon_gives_a_fair_puzzle_that_the_expert_finishes() {
    let (dir, mut refused) = (tempfile::tempdir().unwrap(), Vec::new());
    for path in glob::glob(&format!("{}/../../graphs/*.dot", folder().display())).unwrap().flatten()
    {
        std::fs::copy(&path, dir.path().join(path.file_name().unwrap())).unwrap();
        let made = run(
            &dir,
            &format!("generate --layout {} --out levels", path.file_name().unwrap().display()),
        );
        if made.status != 0 {
            refused.push(made.err);
        }
    }
    assert!(
        matches!(&refused[..], [only] if only.contains("LoZ2_9.dot: is not planar")),
        "{refused:?}"
    );
    let verdicts = run(&dir, "check levels --fair --json").succeeds().json();
    assert!(
        verdicts.len() == 19 && verdicts.iter().all(|verdict| verdict["depth"].as_u64() >= Some(6))
    );
    if cfg!(feature = "game") {
        run(&dir, "playtest levels").succeeds();
    }
}

#[test]
#[ignore = "needs RESCUE_ELITE_REFERENCE"]
fn a_released_log_gives_the_time_spent_looking_and_check_shows_the_confound_of_the_mechanics() {
    let (cases, out) = (folder().join("../../cases/study"), tempfile::tempdir().unwrap());
    crate::program::run(&cases, &format!("report idle-27s.json --out {}", out.path().display()))
        .succeeds();
    let looked = crate::report::table(&out.path().join("attempts.csv"), "looking_seconds");
    assert!((26.5..27.5).contains(&looked[0].parse::<f64>().unwrap()), "{looked:?}");
    let verdict = crate::program::run(&cases, "check drafts-or-cell.json").succeeds().out;
    assert!(
        verdict.contains("clearly in resistance") && verdict.contains("clearly in route length"),
        "{verdict}"
    );
}
