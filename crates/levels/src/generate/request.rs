//! What to generate.

use crate::graph::generator3::Standard;
use crate::graph::{
    GraphProblem, GraphSearch, Mechanics, Policy, PuzzleProblem, PuzzleTarget, Search, Size,
    SizeError, TargetError, Traps,
};
use crate::level::{Danger, Intensity, Origin, PlayerBox, Theme};

/// The version of the generator that makes a request with no puzzle. Its levels never change.
pub const GENERATOR_VERSION: u32 = 1;
/// The version of the generator that makes a request with a puzzle of buttons. Its levels never change.
pub const PUZZLE_GENERATOR_VERSION: u32 = 2;
/// The version of the generator that makes a puzzle with mechanics or a resistance.
pub const MECHANICS_GENERATOR_VERSION: u32 = 3;

/// Everything that decides a level. It prints and parses as a level code, such as `RE3-8-3-42`:
/// generator version 3, 8 rooms, 3 colors, seed 42.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Request {
    /// Picks one of the levels of this size.
    pub seed: u64,
    /// The number of rooms and colors.
    pub size: Size,
    /// How the room graph is found. A code has it as `-M` and a number, unless it is the default.
    pub search: Search,
    /// Builds the search's first graph. A code has it as `-P` and a number.
    pub policy: Option<Policy>,
    /// Sets how demanding the level is, which is otherwise left to chance. A code has it as `-T` and a number.
    pub intensity: Option<Intensity>,
    /// With a target, generator 2 makes the level. A code has each measure that the target sets: `-D` and a
    /// number for depth, `-W` for plans and `-F` for forks.
    ///
    /// If the target has mechanics or a resistance, generator 3 makes the level. Its code has `-R` and the
    /// resistance in tenths. It has both mechanics, unless it has `-K0` for none, `-K1` for drafts or `-K2` for
    /// the cell.
    pub puzzle: Option<PuzzleTarget>,
    /// How many enemies there are. A code has it as `-E` and a number, unless it is the usual.
    pub danger: Danger,
    /// The box that every way must let through, in place of the helicopter's. A code has it as in `-B12X20`.
    pub player: Option<PlayerBox>,
    /// Generator 3's theme, which decides its hazards. With `None` it is drawn at random. A code has it as `-L`
    /// and a number.
    pub theme: Option<Theme>,
}

impl Request {
    /// A request to generator 1, whose levels have only buttons and take no thought. For a puzzle, see
    /// [`Self::standard`]. Fails for a size that no good room graph has.
    pub fn new(seed: u64, rooms: u8, colors: u8) -> Result<Self, SizeError> {
        Ok(Self::sized(seed, Size::new(rooms, colors)?))
    }

    #[doc(hidden)]
    pub fn sized(seed: u64, size: Size) -> Self {
        Self {
            seed,
            size,
            search: Search::default(),
            policy: None,
            intensity: None,
            puzzle: None,
            danger: Danger::Usual,
            player: None,
            theme: None,
        }
    }

    /// The standard puzzle of 2 to 24 rooms: generator 3's, with drafts and the cell as far as the size allows. Where
    /// that generator has no standard, as above 16 rooms, it is generator 2's.
    ///
    /// ```
    /// use rescue_elite::generate::Request;
    ///
    /// assert_eq!(Request::standard(42, 8)?.to_string(), "RE3-8-3-42");
    /// assert_eq!(Request::standard(42, 20)?.to_string(), "RE2-20-4-42");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn standard(seed: u64, rooms: u8) -> Result<Self, SizeError> {
        Size::new(rooms, 1)?;
        Ok(Self::standard_with(seed, rooms, Mechanics::BOTH))
    }

    /// Like [`Self::standard`], with at most the mechanics `with`.
    #[doc(hidden)]
    pub fn standard_with(seed: u64, rooms: u8, with: Mechanics) -> Self {
        let colors = PuzzleTarget::STANDARD.with(with).usual_colors(rooms);
        let size = Size::new(rooms, colors).unwrap_or(Size::usual(rooms));
        Self { puzzle: Some(PuzzleTarget::newest(size, with)), ..Self::sized(seed, size) }
    }

    /// The same request to generator 2, or to 3. Fails for a target that no level of this size can meet.
    ///
    /// ```
    /// use rescue_elite::generate::Request;
    /// use rescue_elite::graph::PuzzleTarget;
    ///
    /// let request = Request::new(42, 8, 3)?.with_puzzle(PuzzleTarget::STANDARD.depth(6))?;
    /// assert_eq!(request.to_string(), "RE2-8-3-42-D6");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_puzzle(self, target: PuzzleTarget) -> Result<Self, TargetError> {
        let request =
            Self { puzzle: Some(PuzzleTarget { with: target.mechanics(), ..target }), ..self };
        request.graph_search().map(|_| request)
    }

    #[doc(hidden)]
    pub fn graph_search(self) -> Result<GraphSearch, TargetError> {
        let Self { size, search, policy, .. } = self;
        Ok(match self.puzzle {
            None => GraphSearch::good(
                GraphProblem::new(size, Traps::Forbidden).starting_from(policy),
                search,
            ),
            Some(_) if search == Search::MctsClassic => return Err(TargetError::ClassicSearch),
            Some(target) if let Some(standard) = Standard::of(target, size) => {
                target.check(size)?;
                if policy.is_some() {
                    return Err(TargetError::Policy);
                }
                GraphSearch::Resistance(standard, size, search)
            }
            Some(target) => {
                GraphSearch::Puzzle(PuzzleProblem::new(size, target)?.starting_from(policy), search)
            }
        })
    }

    /// The same request, for a player of another size.
    pub fn with_player(self, player: PlayerBox) -> Self {
        Self { player: Some(player), ..self }
    }

    /// The same settings with another seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same request, with `steps` added to its seed.
    pub fn later(self, steps: u64) -> Self {
        Self { seed: self.seed.wrapping_add(steps), ..self }
    }

    /// The request behind a level, if one of this program's generators made it.
    pub fn of(origin: Origin) -> Option<Self> {
        let Origin {
            generator,
            seed,
            rooms,
            colors,
            search,
            policy,
            intensity,
            puzzle,
            danger,
            player,
            theme,
        } = origin;
        let puzzle = match generator {
            GENERATOR_VERSION => None,
            PUZZLE_GENERATOR_VERSION | MECHANICS_GENERATOR_VERSION => Some(puzzle),
            _ => return None,
        };
        Some(Self {
            seed,
            size: Size::new(rooms, colors).ok()?,
            search,
            policy,
            intensity,
            puzzle,
            danger,
            player,
            theme,
        })
    }

    pub(super) fn origin(self) -> Origin {
        let Self { seed, size, search, policy, intensity, puzzle, danger, player, theme } = self;
        Origin {
            theme: theme.filter(|_| puzzle.and_then(PuzzleTarget::mechanics).is_some()),
            generator: match puzzle.map(PuzzleTarget::mechanics) {
                None => GENERATOR_VERSION,
                Some(None) => PUZZLE_GENERATOR_VERSION,
                Some(Some(_)) => MECHANICS_GENERATOR_VERSION,
            },
            seed,
            rooms: size.rooms(),
            colors: size.colors(),
            search,
            policy,
            intensity,
            puzzle: puzzle
                .map(|target| PuzzleTarget { with: target.mechanics(), ..target })
                .unwrap_or_default(),
            danger,
            player,
        }
    }
}
