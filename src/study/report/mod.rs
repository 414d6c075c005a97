//! Turns play logs into one page, its pictures and tidy tables.

mod charts;
mod choices;
mod maps;
mod page;
mod tables;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use self::charts::{Charts, Measure};
use self::choices::{Approach, Choices};
use super::dataset::{Dataset, PATH_STEP};
use super::heat::MapKind;
use super::metrics::{self, Route, Scores};
use super::run::{Cohort, Run, VenueId};
use super::trouble::{self, Spot};
use crate::level::Level;
use crate::level::plans::Plans;
use crate::level::puzzle::Puzzle;
use crate::storage::{self, Existing, FileError};
use crate::threads;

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
    /// Whether files in `out` may be replaced.
    pub force: bool,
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
        Self { logs, out: out.into(), levels: None, path_step: PATH_STEP, force: false }
    }

    /// Writes the report. `warn` hears of each log that is skipped and each level that is missing.
    pub fn write(&self, mut warn: impl FnMut(&str)) -> Result<ReportSummary, FileError> {
        let dataset = Dataset::with_levels_in(
            self.levels.as_deref(),
            &self.logs,
            self.path_step.clamp(1, 60),
        );
        for warning in &dataset.warnings {
            warn(warning);
        }
        if dataset.files == 0 {
            return Err(FileError::new(&self.out, NoLogs));
        }
        let folder = Folder {
            path: &self.out,
            existing: if self.force { Existing::Replace } else { Existing::Keep },
        };
        let analysis = Analysis::new(&dataset);
        // First, so that a folder with another report in it is refused before anything is added.
        folder.write("attempts.csv", &analysis.attempts())?;
        let sections = Cohort::ALL
            .into_iter()
            .filter_map(|cohort| analysis.section(cohort, &folder).transpose());
        let sections: Vec<Section> = sections.collect::<Result<_, _>>()?;
        folder.write("events.csv", &analysis.events())?;
        folder.write("paths.csv", &analysis.paths())?;
        folder.write("scores.csv", &analysis.scores(&sections))?;
        folder.write("answers.csv", &analysis.answers())?;
        folder.write("index.html", page::render(&analysis, &sections).as_bytes())?;
        Ok(ReportSummary { page: self.out.join("index.html"), attempts: dataset.runs.len() })
    }
}

struct Folder<'a> {
    path: &'a Path,
    existing: Existing,
}

impl Folder<'_> {
    fn write(&self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        storage::write(&self.path.join(name), bytes, self.existing)
    }

    fn figure(&self, title: String, file: String, bytes: Vec<u8>) -> Result<Figure, FileError> {
        self.write(&file, &bytes).map(|()| Figure { title, file, bytes })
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
    scores: Vec<Scores<'a>>,
    charts: Vec<Figure>,
    levels: Vec<LevelPart<'a>>,
}

struct LevelPart<'a> {
    venue: VenueId,
    runs: Vec<&'a Run>,
    spots: Vec<Spot>,
    maps: Vec<Figure>,
    /// The tables of plans and forks, and their pictures.
    choices: maud::Markup,
    choice_maps: Vec<Figure>,
}

struct Analysis<'a> {
    dataset: &'a Dataset,
    /// For each venue.
    puzzles: Vec<Option<Puzzle>>,
    plans: Vec<Option<Plans>>,
}

impl<'a> Analysis<'a> {
    fn new(dataset: &'a Dataset) -> Self {
        let puzzles = dataset.venues.iter().map(|venue| Puzzle::of(&venue.known.as_ref()?.level));
        let plans = dataset.venues.iter().map(|venue| Plans::of(&venue.known.as_ref()?.level));
        Self { dataset, puzzles: puzzles.collect(), plans: plans.collect() }
    }

