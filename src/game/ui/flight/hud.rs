//! Hit points, fuel, people, the colors, the cell and the time, over the flight.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, vec2};
use rescue_levels::graph::{Cell, Color};
use rescue_levels::level::measures::{FUEL_SECONDS, LOW_FUEL_SHARE};
use rescue_levels::level::picture::art::{Cel, Sheet};
use rescue_levels::level::{Level, ObjectKind};
use rescue_levels::names::lower_case;
use rescue_study::Device;
use rescue_study::play::EventKind;

use crate::game::input::{Action, KeyLabels, LastDevice};
use crate::game::session::{Attempts, Driver, PlanFlight, Planner, Undone};
use crate::game::sim::{MAX_HEALTH, SimEvent, Snapshot};
use crate::game::states::Page;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::{Pen, Pens};
use crate::game::ui::drawing::theme::{
    ACCENT, DANGER, EDGE, FAINT, GOLD, HEADING, TEXT, clock, counted, door_color,
};
use crate::game::ui::play::Play;
use crate::game::view::{Clock, Drawing};

pub const HEIGHT: f32 = 23.0;
const CELL_WIDTH: f32 = 66.0;
pub const MARGIN: f32 = 5.0;
/// Seconds for which a level's name, what a crash undid, the keys and its lesson are shown.
const BANNER_SECONDS: f32 = 2.5;
const UNDONE_SECONDS: f32 = 3.0;
const KEYS_SECONDS: f32 = 8.0;
const LESSON_SECONDS: f32 = 10.0;
/// Of a time limit, in which the clock turns red.
const LAST_SECONDS: f32 = 20.0;
/// The screen flashes red for this many seconds after a hit, starting at this strength.
const FLASH_SECONDS: f32 = 0.33;
const FLASH_STRENGTH: f32 = 0.17;

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Hud, show);
    app.init_resource::<HitFlash>().add_systems(Update, flash_on_hits.after(Drawing));
}

/// From 1 at a hit down to 0.
#[derive(Resource, Default)]
pub struct HitFlash(f32);

fn flash_on_hits(
    mut flash: ResMut<HitFlash>,
    mut events: MessageReader<SimEvent>,
    clock: Res<Clock>,
) {
    flash.0 = (flash.0 - clock.settling / FLASH_SECONDS).max(0.0);
    for event in events.read() {
        match event.0 {
            EventKind::Damage { .. } if clock.flashes => flash.0 = 1.0,
            EventKind::Death { .. } => flash.0 = 0.0,
            _ => {}
        }
    }
}

