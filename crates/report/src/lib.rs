//! Turns play logs into one page, its pictures and tidy tables.

mod charts;
mod choices;
mod codebook;
mod colors;
mod comparison_charts;
mod comparisons;
pub mod confounds;
mod exclusions;
mod findings;
mod folder;
mod maps;
mod markup;
mod measured;
mod measures;
mod methods;
pub mod metrics;
mod move_charts;
mod move_table;
mod page;
mod payments;
pub mod plot;
pub mod recruits;
pub mod recruits_table;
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

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::path::PathBuf;

use self::recruits::Register;
use itertools::Itertools;
use rayon::prelude::*;
use rescue_levels::level::Level;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::puzzle_graph::{PuzzleGraph, Unsolved};
use rescue_platform::storage::{self, FileError};
use rescue_platform::threads;
use rescue_study::dataset::{Dataset, LoggedLevel, PATH_STEP};
use rescue_study::protocol::Figures;
use rescue_study::run::{Cohort, LoggedLevelId, Run};

use self::charts::{Charts, Measure};
use self::choices::{Approach, Choices};
use self::colors::ConditionColors;
use self::comparisons::Experiment;
pub use self::exclusions::Exclusions;
use self::findings::Findings;
use self::folder::Folder;
use self::metrics::{Route, Score};
pub use self::statistics::{deviation, mean};
use self::trouble::Spot;

/// With more fresh caves than this, the page shows one of each condition.
const MOST_FRESH_SHOWN: usize = 8;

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
    /// Whether a report in `out` may be replaced. Its pictures are removed, and other files stay.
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

/// One for each logged level, if it is known and can be solved.
fn puzzle_graphs(dataset: &Dataset, mut warn: impl FnMut(&str)) -> Vec<Option<PuzzleGraph>> {
    let solve =
        |logged: &LoggedLevel| Some(PuzzleGraph::of_helicopter(&logged.known.as_ref()?.level));
    let solved: Vec<Option<Result<PuzzleGraph, Unsolved>>> =
        dataset.logged_levels.par_iter().map(solve).collect();
    for (logged, graph) in dataset.logged_levels.iter().zip(&solved) {
        if matches!(graph, Some(Err(Unsolved::TooLarge))) {
            warn(&format!(
                "the level {} is too large to solve, so moves.csv and the measures of moves leave it out",
                logged.name
            ));
        }
    }
    solved.into_iter().map(|graph| graph?.ok()).collect()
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
        let (folder, analysis) = (Folder::of(self), Analysis::new(&dataset, plans));
        let mut columns: Vec<codebook::Entry> = Vec::new();
        let mut explain_and_write = |name: &'static str, rows: Vec<u8>| {
            columns.extend(codebook::entries(name, &rows));
            folder.write_table(name, &rows)
        };
        // First, so that a folder with another report in it is refused before anything is added.
        explain_and_write("attempts.csv", analysis.attempts())?;
        let counted = || dataset.runs.iter().filter(|run| !run.visit.practice);
        let cohorts: BTreeSet<Cohort> = counted().map(Run::cohort).collect();
        let has_skills = cohorts.iter().filter_map(|cohort| cohort.skill()).count() > 1;
        let mut sections: Vec<Section> = Vec::new();
        for cohort in cohorts {
            let name = match cohort.skill() {
                Some(skill) if has_skills => format!("{}-{skill}", cohort.name()),
                _ => cohort.name().to_owned(),
            };
            let runs = counted().filter(|run| run.cohort() == cohort).collect();
            sections.push(analysis.section(runs, SectionName { cohort, name }));
        }
        explain_and_write("events.csv", analysis.events())?;
        explain_and_write("paths.csv", analysis.paths())?;
        explain_and_write("scores.csv", analysis.scores(&sections))?;
        explain_and_write("answers.csv", analysis.answers())?;
        explain_and_write("comparisons.csv", tables::comparisons(&sections))?;
        explain_and_write("thinking.csv", analysis.thoughts())?;
        explain_and_write("levels.csv", analysis.levels())?;
        explain_and_write("moves.csv", analysis.moves())?;
        folder.write(move_table::GRAPHS, &analysis.graphs())?;
        folder.write_table("codebook.csv", &codebook::table(&columns))?;
        let page = page::render(&analysis, &sections, &excluded, withdrawals, &columns);
        folder.write_page(&page, sections.iter().flat_map(Section::pictures))?;
        Ok(ReportSummary { page: self.out.join(folder::PAGE), attempts: dataset.runs.len() })
    }
}

/// Names one cohort's pictures.
struct SectionName {
    cohort: Cohort,
    /// What their files' names start with.
    name: String,
}

