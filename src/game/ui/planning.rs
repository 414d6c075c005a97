//! Planning a chain of moves on the map, and ticking it off in flight.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Pos2, Stroke, TextureHandle, TextureOptions, vec2,
};

use super::layers::{AddScreen, Layer};
use super::map::MapView;
use super::pen::{Pen, Pens};
use super::play::Play;
use super::theme::{ACCENT, BODY, FAINT, GOLD, TEXT, color};
use crate::game::input::{Action, KeyLabels, LastDevice, Nav};
use crate::game::pilot::{Chain, Errand, Outlook};
use crate::game::session::{Driver, LevelFacts, Session, Thinks};
use crate::game::sim::{LevelSpawned, SimEvent, Snapshot};
use crate::game::states::{Page, Pages, Submenu};
use crate::game::view::Drawing;
use crate::level::picture::art::Sheet;
use crate::level::{Level, ObjectId};
use crate::study::{Device, ThoughtKind};

/// The pointer chooses a move within this many points of it. That is a finger's width.
const POINTER_REACH: f32 = 22.0;
/// The side of a move's icon.
const ICON: f32 = 26.0;
const BUTTON_HEIGHT: f32 = 24.0;
/// What can be flown to with no further move is this much lighter.
const REACH: Color32 = Color32::from_rgba_premultiplied(92, 88, 72, 92);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Planner>()
        .add_systems(OnEnter(Submenu::Map), start_from_here)
        .add_systems(
            Update,
            (forget.run_if(resource_exists_and_changed::<LevelFacts>), start_again, tick_off)
                .chain()
                .after(Drawing),
        )
        .draw_on(Layer::Hud, show_in_flight);
}

#[derive(Resource, Default)]
pub struct Planner {
    pub chain: Option<Chain>,
    /// The move that the keys have chosen.
    chosen: Option<ObjectId>,
    /// It is made again after each change of the chain.
    view: Option<View>,
}

struct View {
    /// The moves of the chain that it shows.
    length: usize,
    outlook: Outlook,
    shading: TextureHandle,
}

impl Planner {
    fn carry_on(&mut self, play: &Play) {
        let sim = play.sim();
        let chain = self.chain.as_ref().and_then(|chain| chain.carried_on(&sim, &play.explored));
        *self = Self { chain, ..default() };
    }
}

fn forget(mut planner: ResMut<Planner>) {
    *planner = default();
}

fn start_from_here(mut planner: ResMut<Planner>, play: If<Play>) {
    planner.carry_on(&play);
}

/// A plan outlives a crash.
fn start_again(
    mut planner: ResMut<Planner>,
    mut spawns: MessageReader<LevelSpawned>,
    session: If<Res<Session>>,
    play: If<Play>,
) {
    if spawns.read().count() > 0 && matches!(session.driver, Driver::Player) {
        planner.chain.take_if(|chain| chain.steps.is_empty());
        planner.carry_on(&play);
    }
}