pub fn show(
    mut pens: Pens,
    play: Play,
    page: Res<State<Page>>,
    (flash, planner, attempts): (Res<HitFlash>, Res<Planner>, Res<Attempts>),
    animation: Res<Clock>,
    keys: KeyLabels,
    device: Res<LastDevice>,
) -> Result {
    if !page.shows_hud() {
        return Ok(());
    }
    let (pen, sim, session) = (pens.screen()?, &play.sim(), &play.session);
    let screen = pen.screen().shrink(MARGIN);
    let plate = |anchor: Align2, width: f32| {
        let area = anchor.align_size_within_rect(vec2(width, HEIGHT), screen);
        pen.plate(area);
        area.left_center()
    };
    vitals(&pen, sim, plate(Align2::LEFT_TOP, 132.0), animation.flicker(1.5) < 0.0);
    // On a narrow screen, the middle of the free space is not the middle of the screen.
    let across = (screen.center().x - 56.0).max(screen.left() + 132.0);
    let middle = egui::Rect::from_min_size(egui::pos2(across, screen.top()), vec2(112.0, HEIGHT));
    pen.plate(middle);
    colors(&pen, sim, middle.left_center());
    if sim.switches.cell() != Cell::Absent {
        // Beside the colors if there is room, and otherwise under the people.
        let fits = middle.right() + CELL_WIDTH + 104.0 <= screen.right();
        let corner =
            if fits { middle.right_top() } else { screen.right_top() + vec2(-CELL_WIDTH, HEIGHT) };
        cell(&pen, sim, egui::Rect::from_min_size(corner, vec2(CELL_WIDTH, HEIGHT)));
    }
    let left = plate(Align2::RIGHT_TOP, 104.0);
    let everyone = session.level().all(ObjectKind::Person).count();
    pen.sprite(Sheet::Person.cel(4), left + vec2(11.0, 0.0));
    let shade = if sim.people.is_empty() { GOLD } else { TEXT };
    pen.text(
        left + vec2(20.0, 0.5),
        Align2::LEFT_CENTER,
        &format!("{}/{everyone}", everyone - sim.people.len()),
        shade,
    );
    let (time, shade) = match session.allowance.flight {
        Some(left) => (left, if left.seconds() < LAST_SECONDS { DANGER } else { GOLD }),
        None => (play.recording.elapsed(), FAINT),
    };
    pen.text(left + vec2(64.0, 0.5), Align2::LEFT_CENTER, &clock(time), shade);

    if flash.0 > 0.0 {
        pen.painter.rect_filled(pen.screen(), 0.0, DANGER.gamma_multiply(FLASH_STRENGTH * flash.0));
    }
    let fade = |seconds: f32| ((seconds - sim.tick.seconds()) * 2.0).clamp(0.0, 1.0);
    // A plan has its icons where the banner would be.
    let has_plan = planner.steps() > 0;
    if **page == Page::FLYING
        && !has_plan
        && attempts.undone.is_none()
        && fade(BANNER_SECONDS) > 0.0
    {
        let size =
            pen.painter.layout(session.mission.title(), HEADING, TEXT, screen.width()).size();
        let at = pen
            .claim(
                Align2::CENTER_TOP
                    .anchor_size(screen.center_top() + vec2(0.0, HEIGHT + 10.0), size),
            )
            .center_top();
        pen.write(
            at,
            Align2::CENTER_TOP,
            &session.mission.title(),
            HEADING,
            TEXT.gamma_multiply(fade(BANNER_SECONDS)),
            screen.width(),
        );
    }

    let under_banner = screen.center_top() + vec2(0.0, HEIGHT + 36.0);
    match (attempts.undone, session.mission.lesson()) {
        _ if **page != Page::FLYING => {}
        (Some(undone), _) if fade(UNDONE_SECONDS) > 0.0 => {
            pen.message(
                under_banner,
                Align2::CENTER_TOP,
                &undone_line(undone, session.level()),
                GOLD,
            );
            pen.message(under_banner, Align2::CENTER_TOP, undone.cause.advice(), FAINT);
        }
        // A level that opens on its map has its lesson there.
        (None, Some(lesson))
            if fade(LESSON_SECONDS) > 0.0 && !session.mission.knows_whole_map(session.level()) =>
        {
            pen.message(under_banner, Align2::CENTER_TOP, lesson, GOLD);
        }
        _ => {}
    }

    let footer = match session.driver {
        Driver::Replay(_) => return Ok(()),
        _ if session.mission.is_test() && device.kind() == Device::Keyboard => {
            "T: back to the editor".to_owned()
        }
        _ if let Some(PlanFlight { speed, .. }) = session.plan_flight => {
            let key = match device.kind() {
                Device::Keyboard => keys.first_key(Action::Autopilot),
                Device::Gamepad => keys.first_button(Action::Hint),
                Device::Touch => "The button".to_owned(),
            };
            let offer =
                if session.mission.allowed().steering { " Steer to take over." } else { "" };
            format!("Flying your plan at {speed}x. {key} changes the speed.{offer}")
        }
        Driver::Autopilot(_) => "Autopilot. Steer to take over.".to_owned(),
        Driver::Player if fade(KEYS_SECONDS) == 0.0 => return Ok(()),
        Driver::Player if device.kind() == Device::Touch => "Drag anywhere to fly".to_owned(),
        Driver::Player => {
            let is_offered =
                |&action: &Action| action != Action::Hint || session.mission.allowed().hints;
            let actions = [Action::Fire, Action::Map, Action::Hint, Action::Zoom, Action::Pause];
            let label = |action: Action| {
                format!("{}: {}", keys.on(device.kind(), action), lower_case(action))
            };
            let labels = actions.into_iter().filter(is_offered);
            labels.map(label).collect::<Vec<String>>().join("    ")
        }
    };
    pen.message(screen.center_bottom(), Align2::CENTER_BOTTOM, &footer, FAINT);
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

fn vitals(pen: &Pen, sim: &Snapshot, left: Pos2, is_lit: bool) {
    for heart in 0..MAX_HEALTH {
        pen.sprite(
            Sheet::Heart.cel(usize::from(heart >= sim.hull.health)),
            left + vec2(12.0 + 15.0 * f32::from(heart), 0.0),
        );
    }
    pen.sprite(Sheet::Fuel.cel(0), left + vec2(59.0, 0.0));
    let share = sim.hull.fuel / FUEL_SECONDS;
    let gauge = egui::Rect::from_min_size(left + vec2(66.0, -3.5), vec2(60.0, 7.0));
    let is_low = share < LOW_FUEL_SHARE;
    let blinks = is_low && is_lit;
    pen.painter.rect_filled(gauge, 0.0, EDGE);
    pen.painter.rect_filled(
        gauge.split_left_right_at_fraction(share).0,
        0.0,
        if blinks {
            TEXT
        } else if is_low {
            DANGER
        } else {
            ACCENT
        },
    );
    if is_low {
        pen.caption(
            gauge.center_bottom() + vec2(0.0, 12.0),
            Align2::CENTER_TOP,
            if share > 0.0 { "LOW FUEL" } else { "NO FUEL" },
            GOLD,
        );
    }
}

fn colors(pen: &Pen, sim: &Snapshot, left: Pos2) {
    let slot = |label: &str, x: f32, color: Option<Color>| {
        let text = pen.text(
            left + vec2(x, 0.5),
            Align2::LEFT_CENTER,
            label,
            color.map_or(FAINT, |_| door_color(color).lerp_to_gamma(Color32::WHITE, 0.4)),
        );
        let at = egui::pos2(text.right() + 11.0, left.y);
        match color {
            Some(color) => pen.sprite(Cel::emblem(color), at),
            None => _ = pen.text(at + vec2(0.0, 0.5), Align2::CENTER_CENTER, "-", FAINT),
        }
    };
    slot("Active", 7.0, sim.switches.active());
    slot("Exit", 68.0, sim.course.knowledge().exit_color);
}

fn cell(pen: &Pen, sim: &Snapshot, area: egui::Rect) {
    pen.plate(area);
    pen.claim(area);
    pen.sprite(Sheet::Cell.cel(0), area.left_center() + vec2(11.0, 0.0));
    let words = area.left_center() + vec2(20.0, 0.5);
    match sim.switches.held() {
        Some(color) => {
            let shade = door_color(Some(color)).lerp_to_gamma(Color32::WHITE, 0.4);
            let text = pen.text(words, Align2::LEFT_CENTER, "holds", shade);
            pen.sprite(Cel::emblem(color), egui::pos2(text.right() + 10.0, area.center().y));
        }
        None => _ = pen.text(words, Align2::LEFT_CENTER, "carried", GOLD),
    }
}
