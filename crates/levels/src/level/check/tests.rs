use super::FindingKind::*;
use super::*;
use crate::generate::{Request, generate};
use crate::graph::Color;
use crate::level::sketch::level;
use crate::level::{Object, Tile, TileRect};

pub fn kinds(level: &Level) -> Vec<FindingKind> {
    check(level).findings.iter().map(|finding| finding.kind).collect()
}

/// Rows between a ceiling and a floor, with three rows of air above the first.
pub fn hall(rows: &[&str]) -> Level {
    let walls: String =
        rows[0].chars().map(|c| if "#%0123<>".contains(c) { c } else { '.' }).collect();
    let rock = "#".repeat(walls.len());
    level(&[&[&*rock, &walls, &walls, &walls], rows, &[&rock]].concat())
}

#[test]
fn a_roomy_level_is_fair() {
    let report = check(&hall(&["#.S...p...a....0..X#"]));
    assert_eq!(
        (report.is_fair(), report.solvable, report.traps, report.clearance),
        (true, true, 0, Some(56)),
        "{report:?}"
    );
}

#[test]
fn a_sealed_person_is_caught_and_one_behind_breakable_rock_is_not() {
    let sealed = hall(&["#.p..#..S....X#"]);
    let report = check(&sealed);
    assert_eq!((report.solvable, report.all_rescuable, report.passes()), (true, false, false));
    assert_eq!(report.findings, [Finding { kind: PersonUnreachable, at: Pixel::new(80, 155) }]);
    assert!(check(&hall(&["#.p..%..S....X#"])).is_fair());
}

#[test]
fn a_button_that_shuts_the_only_way_back_is_a_trap() {
    let report = check(&hall(&["#X..S...b...1...c...#"]));
    assert_eq!(
        (report.solvable, report.all_rescuable, report.traps, report.passes()),
        (true, true, 1, false)
    );
    assert!(report.findings[0].at.x > 13 * 32, "{report:?}");
    assert!(check(&hall(&["#X..S...b...1...c...b..#"])).passes());
}

#[test]
fn leaving_a_person_behind_a_closed_door_is_a_trap_too() {
    let report = check(&hall(&["#.p..S...b...1...a...0..X#"]));
    assert_eq!((report.all_rescuable, report.traps), (true, 1));
}

#[test]
fn an_exit_behind_a_door_with_no_button_cannot_be_reached() {
    let report = check(&hall(&["#.S...b...0..X#"]));
    assert_eq!(
        (report.solvable, report.clearance, report.findings[0].kind),
        (false, None, NoButton { color: crate::graph::Color::Blue })
    );
    assert_eq!(kinds(&hall(&["#.S...#"])), [NoExit]);
}

#[test]
fn clearance_is_what_the_tightest_passage_leaves() {
    for (tiles, clearance) in [(1, None), (2, Some(0)), (3, Some(4)), (4, Some(8)), (5, Some(12))] {
        let mut level = hall(&["#.S...#....X#"]);
        level.terrain.0.fill(TileRect::new(24, 8, 4, tiles), Tile::Air);
        let report = check(&level);
        assert_eq!((report.clearance, report.is_fair()), (clearance, tiles == 5), "{report:?}");
        if let Some(clearance @ ..12) = clearance {
            assert_eq!(report.findings[0].kind, NarrowPassage { clearance });
            assert!((report.findings[0].at.x - 208).abs() <= 24, "{report:?}");
        }
    }
}

#[test]
fn the_way_round_the_seam_counts_only_if_the_level_wraps() {
    let flat = hall(&["..S..#..X..."]);
    let wrapped = Level::from_json(
        &flat.to_json(crate::level::Format::Native).replace("\"wraps\":false", "\"wraps\":true"),
    );
    assert_eq!((check(&flat).solvable, check(&wrapped.unwrap()).solvable), (false, true));
}

#[test]
fn each_rule_of_placement_has_its_finding() {
    let enemy = "enemy helicopter";
    assert_eq!(
        kinds(&hall(&["#X.S...g..#"])),
        [EnemyInStartRoom { enemy }, StartUnderFire { enemy }]
    );
    assert_eq!(kinds(&hall(&["#X.S..........g..#"])), [EnemyInStartRoom { enemy }]);
    assert_eq!(kinds(&hall(&["#X.S..%..g...#"])), [StartUnderFire { enemy }]);
    assert_eq!(kinds(&hall(&["#X.S...a...0.t....#"])), [TankAtDoor]);
    assert_eq!(kinds(&hall(&["#X.S...a...0....t.#"])), []);
    assert_eq!(kinds(&hall(&["#.S.....a0...X#"])), [AccidentalButton]);
}

