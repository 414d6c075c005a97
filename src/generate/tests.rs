use std::collections::BTreeSet;

use super::*;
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
            let tiles = &open.0[crate::graph::Color::layer(active)];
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
        Job::new(request, &Cancel::default(), &mut |_| {}).run(1)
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
    let (request, mut trace) = (Request::new(3, 12, 4).unwrap(), Trace::default());
    let level = generate_traced(request, &Cancel::default(), &mut trace).unwrap();
    assert_eq!(level, generate(request).unwrap());
    assert!(trace.bests.is_sorted_by(|a, b| a.cost > b.cost) && trace.bests.len() > 3);
    assert_eq!(trace.bests.last().unwrap().graph.clone().sorted(), level.plan.unwrap().graph);
    assert_eq!(
        trace.snapshots.iter().map(|snapshot| snapshot.stage).collect::<Vec<_>>(),
        Stage::ALL[1..8]
    );
}
