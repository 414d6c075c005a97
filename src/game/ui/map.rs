//! The map of what has been seen.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Pos2, TextureHandle, TextureOptions, pos2, vec2,
};

use super::heat::{Heat, LEGEND_SIZE};
use super::layers::AddScreen;
use super::overlays::Overlays;
use super::pen::{Pen, Pens, inside};
use super::planning::Planner;
use super::play::Play;
use super::sketch::draw_legend;
use super::theme::{DANGER, FAINT, GOLD, TEXT, color, door_color};
use crate::game::input::Nav;
use crate::game::pilot::Sight;
use crate::game::session::{Explored, Session};
use crate::game::sim::Snapshot;
use crate::game::states::Submenu;
use crate::level::measures::TILE;
use crate::level::picture::art::{Cel, Palette, Sheet, Tint};
use crate::level::plans::{Lines, PlanId};
use crate::level::{ObjectId, ObjectKind, TilePos};
use crate::study::{Attempt, EventKind, LevelId, Tick};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<MapTexture>()
        .init_resource::<Planner>()
        .add_screen(Submenu::Map, show)
        .add_systems(OnExit(Submenu::Map), super::planning::forget_choice);
}

const HELP: &str = "Large symbols are buttons. Small ones are doors, pale when open.\n\
    Point at a button, or use the arrows, to see what it would do.";
const HELP_WITH_MECHANICS: &str = "Large symbols are buttons, and cups are sockets for the cell. Drafts go one way.\n\
    Point at a button or a socket, or use the arrows, to see what it would do.";

/// What the texture was drawn from.
#[derive(PartialEq)]
struct MapKey {
    level: LevelId,
    tick: Tick,
    is_whole: bool,
}

#[derive(Resource, Default)]
pub struct MapTexture {
    key: Option<MapKey>,
    handle: Option<TextureHandle>,
}

/// A map on the screen.
pub(super) struct MapView<'a> {
    pen: Pen,
    area: egui::Rect,
    session: &'a Session,
    explored: &'a Explored,
    routes: &'a [Lines],
    is_whole: bool,
    /// Once the player has come to the exit too soon, everyone who waits is shown.
    were_missed: bool,
}

impl<'a> MapView<'a> {
    /// Draws the map as large as fits in `room`. With `is_whole`, it shows what has not been seen too.
    pub fn draw(
        pen: &Pen,
        room: egui::Rect,
        play: &'a Play,
        texture: &mut MapTexture,
        is_whole: bool,
    ) -> Self {
        let (session, sim) = (&*play.session, &play.sim());
        let frame = sim.frame();
        let key = Some(MapKey { level: session.course.id, tick: sim.tick, is_whole });
        if texture.key != key {
            let handle = pen.painter.ctx().load_texture(
                "map",
                picture(&play.explored, sim, is_whole),
                TextureOptions::NEAREST,
            );
            *texture = MapTexture { key, handle: Some(handle) };
        }
        let (tiles, density) =
            (vec2(frame.width as f32, frame.height as f32), pen.painter.pixels_per_point());
        // Whole pixels for each tile, unless that would waste much of the room.
        let most = ((room.size() - vec2(8.0, 8.0)) / tiles).min_elem().max(0.0) * density;
        let area = egui::Rect::from_center_size(
            room.center(),
            tiles * if most >= 3.0 { most.floor() } else { most } / density,
        );
        pen.plate(area.expand(4.0));
        let map = Self {
            pen: pen.clone(),
            area,
            session,
            explored: &play.explored,
            routes: &play.facts.routes,
            is_whole,
            were_missed: play.has_left_early(),
        };
        if let Some(handle) = &texture.handle {
            map.cover(handle);
        }
        map
    }

    /// Draws a picture that has a pixel for each tile.
    pub fn cover(&self, picture: &TextureHandle) {
        let whole = egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        self.pen.painter.image(picture.id(), self.area, whole, Color32::WHITE);
    }

    pub fn locate(&self, point: Vec2) -> Pos2 {
        let share = point / self.session.level().frame().bounds().pixels().size.vector();
        self.area.lerp_inside(vec2(share.x, share.y))
    }

