//! The rollout of [`MilestoneMcts`](super::MilestoneMcts), and two searches that use it with no
//! tree, to show what the tree adds.

use rand::RngExt;

use super::meter::Meter;
use super::tree::Scored;
use super::{Budget, Outcome, Problem, Strategy};
use crate::random::Random;

/// A search runs its rollouts at their full range of temperatures once this many have failed.
const WARM_UP: u32 = 10;

/// A guided random walk that goes on for as long as it gains.
#[derive(Clone, Copy, Debug)]
pub struct Rollout {
    /// A state is a milestone if it costs this much less than the last milestone.
    pub gain: f32,
    /// The rollout ends after this many moves with no milestone.
    pub patience: u32,
    /// A move that raises the cost by `d` is taken with probability `exp(-d / temperature)`.
    pub temperature: f32,
    /// Once rollouts keep failing, each adds a random share of this to its temperature. A hard problem can be
    /// solved only by passing through worse states.
    pub heat: f32,
}

impl Default for Rollout {
    fn default() -> Self {
        Self { gain: 0.16, patience: 150, temperature: 0.06, heat: 0.5 }
    }
}

impl Rollout {
    /// Runs one rollout, and returns the milestones that it passed. Its cheapest state comes last, if that is
    /// no milestone. The list is empty if it took no move. `failures` is the number of earlier rollouts.
    pub(super) fn run<P: Problem>(
        &self,
        from: &Scored<P::State>,
        failures: u32,
        meter: &mut Meter<P>,
    ) -> Vec<Scored<P::State>> {
        let warmth = failures.min(WARM_UP) as f32 / WARM_UP as f32;
        let temperature = self.temperature + self.heat * warmth * meter.random.random::<f32>();
        let mut milestones: Vec<Scored<P::State>> = Vec::new();
        let mut cheapest: Option<Scored<P::State>> = None;
        let mut current = from.clone();
        let mut lowest = f32::MAX;
        let mut mark = from.cost;
        let mut stalled = 0;
        while stalled < self.patience && !meter.is_over() {
            stalled += 1;
            let next = meter.step(&current.state);
            if !meter.accepts(next.cost - current.cost, temperature) {
                continue;
            }
            current = next;
            if current.cost < mark - self.gain {
                mark = current.cost;
                stalled = 0;
                cheapest = None;
                milestones.push(current.clone());
            } else if current.cost <= lowest {
                cheapest = Some(current.clone());
            }
            lowest = lowest.min(current.cost);
        }
        milestones.extend(cheapest);
        milestones
    }
}

/// Every rollout begins at a new starting state.
pub struct Restarted(pub Rollout);

impl Strategy for Restarted {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, mut start| {
            for failures in 0.. {
                self.0.run(&start, failures, meter);
                if meter.is_over() {
                    break;
                }
                start = meter.fresh();
            }
        })
    }
}

/// Every rollout begins where the last one ended.
pub struct Chained {
    pub rollout: Rollout,
    /// After this many rollouts with no lower cost, the search starts a new chain.
    pub patience: u32,
}

impl Strategy for Chained {
    fn search<P: Problem>(
        &self,
        problem: &P,
        budget: &Budget,
        random: &mut Random,
    ) -> Outcome<P::State> {
        Meter::run(problem, budget, random, |meter, mut end| {
            let mut lowest = end.cost;
            let mut stalled = 0;
            for failures in 0.. {
                end = self.rollout.run(&end, failures, meter).pop().unwrap_or(end);
                if meter.is_over() {
                    break;
                }
                stalled = if end.cost < lowest { 0 } else { stalled + 1 };
                lowest = lowest.min(end.cost);
                if stalled >= self.patience {
                    end = meter.fresh();
                    lowest = end.cost;
                    stalled = 0;
                }
            }
        })
    }
}
