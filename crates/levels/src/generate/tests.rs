use std::collections::BTreeSet;

use super::*;
use crate::graph::{PuzzleTarget, RoomId};
use crate::level::check;
use crate::level::check::space::OpenTiles;
use crate::level::rooms::RoomMap;
use crate::level::{Format, ObjectKind, Tile, TilePos, TileRect};

/// Every size up to 12 rooms, and a few larger ones.
fn levels() -> impl Iterator<Item = Level> {
    let sizes =
        (2..=12).chain([17, 24]).flat_map(|rooms| (1..=4).map(move |colors| (rooms, colors)));
    let requests = sizes.filter_map(|(rooms, colors)| Request::new(700, rooms, colors).ok());
    requests.flat_map(|first| (0..4).map(move |steps| generate(first.later(steps)).unwrap()))
}

#[test]
fn the_graph_read_back_from_the_tiles_is_the_graph_that_went_in() {
    let mut parallel = 0;
    for level in levels() {
        let plan = level.plan().unwrap();
        let read = RoomMap::of(&level).read_graph(&level, plan).unwrap();
        assert_eq!(read.sorted(), plan.graph, "{:?}", level.origin);
        assert!(plan.graph.assess().is_good() && plan.graph.assess().traps == 0);
        parallel += plan
            .graph
            .doors()
            .windows(2)
            .filter(|pair| (pair[0].a, pair[0].b) == (pair[1].a, pair[1].b))
            .count();
    }
    assert!(parallel > 10, "only {parallel} parallel doors were tried");
}

#[test]
fn the_same_request_gives_the_same_bytes_and_both_formats_read_back() {
    for level in levels().step_by(3) {
        let text = level.to_json(Format::Native);
        let again = generate(Request::of(level.origin.unwrap()).unwrap()).unwrap();
        assert_eq!(again.to_json(Format::Native), text);
        assert_eq!(Level::from_json(&text).unwrap(), level);
        let classic = Level::from_json(&level.to_json(Format::Classic)).unwrap();
        assert_eq!(
            (&classic.terrain, classic.start, classic.objects.len()),
            (&level.terrain, level.start, level.objects.len())
        );
        assert!(crate::level::check(&classic).passes());
    }
}

/// A search over (spot, color) with a box of 7 x 5 tiles, one tile at a time.
#[test]
fn a_plain_search_with_the_fair_hull_touches_everything() {
    for level in levels().step_by(9) {
        let open = OpenTiles::of(&level);
        let under = |spot: TilePos| TileRect::new(spot.x, spot.y, 7, 5);
        let pad = level.start().tiles();
        let mut pending = vec![(TilePos::new(pad.x - 1, pad.bottom() - 5), None)];
        let (mut seen, mut touched) = (BTreeSet::new(), BTreeSet::new());
        while let Some((spot, mut active)) = pending.pop() {
            let tiles = &open.0[crate::graph::Switches::with_active(active)];
            if under(spot).tiles().all(|tile| tiles.contains(tile)) && seen.insert((spot, active)) {
                for id in level
                    .ids(|_| true)
                    .filter(|&id| level.object(id).rect().tiles().overlaps(under(spot)))
                {
                    touched.insert(id);
                    active = level.object(id).kind.button().or(active);
                }
                pending.extend(spot.neighbors().map(|next| (next, active)));
            }
        }
        let missed: Vec<_> = level
            .ids(|kind| kind != ObjectKind::Platform)
            .filter(|id| !touched.contains(id))
            .collect();
        assert_eq!(missed, [], "{:?}", level.origin);
    }
}

#[test]
fn things_stand_on_rock_and_nothing_is_buried() {
    let mut kinds = BTreeSet::new();
    for level in levels().step_by(2) {
        for object in level.objects() {
            let tiles = object.rect().tiles();
            assert!(
                tiles.tiles().all(|tile| level.terrain.tile(tile) == Tile::Air),
                "{object:?} in {:?}",
                level.origin
            );
            if matches!(object.kind, ObjectKind::Person | ObjectKind::Tank | ObjectKind::Platform) {
                let floor = TileRect { y: tiles.bottom(), height: 1, ..tiles };
                assert!(
                    floor.tiles().all(|tile| level.terrain.tile(tile) == Tile::Rock),
                    "{object:?} in {:?}",
                    level.origin
                );
            }
            kinds.insert(object.kind.name());
        }
    }
    assert_eq!(kinds.len(), 9, "{kinds:?}");
}

#[test]
fn a_spent_budget_names_the_stage_and_the_cause() {
    let one_try = |seed| {
        let request = Request::new(seed, 24, 4).unwrap();
        Generation::new(request, &Cancel::default(), &mut |_| {})?.run(1)
    };
    let error = (0..50).find_map(|seed| one_try(seed).err()).unwrap();
    let GenerateError::GaveUp { stage, cause, .. } = &error else { panic!("{error}") };
    assert!(
        error.to_string().contains(&format!("in the {stage} stage, where {cause}"))
            && cause.len() > 15,
        "{error}"
    );
}

#[test]
fn cancelling_stops_before_the_next_stage() {
    let (cancel, mut begun) = (Cancel::default(), Vec::new());
    let result = generate_with(Request::new(1, 8, 3).unwrap(), &cancel, |progress| {
        begun.push(progress.stage);
        if progress.stage == Stage::Embedding {
            cancel.cancel();
        }
    });
    assert_eq!(
        (result, begun),
        (Err(GenerateError::Cancelled), vec![Stage::Graph, Stage::Embedding])
    );
}