    /// Doors, drafts, buttons, sockets, pads, hearts, people and the exit.
    pub fn marks(&self, sim: &Snapshot) {
        let &Self { ref pen, is_whole, were_missed, .. } = self;
        let is_seen = |at: Vec2| is_whole || self.explored.has_seen(at);
        let density = pen.painter.pixels_per_point();
        let small = (density * 0.6).round().max(1.0) / density;
        for (plan, &is_open) in sim.course.gates.iter().zip(&sim.open_gates) {
            let at = plan.bounds.pixels().centre();
            if is_seen(at) {
                pen.stamp(
                    Cel::emblem(plan.lock.color()),
                    self.locate(at),
                    small,
                    0.0,
                    Color32::WHITE.gamma_multiply(if is_open { 0.4 } else { 1.0 }),
                );
                if sim.switches.held() == Some(plan.lock.color()) {
                    pen.stamp(
                        Sheet::Cell.cel(0),
                        self.locate(at) + vec2(6.0, -5.0),
                        small,
                        0.0,
                        Color32::WHITE,
                    );
                }
            }
        }
        let exit = self.session.level().all(ObjectKind::Exit).next();
        for (id, object) in (0..)
            .map(ObjectId)
            .zip(self.session.level().objects())
            .filter(|(_, object)| is_seen(object.centre()))
        {
            let at = self.locate(object.centre());
            match object.kind {
                ObjectKind::Button { color } => {
                    pen.line(
                        vec![at - vec2(6.0, 0.0), at + vec2(6.0, 0.0)],
                        2.0,
                        door_color(Some(color)),
                    );
                    pen.sprite(Cel::emblem(color), at - vec2(0.0, 9.0));
                }
                ObjectKind::Socket { color, .. } => {
                    let is_full = sim.switches.held().is_some()
                        && self.session.level().changes(id, sim.switches).is_some();
                    pen.sprite(Cel::socket(color, is_full), at - vec2(0.0, 6.0));
                    pen.stamp(Cel::emblem(color), at + vec2(0.0, 3.0), small, 0.0, Color32::WHITE);
                }
                ObjectKind::Draft { towards, .. } => pen.chevrons(at, towards, 1.0),
                ObjectKind::FuelPad => pen.sprite(Sheet::Fuel.cel(0), at - vec2(0.0, 2.0)),
                ObjectKind::Heart if sim.hearts.contains(&id) => {
                    pen.stamp(Sheet::Heart.cel(0), at, small, 0.0, Color32::WHITE)
                }
                ObjectKind::Exit if Some(id) == exit => {
                    _ = pen.text(
                        inside(self.area, vec2(12.0, 5.0), at),
                        Align2::CENTER_CENTER,
                        "EXIT",
                        TEXT,
                    )
                }
                _ => {}
            }
        }
        for person in sim.people.iter().filter(|person| were_missed || is_seen(person.at)) {
            pen.sprite(Sheet::Person.cel(4), self.locate(person.at) - vec2(0.0, 4.0));
        }
    }

    /// Each plan is moved a little, so that shared stretches lie side by side.
    pub fn plan(&self, plan: PlanId) {
        let aside = egui::Vec2::splat([0.0, 2.5, -2.5, 5.0, -5.0][plan.0 % 5]);
        for line in self.routes.get(plan.0).into_iter().flatten() {
            let points = line.iter().map(|&point| self.locate(point) + aside);
            self.pen.line(points.collect(), 1.5, color(plan.tint()));
        }
    }

    /// The path from dark at the start to yellow at the end, with a ring for each hit.
    pub fn route(&self, attempt: &Attempt) {
        let corner = self.session.level().corner();
        let points: Vec<Vec2> = attempt
            .path
            .iter()
            .step_by(attempt.path.len() / 600 + 4)
            .map(|&at| (at - corner).point())
            .collect();
        let half_width = (self.session.level().frame().width * TILE / 2) as f32;
        for (index, pair) in points
            .windows(2)
            .enumerate()
            .filter(|(_, pair)| (pair[0].x - pair[1].x).abs() < half_width)
        {
            let shade =
                color(Tint::hex(0xb04fe0)).lerp_to_gamma(GOLD, index as f32 / points.len() as f32);
            self.pen.painter.line_segment(
                [self.locate(pair[0]), self.locate(pair[1])],
                egui::Stroke::new(1.5, shade),
            );
        }
        for hit in
            attempt.events.iter().filter(|event| matches!(event.kind, EventKind::Damage { .. }))
        {
            self.pen.painter.circle_stroke(
                self.locate((hit.at - corner).point()),
                3.5,
                egui::Stroke::new(1.5, DANGER),
            );
        }
    }
}