impl SectionName {
    fn figure(&self, title: &str, file: &str, bytes: Vec<u8>) -> Figure {
        let file = format!("{} {file}", self.name).to_lowercase().replace(' ', "-");
        Figure { title: title.to_owned(), file, bytes }
    }

    fn svg(&self, title: &str, stem: &str, svg: String) -> Figure {
        self.figure(title, &format!("{stem}.svg"), svg.into_bytes())
    }
}

/// A picture that is in the page, and in a file beside it.
struct Figure {
    title: String,
    file: String,
    bytes: Vec<u8>,
}

/// All that is said of one cohort.
struct Section<'a> {
    cohort: Cohort,
    name: String,
    scores: Vec<Score<'a>>,
    experiments: Vec<Experiment<'a>>,
    /// For each experiment.
    findings: Vec<Findings>,
    /// All of its attempts, on levels with a part or without.
    runs: Vec<&'a Run>,
    /// The levels that have no part, since each was one participant's own.
    unlisted: usize,
    charts: Vec<Figure>,
    best_moves: Option<Figure>,
    levels: Vec<LevelPart<'a>>,
}

impl Section<'_> {
    fn pictures(&self) -> impl Iterator<Item = &Figure> {
        let of_levels = (self.levels.iter()).flat_map(|part| {
            part.maps.iter().chain(&part.choice_maps).chain(&part.rooms).chain(&part.puzzle_graph)
        });
        self.charts
            .iter()
            .chain(self.findings.iter().flat_map(|found| &found.charts))
            .chain(&self.best_moves)
            .chain(of_levels)
    }
}

struct LevelPart<'a> {
    logged_level: LoggedLevelId,
    runs: Vec<&'a Run>,
    spots: Vec<Spot>,
    maps: Vec<Figure>,
    /// The tables of plans and forks, and their pictures.
    choices: maud::Markup,
    choice_maps: Vec<Figure>,
    rooms: Option<Figure>,
    puzzle_graph: Option<Figure>,
}

struct Analysis<'a> {
    dataset: &'a Dataset,
    /// For each level.
    puzzles: Vec<Option<Puzzle>>,
    plans: Vec<Option<PuzzleGraph>>,
    figures: Vec<Figures>,
    colors: ConditionColors<'a>,
}

impl<'a> Analysis<'a> {
    fn new(dataset: &'a Dataset, plans: Vec<Option<PuzzleGraph>>) -> Self {
        let puzzles = dataset
            .logged_levels
            .par_iter()
            .map(|logged| Puzzle::of(&logged.known.as_ref()?.level));
        let figures = dataset.logged_levels.par_iter().zip(&plans).map(|(logged, plans)| {
            let of_level = |level: &Level| match plans {
                Some(graph) => Figures::on(level, graph.flight_map()),
                None => Figures::of(level),
            };
            logged.known.as_ref().map(|known| of_level(&known.level)).unwrap_or_default()
        });
        Self {
            dataset,
            puzzles: puzzles.collect(),
            figures: figures.collect(),
            plans,
            colors: ConditionColors::of(dataset),
        }
    }

