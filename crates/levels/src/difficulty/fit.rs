//! Fits a model by ridge regression, and measures it on levels that it has not seen.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::model::{FORMAT, MIDDLE_ROOMS, Model, Regression, SPREAD, Span, VERSION, input};
use super::variables::{Variable, Variables};
use crate::graph::{PuzzleTarget, Size};
use crate::level::Level;

/// A fit needs more levels than there are variables.
pub(crate) const LEAST_LEVELS: usize = 30;
/// The width of the puzzle score's curve, in the logarithm of moves. A puzzle that scores 20 takes half
/// as many moves as one that scores 50.
const MOVE_SPREAD: f64 = 0.5;
/// The moves that the explorer wastes on the standard puzzle of the middle size.
const STANDARD_WASTE: u32 = 1;
const FOLDS: usize = 5;
const PENALTIES: [f64; 6] = [0.01, 0.1, 1.0, 3.0, 10.0, 100.0];

/// One level's variables, and how long it took the pilots who finished it.
#[derive(Clone)]
pub struct Sample {
    pub variables: Variables,
    /// Whether it has a draft or the cell.
    pub has_mechanics: bool,
    /// The mean logarithm of the seconds that each pilot took.
    pub time: f64,
    /// The mean logarithm of the moves that each pilot made.
    pub moves: f64,
}

/// What it took one pilot to finish a level, over all attempts.
#[derive(Clone, Copy)]
pub struct Completion {
    pub seconds: f32,
    /// How many times a button, a socket or a draft was used.
    pub uses: u32,
}

impl Sample {
    /// `None` if nobody finished the level, or if it cannot be finished.
    pub fn of(level: &Level, completions: &[Completion]) -> Option<Self> {
        Some(Self {
            has_mechanics: level.has_mechanics(),
            ..Self::new(Variables::of(level)?, completions)?
        })
    }

    pub(super) fn new(variables: Variables, completions: &[Completion]) -> Option<Self> {
        let mean_log = |of: fn(&Completion) -> f64| {
            completions.iter().map(|one| libm::log(of(one).max(1.0))).sum::<f64>()
                / completions.len() as f64
        };
        let time = mean_log(|one| one.seconds.into());
        let moves = mean_log(|one| one.uses.into());
        (!completions.is_empty()).then_some(Self { variables, has_mechanics: false, time, moves })
    }
}

/// A model, with its mean absolute errors in seconds from cross-validation.
pub struct Fitted {
    pub model: Model,
    pub error: f64,
    pub baseline_error: f64,
}

/// Ridge regression. Each input is first scaled to unit variance, so that one penalty suits them all.
pub(super) fn ridge(samples: &[&Sample], variables: &[Variable], penalty: f64) -> Regression {
    let raw = DMatrix::from_fn(samples.len(), variables.len(), |row, column| {
        input(variables[column], samples[row].variables.get(variables[column]))
    });
    let means = raw.row_mean();
    let scales = raw.row_variance().map(|variance| variance.sqrt().max(1e-3));
    let scaled = DMatrix::from_fn(raw.nrows(), raw.ncols(), |row, column| {
        (raw[(row, column)] - means[column]) / scales[column]
    });
    let times = DVector::from_fn(samples.len(), |row, _| samples[row].time);
    let gram =
        scaled.tr_mul(&scaled) + DMatrix::identity(variables.len(), variables.len()) * penalty;
    let solved = gram
        .cholesky()
        .expect("a penalty makes it positive definite")
        .solve(&scaled.tr_mul(&times.add_scalar(-times.mean())));
    let weights = solved.component_div(&scales.transpose());
    Regression {
        intercept: times.mean() - means.tr_dot(&weights),
        weights: variables.iter().copied().zip(weights.iter().copied()).collect(),
    }
}

/// The mean of `loss(predicted, true)` over every sample, each predicted by a fit to the other folds.
fn held_out(
    samples: &[&Sample],
    fit: impl Fn(&[&Sample]) -> Regression,
    loss: fn(f64, f64) -> f64,
) -> f64 {
    let fold_loss = |fold: usize| {
        let rest: Vec<&Sample> = samples
            .iter()
            .enumerate()
            .filter(|(index, _)| index % FOLDS != fold)
            .map(|(_, &sample)| sample)
            .collect();
        let regression = fit(&rest);
        samples
            .iter()
            .skip(fold)
            .step_by(FOLDS)
            .map(|sample| loss(regression.predict(|name| sample.variables.get(name)), sample.time))
            .sum::<f64>()
    };
    (0..FOLDS).map(fold_loss).sum::<f64>() / samples.len() as f64
}

