//! What to ask of a puzzle: the standard for each size, and the limits of what a good graph can have.

use serde::{Deserialize, Serialize};

use super::{Measures, Mechanics, Resistance};
use crate::graph::Size;
use crate::graph::generator1::assess::SOLUTIONS;
use crate::graph::generator3::Standard;

/// The least depth, plans and forks that a puzzle must have. A measure that is left out takes the standard
/// value for the level's size, so the default is the standard puzzle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct PuzzleTarget {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depth: Option<u8>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plans: Option<u8>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub forks: Option<u8>,
    /// With a value here or in `resistance`, generator 3 makes the puzzle, and its standard applies. With only
    /// a resistance, the puzzle has both mechanics.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub with: Option<Mechanics>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resistance: Option<Resistance>,
}

/// The share at which [`PuzzleTarget::graded`] reaches the standard.
const STANDARD_SHARE: f32 = 0.5;
/// The share from which it asks for more than the standard.
const HARD_SHARE: f32 = 0.8;

/// The standard for levels with at least this many rooms.
struct StandardRow {
    rooms: u8,
    least: Measures,
}

const fn from(rooms: u8, depth: u32, plans: u32, forks: u32) -> StandardRow {
    StandardRow { rooms, least: Measures { depth, plans, forks } }
}

/// The standard's rows for each number of colors. They are part of generator 2, so a change needs a new
/// generator version.
#[rustfmt::skip]
const STANDARD: [&[StandardRow]; Size::MAX_COLORS as usize] = [
    &[from(2, 1, 1, 0)],
    &[from(3, 2, 1, 0), from(6, 4, 1, 1), from(12, 6, 1, 1), from(20, 8, 1, 1)],
    &[
        from(4, 3, 1, 0), from(5, 3, 1, 1), from(6, 4, 2, 1), from(8, 5, 2, 2), from(10, 6, 2, 2),
        from(12, 7, 2, 3), from(16, 8, 3, 3), from(20, 9, 3, 4), from(24, 10, 3, 4),
    ],
    &[
        from(5, 4, 1, 1), from(6, 4, 2, 1), from(8, 5, 2, 2), from(10, 6, 2, 2), from(12, 7, 3, 3),
        from(14, 8, 3, 3), from(16, 9, 3, 4), from(19, 10, 3, 4), from(22, 11, 3, 4),
        from(24, 12, 3, 5),
    ],
];

/// Why no good graph can meet a [`PuzzleTarget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TargetError {
    #[error("one color allows only depth 1, one plan and no fork; ask for more colors")]
    OneColor,
    #[error(
        "{asked} plans cannot be made: each is a solution of its own, and a good graph has at \
         most {most} solutions",
        most = SOLUTIONS.end()
    )]
    Plans { asked: u32 },
    #[error(
        "depth {asked} cannot be made with {rooms} rooms: each press of a shortest way is in a \
         room of its own; ask for more rooms"
    )]
    Depth { asked: u32, rooms: u8 },
    #[error(
        "{asked} forks cannot be made with {rooms} rooms: a shortest way has at most one for each \
         press, and one press for each room; ask for more rooms"
    )]
    Forks { asked: u32, rooms: u8 },
    #[error(
        "mcts-classic keeps the thesis's score, which knows nothing of puzzles; choose another search"
    )]
    ClassicSearch,
    #[error(
        "a puzzle with `{with}` needs {rooms} to {most} rooms and at least {colors} colors",
        most = Standard::MAX_ROOMS
    )]
    Size { with: Mechanics, rooms: u8, colors: u8 },
    #[error("a policy builds only the graphs of generators 1 and 2")]
    Policy,
    #[error("this search is generator 2's, and knows nothing of mechanics or resistance")]
    NeedsGenerator3,
}

impl PuzzleTarget {
    /// The target that asks for the standard puzzle, at any size.
    pub const STANDARD: Self =
        Self { depth: None, plans: None, forks: None, with: None, resistance: None };

    /// The same target, with at least this depth.
    pub fn depth(self, depth: u8) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// The same target, with at least this many plans.
    pub fn plans(self, plans: u8) -> Self {
        Self { plans: Some(plans), ..self }
    }

    /// The same target, with at least this many forks.
    pub fn forks(self, forks: u8) -> Self {
        Self { forks: Some(forks), ..self }
    }