#[test]
fn a_long_way_needs_a_fuel_pad() {
    let way = ".".repeat(70);
    assert_eq!(kinds(&hall(&[&format!("#.S{way}...{way}X#")])), [FuelGap]);
    assert_eq!(kinds(&hall(&[&format!("#.S{way}.f.{way}X#")])), []);
}

#[test]
fn a_hole_beside_any_doorway_is_a_leak() {
    for seed in 0..6 {
        let sound = generate(Request::new(seed, 5, 2).unwrap()).unwrap();
        for &doorway in &sound.plan.as_ref().unwrap().doorways {
            let mut level = sound.clone();
            let beside = if doorway.width < doorway.height {
                TileRect { height: 1, y: doorway.y - 1, ..doorway }
            } else {
                TileRect { width: 1, x: doorway.x - 1, ..doorway }
            };
            let (along, across) = if doorway.width < doorway.height { (1, 0) } else { (0, 1) };
            level.terrain.0.fill(beside.grown(along, across), Tile::Air);
            assert!(kinds(&level).contains(&Leak), "{seed} {doorway:?}");
            assert!(!check(&level).passes());
        }
    }
}

#[test]
fn a_door_or_a_button_that_differs_from_the_graph_is_caught() {
    let sound = generate(Request::new(1, 5, 2).unwrap()).unwrap();
    let (mut repainted, mut added) = (sound.clone(), sound.clone());
    repainted.terrain.0.fill(sound.plan.as_ref().unwrap().doorways[0], Tile::Door(Color::Yellow));
    added.objects.push(Object::new(
        ObjectKind::Button { color: Color::Blue },
        sound.plan.unwrap().centres[0].corner(),
    ));
    assert!(kinds(&repainted).contains(&GraphMismatch) && kinds(&added).contains(&GraphMismatch));
}

#[test]
fn a_route_joins_two_crowds_that_are_far_apart() {
    let crowd = "p".repeat(30);
    let level = hall(&[&format!("#{crowd}.S.{}{crowd}.X#", ".".repeat(40))]);
    let route =
        FlightMap::new(&level, &OpenTiles::of(&level), 0).route(&level, 1000.0).ok().unwrap();
    assert!(level.ids(|_| true).all(|id| route.stops.contains(&id)));
}

#[test]
fn a_button_that_can_be_pressed_from_inside_a_gate_is_a_trap_if_its_far_side_is() {
    // Red opens the way to the person, and blue shuts it.
    let mut level = hall(&["#X.0..S.b...a...1..p.#"]);
    assert!(check(&level).passes());
    let blue = level.all(ObjectKind::Button { color: Color::Blue }).next().unwrap();
    level.objects[blue.0].at.x = 16 * 32 - 32;
    assert!(findings(&level).iter().all(|finding| !finding.kind.is_error()));
    assert!(check(&level).traps > 0);
}

#[test]
fn a_button_behind_a_diagonal_gap_is_a_trap_if_pressing_it_would_be() {
    // Green is walled off, but for a gap of 3 x 1 tiles between two corners.
    let mut level = hall(&["#X.S.b...1.......c.#"]);
    let x = 13 * 4;
    level.terrain.0.fill(TileRect::new(x + 4, 4, 1, 8), Tile::Rock);
    level.terrain.0.fill(TileRect::new(x, 13, 1, 7), Tile::Rock);
    assert!(findings(&level).iter().all(|finding| !finding.kind.is_error()));
    assert_eq!(check(&level).traps, 1);
    level.terrain.0.set(TilePos::new(x + 4, 12), Tile::Rock);
    assert!(check(&level).passes());
}

#[test]
fn a_color_with_no_button_is_named_as_the_cause() {
    let rock = "############";
    let level = level(&[rock, "#......0...#", "#p.S...0.X.#", rock]);
    let kinds = Vec::from_iter(check(&level).findings.iter().map(|finding| finding.kind));
    assert_eq!(kinds[0].to_string(), "there is no blue button, so blue doors never open");
    assert!(kinds.contains(&FindingKind::ExitUnreachable));
    assert!(!kinds.contains(&FindingKind::Unreachable { what: "door" }));
}
