//! Depth, plans and forks of any graph of positions, with people to rescue.
//!
//! With people this is a travelling salesman's problem, so all counting shares one bound.

use std::collections::VecDeque;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::measures::{MeasureError, Measures, SLACK};
use super::positions::{MergedMoves, PositionId, Positions};
use super::sets::{Placed, Set};

/// The most steps of counting, over all ways. That takes well under a second, and a generated level of 24 rooms
/// needs far fewer.
pub(super) const MOST_STEPS: u32 = 400_000;
/// This many comparisons of two sets take as long as one step.
const COMPARISONS_PER_STEP: usize = 64;

/// The measures, and each plan as a way through its positions. Plans with fewer moves come first.
pub struct Analysis {
    pub measures: Measures,
    pub plans: Vec<Vec<PositionId>>,
}

/// A position, together with who has been rescued.
struct Situation<S> {
    position: PositionId,
    rescued: S,
    /// Its moves, as places in [`Situations::moves`]. A finished situation has none.
    moves: Range<usize>,
    /// The fewest moves that finish from here. It may be too high for a situation that no plan passes through.
    to_finish: u32,
}

/// A move between two situations, which are given by their places in [`Situations::all`].
#[derive(Clone, Copy)]
struct SituationMove {
    from: usize,
    to: usize,
}

struct Situations<S> {
    all: Vec<Situation<S>>,
    moves: Vec<SituationMove>,
}

/// A way from the start.
struct Way<S> {
    /// The index of the way that this one extends by one move.
    before: Option<usize>,
    situation: usize,
    /// The positions that it has visited, or the controls that it has used.
    marks: S,
    moves: u32,
    forks: u32,
}

/// What tells two ways apart.
#[derive(Clone, Copy)]
enum Marks<'a> {
    Positions,
    /// The controls that a way uses. Forks are not counted with these marks.
    Controls(&'a MergedMoves),
}

struct Steps {
    left: u32,
    depth: Option<u32>,
}

impl Steps {
    fn spend(&mut self, steps: usize) -> Result<(), MeasureError> {
        let left = self.left.checked_sub(u32::try_from(steps).unwrap_or(u32::MAX));
        self.left = left.ok_or(MeasureError::TooManyWays { depth: self.depth })?;
        Ok(())
    }
}

impl Positions {
    pub fn analyse(&self) -> Result<Analysis, MeasureError> {
        self.analyse_within(MOST_STEPS)
    }

    pub fn analyse_within(&self, most_steps: u32) -> Result<Analysis, MeasureError> {
        let controls =
            self.moves.iter().filter(|_| self.has_mechanics).map(|step| step.control + 1);
        let most = controls.fold(self.everyone.max(self.all.len()), usize::max);
        if most <= u64::BITS as usize {
            self.analyse_with::<u64>(most_steps)
        } else if most <= u128::BITS as usize {
            self.analyse_with::<u128>(most_steps)
        } else {
            self.analyse_with::<FixedBitSet>(most_steps)
        }
    }

    fn analyse_with<S: Set>(&self, most_steps: u32) -> Result<Analysis, MeasureError> {
        let mut steps = Steps { left: most_steps, depth: None };
        let mut situations = self.situations::<S>(&mut steps)?;
        let depth = steps.depth.ok_or(MeasureError::NoWay)?;
        situations.measure_distances();
        let is_finished = |way: &&Way<S>| situations.all[way.situation].to_finish == 0;
        let forks_of = |ways: &[Way<S>]| {
            let shortest = ways.iter().filter(|way| way.moves == depth);
            let finished = shortest.filter(is_finished);
            finished.map(|way| way.forks).min().unwrap_or(0)
        };
        let slack = if self.has_mechanics { 0 } else { SLACK };
        let mut ways = self.ways(&situations, depth + slack, Marks::Positions, &mut steps)?;
        let forks = forks_of(&ways);
        if self.has_mechanics {
            let marks = Marks::Controls(&self.merged_moves());
            ways = self.ways(&situations, depth + SLACK, marks, &mut steps)?;
        }

        let mut finished: Vec<&Way<S>> = ways.iter().filter(is_finished).collect();
        finished.sort_by_key(|way| way.marks.size());
        let mut plans: Vec<&Way<S>> = Vec::new();
        for way in finished {
            steps.spend(plans.len() / COMPARISONS_PER_STEP)?;
            if !plans.iter().any(|plan| plan.marks.is_within(&way.marks)) {
                plans.push(way);
            }
        }
        plans.sort_by_key(|plan| plan.moves);
        let positions = |last: &Way<S>| {
            let backwards = std::iter::successors(Some(last), |way| Some(&ways[way.before?]));
            let mut positions: Vec<PositionId> =
                backwards.map(|way| situations.all[way.situation].position).collect();
            positions.reverse();
            positions
        };
        Ok(Analysis {
            measures: Measures { depth, plans: plans.len() as u32, forks },
            plans: plans.into_iter().map(positions).collect(),
        })
    }

