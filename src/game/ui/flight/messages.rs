//! Words over the flight: the level's name and lesson, what a crash undid, and the line of keys.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, vec2};
use itertools::Itertools;
use rescue_levels::level::measures::HELICOPTER;
use rescue_levels::level::{Level, ObjectKind};
use rescue_levels::names::lower_case;
use rescue_study::Device;

use super::hud::{HEIGHT, MARGIN};
use crate::game::input::{Action, KeyLabels, LastDevice};
use crate::game::pilot::Goal;
use crate::game::session::{Attempts, Driver, PlanFlight, Planner, Session, Undone};
use crate::game::sim::Hull;
use crate::game::states::{Page, showing};
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{FAINT, GOLD, HEADING, TEXT, counted};
use crate::game::ui::play::Play;
use crate::game::view::{DrawnAt, FollowCamera};

/// Seconds for which a level's name, what a crash undid, the keys and its lesson are shown.
const BANNER_SECONDS: f32 = 2.5;
const UNDONE_SECONDS: f32 = 3.0;
const KEYS_SECONDS: f32 = 8.0;
const LESSON_SECONDS: f32 = 10.0;

pub fn plugin(app: &mut App) {
    let in_flight = || showing(Page::FLYING);
    app.draw_on(Layer::Reserved, keep_pieces_clear.run_if(in_flight())).draw_on(
        Layer::Hud,
        (show_opening.run_if(in_flight()), show_footer).chain().after(super::hud::show),
    );
}

/// No message covers the helicopter, a button or a socket.
fn keep_pieces_clear(
    mut pens: Pens,
    play: Play,
    camera: Single<&FollowCamera>,
    hull: Single<&DrawnAt, With<Hull>>,
) -> Result {
    let pen = pens.screen()?;
    let reserve = |centre: Vec2, size: Vec2| {
        let centre = centre + camera.nearest_shift(centre);
        let corners = [-0.5, 0.5].map(|side| pen.locate(&camera, centre + side * size));
        pen.reserve(egui::Rect::from_points(&corners));
    };
    reserve(hull.0, HELICOPTER.vector() * 1.3);
    for object in play.session.level().objects() {
        if object.kind.is_control() {
            reserve(object.centre(), object.kind.size().vector().max(Vec2::splat(24.0)));
        }
    }
    Ok(())
}

/// From 1 down to 0 in the last half second of `seconds` of the attempt.
fn fade(play: &Play, seconds: f32) -> f32 {
    ((seconds - play.sim().tick.seconds()) * 2.0).clamp(0.0, 1.0)
}

/// What is said as an attempt begins.
fn show_opening(
    mut pens: Pens,
    play: Play,
    planner: Res<Planner>,
    attempts: Res<Attempts>,
) -> Result {
    let pen = pens.screen()?;
    let mission = &play.session.mission;
    let top = pen.screen().center_top() + vec2(0.0, MARGIN + HEIGHT + 10.0);
    if let Some(undone) = attempts.undone {
        if fade(&play, UNDONE_SECONDS) > 0.0 {
            pen.message(top, Align2::CENTER_TOP, &undone_line(undone, play.session.level()), GOLD);
            pen.message(top, Align2::CENTER_TOP, undone.cause.advice(), FAINT);
        }
        return Ok(());
    }
    // A level that opens on its map has its name and its lesson there.
    if mission.knows_whole_map(play.session.level()) {
        return Ok(());
    }
    let strength = fade(&play, BANNER_SECONDS);
    if strength > 0.0 && planner.steps() == 0 {
        let width = pen.message_width();
        let size = pen.painter.layout(mission.title(), HEADING, TEXT, width).size();
        let at = pen.claim(Align2::CENTER_TOP.anchor_size(top, size)).center_top();
        let shade = TEXT.gamma_multiply(strength);
        pen.write(at, Align2::CENTER_TOP, &mission.title(), HEADING, shade, width);
    }
    if let Some(lesson) = mission.lesson().filter(|_| fade(&play, LESSON_SECONDS) > 0.0) {
        pen.message(top + vec2(0.0, 26.0), Align2::CENTER_TOP, lesson, GOLD);
    }
    Ok(())
}

/// Such as "Back at the last pad: 2 moves and 1 rescue undone."
fn undone_line(Undone { from, moves, rescues, .. }: Undone, level: &Level) -> String {
    let lost = [(moves, "move"), (rescues, "rescue")].into_iter().filter(|&(count, _)| count > 0);
    let lost: Vec<String> = lost.map(|(count, noun)| counted(count, noun)).collect();
    let lost = if lost.is_empty() { "nothing".to_owned() } else { lost.join(" and ") };
    let place = match from.map(|object| level.object(object).kind) {
        None => "the start",
        Some(ObjectKind::FuelPad) => "the last pad",
        Some(ObjectKind::Person) => "your last rescue",
        Some(_) => "your last move",
    };
    format!("Back at {place}: {lost} undone.")
}

fn show_footer(
    mut pens: Pens,
    play: Play,
    page: Res<State<Page>>,
    keys: KeyLabels,
    device: Res<LastDevice>,
) -> Result {
    let is_new = fade(&play, KEYS_SECONDS) > 0.0;
    let text = footer(&play.session, &keys, device.kind(), is_new).filter(|_| page.shows_hud());
    if let Some(text) = text {
        let pen = pens.screen()?;
        let bottom = pen.screen().shrink(MARGIN).center_bottom();
        pen.message(bottom, Align2::CENTER_BOTTOM, &text, FAINT);
    }
    Ok(())
}

/// The line that says who is flying. In an attempt that `is_new`, it tells a player the keys.
fn footer(session: &Session, keys: &KeyLabels, device: Device, is_new: bool) -> Option<String> {
    if matches!(session.driver, Driver::Replay(_)) {
        return None;
    }
    if session.mission.is_test() && device == Device::Keyboard {
        return Some("T: back to the editor".to_owned());
    }
    if let Some(flight) = &session.plan_flight {
        return Some(plan_flight_line(flight, session, keys, device));
    }
    if matches!(session.driver, Driver::Autopilot(_)) {
        return Some("Autopilot. Steer to take over.".to_owned());
    }
    if device == Device::Touch {
        return is_new.then(|| "Drag anywhere to fly".to_owned());
    }
    let actions = [Action::Fire, Action::Map, Action::Hint, Action::Zoom, Action::Pause];
    let is_offered = |&action: &Action| action != Action::Hint || session.mission.allowed().hints;
    let label = |action: Action| format!("{}: {}", keys.on(device, action), lower_case(action));
    is_new.then(|| actions.into_iter().filter(is_offered).map(label).join("    "))
}

fn plan_flight_line(
    flight: &PlanFlight,
    session: &Session,
    keys: &KeyLabels,
    device: Device,
) -> String {
    if let Driver::Autopilot(pilot) = &session.driver
        && let Some(Goal::Object(goal)) = pilot.goal()
        && session.level().object(goal).kind == ObjectKind::FuelPad
    {
        return "The fuel would not last for the rest of your plan, so the pilot fills up first."
            .to_owned();
    }
    let key = match device {
        Device::Keyboard => keys.first_key(Action::Autopilot),
        Device::Gamepad => keys.first_button(Action::Hint),
        Device::Touch => "The button".to_owned(),
    };
    let offer = if session.mission.allowed().steering { " Steer to take over." } else { "" };
    format!("Flying your plan at {}x. {key} changes the speed.{offer}", flight.speed)
}
