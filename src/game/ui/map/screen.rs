//! The screen that has the map, the plan and the overlays on it.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32};
use rescue_levels::level::ObjectId;
use rescue_levels::level::picture::art::Sheet;

use super::panel::{self, Command};
use super::planning::Planning;
use super::view::{MapTexture, MapView, ROCK, cave_bounds, fitting_scale};
use super::zoom::Zoom;
use crate::game::session::{LevelFacts, Order};
use crate::game::states::{Phase, Submenu};
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::legend::{draw_legend, map_keys};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{ACCENT, DANGER, GOLD, TEXT};
use crate::game::ui::overlays::Overlays;
use crate::game::ui::overlays::heat::{Heat, LEGEND_SIZE};
use crate::game::ui::overlays::sketch;
use crate::game::ui::play::Play;
use crate::game::ui::tips::Tips;

/// The room that the planning panel takes beside the map, or else under it.
const PANEL_WIDTH: f32 = 140.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Zoom>()
        .add_systems(
            Update,
            (|mut zoom: ResMut<Zoom>| *zoom = default())
                .run_if(resource_exists_and_changed::<LevelFacts>),
        )
        .add_screen(Submenu::Map, show);
}

fn show(
    mut pens: Pens,
    (mut texture, mut zoom, mut followed): (
        ResMut<MapTexture>,
        ResMut<Zoom>,
        Local<Option<ObjectId>>,
    ),
    play: Play,
    mut planning: Planning,
    (overlays, heat): (Res<Overlays>, Res<Heat>),
    (mut orders, mut tips, mut wants_legend): (MessageWriter<Order>, Tips, Local<Option<bool>>),
) -> Result {
    let (mut pen, sim, session) = (pens.screen()?, &play.sim(), &*play.session);
    pen.painter.rect_filled(pen.screen(), 0.0, ROCK);
    if !session.allowance.has_map_time() {
        return Ok(());
    }
    // The panel goes where it leaves the larger map.
    let (screen, cave) = (pen.screen().shrink(5.0), cave_bounds(session));
    let small_pen = pen.clone();
    if planning.is_by_touch() && screen.height() > screen.width() {
        // A phone's points are small. The font stays sharp if each of its dots gets one pixel more.
        pen.font.size *= 1.0 + 1.0 / pen.painter.pixels_per_point().max(2.0);
    }
    let beside = screen.split_left_right_at_x(screen.right() - PANEL_WIDTH);
    let under = screen.split_top_bottom_at_y(screen.bottom() - panel::height(&pen));
    let (mut room, mut panel) =
        if fitting_scale(cave, beside.0) >= fitting_scale(cave, under.0) { beside } else { under };
    let (tip, warning) = (tips.on_map(session), play.collapse_warning());
    for (text, shade) in
        [(session.mission.lesson(), GOLD), (tip.as_deref(), TEXT), (warning.as_deref(), DANGER)]
    {
        if let Some(text) = text {
            room.min.y = pen
                .write(
                    room.center_top(),
                    Align2::CENTER_TOP,
                    text,
                    pen.font.clone(),
                    shade,
                    room.width() - 16.0,
                )
                .bottom()
                + 2.0;
        }
    }
    // Legends are stacked under the map. Its own is there at first only where that leaves the map room.
    let has_legend = wants_legend.unwrap_or(
        room.width() > 400.0 && room.height() > 250.0 && !overlays.graph && !heat.is_on(),
    );
    if has_legend {
        room.max.y = draw_legend(&small_pen, room, &map_keys(session.level())) - 2.0;
    }
    if heat.is_on() {
        heat.draw_legend(&small_pen, session, room.center_bottom(), Align2::CENTER_BOTTOM);
        room.max.y -= LEGEND_SIZE.y + 2.0;
    }
    if let Some(puzzle) = session.puzzle().filter(|_| overlays.graph) {
        room.max.y = draw_legend(&small_pen, room, sketch::keys(&puzzle.plan)) - 2.0;
    }
    let map = MapView::draw(
        &small_pen,
        room,
        *zoom,
        &play,
        &mut texture,
        overlays.shows_plan() || heat.is_on(),
    );
    planning.work(&pen, &map, sim);
    // The view follows a new hint, and the ring that the keys choose.
    let hinted = planning.hints.on_map.as_ref().and_then(|hint| hint.marks.first().copied());
    let focus = hinted
        .filter(|_| {
            planning.hints.on_map.as_ref().is_some_and(|hint| hint.basis == planning.planner.basis)
        })
        .or(planning.cursor.chosen);
    let place = focus.map_or(room.center(), |object| map.place_of(object));
    if std::mem::replace(&mut *followed, focus) != focus
        && (hinted.is_some() || !planning.is_by_touch())
    {
        zoom.bring_in(place, room);
        // Space then makes the move, if it is open.
        planning.cursor.chosen = focus;
    }
    zoom.steer(
        pen.painter.ctx(),
        room,
        cave.size() * fitting_scale(cave, room),
        place,
        &planning.view_keys,
    );
    heat.paint(&map.pen, session, &|point| map.locate(point), None);
    map.marks(sim, planning.outlook());
    let here = map.locate(sim.hull.at);
    map.pen.painter.circle_filled(here, 12.0, ACCENT.gamma_multiply(0.35));
    map.pen.stamp(Sheet::Helicopter.cel(0), here, map.small(), 0.0, Color32::WHITE);
    let numbers = planning.draw_moves(&map);
    // Last, so that no symbol covers a room's name.
    overlays.draw_plan(&map.pen, sim, &play.facts, &|point| map.locate(point), numbers);

    panel.min.x += 4.0;
    let by_key = planning.view_keys.toggles_legend.then_some(Command::Legend);
    match planning.draw_panel(&pen, panel, &play).or(by_key) {
        Some(Command::Legend) => *wants_legend = Some(!has_legend),
        Some(Command::FlyPlan) => _ = orders.write(Order::FlyPlan),
        Some(Command::Edit(edit)) => _ = planning.edits.write(edit),
        Some(Command::Hint) => _ = orders.write(Order::MapHint),
        Some(Command::Close) if !session.mission.allowed().steering => {
            planning.pages.open(Phase::Paused)
        }
        Some(Command::Close) => planning.pages.back(),
        None => {}
    }
    Ok(())
}