    /// The same target for generator 3, with these mechanics.
    ///
    /// ```
    /// use rescue_elite::generate::Request;
    /// use rescue_elite::graph::{Mechanics, PuzzleTarget};
    ///
    /// let target = PuzzleTarget::STANDARD.with(Mechanics::CELL).resistance(3.0.try_into()?);
    /// assert_eq!(Request::new(42, 8, 3)?.with_puzzle(target)?.to_string(), "RE3-8-3-42-K2-R30");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with(self, mechanics: Mechanics) -> Self {
        Self { with: Some(mechanics), ..self }
    }

    /// The same target for generator 3, with at least this resistance.
    pub fn resistance(self, resistance: Resistance) -> Self {
        Self {
            resistance: Some(resistance),
            with: self.mechanics().or(Some(Mechanics::BOTH)),
            ..self
        }
    }

    /// Generator 3's standard puzzle, with as many of the mechanics as fit `size`. If the size is outside
    /// that generator's range, it is generator 2's.
    #[doc(hidden)]
    pub fn newest(size: Size, with: Mechanics) -> Self {
        let fewer = [with, Mechanics { cell: false, ..with }, Mechanics::NONE];
        let mut targets = fewer.into_iter().map(|with| Self::STANDARD.with(with));
        targets.find(|target| target.check(size).is_ok()).unwrap_or(Self::STANDARD)
    }

    /// The number of colors that suits so many rooms. The cell needs three to make a real puzzle.
    #[doc(hidden)]
    pub fn usual_colors(self, rooms: u8) -> u8 {
        let least = self.mechanics().map_or(1, |_| rooms.saturating_sub(1).clamp(1, 3));
        Size::usual_colors(rooms).max(least)
    }

    /// The mechanics that the target asks for. `None` if it is for generator 2.
    #[doc(hidden)]
    pub fn mechanics(self) -> Option<Mechanics> {
        self.with.or(self.resistance.map(|_| Mechanics::BOTH))
    }

    /// The least measures that it asks of a level of `size`.
    pub fn least(self, size: Size) -> Measures {
        if let Some(standard) = Standard::of(self, size) {
            return standard.least;
        }
        let steps = STANDARD[usize::from(size.colors()) - 1];
        let step = steps.iter().rfind(|step| step.rooms <= size.rooms()).unwrap_or(&steps[0]);
        Measures {
            depth: self.depth.map_or(step.least.depth, u32::from),
            plans: self.plans.map_or(step.least.plans, u32::from),
            forks: self.forks.map_or(step.least.forks, u32::from),
        }
    }

    /// The resistance that it asks of a level of `size`: at least this, and less than twice this. `None` for
    /// generator 2.
    pub fn least_resistance(self, size: Size) -> Option<f64> {
        Standard::of(self, size).map(|standard| standard.resistance)
    }

    /// The most luck that it allows a level of `size`, from 0 to 1. `None` for generator 2.
    pub fn most_luck(self, size: Size) -> Option<f64> {
        Standard::of(self, size).map(|standard| standard.most_luck)
    }

    /// Fills in each measure that was left out, by a `share` of difficulty from 0 to 1. At 0 a measure is the
    /// least that a good graph has, and from [`STANDARD_SHARE`] it is the standard. At 1, a level of 8 rooms or
    /// more needs one more press than the standard.
    #[doc(hidden)]
    pub fn graded(self, size: Size, share: f32) -> Self {
        if let Some(with) = self.mechanics() {
            return self.with(with).graded_by_resistance(size, share);
        }
        let standard = Self::STANDARD.least(size);
        let rise = (share / STANDARD_SHARE).clamp(0.0, 1.0);
        let between =
            |least: u32, most: u32| (least as f32 + rise * (most - least) as f32).round() as u32;
        let is_hard = share >= HARD_SHARE && size.rooms() >= 8 && size.colors() >= 3;
        // A measure that equals the standard is left out, so that the code stays short.
        let stated = |figure: u32, standard: u32| (figure != standard).then_some(figure as u8);
        let depth = between(size.colors().into(), standard.depth) + u32::from(is_hard);
        Self {
            depth: self.depth.or(stated(depth, standard.depth)),
            plans: self.plans.or(stated(between(1, standard.plans), standard.plans)),
            forks: self.forks.or(stated(between(0, standard.forks), standard.forks)),
            ..self
        }
    }

    /// Below [`STANDARD_SHARE`], the resistance falls from the standard to half of it.
    fn graded_by_resistance(self, size: Size, share: f32) -> Self {
        let eased =
            Standard::of(self, size).filter(|_| share < STANDARD_SHARE).and_then(|standard| {
                (standard.resistance * f64::from(0.5 + 0.5 * share / STANDARD_SHARE))
                    .max(1.0)
                    .try_into()
                    .ok()
            });
        Self { resistance: self.resistance.or(eased), ..self }
    }

    /// Fails if no good graph of `size` can meet this target. The search may still fail to meet a target that
    /// passes.
    pub fn check(self, size: Size) -> Result<(), TargetError> {
        let least = self.least(size);
        let rooms = size.rooms();
        self.mechanics().map_or(Ok(()), |with| Standard::confirm_size(with, size))?;
        if size.colors() == 1 && !Self::STANDARD.least(size).meets(least) {
            Err(TargetError::OneColor)
        } else if self.mechanics().is_some() {
            // The limits below are those of the thesis's good graphs, so they do not apply to generator 3.
            Ok(())
        } else if least.plans > *SOLUTIONS.end() {
            Err(TargetError::Plans { asked: least.plans })
        } else if least.depth > rooms.into() {
            Err(TargetError::Depth { asked: least.depth, rooms })
        } else if least.forks > rooms.into() {
            Err(TargetError::Forks { asked: least.forks, rooms })
        } else {
            Ok(())
        }
    }

    #[doc(hidden)]
    pub fn is_standard(&self) -> bool {
        *self == Self::STANDARD
    }
}
