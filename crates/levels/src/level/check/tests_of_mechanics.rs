//! The checker on levels with drafts and the cell.

use super::FindingKind::*;
use super::tests::{hall, kinds};
use super::*;
use crate::level::sketch::level;
use crate::level::{Format, Object, Tile, TileRect};

fn depth(level: &Level) -> Option<u32> {
    check(level).measures.ok().map(|measures| measures.depth)
}

/// Two halls, one above the other, that are joined at their ends.
fn ring(upper: &str, lower: &str) -> Level {
    let air = |row: &str| {
        String::from_iter(row.chars().map(|c| if "#0123<>".contains(c) { c } else { '.' }))
    };
    let (rock, between) =
        ("#".repeat(upper.len()), format!("#...{}...#", "#".repeat(upper.len() - 8)));
    level(&[
        &rock,
        &air(upper),
        &air(upper),
        upper,
        &between,
        &air(lower),
        &air(lower),
        lower,
        &rock,
    ])
}

#[test]
fn a_draft_is_a_move_only_if_there_is_no_way_back() {
    assert_eq!(depth(&hall(&["#.f..S...>....p..f..X#"])), Some(1));
    assert_eq!(depth(&hall(&["#.f..S...<....p..f..X#"])), None);
    let round = ring("#....S.f..>....p.....#", "#X........<..........#");
    assert_eq!((depth(&round), kinds(&round)), (Some(0), vec![]));
}

#[test]
fn a_person_who_can_be_left_behind_a_draft_is_a_trap_and_the_level_has_no_resistance() {
    let report = check(&hall(&["#.p.f.S...>.....f..X#"]));
    assert_eq!((report.all_rescuable, report.traps, report.explorer), (true, 1, None));
}

#[test]
fn the_cell_holds_doors_open_and_taking_it_shuts_them() {
    // The cell opens red, and is needed in the blue socket. Behind red there is only a person.
    let level = hall(&["#.p..1...F...S.f...A....0..X#"]);
    let report = check(&level);
    assert_eq!((report.is_fair(), depth(&level)), (true, Some(2)), "{report:?}");
    assert_eq!(report.explorer.unwrap().resistance(), 1.0);
    // Here the socket is behind its own door, so the cell can never be carried out.
    assert!(!check(&hall(&["#..F...1...S.f...A....0..X#"])).solvable);
}

#[test]
fn a_draft_or_a_taken_cell_must_not_cut_off_every_pad() {
    assert_eq!(kinds(&hall(&["#.f..S...>....p....X#"])), [PadOutOfReach]);
    // The pad is behind the cell's door. Putting the cell back opens it, which is near enough.
    assert_eq!(kinds(&hall(&["#.f..1...F...S...A....0..X#"])), []);
    let far = format!("#.f..S...F...A...0.X.#{}#", "#".repeat(110));
    let mut level = hall(&[&far]);
    assert_eq!(kinds(&level), []);
    level.terrain.0.fill(TileRect::new(80, 4, 440, 16), Tile::Air);
    assert_eq!(kinds(&level), [PadOutOfReach]);
}

#[test]
fn a_draft_may_not_overlap_what_matters_or_reach_a_person() {
    let clear = hall(&["#.f..S...>......f..X#"]);
    let wind = clear.winds().next().unwrap();
    let with = |kind: ObjectKind, right: i32| {
        let mut level = clear.clone();
        level.objects.push(Object::new(kind, wind.tiles.pixels().at + Pixel::new(right, 100)));
        kinds(&level)
    };
    let color = crate::graph::Color::Red;
    for kind in [
        ObjectKind::Button { color },
        ObjectKind::Socket { color, cell: true },
        ObjectKind::FuelPad,
        clear.object(wind.object).kind,
    ] {
        assert!(with(kind, 8).contains(&DraftOverlaps { what: kind.name() }), "{kind:?}");
    }
    assert_eq!(
        (with(ObjectKind::Person, 70), with(ObjectKind::Person, 80)),
        (vec![DraftReachesPerson], vec![])
    );
    let mut level = clear.clone();
    level.terrain.0.set(wind.tiles.corner(), Tile::Door(color));
    assert!(kinds(&level).contains(&DraftOverlaps { what: "door" }));
    let mut level = clear.clone();
    level.terrain.0.fill(TileRect::new(wind.tiles.right() + 5, 4, 1, 2), Tile::Rock);
    assert_eq!(kinds(&level), [DraftBlocked]);
}

