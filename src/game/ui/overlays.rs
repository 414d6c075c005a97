//! Overlays for study: the room graph, its solutions and the colliders.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, Stroke, StrokeKind, vec2};

use super::heat::Heat;
use super::menu::{Panel, Place};
use super::pen::{Pen, Pens};
use super::play::Play;
use super::theme::{ACCENT, DANGER, FAINT, GOLD, INK, TEXT, door_color};
use crate::game::session::Session;
use crate::game::sim::Snapshot;
use crate::game::sim::outline::{Segment, outline};
use crate::game::states::Page;
use crate::game::telemetry::Recording;
use crate::game::view::FollowCamera;
use crate::graph::{self, Color, Door, Move, RoomId, Solution};
use crate::level::measures::HULL;
use crate::level::picture::art::{Cel, Sheet};
use crate::level::puzzle::Puzzle;
use crate::level::{Extent, ObjectKind, Plan};

/// Turns a point of the level into a point of the screen.
type Locate<'a> = &'a dyn Fn(Vec2) -> Pos2;

#[derive(Resource, Default)]
pub struct Overlays {
    pub graph: bool,
    /// The solution that is shown, counted from 1. 0 shows none.
    pub solution: usize,
    pub colliders: bool,
    pub timings: bool,
}

fn solutions(session: &Session) -> &[Solution] {
    session.puzzle().map_or(&[], |puzzle| &puzzle.solutions)
}

impl Overlays {
    pub(super) fn take_keys(&mut self, keys: &ButtonInput<KeyCode>) {
        self.graph ^= keys.just_pressed(KeyCode::F1);
        self.solution += usize::from(keys.just_pressed(KeyCode::F2));
        self.colliders ^= keys.just_pressed(KeyCode::F3);
        self.timings ^= keys.just_pressed(KeyCode::F4);
    }

    pub(super) fn shows_plan(&self) -> bool {
        self.graph || self.solution > 0
    }

    /// Draws the graph and the solution, if they are on.
    pub(super) fn draw_plan(&self, pen: &Pen, sim: &Snapshot, locate: Locate) {
        let Some(Puzzle { plan, solutions, .. }) = &sim.course.chart().puzzle else { return };
        let sketch = Sketch { pen, plan, locate };
        if self.graph {
            sketch.graph(sim.room, sim.active);
        }
        if let Some(solution) = self.solution.checked_sub(1).and_then(|index| solutions.get(index))
        {
            sketch.solution(solution);
        }
    }
}

pub(super) struct Sketch<'a> {
    pub pen: &'a Pen,
    pub plan: &'a Plan,
    pub locate: Locate<'a>,
}

