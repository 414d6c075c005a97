//! Fits a model by ridge regression, and measures it on levels that it has not seen.

use clap::ValueEnum;
use nalgebra::{DMatrix, DVector};

use super::model::{FORMAT, Model, Regression, VERSION, input};
use super::variables::{Variable, Variables};

/// About two for each variable.
pub(crate) const LEAST_LEVELS: usize = 30;
const FOLDS: usize = 5;
const PENALTIES: [f64; 6] = [0.01, 0.1, 1.0, 3.0, 10.0, 100.0];

/// One level.
#[derive(Clone)]
pub(crate) struct Sample {
    pub variables: Variables,
    /// The mean logarithm of the seconds that each pilot took.
    pub time: f64,
}

impl Sample {
    /// `None` with no times.
    pub fn new(variables: Variables, seconds: &[f32]) -> Option<Self> {
        let time = seconds.iter().map(|&seconds| libm::log(seconds.max(1.0).into())).sum::<f64>()
            / seconds.len() as f64;
        (!seconds.is_empty()).then_some(Self { variables, time })
    }
}

/// Mean absolute errors in seconds, by cross-validation.
pub(crate) struct Fitted {
    pub model: Model,
    pub error: f64,
    pub baseline_error: f64,
}

/// Inputs are scaled to unit variance, so that one penalty suits them all.
pub(super) fn ridge(samples: &[&Sample], variables: &[Variable], penalty: f64) -> Regression {
    let raw = DMatrix::from_fn(samples.len(), variables.len(), |row, column| {
        input(variables[column], samples[row].variables.get(variables[column]))
    });
    let (means, scales) =
        (raw.row_mean(), raw.row_variance().map(|variance| variance.sqrt().max(1e-3)));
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

#[derive(Debug, thiserror::Error)]
#[error(
    "a fit needs completed flights on at least {LEAST_LEVELS} different levels, and there are {0}"
)]
pub(crate) struct TooFewLevels(usize);

pub(crate) fn fit(samples: &[Sample], simulated: bool) -> Result<Fitted, TooFewLevels> {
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
    let [overall, puzzle, flight, rooms_only] =
        [Variable::value_variants(), Variable::PUZZLE, Variable::FLIGHT, &[Variable::Rooms]]
            .map(|variables| tuned(&samples, variables));
    Ok(Fitted {
        model: Model {
            format: FORMAT.to_owned(),
            version: VERSION,
            simulated,
            levels: samples.len(),
            overall,
            puzzle,
            flight,
            rooms_only,
        },
        error: error(Variable::value_variants()),
        baseline_error: error(&[Variable::Rooms]),
    })
}
