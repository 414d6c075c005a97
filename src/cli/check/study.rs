//! `check` on a study: every problem of its file, and of its levels.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use itertools::Itertools;
use rescue_levels::level::check;
use rescue_levels::level::puzzle_graph::{PuzzleGraph, Unsolved};
use rescue_platform::storage::FileError;
use rescue_study::protocol::{Reading, StudyLevel};
use serde::Serialize;

use super::spread::{Spread, sample};
use crate::cli::game::check_fonts;

#[derive(Serialize)]
pub(super) struct Verdict {
    study: String,
    pub passes: bool,
    /// Whether all of the study's levels are fair.
    pub fair: bool,
    problems: Vec<String>,
    warnings: Vec<String>,
    /// How many different levels were found in each folder, or in each list of its files.
    folders: BTreeMap<String, usize>,
    /// The spread of figures in each condition.
    spread: Vec<Spread>,
    #[serde(skip)]
    outline: String,
}

impl Verdict {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let Reading { study, mut problems, mut warnings } = Reading::of(path)?;
        warnings.extend(study.addresses.warnings());
        warnings.extend(study.playtest_warning());
        warnings.extend(study.design_warnings());
        let mut fair = true;
        let spread: Vec<Spread> = study
            .conditions
            .iter()
            .map(|condition| Spread::of(condition, &study, &mut problems))
            .collect();
        warnings.extend(Spread::warnings(&spread));
        for entry in study
            .practice
            .iter()
            .filter(|entry| matches!(entry.level(), Some(StudyLevel::Fresh(_))))
        {
            sample(entry, &study, &mut problems);
        }
        let fixed = study.levels().filter_map(|entry| match entry {
            StudyLevel::Fixed { name, level, .. } => Some((name, level)),
            StudyLevel::Fresh(_) => None,
        });
        for (name, level) in fixed.unique_by(|(_, level)| std::sync::Arc::as_ptr(level)) {
            let report = check(level);
            let causes =
                report.findings.iter().map(|finding| finding.kind.to_string()).unique().join("; ");
            fair &= report.is_fair();
            if !report.passes() {
                problems.push(format!("the level {name} cannot always be finished: {causes}"));
            } else if !report.is_fair() {
                warnings.push(format!("the level {name} is not fair: {causes}"));
            }
            if matches!(PuzzleGraph::of_helicopter(level), Err(Unsolved::TooLarge)) {
                warnings.push(format!("the level {name} is too large to solve, so it has no hints on the map and no measures of moves"));
            }
        }
        let font =
            check_fonts(&study, |warning| warnings.push(format!("on the desktop: {warning}")));
        problems.extend(font.err().map(|error| error.to_string()));
        let passes = problems.is_empty();
        let outline =
            format!("conditions {}, levels {}", study.conditions.len(), study.entries().count());
        Ok(Self {
            study: path.display().to_string(),
            passes,
            fair: passes && fair,
            problems,
            warnings,
            folders: study
                .folders
                .iter()
                .map(|(name, levels)| (name.clone(), levels.len()))
                .collect(),
            spread,
            outline,
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.passes {
            true => write!(f, "{}: passes; {}", self.study, self.outline)?,
            false => write!(f, "{}: fails", self.study)?,
        }
        for (folder, levels) in &self.folders {
            write!(f, "\n  levels found in {folder}: {levels}")?;
        }
        self.spread.iter().try_for_each(|spread| write!(f, "{spread}"))?;
        for (number, problem) in (1..).zip(&self.problems) {
            write!(f, "\n  {number}. error: {problem}")?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\n  warning: {warning}"))
    }
}