    /// Every situation within `depth + SLACK` moves, breadth first. Sets the depth in `steps`.
    fn situations<S: Set>(&self, steps: &mut Steps) -> Result<Situations<S>, MeasureError> {
        let everyone = self.everyone;
        let people: Vec<S> = self
            .all
            .iter()
            .map(|position| S::of(position.people.iter().copied(), everyone))
            .collect();
        let situation = |position: PositionId, rescued: S| {
            let is_finished = self.all[position.0].has_exit && rescued.size() == everyone;
            let to_finish = if is_finished { 0 } else { u32::MAX };
            Situation { position, rescued, moves: 0..0, to_finish }
        };
        let expected = 4 * self.all.len();
        let mut all: Vec<Situation<S>> = Vec::with_capacity(expected);
        all.push(situation(PositionId(0), people.first().ok_or(MeasureError::NoWay)?.clone()));
        let mut between: Vec<SituationMove> = Vec::with_capacity(3 * expected);
        let mut places: FxHashMap<Placed<S>, usize> =
            FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher);
        places.insert(Placed { place: 0, set: people[0].clone() }, 0);
        let mut layer = 0..1;
        let mut moves = 0;
        while !layer.is_empty() {
            if all[layer.clone()].iter().any(|situation| situation.to_finish == 0) {
                steps.depth.get_or_insert(moves);
            }
            if steps.depth.is_some_and(|depth| moves == depth + SLACK) {
                break;
            }
            for from in layer.clone() {
                if all[from].to_finish == 0 {
                    continue;
                }
                let first = between.len();
                for &to in &self.all[all[from].position.0].next {
                    steps.spend(1)?;
                    let rescued = all[from].rescued.union(&people[to.0]);
                    let place = *places
                        .entry(Placed { place: to.0, set: rescued })
                        .or_insert_with_key(|key| {
                            all.push(situation(to, key.set.clone()));
                            all.len() - 1
                        });
                    between.push(SituationMove { from, to: place });
                }
                all[from].moves = first..between.len();
            }
            layer = layer.end..all.len();
            moves += 1;
        }
        Ok(Situations { all, moves: between })
    }

    /// Every way that can finish within `most_moves`, breadth first. Of ways that end in one situation with
    /// the same marks, only the shortest with the fewest forks is kept.
    fn ways<S: Set>(
        &self,
        Situations { all: situations, moves: between }: &Situations<S>,
        most_moves: u32,
        kind: Marks,
        steps: &mut Steps,
    ) -> Result<Vec<Way<S>>, MeasureError> {
        let marks = match kind {
            Marks::Positions => S::of([0].into_iter(), self.all.len()),
            Marks::Controls(_) => S::of([].into_iter(), self.moves.len()),
        };
        let mut places: FxHashMap<Placed<S>, usize> =
            FxHashMap::with_capacity_and_hasher(situations.len(), FxBuildHasher);
        places.insert(Placed { place: 0, set: marks.clone() }, 0);
        let mut ways: Vec<Way<S>> = Vec::with_capacity(situations.len());
        ways.push(Way { before: None, situation: 0, marks, moves: 0, forks: 0 });
        let mut from = 0;
        while from < ways.len() {
            let here = &situations[ways[from].situation];
            let onward = &between[here.moves.clone()];
            let misleads = |step: &SituationMove| {
                !ways[from].marks.has(situations[step.to].position.0)
                    && situations[step.to].to_finish >= here.to_finish
            };
            let is_fork = matches!(kind, Marks::Positions) && onward.iter().any(misleads);
            let forks = ways[from].forks + u32::from(is_fork);
            let moves = ways[from].moves + 1;
            steps.spend(onward.len())?;
            for (index, &SituationMove { to: situation, .. }) in onward.iter().enumerate() {
                let Situation { position, to_finish, .. } = situations[situation];
                if to_finish.saturating_add(moves) > most_moves {
                    continue;
                }
                let marks = ways[from].marks.with(match kind {
                    Marks::Positions => position.0,
                    Marks::Controls(merged) => merged.control(here.position, index),
                });
                let place = *places
                    .entry(Placed { place: situation, set: marks.clone() })
                    .or_insert(ways.len());
                if place == ways.len() {
                    ways.push(Way { before: Some(from), situation, marks, moves, forks });
                } else if ways[place].moves == moves {
                    ways[place].forks = ways[place].forks.min(forks);
                }
            }
            from += 1;
        }
        Ok(ways)
    }
}

impl<S> Situations<S> {
    /// Fills in `to_finish`. The search goes breadth first, backwards from the finished situations.
    fn measure_distances(&mut self) {
        // For each situation, the moves into it are kept as a linked list. `last_into` has the newest move, and
        // `earlier` gives the one before each.
        let mut last_into: Vec<Option<usize>> = vec![None; self.all.len()];
        let earlier: Vec<Option<usize>> = (self.moves.iter().enumerate())
            .map(|(index, step)| last_into[step.to].replace(index))
            .collect();
        let mut queue: VecDeque<usize> = VecDeque::with_capacity(self.all.len());
        queue.extend((0..self.all.len()).filter(|&place| self.all[place].to_finish == 0));
        while let Some(to) = queue.pop_front() {
            for index in std::iter::successors(last_into[to], |&index| earlier[index]) {
                let from = self.moves[index].from;
                if self.all[from].to_finish == u32::MAX {
                    self.all[from].to_finish = self.all[to].to_finish + 1;
                    queue.push_back(from);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::graph::puzzle::Position;

    #[test]
    fn both_kinds_of_set_give_the_same_plans() {
        let (mut random, mut solved) = (crate::random::stream(1, "sets", 0), 0);
        for _ in 0..200 {
            let position = |index: usize| Position {
                next: (0..9)
                    .filter(|&to| to != index && random.random_bool(0.3))
                    .map(PositionId)
                    .collect(),
                people: (0..3).filter(|_| random.random_bool(0.3)).collect(),
                has_exit: index > 6,
            };
            let positions = Positions::linked((0..9).map(position).collect(), 3);
            let [small, large] =
                [Positions::analyse_with::<u64>, Positions::analyse_with::<FixedBitSet>].map(
                    |analyse| {
                        analyse(&positions, MOST_STEPS).map(|found| (found.measures, found.plans))
                    },
                );
            solved += usize::from(small.is_ok());
            assert_eq!(small, large);
        }
        assert!(solved > 50);
    }
}
