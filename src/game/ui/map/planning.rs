//! Planning a chain of moves on the map, with keys, a gamepad or a pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, ColorImage, Pos2, Stroke, TextureHandle, TextureOptions};
use rescue_levels::level::{Level, ObjectId};
use rescue_study::Device;

use super::keys::ViewKeys;
use super::view::MapView;
use crate::game::input::{KeyLabels, LastDevice, Nav};
use crate::game::pilot::{Chain, Outlook};
use crate::game::session::{Basis, Hints, PlanEdit, Planner, Session};
use crate::game::sim::Snapshot;
use crate::game::states::{Pages, Submenu};
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{ACCENT, GOLD, HINT, TEXT};

/// The pointer chooses a move within this many points of it. That is a finger's width.
const POINTER_REACH: f32 = 22.0;
/// What can be flown to with no further move is this much lighter.
pub const REACH: Color32 = Color32::from_rgba_premultiplied(92, 88, 72, 92);

pub fn plugin(app: &mut App) {
    app.init_resource::<Cursor>()
        .add_systems(OnEnter(Submenu::Map), |mut cursor: ResMut<Cursor>| *cursor = default());
}

#[derive(Resource, Default)]
pub struct Cursor {
    /// The move that the keys have chosen.
    pub chosen: Option<ObjectId>,
    view: Option<View>,
}

/// It is made again after each change of the chain.
struct View {
    basis: Basis,
    steps: Vec<ObjectId>,
    outlook: Outlook,
    shading: TextureHandle,
}

/// The nearest of `options` to `from` in the direction of `step`. If there is none, it wraps round to the
/// other side.
fn towards(
    step: Vec2,
    from: Vec2,
    options: impl Iterator<Item = ObjectId>,
    level: &Level,
) -> Option<ObjectId> {
    let cost = |&id: &ObjectId| {
        let offset = level.object(id).centre() - from;
        let along = offset.dot(step);
        2.0 * offset.perp_dot(step).abs() + if along > 0.0 { along } else { 1e6 + along }
    };
    options.min_by(|a, b| cost(a).total_cmp(&cost(b)))
}

/// All that planning takes its orders from.
#[derive(SystemParam)]
pub struct Planning<'w> {
    pub planner: Res<'w, Planner>,
    pub cursor: ResMut<'w, Cursor>,
    pub hints: Res<'w, Hints>,
    session: Res<'w, Session>,
    nav: Res<'w, Nav>,
    pub view_keys: Res<'w, ViewKeys>,
    pub labels: KeyLabels<'w>,
    pub device: Res<'w, LastDevice>,
    pub pages: Pages<'w>,
    pub edits: MessageWriter<'w, PlanEdit>,
}

