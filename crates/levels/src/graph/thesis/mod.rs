//! The thesis's model of a puzzle: a state is a room and a color, and a solution goes door by door.
//!
//! It knows nothing of drafts, the cell or people. It is here for generator 1, the published experiments and
//! its public names. For any question about a level, ask [`PuzzleGraph`](crate::level::PuzzleGraph).

mod agents;
pub(super) mod grade;
mod shortest;
pub(super) mod states;
