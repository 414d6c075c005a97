//! The report's maps as an overlay, read and drawn off the main thread.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, TextureHandle, TextureOptions, pos2, vec2,
};
use rescue_levels::level::TilePos;
use rescue_levels::level::bits::BitGrid;
use rescue_study::dataset::{Dataset, LoggedLevel, MissingLevel, PATH_STEP};
use rescue_study::heat::MapKind;
use rescue_study::run::{Cohort, Run};
use rescue_study::{LevelId, Outcome, Skill};

use super::sketch::Locate;
use crate::background::{BackgroundTask, Pool};
use crate::game::playtest;
use crate::game::profile::Store;
use crate::game::session::Session;
use crate::game::sim::Course;
use crate::game::states::Dialog;
use crate::game::telemetry::Recording;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::legend::LINE_HEIGHT;
use crate::game::ui::drawing::pen::{Pen, Pens};
use crate::game::ui::drawing::theme::{BODY, FAINT, TEXT, color};
use crate::game::ui::menu::{Menu, cycled};

pub fn plugin(app: &mut App) {
    app.init_resource::<Heat>().draw_on(Layer::Heat, refresh);
}

/// The legend's lines break at this many points.
const LEGEND_WIDTH: f32 = 260.0;

/// Half the size of what is left clear around the helicopter, in pixels.
const CLEAR_PATCH: Vec2 = Vec2::new(18.0, 12.0);

/// The width of a route, in tiles.
const BOLD_LINES: f32 = 0.9;

/// The maps in the order that a key steps through them. Those with routes give the answer, so they come last.
const KINDS: [MapKind; MapKind::ALL.len()] = [
    MapKind::Deaths,
    MapKind::Damage,
    MapKind::Thinking,
    MapKind::WrongMoves,
    MapKind::SolutionPaths,
    MapKind::DeathPaths,
    MapKind::Presence,
];
const COHORTS: [Cohort; 4] =
    [Cohort::People, Cohort::Aided, Cohort::Simulated(None), Cohort::Original];
const OUTCOMES: [Option<Outcome>; 5] = [
    None,
    Some(Outcome::Completed),
    Some(Outcome::Died),
    Some(Outcome::Restarted),
    Some(Outcome::Quit),
];

/// The simulated pilots who fly a level that has no logs.
const STAND_INS: [Skill; 6] =
    [Skill::Average, Skill::Novice, Skill::Average, Skill::Novice, Skill::Average, Skill::Novice];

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
    /// The flights of each stand-in who has flown so far.
    simulated: Vec<Arc<Dataset>>,
    awaits_stand_ins: bool,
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
    /// The kind of map that the player has just been warned about, and that is not shown yet.
    withheld: Option<MapKind>,
    task: Option<BackgroundTask<Finished>>,
    shown: Option<Shown>,
}

fn has_routes(kind: MapKind) -> bool {
    kind.has_paths() || kind == MapKind::Presence
}

impl Heat {
    pub fn is_on(&self) -> bool {
        self.choice.kind.is_some()
    }

    pub fn shows_routes(&self) -> bool {
        self.choice.kind.is_some_and(has_routes)
    }

    pub fn hide_routes(&mut self) {
        self.choice.kind.take_if(|kind| has_routes(*kind));
        self.withheld = None;
    }

    fn step_kind(&mut self, steps: i32) {
        self.choice.kind =
            cycled([None].into_iter().chain(KINDS.map(Some)), self.choice.kind, steps);
    }

    /// Shows the next kind of map. `allows` says whether one that gives the answer may be shown. If it may not
    /// yet, the heatmap stays off until the next press.
    pub fn take_key(&mut self, allows: impl FnOnce(&str) -> bool) {
        match self.withheld.take() {
            Some(kind) => self.choice.kind = Some(kind),
            None => self.step_kind(1),
        }
        if self.shows_routes() && !allows("A heatmap of routes") {
            self.withheld = self.choice.kind.take();
        }
    }

