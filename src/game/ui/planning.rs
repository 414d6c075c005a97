//! Choosing a button or a socket on the map, to see what it would do.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, ColorImage, Pos2, Stroke, TextureHandle, TextureOptions};
use itertools::Itertools;

use super::map::MapView;
use super::pen::{Pen, Phrase};
use super::theme::{TEXT, door_color};
use crate::game::pilot::{MovePreview, Sight};
use crate::game::sim::Snapshot;
use crate::level::picture::art::{Cel, Sheet};
use crate::level::{Level, ObjectId, ObjectKind};

/// The pointer chooses a button within this many points of it.
const POINTER_REACH: f32 = 16.0;

struct Chosen {
    button: ObjectId,
    preview: MovePreview,
    shading: TextureHandle,
}

/// It lasts as long as the map is open.
#[derive(Resource, Default)]
pub(super) struct Planner(Option<Chosen>);

pub(super) fn forget_choice(mut planner: ResMut<Planner>) {
    planner.0 = None;
}

/// The nearest of `buttons` to `from` in the direction of `step`. If there is none, it wraps round to the
/// other side.
fn towards(step: Vec2, from: Vec2, buttons: &[ObjectId], level: &Level) -> Option<ObjectId> {
    let cost = |&id: &ObjectId| {
        let offset = level.object(id).centre() - from;
        let along = offset.dot(step);
        2.0 * offset.perp_dot(step).abs() + if along > 0.0 { along } else { 1e6 + along }
    };
    buttons.iter().copied().min_by(|a, b| cost(a).total_cmp(&cost(b)))
}

impl Planner {
    /// Follows the arrows and the pointer.
    pub fn choose(&mut self, pen: &Pen, map: &MapView, sim: &Snapshot, sight: &Sight, step: IVec2) {
        let (level, before) = (&sim.course.level, self.0.as_ref().map(|chosen| chosen.button));
        let centre = |id: ObjectId| level.object(id).centre();
        let others = level.ids(|kind| kind.is_control()).filter(|&id| Some(id) != before);
        let others: Vec<ObjectId> = others.filter(|&id| sight.has_seen(centre(id))).collect();
        let pointer = pen.painter.ctx().input(|input| {
            input
                .pointer
                .interact_pos()
                .filter(|_| input.pointer.is_moving() || input.pointer.any_pressed())
        });
        let is_under = |at: Pos2, id: ObjectId| at.distance(map.locate(centre(id))) < POINTER_REACH;
        let button = match pointer {
            _ if step != IVec2::ZERO => {
                towards(step.as_vec2(), before.map_or(sim.hull.at, centre), &others, level)
            }
            Some(at) if !before.is_some_and(|id| is_under(at, id)) => {
                others.into_iter().find(|&id| is_under(at, id))
            }
            _ => None,
        };
        let Some(button) = button else { return };
        self.0 = MovePreview::of(button, sim, sight).map(|preview| {
            let (frame, tint) = (level.frame(), TEXT.gamma_multiply(0.22));
            let shade =
                |tile| if preview.tiles.contains(tile) { tint } else { Color32::TRANSPARENT };
            let size = [frame.width as usize, frame.height as usize];
            let image = ColorImage::new(size, frame.bounds().tiles().map(shade).collect());
            let shading = pen.painter.ctx().load_texture("preview", image, TextureOptions::NEAREST);
            Chosen { button, preview, shading }
        });
    }

    /// Shades what would be in reach, and rings the button and its doors.
    pub fn draw(&self, pen: &Pen, map: &MapView, sim: &Snapshot) {
        let Some(Chosen { button, preview, shading }) = &self.0 else { return };
        map.cover(shading);
        for &gate in &preview.gates {
            let at = map.locate(sim.course.gates[gate].bounds.pixels().centre());
            pen.painter.circle_stroke(
                at,
                9.0,
                Stroke::new(1.5, door_color(Some(sim.course.gates[gate].lock.color()))),
            );
        }
        let at = map.locate(sim.course.level.object(*button).centre()) - egui::vec2(0.0, 7.0);
        pen.painter.circle_stroke(at, 13.0, Stroke::new(1.5, TEXT));
    }

    /// What the chosen button would do, in words and icons. `None` until a button is chosen.
    pub fn caption(&self, level: &Level) -> Option<Vec<Phrase>> {
        let MovePreview { deed, gates, finds, leads_on, .. } = &self.0.as_ref()?.preview;
        let kinds = || finds.iter().map(|&id| level.object(id).kind);
        let phrase = |icon: Option<Cel>, text: &str| Phrase { icon, text: text.to_owned() };
        let people = match kinds().filter(|&kind| kind == ObjectKind::Person).count() {
            0 => None,
            1 => Some("1 person".to_owned()),
            people => Some(format!("{people} people")),
        };
        let mut found = Vec::from_iter(people.map(|text| phrase(ObjectKind::Person.cel(), &text)));
        let buttons = kinds().filter_map(ObjectKind::button).unique();
        found.extend(
            buttons.map(|color| phrase(Some(Cel::emblem(color)), &format!("{color} button"))),
        );
        let sockets =
            kinds().filter(|kind| kind.button().is_none()).filter_map(ObjectKind::color).unique();
        found.extend(
            sockets
                .map(|color| phrase(Some(Cel::socket(color, false)), &format!("{color} socket"))),
        );
        found.extend(
            kinds()
                .contains(&ObjectKind::FuelPad)
                .then(|| phrase(Some(Sheet::Fuel.cel(0)), "fuel")),
        );
        found.extend(kinds().contains(&ObjectKind::Exit).then(|| phrase(None, "the exit")));
        found.extend(leads_on.then(|| phrase(None, "unexplored cave")));
        if found.is_empty() {
            found.push(phrase(None, "nothing new"));
        }
        for phrase in found.iter_mut().rev().skip(1) {
            phrase.text.push(',');
        }
        let doors = match gates.len() {
            0 => "no door that you have seen is".to_owned(),
            1 => "1 door is".to_owned(),
            count => format!("{count} doors are"),
        };
        found.insert(0, phrase(None, &format!("If you {deed}, {doors} open. You can reach:")));
        Some(found)
    }
}