#[test]
fn a_trace_changes_nothing_and_holds_a_falling_cost_and_every_cave_stage() {
    let (request, mut trace) = (Request::new(3, 12, 4).unwrap(), trace::Trace::default());
    let level = generate_traced(request, &Cancel::default(), &mut trace).unwrap();
    assert_eq!(level, generate(request).unwrap());
    assert!(trace.bests.is_sorted_by(|a, b| a.cost > b.cost) && trace.bests.len() > 3);
    assert_eq!(trace.bests.last().unwrap().graph.clone().sorted(), level.plan.unwrap().graph);
    assert_eq!(
        trace.snapshots.iter().map(|snapshot| snapshot.stage).collect::<Vec<_>>(),
        Stage::ALL[1..8]
    );
}

fn puzzles(rooms: u8, colors: u8, count: u64) -> impl Iterator<Item = Level> {
    let first =
        Request::new(1, rooms, colors).unwrap().with_puzzle(PuzzleTarget::STANDARD).unwrap();
    (0..count).map(move |steps| generate(first.later(steps)).unwrap())
}

fn rooms_of(level: &Level, test: impl Fn(ObjectKind) -> bool) -> Vec<RoomId> {
    let map = RoomMap::of(level);
    level
        .ids(test)
        .map(|id| map.room(TilePos::containing(level.object(id).centre())).unwrap())
        .collect()
}

#[test]
fn the_tiles_of_any_level_measure_as_its_graph_and_people_do() {
    for level in levels().step_by(3) {
        let people = rooms_of(&level, |kind| kind == ObjectKind::Person);
        assert_eq!(
            check::measures(&level),
            level.plan().unwrap().graph.measures(&people),
            "{:?}",
            level.origin
        );
    }
}

#[test]
fn a_puzzles_people_leave_its_figures_as_they_were() {
    for level in
        [(6, 2), (6, 3), (8, 3), (12, 4), (24, 4)].into_iter().flat_map(|(r, c)| puzzles(r, c, 5))
    {
        let (graph, report) = (&level.plan().unwrap().graph, crate::level::check(&level));
        assert_eq!(report.measures, graph.measures(&[]), "{:?}", level.origin);
        assert!(report.is_fair() && report.clearance >= Some(12));
        assert!(4 * level.all(ObjectKind::Person).count() >= graph.rooms().count());
    }
}

#[test]
fn the_shortest_plan_has_the_enemies_and_the_longest_the_supplies() {
    let (mut more_dangerous, mut better_supplied) = (0, 0);
    for level in puzzles(8, 3, 100) {
        let plans = level.plan().unwrap().graph.plans();
        let met = |test: fn(ObjectKind) -> bool| {
            [&plans[0], plans.last().unwrap()].map(|plan| {
                rooms_of(&level, test).into_iter().filter(|&room| plan.visits(room)).count()
            })
        };
        let (enemies, supplies) = (
            met(ObjectKind::is_enemy),
            met(|kind| matches!(kind, ObjectKind::Heart | ObjectKind::FuelPad)),
        );
        assert!(enemies[0] >= enemies[1], "{:?}", level.origin);
        more_dangerous += u32::from(enemies[0] > enemies[1]);
        better_supplied += u32::from(supplies[1] > supplies[0]);
    }
    assert!(more_dangerous >= 80 && better_supplied >= 90, "{more_dangerous} {better_supplied}");
}

#[test]
fn a_door_is_seen_before_its_button_more_often_than_in_generator_1() {
    let percent_shown = |levels: Vec<Level>| {
        let mut shown = Vec::new();
        for level in levels {
            let plan = level.plan().unwrap();
            let buttons: Vec<_> = level.ids(|kind| kind.button().is_some()).collect();
            for reveal in reveal::plan(&plan.graph, &plan.doorways) {
                let index = plan.graph.buttons().iter().position(|&b| b == reveal.button).unwrap();
                // The generator judges a button's place by the middle of the air above it.
                let site = level.object(buttons[index]).centre() - glam::Vec2::Y * 16.0;
                shown.push([reveal.shows_door(site), reveal.shows_door_first(site)]);
            }
        }
        [0, 1].map(|kind| 100 * shown.iter().filter(|both| both[kind]).count() / shown.len())
    };
    let plain = (0..100).map(|seed| generate(Request::new(seed, 8, 3).unwrap()).unwrap());
    let (first, second) =
        (percent_shown(plain.collect()), percent_shown(puzzles(8, 3, 100).collect()));
    assert!(second[0] >= first[0] + 15 && second[1] >= first[1] + 15, "{first:?} {second:?}");
}

#[test]
fn a_long_search_reports_and_can_be_cancelled_from_its_report() {
    for code in ["RE1-24-1-1-M2", "RE2-6-2-1-W3"] {
        let (cancel, mut seen) = (Cancel::default(), Vec::new());
        let result = generate_reporting(code.parse().unwrap(), &cancel, |report| {
            if let Report::Search { progress, .. } = report {
                seen.push(progress.fraction());
            }
            if seen.len() == 3 {
                cancel.cancel();
            }
        });
        assert_eq!((result, seen.len()), (Err(GenerateError::Cancelled), 3));
        assert!(seen.is_sorted_by(|a, b| 0.0 < *a && a < b && *b < 1.0), "{seen:?}");
    }
}

#[test]
fn a_cave_is_fair_for_the_box_that_was_asked_for_and_the_helicopters_would_not_be() {
    for (seed, size) in (1..).zip(["8x8", "12x14", "40x40", "64x10", "10x64", "64x64"]) {
        let request: Request = format!("RE2-6-3-{seed}").parse().unwrap();
        let player = size.parse().unwrap();
        let level = generate(request.with_player(player)).unwrap();
        assert!(check(&level).is_fair() && level.player().size == player.size(), "{size}");
        let usual = Level { player: Some(player), ..generate(request).unwrap() };
        assert_eq!(check(&usual).is_fair(), seed <= 2, "{size}");
    }
}
