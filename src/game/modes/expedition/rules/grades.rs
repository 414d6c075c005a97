//! How hard a cave of an expedition is, and the two ratings that suggest a rank.

use rescue_levels::generate::Request;
use rescue_levels::graph::Mechanics;
use rescue_levels::level::Danger;
use serde::{Deserialize, Serialize};

use super::CaveRecord;

struct PuzzleGrade {
    rooms: u8,
    with: Mechanics,
}

const fn puzzle(rooms: u8, with: Mechanics) -> PuzzleGrade {
    PuzzleGrade { rooms, with }
}

const PUZZLES: [PuzzleGrade; 10] = [
    puzzle(4, Mechanics::NONE),
    puzzle(5, Mechanics::NONE),
    puzzle(5, Mechanics::DRAFTS),
    puzzle(5, Mechanics::CELL),
    puzzle(5, Mechanics::BOTH),
    puzzle(6, Mechanics::BOTH),
    puzzle(7, Mechanics::BOTH),
    puzzle(8, Mechanics::BOTH),
    puzzle(10, Mechanics::BOTH),
    puzzle(12, Mechanics::BOTH),
];

struct FlightGrade {
    danger: Danger,
    collapses: bool,
}

const fn flight(danger: Danger, collapses: bool) -> FlightGrade {
    FlightGrade { danger, collapses }
}

const FLIGHTS: [FlightGrade; 10] = [
    flight(Danger::None, false),
    flight(Danger::None, true),
    flight(Danger::Low, false),
    flight(Danger::Low, true),
    flight(Danger::Usual, false),
    flight(Danger::Usual, true),
    flight(Danger::High, false),
    flight(Danger::High, true),
    flight(Danger::Deadly, false),
    flight(Danger::Deadly, true),
];

/// The most that one cave moves a rating.
const LARGEST_CHANGE: f32 = 1.5;

/// How hard a cave's puzzle and its flight are, each counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grades {
    pub puzzle: u8,
    pub flight: u8,
}

impl Grades {
    pub const HARDEST: Self = Self { puzzle: PUZZLES.len() as u8, flight: FLIGHTS.len() as u8 };

    /// The nearest grades that exist.
    fn within_range(self) -> Self {
        let Self { puzzle, flight } = Self::HARDEST;
        Self { puzzle: self.puzzle.clamp(1, puzzle), flight: self.flight.clamp(1, flight) }
    }

    fn flight(self) -> &'static FlightGrade {
        &FLIGHTS[usize::from(self.within_range().flight - 1)]
    }

    pub fn collapses(self) -> bool {
        self.flight().collapses
    }

    pub(super) fn request(self, seed: u64) -> Request {
        let PuzzleGrade { rooms, with } = PUZZLES[usize::from(self.within_range().puzzle - 1)];
        let mut request = Request::standard_with(seed, rooms, with);
        request.danger = self.flight().danger;
        request
    }
}

/// The grades at which a player takes about 1.4 times par, and two hits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ratings {
    pub puzzle: f32,
    pub flight: f32,
}

/// Elo's rule. `result` runs from 0 to 1, and is expected to be a half where the grade equals the rating.
fn updated(rating: f32, grade: u8, hardest: u8, result: f32) -> f32 {
    let expected = 1.0 / (1.0 + libm::expf((f32::from(grade) - rating) / 2.0));
    (rating + LARGEST_CHANGE * (result - expected)).clamp(1.0, f32::from(hardest))
}

impl Ratings {
    /// For a player who has had no expedition, and has finished `share` of the campaign.
    pub fn from_campaign(share: f32) -> Self {
        Self { puzzle: 2.0 + 6.0 * share, flight: 2.0 + 4.0 * share }
    }

    /// A hint counts as two moves, and being shown the answer as a hint at every move.
    pub(super) fn rate_puzzle(&mut self, record: &CaveRecord) {
        let hints = if record.was_shown_answer { record.par } else { record.hints };
        let spent = record.moves.unwrap_or(0) as f32 + 2.0 * hints as f32;
        let result = (record.par as f32 / spent.max(1.0)).min(1.0).powi(2);
        let grade = record.cave.grades.puzzle;
        self.puzzle = updated(self.puzzle, grade, Grades::HARDEST.puzzle, result);
    }

    /// A crash counts as two further hits.
    pub(super) fn rate_flight(&mut self, record: &CaveRecord) {
        let result = 2.0 / (2.0 + record.hits as f32 + 2.0 * record.crashes as f32);
        let grade = record.cave.grades.flight;
        self.flight = updated(self.flight, grade, Grades::HARDEST.flight, result);
    }
}
