//! Seeds whose levels must never change. A new generator version gets a catalog of its own, which
//! this test writes when the file is missing and `WRITE_CATALOG` is set.

use std::path::Path;

use rescue_elite::generate::{Layout, LayoutRequest, Request, generate, generate_layout};
use rescue_elite::graph::{Mechanics, PuzzleTarget};
use rescue_elite::study::LevelId;

fn every_size() -> impl Iterator<Item = Request> {
    let sizes = (2..=24)
        .flat_map(|rooms| (1..=4).filter_map(move |colors| Request::new(1, rooms, colors).ok()));
    sizes.flat_map(|first| [first, first.later(999_999_999_999)])
}

fn compare(name: &str, requests: impl Iterator<Item = Request>) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
    let line = |request: Request| format!("{request} {}", LevelId::of(&generate(request).unwrap()));
    let made: Vec<String> = requests.map(line).collect();
    if std::env::var_os("WRITE_CATALOG").is_some() && !path.exists() {
        std::fs::write(&path, made.join("\n") + "\n").unwrap();
    }
    assert_eq!(made, std::fs::read_to_string(path).unwrap().lines().collect::<Vec<_>>());
}

/// Every other search, both policies, and an intensity.
fn with_options(code: &str) -> impl Iterator<Item = Request> {
    let searches = [1, 3, 4, 5, 6, 7, 8, 9].map(|search| format!("M{search}"));
    let options = searches.into_iter().chain(["P0", "P1", "T100", "T900"].map(str::to_owned));
    options.map(move |option| format!("{code}-{option}").parse().unwrap())
}

#[test]
fn generator_1_gives_the_levels_in_its_catalog() {
    compare("catalog.txt", every_size());
    compare("catalog-1-options.txt", with_options("RE1-5-2-7"));
}

#[test]
fn generator_2_gives_the_levels_in_its_catalog() {
    let standard = every_size().map(|request| request.with_puzzle(PuzzleTarget::STANDARD).unwrap());
    let targets = [
        "RE2-12-4-7-D4-W1-F0",
        "RE2-12-4-7-D9",
        "RE2-12-4-7-W4",
        "RE2-12-4-7-F4",
        "RE2-8-3-7-E0",
        "RE2-8-3-7-E1",
        "RE2-8-3-7-E3",
        "RE2-8-3-7-E4",
    ];
    let targets = targets.map(|code| code.parse().unwrap());
    compare("catalog-2.txt", standard.chain(targets).chain(with_options("RE2-5-3-7")));
}

#[test]
fn generator_3_gives_the_levels_in_its_catalog() {
    let sizes = itertools::iproduct!(["4-2", "5-3", "8-3", "12-4"], 0..4);
    let standard = sizes.map(|(size, with)| format!("RE3-{size}-1-K{with}"));
    let others = [
        "RE3-16-4-1",
        "RE3-6-3-7-R20",
        "RE3-6-3-7-D8-W2",
        "RE3-6-3-7-M7-E0-T900",
        "RE3-6-3-7-B40X30",
        "RE3-6-3-7-L0",
        "RE3-6-3-7-L1",
        "RE3-6-3-7-E3-L2",
        "RE3-6-3-7-E1-L3",
    ];
    compare(
        "catalog-3.txt",
        standard.chain(others.map(str::to_owned)).map(|code| code.parse().unwrap()),
    );
}

#[test]
fn generator_3_keeps_200_more_levels_over_its_sizes_seeds_and_options() {
    let lines = include_str!("../fixtures/catalog-3-more.txt").lines();
    compare("catalog-3-more.txt", lines.map(|line| line[..line.len() - 17].parse().unwrap()));
}

#[test]
fn a_layout_keeps_its_level_for_a_seed() {
    for line in include_str!("../fixtures/catalog-layouts.txt").lines() {
        let [id, seed, with, text] = Vec::from_iter(line.splitn(4, ' '))[..] else { panic!() };
        let mut request = LayoutRequest::new(Layout::parse(text).unwrap(), seed.parse().unwrap());
        request.puzzle = match with {
            "drafts" => request.puzzle.with(Mechanics::DRAFTS),
            "cell" => request.puzzle.with(Mechanics::CELL),
            "drafts,cell" => request.puzzle.with(Mechanics::BOTH),
            _ => request.puzzle,
        };
        assert_eq!(LevelId::of(&generate_layout(&request).unwrap()).to_string(), id, "{line}");
    }
}
