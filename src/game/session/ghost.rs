//! The best flight so far, for the player to race.

use bevy::prelude::*;
use rescue_levels::level::Pixel;
use rescue_study::Attempt;
use rescue_study::play::{EventKind, Tick};

/// Where that flight was at each tick of the clock, over the attempts that it took.
#[derive(Resource, Default, Deref)]
pub struct GhostPath {
    #[deref]
    points: Vec<Pixel>,
    /// For each tick of the path, whether the helicopter carried the cell.
    has_cell: Vec<bool>,
}

impl GhostPath {
    pub(super) fn of<'a>(flight: impl IntoIterator<Item = &'a Attempt>) -> Self {
        let carries_after = |kind: EventKind| match kind {
            EventKind::Take { .. } => Some(true),
            EventKind::Put { .. } => Some(false),
            _ => None,
        };
        let mut ghost = Self::default();
        for attempt in flight {
            ghost.points.pop();
            let first = ghost.points.len();
            ghost.points.extend(&attempt.path);
            let mut earlier =
                attempt.checkpoint.iter().flat_map(|checkpoint| &checkpoint.events).rev();
            ghost.has_cell.truncate(first);
            ghost.has_cell.resize(
                ghost.points.len(),
                earlier.find_map(|event| carries_after(event.kind)) == Some(true),
            );
            for event in &attempt.events {
                if let Some(carries) = carries_after(event.kind) {
                    ghost
                        .has_cell
                        .iter_mut()
                        .skip(first + event.tick.0 as usize)
                        .for_each(|has| *has = carries);
                }
            }
        }
        ghost
    }

    pub fn has_cell(&self, tick: Tick) -> bool {
        self.has_cell.get(tick.0 as usize) == Some(&true)
    }
}
