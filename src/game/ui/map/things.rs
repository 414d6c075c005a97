//! The things in the cave, as the map draws them: the puzzle's pieces strongly, and all else faintly.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, Stroke, vec2};
use rescue_levels::graph::{Cell, Color, Switches};
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};
use rescue_levels::level::{Heading, ObjectId, ObjectKind};

use super::chart::Chart;
use super::ghost::{FADED, GHOST_TINT, dashed_ring};
use crate::game::pilot::Outlook;
use crate::game::sim::Snapshot;
use crate::game::ui::drawing::pen::{Pen, inside};
use crate::game::ui::drawing::theme::{ACCENT, FAINT, INK, TEXT, color};

/// How strongly scenery is drawn, unless a hint names it.
const SCENERY: f32 = 0.3;

impl Chart<'_> {
    /// Landmarks, hazards, pads and hearts. `hint` is the text of the hint that is showing.
    pub fn draw_scenery(&self, sim: &Snapshot, hint: &str) {
        let small = |cel: Cel, at: Vec2, strength: f32| {
            let tint = Color32::WHITE.gamma_multiply(strength);
            self.pen.stamp(cel, self.locate(at), self.small_scale(), 0.0, tint);
        };
        for landmark in &self.facts.landmarks {
            if landmark.is_named_in(hint) {
                small(landmark.cel, landmark.centre, 1.0);
            } else if self.shows_point(landmark.centre) {
                let tint = Color32::WHITE.gamma_multiply(SCENERY);
                self.pen.stamp(landmark.cel, self.locate(landmark.centre), self.scale(), 0.0, tint);
            }
        }
        for hazard in self.level().hazards().filter(|hazard| self.shows(&hazard.object)) {
            let area = hazard.object.rect();
            let ends = [area.at.y, area.end().y]
                .map(|y| self.locate(Vec2::new(area.centre().x, y as f32)));
            let dots = egui::Shape::dotted_line(&ends, FAINT.gamma_multiply(0.5), 3.0, 0.4);
            self.pen.painter.extend(dots);
            for fitting in hazard.fittings() {
                small(fitting.cel, fitting.at, 2.0 * SCENERY);
            }
        }
        for id in self.shown_objects() {
            let object = self.level().object(id);
            match object.kind {
                ObjectKind::FuelPad => {
                    let at = self.place_of(id) - vec2(0.0, 5.0 * self.symbol_scale());
                    self.stamp(Sheet::Fuel.cel(0), at, Color32::WHITE.gamma_multiply(0.8));
                }
                ObjectKind::Heart if sim.hearts.contains(&id) => {
                    small(Sheet::Heart.cel(0), object.centre(), 2.0 * SCENERY)
                }
                _ => {}
            }
        }
    }

    pub fn shown_objects(&self) -> impl Iterator<Item = ObjectId> {
        self.level().ids(|_| true).filter(|&id| self.shows(self.level().object(id)))
    }

    /// Doors, drafts, buttons, sockets, people and the helicopter, with the ghost of each change that a plan makes.
    pub fn draw_pieces(&self, sim: &Snapshot, planned: Option<&Outlook>) {
        let later = planned.map_or(sim.switches, |outlook| outlook.switches);
        let scale = self.symbol_scale();
        self.draw_doors(sim.switches, later);
        for id in self.shown_objects() {
            let at = self.place_of(id);
            match self.level().object(id).kind {
                ObjectKind::Button { color } => draw_button(&self.pen, at, scale, color),
                ObjectKind::Socket { color, .. } => {
                    self.draw_socket(id, color, sim.switches, later)
                }
                ObjectKind::Draft { towards, .. } => draw_draft(&self.pen, at, scale, towards),
                _ => {}
            }
        }
        for person in
            sim.people.iter().filter(|person| self.were_missed || self.shows_point(person.at))
        {
            let is_reached = planned.is_some_and(|outlook| outlook.rescued.contains(&person.id));
            draw_person(&self.pen, self.place_of_person(person.at), scale, is_reached);
        }
        if let Some(sign) = self.exit_sign() {
            self.pen.text(sign.center(), Align2::CENTER_CENTER, "EXIT", TEXT);
        }
        let here = self.locate(sim.hull.at);
        self.pen.painter.circle(
            here,
            10.0 * scale,
            INK.gamma_multiply(0.6),
            Stroke::new(1.0, ACCENT),
        );
        self.pen.stamp(Sheet::Helicopter.cel(0), here, self.small_scale(), 0.0, Color32::WHITE);
        if sim.switches.cell() == Cell::Carried {
            let hook = here + vec2(0.0, 9.0 * scale);
            self.pen.stamp(Sheet::Cell.cel(0), hook, self.small_scale(), 0.0, Color32::WHITE);
        }
    }

    /// All that the pieces cover.
    pub fn areas_of_pieces(&self, sim: &Snapshot) -> Vec<egui::Rect> {
        let size = egui::Vec2::splat(1.3 * self.ring());
        let is_piece = |id: &ObjectId| {
            let kind = self.level().object(*id).kind;
            kind.is_control() || matches!(kind, ObjectKind::Draft { .. })
        };
        let places = (self.shown_objects().filter(is_piece).map(|id| self.place_of(id)))
            .chain(sim.people.iter().map(|person| self.place_of_person(person.at)))
            .chain([self.locate(sim.hull.at)]);
        let mut areas = Vec::from_iter(places.map(|at| egui::Rect::from_center_size(at, size)));
        areas.extend(self.shown_doors().map(|door| self.bar_of(door).expand(1.0)));
        areas.extend(self.exit_sign());
        areas
    }

    fn place_of_person(&self, at: Vec2) -> Pos2 {
        self.locate(at) - vec2(0.0, 4.0 * self.symbol_scale())
    }

    /// Beside the exit's tunnel, so that the door in there shows.
    pub fn exit_sign(&self) -> Option<egui::Rect> {
        let exit = self.level().all(ObjectKind::Exit).next()?;
        let at = self.place_of(exit);
        let aside = if at.y < self.cave.top() + 20.0 {
            vec2(-15.0 - 40.0 * self.scale(), 0.0)
        } else {
            vec2(0.0, 8.0 + 36.0 * self.scale())
        };
        let size = vec2(24.0, 10.0);
        let middle = inside(self.cave, size / 2.0 + vec2(1.0, 1.0), at + aside);
        self.shows(self.level().object(exit)).then(|| egui::Rect::from_center_size(middle, size))
    }

    fn draw_socket(&self, id: ObjectId, color: Color, now: Switches, planned: Switches) {
        let holds = |switches: Switches| {
            switches.held().is_some() && self.level().changes(id, switches).is_some()
        };
        let scale = self.symbol_scale();
        let at = self.place_of(id) - vec2(0.0, scale);
        self.stamp(Cel::socket(color, holds(now) && holds(planned)), at, Color32::WHITE);
        let sign = at + vec2(0.0, 9.0 * scale);
        self.pen.stamp(Cel::emblem(color), sign, self.small_scale(), 0.0, Color32::WHITE);
        let seat = at - vec2(0.0, 2.0 * scale);
        if holds(now) && !holds(planned) {
            self.stamp(Sheet::Cell.cel(0), seat, FADED);
        } else if holds(planned) && !holds(now) {
            self.stamp(Sheet::Cell.cel(0), seat, Color32::WHITE.lerp_to_gamma(GHOST_TINT, 0.5));
            dashed_ring(&self.pen, seat, 9.0 * scale);
        }
    }
}

pub fn draw_button(pen: &Pen, at: Pos2, scale: f32, color: Color) {
    pen.painter.circle_filled(at, 10.0 * scale, INK.gamma_multiply(0.45));
    pen.stamp(Cel::emblem(color), at, scale, 0.0, Color32::WHITE);
}

pub fn draw_draft(pen: &Pen, at: Pos2, scale: f32, towards: Heading) {
    pen.painter.circle_filled(at, 9.0 * scale, INK.gamma_multiply(0.45));
    pen.chevrons(at, towards, scale, color(Tint::WIND));
}

/// Someone whom the plan reaches has a ghost's ring. They are not rescued until they are flown to.
pub fn draw_person(pen: &Pen, at: Pos2, scale: f32, is_reached: bool) {
    pen.painter.circle_filled(at, 8.5 * scale, TEXT.gamma_multiply(0.25));
    pen.painter.circle_filled(at, 7.0 * scale, TEXT.gamma_multiply(0.35));
    pen.stamp(Sheet::Person.cel(4), at, scale, 0.0, Color32::WHITE);
    if is_reached {
        dashed_ring(pen, at, 10.5 * scale);
    }
}
