//! Seeds whose levels must not change while the generator keeps its version.
//!
//! After raising `GENERATOR_VERSION`, run this test with `UPDATE_CATALOG=1` to store the new hashes.

use rescue_elite::generate::{Request, generate};
use rescue_elite::study::LevelId;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/catalog.txt");

#[test]
fn every_size_gives_the_levels_in_the_catalog() {
    let sizes = (2..=24)
        .flat_map(|rooms| (1..=4).filter_map(move |colors| Request::new(1, rooms, colors).ok()));
    let line = |request: Request| format!("{request} {}", LevelId::of(&generate(request).unwrap()));
    let made: Vec<String> =
        sizes.flat_map(|first| [first, first.later(999_999_999_999)]).map(line).collect();
    if std::env::var_os("UPDATE_CATALOG").is_some() {
        std::fs::write(PATH, made.join("\n") + "\n").unwrap();
    }
    assert_eq!(made, std::fs::read_to_string(PATH).unwrap().lines().collect::<Vec<_>>());
}
