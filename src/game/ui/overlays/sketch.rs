//! Draws a room graph over a level.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, Stroke, vec2};
use rescue_levels::graph::{Color, Door, Lock, RoomId, Socket, Switches};
use rescue_levels::level::picture::art::{Sheet, Tint};
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::{FloorPlan, TilePos};

use crate::game::sim::Snapshot;
use crate::game::ui::drawing::legend::{Key, LINE_HEIGHT};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{FAINT, GOLD, INK, TEXT, color, door_color};

/// The radius of a room that has its number in it.
pub const NUMBERED_RADIUS: f32 = 8.0;
/// The radius of a room that has no number.
const SMALL_RADIUS: f32 = 3.5;
/// The radius of a room in the inset.
const INSET_RADIUS: f32 = 6.0;
/// The inset numbers its rooms unless the graph has more than this many.
const MOST_NUMBERED: usize = 24;
/// The size of the inset.
const INSET_SIZE: egui::Vec2 = vec2(140.0, 96.0);
/// The inset's width with its frame.
pub const INSET_WIDTH: f32 = INSET_SIZE.x + 16.0;

/// Turns a point of the level into a point of the screen.
pub type Locate<'a> = &'a dyn Fn(Vec2) -> Pos2;

pub struct Sketch<'a> {
    pub pen: &'a Pen,
    pub plan: &'a FloorPlan,
    /// As a [`Puzzle`] has them.
    pub draft_lines: &'a [[Vec2; 3]],
    pub locate: Locate<'a>,
    /// The places of symbols that no room may cover.
    pub symbols: &'a [Pos2],
}

impl Sketch<'_> {
    /// Where a room is drawn. That is its centre, or the nearest place that is clear of symbols.
    pub fn room(&self, room: RoomId) -> Pos2 {
        let centre = (self.locate)(self.plan.centres[room.index()].centre());
        let around = (0..=32).map(|step: u8| {
            centre + egui::Vec2::angled(f32::from(step) * -2.4) * 4.0 * f32::from(step).sqrt()
        });
        let is_clear = |at: &Pos2| {
            self.symbols.iter().all(|symbol| symbol.distance(*at) > 2.0 * NUMBERED_RADIUS)
        };
        around.into_iter().find(is_clear).unwrap_or(centre)
    }

    fn doorway(&self, door: Door) -> Pos2 {
        let index =
            self.plan.graph.doors().iter().position(|&other| other == door).unwrap_or_default();
        (self.locate)(self.plan.doorways[index].pixels().centre())
    }

    /// Doors that can be passed now are solid lines, and the others dashed. `radius` is a room's.
    /// `holder` is the socket that has the cell.
    pub fn graph(
        &self,
        here: Option<RoomId>,
        switches: Switches,
        holder: Option<Socket>,
        radius: f32,
    ) {
        let graph = &self.plan.graph;
        for &door in graph.doors() {
            let points = vec![self.room(door.a), self.doorway(door), self.room(door.b)];
            let is_open =
                [door.a, door.b].iter().any(|&room| switches.allows(door.passage(), room));
            draw_door(self.pen, points, door_color(door.color), is_open, radius);
        }
        for line in self.draft_lines {
            draw_draft(self.pen, line.map(self.locate), radius);
        }
        for room in graph.rooms() {
            let sockets = graph.sockets().iter().filter(|socket| socket.room == room);
            for (slot, socket) in sockets.enumerate() {
                let at = self.room(room) + vec2(1.2 + 1.1 * slot as f32, 1.0) * (radius + 1.0);
                draw_socket(self.pen, at, radius, socket.color, holder == Some(*socket));
            }
            let buttons = graph.buttons().iter().filter(|button| button.room == room);
            let colors: Vec<Color> = buttons.map(|button| button.color).collect();
            draw_room(self.pen, self.room(room), radius, here == Some(room), &colors);
        }
        // The rooms are drawn last, so that nothing covers them. A long name gets a background.
        for room in graph.rooms().filter(|_| radius >= INSET_RADIUS) {
            let at = self.room(room) + vec2(0.5, 0.5);
            let name = self.plan.name(room);
            match name.chars().count() {
                3.. if radius >= NUMBERED_RADIUS => self.pen.caption(
                    at - vec2(0.0, radius + 4.0),
                    Align2::CENTER_BOTTOM,
                    &format!("{name:.16}"),
                    TEXT,
                ),
                3.. => self.pen.text(at, Align2::CENTER_CENTER, &format!("{name:.2}"), TEXT),
                _ => self.pen.text(at, Align2::CENTER_CENTER, &name, TEXT),
            };
        }
    }
}

fn draw_door(pen: &Pen, points: Vec<Pos2>, color: Color32, is_open: bool, radius: f32) {
    let width = (radius / 4.0).max(1.0);
    if is_open {
        pen.line(points, width, color);
    } else {
        let stroke = Stroke::new(width, color);
        pen.painter.extend(egui::Shape::dashed_line(&points, stroke, 2.5 * width, 2.0 * width));
    }
}

pub fn draw_draft(pen: &Pen, [from, middle, to]: [Pos2; 3], radius: f32) {
    pen.line(vec![from, middle, to], (radius / 4.0).max(1.0), color(Tint::WIND));
    let scale = if radius >= INSET_RADIUS { 1.0 } else { 0.75 };
    pen.stamp(
        Sheet::Arrow.cel(0),
        middle.lerp(to, 0.3),
        scale,
        (to - middle).angle(),
        color(Tint::WIND),
    );
}

