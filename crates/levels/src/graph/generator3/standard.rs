//! What generator 3 asks of a puzzle of each size.

use crate::graph::{ExplorerRuns, Measures, Mechanics, PuzzleTarget, Size, TargetError};

/// The aim is a hard puzzle and not a long one, so the depth may pass its target by only this much.
const SPARE_DEPTH: u32 = 3;

/// The figures that one puzzle must have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Standard {
    pub with: Mechanics,
    pub least: Measures,
    /// A standard puzzle has at least this resistance, and less than twice as much.
    pub resistance: f64,
    pub most_luck: f64,
}

/// The standard for puzzles with at least this many rooms and colors.
struct Row {
    rooms: u8,
    colors: u8,
    depth: u32,
    plans: u32,
    resistance: f64,
    luck_percent: u8,
}

const fn row(
    rooms: u8,
    colors: u8,
    depth: u32,
    plans: u32,
    resistance: f64,
    luck_percent: u8,
) -> Row {
    Row { rooms, colors, depth, plans, resistance, luck_percent }
}

/// The last row that fits a size applies, and a size that no row fits is too small. With two colors, the cell
/// and one press open every door, so those puzzles can ask for very little.
#[rustfmt::skip]
fn table(with: Mechanics) -> &'static [Row] {
    const NONE: &[Row] = &[
        row(3, 1, 1, 1, 1.0, 100),
        row(3, 2, 2, 1, 1.0, 100), row(6, 2, 4, 1, 1.2, 100), row(10, 2, 6, 1, 1.3, 80),
        row(4, 3, 3, 1, 1.0, 100), row(5, 3, 4, 1, 1.2, 100), row(6, 3, 5, 1, 1.4, 60), row(7, 3, 6, 1, 1.5, 40),
        row(8, 3, 7, 2, 1.6, 25), row(10, 3, 8, 2, 1.6, 20), row(12, 3, 10, 2, 1.6, 15), row(15, 3, 11, 2, 1.6, 10),
    ];
    const DRAFTS: &[Row] = &[
        row(3, 2, 3, 1, 1.0, 100), row(5, 2, 4, 1, 1.3, 80), row(6, 2, 5, 1, 1.5, 50), row(8, 2, 7, 1, 1.8, 25), row(12, 2, 9, 2, 2.0, 10),
        row(5, 3, 5, 1, 1.5, 50), row(6, 3, 6, 1, 2.0, 25),
        row(8, 3, 7, 2, 2.5, 10), row(10, 3, 8, 2, 2.5, 10), row(12, 3, 10, 2, 2.5, 5), row(15, 3, 11, 2, 2.5, 5),
    ];
    const CELL: &[Row] = &[
        row(3, 2, 3, 1, 1.0, 100),
        row(4, 3, 4, 1, 1.5, 60), row(5, 3, 5, 1, 2.0, 30), row(6, 3, 6, 1, 2.5, 15),
        row(8, 3, 7, 2, 2.5, 10), row(10, 3, 8, 2, 2.5, 10), row(12, 3, 10, 2, 2.5, 5), row(15, 3, 11, 2, 2.5, 5),
    ];
    const BOTH: &[Row] = &[
        row(4, 2, 4, 1, 1.0, 100),
        row(4, 3, 5, 1, 1.8, 40), row(5, 3, 6, 1, 2.5, 20), row(6, 3, 6, 1, 3.0, 10),
        row(8, 3, 7, 2, 4.0, 5), row(10, 3, 8, 2, 4.0, 3), row(12, 3, 10, 2, 4.0, 2), row(15, 3, 11, 2, 4.0, 2),
    ];
    match with {
        Mechanics::NONE => NONE,
        Mechanics::DRAFTS => DRAFTS,
        Mechanics::CELL => CELL,
        Mechanics::BOTH => BOTH,
    }
}

impl Standard {
    pub const MAX_ROOMS: u8 = 16;

    /// `None` for a target of generator 2. A size that is too small gets the standard of the smallest.
    pub fn of(target: PuzzleTarget, size: Size) -> Option<Self> {
        let with = target.mechanics()?;
        let fits = |row: &&Row| row.rooms <= size.rooms() && row.colors <= size.colors();
        let row = table(with).iter().rfind(fits).unwrap_or(&table(with)[0]);
        let resistance = target.resistance.map_or(row.resistance, f64::from);
        let least = Measures {
            depth: target.depth.map_or(row.depth, u32::from),
            plans: target.plans.map_or(row.plans, u32::from),
            forks: target.forks.map_or(0, u32::from),
        };
        // A request below the standard asks for an easy puzzle, so the limit on luck is lifted.
        let is_eased = resistance < row.resistance || least.depth < row.depth;
        let most_luck = if is_eased { 1.0 } else { f64::from(row.luck_percent) / 100.0 };
        Some(Self { with, least, resistance, most_luck })
    }

    pub fn confirm_size(with: Mechanics, size: Size) -> Result<(), TargetError> {
        let Row { rooms, colors, .. } = table(with)[0];
        let fits = (rooms..=Self::MAX_ROOMS).contains(&size.rooms()) && size.colors() >= colors;
        if fits { Ok(()) } else { Err(TargetError::Size { with, rooms, colors }) }
    }

    pub fn most_depth(self) -> u32 {
        self.least.depth + SPARE_DEPTH
    }

    pub fn is_met_by(self, measures: Measures, runs: ExplorerRuns) -> bool {
        measures.meets(self.least)
            && measures.depth <= self.most_depth()
            && (self.resistance..2.0 * self.resistance).contains(&runs.resistance())
            && runs.luck() <= self.most_luck
    }
}
