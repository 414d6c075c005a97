//! The report's maps as an overlay, read and drawn off the main thread.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Pos2, TextureHandle, TextureOptions, pos2, vec2,
};

use super::layers::{AddScreen, Layer};
use super::menu::{Menu, cycled};
use super::pen::{Pen, Pens};
use super::theme::{FAINT, TEXT, color};
use crate::background::{BackgroundTask, Pool};
use crate::game::profile::Store;
use crate::game::session::Session;
use crate::game::sim::Course;
use crate::game::states::Dialog;
use crate::game::telemetry::Recording;
use crate::study::dataset::{Dataset, MissingLevel, PATH_STEP};
use crate::study::heat::{Heatmap, MapKind};
use crate::study::run::{Cohort, Run};
use crate::study::{LevelId, Outcome};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Heat>().draw_on(Layer::Heat, refresh);
}

pub(super) const LEGEND_SIZE: egui::Vec2 = vec2(270.0, 29.0);

const COHORTS: [Cohort; 4] =
    [Cohort::People, Cohort::Aided, Cohort::Simulated(None), Cohort::Original];
const OUTCOMES: [Option<Outcome>; 5] = [
    None,
    Some(Outcome::Completed),
    Some(Outcome::Died),
    Some(Outcome::Restarted),
    Some(Outcome::Quit),
];

/// What the player has asked to see.
#[derive(Clone, Default, PartialEq)]
pub struct Choice {
    kind: Option<MapKind>,
    /// `None` takes the first that has attempts on the level.
    cohort: Option<Cohort>,
    outcome: Option<Outcome>,
    /// `None` for the player's own logs.
    pub folder: Option<PathBuf>,
}

/// What a dataset was read for. A new attempt means that there is a new log.
#[derive(Clone, PartialEq)]
struct Source {
    folder: PathBuf,
    level: LevelId,
    attempt: Option<u64>,
}

struct Drawing {
    source: Source,
    dataset: Arc<Dataset>,
    choice: Choice,
    kind: MapKind,
    /// Whose attempts are drawn, and how many.
    source_note: String,
}

struct Finished {
    drawing: Drawing,
    image: ColorImage,
}

struct Shown {
    drawing: Drawing,
    texture: TextureHandle,
}

#[derive(Resource, Default)]
pub struct Heat {
    pub choice: Choice,
    task: Option<BackgroundTask<Finished>>,
    shown: Option<Shown>,
}

impl Heat {
    pub(super) fn is_on(&self) -> bool {
        self.choice.kind.is_some()
    }

    pub(super) fn step_kind(&mut self, steps: i32) {
        self.choice.kind =
            cycled([None].into_iter().chain(MapKind::ALL.map(Some)), self.choice.kind, steps);
    }

    pub(super) fn switches(&mut self, menu: &mut Menu) {
        self.step_kind(menu.stepper("F6  Heatmap", self.choice.kind.map_or("Off", MapKind::title)));
        let Choice { cohort, outcome, folder, .. } = &mut self.choice;
        let cohorts = [None].into_iter().chain(COHORTS.map(Some));
        menu.choice("     Pilots", cohort, cohorts, |cohort| match cohort {
            None => "Automatic".to_owned(),
            Some(Cohort::Simulated(_)) => "Simulated".to_owned(),
            Some(cohort) => format!("{cohort:?}"),
        });
        menu.choice("     Attempts", outcome, OUTCOMES, |outcome| {
            outcome.map_or("All".to_owned(), |outcome| format!("{outcome:?}"))
        });
        let name = folder.as_ref().map(|folder| {
            folder
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .chars()
                .take(18)
                .collect::<String>()
        });
        if menu.entry("     Logs", name.as_deref().unwrap_or("Your own"), FAINT) {
            menu.open(Dialog::Folders);
        }
    }

    fn current(&self, session: &Session) -> Option<&Shown> {
        self.shown
            .as_ref()
            .filter(|shown| self.is_on() && shown.drawing.source.level == session.course.id)
    }

    pub(super) fn paint(&self, pen: &Pen, session: &Session, locate: &dyn Fn(Vec2) -> Pos2) {
        let Some(Shown { texture, .. }) = self.current(session) else { return };
        let area = egui::Rect::from_min_max(
            locate(Vec2::ZERO),
            locate(session.level().frame().bounds().pixels().end().point()),
        );
        pen.painter.image(
            texture.id(),
            area,
            egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            Color32::WHITE.gamma_multiply(0.8),
        );
    }