    fn level(&self, venue: VenueId) -> Option<&'a Level> {
        self.dataset.venue(venue).known.as_ref().map(|known| &known.level)
    }

    fn route(&self, run: &Run) -> Option<Route> {
        Route::of(run, self.level(run.venue)?, self.puzzles[run.venue.0].as_ref()?)
    }

    fn approach(&self, run: &Run) -> Approach {
        Approach::of(run, self.plans[run.venue.0].as_ref())
    }

    fn section(&self, cohort: Cohort, folder: &Folder) -> Result<Option<Section<'a>>, FileError> {
        let runs: Vec<&Run> =
            self.dataset.runs.iter().filter(|run| run.cohort() == cohort).collect();
        if runs.is_empty() {
            return Ok(None);
        }
        let mut by_level: BTreeMap<VenueId, Vec<&Run>> = BTreeMap::new();
        for run in &runs {
            by_level.entry(run.venue).or_default().push(run);
        }
        let (scores, venues) =
            (metrics::scores(&runs), by_level.keys().copied().collect::<Vec<VenueId>>());
        let mut charts: Vec<Figure> = Vec::new();
        let measures = [Measure::Frustration, Measure::Performance];
        for (kind, draw) in [
            ("box plots", Charts::boxes as fn(&_) -> String),
            ("learning curves", Charts::curves),
            ("grid", Charts::grid),
        ] {
            for measure in measures {
                let title = format!("{} {kind}", measure.name());
                let svg = draw(&Charts::new(measure, self.dataset, &scores, &venues));
                charts.push(folder.figure(
                    title.clone(),
                    file_name(cohort, &title, "svg"),
                    svg.into_bytes(),
                )?);
            }
        }
        let mut levels: Vec<LevelPart> = Vec::new();
        threads::in_order(
            by_level,
            None,
            |(venue, runs)| self.level_part(cohort, venue, runs, folder),
            |part| part.map(|part| levels.push(part)),
        )?;
        Ok(Some(Section { cohort, scores, charts, levels }))
    }

    fn level_part(
        &self,
        cohort: Cohort,
        venue: VenueId,
        runs: Vec<&'a Run>,
        folder: &Folder,
    ) -> Result<LevelPart<'a>, FileError> {
        let Some(level) = self.level(venue) else {
            return Ok(LevelPart {
                venue,
                runs,
                spots: Vec::new(),
                maps: Vec::new(),
                choices: maud::Markup::default(),
                choice_maps: Vec::new(),
            });
        };
        let (name, spots) = (
            storage::file_name_part(&self.dataset.venue(venue).name),
            trouble::spots(level, &runs),
        );
        let pictures =
            maps::draw(level, &runs, &spots, &format!("{name}, {}", cohort.title().to_lowercase()));
        let figure = |title: &str, png: Vec<u8>| {
            let file = file_name(cohort, &format!("{} {name} {title}", venue.0 + 1), "png");
            folder.figure(title.to_owned(), file, png)
        };
        let maps =
            MapKind::ALL.into_iter().zip(pictures).map(|(kind, png)| figure(kind.title(), png));
        let maps: Vec<Figure> = maps.collect::<Result<_, _>>()?;
        let choices = self.plans[venue.0].as_ref().map(|plans| Choices::of(level, plans, &runs));
        let mut choice_maps: Vec<Figure> = Vec::new();
        if let Some(choices) = &choices {
            choice_maps.push(figure("Plans", choices.plans_picture())?);
            for (number, png) in (1..).zip(choices.fork_pictures()) {
                choice_maps.push(figure(&format!("Fork {number}"), png)?);
            }
        }
        let choices = choices.map(|choices| choices.tables()).unwrap_or_default();
        Ok(LevelPart { venue, maps, runs, spots, choices, choice_maps })
    }
}

fn file_name(cohort: Cohort, title: &str, extension: &str) -> String {
    format!("{cohort:?} {title}.{extension}").to_lowercase().replace(' ', "-")
}

#[derive(Debug, thiserror::Error)]
#[error("was not written, since no play log could be read")]
struct NoLogs;