fn tick_off(mut planner: ResMut<Planner>, mut events: MessageReader<SimEvent>) {
    for used in events.read().filter_map(|event| event.0.control()) {
        if let Some(chain) = &mut planner.chain {
            chain.follow(used);
        }
    }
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

/// Returns the control of the move that was undone.
fn undo_last(chain: &mut Chain, thoughts: &mut MessageWriter<Thinks>) -> Option<ObjectId> {
    let object = chain.steps.pop()?.object;
    thoughts.write(Thinks(ThoughtKind::Undo { object }));
    Some(object)
}

/// All that planning takes its orders from.
#[derive(SystemParam)]
pub(super) struct Planning<'w, 's> {
    planner: ResMut<'w, Planner>,
    nav: Res<'w, Nav>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    gamepads: Query<'w, 's, &'static Gamepad>,
    labels: KeyLabels<'w>,
    device: Res<'w, LastDevice>,
    pages: Pages<'w>,
    thoughts: MessageWriter<'w, Thinks>,
}

impl Planning<'_, '_> {
    /// Follows the keys and the pointer, and shades what is then in reach.
    pub fn work(&mut self, pen: &Pen, map: &MapView, play: &Play) {
        let (Planner { chain, chosen, view }, sim) = (&mut *self.planner, &play.sim());
        if chain.is_none() {
            *chain = Chain::new(sim, &play.explored);
        }
        let (Some(chain), level) = (chain, &sim.course.level) else { return };
        let options = chain.options();
        let controls = || options.iter().map(|step| step.object);
        let nearest = |to: Pos2| {
            let distance = |&id: &ObjectId| to.distance(map.place_of(id));
            controls()
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .map(|id| (id, distance(&id)))
        };
        let pointer = pen.painter.ctx().input(|input| input.pointer.clone());
        let pointed = pointer.interact_pos().filter(|_| pointer.is_moving() || pointer.any_click());
        let pointed = pointed
            .and_then(nearest)
            .filter(|&(_, distance)| distance < POINTER_REACH)
            .map(|(id, _)| id);
        let last =
            chain.steps.last().map_or(map.locate(sim.hull.at), |step| map.place_of(step.object));
        let kept = chosen.filter(|id| controls().any(|option| option == *id));
        *chosen = pointed.or(kept).or_else(|| nearest(last).map(|(id, _)| id));
        if let Some(from) = chosen.filter(|_| self.nav.step != IVec2::ZERO) {
            let others = controls().filter(|&id| id != from);
            *chosen = towards(self.nav.step.as_vec2(), level.object(from).centre(), others, level)
                .or(*chosen);
        }
        let undoes = self.keys.just_pressed(KeyCode::Backspace)
            || self.gamepads.iter().any(|gamepad| gamepad.just_pressed(GamepadButton::West))
            || pointer.secondary_clicked();
        if undoes {
            *chosen = undo_last(chain, &mut self.thoughts).or(*chosen);
        } else if let Some(control) =
            chosen.take_if(|_| self.nav.accept || (pointed.is_some() && pointer.primary_clicked()))
        {
            chain.add(control);
            self.thoughts.write(Thinks(ThoughtKind::Try { object: control }));
        }
        if view.as_ref().is_none_or(|view| view.length != chain.steps.len()) {
            *view = Some(View::of(chain, pen, sim, view.take()));
        }
        view.iter().for_each(|view| map.cover(&view.shading));
    }

    pub fn is_by_touch(&self) -> bool {
        self.device.kind() == Device::Touch
    }

    pub fn outlook(&self) -> Option<&Outlook> {
        self.planner.view.as_ref().map(|view| &view.outlook)
    }

    /// Marks the moves that could come next, and numbers those of the chain.
    pub fn draw_moves(&self, pen: &Pen, map: &MapView) {
        let Some(chain) = &self.planner.chain else { return };
        for control in chain.options().into_iter().map(|step| step.object) {
            let is_chosen = self.planner.chosen == Some(control) && !self.is_by_touch();
            let stroke = if is_chosen { Stroke::new(2.0, GOLD) } else { Stroke::new(1.0, TEXT) };
            pen.painter.circle_stroke(map.place_of(control), 13.5, stroke);
        }
        pen.number_moves(
            chain.steps.iter().map(|step| map.place_of(step.object)),
            ACCENT,
            Vec::new(),
        );
    }

    /// The chain, what it comes to, and how to change it.
    pub fn draw_panel(&mut self, pen: &Pen, area: egui::Rect, sim: &Snapshot) {
        let (mut rest, buttons) =
            area.split_top_bottom_at_y(area.bottom() - pen.row_height.max(BUTTON_HEIGHT));
        let (left, right) = buttons.split_left_right_at_fraction(0.5);
        let (undo, fly) = match self.device.kind() {
            Device::Keyboard => (
                "Undo\n(Backspace)".to_owned(),
                format!("Fly\n({})", self.labels.first_key(Action::Map)),
            ),
            Device::Gamepad => ("Undo (X)".to_owned(), "Fly (B)".to_owned()),
            Device::Touch => ("Undo".to_owned(), "Fly".to_owned()),
        };
        if pen.button(right.shrink2(vec2(2.0, 0.0)), &fly, GOLD) {
            self.pages.back();
        }
        let Planner { chain: Some(chain), chosen, view } = &mut *self.planner else { return };
        let mut say = |text: &str, shade: Color32| {
            rest.min.y =
                pen.write(rest.min, Align2::LEFT_TOP, text, BODY, shade, rest.width()).bottom()
                    + 4.0;
            rest
        };
        let (options, waiting) = (chain.options(), sim.people.len());
        match view.as_ref().map(|view| &view.outlook) {
            _ if chain.finishes() => say("This plan rescues everyone and reaches the exit.", GOLD),
            Some(Outlook { rescued, .. }) if !chain.steps.is_empty() && waiting > 0 => say(
                &format!("This plan reaches {} of the {waiting} still waiting.", rescued.len()),
                TEXT,
            ),
            _ => say("The light part is in reach now. Plan your moves from there.", TEXT),
        };
        let rest =
            match (options.iter().find(|step| Some(step.object) == *chosen), self.device.kind()) {
                (None, _) if options.is_empty() => {
                    say("No further move is known from here.", FAINT)
                }
                (None, _) => say(" \n ", FAINT),
                (Some(_), Device::Touch) => say("Tap a ring to add its move.", FAINT),
                (Some(step), Device::Keyboard) => say(
                    &format!("Space: {}\nArrows: another ring", step.deed),
                    color(step.deed.tint()).lerp_to_gamma(TEXT, 0.4),
                ),
                (Some(step), Device::Gamepad) => say(
                    &format!("A: {}\nStick: another ring", step.deed),
                    color(step.deed.tint()).lerp_to_gamma(TEXT, 0.4),
                ),
            };
        let (columns, rows) =
            (((rest.width() / ICON) as usize).max(1), ((rest.height() / ICON) as usize).max(1));
        let tasks = if chain.steps.is_empty() { Vec::new() } else { chain.errands() };
        for (index, &task) in tasks[tasks.len().saturating_sub(columns * rows)..].iter().enumerate()
        {
            let cell = vec2((index % columns) as f32, (index / columns) as f32);
            draw_task(
                pen,
                chain,
                task,
                egui::Rect::from_min_size(rest.min + cell * ICON, vec2(ICON, ICON)),
                Color32::WHITE,
            );
        }
        if pen.button(
            left.shrink2(vec2(2.0, 0.0)),
            &undo,
            if chain.steps.is_empty() { FAINT } else { TEXT },
        ) {
            *chosen = undo_last(chain, &mut self.thoughts);
        }
    }
}

impl View {
    fn of(chain: &Chain, pen: &Pen, sim: &Snapshot, old: Option<Self>) -> Self {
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
            Some(Self { mut shading, .. }) => {
                shading.set_partial([0, 0], image, TextureOptions::NEAREST);
                shading
            }
            None => pen.painter.ctx().load_texture("reach", image, TextureOptions::NEAREST),
        };
        Self { length: chain.steps.len(), outlook, shading }
    }
}