/// A square, which is filled while the cell is in it.
fn draw_socket(pen: &Pen, at: Pos2, radius: f32, door: Color, is_full: bool) {
    let square = egui::Rect::from_center_size(at, egui::Vec2::splat(radius + 2.0));
    let fill = if is_full { color(Tint::CELL) } else { INK };
    pen.painter.rect(
        square,
        0.0,
        fill,
        Stroke::new(radius / 4.0 + 0.5, door_color(Some(door))),
        egui::StrokeKind::Inside,
    );
}

/// The socket of the room graph that has the cell now.
pub fn holder(sim: &Snapshot) -> Option<Socket> {
    let level = &sim.course.level;
    let socket = level.sockets().find(|&id| level.changes(id, sim.switches).is_some())?;
    let room = sim.course.rooms.room(TilePos::containing(level.object(socket).centre()))?;
    Some(Socket { room, color: sim.switches.held()? })
}

/// A room's buttons color its rim, so that they cannot be taken for buttons in the cave.
fn draw_room(pen: &Pen, at: Pos2, radius: f32, is_here: bool, buttons: &[Color]) {
    const ARC_POINTS: usize = 16;
    pen.painter.circle(at, radius, INK, Stroke::new(1.0, FAINT));
    for (index, &color) in buttons.iter().enumerate() {
        let arc = (0..=ARC_POINTS).map(|step| {
            let turns = (index as f32 + step as f32 / ARC_POINTS as f32) / buttons.len() as f32;
            at + egui::Vec2::angled(turns * std::f32::consts::TAU) * radius
        });
        pen.painter.line(arc.collect(), Stroke::new(radius / 3.0 + 0.5, door_color(Some(color))));
    }
    if is_here {
        pen.painter.circle_stroke(at, 1.3 * radius + 2.0, Stroke::new(1.0, TEXT));
    }
}

fn across(at: Pos2) -> Vec<Pos2> {
    vec![at - vec2(6.0, 0.0), at + vec2(6.0, 0.0)]
}

const KEYS: [Key; 6] = [
    Key { meaning: "you are here", sample: |pen, at| draw_room(pen, at, 2.0, true, &[]) },
    Key {
        meaning: "room with a button",
        sample: |pen, at| draw_room(pen, at, SMALL_RADIUS, false, &[Color::Red]),
    },
    Key { meaning: "open way", sample: |pen, at| draw_door(pen, across(at), TEXT, true, 4.0) },
    Key {
        meaning: "shut door",
        sample: |pen, at| draw_door(pen, across(at), door_color(Some(Color::Red)), false, 4.0),
    },
    Key {
        meaning: "draft",
        sample: |pen, at| draw_draft(pen, [-6.0, 0.0, 6.0].map(|x| at + vec2(x, 0.0)), 4.0),
    },
    Key {
        meaning: "socket with the cell",
        sample: |pen, at| draw_socket(pen, at, 4.0, Color::Red, true),
    },
];

/// The last two are for drafts and the cell.
pub fn keys(plan: &FloorPlan) -> &'static [Key] {
    &KEYS[..if plan.graph.has_mechanics() { 6 } else { 4 }]
}

/// The whole graph in small, over `title` and the legend. `corner` is its bottom-left.
pub fn draw_inset(pen: &Pen, corner: Pos2, puzzle: &Puzzle, sim: &Snapshot, title: &str) {
    let Puzzle { plan, draft_lines, .. } = puzzle;
    let text_height = LINE_HEIGHT * (keys(plan).len() + 1) as f32;
    let plate = pen.claim(
        Align2::LEFT_BOTTOM.anchor_size(corner, INSET_SIZE + vec2(16.0, text_height + 18.0)),
    );
    pen.plate(plate);
    let area = egui::Rect::from_min_size(plate.min + vec2(8.0, 8.0), INSET_SIZE);
    let doorways = plan.doorways.iter().map(|doorway| doorway.pixels().centre());
    let exit = sim.course.level.exit_signs().first().copied();
    let points: Vec<Pos2> =
        (plan.centres.iter().map(|centre| centre.centre()).chain(doorways).chain(exit))
            .map(|point| egui::pos2(point.x, point.y))
            .collect();
    let bounds = egui::Rect::from_points(&points).expand(1.0);
    let scale = ((area.size() - vec2(14.0, 6.0)) / bounds.size()).min_elem();
    let locate =
        |point: Vec2| area.center() + (egui::pos2(point.x, point.y) - bounds.center()) * scale;
    if let Some(exit) = exit {
        let color = sim.course.knowledge().exit_color;
        let start = plan.centres[RoomId::START.index()].centre();
        let is_open = color.is_none_or(|color| sim.switches.opens(Lock::OpenedBy(color)));
        // A generated level's exit leads out of its start room.
        if sim.course.level.origin().is_some() {
            draw_door(
                pen,
                vec![locate(start), locate(exit)],
                door_color(color),
                is_open,
                INSET_RADIUS,
            );
        }
        pen.text(locate(exit), Align2::CENTER_CENTER, "EXIT", GOLD);
    }
    Sketch { pen, plan, draft_lines, locate: &locate, symbols: &[] }.graph(
        sim.room,
        sim.switches,
        holder(sim),
        if plan.centres.len() > MOST_NUMBERED { SMALL_RADIUS } else { INSET_RADIUS },
    );
    let line = |row: usize| area.left_bottom() + vec2(-2.0, 12.0 + LINE_HEIGHT * row as f32);
    pen.text(line(0), Align2::LEFT_CENTER, title, TEXT);
    for (row, key) in (1..).zip(keys(plan)) {
        key.draw(pen, line(row));
    }
}
