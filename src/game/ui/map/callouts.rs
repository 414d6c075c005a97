//! Words beside a thing on the map. They cover no piece of the puzzle, and as little of the cave as they can.

use std::f32::consts::TAU;

use bevy_egui::egui::{self, Color32, Pos2, Stroke, StrokeKind, vec2};
use itertools::iproduct;
use rescue_levels::level::{ObjectKind, TilePos};

use super::chart::Chart;
use crate::game::sim::Snapshot;
use crate::game::ui::drawing::theme::{BODY, PANEL};

/// Lines break at this many points.
const WIDTH: f32 = 120.0;
const PADDING: egui::Vec2 = vec2(3.0, 1.5);
/// The gaps to its thing that are tried, in points.
const GAPS: [f32; 9] = [1.0, 6.0, 14.0, 24.0, 36.0, 50.0, 70.0, 95.0, 125.0];
const DIRECTIONS: u8 = 16;
/// It moves as many points away as this, if it then covers rock and not air.
const WORTH_OF_AIR: f32 = 2.0;

pub struct Callouts<'a> {
    chart: &'a Chart<'a>,
    taken: Vec<egui::Rect>,
}

impl<'a> Callouts<'a> {
    /// `taken` is what else must stay clear, besides the pieces.
    pub fn new(chart: &'a Chart<'a>, sim: &Snapshot, mut taken: Vec<egui::Rect>) -> Self {
        let around =
            |at: Pos2| egui::Rect::from_center_size(at, egui::Vec2::splat(1.7 * chart.ring()));
        for id in chart.shown_objects() {
            let kind = chart.level().object(id).kind;
            if kind.is_control() || matches!(kind, ObjectKind::Draft { .. }) {
                taken.push(around(chart.place_of(id)));
            }
        }
        taken.extend(sim.people.iter().map(|person| around(chart.place_of_person(person.at))));
        taken.extend(chart.shown_doors().map(|door| chart.bar_of(door).expand(1.0)));
        taken.extend(chart.exit_sign());
        taken.push(around(chart.locate(sim.hull.at)));
        Self { chart, taken }
    }

    /// Returns whether there was a place for it.
    pub fn add(&mut self, thing: Pos2, text: &str, shade: Color32) -> bool {
        let painter = &self.chart.pen.painter;
        let galley = painter.layout(text.to_owned(), BODY, shade, WIDTH);
        let Some(area) = self.best_place(thing, galley.size() + 2.0 * PADDING) else {
            return false;
        };
        let edge = area.clamp(thing);
        let start = thing + (edge - thing).normalized() * 0.8 * self.chart.ring();
        let stroke = Stroke::new(1.0, shade.gamma_multiply(0.7));
        painter.line_segment([start, edge], stroke);
        painter.rect(area, 2.0, PANEL, stroke, StrokeKind::Inside);
        painter.galley(area.min + PADDING, galley, shade);
        self.taken.push(area.expand(1.0));
        true
    }

    fn best_place(&self, thing: Pos2, size: egui::Vec2) -> Option<egui::Rect> {
        let room = self.chart.room().shrink(1.0);
        let places = iproduct!(GAPS, 0..DIRECTIONS).map(|(gap, direction)| {
            let way = egui::Vec2::angled(TAU * f32::from(direction) / f32::from(DIRECTIONS));
            let to_middle = way / way.abs().max_elem() * size / 2.0;
            egui::Rect::from_center_size(thing + way * (self.chart.ring() + gap) + to_middle, size)
        });
        let is_free = |area: &egui::Rect| {
            room.contains_rect(*area) && !self.taken.iter().any(|other| other.intersects(*area))
        };
        let cost = |area: &egui::Rect| {
            area.distance_to_pos(thing) + WORTH_OF_AIR * size.y * self.share_of_air(*area)
        };
        places.filter(is_free).min_by_key(|area| cost(area) as u32).filter(|_| room.contains(thing))
    }

    fn share_of_air(&self, area: egui::Rect) -> f32 {
        const SAMPLES: [f32; 4] = [0.1, 0.37, 0.63, 0.9];
        let solid = &self.chart.session.course.solid;
        let is_air = |at: Pos2| {
            self.chart.cave.contains(at)
                && !solid.contains(TilePos::containing(self.chart.point_under(at)))
        };
        let points = iproduct!(SAMPLES, SAMPLES).map(|(x, y)| area.lerp_inside(vec2(x, y)));
        points.filter(|&at| is_air(at)).count() as f32 / SAMPLES.len().pow(2) as f32
    }
}
