//! Draws a room graph and its solutions over a level.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Pos2, Stroke, vec2};

use super::pen::Pen;
use super::theme::{ACCENT, FAINT, INK, TEXT, door_color};
use crate::graph::{self, Color, Door, Move, RoomId, Solution};
use crate::level::Plan;
use crate::level::picture::art::{Cel, Sheet};

/// Turns a point of the level into a point of the screen.
pub(super) type Locate<'a> = &'a dyn Fn(Vec2) -> Pos2;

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
    pub fn solution(&self, solution: &Solution) {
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
