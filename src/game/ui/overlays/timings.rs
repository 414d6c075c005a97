//! The overlay of frame and generation times.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, vec2};
use web_time::Instant;

use super::Overlays;
use super::sketch::INSET_WIDTH;
use crate::game::session::LevelFacts;
use crate::game::states::{Dialog, Page};
use crate::game::ui::drawing::layers::{AddScreen, Layer};
use crate::game::ui::drawing::pen::Pens;
use crate::game::ui::drawing::theme::{FAINT, TEXT};

const WIDTH: f32 = 132.0;
const FRAMES_KEPT: usize = 120;

pub fn plugin(app: &mut App) {
    app.draw_on(Layer::Timings, show);
    app.init_resource::<Frames>().add_systems(First, begin_frame).add_systems(Last, end_frame);
}

struct FrameTime {
    whole: Duration,
    /// The frame's time on the main thread, without rendering or waiting for the screen.
    logic: Duration,
}

#[derive(Resource, Default)]
pub struct Frames {
    began: Option<Instant>,
    recent: VecDeque<FrameTime>,
}

fn begin_frame(mut frames: ResMut<Frames>) {
    frames.began = Some(Instant::now());
}

fn end_frame(mut frames: ResMut<Frames>, time: Res<Time<Real>>) {
    let logic = frames.began.map(|began| began.elapsed()).unwrap_or_default();
    frames.recent.push_front(FrameTime { whole: time.delta(), logic });
    frames.recent.truncate(FRAMES_KEPT);
}

struct Line {
    label: String,
    time: Duration,
}

fn show(
    mut pens: Pens,
    overlays: Res<Overlays>,
    frames: Res<Frames>,
    page: Res<State<Page>>,
    facts: Option<Res<LevelFacts>>,
) -> Result {
    if !overlays.timings {
        return Ok(());
    }
    let line = |label: &str, time: Duration| Line { label: label.to_owned(), time };
    let count = frames.recent.len().max(1) as u32;
    let mut lines = vec![
        line(
            "Frame, mean",
            frames.recent.iter().map(|frame| frame.whole).sum::<Duration>() / count,
        ),
        line(
            "Logic, mean",
            frames.recent.iter().map(|frame| frame.logic).sum::<Duration>() / count,
        ),
        line(
            "Logic, worst",
            frames.recent.iter().map(|frame| frame.logic).max().unwrap_or_default(),
        ),
    ];
    if let Some(timings) =
        facts.as_ref().map(|facts| &facts.timings).filter(|timings| !timings.is_empty())
    {
        lines.push(line("Generation", timings.iter().map(|timing| timing.time).sum()));
        lines
            .extend(timings.iter().map(|timing| line(&format!("  {}", timing.stage), timing.time)));
    }
    let pen = pens.screen()?;
    // At the right, clear of the room graph's inset. The overlays' own panel pushes it aside.
    let left = if **page == Dialog::Overlays.into() {
        INSET_WIDTH + 9.0
    } else {
        pen.screen().right() - WIDTH - 5.0
    };
    let area = egui::Rect::from_min_size(
        egui::pos2(left, 60.0),
        vec2(WIDTH, 11.0 * lines.len() as f32 + 9.0),
    );
    pen.plate(area);
    for (row, Line { label, time }) in lines.iter().enumerate() {
        let down = 5.0 + 11.0 * row as f32;
        pen.text(area.left_top() + vec2(6.0, down), Align2::LEFT_TOP, label, FAINT);
        pen.text(
            area.right_top() + vec2(-6.0, down),
            Align2::RIGHT_TOP,
            &format!("{:.2} ms", time.as_secs_f64() * 1e3),
            TEXT,
        );
    }
    Ok(())
}
