//! Reports of small logs whose figures were worked out by hand from their events.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use rescue_elite::level::Level;
use rescue_elite::study::LevelId;
use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::program::run;

const LOG: &str = include_str!("../fixtures/log-1.json");

pub fn table(path: &Path, columns: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(path).unwrap();
    let pick = |row: BTreeMap<String, String>| {
        columns.split(' ').map(|column| row[column].clone()).collect::<Vec<_>>().join(" ")
    };
    reader.deserialize().map(|row| pick(row.unwrap())).collect()
}

/// A corridor with a gap of 2 tiles in a wall at x = 400, a tank at its far end and an exit at its near one.
fn corridor() -> Value {
    let walls = (0..100).flat_map(|x| (0..20).map(move |y| (x, y)));
    let walls = walls.filter(|&(x, y)| {
        x == 0 || x == 99 || y == 0 || y == 19 || (x == 50 && !(9..11).contains(&y))
    });
    json!({
        "chopper": {"x": 100, "y": 130}, "walls": walls.map(|(x, y)| json!({"x": 8 * x, "y": 8 * y})).collect::<Vec<_>>(),
        "tanks": [{"x": 700, "y": 136}], "persons": [{"x": 500, "y": 142}], "exits": [{"x": 8, "y": 100}],
    })
}

pub fn attempt(started: u64, outcome: &str, events: &[(&str, &str, i32)]) -> Value {
    let level = LevelId::of(&Level::from_json(&corridor().to_string()).unwrap());
    let events: Vec<Value> = events.iter().map(|(kind, cause, x)| json!({"tick": 1, "kind": kind, "cause": cause, "object": 0, "x": x, "y": 80})).collect();
    json!({
        "level": level, "started": started, "simulated": false, "autopilot": null, "hints": false, "assist": false,
        "outcome": outcome, "ticks": 90, "events": events, "path": vec![[116, 139]; 91], "input": [[90, 0, 0, 0]], "checksums": [],
    })
}

pub fn log(participant: &str, attempts: &[Value]) -> Value {
    let level = Level::from_json(&corridor().to_string()).unwrap();
    json!({
        "format": "rescue-elite-log", "version": 1, "program": "0", "participant": participant,
        "levels": [{"id": LevelId::of(&level), "name": "corridor", "level": level}], "attempts": attempts,
    })
}

pub fn folder(files: &[(&str, Value)]) -> TempDir {
    let dir = tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, value)| fs::write(dir.path().join(name), value.to_string()).unwrap());
    dir
}

fn page(dir: &TempDir) -> String {
    fs::read_to_string(dir.path().join("out/index.html")).unwrap()
}

fn read(dir: &TempDir, name: &str) -> String {
    fs::read_to_string(dir.path().join("out").join(name)).unwrap()
}

