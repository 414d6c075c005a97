//! What only a report asks: where the plans part, and what a move cost.

use itertools::Itertools;

use super::{PuzzleGraph, PuzzleMove};
use crate::graph::puzzle::{MoveKind, PositionId};

/// A position on a plan, where more than one move leads to somewhere that the plan has not been.
pub(crate) struct Fork {
    pub position: PositionId,
    /// A move for each position that can follow.
    pub options: Vec<PuzzleMove>,
}

impl PuzzleGraph {
    /// In the order in which the plans meet them.
    pub(crate) fn forks(&self) -> Vec<Fork> {
        let mut forks: Vec<Fork> = Vec::new();
        for plan in self.first_few() {
            let way = &self.ways()[plan.0];
            for (index, PuzzleMove { source, from: position, .. }) in
                self.moves_of(plan).into_iter().enumerate()
            {
                let from_here = self.moves(source);
                let options: Vec<PuzzleMove> = from_here.unique_by(|step| step.to.0).collect();
                let onward = options.iter().filter(|step| !way[..index].contains(&step.to)).count();
                if onward > 1 && forks.iter().all(|fork| fork.position != position) {
                    forks.push(Fork { position, options });
                }
            }
        }
        forks
    }

    pub(crate) fn flight_map(&self) -> &crate::level::check::FlightMap {
        &self.map.flight_map
    }

    /// Whether some plan makes `step`.
    pub(crate) fn is_planned(&self, step: PuzzleMove) -> bool {
        self.ways().iter().any(|way| way.windows(2).any(|pair| pair == [step.from, step.to]))
    }

    /// The fewest buttons that finish the level, whatever else is used.
    pub(crate) fn fewest_presses(&self) -> Option<u32> {
        *self.map.fewest_presses.get_or_init(|| self.map.positions.fewest(&[MoveKind::Press], &[]))
    }

    /// The moves by which `step` makes the level longer. A move into a trap counts as one.
    pub(crate) fn cost(&self, step: PuzzleMove) -> u32 {
        let ends = self.moves_left(step.source).zip(self.moves_left(step.target));
        ends.map_or(1, |(before, after)| (after + 1).saturating_sub(before))
    }
}
