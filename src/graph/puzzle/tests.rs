//! Both measures against a plain reading of the terms, and the search against all three.

use std::collections::BTreeSet;

use rand::RngExt;

use super::*;
use crate::graph::generator1::masks::StateSpace;
use crate::graph::generator2::position_masks::PositionMasks;
use crate::graph::{
    Button, Color, Door, GraphProblem, PuzzleProblem, RoomGraph, RoomId, Search, Size, Switches,
    Traps,
};
use crate::random::stream;
use crate::search::{Budget, Problem};
use crate::threads::Cancel;

type Place = (Option<Color>, BTreeSet<RoomId>);

fn place(graph: &RoomGraph, room: RoomId, active: Option<Color>) -> Place {
    let mut rooms = BTreeSet::from([room]);
    for _ in graph.rooms() {
        for door in graph
            .doors()
            .iter()
            .filter(|door| Switches::with_active(active).allows(door.passage(), door.b))
        {
            if rooms.contains(&door.a) || rooms.contains(&door.b) {
                rooms.extend([door.a, door.b]);
            }
        }
    }
    (active, rooms)
}

struct Plain<'a> {
    graph: &'a RoomGraph,
    people: &'a [RoomId],
}

impl Plain<'_> {
    fn presses(&self, (active, rooms): &Place) -> BTreeSet<Place> {
        let buttons = self.graph.buttons().iter();
        let in_reach = buttons.filter(|b| rooms.contains(&b.room) && Some(b.color) != *active);
        in_reach.map(|button| place(self.graph, button.room, Some(button.color))).collect()
    }

    fn waiting(&self, way: &[Place]) -> Vec<RoomId> {
        let is_waiting = |room: &RoomId| !way.iter().any(|(_, rooms)| rooms.contains(room));
        self.people.iter().copied().filter(is_waiting).collect()
    }

    fn is_finished(&self, way: &[Place]) -> bool {
        let (active, rooms) = way.last().unwrap();
        *active == Some(Color::Blue) && rooms.contains(&RoomId(0)) && self.waiting(way).is_empty()
    }

    fn longer(&self, way: &[Place]) -> Vec<Vec<Place>> {
        let presses = self.presses(way.last().unwrap());
        presses.into_iter().map(|next| [way, &[next]].concat()).collect()
    }

    fn to_finish(&self, way: &[Place]) -> u32 {
        let (mut layer, mut seen) = (vec![way.to_vec()], BTreeSet::new());
        for presses in 0.. {
            if layer.is_empty() {
                break;
            } else if layer.iter().any(|way| self.is_finished(way)) {
                return presses;
            }
            layer = layer.iter().flat_map(|way| self.longer(way)).collect();
            layer.retain(|way| seen.insert((way.last().cloned(), self.waiting(way))));
        }
        u32::MAX
    }

    fn ways(&self, way: Vec<Place>, presses: u32) -> Vec<Vec<Place>> {
        match presses {
            _ if self.is_finished(&way) => vec![way],
            0 => Vec::new(),
            _ => {
                self.longer(&way).into_iter().flat_map(|way| self.ways(way, presses - 1)).collect()
            }
        }
    }

    fn measures(&self) -> Option<Measures> {
        let start = vec![place(self.graph, RoomId(0), None)];
        let depth = Some(self.to_finish(&start)).filter(|&depth| depth < u32::MAX)?;
        let ways = self.ways(start, depth + 2);
        let sets: BTreeSet<BTreeSet<&Place>> =
            ways.iter().map(|way| way.iter().collect()).collect();
        let plans = sets
            .iter()
            .filter(|&set| !sets.iter().any(|other| other != set && other.is_subset(set)));
        let is_fork = |way: &[Place]| {
            self.longer(way).iter().any(|next| {
                !way.contains(next.last().unwrap()) && self.to_finish(next) >= self.to_finish(way)
            })
        };
        let forks = |way: &Vec<Place>| (1..way.len()).filter(|&end| is_fork(&way[..end])).count();
        let forks = ways.iter().filter(|way| way.len() as u32 == depth + 1).map(forks).min()?;
        Some(Measures { depth, plans: plans.count() as u32, forks: forks as u32 })
    }
}