fn draw_task(pen: &Pen, chain: &Chain, task: Errand, area: egui::Rect, tint: Color32) {
    pen.plate(area.shrink(1.0));
    match task {
        Errand::Move(index) => pen.deed(chain.steps[index].deed, area.center(), tint),
        Errand::Rescue(_) => pen.stamp(Sheet::Person.cel(4), area.center(), 1.0, 0.0, tint),
    }
}

/// A row of icons under the colors. Those that have been flown are ticked.
fn show_in_flight(
    mut pens: Pens,
    planner: Res<Planner>,
    page: Res<State<Page>>,
    play: Play,
) -> Result {
    let Some(chain) =
        planner.chain.as_ref().filter(|chain| **page == Page::FLYING && !chain.steps.is_empty())
    else {
        return Ok(());
    };
    let pen = pens.screen()?;
    let fitting = ((pen.screen().width() - 80.0) / ICON).max(1.0) as usize;
    let (tasks, sim) = (chain.errands(), play.sim());
    let is_done = |task: Errand| match task {
        Errand::Move(index) => index < chain.done,
        Errand::Rescue(id) => sim.people.iter().all(|person| person.id != id),
    };
    let next = tasks.iter().position(|&task| !is_done(task)).unwrap_or(tasks.len());
    let first = next.saturating_sub(1).min(tasks.len().saturating_sub(fitting));
    let shown = (first..tasks.len()).take(fitting);
    let corner = pen.screen().center_top() + vec2(-ICON * shown.len() as f32 / 2.0, 30.0);
    for (place, index) in shown.enumerate() {
        let area =
            egui::Rect::from_min_size(corner + vec2(ICON * place as f32, 0.0), vec2(ICON, ICON));
        let is_ahead = !is_done(tasks[index]) && !chain.is_left;
        draw_task(
            &pen,
            chain,
            tasks[index],
            area,
            Color32::WHITE.gamma_multiply(if is_ahead { 1.0 } else { 0.35 }),
        );
        if is_done(tasks[index]) {
            pen.tick(area.center());
        } else if index == next && is_ahead {
            pen.painter.rect_stroke(
                area.shrink(1.0),
                2.0,
                Stroke::new(1.0, GOLD),
                egui::StrokeKind::Inside,
            );
        }
    }
    if chain.is_left {
        let under = egui::pos2(pen.screen().center().x, corner.y + ICON + 3.0);
        pen.caption(
            under,
            Align2::CENTER_TOP,
            "That move was not in your plan. The map makes a new one.",
            FAINT,
        );
    }
    Ok(())
}
