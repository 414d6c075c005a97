//! Words beside a thing on the map. They cover no piece of the puzzle, and as little of the cave as they can.

use std::f32::consts::TAU;

use bevy_egui::egui::layers::ShapeIdx;
use bevy_egui::egui::{self, Align2, Color32, Pos2, Shape, Stroke, StrokeKind, vec2};
use itertools::iproduct;
use rescue_levels::level::TilePos;

use super::chart::Chart;
use crate::game::ui::drawing::theme::{BODY, PANEL};

/// Lines break at this many points.
const WIDTH: f32 = 120.0;
const PADDING: egui::Vec2 = vec2(3.0, 1.5);
/// The gaps to its thing that are tried, in points.
const GAPS: [f32; 9] = [1.0, 6.0, 14.0, 24.0, 36.0, 50.0, 70.0, 95.0, 125.0];
/// A tag is never further from its object than this, or it would not seem to belong to it.
const TAG_REACH: f32 = 24.0;
const DIRECTIONS: u8 = 16;
/// A callout moves up to this many times its own height, if it then covers rock in place of air.
const WORTH_OF_AIR: f32 = 3.0;

pub struct Callouts<'a> {
    chart: &'a Chart<'a>,
    taken: Vec<egui::Rect>,
    /// A slot in the drawing order that lies under every callout.
    under: ShapeIdx,
    /// The line from each callout to its thing.
    leaders: Vec<Shape>,
}

impl<'a> Callouts<'a> {
    /// `taken` is what must stay clear.
    pub fn new(chart: &'a Chart<'a>, taken: Vec<egui::Rect>) -> Self {
        Self { chart, taken, under: chart.pen.painter.add(Shape::Noop), leaders: Vec::new() }
    }

    /// A word or two with no frame, as near to its thing as there is room.
    pub fn tag(&mut self, thing: Pos2, text: &str, shade: Color32) {
        let pen = &self.chart.pen;
        let size = pen.painter.layout_no_wrap(text.to_owned(), BODY, shade).size();
        let nearest = self.free_places(thing, size).next();
        if let Some(area) = nearest.filter(|area| area.distance_to_pos(thing) < TAG_REACH) {
            pen.text(area.center(), Align2::CENTER_CENTER, text, shade);
            self.taken.push(area);
        }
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
        self.leaders.push(Shape::line_segment([start, edge], stroke));
        painter.set(self.under, self.leaders.clone());
        painter.rect(area, 2.0, PANEL, stroke, StrokeKind::Inside);
        painter.galley(area.min + PADDING, galley, shade);
        self.taken.push(area.expand(1.0));
        true
    }

    /// The nearest first.
    fn free_places(&self, thing: Pos2, size: egui::Vec2) -> impl Iterator<Item = egui::Rect> {
        let room = self.chart.room().shrink(1.0);
        let places = iproduct!(GAPS, 0..DIRECTIONS).map(move |(gap, direction)| {
            let way = egui::Vec2::angled(TAU * f32::from(direction) / f32::from(DIRECTIONS));
            let to_middle = way / way.abs().max_elem() * size / 2.0;
            let distance = 0.7 * self.chart.ring() + gap;
            egui::Rect::from_center_size(thing + way * distance + to_middle, size)
        });
        places.filter(move |area| {
            let is_clear = !self.taken.iter().any(|other| other.intersects(*area));
            room.contains(thing) && room.contains_rect(*area) && is_clear
        })
    }

    fn best_place(&self, thing: Pos2, size: egui::Vec2) -> Option<egui::Rect> {
        let cost = |area: &egui::Rect| {
            area.distance_to_pos(thing) + WORTH_OF_AIR * size.y * self.share_of_air(*area)
        };
        self.free_places(thing, size).min_by_key(|area| cost(area) as u32)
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
