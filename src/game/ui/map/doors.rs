//! Doors on the map. Each is a bar across its passage, with its color's sign. Nothing else there is a bar.

use bevy_egui::egui::{self, Color32, Pos2, Shape, Stroke, StrokeKind, vec2};
use rescue_levels::graph::{Color, Switches};

use super::chart::Chart;
use super::ghost::dashed_box;
use crate::game::sim::GatePlan;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{INK, TEXT, door_color};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DoorState {
    Shut,
    Open,
    /// The door is shut, and the plan would open it.
    WillOpen,
    /// The door is open, and the plan would shut it.
    WillShut,
}

impl DoorState {
    pub fn of(is_open: bool, will_be_open: bool) -> Self {
        match (is_open, will_be_open) {
            (false, false) => Self::Shut,
            (true, true) => Self::Open,
            (false, true) => Self::WillOpen,
            (true, false) => Self::WillShut,
        }
    }
}

impl Chart<'_> {
    /// A door is drawn thicker than it is, and long enough to be seen.
    pub fn bar_of(&self, door: &GatePlan) -> egui::Rect {
        let exact = self.rect_of(door.bounds);
        let thickness = (7.0 * self.symbol_scale()).max(5.0);
        let length = 2.4 * thickness;
        let is_flat = exact.width() > exact.height();
        let least = if is_flat { vec2(length, thickness) } else { vec2(thickness, length) };
        egui::Rect::from_center_size(exact.center(), (exact.size() + vec2(1.0, 1.0)).max(least))
    }

    pub fn shown_doors(&self) -> impl Iterator<Item = &GatePlan> {
        let doors = self.session.course.gates.iter();
        doors.filter(|door| self.shows_point(door.bounds.pixels().centre()))
    }

    /// `planned` is how the plan would leave the switches.
    pub fn draw_doors(&self, now: Switches, planned: Switches) {
        for door in self.shown_doors() {
            let state = DoorState::of(now.opens(door.lock), planned.opens(door.lock));
            draw_door(&self.pen, self.bar_of(door), door.lock.color(), state);
        }
    }
}

pub fn draw_door(pen: &Pen, bar: egui::Rect, color: Color, state: DoorState) {
    let paint = door_color(Some(color));
    let thickness = bar.size().min_elem();
    let along = if bar.width() > bar.height() { vec2(1.0, 0.0) } else { vec2(0.0, 1.0) };
    let half_length = bar.size().max_elem() / 2.0;
    // The part of the bar that is `length` long and `offset` from its middle.
    let piece = |offset: f32, length: f32| {
        let size = along * length + along.yx() * thickness;
        egui::Rect::from_center_size(bar.center() + along * offset, size)
    };
    let block = |area: egui::Rect| {
        pen.painter.rect(area, 0.0, paint, Stroke::new(1.0, INK), StrokeKind::Outside);
    };
    let posts = || {
        for side in [-1.0, 1.0] {
            block(piece(side * (half_length + 0.1 * thickness), 0.45 * thickness));
        }
    };
    let sign = |shade: Color32| draw_sign(pen, bar.center(), 0.32 * thickness, color, shade);
    match state {
        DoorState::Shut => {
            block(bar);
            sign(INK);
        }
        DoorState::Open => {
            posts();
            sign(paint.lerp_to_gamma(TEXT, 0.45));
        }
        DoorState::WillOpen => {
            pen.painter.rect_filled(bar, 0.0, paint.gamma_multiply(0.3));
            posts();
            sign(paint.lerp_to_gamma(TEXT, 0.45));
            dashed_box(pen, bar.expand(1.0));
        }
        DoorState::WillShut => {
            pen.painter.rect_filled(bar, 0.0, INK);
            let slats = (half_length / 1.5) as i32;
            for slat in (1 - slats..slats).step_by(2) {
                pen.painter.rect_filled(piece(1.5 * slat as f32, 2.0), 0.0, paint);
            }
            pen.painter.rect_filled(piece(0.0, thickness), 0.0, paint);
            sign(INK);
            dashed_box(pen, bar.expand(1.0));
        }
    }
}

/// The shape that the color's buttons have, for those who cannot tell the colors apart.
fn draw_sign(pen: &Pen, at: Pos2, radius: f32, color: Color, shade: Color32) {
    let corner = |x: f32, y: f32| at + vec2(x, y) * radius;
    let stroke = Stroke::new(0.5 * radius, shade);
    pen.painter.add(match color {
        Color::Blue => Shape::circle_stroke(at, 0.6 * radius, stroke),
        Color::Red => {
            let corners = vec![corner(0.0, -1.0), corner(1.0, 0.9), corner(-1.0, 0.9)];
            Shape::convex_polygon(corners, shade, Stroke::NONE)
        }
        Color::Green => {
            let square = egui::Rect::from_two_pos(corner(-0.8, -0.8), corner(0.8, 0.8));
            Shape::rect_filled(square, 0.0, shade)
        }
        Color::Yellow => Shape::Vec(vec![
            Shape::line_segment([corner(-0.9, -0.9), corner(0.9, 0.9)], stroke),
            Shape::line_segment([corner(-0.9, 0.9), corner(0.9, -0.9)], stroke),
        ]),
    });
}