impl Planning<'_> {
    /// Follows the keys and the pointer, and shades what is then in reach.
    pub fn work(&mut self, pen: &Pen, map: &MapView, sim: &Snapshot) {
        self.follow_plan(pen, sim);
        let Some(chain) = &self.planner.chain else { return };
        let (options, level, chosen) =
            (chain.options(), &sim.course.level, &mut self.cursor.chosen);
        let controls = || options.iter().map(|step| step.object);
        let distance = |to: Pos2, id: ObjectId| to.distance(map.place_of(id));
        let nearest =
            |to: Pos2| controls().min_by(|&a, &b| distance(to, a).total_cmp(&distance(to, b)));
        let pointer = pen.painter.ctx().input(|input| input.pointer.clone());
        let pointed = pointer
            .interact_pos()
            .filter(|&at| map.is_under(at) && (pointer.is_moving() || pointer.any_click()));
        let pointed =
            pointed.and_then(|at| nearest(at).filter(|&id| distance(at, id) < POINTER_REACH));
        let last =
            chain.steps.last().map_or(map.locate(sim.hull.at), |step| map.place_of(step.object));
        *chosen = pointed
            .or(chosen.filter(|id| controls().any(|option| option == *id)))
            .or_else(|| nearest(last));
        if let Some(from) = chosen.filter(|_| self.nav.step != IVec2::ZERO) {
            let others = controls().filter(|&id| id != from);
            *chosen = towards(self.nav.step.as_vec2(), level.object(from).centre(), others, level)
                .or(*chosen);
        }
        let added =
            chosen.filter(|_| self.nav.accept || (pointed.is_some() && pointer.primary_clicked()));
        self.edits.write_batch(added.map(PlanEdit::Add));
        self.edits.write_batch(pointer.secondary_clicked().then_some(PlanEdit::Undo));
        self.cursor.view.iter().for_each(|view| map.cover(&view.shading));
    }

    /// After a change of the plan, the keys start from the first move that was taken back, or else from the last move.
    fn follow_plan(&mut self, pen: &Pen, sim: &Snapshot) {
        let Some(chain) = &self.planner.chain else { return };
        let Cursor { chosen, view } = &mut *self.cursor;
        if view.as_ref().is_none_or(|view| view.basis != self.planner.basis) {
            let earlier = view.as_ref().map_or(&[][..], |view| &view.steps);
            *chosen = earlier.get(chain.steps.len()).copied();
            *view = Some(View::of(chain, self.planner.basis.clone(), pen, sim, view.take()));
        }
    }

    pub fn is_by_touch(&self) -> bool {
        self.device.kind() == Device::Touch
    }

    pub fn outlook(&self) -> Option<&Outlook> {
        self.cursor.view.as_ref().map(|view| &view.outlook)
    }

    /// Marks the moves that could come next, and numbers those of the chain. Returns where the numbers are.
    pub fn draw_moves(&self, map: &MapView) -> Vec<egui::Rect> {
        let Some(chain) = &self.planner.chain else { return Vec::new() };
        for step in chain.options().into_iter().filter(|_| self.session.mission.allowed().trials) {
            let is_chosen = self.cursor.chosen == Some(step.object) && !self.is_by_touch();
            let stroke = if is_chosen { Stroke::new(2.0, GOLD) } else { Stroke::new(1.0, TEXT) };
            map.pen.painter.circle_stroke(map.place_of(step.object), map.ring(), stroke);
        }
        for &object in self.hints.on_map.iter().flat_map(|hint| &hint.marks) {
            let (at, side) = (map.place_of(object), 2.0 * map.ring() + 6.0);
            let square = egui::Rect::from_center_size(at, egui::Vec2::splat(side));
            map.pen.line(
                vec![
                    square.left_top(),
                    square.right_top(),
                    square.right_bottom(),
                    square.left_bottom(),
                    square.left_top(),
                ],
                2.0,
                HINT,
            );
        }
        let places = chain.steps.iter().map(|step| map.place_of(step.object));
        map.pen.number_moves((self.planner.flown.len() + 1..).zip(places), ACCENT, Vec::new())
    }
}

impl View {
    fn of(chain: &Chain, basis: Basis, pen: &Pen, sim: &Snapshot, old: Option<Self>) -> Self {
        let (outlook, frame) = (chain.outlook(sim), sim.frame());
        // The hull's own box leaves out the corners of the cave.
        let mut lit = outlook.tiles.grown(1);
        lit -= &sim.course.solid;
        lit -= &sim
            .course
            .level
            .terrain
            .0
            .mask(|tile| tile.lock().is_some_and(|lock| !outlook.switches.opens(lock)));
        let shade = |tile| if lit.contains(tile) { REACH } else { Color32::TRANSPARENT };
        let image = ColorImage::new(
            [frame.width as usize, frame.height as usize],
            frame.bounds().tiles().map(shade).collect(),
        );
        // A new texture would be missing for a frame, and the reach would flicker.
        let shading = match old {
            Some(Self { mut shading, .. }) if shading.size() == image.size => {
                shading.set_partial([0, 0], image, TextureOptions::NEAREST);
                shading
            }
            _ => pen.painter.ctx().load_texture("reach", image, TextureOptions::NEAREST),
        };
        Self { basis, steps: chain.objects(), outlook, shading }
    }
}
