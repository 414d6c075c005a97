//! Zooming and panning the map: by wheel, keys, stick, a drag and two fingers.

use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, vec2};

use super::keys::ViewKeys;

const CLOSEST: f32 = 5.0;
/// The factor by which each press of a key zooms.
const STEP: f32 = 1.5;
/// Points a second, for keys and the stick.
const PAN_SPEED: f32 = 300.0;

#[derive(Resource, Clone, Copy)]
pub struct Zoom {
    /// The magnification. At 1 the whole cave fits.
    pub factor: f32,
    /// How far the cave's middle is from the middle of the view, in points.
    pub shift: egui::Vec2,
}

impl Default for Zoom {
    fn default() -> Self {
        Self { factor: 1.0, shift: egui::Vec2::ZERO }
    }
}

impl Zoom {
    /// `fitted` is the cave's size when it is not zoomed. Keys zoom about `focus`.
    pub fn steer(
        &mut self,
        context: &egui::Context,
        room: egui::Rect,
        fitted: egui::Vec2,
        focus: Pos2,
        keys: &ViewKeys,
    ) {
        let lean = vec2(keys.pan.x, keys.pan.y);
        let by = if keys.cycles_zoom && self.factor * STEP > CLOSEST {
            0.0
        } else {
            STEP.powi(keys.zoom + i32::from(keys.cycles_zoom))
        };
        self.scale(by, focus - room.center());
        context.input(|input| {
            let pointer = &input.pointer;
            let touch = input.multi_touch();
            if let Some(at) = touch
                .map(|touch| touch.center_pos)
                .or(pointer.hover_pos())
                .filter(|&at| room.contains(at))
            {
                self.scale(
                    input.zoom_delta() * (input.smooth_scroll_delta.y / 200.0).exp(),
                    at - room.center(),
                );
            }
            let is_dragged = pointer.is_decidedly_dragging()
                && pointer.press_origin().is_some_and(|at| room.contains(at));
            self.shift += touch
                .map_or(pointer.delta() * f32::from(is_dragged), |touch| touch.translation_delta);
            self.shift -= lean * PAN_SPEED * input.stable_dt.min(0.1);
        });
        let spare = ((fitted * self.factor - room.size()) / 2.0
            + egui::Vec2::splat(16.0 * (self.factor - 1.0).min(1.0)))
        .max(egui::Vec2::ZERO);
        self.shift = self.shift.clamp(-spare, spare);
    }

    /// What is at `about`, measured from the middle of the view, stays there.
    fn scale(&mut self, by: f32, about: egui::Vec2) {
        let factor = (self.factor * by).clamp(1.0, CLOSEST);
        self.shift = about + (self.shift - about) * factor / self.factor;
        self.factor = factor;
    }

    /// Pans until `at` is well inside `room`.
    pub fn bring_in(&mut self, at: Pos2, room: egui::Rect) {
        self.shift += crate::game::ui::drawing::pen::inside(room, vec2(30.0, 30.0), at) - at;
    }
}