    pub fn switches(&mut self, menu: &mut Menu) {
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

    /// Paints the heat, and leaves a clear patch around `helicopter`.
    pub fn paint(&self, pen: &Pen, session: &Session, locate: Locate, helicopter: Option<Vec2>) {
        let Some(Shown { texture, drawing }) = self.current(session) else { return };
        let size = session.level().frame().bounds().pixels().end().point();
        // A mesh of 6 x 6 points, whose middle four are clear.
        let middle = helicopter.unwrap_or_default();
        let mut mesh = egui::Mesh::with_texture(texture.id());
        let stops = [-size, -2.0 * CLEAR_PATCH, -CLEAR_PATCH, CLEAR_PATCH, 2.0 * CLEAR_PATCH, size]
            .map(|offset| (middle + offset).clamp(Vec2::ZERO, size));
        let strength = match helicopter {
            Some(_) => 0.45,
            None if drawing.kind.has_paths() => 1.0,
            None => 0.65,
        };
        for (row, column) in itertools::iproduct!(0..6_u32, 0..6_u32) {
            let point = Vec2::new(stops[column as usize].x, stops[row as usize].y);
            let is_clear =
                helicopter.is_some() && (2..4).contains(&row) && (2..4).contains(&column);
            let color = Color32::WHITE.gamma_multiply(if is_clear { 0.0 } else { strength });
            mesh.vertices.push(egui::epaint::Vertex {
                pos: locate(point),
                uv: pos2(point.x / size.x, point.y / size.y),
                color,
            });
            if row > 0 && column > 0 {
                let last = 6 * row + column;
                mesh.indices.extend([last - 7, last - 6, last, last - 7, last, last - 1]);
            }
        }
        pen.painter.add(mesh);
    }

    /// At the foot of `room`, on the side that `anchor` says. Returns the height of its top edge.
    pub fn draw_legend(
        &self,
        pen: &Pen,
        session: &Session,
        room: egui::Rect,
        anchor: Align2,
    ) -> f32 {
        const STEPS: usize = 16;
        const PADDING: egui::Vec2 = vec2(6.0, 4.0);
        let Some(Shown { drawing, .. }) = self.current(session) else {
            if self.task.is_some() {
                pen.message(anchor.pos_in_rect(&room), anchor, "Making the heatmap...", FAINT);
            }
            return room.bottom();
        };
        let width = (room.width() - 2.0 * PADDING.x).min(LEGEND_WIDTH);
        let layout = |text: &str, shade: egui::Color32| {
            pen.painter.layout(text.to_owned(), BODY, shade, width)
        };
        let explanation = layout(drawing.kind.explanation(), TEXT);
        let source = layout(&drawing.source_note, FAINT);
        let text_width = explanation.size().x.max(source.size().x).max(100.0);
        let size = vec2(text_width, explanation.size().y + LINE_HEIGHT + source.size().y);
        let plate = pen.claim(anchor.align_size_within_rect(size + 2.0 * PADDING, room));
        pen.plate(plate);
        let top = plate.min + PADDING;
        let scale = top + vec2(0.0, explanation.size().y);
        pen.painter.galley(top, explanation, TEXT);
        pen.painter.galley(scale + vec2(0.0, LINE_HEIGHT), source, FAINT);

        let [low, high] =
            if drawing.kind.has_paths() { ["start", "end"] } else { ["less", "more"] };
        let ramp = pen.text(scale, Align2::LEFT_TOP, low, FAINT).right_top() + vec2(4.0, 1.0);
        for step in 0..STEPS {
            let cell =
                egui::Rect::from_min_size(ramp + vec2(2.0 * step as f32, 0.0), vec2(2.0, 7.0));
            let shade = drawing.kind.ramp(step as f32 / (STEPS - 1) as f32);
            pen.painter.rect_filled(cell, 0.0, color(shade));
        }
        pen.text(pos2(ramp.x + 2.0 * STEPS as f32 + 4.0, scale.y), Align2::LEFT_TOP, high, FAINT);
        plate.top()
    }
}

/// Clears the picture over the doors, buttons and sockets.
fn uncover_puzzle(image: &mut image::RgbaImage, course: &Course) {
    let level = &course.level;
    let doors = course.gates.iter().map(|gate| gate.bounds);
    let controls = level.objects().iter().filter(|object| object.kind.is_control());
    let mut clear = BitGrid::new(level.frame());
    doors
        .chain(controls.map(|object| object.rect().tiles().grown(0, 2)))
        .for_each(|tiles| clear.fill(tiles));
    let side = (image.width() / level.frame().width as u32).max(1);
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        if clear.contains(TilePos::new((x / side) as i32, (y / side) as i32)) {
            pixel.0 = [0; 4];
        }
    }
}

