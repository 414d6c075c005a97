//! Lines on the map of a result: where a flight went, and where a plan goes.

use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke};
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::Tint;
use rescue_levels::level::puzzle_graph::PlanId;
use rescue_study::{Attempt, EventKind};

use super::chart::Chart;
use crate::game::ui::drawing::theme::{DANGER, GOLD, color};

impl Chart<'_> {
    /// Each plan is moved a little, so that shared stretches lie side by side.
    pub fn draw_plan(&self, plan: PlanId) {
        let aside = egui::Vec2::splat([0.0, 2.5, -2.5, 5.0, -5.0][plan.0 % 5]);
        for line in self.facts.routes.get(plan.0).into_iter().flatten() {
            let points = line.iter().map(|&point| self.locate(point) + aside);
            self.pen.line(points.collect(), 1.5, color(plan.tint()));
        }
    }

    /// The path from purple at the start to yellow at the end, with a ring for each hit.
    pub fn draw_flight(&self, attempt: &Attempt) {
        let corner = self.level().corner();
        let samples = attempt.path.iter().step_by(attempt.path.len() / 600 + 4);
        let points: Vec<Vec2> = samples.map(|&at| (at - corner).point()).collect();
        let half_width = (self.level().frame().width * TILE / 2) as f32;
        for (index, pair) in points.windows(2).enumerate() {
            let crosses_the_seam = (pair[0].x - pair[1].x).abs() >= half_width;
            if !crosses_the_seam {
                let share = index as f32 / points.len() as f32;
                let shade = color(Tint::hex(0xd27bff)).lerp_to_gamma(GOLD, share);
                let ends = [self.locate(pair[0]), self.locate(pair[1])];
                self.pen.painter.line_segment(ends, Stroke::new(1.5, shade));
            }
        }
        for event in &attempt.events {
            if matches!(event.kind, EventKind::Damage { .. }) {
                let at = self.locate((event.at - corner).point());
                self.pen.painter.circle_stroke(at, 3.5, Stroke::new(1.5, DANGER));
            }
        }
    }
}
