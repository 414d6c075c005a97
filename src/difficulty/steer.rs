//! Finds a level of a given difficulty, by trying a few intensities.

use super::{Model, Score};
use crate::generate::{GenerateError, Report, Request, generate_reporting};
use crate::graph::{Policy, PuzzleTarget, Search, Size};
use crate::level::{Danger, Intensity, Level};
use crate::threads::Cancel;

/// A level within this many points is taken.
const TOLERANCE: f64 = 5.0;
const MOST_TRIES: usize = 8;
/// The intensity of a usual level, and the rise in the logarithm of time from no intensity to full.
const USUAL_INTENSITY: f64 = 0.45;
const SLOPE: f64 = 1.3;

/// A request for a difficulty.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aim {
    /// Picks one of the levels that fit.
    pub seed: u64,
    /// The difficulty wanted.
    pub target: Score,
    /// With none, the size is chosen to suit the target.
    pub size: Option<Size>,
    /// As in a [`Request`].
    pub search: Search,
    /// As in a [`Request`].
    pub policy: Option<Policy>,
    /// As in a [`Request`].
    pub puzzle: Option<PuzzleTarget>,
    /// With none, it is the usual.
    pub danger: Option<Danger>,
}

/// The level nearest to a target. Its code names it whatever the model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Steered {
    /// What makes it again.
    pub request: Request,
    /// It has passed every rule of the checker.
    pub level: Level,
    /// Its predicted difficulty.
    pub score: Score,
    /// Whether that is within 5 points of the target.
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
        }
    }

    /// The same aim and model always give the same level.
    pub fn steer(self, model: &Model) -> Result<Steered, GenerateError> {
        self.steer_with(model, &Cancel::default(), |_| {})
    }

    /// The usual size of `rooms`, or the next larger whose standard holds what the puzzle asks for.
    fn size_for(self, rooms: u8) -> Size {
        let holds = |&size: &Size| {
            self.puzzle
                .is_none_or(|target| PuzzleTarget::STANDARD.least(size).meets(target.least(size)))
        };
        let largest = Size::usual(Size::MAX_ROOMS);
        (rooms..=Size::MAX_ROOMS).map(Size::usual).find(holds).unwrap_or(largest)
    }

    pub(crate) fn steer_with(
        self,
        model: &Model,
        cancel: &Cancel,
        mut report: impl FnMut(Report),
    ) -> Result<Steered, GenerateError> {
        let Self { seed, target, search, policy, puzzle, .. } = self;
        let size = self.size.unwrap_or_else(|| self.size_for(model.rooms_for(target)));
        let miss = |score: Score| (score.points() - target.points()).abs();
        // Each level tried says at what intensity the target would lie, and the next goes by their mean.
        let mut guesses = vec![
            USUAL_INTENSITY + (model.time_of(target) - model.usual_time(size.rooms())) / SLOPE,
        ];
        let mut best: Option<Steered> = None;
        loop {
            // A small offset keeps two tries at the end of the range from being the same level.
            let margin = guesses.len() as f32 / 999.0;
            let intensity = Intensity::of(
                ((guesses.iter().sum::<f64>() / guesses.len() as f64) as f32)
                    .clamp(margin, 1.0 - margin),
            );
            let request = Request {
                seed,
                size,
                search,
                policy,
                intensity: Some(intensity),
                puzzle,
                danger: self.danger.unwrap_or_default(),
            };
            let level = generate_reporting(request, cancel, &mut report)?;
            let score = model.rate(&level).map_or(Score::new(0.0), |rating| rating.overall);
            let tried = Steered { request, level, score, is_near: miss(score) <= TOLERANCE };
            let nearest =
                best.take().filter(|best| miss(best.score) <= miss(score)).unwrap_or(tried);
            if nearest.is_near || guesses.len() == MOST_TRIES {
                return Ok(nearest);
            }
            best = Some(nearest);
            guesses.push(
                f64::from(intensity.share())
                    + (model.time_of(target) - model.time_of(score)) / SLOPE,
            );
        }
    }
}

impl Steered {
    /// What to tell the user if the target was missed.
    pub(crate) fn shortfall(&self, target: Score) -> Option<String> {
        let (size, score) = (self.request.size, self.score);
        (!self.is_near).then(|| format!("difficulty {target} was out of reach with {} rooms and {} colors; the nearest found is {score}", size.rooms(), size.colors()))
    }
}
