//! Each cave of a section: its page, with one map in layers, and a file for each of its figures.

mod drawing;
mod layers;
mod list;
mod page;

use itertools::Itertools;
use rescue_levels::level::Level;
use rescue_platform::storage::{self, FileError};
use rescue_study::heat::MapKind;
use rescue_study::run::{LoggedLevelId, Run};

use self::drawing::Drawing;
use self::layers::Layer;
pub(crate) use self::list::{headline, list_file, list_in_index, list_page};
use crate::analysis::Analysis;
use crate::figure::png::to_png;
use crate::folder::Folder;
use crate::section::{Section, SectionName};
use crate::trouble::{self, Spot};

/// The order of a page's layers, the lowest first.
const KINDS: [MapKind; MapKind::ALL.len()] = [
    MapKind::Presence,
    MapKind::Thinking,
    MapKind::WrongMoves,
    MapKind::Damage,
    MapKind::Deaths,
    MapKind::DeathPaths,
    MapKind::SolutionPaths,
];

/// One section's attempts on one level.
pub(crate) struct Cave<'a> {
    pub id: LoggedLevelId,
    name: &'a str,
    /// `None` if a classic log names a level that was not supplied.
    level: Option<&'a Level>,
    /// What its files' names start with.
    stem: String,
    /// Grouped by participant.
    pub runs: Vec<&'a Run>,
    spots: Vec<Spot>,
    /// The layers that have something on them.
    layers: Vec<Layer>,
}

fn participants(runs: &[&Run]) -> usize {
    runs.iter().map(|run| &run.participant).dedup().count()
}

impl<'a> Cave<'a> {
    pub fn of(
        id: LoggedLevelId,
        runs: Vec<&'a Run>,
        analysis: &Analysis<'a>,
        section: &SectionName,
    ) -> Self {
        let name = &analysis.dataset.logged_level(id).name;
        let level = analysis.level(id);
        let has_marks = |kind: &MapKind| level.is_some() && runs.iter().any(|run| kind.draws(run));
        let mut layers: Vec<Layer> = KINDS.into_iter().filter(has_marks).map(Layer::Play).collect();
        layers.extend(analysis.plans[id.0].as_ref().map(|_| Layer::Plans));
        layers.extend(analysis.puzzles[id.0].as_ref().map(|_| Layer::Rooms));
        Self {
            id,
            name,
            level,
            stem: section.file(&format!("{} {}", id.0 + 1, storage::file_name_part(name))),
            spots: level.map(|level| trouble::spots(level, &runs)).unwrap_or_default(),
            runs,
            layers,
        }
    }

    /// Hits and deaths for each participant.
    pub fn trouble(&self) -> f32 {
        let mishaps = |run: &&Run| run.damage().count() + run.deaths().count();
        self.runs.iter().map(mishaps).sum::<usize>() as f32 / participants(&self.runs) as f32
    }

    /// The most informative layer, which is shown first. `None` for a level that was not supplied.
    fn lead(&self) -> Option<Layer> {
        use MapKind::*;
        let preferred = [Damage, Deaths, SolutionPaths, Presence].map(Layer::Play);
        preferred.into_iter().find(|layer| self.layers.contains(layer))
    }

    fn page_file(&self) -> String {
        format!("{}.html", self.stem)
    }

    fn figure_file(&self, layer: Layer, extension: &str) -> String {
        format!("{}-{}.{extension}", self.stem, layer.id())
    }

    fn graph_file(&self) -> String {
        format!("{}-puzzle-graph.svg", self.stem)
    }

    /// Every file that [`Self::write`] may write.
    pub fn files(&self) -> Vec<String> {
        let mut files = vec![self.page_file(), self.graph_file()];
        for &layer in &self.layers {
            files.push(self.figure_file(layer, "svg"));
            files.extend(layer.has_png().then(|| self.figure_file(layer, "png")));
        }
        files
    }

    /// Each file is written as soon as it is made, so that the figures are never all in memory.
    pub fn write(
        &self,
        analysis: &Analysis,
        section: &Section,
        folder: &Folder,
    ) -> Result<(), FileError> {
        let Some(level) = self.level else { return Ok(()) };
        let drawing = Drawing::of(self, level, analysis, &section.name.title);
        for &layer in &self.layers {
            let svg = drawing.figure(layer);
            folder.write(&self.figure_file(layer, "svg"), svg.as_bytes())?;
            if layer.has_png() {
                folder.write(&self.figure_file(layer, "png"), &to_png(&svg))?;
            }
        }
        let graph = analysis.plans[self.id.0].as_ref();
        let flown = graph.and_then(|graph| crate::move_charts::puzzle_graph(graph, &self.runs));
        if let Some(svg) = &flown {
            folder.write(&self.graph_file(), svg.as_bytes())?;
        }
        let page = page::render(&drawing, analysis, section, flown.is_some());
        folder.write(&self.page_file(), page.as_bytes())
    }
}
