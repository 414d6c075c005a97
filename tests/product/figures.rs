//! The report's maps: their scale, their layers and their files.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::program::run;
use crate::report::{attempt, folder, log};

fn read(dir: &TempDir, name: &str) -> String {
    fs::read_to_string(dir.path().join(name)).unwrap()
}

/// All of an SVG file's text.
fn words(svg: &str) -> String {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    Vec::from_iter(texts.filter_map(|node| node.text())).join(" ")
}

fn hit_by_the_tank(name: &str, times: usize, condition: &str) -> Value {
    let mut flown = attempt(1, "quit", &vec![("damage", "tank", 650); times]);
    flown["visit"] = json!({"position": 1, "condition": condition});
    log(name, &[flown])
}

#[test]
fn conditions_that_share_a_cave_lie_side_by_side_on_one_scale_per_participant() {
    let dir = folder(&[
        ("a.json", hit_by_the_tank("ann", 1, "calm")),
        ("b.json", hit_by_the_tank("bob", 1, "calm")),
        ("c.json", hit_by_the_tank("cat", 6, "<wild>")),
    ]);
    run(&dir, "report . --out out").succeeds();
    let svg = read(&dir, "out/people-1-corridor-damage.svg");
    let text = words(&svg);
    for part in [
        "“calm”, n = 2",
        "“<wild>”, n = 1",
        "Hits within 32 px, per participant under 1 1–2 2–5 5 or more",
        "People, n = 3, in 3 attempts. 8 hits in all.",
        "1 tank",
    ] {
        assert!(text.contains(part), "{part}: {text}");
    }
    // One hit for each participant reaches the second band, and six reach the fourth.
    let document = roxmltree::Document::parse(&svg).unwrap();
    let panels =
        document.root_element().descendants().skip(1).filter(|node| node.has_tag_name("svg"));
    let bands = |panel: roxmltree::Node| {
        panel.children().take_while(|node| node.attribute("stroke").is_none()).count()
    };
    assert_eq!(Vec::from_iter(panels.map(bands)), [4, 2]);
    let png = image::open(dir.path().join("out/people-1-corridor-damage.png")).unwrap().into_rgb8();
    assert!(png.pixels().filter(|pixel| pixel[0] > 150 && pixel[1] < 60).count() > 500);
}

#[test]
fn every_link_and_picture_of_a_report_is_a_file_in_it() {
    let log = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/log-5.json");
    let dir = folder(&[]);
    fs::copy(log, dir.path().join("log.json")).unwrap();
    run(&dir, "report log.json --out out").succeeds();
    let listed = read(&dir, "out/report-files.txt");
    let pages = listed.lines().filter(|name| name.ends_with(".html")).chain(["index.html"]);
    let mut links = 0;
    for page in pages.map(|name| read(&dir, &format!("out/{name}"))) {
        for rest in page.split(" href=\"").skip(1).chain(page.split(" src=\"").skip(1)) {
            let file = rest.split(['"', '#']).next().unwrap();
            assert!(file.is_empty() || dir.path().join("out").join(file).is_file(), "{file}");
            links += 1;
        }
    }
    assert!(links > 30);
}

#[test]
#[cfg(feature = "game")]
fn a_named_pilot_has_its_own_section_and_is_compared_level_by_level() {
    use crate::report::table;
    let dir = folder(&[]);
    let levels = "RE3-4-2-1-E0 RE3-4-2-2-E0 RE3-4-2-3-E0";
    run(&dir, &format!("playtest {levels} RE3-4-2-4-E0 --out logs")).succeeds();
    run(&dir, &format!("playtest {levels} --skill average --name mine --out logs")).succeeds();
    run(&dir, "report logs --out out").succeeds();
    let page = read(&dir, "out/index.html");
    assert!(
        page.contains(">Simulated pilots: expert</h2>")
            && page.contains(">Simulated pilot: mine</h2>")
    );
    assert!(!page.contains("learning-curves"));
    let rows = table(
        &dir.path().join("out/comparisons.csv"),
        "measure condition_a condition_b n_a n_b paired",
    );
    assert!(rows.contains(&"seconds expert mine 3 3 true".to_owned()), "{rows:?}");
}

#[test]
fn render_writes_an_svg_with_real_text_and_every_hazard() {
    let dir = folder(&[]);
    run(&dir, "render RE3-6-3-1-L2-E4 --graph --out a.svg").succeeds();
    let text = words(&read(&dir, "a.svg"));
    assert!(["RE3-6-3-1", "flame vent", "Exit"].iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_folder_of_layouts_is_laid_out_and_two_folders_keep_apart_in_the_range() {
    let dir = folder(&[]);
    fs::create_dir(dir.path().join("rooms")).unwrap();
    for name in ["a", "b"] {
        fs::write(dir.path().join(format!("rooms/{name}.dot")), "graph { a -- b -- c -- d }")
            .unwrap();
    }
    run(&dir, "solve rooms/a.dot").fails(1, &["generate --layout rooms/a.dot"]);
    run(&dir, "generate --layout rooms --count 2 --out mine").succeeds();
    run(&dir, "generate --rooms 4 --out theirs").succeeds();
    let rows = run(&dir, "experiment range mine theirs --json").succeeds().json();
    let sources = rows.iter().take(2).map(|row| format!("{} {}", row["source"], row["samples"]));
    assert_eq!(Vec::from_iter(sources), ["\"mine\" 4", "\"theirs\" 1"]);
}