fn solve(size: Size, target: PuzzleTarget, seed: u64) -> RoomGraph {
    let budget = Budget::new(PuzzleProblem::EVALUATIONS, Cancel::default());
    let problem = PuzzleProblem::new(size, target).unwrap();
    let outcome = problem.solve_with(Search::Mcts, &budget, &mut stream(seed, "test", 0));
    assert!(outcome.is_solved(), "{size:?}");
    outcome.state
}

fn sizes() -> impl Iterator<Item = Size> {
    (2..=24).flat_map(|rooms| (1..=4).filter_map(move |colors| Size::new(rooms, colors).ok()))
}

#[test]
fn both_measures_agree_with_a_plain_one_on_puzzles_and_their_damaged_copies() {
    let (mut seen, mut changed_by_people) = (BTreeSet::new(), 0);
    for seed in 0..150 {
        let size = Size::new(6 + seed as u8 % 4, 3 + seed as u8 / 4 % 2).unwrap();
        let (editing, random) =
            (GraphProblem::new(size, Traps::Allowed), &mut stream(seed, "plain", 0));
        let mut graph = solve(size, PuzzleTarget::STANDARD, seed);
        for _ in 0..6 {
            let alone = Plain { graph: &graph, people: &[] }.measures();
            assert_eq!(graph.measures(&[]).ok(), alone, "{graph:?}");
            let fast = PositionMasks::new(&StateSpace::new(&graph))
                .map(|position_masks| position_masks.count_plans());
            assert_eq!(fast.as_ref().map(|count_plans| count_plans.measures), alone, "{graph:?}");
            if let Some(count_plans) = fast {
                let everywhere: Vec<_> = graph
                    .rooms()
                    .filter(|room| count_plans.always_reached >> room.0 & 1 == 1)
                    .collect();
                assert_eq!(graph.measures(&everywhere).ok(), alone, "{graph:?}");
            }

            let people: Vec<_> = graph.rooms().filter(|_| random.random()).collect();
            let plain = Plain { graph: &graph, people: &people }.measures();
            assert_eq!(graph.measures(&people).ok(), plain, "{graph:?} {people:?}");
            changed_by_people += u32::from(plain != alone);
            seen.insert(plain.map(|found| (found.depth, found.plans, found.forks)));
            graph = editing.neighbor(&graph, random);
        }
    }
    assert!(seen.len() > 30 && seen.contains(&None) && changed_by_people > 50, "{seen:?}");
}

#[test]
fn a_tour_of_many_dead_ends_ends_at_the_bound() {
    // Each person is in a dead end that takes a press to enter and one to leave.
    let star = |leaves: usize| {
        let position = |index: usize| {
            let mut people = fixedbitset::FixedBitSet::with_capacity(leaves);
            people.extend(index.checked_sub(1));
            let next = if index == 0 { 1..leaves + 1 } else { 0..1 };
            Position { next: next.map(PositionId).collect(), people, has_exit: index == 0 }
        };
        Positions { all: (0..=leaves).map(position).collect() }
            .analyse()
            .map(|found| found.measures)
    };
    assert_eq!(star(8), Ok(Measures { depth: 16, plans: 1, forks: 0 }));
    assert_eq!(star(60), Err(MeasureError::TooManyWays { depth: None }));
}

