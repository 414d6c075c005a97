//! `moves.csv`, against the puzzle graphs beside it.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::program::run;
use crate::report::table;

#[test]
fn the_flown_rows_of_200_simulated_attempts_are_paths_with_as_many_moves_as_each_attempt_has() {
    let dir = tempdir().unwrap();
    let levels =
        ["RE3-4-2-1-K0-E0", "RE3-4-3-2-K1-E0", "RE3-4-3-3-K2-E0", "RE3-4-3-4", "RE2-4-2-5"];
    let study = json!({"consent": "Yes?", "checkpoints": true, "levels": levels, "limits": {"seconds": 150}});
    fs::write(dir.path().join("s.json"), study.to_string()).unwrap();
    run(&dir, "playtest --study s.json --skill average --runs 40 --out logs").succeeds();
    run(&dir, "report logs --out out").succeeds();
    let read = |name: &str, columns: &str| table(&dir.path().join("out").join(name), columns);
    let graphs = fs::read_to_string(dir.path().join("out/puzzle-graphs.jsonl")).unwrap();
    let graphs =
        Vec::from_iter(graphs.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    assert_eq!(
        graphs[0]["edges"],
        run(&dir, &format!("solve {} --json", graphs[0]["level"].as_str().unwrap())).json()[0]["edges"]
    );

    let mut numbered = BTreeMap::<String, Vec<usize>>::new();
    let mut paths = BTreeMap::<String, Vec<usize>>::new();
    for row in read(
        "moves.csv",
        "attempt participant level kind action is_best number object source target moves_left_before options",
    ) {
        let cells = Vec::from_iter(row.split(' '));
        let numbers = Vec::from_iter(cells[6..].iter().map(|cell| cell.parse::<usize>().unwrap()));
        let [number, object, source, target, before, options] = numbers[..] else { panic!() };
        let graph = graphs.iter().find(|graph| graph["level"] == cells[2]).unwrap();
        let open = Vec::from_iter(
            graph["edges"].as_array().unwrap().iter().filter(|edge| edge["source"] == source),
        );
        assert!(
            open.contains(
                &&json!({"source": source, "target": target, "action": cells[4], "object": object})
            ),
            "{row}"
        );
        let left = |node: usize| graph["nodes"][node]["moves_left"].as_u64().unwrap() as usize;
        assert_eq!(
            (cells[3], before, options, cells[5] == "true"),
            ("flown", left(source), open.len(), left(target) < before),
            "{row}"
        );
        // An attempt goes on from a checkpoint, which is on the path of the attempts before it.
        let path = paths.entry(cells[1..3].join(" ")).or_insert(vec![0]);
        path.truncate(number);
        assert_eq!((path.len(), path[number - 1]), (number, source), "{row}");
        path.push(target);
        numbered.entry(cells[0].to_owned()).or_default().push(number);
    }
    let attempts = read("attempts.csv", "attempt moves from_checkpoint");
    assert!(attempts.iter().filter(|row| row.ends_with("false")).count() >= 200);
    for row in attempts {
        let [attempt, moves, from_checkpoint] = Vec::from_iter(row.split(' '))[..] else {
            panic!()
        };
        let (own, moves) =
            (numbered.remove(attempt).unwrap_or_default(), moves.parse::<usize>().unwrap());
        // An attempt's `moves` has those before its checkpoint too.
        let first = if from_checkpoint == "true" { moves + 1 - own.len() } else { 1 };
        assert_eq!(own, Vec::from_iter(first..=moves), "attempt {attempt}");
    }
}
