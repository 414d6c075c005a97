//! `check`: prints the checker's verdict on levels.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::failure::Failure;
use super::{input, output};
use crate::level::{Finding, check};
use crate::threads;

#[derive(clap::Args)]
pub(super) struct Check {
    /// Native files, classic files or level codes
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
    /// Always null: nothing predicts difficulty.
    difficulty: Option<f32>,
    findings: Vec<Explained>,
}

#[derive(Serialize)]
struct Explained {
    #[serde(flatten)]
    finding: Finding,
    severity: &'static str,
    message: String,
}

/// Holds the place of a level that cannot be read, so that lines still match inputs.
#[derive(Serialize)]
struct Unreadable {
    level: String,
    error: String,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        let mut all_well = true;
        let mut levels = self.levels.iter();
        threads::in_order(
            &self.levels,
            None,
            |path| verdict(path),
            |verdict| {
                let level =
                    levels.next().map(|path| path.display().to_string()).unwrap_or_default();
                all_well &= verdict
                    .as_ref()
                    .is_ok_and(|verdict| if self.fair { verdict.fair } else { verdict.passes });
                match verdict {
                    Ok(verdict) if self.json => output::json_line(&verdict),
                    Ok(verdict) => output::line(verdict),
                    Err(failure) => {
                        if let (true, Failure::Error(error)) = (self.json, &failure) {
                            output::json_line(&Unreadable { level, error: error.clone() })?;
                        }
                        failure.report();
                        Ok(())
                    }
                }
            },
        )?;
        Failure::unless(all_well)
    }
}

fn verdict(path: &Path) -> Result<Verdict, Failure> {
    let level = input::level(path)?;
    let report = check(&level);
    let explain = |&finding: &Finding| Explained {
        finding: Finding { at: finding.at + level.corner(), ..finding },
        severity: if finding.kind.is_error() { "error" } else { "unfair" },
        message: finding.kind.to_string(),
    };
    Ok(Verdict {
        level: path.display().to_string(),
        passes: report.passes(),
        fair: report.is_fair(),
        solvable: report.solvable,
        all_rescuable: report.all_rescuable,
        traps: report.traps,
        clearance: report.clearance,
        difficulty: None,
        findings: report.findings.iter().map(explain).collect(),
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
