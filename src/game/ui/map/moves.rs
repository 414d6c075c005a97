//! The marks of planning on the map: the moves to try, the plan's own moves, and what a hint speaks of.

use bevy_egui::egui::{self, Stroke, StrokeKind, vec2};
use rescue_levels::graph::Cell;
use rescue_levels::level::picture::art::{Sheet, Tint};
use rescue_levels::level::{ObjectId, ObjectKind, PuzzleMove};
use rescue_study::Device;

use super::callouts::Callouts;
use super::chart::Chart;
use super::ghost::{GHOST, GHOST_TINT, dashed_ring};
use super::planning::Planning;
use crate::game::profile::Topic;
use crate::game::ui::drawing::theme::{GOLD, HINT, INK, TEXT, color};

impl Planning<'_> {
    /// The move that a key would add to the plan.
    fn chosen(&self) -> Option<PuzzleMove> {
        let chosen = self.cursor.chosen.filter(|_| !self.is_by_touch())?;
        self.options().into_iter().find(|step| step.object == chosen)
    }

    /// Draws the moves, with their numbers clear of all that is `taken`. Returns `taken` with the numbers
    /// added.
    pub fn draw_moves(&self, chart: &Chart, mut taken: Vec<egui::Rect>) -> Vec<egui::Rect> {
        let Some(chain) = &self.planner.chain else { return taken };
        let painter = &chart.pen.painter;
        for step in self.options() {
            let is_chosen = self.chosen().is_some_and(|chosen| chosen.object == step.object);
            let stroke = if is_chosen { Stroke::new(2.0, GOLD) } else { Stroke::new(1.0, TEXT) };
            painter.circle_stroke(chart.place_of(step.object), chart.ring(), stroke);
        }
        for &object in self.hints.on_map.iter().flat_map(|hint| &hint.marks) {
            let side = egui::Vec2::splat(2.0 * chart.ring() + 4.0);
            let is_exit = chart.level().object(object).kind == ObjectKind::Exit;
            let sign = chart.exit_sign().filter(|_| is_exit).map(|sign| sign.expand(2.5));
            let square = sign.unwrap_or(egui::Rect::from_center_size(chart.place_of(object), side));
            painter.rect_stroke(square, 1.0, Stroke::new(3.5, INK), StrokeKind::Middle);
            painter.rect_stroke(square, 1.0, Stroke::new(1.5, HINT), StrokeKind::Middle);
        }
        taken.extend(self.draw_ghost_helicopter(chart));
        let places = chain.steps.iter().map(|step| chart.place_of(step.object));
        let numbers = (self.planner.flown.len() + 1..).zip(places);
        chart.pen.number_moves(numbers, GHOST, taken)
    }

    /// Draws the planned helicopter beside the plan's last move.
    fn draw_ghost_helicopter(&self, chart: &Chart) -> Option<egui::Rect> {
        let last = self.planner.chain.as_ref()?.steps.last()?;
        let scale = chart.small_scale();
        let at = chart.place_of(last.object) + vec2(-0.9, -1.1) * chart.ring();
        dashed_ring(&chart.pen, at, 19.0 * scale);
        chart.pen.stamp(Sheet::Helicopter.cel(0), at, scale, 0.0, GHOST_TINT);
        if self.planned()?.switches.cell() == Cell::Carried {
            chart.pen.stamp(
                Sheet::Cell.cel(0),
                at + vec2(0.0, 14.0 * scale),
                scale,
                0.0,
                GHOST_TINT,
            );
        }
        Some(egui::Rect::from_center_size(at, vec2(32.0, 18.0) * scale))
    }

    /// Says what the chosen ring does, and which drafts cost no move.
    pub fn label_moves(&self, chart: &Chart, callouts: &mut Callouts) {
        for &draft in self.outlook().iter().flat_map(|outlook| &outlook.free_drafts) {
            callouts.tag(chart.place_of(draft), "free", color(Tint::WIND));
        }
        if let Some(step) = self.chosen() {
            let key = if self.device.kind() == Device::Gamepad { "A" } else { "Space" };
            callouts.add(chart.place_of(step.object), &format!("{key}: {step}"), GOLD);
        }
    }

    /// The thing beside which `topic` is explained. One that the player could use now is best.
    pub fn example_of(&self, topic: Topic, chart: &Chart) -> Option<ObjectId> {
        let is_example = |id: &ObjectId| {
            topic == Topic::Map || Topic::of(chart.level().object(*id).kind) == Some(topic)
        };
        let options = self.options().into_iter().map(|step| step.object);
        options.chain(chart.shown_objects().filter(|_| topic != Topic::Map)).find(is_example)
    }
}
