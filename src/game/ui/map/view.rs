//! The map of what has been seen.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Pos2, TextureHandle, TextureOptions, pos2, vec2,
};
use rescue_levels::graph::Switches;
use rescue_levels::level::bits::BitGrid;
use rescue_levels::level::measures::TILE;
use rescue_levels::level::picture::art::{Cel, Sheet, Tint};
use rescue_levels::level::puzzle_graph::PlanId;
use rescue_levels::level::{ObjectId, ObjectKind, TilePos, TileRect};
use rescue_study::{Attempt, EventKind, LevelId};

use super::zoom::Zoom;
use crate::game::pilot::{Outlook, Sight};
use crate::game::session::{Driver, Explored, LevelFacts, Session};
use crate::game::sim::{GatePlan, Snapshot};
use crate::game::states::{Page, showing};
use crate::game::ui::drawing::pen::{Pen, inside};
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT, color, door_color};
use crate::game::ui::play::Play;
use crate::game::view::{Drawing, FollowCamera};

/// None of these is near a door's color.
pub const ROCK: Color32 = color(Tint::hex(0x14121b));
const RIM: Color32 = color(Tint::hex(0x8b8a94));
const FLOOR: Color32 = color(Tint::hex(0x34333b));

pub fn plugin(app: &mut App) {
    app.init_resource::<MapTexture>()
        .add_systems(Update, note_what_is_on_screen.after(Drawing).run_if(showing(Page::FLYING)));
}

/// The screen may show more than the oval that a pilot is sure to see.
fn note_what_is_on_screen(
    mut explored: If<ResMut<Explored>>,
    session: If<Res<Session>>,
    camera: Single<&FollowCamera>,
) {
    if matches!(session.driver, Driver::Player) && !session.is_added() {
        explored.see(camera.view().tiles());
    }
}

/// What the texture was drawn from.
#[derive(PartialEq)]
struct MapKey {
    level: LevelId,
    seen: BitGrid,
    breakable: BitGrid,
    is_whole: bool,
}

#[derive(Resource, Default)]
pub struct MapTexture {
    key: Option<MapKey>,
    handle: Option<TextureHandle>,
}

/// A map on the screen.
pub struct MapView<'a> {
    pub pen: Pen,
    /// All of the level, and the part of it that is not solid rock.
    area: egui::Rect,
    shown: egui::Rect,
    session: &'a Session,
    explored: &'a Explored,
    facts: &'a LevelFacts,
    is_whole: bool,
    /// Once the player has come to the exit too soon, everyone who waits is shown.
    were_missed: bool,
}

/// In tiles.
pub fn cave_bounds(session: &Session) -> egui::Rect {
    let open = session.course.solid.complement().grown(1).bounds();
    let TileRect { x, y, width, height } = open.unwrap_or(session.level().frame().bounds());
    egui::Rect::from_min_size(pos2(x as f32, y as f32), vec2(width as f32, height as f32))
}

/// Points for each tile.
pub fn fitting_scale(cave: egui::Rect, room: egui::Rect) -> f32 {
    ((room.size() - vec2(8.0, 8.0)) / cave.size()).min_elem().max(0.0)
}