fn traced(mut dataset: Dataset, course: &Course) -> Arc<Dataset> {
    let is_here =
        |logged: &LoggedLevel| logged.known.as_ref().is_some_and(|known| known.id == course.id);
    let here = dataset.logged_levels.iter().position(is_here);
    dataset.trace_moves(|level| course.graph().filter(|_| Some(level.0) == here));
    dataset.into()
}

fn draw(
    source: Source,
    read: Option<Arc<Dataset>>,
    mut simulated: Vec<Arc<Dataset>>,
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
        traced(Dataset::read(std::slice::from_ref(&source.folder), &library, PATH_STEP), course)
    });
    let is_here = |run: &&Run| {
        dataset
            .logged_level(run.logged_level)
            .known
            .as_ref()
            .is_some_and(|known| known.id == course.id)
    };
    let mut runs: Vec<&Run> = dataset.runs.iter().filter(is_here).collect();
    // In a browser this runs on the game's own thread, so there the player has to ask.
    let wants_stand_ins = match choice.cohort {
        None => {
            !cfg!(target_family = "wasm")
                && runs.iter().all(|run| !run.is_completed())
                && choice.folder.is_none()
        }
        Some(cohort) => {
            cohort == Cohort::Simulated(None)
                && runs.iter().all(|run| run.cohort().pooled() != cohort)
        }
    };
    if wants_stand_ins {
        let next = STAND_INS
            .get(simulated.len())
            .map(|&skill| playtest(&course.level, name, skill, simulated.len() as u64));
        simulated.extend(next.map(|log| traced(Dataset::of_log(log), course)));
        runs = simulated.iter().flat_map(|flown| &flown.runs).collect();
    }
    let awaits_stand_ins = wants_stand_ins && simulated.len() < STAND_INS.len();
    let is_new =
        !wants_stand_ins && choice.cohort.is_none() && runs.iter().all(|run| !run.is_completed());
    let cohort = choice
        .cohort
        .or_else(|| runs.iter().map(|run| run.cohort().pooled()).min())
        .unwrap_or(Cohort::People);
    runs.retain(|run| {
        run.cohort().pooled() == cohort
            && choice.outcome.is_none_or(|outcome| run.outcome == Some(outcome))
    });
    // The map shrinks the picture, so its lines are bold.
    let mut image = kind.picture(&course.level, &runs, BOLD_LINES);
    uncover_puzzle(&mut image, course);
    let drawn = runs.iter().filter(|run| kind.draws(run)).count();
    let source_note = format!(
        "{}: {drawn} {} drawn",
        cohort.title(),
        if drawn == 1 { "flight" } else { "flights" }
    );
    let source_note = if is_new && drawn == 0 {
        "No flights yet. The overlays menu has simulated pilots.".to_owned()
    } else {
        source_note
    };
    let image = ColorImage::from_rgba_unmultiplied(
        [image.width() as usize, image.height() as usize],
        &image,
    );
    Finished {
        image,
        drawing: Drawing {
            source,
            dataset,
            simulated,
            awaits_stand_ins,
            choice,
            kind,
            source_note,
        },
    }
}

fn refresh(
    mut pens: Pens,
    mut heat: ResMut<Heat>,
    session: Res<Session>,
    recording: Res<Recording>,
    store: Res<Store>,
) -> Result {
    let Heat { choice, task, shown, .. } = &mut *heat;
    if let Some(Finished { drawing, image }) = task.as_mut().and_then(BackgroundTask::poll) {
        let texture =
            pens.screen()?.painter.ctx().load_texture("heat", image, TextureOptions::LINEAR);
        *task = None;
        *shown = Some(Shown { drawing, texture });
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
        && same_source.is_none_or(|drawing| drawing.choice != *choice || drawing.awaits_stand_ins)
    {
        let read = same_source.map(|drawing| drawing.dataset.clone());
        let choice = choice.clone();
        let name = session.log_name();
        let simulated = shown
            .as_ref()
            .filter(|shown| shown.drawing.source.level == course.id)
            .map_or_else(Vec::new, |shown| shown.drawing.simulated.clone());
        *task = Some(BackgroundTask::spawn(Pool::Compute, move || {
            draw(source, read, simulated, choice, kind, &course, &name)
        }));
    }
    Ok(())
}