fn picture(explored: &Sight, sim: &Snapshot, is_whole: bool) -> ColorImage {
    let frame = sim.frame();
    let palette = Palette::of(sim.course.level.theme());
    let buried = sim.course.solid.complement().grown(1).complement();
    let shade = |tile: TilePos| match sim.course.level.terrain().tile(tile) {
        _ if !is_whole && !explored.0.contains(tile) => Color32::TRANSPARENT,
        door if door.is_door() => door_color(door.door_color())
            .gamma_multiply(if sim.obstacles.blocked.contains(tile) { 1.0 } else { 0.4 }),
        _ if sim.obstacles.breakable.contains(tile) => color(Tint::hex(0xa87a4c)),
        _ if buried.contains(tile) => color(palette.rock[1]),
        _ if sim.course.solid.contains(tile) => color(palette.rock[4]),
        _ => color(Tint::hex(0x2c3a55)),
    };
    ColorImage::new(
        [frame.width as usize, frame.height as usize],
        frame.bounds().tiles().map(shade).collect(),
    )
}

fn show(
    mut pens: Pens,
    mut texture: ResMut<MapTexture>,
    play: Play,
    mut planner: ResMut<Planner>,
    nav: Res<Nav>,
    (overlays, heat): (Res<Overlays>, Res<Heat>),
    time: Res<Time<Real>>,
) -> Result {
    let (pen, sim, session) = (pens.screen()?, &play.sim(), &*play.session);
    pen.dim_screen();
    // Legends are stacked under the map.
    let mut room = pen.screen().shrink2(vec2(10.0, 20.0));
    room.max.y -= 12.0;
    if heat.is_on() {
        heat.draw_legend(&pen, session, room.center_bottom(), Align2::CENTER_BOTTOM);
        room.max.y -= LEGEND_SIZE.y + 2.0;
    }
    if let Some(puzzle) = session.puzzle().filter(|_| overlays.graph) {
        draw_legend(&pen, room.center_bottom() - vec2(0.0, 8.0), &puzzle.plan);
        room.max.y -= 17.0;
    }
    let map = MapView::draw(&pen, room, &play, &mut texture, overlays.shows_plan() || heat.is_on());
    heat.paint(&pen, session, &|point| map.locate(point));
    overlays.draw_plan(&pen, sim, &|point| map.locate(point));
    planner.choose(&pen, &map, sim, &play.explored, nav.step);
    planner.draw(&pen, &map, sim);
    map.marks(sim);
    let here = map.locate(sim.hull.at);
    pen.painter.circle_stroke(
        here,
        9.0 + 5.0 * time.elapsed_secs_wrapped().fract(),
        egui::Stroke::new(1.0, TEXT),
    );
    let density = pen.painter.pixels_per_point();
    pen.stamp(
        Sheet::Helicopter.cel(0),
        here,
        (density * 0.6).round().max(1.0) / density,
        0.0,
        Color32::WHITE,
    );
    pen.caption(
        pen.screen().center_top() + vec2(0.0, 6.0),
        Align2::CENTER_TOP,
        &session.mission.title(),
        TEXT,
    );
    let foot = pen.screen().center_bottom() - vec2(0.0, 6.0);
    match planner.caption(session.level()) {
        Some(phrases) => pen.phrases(foot, &phrases),
        None if session.level().has_mechanics() => {
            pen.caption(foot, Align2::CENTER_BOTTOM, HELP_WITH_MECHANICS, FAINT)
        }
        None => pen.caption(foot, Align2::CENTER_BOTTOM, HELP, FAINT),
    }
    Ok(())
}