impl<'a> MapView<'a> {
    /// Draws the map in `room`. With `is_whole`, it shows what has not been seen too.
    pub fn draw(
        pen: &Pen,
        room: egui::Rect,
        zoom: Zoom,
        play: &'a Play,
        texture: &mut MapTexture,
        is_whole: bool,
    ) -> Self {
        let (session, sim) = (&*play.session, &play.sim());
        let frame = sim.frame();
        let (seen, breakable) = (Sight::clone(&play.explored).0, sim.obstacles.breakable.clone());
        let key = Some(MapKey { level: session.course.id, seen, breakable, is_whole });
        if texture.key != key {
            let handle = pen.painter.ctx().load_texture(
                "map",
                picture(&play.explored, sim, is_whole),
                TextureOptions::NEAREST,
            );
            *texture = MapTexture { key, handle: Some(handle) };
        }
        let cave = cave_bounds(session);
        let (scale, middle) = (fitting_scale(cave, room) * zoom.factor, room.center() + zoom.shift);
        let pen = &pen.on(pen.painter.with_clip_rect(room));
        let size = vec2(frame.width as f32, frame.height as f32) * scale;
        let area = egui::Rect::from_min_size(middle - cave.center().to_vec2() * scale, size);
        let shown = egui::Rect::from_center_size(middle, cave.size() * scale);
        pen.painter.rect_filled(shown.expand(4.0), 2.0, ROCK);
        let map = Self {
            pen: pen.clone(),
            area,
            shown,
            session,
            explored: &play.explored,
            facts: &play.facts,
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
        self.pen.painter.with_clip_rect(self.shown).image(
            picture.id(),
            self.area,
            whole,
            Color32::WHITE,
        );
    }

    /// Points for each of the level's pixels.
    fn scale(&self) -> f32 {
        self.area.width() / (self.session.level().frame().width * TILE) as f32
    }

    /// The scale of symbols that would crowd a large cave.
    pub fn small(&self) -> f32 {
        if self.scale() > 0.45 { 1.0 } else { self.tiny() }
    }

    /// The scale of buttons, sockets and people, which would cover the doors of a small map.
    fn large(&self) -> f32 {
        if self.scale() > 0.2 { 1.0 } else { self.tiny() }
    }

    /// About half size, in whole pixels where the screen has enough of them.
    fn tiny(&self) -> f32 {
        let density = self.pen.painter.pixels_per_point();
        if density < 2.0 { 0.6 } else { (density * 0.6).round() / density }
    }

    /// The radius of the ring around a move.
    pub fn ring(&self) -> f32 {
        13.5 * self.large()
    }

    pub fn is_under(&self, pointer: Pos2) -> bool {
        self.pen.painter.clip_rect().contains(pointer)
    }

    pub fn locate(&self, point: Vec2) -> Pos2 {
        let share = point / self.session.level().frame().bounds().pixels().size.vector();
        self.area.lerp_inside(vec2(share.x, share.y))
    }

    /// The middle of an object's symbol. That of a button or a socket stands on its platform.
    pub fn place_of(&self, id: ObjectId) -> Pos2 {
        let object = self.session.level().object(id);
        self.locate(object.centre())
            - vec2(0.0, if object.kind.is_control() { 6.0 * self.large() } else { 0.0 })
    }

    /// A shut door is a bar with its symbol. An open one is the bar's outline, with the symbol at its end.
    fn door(&self, plan: &GatePlan, switches: Switches) {
        let (pen, bounds, color) = (&self.pen, plan.bounds.pixels(), plan.lock.color());
        let exact = egui::Rect::from_two_pos(
            self.locate(bounds.at.point()),
            self.locate(bounds.end().point()),
        );
        let bar = egui::Rect::from_center_size(
            exact.center(),
            exact.size().max(if exact.width() > exact.height() {
                vec2(13.0, 4.0)
            } else {
                vec2(4.0, 13.0)
            }),
        );
        let along = if bar.width() > bar.height() {
            vec2(bar.width(), 0.0)
        } else {
            vec2(0.0, bar.height())
        };
        // Smaller than a button's symbol, and with no platform, so that the two are not confused.
        let stamp =
            |cel: Cel, at: Pos2| pen.stamp(cel, at, self.tiny().min(0.5), 0.0, Color32::WHITE);
        if !switches.opens(plan.lock) {
            pen.painter.rect_filled(bar, 0.0, door_color(Some(color)));
            return stamp(Cel::emblem(color), bar.center());
        }
        let corners = [
            bar.left_top(),
            bar.right_top(),
            bar.right_bottom(),
            bar.left_bottom(),
            bar.left_top(),
        ];
        let stroke = egui::Stroke::new(1.0, door_color(Some(color)).lerp_to_gamma(TEXT, 0.25));
        pen.painter.extend(egui::Shape::dashed_line(&corners, stroke, 2.0, 1.5));
        let end = along / 2.0 + along.normalized() * 4.0;
        stamp(Cel::emblem(color), bar.center() - end);
        if switches.held() == Some(color) {
            stamp(Sheet::Cell.cel(0), bar.center() + end);
        }
    }

    pub fn doors(&self, sim: &Snapshot, switches: Switches) {
        let is_seen = |plan: &&GatePlan| {
            self.is_whole || self.explored.has_seen(plan.bounds.pixels().centre())
        };
        sim.course.gates.iter().filter(is_seen).for_each(|plan| self.door(plan, switches));
    }

    /// Doors, drafts, buttons, sockets, pads, hearts, people and the exit: as they are, or as a plan would
    /// leave them.
    pub fn marks(&self, sim: &Snapshot, outlook: Option<&Outlook>) {
        let (&Self { ref pen, is_whole, were_missed, .. }, level) = (self, self.session.level());
        let is_seen = |at: Vec2| is_whole || self.explored.has_seen(at);
        let switches = outlook.map_or(sim.switches, |outlook| outlook.switches);
        let (scale, small, large) = (self.scale(), self.small(), self.large());
        let symbol = |cel: Cel, at: Pos2| pen.stamp(cel, at, large, 0.0, Color32::WHITE);
        for landmark in self.facts.landmarks.iter().filter(|landmark| is_seen(landmark.centre)) {
            pen.stamp(
                landmark.cel,
                self.locate(landmark.centre),
                scale.max(0.25 * large),
                0.0,
                Color32::WHITE.gamma_multiply(0.75),
            );
        }
        for hazard in level.hazards().filter(|hazard| is_seen(hazard.object.centre())) {
            let area = hazard.object.rect();
            let ends = [area.at.y, area.end().y]
                .map(|y| self.locate(Vec2::new(area.centre().x, y as f32)));
            pen.painter.extend(egui::Shape::dotted_line(&ends, FAINT, 3.0, 0.5));
            for fitting in hazard.fittings() {
                pen.stamp(fitting.cel, self.locate(fitting.at), small, 0.0, Color32::WHITE);
            }
        }
        let exit = level.all(ObjectKind::Exit).next();
        for id in
            level.ids(|_| true).filter(|&id| is_whole || self.explored.knows(level.object(id)))
        {
            let at = self.place_of(id);
            match level.object(id).kind {
                ObjectKind::Button { color } => {
                    pen.line(
                        vec![at + vec2(-6.0, 8.0) * large, at + vec2(6.0, 8.0) * large],
                        2.0,
                        door_color(Some(color)),
                    );
                    symbol(Cel::emblem(color), at - vec2(0.0, 1.0));
                }
                ObjectKind::Socket { color, .. } => {
                    let is_full =
                        switches.held().is_some() && level.changes(id, switches).is_some();
                    symbol(Cel::socket(color, is_full), at - vec2(0.0, 1.0));
                    pen.stamp(
                        Cel::emblem(color),
                        at + vec2(0.0, 8.0 * large),
                        small,
                        0.0,
                        Color32::WHITE,
                    );
                }
                ObjectKind::Draft { towards, .. } => {
                    pen.chevrons(at, towards, (2.0 * small).floor().max(1.0), color(Tint::WIND))
                }
                ObjectKind::FuelPad => symbol(Sheet::Fuel.cel(0), at - vec2(0.0, 2.0)),
                ObjectKind::Heart if sim.hearts.contains(&id) => {
                    pen.stamp(Sheet::Heart.cel(0), at, small, 0.0, Color32::WHITE)
                }
                ObjectKind::Exit if Some(id) == exit => {
                    // Beside its tunnel, so that the door in there shows.
                    let aside = if at.y < self.shown.top() + 20.0 {
                        vec2(-15.0 - 40.0 * scale, 0.0)
                    } else {
                        vec2(0.0, 8.0 + 36.0 * scale)
                    };
                    pen.text(
                        inside(self.shown, vec2(12.0, 5.0), at + aside),
                        Align2::CENTER_CENTER,
                        "EXIT",
                        TEXT,
                    );
                }
                _ => {}
            }
        }
        for person in sim.people.iter().filter(|person| were_missed || is_seen(person.at)) {
            let at = self.locate(person.at) - vec2(0.0, 4.0);
            let is_reached = outlook.is_some_and(|outlook| outlook.rescued.contains(&person.id));
            draw_person(pen, at, large, is_reached);
        }
        self.doors(sim, switches);
    }

    /// Each plan is moved a little, so that shared stretches lie side by side.
    pub fn plan(&self, plan: PlanId) {
        let aside = egui::Vec2::splat([0.0, 2.5, -2.5, 5.0, -5.0][plan.0 % 5]);
        for line in self.facts.routes.get(plan.0).into_iter().flatten() {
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

/// Someone whom the plan reaches stands in a light. They are not rescued until they are flown to.
pub fn draw_person(pen: &Pen, at: Pos2, scale: f32, is_reached: bool) {
    if is_reached {
        pen.painter.circle_filled(at, 9.0 * scale, GOLD.gamma_multiply(0.55));
    }
    pen.stamp(Sheet::Person.cel(4), at, scale, 0.0, Color32::WHITE);
}

fn picture(explored: &Sight, sim: &Snapshot, is_whole: bool) -> ColorImage {
    let frame = sim.frame();
    let buried = sim.course.solid.complement().grown(1).complement();
    let shade = |tile: TilePos| match tile {
        _ if !is_whole && !explored.0.contains(tile) => Color32::TRANSPARENT,
        _ if sim.obstacles.breakable.contains(tile) => color(Tint::hex(0xa87a4c)),
        _ if buried.contains(tile) => ROCK,
        _ if sim.course.solid.contains(tile) => RIM,
        _ => FLOOR,
    };
    ColorImage::new(
        [frame.width as usize, frame.height as usize],
        frame.bounds().tiles().map(shade).collect(),
    )
}
