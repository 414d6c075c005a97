//! Finds how much of a kept plan applies to the flight as it stands.

use std::cell::LazyCell;

use rescue_levels::level::{NodeId, ObjectId};
use serde::{Deserialize, Serialize};

use crate::game::sim::Snapshot;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct KeptPlan {
    /// The plan's moves, from the level's start.
    pub moves: Vec<ObjectId>,
    /// How many of the moves had been flown when the rest were planned.
    pub flown: usize,
}

/// How well a plan matches the flight so far. Earlier variants are better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The flight has followed the plan.
    Whole,
    /// The flight has left the plan, but the plan's last moves still lead to its end.
    Part,
    /// The flight has not yet come to the place where the plan was made.
    Before,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recalled {
    /// The index of the plan among those that are kept.
    pub plan: usize,
    pub fit: Fit,
    /// The first of its moves that is still to be made.
    pub next: usize,
}

/// The plan that fits best after the moves that were `flown`. Of two that fit equally, the first is taken.
pub fn recall<'a>(
    plans: impl Iterator<Item = &'a KeptPlan>,
    flown: &[ObjectId],
    sim: &Snapshot,
) -> Option<Recalled> {
    let whole = sim.course.graph();
    let rest = LazyCell::new(|| sim.rest_of_puzzle());
    let node = |objects: &[ObjectId]| {
        Some(whole?.walk(objects).last().map_or(NodeId::START, |last| last.target))
    };
    // The flight has come to the plan's end, by the plan's last move, and has gone on.
    let is_spent = |KeptPlan { moves, flown: made_at }: &KeptPlan| {
        let ends_it = |made: &[ObjectId]| {
            made == moves
                || (whole.is_some() && made.last() == moves.last() && node(made) == node(moves))
        };
        !moves.starts_with(flown)
            && (made_at + 1..flown.len()).any(|count| ends_it(&flown[..count]))
    };
    let fitted = |(plan, KeptPlan { moves, flown: made_at }): (usize, &KeptPlan)| {
        let shared = moves.iter().zip(flown).take_while(|(planned, made)| planned == made).count();
        let nearest = |&next: &usize| next.abs_diff(shared);
        // Other moves can lead to the same place.
        let is_here = |&next: &usize| {
            moves[..next] == *flown || (whole.is_some() && node(&moves[..next]) == node(flown))
        };
        if let Some(next) = (0..=moves.len()).filter(is_here).min_by_key(nearest) {
            return Some(Recalled {
                plan,
                next,
                fit: if next < *made_at { Fit::Before } else { Fit::Whole },
            });
        }
        let whole = whole?;
        let rest = rest.as_ref()?;
        let end = node(moves)?;
        let ends_as_well = |&next: &usize| {
            rest.follow(&moves[next..]).ok().and_then(|steps| steps.last().copied()).is_some_and(
                |last| {
                    let aboard = rest.aboard(last.target);
                    last.to == whole.position(end)
                        && whole.aboard(end).iter().all(|person| aboard.contains(person))
                },
            )
        };
        (0..moves.len()).filter(ends_as_well).min_by_key(nearest).map(|next| Recalled {
            plan,
            fit: Fit::Part,
            next,
        })
    };
    let unspent = plans.enumerate().filter(|(_, plan)| !is_spent(plan));
    unspent.filter_map(fitted).min_by_key(|recalled| recalled.fit)
}
