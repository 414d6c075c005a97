//! The shortest solutions of a graph, by A* over ways that repeat no state. A depth-first search of
//! a designer's layout could wander in its cycles and find none.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};

use crate::graph::generator1::masks::MAX_STEPS;
use crate::graph::{Move, RoomGraph, Solution, State, Switches};

/// A way from the start: the way at index `before`, and one more move.
struct Way {
    before: Option<usize>,
    last: Option<Move>,
    state: State,
    length: u32,
}

impl RoomGraph {
    /// The moves that are open in a state, with the doors first and then the buttons.
    pub(crate) fn moves_from(&self, state: State) -> impl Iterator<Item = Move> {
        let doors = self.doors.iter().filter(move |door| door.is_passable_from(state));
        let buttons = self.buttons.iter().filter(move |button| {
            button.room == state.room && state.switches().after(button.control()).is_some()
        });
        doors.copied().map(Move::Pass).chain(buttons.copied().map(Move::Press))
    }

    /// Every state, whether or not it can be reached.
    pub(crate) fn states(&self) -> impl Iterator<Item = State> + use<> {
        self.rooms()
            .flat_map(|room| Switches::WITHOUT_CELL.map(|switches| State::new(room, switches)))
    }

    /// The fewest moves to the goal, from each state that has a way there.
    fn distances_to_goal(&self) -> HashMap<State, u32> {
        let mut before: HashMap<State, Vec<State>> = HashMap::new();
        for state in self.states() {
            for step in self.moves_from(state) {
                before.entry(state.after(step)).or_default().push(state);
            }
        }
        let mut distances = HashMap::from([(State::GOAL, 0)]);
        let mut queue = VecDeque::from([State::GOAL]);
        while let Some(state) = queue.pop_front() {
            let distance = distances[&state] + 1;
            for earlier in before.remove(&state).unwrap_or_default() {
                distances.entry(earlier).or_insert_with(|| {
                    queue.push_back(earlier);
                    distance
                });
            }
        }
        distances
    }

    pub(in crate::graph) fn shortest_solutions(&self, limit: u32) -> Vec<Solution> {
        let distances = self.distances_to_goal();
        let mut ways = vec![Way { before: None, last: None, state: State::START, length: 0 }];
        // Of equal estimates the newest goes first, so that one way is followed to its end.
        let mut queue: BinaryHeap<(Reverse<u32>, usize)> = BinaryHeap::from([(Reverse(0), 0)]);
        let mut solutions: Vec<Solution> = Vec::new();
        while let Some((_, index)) = queue.pop()
            && solutions.len() < limit as usize
            && ways.len() < MAX_STEPS as usize
        {
            let Way { state, length, .. } = ways[index];
            let back = || std::iter::successors(Some(&ways[index]), |way| Some(&ways[way.before?]));
            if state == State::GOAL {
                let mut moves: Vec<Move> = back().filter_map(|way| way.last).collect();
                moves.reverse();
                solutions.push(Solution(moves));
                continue;
            }
            let is_new = |&step: &Move| back().all(|way| way.state != state.after(step));
            for step in self.moves_from(state).filter(is_new).collect::<Vec<Move>>() {
                if let Some(distance) = distances.get(&state.after(step)) {
                    queue.push((Reverse(length + 1 + distance), ways.len()));
                    ways.push(Way {
                        before: Some(index),
                        last: Some(step),
                        state: state.after(step),
                        length: length + 1,
                    });
                }
            }
        }
        solutions
    }
}

#[cfg(test)]
mod tests {
    use crate::graph::{GraphProblem, Size, Traps};
    use crate::random::stream;
    use crate::search::Problem;

    #[test]
    fn they_are_those_that_the_depth_first_search_finds_and_come_in_order() {
        let problem = GraphProblem::new(Size::new(6, 2).unwrap(), Traps::Allowed);
        let (mut random, mut solved) = (stream(1, "shortest", 0), 0);
        let mut graph = problem.start(&mut random);
        for _ in 0..2000 {
            graph = problem.neighbor(&graph, &mut random);
            let [mut fast, mut plain] = [graph.shortest_solutions(9999), graph.solutions(9999)];
            assert!(fast.is_sorted_by_key(|solution| solution.0.len()));
            fast.sort();
            plain.sort();
            assert_eq!(fast, plain);
            solved += usize::from(fast.len() > 1);
        }
        assert!(solved > 20, "{solved}");
    }
}