    fn level(&self, logged_level: LoggedLevelId) -> Option<&'a Level> {
        self.dataset.logged_level(logged_level).known.as_ref().map(|known| &known.level)
    }

    fn route(&self, run: &Run) -> Option<Route> {
        Route::of(run, self.level(run.logged_level)?, self.puzzles[run.logged_level.0].as_ref()?)
    }

    fn approach(&self, run: &Run) -> Approach {
        Approach::of(run, self.plans[run.logged_level.0].as_ref())
    }

    /// The levels of a study that each had only one of several participants, if there are too many to show.
    fn fresh_caves(
        &self,
        by_level: &BTreeMap<LoggedLevelId, Vec<&Run>>,
    ) -> BTreeSet<LoggedLevelId> {
        let is_own = |runs: &[&Run]| {
            runs.iter().map(|run| &run.participant).all_equal()
                && self.dataset.studies.contains_key(&runs[0].participant)
        };
        let own: BTreeSet<LoggedLevelId> =
            by_level.iter().filter(|(_, runs)| is_own(runs)).map(|(&level, _)| level).collect();
        let has_several = !own.iter().map(|level| &by_level[level][0].participant).all_equal();
        if has_several && own.len() > MOST_FRESH_SHOWN { own } else { BTreeSet::new() }
    }

    fn section(&self, runs: Vec<&'a Run>, folder: SectionName) -> Section<'a> {
        let mut by_level: BTreeMap<LoggedLevelId, Vec<&Run>> = BTreeMap::new();
        for run in &runs {
            by_level.entry(run.logged_level).or_default().push(run);
        }
        let fresh = self.fresh_caves(&by_level);
        let shared = by_level.keys().copied().filter(|level| !fresh.contains(level));
        let logged_levels: Vec<LoggedLevelId> = shared.collect();
        let mut scores = metrics::scores(&runs);
        times::count_unfinished(&mut scores, &self.dataset.studies);
        let conditions = fresh.iter().unique_by(|level| &by_level[level][0].visit.condition);
        let examples: BTreeSet<LoggedLevelId> = conditions.copied().collect();
        by_level.retain(|level, _| !fresh.contains(level) || examples.contains(level));
        let mut charts: Vec<Figure> = Vec::new();
        for (kind, draw) in [
            ("box plots", Charts::boxes as fn(&_) -> String),
            ("learning curves", Charts::curves),
            ("grid", Charts::grid),
        ] {
            // Only the curves are by position, and not by level.
            let has_columns = !logged_levels.is_empty() || kind == "learning curves";
            for measure in Measure::ALL
                .into_iter()
                .filter(|measure| has_columns && measure.says_something(&scores))
            {
                let title = format!("{} {kind}", measure.name());
                let svg = draw(&Charts::new(
                    measure,
                    self.dataset,
                    &self.colors,
                    &scores,
                    &logged_levels,
                ));
                charts.push(folder.svg(&title, &title, svg));
            }
        }
        let mut levels: Vec<LevelPart> = Vec::new();
        let Ok(()) = threads::in_order(
            by_level,
            None,
            |(logged_level, runs)| self.level_part(logged_level, runs, &folder),
            |part| {
                levels.push(part);
                Ok::<(), Infallible>(())
            },
        );
        let experiments = self.experiments(&scores);
        let findings = (1..)
            .zip(&experiments)
            .map(|(number, experiment)| experiment.findings(number, &folder, &self.colors));
        let best_moves = move_charts::best_moves(&scores, &self.plans, &self.colors);
        let best_moves = best_moves.map(|svg| folder.svg("Best moves", "best moves", svg));
        let findings = findings.collect();
        Section {
            cohort: folder.cohort,
            name: folder.name,
            scores,
            experiments,
            findings,
            runs,
            unlisted: fresh.len() - examples.len(),
            charts,
            best_moves,
            levels,
        }
    }

    fn level_part(
        &self,
        logged_level: LoggedLevelId,
        runs: Vec<&'a Run>,
        folder: &SectionName,
    ) -> LevelPart<'a> {
        let Some(level) = self.level(logged_level) else {
            return LevelPart {
                logged_level,
                runs,
                spots: Vec::new(),
                maps: Vec::new(),
                choices: maud::Markup::default(),
                choice_maps: Vec::new(),
                rooms: None,
                puzzle_graph: None,
            };
        };
        let (name, spots) = (
            storage::file_name_part(&self.dataset.logged_level(logged_level).name),
            trouble::spots(level, &runs),
        );
        let pictures = maps::draw(
            level,
            &runs,
            &spots,
            &format!("{name}, {}", folder.cohort.title().to_lowercase()),
        );
        let figure = |title: &str, png: Vec<u8>| {
            folder.figure(title, &format!("{} {name} {title}.png", logged_level.0 + 1), png)
        };
        let maps = pictures.into_iter().map(|picture| figure(picture.kind.title(), picture.png));
        let maps: Vec<Figure> = maps.collect();
        let choices =
            self.plans[logged_level.0].as_ref().map(|plans| Choices::of(level, plans, &runs));
        let mut choice_maps: Vec<Figure> = Vec::new();
        if let Some(choices) = &choices {
            choice_maps.push(figure("Plans", choices.plans_picture()));
            for (number, png) in (1..).zip(choices.fork_pictures()) {
                choice_maps.push(figure(&format!("Fork {number}"), png));
            }
        }
        let choices = choices.map(|choices| choices.tables()).unwrap_or_default();
        let rooms = self.puzzles[logged_level.0]
            .as_ref()
            .map(|puzzle| figure("Rooms", maps::rooms(level, puzzle)));
        let puzzle_graph = self.plans[logged_level.0]
            .as_ref()
            .and_then(|graph| move_charts::puzzle_graph(graph, &runs));
        let stem = format!("{} {name} puzzle graph", logged_level.0 + 1);
        let puzzle_graph = puzzle_graph.map(|svg| folder.svg("Puzzle graph", &stem, svg));
        LevelPart { logged_level, maps, runs, spots, choices, choice_maps, rooms, puzzle_graph }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("was not written, since no play log could be read")]
struct NoLogs;
