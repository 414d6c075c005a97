//! The predictor: regressions from a level's variables to the time that it takes, and from that to a score.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::LazyLock;

use rescue_platform::json::{self, FormatError, Header};
use rescue_platform::storage::{self, FileError};
use serde::{Deserialize, Serialize};

use super::variables::{Variable, Variables};
use crate::graph::{MeasureError, RoomGraph, Size};
use crate::level::Level;
use crate::level::puzzle::MOST_SOLUTIONS;

pub(super) const FORMAT: &str = "rescue-elite-model";
/// Version 2 adds depth, plans and forks as variables, and states its spread. Version 3 adds wasted moves,
/// and the ranges that it was fitted on.
pub(super) const VERSION: u32 = 3;
/// The usual time of a level of this many rooms scores 50.
pub(super) const MIDDLE_ROOMS: u8 = 8;
/// The score is a logistic curve in the logarithm of time, and this is its width in a new model. A level
/// that scores 20 takes a third of the time of one that scores 50, and one that scores 80 takes three times
/// as long.
pub(super) const SPREAD: f64 = 0.8;

fn spread_of_version_1() -> f64 {
    0.4
}

fn is_spread_of_version_1(spread: &f64) -> bool {
    *spread == spread_of_version_1()
}

/// A difficulty from 0 to 100, to one decimal.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(from = "f64")]
pub struct Score(f64);

impl From<f64> for Score {
    fn from(points: f64) -> Self {
        Self::new(points)
    }
}

impl Score {
    /// The nearest score to `points`.
    pub fn new(points: f64) -> Self {
        Self(if points.is_nan() { 0.0 } else { (points.clamp(0.0, 100.0) * 10.0).round() / 10.0 })
    }

    /// From 0 to 100.
    pub fn points(self) -> f64 {
        self.0
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0}", self.0)
    }
}

/// How hard a level is predicted to be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rating {
    /// The difficulty of the puzzle and the cave together.
    pub overall: Score,
    /// The difficulty of the puzzle, judged by its depth, plans, forks and resistance alone.
    pub puzzle: Score,
    /// The difficulty of the flight, judged by the route's length, the clearance and the enemies alone.
    pub flight: Score,
    /// The time to a first completion, over all attempts.
    pub seconds: f64,
}

/// The logarithm of seconds, as a sum of weights times inputs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Regression {
    pub intercept: f64,
    pub weights: BTreeMap<Variable, f64>,
}

/// A variable as the regression takes it. A death costs a whole attempt, so each further enemy multiplies the
/// time. The other variables only add to it.
pub(super) fn input(variable: Variable, count: u32) -> f64 {
    if variable == Variable::Enemies { count.into() } else { libm::log1p(count.into()) }
}

impl Regression {
    pub fn predict(&self, variable: impl Fn(Variable) -> u32) -> f64 {
        self.intercept
            + self
                .weights
                .iter()
                .map(|(&name, weight)| weight * input(name, variable(name)))
                .sum::<f64>()
    }
}

/// Predicts difficulty. `difficulty fit` makes one from play logs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub(super) format: String,
    pub(super) version: u32,
    pub(super) simulated: bool,
    pub(super) levels: usize,
    #[serde(default = "spread_of_version_1", skip_serializing_if = "is_spread_of_version_1")]
    pub(super) spread: f64,
    pub(super) overall: Regression,
    pub(super) puzzle: Regression,
    pub(super) flight: Regression,
    pub(super) rooms_only: Regression,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) fitted_on: BTreeMap<Variable, Span>,
}

/// The least and the most of a variable, among the levels of a fit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Span {
    pub least: u32,
    pub most: u32,
}

impl Model {
    /// Fitted to simulated flights of the puzzled autopilot, and to no human play.
    pub fn built_in() -> &'static Self {
        static MODEL: LazyLock<Model> = LazyLock::new(|| {
            Model::parse(include_str!("../../assets/models/difficulty.json"))
                .expect("a test reads the model")
        });
        &MODEL
    }

    /// Reads a model file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        Self::parse(&storage::read_text(path)?).map_err(|cause| FileError::new(path, cause))
    }

    fn parse(text: &str) -> Result<Self, FormatError> {
        Header::read(text)?.expect(FORMAT, VERSION)?;
        json::from_text(text)
    }

    #[doc(hidden)]
    pub fn to_json(&self) -> String {
        json::to_text(self, 3)
    }

    /// Whether it was fitted to the autopilot, and not to people.
    pub fn is_simulated(&self) -> bool {
        self.simulated
    }

    /// `None` for a level that cannot be finished.
    pub fn rate(&self, level: &Level) -> Option<Rating> {
        Variables::of(level).map(|variables| self.rating(&variables))
    }

    /// A regression cannot be trusted on levels unlike those that it was fitted on. So each variable is clamped
    /// to its fitted range. If the route's length had to be clamped, the time is scaled to make up for that.
    #[doc(hidden)]
    pub fn rating(&self, variables: &Variables) -> Rating {
        let held = |name: Variable| {
            let value = variables.get(name);
            self.fitted_on.get(&name).map_or(value, |span| value.max(span.least).min(span.most))
        };
        let beyond = |name: Variable| input(name, variables.get(name)) - input(name, held(name));
        let [overall, flight] = [&self.overall, &self.flight]
            .map(|regression| regression.predict(held) + beyond(Variable::RouteLength));
        let puzzle = self.puzzle.predict(held);
        Rating {
            overall: self.score(overall),
            puzzle: self.score(puzzle),
            flight: self.score(flight),
            seconds: libm::exp(overall),
        }
    }

    /// The difficulty of the puzzle alone. `None` for a graph with no solution, or whose depth is too costly to find.
    pub fn rate_graph(&self, graph: &RoomGraph) -> Option<Score> {
        let measures = graph.measures(graph.people());
        MeasureError::depth_in(measures)?;
        let solutions = graph.solutions(MOST_SOLUTIONS);
        let variables = Variables::of_puzzle(graph, &solutions).with_measures(measures);
        Some(self.rating(&variables.with_waste(graph.explorer_runs(graph.people()))).puzzle)
    }

    /// The logarithm of the seconds that a level of this many rooms usually takes.
    #[doc(hidden)]
    pub fn usual_time(&self, rooms: u8) -> f64 {
        self.rooms_only.predict(|_| rooms.into())
    }

    fn score(&self, time: f64) -> Score {
        Score::new(100.0 / (1.0 + libm::exp((self.usual_time(MIDDLE_ROOMS) - time) / self.spread)))
    }

    /// The logarithm of the seconds that `score` stands for.
    pub(super) fn time_of(&self, score: Score) -> f64 {
        let points = score.0.clamp(0.5, 99.5);
        self.usual_time(MIDDLE_ROOMS) + self.spread * libm::log(points / (100.0 - points))
    }

    /// The number of rooms whose usual time is nearest to `time`, which is a logarithm.
    pub(super) fn rooms_for(&self, time: f64) -> u8 {
        let miss = |&rooms: &u8| (self.usual_time(rooms) - time).abs();
        (2..=Size::MAX_ROOMS).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(MIDDLE_ROOMS)
    }
}
