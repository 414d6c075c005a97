//! Layouts and Tiled maps on the command line.

use std::fs;

use tempfile::tempdir;

use crate::program::run;

#[test]
fn a_layout_becomes_a_map_that_every_command_reads() {
    let dir = tempdir().unwrap();
    fs::write(
        dir.path().join("keep.dot"),
        "graph { gate -- yard -- well -- gate; yard -- vault [style=bold] }",
    )
    .unwrap();
    let made = run(
        &dir,
        "generate --layout keep.dot --colors 2 --seed 4 --count 2 --format tiled --out maps",
    )
    .succeeds();
    assert_eq!(
        (made.out.as_str(), made.err.lines().count()),
        ("maps/keep-4.tmx\nmaps/keep-5.tmx\n", 1)
    );
    assert_eq!(run(&dir, "check maps --fair --json").succeeds().json().len(), 2);
    run(&dir, "render maps/keep-4.tmx --graph --out keep.png").succeeds();
    run(&dir, "convert maps/keep-4.tmx --format dot --out again.dot").succeeds();
    assert!(
        fs::read_to_string(dir.path().join("again.dot")).unwrap().contains("\"yard\" -- \"vault\"")
    );
    let map = fs::read_to_string(dir.path().join("maps/keep-4.tmx")).unwrap();
    let tileset = map.split_once("source=\"").unwrap().1.split('"').next().unwrap();
    assert!(dir.path().join("maps").join(tileset).exists());
    let remixed =
        run(&dir, "remix maps/keep-4.tmx --method trp --format tiled --out remixes").succeeds();
    assert!(remixed.out.trim().ends_with(".tmx"));
    run(&dir, "check remixes").succeeds();
    run(&dir, "check keep.dot").fails(1, &["keep.dot", "is a layout"]);
}

#[test]
fn the_worked_example_has_the_measures_that_the_glossary_explains() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("example.dot"), include_str!("../../docs/example.dot")).unwrap();
    run(&dir, "generate --layout example.dot --seed 2 --out caves").succeeds();
    let verdict = run(&dir, "check caves/example-2.json --fair").succeeds().out;
    let measures = verdict[verdict.find("depth ").unwrap()..].trim();
    assert!(include_str!("../../docs/glossary.md").contains(&format!("# ... {measures}\n")));
}

#[test]
fn a_bad_layout_exits_with_1_and_bad_flags_with_2() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("apart.dot"), "graph { a -- b; c }").unwrap();
    fs::write(dir.path().join("green.dot"), "graph { a -- b [color=green] }").unwrap();
    run(&dir, "generate --layout apart.dot --out o")
        .fails(1, &["apart.dot", "not connected", "\"c\""]);
    run(&dir, "generate --layout green.dot --colors 2 --out o")
        .fails(1, &["green.dot", "needs 3 to 4 colors"]);
    for flags in ["--colors 5", "--rooms 3", "--player 7x7"] {
        run(&dir, &format!("generate --layout green.dot {flags} --out o")).fails(2, &[]);
    }
    assert!(!dir.path().join("o").exists());
}
