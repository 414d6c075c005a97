use std::collections::{BTreeMap, BTreeSet};

use glam::Vec2;

use super::*;
use crate::generate::generate;
use crate::level::check::reach::Reach;
use crate::level::{ObjectKind, TilePos, check, sketch};

type Plain = (usize, BTreeSet<ObjectId>);

/// Relaxes every state of the checker's regions until nothing changes. A draft that can be flown round to is free.
fn plain_moves_left(level: &Level, reach: &Reach, banned: Option<KeyStep>) -> BTreeMap<Plain, u32> {
    use petgraph::visit::EdgeRef;
    let (places, regions) = (reach.position_of_regions(), &reach.0);
    let finds = |region: usize, kind| {
        let all = regions.node_indices().filter(|other| places[other.index()] == places[region]);
        BTreeSet::from_iter(
            all.flat_map(|other| regions[other].finds.clone())
                .filter(|&id| level.object(id).kind == kind),
        )
    };
    let next = |(region, aboard): &Plain| {
        Vec::from_iter(regions.edges((*region as u32).into()).filter_map(|edge| {
            let (to, object) = (edge.target().index(), *edge.weight());
            let action =
                Deed::of(level.object(object).kind, regions[edge.source()].switches.cell())?
                    .action();
            let is_move = places[to] != places[*region];
            (!is_move || banned != Some(KeyStep { action, object }))
                .then(|| ((to, aboard | &finds(to, ObjectKind::Person)), u32::from(is_move)))
        }))
    };
    let (mut edges, mut pending) = (BTreeMap::new(), vec![(0, finds(0, ObjectKind::Person))]);
    while let Some(state) = pending.pop() {
        edges.entry(state).or_insert_with_key(|state| {
            pending.extend(next(state).into_iter().map(|(to, _)| to));
            next(state)
        });
    }
    let everyone = level.all(ObjectKind::Person).count();
    let finishes =
        |state: &&Plain| state.1.len() == everyone && !finds(state.0, ObjectKind::Exit).is_empty();
    let mut left =
        BTreeMap::from_iter(edges.keys().filter(finishes).map(|state| (state.clone(), 0)));
    loop {
        let before = left.clone();
        for (state, onward) in &edges {
            let best = onward
                .iter()
                .filter_map(|(to, cost)| Some(left.get(to)? + cost))
                .chain(left.get(state).copied())
                .min();
            left.extend(best.map(|best| (state.clone(), best)));
        }
        if left == before {
            return left;
        }
    }
}

/// `SOLVER_LEVELS=500` gives the full sweep.
#[test]
fn the_graph_agrees_with_the_checker_and_with_a_plain_search() {
    let count = std::env::var("SOLVER_LEVELS").map_or(18, |count| count.parse().unwrap());
    let mut key_steps = 0;
    for request in crate::generate::samples::of_every_kind(count) {
        let level = generate(request).unwrap();
        let graph = PuzzleGraph::of(&level).unwrap();
        assert_eq!(
            Ok(graph.par()),
            check::measures(&level).map(|measures| measures.depth),
            "{request}"
        );
        let reach = &graph.map.flight_map.reach;
        let plain = plain_moves_left(&level, reach, None);
        let ours = graph.nodes().map(|node| {
            (graph.position(node), graph.aboard(node), graph.moves_left(node).unwrap())
        });
        let theirs = plain.iter().map(|((region, aboard), &left)| {
            (graph.map.places[*region], Vec::from_iter(aboard.clone()), left)
        });
        assert_eq!(BTreeSet::from_iter(ours), BTreeSet::from_iter(theirs), "{request}");
        let all = graph.nodes().flat_map(|node| graph.moves(node)).map(KeyStep::from).unique();
        let found = graph.key_steps(NodeId::START);
        for step in all {
            assert_eq!(
                found.contains(&step),
                plain_moves_left(&level, reach, Some(step)).is_empty(),
                "{request} {step:?}"
            );
        }
        key_steps += found.len();
        assert!(
            graph
                .plans()
                .iter()
                .all(|plan| graph.moves_left(plan.last().unwrap().target) == Some(0))
        );
    }
    assert!(key_steps > count);
}

#[test]
fn a_trap_has_no_moves_left_and_someone_who_was_passed_by_is_gone_back_for() {
    let rock = "################";
    let level = sketch::level(&[rock, "#...1.....0....#", "#pa.1.S.b.0..X.#", rock]);
    let graph = PuzzleGraph::of(&level).unwrap();
    assert_eq!((graph.moves_left(NodeId::START), graph.shortest_way(NodeId::START)), (None, None));

    let level = sketch::level(&[rock, "#..1.......0...#", "#p.1.S.b.a.0.X.#", rock]);
    let (graph, people) =
        (PuzzleGraph::of(&level).unwrap(), Vec::from_iter(level.all(ObjectKind::Person)));
    let blue = graph.switches(graph.shortest_way(NodeId::START).unwrap()[1].target);
    let par = |waiting| {
        graph.from_here(Pixel::nearest(level.start().centre()), blue, waiting).unwrap().par()
    };
    assert_eq!((par(&[]), par(&people)), (0, 2));
}

#[test]
fn a_plans_route_passes_its_buttons_and_is_known_again_with_or_without_a_detour() {
    for seed in 0..10 {
        let level = generate(format!("RE2-8-3-{seed}").parse().unwrap()).unwrap();
        let (plans, solid) = (PuzzleGraph::of(&level).unwrap(), level.solid());
        assert!(plans.first_few().count() >= 2 && plans.forks().len() >= 2);
        for plan in plans.first_few() {
            let points = plans.route(&level, plan).concat();
            assert!(points.iter().all(|&at| !solid.contains(TilePos::containing(at))));
            let (mut ahead, mut buttons) = (points.iter(), Vec::new());
            for pair in plans.ways()[plan.0].windows(2) {
                let pressed_from = |at: &Vec2| {
                    let is_near = |press: &PuzzleMove| {
                        level.object(press.object).centre().distance(*at) < 60.0
                    };
                    plans
                        .nodes()
                        .flat_map(|node| plans.moves(node))
                        .filter(is_near)
                        .find(|press| pair == [press.from, press.to])
                };
                buttons.push(ahead.find_map(pressed_from).unwrap().object);
            }
            assert_eq!(plans.taken(&buttons), Some(plan), "{seed}");
            assert_eq!(plans.taken(&buttons.repeat(2)), Some(plan), "{seed}");
            assert_eq!(plans.taken(&buttons[..1]), None);
        }
    }
}
