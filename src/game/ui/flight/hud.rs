//! Hit points, fuel, people, the colors, the cell and the time, over the flight.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, vec2};
use rescue_levels::graph::{Cell, Color};
use rescue_levels::level::ObjectKind;
use rescue_levels::level::measures::{FUEL_SECONDS, LOW_FUEL_SHARE};
use rescue_levels::level::picture::art::{Cel, Sheet};
use rescue_study::play::EventKind;

use crate::game::sim::{MAX_HEALTH, SimEvent, Snapshot};
use crate::game::states::Page;
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::{Pen, Pens};
use crate::game::ui::drawing::theme::{ACCENT, DANGER, EDGE, FAINT, GOLD, TEXT, clock, door_color};
use crate::game::ui::play::Play;
use crate::game::view::{Clock, Drawing};

pub const HEIGHT: f32 = 23.0;
const VITALS_WIDTH: f32 = 126.0;
const COLORS_WIDTH: f32 = 112.0;
const PEOPLE_WIDTH: f32 = 86.0;
const CELL_WIDTH: f32 = 66.0;
pub const MARGIN: f32 = 5.0;
/// The clock turns red for this many seconds before a time limit.
const LAST_SECONDS: f32 = 20.0;
/// The screen flashes red for this many seconds after a hit, starting at this strength.
const FLASH_SECONDS: f32 = 0.33;
const FLASH_STRENGTH: f32 = 0.17;

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Reserved, reserve).draw_on(Layer::Hud, show);
    app.init_resource::<HitFlash>().add_systems(Update, flash_on_hits.after(Drawing));
}

/// The strength of the flash, which is 1 at a hit and fades to 0.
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

/// Where the HUD's plates are: in one row, or on a narrow screen in two.
struct Plates {
    vitals: egui::Rect,
    colors: egui::Rect,
    cell: Option<egui::Rect>,
    people: egui::Rect,
}

impl Plates {
    fn of(pen: &Pen, sim: &Snapshot) -> Self {
        let screen = pen.screen().shrink(MARGIN);
        let plate =
            |corner: Pos2, width: f32| egui::Rect::from_min_size(corner, vec2(width, HEIGHT));
        let people = plate(screen.right_top() - vec2(PEOPLE_WIDTH, 0.0), PEOPLE_WIDTH);
        let vitals = plate(screen.min, VITALS_WIDTH.min(people.left() - screen.left()));
        let has_cell = sim.switches.cell() != Cell::Absent;
        let width = COLORS_WIDTH + if has_cell { CELL_WIDTH } else { 0.0 };
        let spare = people.left() - vitals.right() - width;
        let corner = if spare >= 0.0 {
            vitals.right_top() + vec2((spare / 2.0).round(), 0.0)
        } else {
            vitals.left_bottom()
        };
        let colors = plate(corner, COLORS_WIDTH);
        Self {
            vitals,
            colors,
            cell: has_cell.then(|| plate(colors.right_top(), CELL_WIDTH)),
            people,
        }
    }

    fn all(&self) -> impl Iterator<Item = egui::Rect> {
        [self.vitals, self.colors, self.people].into_iter().chain(self.cell)
    }
}

/// The plates cannot move aside, so they take their places before any message does.
fn reserve(mut pens: Pens, play: Play, page: Res<State<Page>>) -> Result {
    if page.shows_hud() {
        let pen = pens.screen()?;
        Plates::of(&pen, &play.sim()).all().for_each(|plate| pen.reserve(plate));
    }
    Ok(())
}

pub fn show(
    mut pens: Pens,
    play: Play,
    page: Res<State<Page>>,
    flash: Res<HitFlash>,
    animation: Res<Clock>,
) -> Result {
    if !page.shows_hud() {
        return Ok(());
    }
    let pen = pens.screen()?;
    let sim = &play.sim();
    let plates = Plates::of(&pen, sim);
    plates.all().for_each(|plate| pen.plate(plate));
    vitals(&pen, sim, plates.vitals, animation.flicker(1.5) < 0.0);
    colors(&pen, sim, plates.colors.left_center());
    if let Some(area) = plates.cell {
        cell(&pen, sim, area);
    }
    people_and_time(&pen, &play, plates.people);
    if flash.0 > 0.0 {
        pen.painter.rect_filled(pen.screen(), 0.0, DANGER.gamma_multiply(FLASH_STRENGTH * flash.0));
    }
    Ok(())
}

fn people_and_time(pen: &Pen, play: &Play, area: egui::Rect) {
    let waiting = play.sim().people.len();
    let everyone = play.session.level().all(ObjectKind::Person).count();
    pen.sprite(Sheet::Person.cel(4), area.left_center() + vec2(10.0, 0.0));
    let count = format!("{}/{everyone}", everyone - waiting);
    let shade = if waiting == 0 { GOLD } else { TEXT };
    pen.text(area.left_center() + vec2(18.0, 0.5), Align2::LEFT_CENTER, &count, shade);
    let limit = play.session.allowance.flight;
    let shade = match limit {
        Some(left) if left.seconds() < LAST_SECONDS => DANGER,
        Some(_) => GOLD,
        None => FAINT,
    };
    let time = clock(limit.unwrap_or(play.recording.elapsed()));
    pen.text(area.right_center() + vec2(-36.0, 0.5), Align2::LEFT_CENTER, &time, shade);
}

fn vitals(pen: &Pen, sim: &Snapshot, area: egui::Rect, is_lit: bool) {
    let left = area.left_center();
    for heart in 0..MAX_HEALTH {
        pen.sprite(
            Sheet::Heart.cel(usize::from(heart >= sim.hull.health)),
            left + vec2(10.0 + 14.0 * f32::from(heart), 0.0),
        );
    }
    pen.sprite(Sheet::Fuel.cel(0), left + vec2(53.0, 0.0));
    let share = sim.hull.fuel / FUEL_SECONDS;
    let gauge = egui::Rect::from_min_size(left + vec2(60.0, -3.5), vec2(area.width() - 65.0, 7.0));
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
        pen.message(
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
