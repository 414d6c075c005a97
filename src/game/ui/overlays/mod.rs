//! Overlays for study: the room graph, its plans and the colliders.

pub mod heat;
pub mod sketch;
mod timings;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Stroke, StrokeKind, vec2};
use rescue_levels::level::measures::HULL;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::puzzle_graph::PlanId;
use rescue_levels::level::{Extent, ObjectKind};

use self::heat::Heat;
use self::sketch::{Locate, NUMBERED_RADIUS, Sketch, draw_inset, holder};
use crate::game::session::{AnswerGuard, AnswerShown, LevelFacts, Session};
use crate::game::sim::Snapshot;
use crate::game::sim::outline::{Segment, outline};
use crate::game::states::{Dialog, Page, Submenu};
use crate::game::telemetry::Note;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::{Pen, Pens};
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT, color};
use crate::game::ui::menu::{Panel, Place};
use crate::game::ui::play::Play;
use crate::game::view::FollowCamera;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((heat::plugin, timings::plugin));
    app.init_resource::<Overlays>()
        .draw_on(Layer::Reserved, note_aids)
        .draw_on(Layer::Overlays, show)
        .add_screen(Dialog::Overlays, switches);
}

#[derive(Resource, Default)]
pub struct Overlays {
    pub graph: bool,
    /// The plan that is shown, counted from 1. 0 shows none.
    pub plan: usize,
    pub colliders: bool,
    pub timings: bool,
}

impl Overlays {
    /// `allows` says whether something that gives the answer may be shown.
    pub fn take_keys(&mut self, keys: &ButtonInput<KeyCode>, allows: impl FnOnce(&str) -> bool) {
        self.graph ^= keys.just_pressed(KeyCode::F1);
        if keys.just_pressed(KeyCode::F2) && (self.plan > 0 || allows("F2")) {
            self.plan += 1;
        }
        self.colliders ^= keys.just_pressed(KeyCode::F3);
        self.timings ^= keys.just_pressed(KeyCode::F4);
    }

    pub fn shows_plan(&self) -> bool {
        self.graph || self.plan > 0
    }

    /// Draws the plan's route, the graph, and then the plan's numbers where they cover no room and nothing that is `taken`.
    pub fn draw_plan(
        &self,
        pen: &Pen,
        sim: &Snapshot,
        facts: &LevelFacts,
        locate: Locate,
        mut taken: Vec<egui::Rect>,
    ) {
        let shown =
            self.plan.checked_sub(1).filter(|&index| index < facts.routes.len()).map(PlanId);
        for (plan, line) in
            shown.iter().flat_map(|plan| facts.routes[plan.0].iter().map(move |line| (plan, line)))
        {
            pen.line(line.iter().map(|&point| locate(point)).collect(), 2.0, color(plan.tint()));
        }
        if let Some(Puzzle { plan, draft_lines, .. }) =
            sim.course.knowledge().puzzle.as_ref().filter(|_| self.graph)
        {
            let marked = sim
                .course
                .level
                .objects()
                .iter()
                .filter(|object| object.kind.is_control() || object.kind == ObjectKind::Person);
            let symbols: Vec<egui::Pos2> = marked
                .map(|object| locate(object.centre()) - vec2(0.0, 4.0))
                .chain(taken.iter().map(egui::Rect::center))
                .collect();
            let sketch = Sketch { pen, plan, draft_lines, locate, symbols: &symbols };
            sketch.graph(sim.room, sim.switches, holder(sim), NUMBERED_RADIUS);
            let disc = egui::Vec2::splat(2.0 * NUMBERED_RADIUS);
            taken.extend(
                plan.graph
                    .rooms()
                    .map(|room| egui::Rect::from_center_size(sketch.room(room), disc)),
            );
        }
        if let Some((plan, plans)) = shown.zip(sim.course.graph()) {
            let controls =
                plans.moves_of(plan).into_iter().map(|step| sim.course.level.object(step.object));
            pen.number_moves(
                (1..).zip(controls.map(|object| locate(object.centre()))),
                color(plan.tint()),
                taken,
            );
        }
    }
}

