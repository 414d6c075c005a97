//! Planning a chain of moves on the map, with keys, a gamepad or a pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::Pos2;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::{Level, ObjectId, PuzzleMove};
use rescue_study::Device;

use super::chart::Chart;
use super::ground::Light;
use super::keys::ViewKeys;
use crate::game::input::{KeyLabels, LastDevice, Nav};
use crate::game::pilot::{Chain, Outlook};
use crate::game::session::{Basis, Hints, PlanEdit, Planner, Session};
use crate::game::sim::Snapshot;
use crate::game::states::{Pages, Submenu};

/// The pointer chooses a move within this many points of it. That is a finger's width.
const POINTER_REACH: f32 = 22.0;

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

/// What the map shows of the plan. It is made again after each change of the chain.
struct View {
    basis: Basis,
    steps: Vec<ObjectId>,
    /// How things would stand at the end of the chain.
    outlook: Outlook,
    light: Light,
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

/// Everything that planning reads and changes.
#[derive(SystemParam)]
pub struct Planning<'w> {
    pub planner: Res<'w, Planner>,
    pub cursor: ResMut<'w, Cursor>,
    pub hints: Res<'w, Hints>,
    pub session: Res<'w, Session>,
    nav: Res<'w, Nav>,
    pub view_keys: Res<'w, ViewKeys>,
    pub labels: KeyLabels<'w>,
    pub device: Res<'w, LastDevice>,
    pub pages: Pages<'w>,
    pub edits: MessageWriter<'w, PlanEdit>,
}

impl Planning<'_> {
    /// Follows the keys and the pointer.
    pub fn work(&mut self, chart: &Chart, sim: &Snapshot) {
        self.follow_plan(sim);
        let Some(chain) = &self.planner.chain else { return };
        let options: Vec<ObjectId> = chain.options().iter().map(|step| step.object).collect();
        let distance = |to: Pos2, id: ObjectId| to.distance(chart.place_of(id));
        let nearest = |to: Pos2| {
            options.iter().copied().min_by(|&a, &b| distance(to, a).total_cmp(&distance(to, b)))
        };
        let pointer = chart.pen.painter.ctx().input(|input| input.pointer.clone());
        let pointed = pointer
            .interact_pos()
            .filter(|&at| chart.room().contains(at) && (pointer.is_moving() || pointer.any_click()))
            .and_then(|at| nearest(at).filter(|&id| distance(at, id) < POINTER_REACH));
        let last = match chain.steps.last() {
            Some(step) => chart.place_of(step.object),
            None => chart.locate(sim.hull.at),
        };
        let kept = self.cursor.chosen.filter(|id| options.contains(id));
        let mut chosen = pointed.or(kept).or_else(|| nearest(last));
        if let Some(from) = chosen.filter(|_| self.nav.step != IVec2::ZERO) {
            let others = options.iter().copied().filter(|&id| id != from);
            let start = chart.level().object(from).centre();
            chosen = towards(self.nav.step.as_vec2(), start, others, chart.level()).or(chosen);
        }
        self.cursor.chosen = chosen;
        if self.nav.accept || (pointed.is_some() && pointer.primary_clicked()) {
            self.edits.write_batch(chosen.map(PlanEdit::Add));
        }
        if pointer.secondary_clicked() {
            self.edits.write(PlanEdit::Undo);
        }
    }

    /// After a change of the plan, the keys start from the first move that was taken back, or else from the last move.
    fn follow_plan(&mut self, sim: &Snapshot) {
        let Some(chain) = &self.planner.chain else { return };
        let Cursor { chosen, view } = &mut *self.cursor;
        if view.as_ref().is_none_or(|view| view.basis != self.planner.basis) {
            let earlier = view.as_ref().map_or(&[][..], |view| &view.steps);
            *chosen = earlier.get(chain.steps.len()).copied();
            *view = Some(View::of(chain, self.planner.basis.clone(), sim));
        }
    }

    pub fn is_by_touch(&self) -> bool {
        self.device.kind() == Device::Touch
    }

    /// How things stand after the plan's moves, even if it has none.
    pub fn outlook(&self) -> Option<&Outlook> {
        self.cursor.view.as_ref().map(|view| &view.outlook)
    }

    /// `None` while no move is planned.
    pub fn planned(&self) -> Option<&Outlook> {
        self.outlook().filter(|_| self.planner.steps() > 0)
    }

    pub fn light(&self) -> Light {
        match &self.cursor.view {
            Some(view) => view.light.clone(),
            None => Light::everywhere(self.session.level()),
        }
    }

    /// The moves that the player can try next.
    pub fn options(&self) -> Vec<PuzzleMove> {
        let chain = self.planner.chain.as_ref().filter(|_| self.session.mission.allowed().trials);
        chain.map(Chain::options).unwrap_or_default()
    }
}

impl View {
    fn of(chain: &Chain, basis: Basis, sim: &Snapshot) -> Self {
        let outlook = chain.outlook(sim);
        let light = Light {
            now: air_in_reach(&chain.outlook_after(0, sim), sim),
            planned: (!chain.steps.is_empty()).then(|| air_in_reach(&outlook, sim)),
        };
        Self { basis, steps: chain.objects(), outlook, light }
    }
}

/// The tiles that the hull can cover, and the corners of the cave that are too tight for it.
fn air_in_reach(outlook: &Outlook, sim: &Snapshot) -> BitGrid {
    /// The deepest corner that is lit, in tiles.
    const DEEPEST_CORNER: usize = 6;
    let terrain = &sim.course.level.terrain.0;
    let mut walls =
        terrain.mask(|tile| tile.lock().is_some_and(|lock| !outlook.switches.opens(lock)));
    walls |= &sim.course.solid;
    walls |= &sim.obstacles.breakable;
    for wind in sim.course.level.winds() {
        walls.fill(wind.tiles);
    }
    let mut air = outlook.tiles.clone();
    for _ in 0..DEEPEST_CORNER {
        air -= &walls;
        air = air.grown(1);
    }
    air -= &walls;
    air |= &outlook.tiles;
    for wind in sim.course.level.winds().filter(|wind| outlook.free_drafts.contains(&wind.object)) {
        air.fill(wind.tiles);
    }
    air
}
