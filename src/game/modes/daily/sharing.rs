//! The line with which a player shares a day's score. It says nothing of the level, so it spoils nothing.

use super::{Day, Thought, Try};
use crate::game::ui::drawing::theme::{clock, counted};

/// Such as `2:05`.
pub(super) fn thinking_time(thought: Thought) -> String {
    let seconds = thought.milliseconds / 1000;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// A green square for each move on a shortest way, and a black one for each other.
fn squares(thought: Thought, moves: u32) -> String {
    let square = |place: u32| if thought.wrong_moves >> place & 1 == 1 { '⬛' } else { '🟩' };
    let more = (moves > Thought::MOVES).then_some('…');
    (0..moves.min(Thought::MOVES)).map(square).chain(more).collect()
}

pub(super) fn line(day: Day, score: Try, streak: u32) -> String {
    let mut parts = vec![format!("{} (par {})", counted(score.moves, "move"), score.par)];
    parts.extend(score.thought.map(|thought| format!("thought {}", thinking_time(thought))));
    let help = if score.had_help { " with help" } else { "" };
    parts.push(format!("flew {}{help}", clock(score.time)));
    parts.push(format!("crashes {}", score.crashes));
    parts.push(if score.is_late { "late".to_owned() } else { format!("streak {streak}") });
    let squares = score.thought.map(|thought| format!(" {}", squares(thought, score.moves)));
    format!("Rescue Elite {day}: {}{}", parts.join(", "), squares.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use rescue_study::Tick;

    use super::super::{Dailies, TryId};
    use super::*;

    #[test]
    fn the_line_has_the_thinking_and_a_square_for_each_move_of_every_try() {
        let mut dailies = Dailies::default();
        for (id, moves, wrong_moves, is_finished) in [(1, 2, 0b10, false), (2, 4, 0b100, true)] {
            let thought = Some(Thought { milliseconds: 40_600, wrong_moves });
            let flown =
                Try { moves, par: 3, time: Tick(600), is_finished, thought, ..Try::default() };
            dailies.note(Day(20_808), TryId(id), flown);
        }
        assert_eq!(
            line(Day(20_808), dailies.score(Day(20_808)).unwrap(), 1),
            "Rescue Elite 2026-12-21: 6 moves (par 3), thought 1:21, flew 0:20.0, crashes 0, streak 1 🟩⬛🟩🟩⬛🟩"
        );
    }
}
