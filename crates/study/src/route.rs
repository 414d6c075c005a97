//! Which of a room graph's solutions a flight took.

use rescue_levels::graph::{Button, Move, RoomId, Solution, State};
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{FloorPlan, Level, Pixel};

use super::attempt::Attempt;
use crate::play::Outcome;
use crate::play::{Event, EventKind};

impl Attempt {
    /// The flight's moves with every detour cut out. `None` unless it completed a level that has
    /// a room graph.
    #[doc(hidden)]
    pub fn solution(&self, level: &Level) -> Option<Solution> {
        trace(
            &self.history(),
            level.plan().filter(|_| self.outcome == Outcome::Completed)?,
            level.corner(),
        )
    }
}

pub fn place(events: &[Event], level: &Level, puzzle: &Puzzle) -> Option<usize> {
    let taken = trace(events, &puzzle.plan, level.corner())?;
    puzzle.solutions.iter().position(|known| *known == taken)
}

/// The moves that `events` make. Whatever lies between two visits to one state is a detour, and is
/// cut out. `None` if they change rooms where the plan has no door.
fn trace(events: &[Event], plan: &FloorPlan, corner: Pixel) -> Option<Solution> {
    let mut states: Vec<State> = vec![State::START];
    let mut moves: Vec<Move> = Vec::new();
    for &Event { kind, at, .. } in events {
        let state = *states.last()?;
        let step = match kind {
            EventKind::Press { color, .. } => Move::Press(Button { room: state.room, color }),
            EventKind::EnterRoom { room } => passed(plan, state.room, room, at - corner)?,
            _ => continue,
        };
        match states.iter().position(|&earlier| earlier == state.after(step)) {
            Some(index) => {
                states.truncate(index + 1);
                moves.truncate(index);
            }
            None => {
                states.push(state.after(step));
                moves.push(step);
            }
        }
    }
    Some(Solution(moves))
}

/// The door that the hull passed. If several join the two rooms, it is the one nearest to where the hull came
/// in.
fn passed(plan: &FloorPlan, from: RoomId, to: RoomId, at: Pixel) -> Option<Move> {
    let doors = plan
        .graph
        .doors()
        .iter()
        .zip(&plan.doorways)
        .filter(|(door, _)| door.beyond(from) == Some(to));
    doors
        .min_by_key(|(_, doorway)| doorway.middle().steps_to(at.tile()))
        .map(|(&door, _)| Move::Pass(door))
}
