//! Turns play logs into a first page, a page for each cave, their figures and tidy tables.

mod analysis;
mod caves;
mod charts;
mod choices;
mod codebook;
mod colors;
mod comparison_charts;
mod comparison_table;
mod comparisons;
pub mod confounds;
mod exclusions;
pub mod figure;
mod findings;
mod folder;
mod markup;
mod measured;
mod measures;
mod methods;
pub mod metrics;
mod move_charts;
mod move_table;
mod page;
mod payments;
mod pilots;
pub mod plot;
pub mod recruits;
pub mod recruits_table;
mod section;
pub mod served_folder;
mod shared_caves;
mod statistics;
mod summary;
mod survey;
mod survival;
pub mod table;
mod tables;
#[cfg(test)]
mod tests;
mod times;
mod trouble;

use std::path::PathBuf;

use itertools::Itertools;
use rayon::prelude::*;
use rescue_platform::storage::FileError;
use rescue_study::dataset::{Dataset, PATH_STEP};

use self::analysis::{Analysis, puzzle_graphs};
pub use self::exclusions::Exclusions;
use self::folder::Folder;
use self::page::Contents;
use self::pilots::{LevelNames, PilotsCompared};
use self::recruits::Register;
use self::section::Section;
pub use self::statistics::{deviation, mean};

/// What to report on, and where to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReportRequest {
    /// Native or classic logs, and folders of them.
    pub logs: Vec<PathBuf>,
    /// The folder for the report.
    pub out: PathBuf,
    /// The folder of the levels that classic logs name.
    pub levels: Option<PathBuf>,
    /// Ticks between the points that are kept of a path, from 1 to 60.
    pub path_step: u32,
    /// Whether a report in `out` may be replaced. Its pages and figures are removed, and other files stay.
    pub force: bool,
    /// Who is left out.
    pub exclusions: Exclusions,
    /// Whether the CSV files begin with a byte-order mark, which Excel needs for text that is not ASCII.
    pub byte_order_mark: bool,
    /// A file for the table of whom to pay. It has recruiters' IDs, so keep it out of `out`.
    pub payments: Option<PathBuf>,
}

/// What a report covers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReportSummary {
    /// The page.
    pub page: PathBuf,
    /// The attempts in it, each counted once.
    pub attempts: usize,
}

impl ReportRequest {
    /// A request that keeps ten points of a path for each second, and replaces no file.
    pub fn new(logs: Vec<PathBuf>, out: impl Into<PathBuf>) -> Self {
        Self {
            logs,
            out: out.into(),
            levels: None,
            path_step: PATH_STEP,
            force: false,
            exclusions: Exclusions::default(),
            byte_order_mark: false,
            payments: None,
        }
    }

    /// Writes the report. `warn` hears of each log that is skipped and each level that is missing.
    pub fn write(&self, mut warn: impl FnMut(&str)) -> Result<ReportSummary, FileError> {
        let mut dataset = Dataset::with_levels_in(
            self.levels.as_deref(),
            &self.logs,
            self.path_step.clamp(1, 60),
        );
        // A server's folder has its logs in `logs`, and either may be named.
        let folders = self
            .logs
            .iter()
            .map(|path| path.parent().filter(|_| path.ends_with("logs")).unwrap_or(path));
        let folders = folders.unique().collect_vec();
        let mut registers: Vec<Register> = Vec::new();
        for folder in &folders {
            match Register::in_folder(folder) {
                Ok(register) => registers.extend(register),
                Err(error) => dataset.warnings.push(error.to_string()),
            }
        }
        dataset.warnings.extend(registers.iter().flat_map(Register::repeated_recruits));
        if let Some(path) = &self.payments {
            let table = payments::table(path, &folders, &dataset, &mut warn)?;
            Folder::of(self).write_table_at(path, &table)?;
        }
        let withdrawals: u64 = registers.iter().map(|register| register.withdrawals).sum();
        let excluded = self.exclusions.apply(&mut dataset);
        survey::separate_scales(&mut dataset);
        for warning in &dataset.warnings {
            warn(warning);
        }
        if dataset.files == 0 {
            return Err(FileError::new(&self.out, NoLogs));
        }
        let plans = puzzle_graphs(&dataset, &mut warn);
        dataset.trace_moves(|level| plans[level.0].as_ref());
        let folder = Folder::of(self);
        let analysis = Analysis::new(&dataset, plans);
        let mut columns: Vec<codebook::Entry> = Vec::new();
        let mut explain_and_write = |name: &'static str, rows: Vec<u8>| {
            columns.extend(codebook::entries(name, &rows));
            folder.write_table(name, &rows)
        };
        // This table is written first, so that a folder with another report in it is refused before anything is
        // added.
        explain_and_write("attempts.csv", analysis.attempts())?;
        let sections = analysis.sections();
        let level_names = LevelNames::of(&dataset);
        let pilots = PilotsCompared::of(&analysis, &sections, &level_names);
        explain_and_write("events.csv", analysis.events())?;
        explain_and_write("paths.csv", analysis.paths())?;
        explain_and_write("scores.csv", analysis.scores(&sections))?;
        explain_and_write("answers.csv", analysis.answers())?;
        explain_and_write("comparisons.csv", comparison_table::comparisons(&sections, &pilots))?;
        explain_and_write("thinking.csv", analysis.thoughts())?;
        explain_and_write("levels.csv", analysis.levels())?;
        explain_and_write("moves.csv", analysis.moves())?;
        folder.write(move_table::GRAPHS, &analysis.graphs())?;
        folder.write_table("codebook.csv", &codebook::table(&columns))?;
        write_figures(&analysis, &sections, &folder)?;
        let contents = Contents {
            analysis: &analysis,
            sections: &sections,
            pilots: &pilots,
            excluded: &excluded,
            withdrawals,
        };
        folder.write(folder::PAGE, page::render(&contents, &columns).as_bytes())?;
        Ok(ReportSummary { page: self.out.join(folder::PAGE), attempts: dataset.runs.len() })
    }
}

/// The charts, and the pages and figures of the caves.
fn write_figures(
    analysis: &Analysis,
    sections: &[Section],
    folder: &Folder,
) -> Result<(), FileError> {
    let mut files: Vec<String> = Vec::new();
    for section in sections {
        files.extend(section.figures().map(|figure| figure.file.clone()));
        files.extend(caves::list_file(section));
        files.extend(section.caves.iter().flat_map(caves::Cave::files));
    }
    folder.make_room_for(&files)?;
    sections.par_iter().try_for_each(|section| {
        for figure in section.figures() {
            folder.write(&figure.file, figure.svg.as_bytes())?;
        }
        if let Some(file) = caves::list_file(section) {
            folder.write(&file, caves::list_page(section).as_bytes())?;
        }
        section.caves.par_iter().try_for_each(|cave| cave.write(analysis, section, folder))
    })
}

#[derive(Debug, thiserror::Error)]
#[error("was not written, since no play log could be read")]
struct NoLogs;