    pub(super) fn draw_legend(&self, pen: &Pen, session: &Session, at: Pos2, anchor: Align2) {
        const STEPS: usize = 16;
        let Some(Shown { drawing, .. }) = self.current(session) else { return };
        let plate = anchor.anchor_size(at, LEGEND_SIZE);
        pen.plate(plate);
        let [top, bottom] = [4.0, 16.0].map(|down| plate.min + vec2(6.0, down));
        pen.text(top, Align2::LEFT_TOP, drawing.kind.explanation(), TEXT);
        pen.text(bottom, Align2::LEFT_TOP, &drawing.source_note, FAINT);
        let [low, high] =
            if drawing.kind.has_paths() { ["start", "end"] } else { ["less", "more"] };
        let end = pen.text(pos2(plate.right() - 6.0, top.y), Align2::RIGHT_TOP, high, FAINT).left();
        let ramp = pos2(end - 4.0 - 2.0 * STEPS as f32, top.y + 1.0);
        for step in 0..STEPS {
            let cell =
                egui::Rect::from_min_size(ramp + vec2(2.0 * step as f32, 0.0), vec2(2.0, 7.0));
            let shade = drawing.kind.ramp(step as f32 / (STEPS - 1) as f32);
            pen.painter.rect_filled(cell, 0.0, color(shade));
        }
        pen.text(pos2(ramp.x - 4.0, top.y), Align2::RIGHT_TOP, low, FAINT);
    }
}

fn draw(
    source: Source,
    read: Option<Arc<Dataset>>,
    choice: Choice,
    kind: MapKind,
    course: &Course,
    name: &str,
) -> Finished {
    // A classic log knows its levels only by name.
    let library = |file: &str| {
        (file.strip_suffix(".json") == Some(name))
            .then(|| course.level.clone())
            .ok_or(MissingLevel::NotGiven)
    };
    let dataset = read.unwrap_or_else(|| {
        Dataset::read(std::slice::from_ref(&source.folder), &library, PATH_STEP).into()
    });
    let is_here = |run: &&Run| {
        dataset
            .logged_level(run.logged_level)
            .known
            .as_ref()
            .is_some_and(|known| known.id == course.id)
    };
    let mut runs: Vec<&Run> = dataset.runs.iter().filter(is_here).collect();
    let cohort = choice
        .cohort
        .or_else(|| runs.iter().map(|run| run.cohort().pooled()).min())
        .unwrap_or(Cohort::People);
    runs.retain(|run| {
        run.cohort().pooled() == cohort
            && choice.outcome.is_none_or(|outcome| run.outcome == Some(outcome))
    });
    let Heatmap { image, .. } = Heatmap::draw(kind, &course.level, &runs);
    let drawn = runs.iter().filter(|run| kind.draws(run)).count();
    let source_note = format!(
        "{}: {drawn} {} drawn",
        cohort.title(),
        if drawn == 1 { "flight" } else { "flights" }
    );
    let image = ColorImage::from_rgba_unmultiplied(
        [image.width() as usize, image.height() as usize],
        &image,
    );
    Finished { image, drawing: Drawing { source, dataset, choice, kind, source_note } }
}

fn refresh(
    mut pens: Pens,
    mut heat: ResMut<Heat>,
    session: Res<Session>,
    recording: Res<Recording>,
    store: Res<Store>,
) -> Result {
    let Heat { choice, task, shown } = &mut *heat;
    if let Some(Finished { drawing, image }) = task.as_mut().and_then(BackgroundTask::poll) {
        let texture =
            pens.screen()?.painter.ctx().load_texture("heat", image, TextureOptions::NEAREST);
        (*task, *shown) = (None, Some(Shown { drawing, texture }));
    }
    let Some(kind) = choice.kind else {
        *shown = None;
        return Ok(());
    };
    let course = session.course.clone();
    let attempt = recording.started.filter(|_| choice.folder.is_none());
    let source = Source {
        folder: choice.folder.clone().unwrap_or_else(|| store.log_folder()),
        level: course.id,
        attempt,
    };
    let same_source =
        shown.as_ref().map(|shown| &shown.drawing).filter(|drawing| drawing.source == source);
    if task.is_none()
        && store.is_idle()
        && same_source.is_none_or(|drawing| drawing.choice != *choice)
    {
        let (read, choice, name) = (
            same_source.map(|drawing| drawing.dataset.clone()),
            choice.clone(),
            session.log_name(),
        );
        *task = Some(BackgroundTask::spawn(Pool::Compute, move || {
            draw(source, read, choice, kind, &course, &name)
        }));
    }
    Ok(())
}
