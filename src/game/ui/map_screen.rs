//! The screen that has the map, the plan and the overlays on it.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32};

use super::heat::{Heat, LEGEND_SIZE};
use super::layers::AddScreen;
use super::map::{MapTexture, MapView, ROCK, cave_bounds, fitting_scale};
use super::overlays::Overlays;
use super::pen::Pens;
use super::plan_panel::{self, Command};
use super::planning::Planning;
use super::play::Play;
use super::sketch::draw_legend;
use super::theme::{ACCENT, BODY, GOLD};
use crate::game::session::Order;
use crate::game::states::Submenu;
use crate::level::picture::art::Sheet;

/// The room that the planning panel takes beside the map, or else under it.
const PANEL_WIDTH: f32 = 140.0;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Map, show);
}

fn show(
    mut pens: Pens,
    mut texture: ResMut<MapTexture>,
    play: Play,
    mut planning: Planning,
    (overlays, heat): (Res<Overlays>, Res<Heat>),
    time: Res<Time<Real>>,
    mut orders: MessageWriter<Order>,
) -> Result {
    let (pen, sim, session) = (pens.screen()?, &play.sim(), &*play.session);
    pen.painter.rect_filled(pen.screen(), 0.0, ROCK);
    // The panel goes where it leaves the larger map.
    let (mut screen, cave) = (pen.screen().shrink(5.0), cave_bounds(session));
    if planning.is_by_touch() && screen.width() > screen.height() {
        // The button that closes the map is there.
        screen.max.x -= 0.15 * screen.height();
    }
    let beside = screen.split_left_right_at_x(screen.right() - PANEL_WIDTH);
    let under = screen.split_top_bottom_at_y(screen.bottom() - plan_panel::height(&pen));
    let (mut room, mut panel) =
        if fitting_scale(cave, beside.0) >= fitting_scale(cave, under.0) { beside } else { under };
    if let Some(lesson) = session.mission.lesson() {
        room.min.y = pen
            .write(room.center_top(), Align2::CENTER_TOP, lesson, BODY, GOLD, room.width() - 16.0)
            .bottom()
            + 2.0;
    }
    // Legends are stacked under the map.
    if heat.is_on() {
        heat.draw_legend(&pen, session, room.center_bottom(), Align2::CENTER_BOTTOM);
        room.max.y -= LEGEND_SIZE.y + 2.0;
    }
    if let Some(puzzle) = session.puzzle().filter(|_| overlays.graph) {
        room.max.y = draw_legend(&pen, room, &puzzle.plan) - 2.0;
    }
    let map = MapView::draw(&pen, room, &play, &mut texture, overlays.shows_plan() || heat.is_on());
    planning.work(&pen, &map, sim);
    heat.paint(&pen, session, &|point| map.locate(point), None);
    map.marks(sim, planning.outlook());
    let here = map.locate(sim.hull.at);
    let pulse = time.elapsed_secs_wrapped().fract();
    pen.painter.circle_filled(here, 9.0 + 6.0 * pulse, ACCENT.gamma_multiply(0.5 * (1.0 - pulse)));
    pen.stamp(Sheet::Helicopter.cel(0), here, map.small(), 0.0, Color32::WHITE);
    planning.draw_moves(&map);
    // Last, so that no symbol covers a room's name.
    overlays.draw_plan(&pen, sim, &play.facts, &|point| map.locate(point));

    panel.min.x += 4.0;
    let by_gamepad = planning.is_pressed(GamepadButton::RightTrigger2).then_some(Command::FlyPlan);
    match planning.draw_panel(&pen, panel, &play).or(by_gamepad) {
        Some(Command::FlyPlan) => _ = orders.write(Order::FlyPlan),
        Some(Command::Edit(edit)) => planning.edit(edit),
        Some(Command::Hint) => _ = orders.write(Order::MapHint),
        Some(Command::Close) => planning.pages.back(),
        None => {}
    }
    Ok(())
}
