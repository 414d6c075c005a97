//! The thesis's three agents, which try to solve a graph. `docs/experiments.md` has the choices made
//! where its text is silent.

use std::collections::VecDeque;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::graph::space::Space;
use crate::graph::{Color, RoomGraph, State};
use crate::random::Random;

const SLIP_CHANCE: f64 = 0.2;

impl RoomGraph {
    /// The state after each move from `state`. Parallel doors each give one.
    pub(crate) fn successors(&self, state: State) -> Vec<State> {
        self.moves_from(state).map(|step| state.after(step)).collect()
    }

    /// The first step of a shortest way to the goal.
    fn best_step(&self, from: State) -> Option<State> {
        struct Lead {
            state: State,
            first: State,
        }
        let mut seen = vec![from];
        let mut queue: VecDeque<Lead> =
            self.successors(from).into_iter().map(|first| Lead { state: first, first }).collect();
        while let Some(Lead { state, first }) = queue.pop_front() {
            if state == State::GOAL {
                return Some(first);
            } else if !seen.contains(&state) {
                seen.push(state);
                queue.extend(self.successors(state).into_iter().map(|state| Lead { state, first }));
            }
        }
        None
    }

    /// The suboptimal agent, which takes the best move four times in five. To pass, it must need from `n + b`
    /// to `4 (n + b)` moves.
    pub(in crate::graph) fn suboptimal_agent_succeeds(&self, random: &mut Random) -> bool {
        let least = usize::from(self.rooms + self.colors);
        let walk = std::iter::successors(Some(State::START), |&state| {
            let best = self.best_step(state).filter(|_| !random.random_bool(SLIP_CHANCE));
            best.or_else(|| self.successors(state).choose(random).copied())
        });
        walk.take(4 * least + 1)
            .position(|state| state == State::GOAL)
            .is_some_and(|moves| moves >= least)
    }

    /// The greedy agent, which looks one move ahead. To pass, it must need from `1.2 n` to `5 n` moves.
    pub(in crate::graph) fn greedy_agent_succeeds(&self, random: &mut Random) -> bool {
        let has_key = |state: State| state.active == Some(Color::EXIT);
        let mut state = State::START;
        let mut before = State::START;
        for moves in 1..=5 * u32::from(self.rooms) {
            let points = |next: State| {
                let leads_to_key = self
                    .buttons
                    .iter()
                    .any(|button| button.room == next.room && button.color == Color::EXIT);
                if next == State::GOAL {
                    return 100;
                }
                let reward = if !has_key(state) && has_key(next) {
                    20
                } else if !has_key(state) && next.room != state.room && leads_to_key {
                    8
                } else {
                    3
                };
                reward
                    - 22 * i32::from(self.successors(next).is_empty())
                    - 5 * i32::from(next == before)
                    - 2 * i32::from(has_key(state) && !has_key(next))
            };
            let mut options = self.successors(state);
            let best = options.iter().map(|&next| points(next)).max();
            options.retain(|&next| Some(points(next)) == best);
            let Some(&next) = options.choose(random) else { return false };
            if next == State::GOAL {
                return 5 * moves >= 6 * u32::from(self.rooms);
            }
            before = state;
            state = next;
        }
        false
    }

    /// The agent that knows only the states that it has been in. It goes to the goal if it knows a way.
    /// Otherwise it goes to a new state, and prefers a trap.
    pub(in crate::graph) fn limited_agent_succeeds(&self) -> bool {
        let alive = Space::of(self).alive();
        let mut state = State::START;
        let mut known = vec![State::START];
        while alive.contains(state) {
            let mut within = vec![state];
            let mut unknown = Vec::<State>::new();
            let mut index = 0;
            while let Some(&from) = within.get(index) {
                index += 1;
                for next in self.successors(from) {
                    let list = if known.contains(&next) { &mut within } else { &mut unknown };
                    if !list.contains(&next) {
                        list.push(next);
                    }
                }
            }
            if unknown.contains(&State::GOAL) {
                return true;
            }
            let Some(&next) =
                unknown.iter().find(|&&next| !alive.contains(next)).or(unknown.first())
            else {
                break;
            };
            state = *known.push_mut(next);
        }
        false
    }
}
