//! `check` on a study: every problem of its file, and of its levels.

use std::fmt;
use std::path::Path;

use itertools::Itertools;
use serde::Serialize;

use crate::level::check;
use crate::storage::FileError;
use crate::study::protocol::Reading;

#[derive(Serialize)]
pub(super) struct Verdict {
    study: String,
    pub passes: bool,
    /// Whether all its levels are.
    pub fair: bool,
    problems: Vec<String>,
    warnings: Vec<String>,
    #[serde(skip)]
    outline: String,
}

impl Verdict {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        let Reading { study, mut problems, mut warnings } = Reading::of(path)?;
        warnings.extend(study.addresses.warnings());
        let mut fair = true;
        for entry in study.levels().unique_by(|entry| std::sync::Arc::as_ptr(&entry.level)) {
            let report = check(&entry.level);
            let causes =
                report.findings.iter().map(|finding| finding.kind.to_string()).unique().join("; ");
            fair &= report.is_fair();
            if !report.passes() {
                problems
                    .push(format!("the level {} cannot always be finished: {causes}", entry.name));
            } else if !report.is_fair() {
                warnings.push(format!("the level {} is not fair: {causes}", entry.name));
            }
        }
        #[cfg(feature = "game")]
        let font = crate::game::Typefaces::for_study(&study, |warning| {
            warnings.push(format!("on the desktop: {warning}"))
        });
        #[cfg(not(feature = "game"))]
        let font = study.font.as_deref().map(crate::storage::read_bytes).transpose();
        problems.extend(font.err().map(|error| error.to_string()));
        let passes = problems.is_empty();
        let outline =
            format!("conditions {}, levels {}", study.conditions.len(), study.levels().count());
        Ok(Self {
            study: path.display().to_string(),
            passes,
            fair: passes && fair,
            problems,
            warnings,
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
        for (number, problem) in (1..).zip(&self.problems) {
            write!(f, "\n  {number}. error: {problem}")?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\n  warning: {warning}"))
    }
}
