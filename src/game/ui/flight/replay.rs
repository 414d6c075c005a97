//! The replay's timeline and controls.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Stroke, pos2, vec2};
use rescue_levels::level::measures::TICKS_PER_SECOND;
use rescue_study::thinking::Stop;
use rescue_study::{EventKind, Tick};

use crate::game::input::{LastDevice, Nav};
use crate::game::session::{Driver, Session};
use crate::game::sim::FlightState;
use crate::game::states::Page;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{
    ACCENT, DANGER, EDGE, FAINT, GOLD, TEXT, clock, counted, door_color,
};

pub fn plugin(app: &mut App) {
    app.add_screen(Page::Replay, show);
}

/// The timeline's width, where the screen has room.
const WIDTH: f32 = 400.0;
const SEEK_TICKS: i32 = 5 * TICKS_PER_SECOND as i32;
const STOP_SHOWN_TICKS: u32 = 3 * TICKS_PER_SECOND;
const APPROXIMATE: &str =
    "Recorded on another build. The path is exact, but enemies and fuel are approximate.";

fn show(
    mut pens: Pens,
    mut session: ResMut<Session>,
    flight: Res<FlightState>,
    nav: Res<Nav>,
    device: Res<LastDevice>,
) -> Result {
    let flown = flight.tick;
    let Driver::Replay(playback) = &mut session.driver else { return Ok(()) };
    let pen = pens.screen()?;
    let length = playback.length();
    let plate = Align2::CENTER_BOTTOM.align_size_within_rect(
        vec2((pen.screen().width() - 10.0).min(WIDTH), 30.0),
        pen.screen().shrink(5.0),
    );
    let bar =
        egui::Rect::from_min_size(plate.min + vec2(8.0, 7.0), vec2(plate.width() - 16.0, 5.0));

    playback.is_paused ^= nav.accept;
    playback.change_speed(-nav.step.y);
    if nav.step.x != 0 {
        playback
            .seek(Tick(playback.position(flown).0.saturating_add_signed(nav.step.x * SEEK_TICKS)));
    }
    let click = pen
        .painter
        .ctx()
        .input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_clicked()));
    let is_touch = *device == LastDevice::Touch;
    let timeline = if is_touch { plate.expand(8.0) } else { bar.expand(6.0) };
    match click {
        Some(at) if timeline.contains(at) => {
            let share = ((at.x - bar.left()) / bar.width()).min(1.0);
            playback.seek(Tick((share * length.0 as f32) as u32));
        }
        // The touch screen's buttons are at the right.
        Some(at) if is_touch && at.x < 0.75 * pen.screen().width() => playback.is_paused ^= true,
        _ => {}
    }

    let share = |tick: Tick| tick.0 as f32 / length.0.max(1) as f32;
    pen.plate(plate);
    pen.reserve(plate);
    pen.painter.rect_filled(bar, 0.0, EDGE);
    pen.painter.rect_filled(
        bar.split_left_right_at_fraction(share(playback.position(flown))).0,
        0.0,
        ACCENT,
    );
    for event in &playback.events {
        let color = match event.kind {
            EventKind::Damage { .. } | EventKind::Death { .. } => DANGER,
            EventKind::Press { color, .. }
            | EventKind::Take { color, .. }
            | EventKind::Put { color, .. } => door_color(Some(color)),
            EventKind::Rescue { .. } => TEXT,
            _ => continue,
        };
        pen.painter.vline(
            bar.left() + share(event.tick) * bar.width(),
            bar.expand(2.0).y_range(),
            Stroke::new(1.0, color),
        );
    }
    for stop in &playback.stops {
        pen.painter.circle_filled(
            pos2(bar.left() + share(stop.tick) * bar.width(), bar.top() - 3.0),
            2.0,
            GOLD,
        );
    }
    let is_recent = |stop: &&Stop| {
        playback
            .position(flown)
            .0
            .checked_sub(stop.tick.0)
            .is_some_and(|since| since < STOP_SHOWN_TICKS)
    };
    if let Some(Stop { seconds, moves_tried, .. }) = playback.stops.iter().rfind(is_recent) {
        let words = format!(
            "Here the pilot looked at the map for {seconds:.0} s, and tried {}.",
            counted(*moves_tried, "move")
        );
        pen.message(pen.screen().center_top() + vec2(0.0, 62.0), Align2::CENTER_TOP, &words, GOLD);
    }
    if flight.is_scripted {
        pen.message(plate.center_top() - vec2(0.0, 24.0), Align2::CENTER_BOTTOM, APPROXIMATE, GOLD);
    }
    let state =
        if playback.is_paused { "paused".to_owned() } else { format!("x{}", playback.speed()) };
    let row = plate.bottom() - 9.0;
    pen.text(
        pos2(bar.left(), row),
        Align2::LEFT_CENTER,
        &format!("{} / {}  {state}", clock(playback.position(flown)), clock(length)),
        GOLD,
    );
    let help = if is_touch {
        "Tap the cave to pause, and the bar to seek"
    } else {
        "Space: pause   Left, Right: seek   Up, Down: speed   Esc"
    };
    if plate.width() < WIDTH {
        pen.message(plate.center_top(), Align2::CENTER_BOTTOM, help, FAINT);
    } else {
        pen.text(pos2(bar.right(), row), Align2::RIGHT_CENTER, help, FAINT);
    }
    Ok(())
}
