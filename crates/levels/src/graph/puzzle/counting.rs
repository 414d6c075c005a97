//! Depth, plans and forks of any graph of positions, with people to rescue.
//!
//! With people this is a travelling salesman's problem, so all counting shares one bound.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::measures::{MeasureError, Measures, SLACK};
use super::positions::{PositionId, PositionMove, Positions};
use super::sets::{Placed, Set};

/// The most moves followed, over all ways. It takes well under a second, and a generated level of
/// 24 rooms needs a small share of it.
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
    /// Places in the list of situations. A finished situation has none.
    next: Vec<usize>,
    /// The fewest moves that finish from here. It is exact wherever a plan's way depends on it.
    to_finish: u32,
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
    /// From [`Positions::merged_moves`]. Forks are then not counted.
    Controls(&'a [Vec<PositionMove>]),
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
        let most = controls.fold(self.everyone().max(self.all.len()), usize::max);
        if most <= u128::BITS as usize {
            self.analyse_with::<u128>(most_steps)
        } else {
            self.analyse_with::<FixedBitSet>(most_steps)
        }
    }

    fn analyse_with<S: Set>(&self, most_steps: u32) -> Result<Analysis, MeasureError> {
        let mut steps = Steps { left: most_steps, depth: None };
        let mut situations = self.situations::<S>(&mut steps)?;
        let depth = steps.depth.ok_or(MeasureError::NoWay)?;
        measure_distances(&mut situations);
        let forks_of = |ways: &[Way<S>]| {
            let shortest = ways.iter().filter(|way| way.moves == depth);
            let finished = shortest.filter(|way| situations[way.situation].to_finish == 0);
            finished.map(|way| way.forks).min().unwrap_or(0)
        };
        let slack = if self.has_mechanics { 0 } else { SLACK };
        let mut ways = self.ways(&situations, depth + slack, Marks::Positions, &mut steps)?;
        let forks = forks_of(&ways);
        if self.has_mechanics {
            let marks = Marks::Controls(&self.merged_moves());
            ways = self.ways(&situations, depth + SLACK, marks, &mut steps)?;
        }

        let mut finished: Vec<&Way<S>> =
            ways.iter().filter(|way| situations[way.situation].to_finish == 0).collect();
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
                backwards.map(|way| situations[way.situation].position).collect();
            positions.reverse();
            positions
        };
        Ok(Analysis {
            measures: Measures { depth, plans: plans.len() as u32, forks },
            plans: plans.into_iter().map(positions).collect(),
        })
    }

    /// Every situation within `depth + SLACK` moves, breadth first. Sets the depth in `steps`.
    fn situations<S: Set>(&self, steps: &mut Steps) -> Result<Vec<Situation<S>>, MeasureError> {
        let everyone = self.all.first().ok_or(MeasureError::NoWay)?.people.len();
        let people: Vec<S> =
            self.all.iter().map(|position| S::of(position.people.ones(), everyone)).collect();
        let situation = |position: PositionId, rescued: S| {
            let is_finished = self.all[position.0].has_exit && rescued.size() == everyone;
            let to_finish = if is_finished { 0 } else { u32::MAX };
            Situation { position, rescued, next: Vec::new(), to_finish }
        };
        let mut all = vec![situation(PositionId(0), people[0].clone())];
        let mut places: FxHashMap<Placed<S>, usize> =
            FxHashMap::with_capacity_and_hasher(4 * self.all.len(), FxBuildHasher);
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
                for &to in &self.all[all[from].position.0].next {
                    steps.spend(1)?;
                    let rescued = all[from].rescued.union(&people[to.0]);
                    let place = *places
                        .entry(Placed { place: to.0, set: rescued })
                        .or_insert_with_key(|key| {
                            all.push(situation(to, key.set.clone()));
                            all.len() - 1
                        });
                    all[from].next.push(place);
                }
            }
            layer = layer.end..all.len();
            moves += 1;
        }
        Ok(all)
    }

    /// Every way that can finish within `most_moves`, breadth first. Of ways that end in one situation with
    /// the same marks, only the shortest with the fewest forks is kept.
    fn ways<S: Set>(
        &self,
        situations: &[Situation<S>],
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
        let mut ways = vec![Way { before: None, situation: 0, marks, moves: 0, forks: 0 }];
        let mut from = 0;
        while from < ways.len() {
            let here = &situations[ways[from].situation];
            let misleads = |&next: &usize| {
                matches!(kind, Marks::Positions)
                    && !ways[from].marks.has(situations[next].position.0)
                    && situations[next].to_finish >= here.to_finish
            };
            let forks = ways[from].forks + u32::from(here.next.iter().any(misleads));
            let moves = ways[from].moves + 1;
            steps.spend(here.next.len())?;
            for (index, &situation) in here.next.iter().enumerate() {
                let Situation { position, to_finish, .. } = situations[situation];
                if to_finish.saturating_add(moves) > most_moves {
                    continue;
                }
                let marks = ways[from].marks.with(match kind {
                    Marks::Positions => position.0,
                    Marks::Controls(merged) => merged[here.position.0][index].control,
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

/// Breadth first, backwards from the finished situations.
fn measure_distances<S>(situations: &mut [Situation<S>]) {
    let mut before: Vec<Vec<usize>> = vec![Vec::new(); situations.len()];
    for (from, situation) in situations.iter().enumerate() {
        for &to in &situation.next {
            before[to].push(from);
        }
    }
    let mut queue: VecDeque<usize> =
        (0..situations.len()).filter(|&place| situations[place].to_finish == 0).collect();
    while let Some(to) = queue.pop_front() {
        for &from in &before[to] {
            if situations[from].to_finish == u32::MAX {
                situations[from].to_finish = situations[to].to_finish + 1;
                queue.push_back(from);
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
                people: Set::of((0..3).filter(|_| random.random_bool(0.3)), 3),
                has_exit: index > 6,
            };
            let positions = Positions::linked((0..9).map(position).collect());
            let [small, large] =
                [Positions::analyse_with::<u128>, Positions::analyse_with::<FixedBitSet>].map(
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
