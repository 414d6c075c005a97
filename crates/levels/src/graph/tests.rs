//! Tests the fast evaluator against a plain search that follows `rules`, and the search against both.

use std::collections::HashSet;

use rescue_platform::threads::Cancel;

use super::generator1::census;
use super::*;
use crate::random::stream;
use crate::search::Problem;

fn moves(graph: &RoomGraph, state: State) -> Vec<Move> {
    graph.moves_from(state).collect()
}

fn reachable(graph: &RoomGraph, from: State, stop_at_goal: bool) -> Vec<State> {
    let mut seen = vec![from];
    let mut index = 0;
    while let Some(&state) = seen.get(index) {
        index += 1;
        if !(stop_at_goal && state == State::GOAL) {
            for step in moves(graph, state) {
                if !seen.contains(&state.after(step)) {
                    seen.push(state.after(step));
                }
            }
        }
    }
    seen
}

fn solutions(graph: &RoomGraph, states: Vec<State>, path: Vec<Move>, all: &mut Vec<Solution>) {
    let state = *states.last().unwrap();
    if state == State::GOAL {
        return all.push(Solution(path));
    }
    for step in moves(graph, state) {
        if !states.contains(&state.after(step)) && all.len() < 10 {
            let states = [&states[..], &[state.after(step)]].concat();
            solutions(graph, states, [&path[..], &[step]].concat(), all);
        }
    }
}

fn plain_solutions(graph: &RoomGraph) -> Vec<Solution> {
    let mut all = Vec::new();
    solutions(graph, vec![State::START], Vec::new(), &mut all);
    all
}

fn plain_traps(graph: &RoomGraph) -> usize {
    let dead = |&state: &State| !reachable(graph, state, true).contains(&State::GOAL);
    reachable(graph, State::START, false).into_iter().filter(dead).count()
}

pub(crate) fn plain_is_good(graph: &RoomGraph) -> bool {
    let (n, b) = (graph.room_count() as usize, graph.color_count() as usize);
    let (doors, buttons, colors) = (graph.doors(), graph.buttons(), &Color::ALL[..b]);
    let states = reachable(graph, State::START, true);
    let legal: Vec<Move> =
        states.iter().filter(|&&s| s != State::GOAL).flat_map(|&s| moves(graph, s)).collect();
    let all = plain_solutions(graph);
    let used: Vec<Move> = all.iter().flat_map(|s| s.0.clone()).collect();
    let presses = |s: &Solution, c| s.0.iter().any(|m| matches!(m, Move::Press(b) if b.color == c));
    let visits = |r| used.iter().any(|m| matches!(m, Move::Pass(d) if d.beyond(r).is_some()));
    colors.iter().all(|&c| buttons.iter().any(|button| button.color == c))
        && !buttons.contains(&Button { room: RoomId(0), color: Color::Blue })
        && (n..n + 2 * b).contains(&doors.len())
        && doors.iter().any(|door| door.color.is_none())
        && buttons.len() < n + b
        && graph.rooms().all(|r| buttons.iter().filter(|button| button.room == r).count() <= 2)
        && graph.rooms().all(|r| states.iter().any(|state| state.room == r))
        && doors.iter().all(|&door| legal.contains(&Move::Pass(door)))
        && (2..=5).contains(&all.len())
        && all.iter().all(|s| s.0.len() >= n + b - 1 && colors.iter().all(|&c| presses(s, c)))
        && buttons.iter().all(|&button| used.contains(&Move::Press(button)))
        && graph.rooms().all(visits)
        && graph.is_planar()
}

fn solve(rooms: u8, colors: u8, seed: u64) -> RoomGraph {
    let problem = GraphProblem::new(Size::new(rooms, colors).unwrap(), Traps::Forbidden);
    problem.solve(&Cancel::default(), &mut stream(seed, "test", 0)).state
}

#[test]
fn the_search_finds_good_trap_free_graphs_at_every_size() {
    for rooms in 2..=12 {
        for colors in 1..=4.min(rooms - 1) {
            for seed in 0..3 {
                let graph = solve(rooms, colors, seed);
                assert!(plain_is_good(&graph), "{graph:?}");
                assert_eq!(plain_traps(&graph), 0, "{graph:?}");
                let (doors, buttons) = (graph.doors().to_vec(), graph.buttons().to_vec());
                assert_eq!(RoomGraph::new(rooms, colors, doors, buttons), Ok(graph));
            }
        }
    }
}