fn colliders(pen: &Pen, sim: &Snapshot, camera: &FollowCamera) {
    let shut = sim
        .course
        .gates
        .iter()
        .zip(&sim.open_gates)
        .filter(|&(_, &is_open)| !is_open)
        .flat_map(|(plan, _)| &plan.outline);
    for &Segment { from, to } in
        sim.course.outline.iter().chain(shut).chain(&outline(&sim.obstacles.breakable, 0.0))
    {
        for middle in camera.copies(from.midpoint(to), from.distance(to)) {
            let ends = [from, to].map(|end| pen.locate(camera, middle + end - from.midpoint(to)));
            pen.painter.line_segment(ends, Stroke::new(1.0, Color32::GREEN));
        }
    }
    let frame = |centre: Vec2, size: Extent, color: Color32| {
        let corner = |side: f32| {
            pen.locate(camera, centre + camera.nearest_shift(centre) + size.vector() * side)
        };
        pen.painter.rect_stroke(
            egui::Rect::from_min_max(corner(-0.5), corner(0.5)),
            0.0,
            Stroke::new(1.0, color),
            StrokeKind::Middle,
        );
    };
    let is_sensor = |kind: ObjectKind| {
        kind.move_kind().is_some() || matches!(kind, ObjectKind::FuelPad | ObjectKind::Exit)
    };
    for object in sim.course.level.objects().iter().filter(|object| is_sensor(object.kind)) {
        frame(object.centre(), object.kind.size(), Color32::CYAN);
    }
    for enemy in &sim.enemies {
        frame(enemy.position.current, enemy.spec.size, DANGER);
    }
    frame(sim.hull.at, HULL, GOLD);
}

/// Puts the answer away as a level opens, and notes the help that is on show.
fn note_aids(
    mut overlays: ResMut<Overlays>,
    mut heat: ResMut<Heat>,
    mut commands: Commands,
    facts: Res<LevelFacts>,
    page: Res<State<Page>>,
) {
    if facts.is_changed() {
        overlays.plan = 0;
        heat.hide_routes();
    }
    // After the last plan comes "no plan".
    overlays.plan %= facts.routes.len() + 1;
    if !page.shows_hud() && **page != Submenu::Map.into() {
        return;
    }
    if overlays.plan > 0 || heat.is_on() {
        commands.trigger(Note::Helped);
    }
    if overlays.plan > 0 || heat.shows_routes() {
        commands.trigger(AnswerShown);
    }
}

fn show(
    mut pens: Pens,
    play: Play,
    overlays: Res<Overlays>,
    page: Res<State<Page>>,
    camera: Single<&FollowCamera>,
    heat: Res<Heat>,
) -> Result {
    if !page.shows_hud() || !(overlays.shows_plan() || overlays.colliders || heat.is_on()) {
        return Ok(());
    }
    let pen = pens.screen()?;
    let sim = &play.sim();
    let session = &*play.session;
    let count = play.facts.routes.len();
    heat.paint(&pen, session, &|point| pen.locate(&camera, point), Some(sim.hull.at));
    overlays.draw_plan(&pen, sim, &play.facts, &|point| pen.locate(&camera, point), Vec::new());
    if overlays.colliders {
        colliders(&pen, sim, &camera);
    }
    // The timeline of a replay, or the line of keys, lies below these.
    let room = pen.screen().shrink(5.0);
    let room = room.with_max_y(room.bottom() - if **page == Page::Replay { 34.0 } else { 16.0 });
    let caption = |text: &str| {
        pen.message(room.center_top() + vec2(0.0, 57.0), Align2::CENTER_TOP, text, TEXT);
    };
    if overlays.graph {
        match (session.puzzle(), sim.room) {
            (Some(puzzle), Some(here)) => {
                let active =
                    sim.switches.active().map_or("no color".to_owned(), |color| color.to_string());
                draw_inset(
                    &pen,
                    room.left_bottom(),
                    puzzle,
                    sim,
                    &format!("In room {:.12}, {active}", puzzle.plan.name(here)),
                );
            }
            _ => caption("This level has no room graph."),
        }
    }
    heat.draw_legend(&pen, session, room, Align2::RIGHT_BOTTOM);
    if overlays.plan > 0 {
        caption(&format!("Plan {} of {count}: make the numbered moves in order", overlays.plan));
    }
    Ok(())
}

fn switches(
    mut panel: Panel,
    mut overlays: ResMut<Overlays>,
    mut heat: ResMut<Heat>,
    facts: Res<LevelFacts>,
    session: Res<Session>,
    mut guard: AnswerGuard,
) -> Result {
    let warning = guard.warning("A plan, or a heatmap of routes,", &session);
    let corner = panel.pens.screen()?.screen().right_top() + vec2(-5.0, 33.0);
    panel.show(Place::new(corner, Align2::RIGHT_TOP, 190.0), |menu| {
        menu.heading("Overlays", TEXT);
        if let Some(warning) = &warning {
            menu.note(warning, GOLD);
        }
        menu.switch("F1  Room graph", &mut overlays.graph);
        let count = facts.routes.len();
        let shown = if overlays.plan == 0 {
            "Off".to_owned()
        } else {
            format!("{} of {count}", overlays.plan)
        };
        overlays.plan = (overlays.plan as i32 + menu.stepper("F2  Plan", &shown))
            .rem_euclid(count as i32 + 1) as usize;
        menu.switch("F3  Colliders", &mut overlays.colliders);
        menu.switch("F4  Timings", &mut overlays.timings);
        heat.switches(menu);
        menu.back();
        menu.gap();
        menu.note("The map shows these on the whole level.", FAINT);
    })
}
