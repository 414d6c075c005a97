//! Tree searches that differ only in which open node they take next. None looks for repeated states.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::meter::Meter;
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

struct Open<State> {
    state: State,
    depth: u32,
}

/// Tries every state at one depth before any at the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct BreadthFirst;

impl Strategy for BreadthFirst {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, root| {
            let mut queue = VecDeque::from([Open { state: root.state, depth: 0 }]);
            while let Some(Open { state, depth }) = queue.pop_front().filter(|_| !meter.is_over()) {
                meter.reach(depth + 1);
                queue.extend(
                    meter
                        .children(&state)
                        .into_iter()
                        .map(|child| Open { state: child.state, depth: depth + 1 }),
                );
            }
        })
    }
}

/// Follows one line of moves to its end, and only then backs up.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DepthFirst {
    /// Where a line ends, in a problem that has no dead ends.
    pub depth: u32,
}

impl Default for DepthFirst {
    fn default() -> Self {
        Self { depth: 1000 }
    }
}

impl Strategy for DepthFirst {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        struct Fork<State> {
            untried: Vec<u32>,
            state: State,
        }
        Meter::run(problem, budget, random, |meter, root| {
            let mut line = vec![Fork { untried: meter.moves(&root.state), state: root.state }];
            while let Some(fork) = line.last_mut().filter(|_| !meter.is_over()) {
                let Some(index) = fork.untried.pop() else {
                    line.pop();
                    continue;
                };
                let state = meter.child(&fork.state, index).state;
                meter.reach(line.len() as u32);
                if line.len() < self.depth as usize {
                    line.push(Fork { untried: meter.moves(&state), state });
                }
            }
        })
    }
}

/// Takes the open state with the least sum of moves made and cost, which stands for the moves to go.
#[derive(Clone, Copy, Debug)]
pub struct AStar {
    /// What a move adds to that sum, in the units of the cost.
    pub move_cost: f32,
}

impl Default for AStar {
    fn default() -> Self {
        Self { move_cost: 0.001 }
    }
}

impl Strategy for AStar {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct Entry {
            /// The sum, as the bits of a float. For a float that is not negative, the bits sort as the float
            /// does.
            sum: Reverse<u32>,
            index: usize,
        }
        Meter::run(problem, budget, random, |meter, root| {
            let mut nodes = vec![Some(Open { state: root.state, depth: 0 })];
            let mut heap = BinaryHeap::from([Entry { sum: Reverse(0), index: 0 }]);
            while let Some(Open { state, depth }) =
                heap.pop().and_then(|entry| nodes[entry.index].take()).filter(|_| !meter.is_over())
            {
                meter.reach(depth + 1);
                for child in meter.children(&state) {
                    let sum = child.cost + self.move_cost * (depth + 1) as f32;
                    heap.push(Entry { sum: Reverse(sum.to_bits()), index: nodes.len() });
                    nodes.push(Some(Open { state: child.state, depth: depth + 1 }));
                }
            }
        })
    }
}