impl Sketch<'_> {
    fn room(&self, room: RoomId) -> Pos2 {
        (self.locate)(self.plan.centres[room.index()].centre())
    }

    fn doorway(&self, door: Door) -> Pos2 {
        let index =
            self.plan.graph.doors().iter().position(|&other| other == door).unwrap_or_default();
        (self.locate)(self.plan.doorways[index].pixels().centre())
    }

    /// Doors that can be passed now are solid lines, and the others dashed.
    pub fn graph(&self, here: Option<RoomId>, active: Option<Color>) {
        let pen = self.pen;
        for &door in self.plan.graph.doors() {
            let points = vec![self.room(door.a), self.doorway(door), self.room(door.b)];
            if door.color.is_none() || door.color == active {
                pen.line(points, 2.0, door_color(door.color));
            } else {
                pen.painter.extend(egui::Shape::dashed_line(
                    &points,
                    Stroke::new(2.0, door_color(door.color)),
                    5.0,
                    4.0,
                ));
            }
        }
        for room in self.plan.graph.rooms() {
            let (at, is_here) = (self.room(room), here == Some(room));
            pen.painter.circle(
                at,
                9.0,
                if is_here { ACCENT } else { INK },
                Stroke::new(2.0, if is_here { door_color(active) } else { FAINT }),
            );
            pen.text(at + vec2(0.5, 0.5), Align2::CENTER_CENTER, &room.0.to_string(), TEXT);
            for (slot, button) in
                self.plan.graph.buttons().iter().filter(|button| button.room == room).enumerate()
            {
                pen.sprite(Cel::emblem(button.color), at + vec2(17.0 + 15.0 * slot as f32, -6.0));
            }
        }
    }

    /// Each move is numbered, and drawn in the color that is active as it is made.
    fn solution(&self, solution: &Solution) {
        let mut state = graph::State::START;
        let mut labels: Vec<Pos2> = Vec::new();
        for (number, &step) in (1..).zip(&solution.0) {
            let next = state.after(step);
            let color = door_color(next.active);
            let mut at = match step {
                Move::Press(_) => self.room(next.room) + vec2(0.0, 17.0),
                Move::Pass(door) => {
                    let points = [self.room(state.room), self.doorway(door), self.room(next.room)];
                    let aside = (points[2] - points[0]).normalized().rot90()
                        * (4.0 + Color::layer(state.active) as f32);
                    self.pen.line(points.map(|point| point + aside).into(), 1.5, color);
                    self.pen.stamp(
                        Sheet::Arrow.cel(0),
                        points[1].lerp(points[2], 0.4) + aside,
                        1.0,
                        (points[2] - points[1]).angle(),
                        color,
                    );
                    points[1] + aside.normalized() * 14.0
                }
            };
            while labels.iter().any(|label| label.distance(at) < 11.0) {
                at.x += 12.0;
            }
            labels.push(at);
            self.pen.text(at, Align2::CENTER_CENTER, &format!("{number}"), color);
            state = next;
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
        matches!(kind, ObjectKind::Button { .. } | ObjectKind::FuelPad | ObjectKind::Exit)
    };
    for object in sim.course.level.objects().iter().filter(|object| is_sensor(object.kind)) {
        frame(object.centre(), object.kind.size(), Color32::CYAN);
    }
    for enemy in &sim.enemies {
        frame(enemy.position.current, enemy.spec.size, DANGER);
    }
    frame(sim.hull.at, HULL, GOLD);
}

/// Goes round to no solution after the last, and marks the attempt if any aid is on.
pub(super) fn note_aids(
    mut overlays: ResMut<Overlays>,
    mut recording: ResMut<Recording>,
    session: Res<Session>,
    heat: Res<Heat>,
) {
    overlays.solution %= solutions(&session).len() + 1;
    recording.pilot.hints |= overlays.shows_plan() || heat.is_on();
}

pub(super) fn show(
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
    let (pen, sim, session) = (pens.screen()?, &play.sim(), &*play.session);
    let count = solutions(session).len();
    heat.paint(&pen, session, &|point| pen.locate(&camera, point));
    overlays.draw_plan(&pen, sim, &|point| pen.locate(&camera, point));
    if overlays.colliders {
        colliders(&pen, sim, &camera);
    }
    let state = match sim.room.filter(|_| session.puzzle().is_some()) {
        Some(room) => format!(
            "State: {room}, {}",
            sim.active.map_or("no color".to_owned(), |color| color.to_string())
        ),
        None => "This level has no room graph.".to_owned(),
    };
    let lines = [
        overlays.graph.then_some(state),
        (overlays.solution > 0).then(|| format!("Solution {} of {count}", overlays.solution)),
    ];
    let lines: Vec<String> = lines.into_iter().flatten().collect();
    pen.text(
        pen.screen().left_bottom() + vec2(6.0, -18.0),
        Align2::LEFT_BOTTOM,
        &lines.join("\n"),
        TEXT,
    );
    Ok(())
}

pub(super) fn switches(
    mut panel: Panel,
    mut overlays: ResMut<Overlays>,
    mut heat: ResMut<Heat>,
    session: Res<Session>,
) -> Result {
    let corner = panel.pens.screen()?.screen().right_top() + vec2(-5.0, 33.0);
    panel.show(Place::new(corner, Align2::RIGHT_TOP, 190.0), |menu| {
        menu.heading("Overlays", TEXT);
        menu.switch("F1  Room graph", &mut overlays.graph);
        let count = solutions(&session).len();
        let shown = if overlays.solution == 0 {
            "Off".to_owned()
        } else {
            format!("{} of {count}", overlays.solution)
        };
        overlays.solution = (overlays.solution as i32 + menu.stepper("F2  Solution", &shown))
            .rem_euclid(count as i32 + 1) as usize;
        menu.switch("F3  Colliders", &mut overlays.colliders);
        menu.switch("F4  Timings", &mut overlays.timings);
        heat.switches(menu);
        menu.back();
        menu.gap();
        menu.note("The map shows these on the whole level.", FAINT);
    })
}
