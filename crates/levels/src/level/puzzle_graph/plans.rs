//! A level's plans, and which of them a flight took.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{NodeId, PuzzleGraph, PuzzleMove};
use crate::graph::puzzle::PositionId;
use crate::level::ObjectId;
use crate::level::picture::art::Tint;

/// The colors in which plans are drawn, none of which is a door's.
const TINTS: [u32; 5] = [0xff8ad8, 0x5ff2e6, 0xffa94d, 0xb79bff, 0xf4f1e8];
/// A plan's place among those of its level. Plans with fewer moves come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct PlanId(pub usize);

impl PlanId {
    /// Only this many of a level's plans are drawn and listed.
    pub const LISTED: usize = TINTS.len();

    /// The plan's number as a player sees it, counted from 1.
    pub fn number(self) -> usize {
        self.0 + 1
    }

    pub fn tint(self) -> Tint {
        Tint::hex(TINTS[self.0 % TINTS.len()])
    }
}

impl PuzzleGraph {
    /// The level's depth, plans and forks, as `check` gives them.
    #[doc(hidden)]
    pub fn measures(&self) -> Result<crate::graph::Measures, crate::graph::MeasureError> {
        Ok(self.map.analysis()?.measures)
    }

    /// Each plan's positions, from the start's on.
    pub(super) fn ways(&self) -> &[Vec<PositionId>] {
        let is_whole = self.nodes[0].situation.position == PositionId(0)
            && self.nodes[0].situation.aboard == self.map.in_reach[0];
        self.map.analysis().ok().filter(|_| is_whole).map_or(&[], |analysis| &analysis.plans)
    }

    #[doc(hidden)]
    pub fn plan_count(&self) -> u32 {
        self.ways().len() as u32
    }

    /// A shortest way for each of the level's plans, those with the fewest moves first. It is empty if there are too
    /// many to count, and in a graph that begins after some move.
    ///
    /// ```
    /// # let level = rescue_elite::generate::generate("RE3-4-3-1".parse()?)?;
    /// let plans = rescue_elite::level::PuzzleGraph::of(&level)?.plans();
    /// assert_eq!(plans.len() as u32, rescue_elite::level::check(&level).measures?.plans);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plans(&self) -> Vec<Vec<PuzzleMove>> {
        (0..self.ways().len()).map(|plan| self.moves_of(PlanId(plan))).collect()
    }

    /// The plans that are drawn and listed.
    #[doc(hidden)]
    pub fn first_few(&self) -> impl Iterator<Item = PlanId> + use<> {
        (0..self.ways().len().min(PlanId::LISTED)).map(PlanId)
    }

    /// A plan's moves, in order.
    #[doc(hidden)]
    pub fn moves_of(&self, plan: PlanId) -> Vec<PuzzleMove> {
        let mut here = NodeId::START;
        let next = |&to: &PositionId| {
            let step = self.moves(here).find(|step| step.to == to)?;
            here = step.target;
            Some(step)
        };
        self.ways()[plan.0][1..].iter().map_while(next).collect()
    }

    /// The plan that a finished flight followed, or `None` if it found a longer way. The flight's loops are cut
    /// out first. If what is left is not a plan, this takes the first plan whose moves the flight made in
    /// order. Failing that, a flight within two moves of par gets the first plan whose positions it all
    /// visited. With a draft or the cell, it is the first plan whose controls the flight all used.
    #[doc(hidden)]
    pub fn taken(&self, controls: &[ObjectId]) -> Option<PlanId> {
        let visited: Vec<PositionId> = [PositionId(0)]
            .into_iter()
            .chain(self.walk(controls).iter().map(|step| step.to))
            .collect();
        let mut direct: Vec<PositionId> = Vec::new();
        for &position in &visited {
            direct.truncate(
                direct.iter().position(|&earlier| earlier == position).unwrap_or(direct.len()),
            );
            direct.push(position);
        }
        let ways = || self.ways().iter();
        if self.map.positions.has_mechanics {
            let used = |way: &[PositionId]| self.map.positions.controls_along(way);
            let within = |all: BTreeSet<usize>| ways().position(|way| used(way).is_subset(&all));
            return within(used(&direct)).or_else(|| within(used(&visited))).map(PlanId);
        }
        let has_its_positions =
            |way: &Vec<PositionId>| way.iter().sorted().dedup().eq(direct.iter().sorted());
        let is_held = |way: &Vec<PositionId>| {
            let mut rest = visited.iter();
            way.iter().all(|position| rest.contains(position))
        };
        let is_within = |way: &Vec<PositionId>| {
            visited.len() as u32 - 1 <= self.par() + 2
                && way.iter().all(|position| visited.contains(position))
        };
        ways()
            .position(has_its_positions)
            .or_else(|| ways().position(is_held))
            .or_else(|| ways().position(is_within))
            .map(PlanId)
    }
}
