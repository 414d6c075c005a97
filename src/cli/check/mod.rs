//! `check`: prints the checker's verdict on levels and studies.

mod spread;
mod study;

use std::fmt;
use std::path::{Path, PathBuf};

use rescue_levels::difficulty::variables::Variables;
use rescue_levels::difficulty::{Model, Score};
use rescue_levels::graph::{ExplorerRuns, MeasureError, Measures};
use rescue_levels::level::short_name;
use rescue_levels::level::{Finding, check};
use rescue_platform::storage;
use rescue_platform::threads;
use rescue_study::protocol::is_study;
use serde::Serialize;

use super::failure::Failure;
use super::{input, output};

#[derive(clap::Args)]
pub(super) struct Check {
    /// Level files (native, classic or Tiled), folders of them, level codes, or study files
    #[arg(value_name = "LEVEL", required = true)]
    levels: Vec<PathBuf>,
    /// Print one JSON object for each level
    #[arg(long)]
    json: bool,
    /// Fail on an unfair level too, and not only on one that cannot always be finished
    #[arg(long)]
    fair: bool,
}

#[derive(Serialize)]
struct Verdict {
    level: String,
    passes: bool,
    fair: bool,
    solvable: bool,
    all_rescuable: bool,
    traps: usize,
    clearance: Option<i32>,
    difficulty: Option<Score>,
    puzzle_difficulty: Option<Score>,
    flight_difficulty: Option<Score>,
    predicted_seconds: Option<f64>,
    model_is_simulated: bool,
    variables: Option<Variables>,
    findings: Vec<Explained>,
    depth: Option<u32>,
    plans: Option<u32>,
    forks: Option<u32>,
    resistance: Option<f64>,
    luck: Option<f64>,
    #[serde(skip)]
    explorer: Option<ExplorerRuns>,
    #[serde(skip)]
    measures: Result<Measures, MeasureError>,
}

#[derive(Serialize)]
struct Explained {
    #[serde(flatten)]
    finding: Finding,
    severity: &'static str,
    message: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Checked {
    Level(Box<Verdict>),
    Study(study::Verdict),
}

impl Checked {
    fn of(path: &Path, model: &Model) -> Result<Self, Failure> {
        match verdict(path, model) {
            Err(_)
                if path.is_file() && storage::read_text(path).is_ok_and(|text| is_study(&text)) =>
            {
                Ok(Self::Study(study::Verdict::of(path)?))
            }
            verdict => Ok(Self::Level(verdict?.into())),
        }
    }

    fn meets(&self, must_be_fair: bool) -> bool {
        let (passes, fair) = match self {
            Self::Level(verdict) => (verdict.passes, verdict.fair),
            Self::Study(verdict) => (verdict.passes, verdict.fair),
        };
        if must_be_fair { fair } else { passes }
    }
}

impl Check {
    pub fn run(mut self, model: &Model) -> Result<(), Failure> {
        self.levels = input::levels(&self.levels);
        let mut all_well = true;
        let mut levels = self.levels.iter();
        threads::in_order(
            &self.levels,
            None,
            |path| Checked::of(path, model),
            |checked| {
                let level = levels
                    .next()
                    .map(|path| short_name(path).display().to_string())
                    .unwrap_or_default();
                all_well &= checked.as_ref().is_ok_and(|checked| checked.meets(self.fair));
                match checked {
                    Ok(checked) if self.json => output::json_line(&checked),
                    Ok(Checked::Level(verdict)) => output::line(verdict),
                    Ok(Checked::Study(verdict)) => output::line(verdict),
                    Err(failure) => output::unreadable(level, failure, self.json),
                }
            },
        )?;
        Failure::unless(all_well)
    }
}

fn verdict(path: &Path, model: &Model) -> Result<Verdict, Failure> {
    let level = input::level(path)?;
    let report = check(&level);
    let variables = Variables::of(&level);
    let rating = variables.as_ref().map(|variables| model.rating(variables));
    let explain = |mut finding: Finding| {
        finding.at = finding.at + level.corner();
        let severity = if finding.kind.is_error() { "error" } else { "unfair" };
        Explained { finding, severity, message: finding.kind.to_string() }
    };
    Ok(Verdict {
        level: short_name(path).display().to_string(),
        passes: report.passes(),
        fair: report.is_fair(),
        solvable: report.solvable,
        all_rescuable: report.all_rescuable,
        traps: report.traps,
        clearance: report.clearance,
        difficulty: rating.map(|rating| rating.overall),
        puzzle_difficulty: rating.map(|rating| rating.puzzle),
        flight_difficulty: rating.map(|rating| rating.flight),
        predicted_seconds: rating.map(|rating| rating.seconds.round()),
        model_is_simulated: model.is_simulated(),
        variables,
        findings: report.findings.iter().copied().map(explain).collect(),
        depth: MeasureError::depth_in(report.measures),
        plans: report.measures.ok().map(|measures| measures.plans),
        forks: report.measures.ok().map(|measures| measures.forks),
        resistance: report.explorer.map(ExplorerRuns::rounded_resistance),
        luck: report.explorer.map(ExplorerRuns::luck),
        explorer: report.explorer,
        measures: report.measures,
    })
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self {
            Self { fair: true, .. } => "passes, and is fair",
            Self { passes: true, .. } => "passes, but is not fair",
            _ => "fails",
        };
        write!(f, "{}: {verdict}", self.level)?;
        self.clearance.iter().try_for_each(|clearance| write!(f, "; clearance {clearance} px"))?;
        if let (Some(overall), Some(puzzle), Some(flight)) =
            (self.difficulty, self.puzzle_difficulty, self.flight_difficulty)
        {
            write!(
                f,
                "; {}difficulty {overall} (puzzle {puzzle}, flight {flight})",
                if self.model_is_simulated { "simulated " } else { "" }
            )?;
        }
        match (self.measures, self.depth) {
            (Ok(measures), _) => write!(f, "; {measures}")?,
            (Err(MeasureError::NoWay), _) => {}
            (Err(_), Some(depth)) => write!(f, "; depth {depth}, with too many plans to count")?,
            (Err(_), None) => write!(f, "; too many ways to count its depth, plans and forks")?,
        }
        self.explorer.iter().try_for_each(|runs| write!(f, "; {runs}"))?;
        (1..).zip(&self.findings).try_for_each(
            |(number, Explained { finding, severity, message })| {
                write!(
                    f,
                    "\n  {number}. {severity} at ({}, {}): {message}",
                    finding.at.x, finding.at.y
                )
            },
        )
    }
}