#[test]
fn the_fast_evaluator_agrees_with_the_plain_one_near_good_graphs() {
    let mut verdicts = [0, 0];
    for seed in 0..120 {
        let rooms = 3 + (seed % 5) as u8;
        let colors = 1 + (seed % 3) as u8 % (rooms - 1);
        let problem = GraphProblem::new(Size::new(rooms, colors).unwrap(), Traps::Allowed);
        let (good, mut random) = (solve(rooms, colors, seed), stream(seed, "walk", 0));
        for steps in (1..4).cycle().take(30) {
            let graph = (0..steps).fold(good.clone(), |g, _| problem.neighbor(&g, &mut random));
            let found = graph.assess();
            assert_eq!(found.is_good(), plain_is_good(&graph), "{graph:?}");
            assert_eq!(found.is_good(), graph.grade(&mut random).structure() == 80.0, "{graph:?}");
            assert_eq!(found.traps as usize, plain_traps(&graph), "{graph:?}");
            let (mut fast, mut plain) = (graph.solutions(10), plain_solutions(&graph));
            assert_eq!(fast.len(), plain.len());
            fast.sort();
            plain.sort();
            assert!(fast.len() == 10 || fast == plain, "{graph:?}");
            verdicts[usize::from(found.is_good())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn the_census_gives_the_published_counts() {
    for (rooms, colors, published) in
        [(2, 1, 1), (2, 2, 0), (3, 1, 13), (3, 2, 51), (3, 3, 0), (4, 1, 23), (5, 1, 85)]
    {
        let census = census::Census::new(rooms, colors).unwrap();
        let unique: HashSet<_> =
            census.parts.iter().flat_map(|part| census.count(part).signatures).collect();
        assert_eq!(unique.len(), published, "{rooms} rooms, {colors} colors");
    }
    assert!(census::Census::new(24, 4).is_err());
}

#[test]
fn unique_graphs_are_all_that_exist_and_then_run_dry() {
    for (rooms, colors, all) in [(2, 1, 1), (3, 1, 13), (3, 2, 51)] {
        let problem = GraphProblem::new(Size::new(rooms, colors).unwrap(), Traps::Allowed);
        let graphs: Vec<_> =
            UniqueGraphs::new(problem, Search::Mcts, stream(1, "test", 0)).collect();
        let signatures: HashSet<_> =
            graphs.iter().filter(|graph| plain_is_good(graph)).map(RoomGraph::signature).collect();
        assert_eq!((graphs.len(), signatures.len()), (all, all));
    }
}

#[test]
fn every_named_search_finds_a_small_good_graph() {
    let problem = GraphProblem::new(Size::new(3, 1).unwrap(), Traps::Allowed);
    for &search in <Search as clap::ValueEnum>::value_variants() {
        let outcome = problem.solve_with(
            search,
            &crate::search::Budget::new(9000, Cancel::default()),
            &mut stream(1, "test", 0),
        );
        assert!(outcome.is_solved() && plain_is_good(&outcome.state), "{search}");
    }
}

pub(crate) fn drawn(
    rooms: u8,
    doors: &[(u8, u8, Option<Color>)],
    buttons: &[(u8, Color)],
) -> RoomGraph {
    let doors = doors.iter().map(|&(a, b, color)| Door::new(RoomId(a), RoomId(b), color)).collect();
    RoomGraph::new(
        rooms,
        2,
        doors,
        buttons.iter().map(|&(room, color)| Button { room: RoomId(room), color }).collect(),
    )
    .unwrap()
}

#[test]
fn each_agent_fails_where_the_thesis_says_that_it_does() {
    use Color::*;
    let mut random = stream(1, "agents", 0);
    // The blue button in room 1 is a lure: it shuts the red door home.
    let lure = drawn(
        4,
        &[(0, 1, Some(Red)), (1, 2, None), (2, 3, Some(Red)), (0, 3, Some(Blue))],
        &[(0, Red), (1, Blue), (3, Blue)],
    );
    let plain = drawn(
        4,
        &[(0, 1, Some(Red)), (1, 2, None), (2, 3, Some(Red)), (0, 3, Some(Blue))],
        &[(0, Red), (3, Blue)],
    );
    assert_eq!(
        [&lure, &plain].map(|graph| graph.greedy_agent_succeeds(&mut random)),
        [false, true]
    );
    assert_eq!([&lure, &plain].map(RoomGraph::limited_agent_succeeds), [false, true]);
    // Three moves solve this graph, but the grade asks for six. So the agent earns the points only by making a
    // mistake.
    let short = drawn(4, &[(0, 1, None)], &[(1, Blue)]);
    let [plain, short] = [plain, short]
        .map(|graph| (0..200).filter(|_| graph.suboptimal_agent_succeeds(&mut random)).count());
    assert!(plain > 190 && short < 25, "{plain} {short}");
}

#[test]
fn the_grade_gives_partial_credit_and_the_score_stops_at_a_failed_stage() {
    let short = drawn(4, &[(0, 1, None)], &[(1, Color::Blue)]);
    // Lost: 2.5 + 5 for the missing color, 2.5 + 2.5 + 2 for two rooms apart, 5 for the door count,
    // 5 for one solution, 2 for two moves of five, and 1 for a color not pressed.
    assert_eq!(short.grade(&mut stream(1, "grade", 0)).structure(), 80.0 - 27.5);
    assert_eq!((short.staged_score(), solve(5, 2, 1).staged_score()), (0.275, 1.0));
}

#[test]
fn k5_k33_and_their_subdivisions_are_not_planar_until_an_edge_goes() {
    let k5: Vec<(u8, u8)> = (0..5).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
    let k33: Vec<(u8, u8)> = (0..3).flat_map(|a| (3..6).map(move |b| (a, b))).collect();
    let planar = |edges: &[(u8, u8)]| {
        let doors = edges.iter().map(|&(a, b)| Door::new(RoomId(a), RoomId(b), None)).collect();
        RoomGraph::new(24, 1, doors, Vec::new()).unwrap().is_planar()
    };
    for edges in [k5, k33] {
        let subdivided: Vec<_> =
            edges.iter().zip(6..).flat_map(|(&(a, b), mid)| [(a, mid), (mid, b)]).collect();
        assert!(!planar(&edges) && !planar(&subdivided));
        assert!(planar(&edges[1..]) && planar(&subdivided[1..]));
    }
}

#[test]
fn as_many_colors_as_rooms_is_refused_with_the_reason() {
    let message = Size::new(3, 3).unwrap_err().to_string();
    assert!(message.contains("as many colors as rooms"), "{message}");
}