#[test]
fn scores_and_trouble_spots_match_those_worked_out_by_hand() {
    let (wall, tank) = (("damage", "impact", 390), ("damage", "tank", 690));
    let ann = [
        attempt(1, "died", &[("kill", "", 0), wall, wall, wall, ("death", "impact", 390)]),
        attempt(2, "restarted", &[tank, ("restart", "", 0)]),
        attempt(3, "completed", &[("rescue", "", 0), ("kill", "", 0), tank]),
    ];
    let mut robot = attempt(4, "completed", &[("rescue", "", 0), wall]);
    robot["simulated"] = json!(true);
    let dir = folder(&[
        ("a.json", log("ann", &ann)),
        ("b.json", log("bob", &[attempt(1, "quit", &[wall])])),
        ("c.json", log("bob", &[robot])),
    ]);
    run(&dir, "report . --out out").succeeds();
    assert_eq!(
        table(
            &dir.path().join("out/scores.csv"),
            "participant cohort attempts seconds deaths restarts damage frustration performance"
        ),
        [
            "ann people 3 4.5 1 1 5 6 -3",
            "bob people 1 1.5 0 0 1 1 -1",
            "bob simulated 1 1.5 0 0 1 1 0"
        ]
    );
    assert_eq!(
        table(&dir.path().join("out/attempts.csv"), "level outcome frustration")[..3],
        ["corridor died 4", "corridor restarted 1", "corridor completed 1"]
    );
    assert_eq!(
        table(&dir.path().join("out/paths.csv"), "attempt tick x y")[14..17],
        ["1 84 116 139", "1 90 116 139", "2 0 116 139"]
    );
    assert!(page(&dir).contains("more than one kind of pilot"));
    let page = read(&dir, "people-1-corridor.html");
    for words in [
        "a narrow passage (0 px of clearance)</td><td>4</td><td>1</td><td>2</td><td>2.50</td>",
        "the tank at (712, 144)</td><td>2</td><td>0</td><td>1</td><td>1.00</td>",
    ] {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn a_classic_log_is_split_into_attempts_and_judged_by_where_its_path_ends() {
    let path = |x| json!([{"x": 116, "y": 139}, {"x": x, "y": 120}]);
    let deaths = json!([
        {"x": 677, "y": 93, "timestamp": 20, "path": path(690), "restart": false},
        {"x": 200, "y": 93, "timestamp": 30, "path": path(213), "restart": true},
    ]);
    let damage =
        json!([{"x": 677, "y": 93, "timestamp": 19}, {"x": 200, "y": 20, "timestamp": 35}]);
    let entry = |end| json!({"levelId": "levels/corridor.json", "pathTaken": path(end), "deaths": [], "damageTaken": []});
    let (mut first, mut unfinished) = (entry(50), entry(50));
    (first["deaths"], first["damageTaken"], first["rescued"], unfinished["startTime"]) =
        (deaths, damage, json!(1), json!(5));
    let log = json!({"sessionId": "s", "startedAt": 1, "levels": [first, entry(300), unfinished, {"pathTaken": []}]});
    let dir = folder(&[("corridor.json", corridor()), ("log.json", log)]);
    run(&dir, "report log.json --levels . --out out").succeeds();
    assert_eq!(
        table(&dir.path().join("out/attempts.csv"), "outcome deaths damage rescues"),
        ["died 1 1 0", "restarted 0 0 0", "completed 0 1 1", "quit 0 0 0", "quit 0 0 0"]
    );
    assert_eq!(
        table(&dir.path().join("out/events.csv"), "kind x y")[..2],
        ["damage 690 100", "death 690 100"]
    );
    assert!(read(&dir, "original-1-corridor.html").contains("the tank at (712, 144)"));

    assert!(run(&dir, "report log.json --out bare").succeeds().err.contains("--levels"));
    assert_eq!(
        table(&dir.path().join("bare/attempts.csv"), "completed"),
        ["false", "false", "", "", "false"]
    );
}

#[test]
fn a_run_takes_a_solution_once_its_detours_are_cut_or_is_counted_as_taking_none() {
    let sound: Value = serde_json::from_str(LOG).unwrap();
    let changed = |name: &str, change: fn(&mut Vec<Value>, usize)| {
        let mut log = sound.clone();
        log["participant"] = json!(name);
        let events = log["attempts"][0]["events"].as_array_mut().unwrap();
        let first = events.iter().position(|event| event["kind"] == "enter_room").unwrap();
        change(events, first);
        log
    };
    let detour = changed("b", |events, first| {
        let mut back = events[first].clone();
        back["room"] = json!(0);
        events.splice(first..first, [events[first].clone(), back]);
    });
    let lawless = changed("c", |events, _| events.retain(|event| event["kind"] != "press"));
    let dir = folder(&[("a.json", sound), ("b.json", detour), ("c.json", lawless)]);
    run(&dir, "report . --out out").succeeds();
    let taken = table(&dir.path().join("out/attempts.csv"), "solution");
    assert!(
        taken[0].parse::<u8>().is_ok() && taken[1] == taken[0] && taken[2] == "unmatched",
        "{taken:?}"
    );
    let unmatched = "None of these</td><td>1</td><td>100%";
    assert!(read(&dir, "agent-2-c-1-level-1.html").contains(unmatched));
    assert!(!read(&dir, "agent-1-b-1-level-1.html").contains(unmatched));
}

#[test]
fn repeats_count_once_a_bad_log_is_named_and_text_stays_text() {
    let mut sly = log("<script>x</script>", &[attempt(1, "quit", &[])]);
    sly["levels"][0]["name"] = json!("=../<b>1+1");
    sly["study"] = json!({"title": "T", "consented": 1, "levels": 1, "completed": 0, "answers": [{"question": "<i>Q", "choices": [], "answer": "@cmd,\n\"x\""}]});
    let dir = folder(&[("a.json", sly.clone()), ("copy.json", sly), ("level.json", corridor())]);
    fs::write(dir.path().join("cut.json"), &LOG[..900]).unwrap();
    let err = run(&dir, "report . a.json --out out").succeeds().err;
    assert!(
        err.contains("cut.json: is cut short")
            && err.contains("level.json: is a classic level, not a play log"),
        "{err}"
    );
    assert_eq!(table(&dir.path().join("out/attempts.csv"), "level"), ["'=../<b>1+1"]);
    assert_eq!(table(&dir.path().join("out/answers.csv"), "answer"), ["'@cmd,\n\"x\""]);
    for file in fs::read_dir(dir.path().join("out")).unwrap().map(|entry| entry.unwrap().path()) {
        if file.extension().is_some_and(|extension| extension == "html" || extension == "svg") {
            let text = fs::read_to_string(&file).unwrap();
            assert!(
                !["<script", "<b>1+1", "<i>Q", "src=\"http"].iter().any(|tag| text.contains(tag)),
                "{file:?}"
            );
        }
    }
    assert!(page(&dir).contains("&lt;i&gt;Q"));
    run(&dir, "report cut.json --out none").fails(1, &["no play log could be read"]);
    run(&dir, "report copy.json --out out").fails(1, &["already exists", "--force"]);
}

pub fn assert_fits_the_schema(path: &Path) {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler
        .add_resource(
            "urn:log",
            serde_json::from_str(include_str!("../../docs/log.schema.json")).unwrap(),
        )
        .unwrap();
    let schema = compiler.compile("urn:log", &mut schemas).unwrap();
    let mut log: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    schemas.validate(&log, schema).unwrap_or_else(|error| panic!("{path:?}: {error:#}"));
    log["attempts"] = json!([{"outcome": "won"}]);
    assert!(schemas.validate(&log, schema).is_err());
}

#[test]
fn stored_logs_fit_the_schema() {
    for name in ["log-1.json", "export-1.json", "log-3.json"] {
        assert_fits_the_schema(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name),
        );
    }
}

#[test]
fn classic_attempts_are_real_ones_on_their_own_level_with_their_own_times_and_figures() {
    let still = |x: i32, ticks: usize| json!(vec![json!({"x": x, "y": 139}); ticks + 1]);
    let death = json!({"x": 103, "y": 132, "timestamp": 9000, "path": still(116, 120)});
    let visits = json!([
        {"levelId": "corridor.json", "pathTaken": still(116, 60)},
        {"levelId": "corridor.json", "deaths": [death], "pathTaken": still(116, 30)},
        {"levelId": "corridor.json", "pathTaken": still(600, 60)},
        {"levelId": "never-flown.json", "startTime": 20_000, "pathTaken": []},
    ]);
    let dir = folder(&[
        ("corridor.json", corridor()),
        ("old.json", json!({"sessionId": "ann", "startedAt": 1000, "levels": visits})),
        ("new.json", log("ann", &[attempt(50_000, "quit", &[])])),
    ]);
    let said = run(&dir, "report old.json new.json --levels . --out out").succeeds().err;
    assert!(said.contains("does not fit corridor") && !said.contains("never-flown"), "{said}");
    assert_eq!(
        table(&dir.path().join("out/attempts.csv"), "started game"),
        ["1000 original", "7000 original", "9000 original", "50000 ours"]
    );
    assert_eq!(
        table(&dir.path().join("out/scores.csv"), "participant cohort attempts game"),
        ["ann people 1 ours", "ann people 3 original"]
    );
    run(&dir, "difficulty fit old.json new.json --levels . --out m.json")
        .fails(1, &["3 attempts in the original game are left out"]);
}

#[test]
#[cfg(feature = "game")]
fn plans_presses_and_first_choices_are_counted_and_drawn() {
    let dir = tempfile::tempdir().unwrap();
    let flown =
        run(&dir, "playtest RE2-8-3-1-E0 --skill puzzled --checkpoints --runs 4 --out logs --json")
            .succeeds()
            .json();
    run(&dir, "report logs --out report").succeeds();
    let mut table = csv::Reader::from_path(dir.path().join("report/attempts.csv")).unwrap();
    let rows: Vec<std::collections::BTreeMap<String, String>> =
        table.deserialize().map(Result::unwrap).collect();
    let finished: Vec<_> = rows.iter().filter(|row| row["completed"] == "true").collect();
    let depth = run(&dir, "check RE2-8-3-1-E0 --json").json()[0]["depth"].to_string();
    assert_eq!(finished.len(), 4);
    for (row, run) in finished.iter().zip(&flown) {
        assert_eq!(
            (&row["presses"], &row["fewest_presses"]),
            (&run["presses"].to_string(), &depth)
        );
    }
    let page =
        std::fs::read_to_string(dir.path().join("report/simulated-1-re2-8-3-1-e0.html")).unwrap();
    let counted = |label: &str| -> usize {
        let count = |cell: &str| {
            cell.split("<td>").nth(1).unwrap().split('<').next().unwrap().parse::<usize>().unwrap()
        };
        page.split(&format!("\"text\">{label}")).skip(1).map(count).sum()
    };
    let with_a_plan = finished.iter().filter(|row| !row["plan"].is_empty()).count();
    assert!(with_a_plan > 0 && counted("Another way") == 4 - with_a_plan);
    assert_eq!((counted("+"), counted("Fork 1, ")), (4, 4));
    assert!(page.contains("class=\"layer fork-1\"") && page.contains(" of 4</text>"));
    for log in std::fs::read_dir(dir.path().join("logs")).unwrap() {
        assert_fits_the_schema(&log.unwrap().path());
    }
}

#[test]
fn force_replaces_a_report_whole_and_leaves_other_files() {
    let crash = attempt(1, "died", &[("damage", "impact", 390), ("death", "impact", 390)]);
    let mut robot = attempt(2, "completed", &[]);
    robot["simulated"] = json!(true);
    let dir = folder(&[("a.json", log("ann", &[crash])), ("b.json", log("robot", &[robot]))]);
    run(&dir, "report a.json b.json --out out").succeeds();
    run(&dir, "report b.json --out fresh").succeeds();
    for out in ["out", "fresh"] {
        fs::write(dir.path().join(out).join("people-mine.png"), "the researcher's own").unwrap();
    }
    let names = |out: &str| {
        let files = fs::read_dir(dir.path().join(out)).unwrap();
        std::collections::BTreeSet::from_iter(files.map(|file| file.unwrap().file_name()))
    };
    assert!(names("out").len() > names("fresh").len());
    run(&dir, "report b.json --out out --force").succeeds();
    assert_eq!(names("out"), names("fresh"));
}