#[test]
fn a_slip_into_a_draft_or_a_niche_that_the_wind_pins_the_hull_in_is_a_trap() {
    // A diagonal gap that no pilot can count on leads to a draft with a dead end behind it.
    let mut level = hall(&["#X..f..S...#..>....#"]);
    assert_eq!(check(&level).traps, 0);
    level.terrain.0.fill(TileRect::new(44, 8, 4, 3), Tile::Air);
    level.terrain.0.set(TilePos::new(44, 10), Tile::Rock);
    level.terrain.0.set(TilePos::new(48, 8), Tile::Rock);
    let sure = FlightMap::new(&level, &OpenTiles::of(&level), 0);
    assert_eq!((sure.reach.0.node_count(), sure.reach.traps(&level).len()), (1, 0));
    assert!(check(&level).traps > 0);

    let mut level = hall(&["#.f..S...>......f..X#"]);
    level.terrain.0.fill(TileRect::new(30, 8, 14, 1), Tile::Rock);
    level.terrain.0.fill(TileRect::new(41, 4, 3, 4), Tile::Rock);
    assert!(check(&level).traps > 0);
}

#[test]
fn files_hold_drafts_and_sockets_or_say_why_not() {
    let level = hall(&["#.p..1...F...S.f..>....A..f..0..X#"]);
    let text = level.to_json(Format::Native).replace(' ', "");
    assert!(text.contains("\"version\":4") && Level::from_json(&text).unwrap() == level);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("level.tmx");
    level.save(&path, Format::Tiled).unwrap();
    assert_eq!(Level::load_with(&path, |warning| panic!("{warning}")).unwrap(), level);
    let refusal = level.save(folder.path().join("old.json"), Format::Classic).unwrap_err();
    assert!(
        refusal.to_string().contains("old.json")
            && refusal.to_string().contains("no drafts, sockets or hazards")
    );
    let cause =
        |from: &str, to: &str| Level::from_json(&text.replace(from, to)).unwrap_err().to_string();
    assert!(
        cause("\"socket\",\"color\":0", "\"socket\",\"cell\":true,\"color\":0")
            .contains("only one cell")
    );
    assert!(cause("\"width\":32", "\"width\":0").contains("8 to 256"));
}

#[test]
fn hazards_and_the_fort_go_through_native_and_tiled_files_and_a_bad_height_is_refused() {
    let mut level = crate::level::sketch::level(&["###########", "#S..I.V.R.#", "###########"]);
    level.theme = crate::level::Theme::Fort;
    let folder = tempfile::tempdir().unwrap();
    for (format, name) in [(Format::Native, "a.json"), (Format::Tiled, "a.tmx")] {
        std::fs::write(folder.path().join(name), level.to_text(format).unwrap()).unwrap();
        assert_eq!(Level::load(folder.path().join(name)).unwrap(), level);
    }
    let tall = level.to_json(Format::Native).replace("\"height\":32", "\"height\":9000");
    assert!(Level::from_json(&tall).unwrap_err().to_string().contains("16 to 256"));
}

#[test]
fn drafts_in_a_row_are_reached_breakable_rock_blocks_one_and_a_long_ride_takes_fuel() {
    assert_eq!(kinds(&hall(&["#.f..S...>>>....f...X#"])), []);
    let mut blocked = hall(&["#.f..S...>>>....f...X#"]);
    blocked.terrain.0.fill(TileRect::new(41, 4, 2, 12), Tile::Breakable);
    assert!(kinds(&blocked).contains(&DraftBlocked));
    let rides = |count: usize| format!("#.f..S...{}f...X#", ">>>>>>>>>>>>>>>>....".repeat(count));
    assert_eq!(kinds(&hall(&[&rides(2)])), []);
    assert!(kinds(&hall(&[&rides(6)])).contains(&FuelGap));
}