fn tuned(samples: &[&Sample], variables: &[Variable]) -> Regression {
    let loss = |&penalty: &f64| {
        held_out(samples, |rest| ridge(rest, variables, penalty), |a, b| (a - b) * (a - b))
    };
    ridge(
        samples,
        variables,
        PENALTIES.into_iter().min_by(|a, b| loss(a).total_cmp(&loss(b))).unwrap_or(1.0),
    )
}

/// Fits the puzzle's difficulty to the number of moves made, because flight time depends more on a cave's size
/// than on its puzzle. The result is then shifted to the scale of time, so that the standard puzzle of the
/// middle size lands on `middle`.
fn puzzle_regression(samples: &[&Sample], middle: f64) -> Regression {
    let by_moves: Vec<Sample> =
        samples.iter().map(|&sample| Sample { time: sample.moves, ..sample.clone() }).collect();
    let mut weights = tuned(&by_moves.iter().collect::<Vec<&Sample>>(), Variable::PUZZLE).weights;
    for weight in weights.values_mut() {
        *weight *= SPREAD / MOVE_SPREAD;
    }
    let standard = Variables::default()
        .with_measures(Ok(PuzzleTarget::STANDARD.least(Size::usual(MIDDLE_ROOMS))));
    let unplaced = Regression { intercept: 0.0, weights };
    Regression {
        intercept: middle
            - unplaced.predict(|name| {
                standard.get(name).max(STANDARD_WASTE * u32::from(name == Variable::WastedMoves))
            }),
        ..unplaced
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "a fit needs completed flights on at least {LEAST_LEVELS} different levels, and there are {0}"
)]
pub struct TooFewLevels(usize);

pub fn fit(samples: &[Sample], simulated: bool) -> Result<Fitted, TooFewLevels> {
    if samples.len() < LEAST_LEVELS {
        return Err(TooFewLevels(samples.len()));
    }
    let samples: Vec<&Sample> = samples.iter().collect();
    // The penalty is chosen again inside each fold, so the error is that of the whole method.
    let error = |variables: &[Variable]| {
        held_out(
            &samples,
            |rest| tuned(rest, variables),
            |a, b| (libm::exp(a) - libm::exp(b)).abs(),
        )
    };
    // Drafts and the cell make a level take much longer. So if there are enough levels without them, only those
    // levels set the scale.
    let mut plain: Vec<&Sample> =
        samples.iter().copied().filter(|sample| !sample.has_mechanics).collect();
    if plain.len() < LEAST_LEVELS {
        plain.clone_from(&samples);
    }
    let overall = tuned(&samples, Variable::OVERALL);
    let [flight, rooms_only] =
        [Variable::FLIGHT, &[Variable::Rooms]].map(|variables| tuned(&plain, variables));
    let span = |&name: &Variable| {
        let (least, most) =
            samples.iter().map(|sample| sample.variables.get(name)).minmax().into_option()?;
        Some((name, Span { least, most }))
    };
    let puzzle = puzzle_regression(&samples, rooms_only.predict(|_| MIDDLE_ROOMS.into()));
    Ok(Fitted {
        model: Model {
            format: FORMAT.to_owned(),
            version: VERSION,
            simulated,
            levels: samples.len(),
            spread: SPREAD,
            overall,
            puzzle,
            flight,
            rooms_only,
            fitted_on: Variable::OVERALL.iter().filter_map(span).collect(),
        },
        error: error(Variable::OVERALL),
        baseline_error: error(&[Variable::Rooms]),
    })
}

/// Spearman's correlation, which says how well predictions put levels in order.
pub fn rank_correlation(points: &[(f64, f64)]) -> f64 {
    let rank = |value: f64, of: fn(&(f64, f64)) -> f64| {
        points.iter().map(|other| f64::from(of(other).total_cmp(&value) as i8)).sum::<f64>()
    };
    let ranks: Vec<[f64; 2]> = points
        .iter()
        .map(|point| [rank(point.0, |point| point.0), rank(point.1, |point| point.1)])
        .collect();
    let product = |a: usize, b: usize| ranks.iter().map(|rank| rank[a] * rank[b]).sum::<f64>();
    product(0, 1) / (product(0, 0) * product(1, 1)).sqrt()
}