#[test]
fn the_standard_has_its_table_and_never_falls_as_a_level_grows() {
    let least = |size| PuzzleTarget::STANDARD.least(size);
    for (rooms, colors, depth, plans, forks) in [
        (6, 2, 4, 1, 1),
        (6, 3, 4, 2, 1),
        (8, 3, 5, 2, 2),
        (12, 4, 7, 3, 3),
        (16, 4, 9, 3, 4),
        (24, 4, 12, 3, 5),
    ] {
        assert_eq!(least(Size::new(rooms, colors).unwrap()), Measures { depth, plans, forks });
    }
    for small in sizes() {
        for large in sizes().filter(|s| s.rooms() >= small.rooms() && s.colors() >= small.colors())
        {
            assert!(least(large).meets(least(small)), "{small:?} {large:?}");
        }
    }
}

#[test]
fn the_search_meets_the_standard_on_a_good_graph_at_every_size() {
    for (seed, size) in (0..).zip(sizes()) {
        let graph = solve(size, PuzzleTarget::STANDARD, seed);
        let (found, measures) = (graph.assess(), graph.measures(&[]).unwrap());
        assert!(crate::graph::tests::plain_is_good(&graph) && found.traps == 0, "{graph:?}");
        assert_eq!((graph.room_count(), graph.color_count()), (size.rooms(), size.colors()));
        assert!(measures.meets(PuzzleTarget::STANDARD.least(size)), "{graph:?}");
        assert_eq!(graph.plans().len() as u32, measures.plans, "{graph:?}");
    }
}

#[test]
fn puzzles_of_eight_rooms_are_mostly_unlike() {
    let size = Size::new(8, 3).unwrap();
    let signatures: BTreeSet<_> =
        (0..500).map(|seed| solve(size, PuzzleTarget::STANDARD, seed).signature()).collect();
    assert!(signatures.len() >= 420, "{}", signatures.len());
}

#[test]
fn no_good_graph_passes_the_limits_for_which_targets_are_refused() {
    for seed in 0..400 {
        let (rooms, random) = (2 + seed as u8 % 5, &mut stream(seed, "limits", 0));
        let size = Size::new(rooms, (1 + seed as u8 % 4).min(rooms - 1)).unwrap();
        let graph = GraphProblem::new(size, Traps::Allowed).solve(&Cancel::default(), random).state;
        let Measures { depth, plans, forks } = graph.measures(&[]).unwrap();
        let own = PuzzleTarget::STANDARD.depth(depth as u8).plans(plans as u8).forks(forks as u8);
        assert_eq!(own.check(size), Ok(()), "{graph:?}");
    }
    let (size, standard) = (Size::new(8, 3).unwrap(), PuzzleTarget::STANDARD);
    assert_eq!(standard.depth(9).check(size), Err(TargetError::Depth { asked: 9, rooms: 8 }));
    assert_eq!(standard.plans(6).check(size), Err(TargetError::Plans { asked: 6 }));
    assert_eq!(standard.forks(9).check(size), Err(TargetError::Forks { asked: 9, rooms: 8 }));
    assert_eq!(standard.forks(1).check(Size::new(8, 1).unwrap()), Err(TargetError::OneColor));
}

#[test]
fn a_corridor_of_buttons_has_no_turn_and_a_puzzle_has_some() {
    let door = |a, b, color| Door::new(RoomId(a), RoomId(b), color);
    let turns = |doors, red_room| {
        let buttons = [(red_room, Color::Red), (2, Color::Blue)];
        let buttons = buttons.map(|(room, color)| Button { room: RoomId(room), color });
        RoomGraph::new(3, 2, doors, buttons.into()).unwrap().turns()
    };
    let (red, blue) = (Some(Color::Red), Some(Color::Blue));
    assert_eq!(turns(vec![door(0, 1, None), door(1, 2, red), door(2, 0, blue)], 1), 0);
    assert_eq!(turns(vec![door(0, 1, None), door(0, 2, red), door(2, 0, blue)], 1), 1);
    for (rooms, least) in [(8, 1), (12, 2), (24, 3)] {
        for seed in 0..10 {
            assert!(solve(Size::usual(rooms), PuzzleTarget::STANDARD, seed).turns() >= least);
        }
    }
}
