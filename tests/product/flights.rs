//! Flights that the releases recorded, which every later build must fly exactly as they did. They have every
//! skill, with and without assist, all three enemies, breakable rock, a seam, drafts, the cell and each hazard.

use std::path::Path;

use rescue_elite::game::{Playtest, playtest, replay};
use rescue_elite::study::{PlayLog, Skill};

fn pinned() -> [PlayLog; 3] {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/flights");
    ["generated.json", "classic.json", "wrapping.json"]
        .map(|name| PlayLog::load(folder.join(name)).unwrap())
}

#[test]
fn released_flights_replay_with_the_same_paths_events_and_checksums() {
    for log in pinned() {
        assert!(log.attempts.len() >= 6);
        for (number, attempt) in log.attempts.iter().enumerate() {
            let flown = replay(&log.levels[0].level, attempt);
            assert_eq!(attempt.first_difference(&flown), None, "{} {number}", log.levels[0].name);
        }
    }
}

#[test]
fn each_skill_flies_as_it_did_in_the_release() {
    for log in pinned() {
        let skills = [Skill::Expert, Skill::Average, Skill::Novice];
        for (skill, attempt) in skills.into_iter().zip(log.attempts.iter().step_by(2)) {
            let flown = &playtest(&log.levels[0].level, "", skill, 1).attempts[0];
            assert_eq!(attempt.first_difference(flown), None, "{} {skill}", log.levels[0].name);
        }
    }
}

#[test]
fn flights_with_drafts_the_cell_and_hazards_replay_and_explorers_fly_them_again() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/flights-3");
    let files = Vec::from_iter(std::fs::read_dir(folder).unwrap());
    assert_eq!(files.len(), 8);
    for file in files {
        let log = PlayLog::load(file.unwrap().path()).unwrap();
        let (level, name) = (&log.levels[0].level, &log.levels[0].name);
        for attempt in &log.attempts {
            assert_eq!(attempt.first_difference(&replay(level, attempt)), None, "{name}");
        }
        let mut pilot = Playtest::new(log.attempts[0].pilot.autopilot.unwrap(), 1);
        pilot.checkpoints = true;
        if pilot.skill != Skill::Expert {
            assert!(pilot.run(level, name).attempts == log.attempts, "{name}");
        }
    }
}

/// It was flown in the window, at half speed. The second cave's countdown ran out once.
#[test]
fn an_expedition_with_a_collapse_opens_whole_replays_and_reaches_the_report() {
    use crate::program::run;
    use crate::report::{assert_fits_the_schema, table};
    let (folder, name) = (tempfile::tempdir().unwrap(), "tests/fixtures/log-5.json");
    let path = folder.path().join("log.json");
    std::fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join(name), &path).unwrap();
    let parsed = |text: String| serde_json::from_str::<serde_json::Value>(&text).unwrap();
    assert_eq!(
        parsed(PlayLog::load(&path).unwrap().to_json()),
        parsed(std::fs::read_to_string(&path).unwrap())
    );
    assert_fits_the_schema(&path);
    run(&folder, "replay log.json --verify").succeeds();
    run(&folder, "report log.json --out out").succeeds();
    let read = |name: &str, columns: &str| table(&folder.path().join("out").join(name), columns);
    assert!(read("events.csv", "kind cause").contains(&"death collapse".to_owned()));
    let attempts = read("attempts.csv", "expedition_cave speed outcome collapse_seconds");
    let allowed = |row: &String| row.strip_prefix("2 50 died ")?.parse::<f32>().ok();
    assert!(attempts.iter().filter_map(allowed).any(|seconds| seconds > 8.0), "{attempts:?}");
}

#[test]
fn a_whole_data_folder_verifies_and_a_named_file_must_be_a_log() {
    use crate::program::run;
    let root = env!("CARGO_MANIFEST_DIR");
    let verified = run(root, "replay tests/fixtures/data-4 --verify").succeeds();
    assert!(verified.out.contains("matches the log"));
    run(root, "replay tests/fixtures/data-4/progress.json").fails(1, &["not a play log"]);
}
