//! How often a solution has to turn back.
//!
//! Depth, plans and forks can all be met by a corridor in which each button opens the next door.
//! Such a level is flown with no thought, so the search also asks for presses that send the player
//! back the way they came.

use crate::graph::generator1::assess::SOLUTIONS_COUNTED;
use crate::graph::generator1::masks::{Rooms, StateSpace};
use crate::graph::{Move, RoomGraph, State};

impl RoomGraph {
    /// A turn is a press after which the player goes back into a room that they have visited. This is the
    /// fewest turns in any solution. The last press does not count, since every solution ends by going back
    /// to the start.
    pub(crate) fn turns(&self) -> u32 {
        let space = StateSpace::new(self);
        let mut fewest = None::<u32>;
        space.each_solution(space.alive(), SOLUTIONS_COUNTED, |moves| {
            let mut state: State = State::START;
            let mut visited: Rooms = 1;
            let mut turns = 0;
            let mut has_turned = false;
            let mut has_just_pressed = false;
            for &step in moves {
                state = state.after(step);
                match step {
                    Move::Press(_) => turns += u32::from(std::mem::take(&mut has_turned)),
                    Move::Pass(_) => {
                        has_turned |= has_just_pressed && visited >> state.room.0 & 1 == 1
                    }
                }
                has_just_pressed = matches!(step, Move::Press(_));
                visited |= 1 << state.room.0;
            }
            fewest = Some(fewest.map_or(turns, |fewest| fewest.min(turns)));
        });
        fewest.unwrap_or(0)
    }
}
