//! Finds a level of a given difficulty, by trying a few sizes and intensities.

use rescue_platform::threads::Cancel;
use serde::{Deserialize, Serialize};

use super::{Model, Score};
use crate::generate::{GenerateError, Report, Request, generate_reporting};
use crate::graph::generator3::Standard;
use crate::graph::{Policy, PuzzleTarget, Resistance, Search, Size};
use crate::level::{Danger, Intensity, Level, Theme};

/// A level is accepted if its score is within this many points of the target.
const TOLERANCE: f64 = 5.0;
const MOST_TRIES: usize = 8;
/// The intensity of a usual level.
const USUAL_INTENSITY: f64 = 0.45;
/// How much the logarithm of time rises from the lowest intensity to the highest.
const SLOPE: f64 = 1.3;
/// How much the logarithm of time rises with drafts, and how much with the cell.
const PER_MECHANIC: f64 = 0.3;

/// A request for a difficulty.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Aim {
    /// Picks one of the levels that fit.
    pub seed: u64,
    /// The difficulty wanted.
    pub target: Score,
    /// With `None`, the size is chosen to suit the target.
    pub size: Option<Size>,
    /// The search for the room graph, as in a [`Request`].
    pub search: Search,
    /// The policy that builds the search's first graph, as in a [`Request`].
    pub policy: Option<Policy>,
    /// The puzzle's target, which makes generator 2 or 3 the generator. A measure that it leaves out is chosen
    /// to suit the difficulty.
    pub puzzle: Option<PuzzleTarget>,
    /// With `None`, a puzzle's danger is chosen to suit the target, and any other level has the usual
    /// danger.
    pub danger: Option<Danger>,
    /// The cave's theme, as in a [`Request`].
    #[serde(default)]
    pub theme: Option<Theme>,
}

/// The level whose difficulty came nearest to the target. Its code gives the same level without the model.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Steered {
    /// The request that generates this level again.
    pub request: Request,
    /// The level, which has passed every rule of the checker.
    pub level: Level,
    /// Its predicted difficulty.
    pub score: Score,
    /// Whether the score is within 5 points of the target.
    pub is_near: bool,
}

impl Aim {
    /// An aim that leaves the size open.
    pub fn new(seed: u64, target: Score) -> Self {
        Self {
            seed,
            target,
            size: None,
            search: Search::default(),
            policy: None,
            puzzle: None,
            danger: None,
            theme: None,
        }
    }

    /// The same aim and model always give the same level.
    pub fn steer(self, model: &Model) -> Result<Steered, GenerateError> {
        self.steer_with(model, &Cancel::default(), |_| {})
    }

    /// The usual size for `rooms`. If its standard puzzle is less than the target asks for, the next larger
    /// size that is enough.
    fn size_for(self, rooms: u8) -> Size {
        let target = self.puzzle.unwrap_or_default();
        let standard = PuzzleTarget { with: target.mechanics(), ..PuzzleTarget::STANDARD };
        let holds = |&size: &Size| {
            let resists = |least: Resistance| {
                Standard::of(standard, size).is_some_and(|own| 1.5 * own.resistance >= least.into())
            };
            standard.check(size).is_ok()
                && standard.least(size).meets(target.least(size))
                && target.resistance.is_none_or(resists)
        };
        let most = target.mechanics().map_or(Size::MAX_ROOMS, |_| Standard::MAX_ROOMS);
        let sized =
            |rooms: u8| Size::new(rooms, target.usual_colors(rooms)).unwrap_or(Size::usual(rooms));
        (rooms.min(most)..=most).map(sized).find(holds).unwrap_or(sized(most))
    }

    /// The request whose level should take `time`, judging only by its number of rooms. `time` is the
    /// logarithm of seconds.
    fn request_for(self, time: f64, tries: usize, model: &Model) -> Request {
        let Self { seed, target, search, policy, puzzle, danger, .. } = self;
        let size = self.size.unwrap_or_else(|| self.size_for(model.rooms_for(time)));
        // If the intensity is at the end of its range, each try is moved in a little, so that it gives a new
        // level.
        let margin = tries as f32 / 999.0;
        let share = USUAL_INTENSITY + (time - model.usual_time(size.rooms())) / SLOPE;
        let intensity = Intensity::of((share as f32).clamp(margin, 1.0 - margin));
        Request {
            player: None,
            theme: self.theme,
            seed,
            size,
            search,
            policy,
            intensity: Some(intensity),
            puzzle: puzzle.map(|puzzle| puzzle.graded(size, intensity.share())),
            danger: danger.or(puzzle.map(|_| danger_for(target))).unwrap_or_default(),
        }
    }

    #[doc(hidden)]
    pub fn steer_with(
        self,
        model: &Model,
        cancel: &Cancel,
        mut report: impl FnMut(Report),
    ) -> Result<Steered, GenerateError> {
        let miss = |score: Score| (score.points() - self.target.points()).abs();
        let wanted = model.time_of(self.target);
        // Each level that is tried shows how far off the request was. The next request is corrected by the
        // mean of those errors.
        // Generator 3's levels take longer than others of their size, and more so with each mechanic.
        let mechanics = self.puzzle.and_then(PuzzleTarget::mechanics);
        let slower = mechanics.map_or(0.0, |with| {
            PER_MECHANIC * f64::from(u8::from(with.drafts) + u8::from(with.cell))
        });
        let mut guesses = vec![wanted - slower];
        let mut best: Option<Steered> = None;
        loop {
            let time = guesses.iter().sum::<f64>() / guesses.len() as f64;
            let mut request = self.request_for(time, guesses.len(), model);
            let mut level = generate_reporting(request, cancel, &mut report);
            if matches!(level, Err(GenerateError::FellShort { .. }))
                && request.puzzle != self.puzzle
            {
                request.puzzle = self.puzzle;
                level = generate_reporting(request, cancel, &mut report);
            }
            let level = level?;
            let score = model.rate(&level).map_or(Score::new(0.0), |rating| rating.overall);
            let tried = Steered { request, level, score, is_near: miss(score) <= TOLERANCE };
            let nearest =
                best.take().filter(|best| miss(best.score) <= miss(score)).unwrap_or(tried);
            if nearest.is_near || guesses.len() == MOST_TRIES {
                return Ok(nearest);
            }
            best = Some(nearest);
            let share =
                request.intensity.map_or(USUAL_INTENSITY, |intensity| intensity.share().into());
            let asked = model.usual_time(request.size.rooms()) + SLOPE * (share - USUAL_INTENSITY);
            guesses.push(asked + wanted - model.time_of(score));
        }
    }
}

/// Size and intensity alone cannot give the easiest and hardest levels, so those get fewer or more enemies.
fn danger_for(target: Score) -> Danger {
    match target.points() {
        ..20.0 => Danger::None,
        ..35.0 => Danger::Low,
        ..75.0 => Danger::Usual,
        ..85.0 => Danger::High,
        _ => Danger::Deadly,
    }
}

impl Steered {
    /// What to tell the user if the target was missed.
    #[doc(hidden)]
    pub fn shortfall(&self, target: Score) -> Option<String> {
        let size = self.request.size;
        let score = self.score;
        (!self.is_near).then(|| format!("difficulty {target} was out of reach with {} rooms and {} colors; the nearest found is {score}", size.rooms(), size.colors()))
    }
}
