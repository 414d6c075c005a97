//! The generator lab: watch the search, step through the cave's stages, and fly the result.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Pos2, Stroke, TextureHandle, TextureOptions, pos2, vec2,
};

use super::custom::request_rows;
use super::menu::{PADDING, Panel, Place};
use super::pen::Pen;
use super::theme::{ACCENT, BODY, DANGER, FAINT, GOLD, INK, TEXT, color, door_color};
use crate::game::background::Background;
use crate::game::session::{Mission, Order};
use crate::generate::trace::{Mark, Snapshot, Trace};
use crate::generate::{GenerateError, Request, Stage, generate_traced};
use crate::graph::{Best, Grade, RoomGraph, RoomId, Size};
use crate::level::Level;
use crate::level::picture::art::{Cel, Tint};
use crate::random::stream;

const WIDTH: f32 = 160.0;
const GRADE_WIDTH: f32 = 172.0;
/// The search takes a millisecond, so it is played back over this many seconds.
const PLAYBACK_SECONDS: f32 = 4.0;

struct Work {
    trace: Trace,
    /// For each of the trace's best graphs.
    grades: Vec<Grade>,
    result: Result<Level, GenerateError>,
}

pub(super) struct Lab {
    request: Request,
    stage: Stage,
    seconds: f32,
    work: Background<Request, Work>,
    texture: Option<TextureHandle>,
}

impl Default for Lab {
    fn default() -> Self {
        Self {
            request: Request::sized(1, Size::usual(8)),
            stage: Stage::Graph,
            seconds: 0.0,
            work: default(),
            texture: None,
        }
    }
}

pub(super) fn show(mut panel: Panel, mut lab: Local<Lab>, time: Res<Time>) -> Result {
    let pen = panel.pens.screen()?;
    pen.dim_screen();
    let screen = pen.screen().shrink(8.0);
    let room = egui::Rect { max: screen.max - vec2(WIDTH + 3.0 * PADDING, 0.0), ..screen };
    pen.plate(room);
    let (room, Lab { request, stage, seconds, work, texture }) = (room.shrink(8.0), &mut *lab);
    let (asked, shown) = (*request, *stage);
    let work = work.get(asked, move |cancel| {
        let mut trace = Trace::default();
        let result = generate_traced(asked, cancel, &mut trace);
        let grades = trace
            .bests
            .iter()
            .map(|best| best.graph.grade(&mut stream(asked.seed, "grades", 0)))
            .collect();
        Work { trace, grades, result }
    });
    match work {
        None => _ = pen.text(room.center(), Align2::CENTER_CENTER, "Searching...", FAINT),
        Some(work) => {
            *seconds += time.delta_secs();
            match (
                work.trace.snapshots.iter().find(|snapshot| snapshot.stage == shown),
                &work.result,
            ) {
                _ if shown == Stage::Graph => search(&pen, room, work, *seconds / PLAYBACK_SECONDS),
                (Some(snapshot), _) => cave(&pen, room, snapshot, texture),
                (None, result) => {
                    let text =
                        result.as_ref().err().map(GenerateError::to_string).unwrap_or_default();
                    pen.write(
                        room.center(),
                        Align2::CENTER_CENTER,
                        &text,
                        BODY,
                        DANGER,
                        room.width(),
                    );
                }
            }
        }
    }
    panel.show(Place::new(screen.right_center(), Align2::RIGHT_CENTER, WIDTH), |menu| {
        menu.heading("Generator lab", TEXT);
        menu.choice(
            "Stage",
            stage,
            Stage::ALL.iter().copied().filter(|&stage| stage != Stage::Check),
            |stage| stage.to_string(),
        );
        *request = request_rows(menu, asked, true);
        match work.map(|work| &work.result) {
            Some(Ok(_)) if menu.button("Fly this level") => {
                menu.order(Order::Fly(Mission::Custom(asked)))
            }
            Some(Ok(_)) => {}
            Some(Err(_)) => _ = menu.entry("Fly this level", "none found", DANGER),
            None => _ = menu.entry("Fly this level", "wait", FAINT),
        }
        menu.back();
    })?;
    if (*request, *stage) != (asked, shown) {
        (*seconds, *texture) = (0.0, None);
    }
    Ok(())
}

/// `progress` runs from 0 to 1 over the graphs that the search found.
fn search(pen: &Pen, room: egui::Rect, work: &Work, progress: f32) {
    let bests = &work.trace.bests;
    let Some(last) = bests.last() else { return };
    let index = ((progress * bests.len() as f32) as usize).min(bests.len() - 1);
    let (left, right) = room.split_left_right_at_x(room.right() - GRADE_WIDTH);
    let (top, bottom) = left.with_max_x(left.right() - 10.0).split_top_bottom_at_fraction(0.68);
    graph(pen, top, &bests[index].graph);

    let chart = bottom.with_min_y(bottom.top() + 14.0);
    let score = |best: &Best| 1.0 / (1.0 + best.cost);
    let place = |evaluations: u32, best: &Best| {
        chart.lerp_inside(vec2(evaluations as f32 / last.evaluations as f32, 1.0 - score(best)))
    };
    let steps = bests[..=index].windows(2).flat_map(|pair| {
        [place(pair[1].evaluations, &pair[0]), place(pair[1].evaluations, &pair[1])]
    });
    pen.painter.rect_filled(chart, 0.0, INK);
    pen.painter
        .line([place(0, &bests[0])].into_iter().chain(steps).collect(), Stroke::new(1.5, ACCENT));
    pen.text(
        bottom.min,
        Align2::LEFT_TOP,
        &format!("Score {:.2} after {} graphs", score(&bests[index]), bests[index].evaluations),
        TEXT,
    );

    let grade = &work.grades[index];
    let pitch = (right.height() / (grade.marks().len() + 2) as f32).floor().min(14.0);
    let line = |row: usize, label: &str, points: f32, most: f32, shade: Color32| {
        let y = right.top() + pitch * row as f32;
        pen.text(pos2(right.left(), y), Align2::LEFT_TOP, label, shade);
        pen.text(
            pos2(right.right(), y),
            Align2::RIGHT_TOP,
            &format!("{}/{most}", (points * 10.0).round() / 10.0),
            shade,
        );
    };
    line(0, "Grade", grade.total(), 100.0, GOLD);
    for (row, mark) in (2..).zip(grade.marks()) {
        line(
            row,
            mark.criterion,
            mark.points,
            mark.most,
            if mark.points < mark.most { DANGER } else { FAINT },
        );
    }
}

/// Rooms go round a circle. Doors of each color lie side by side, so that parallel ones show.
fn graph(pen: &Pen, area: egui::Rect, graph: &RoomGraph) {
    let radius = area.size().min_elem() / 2.0 - 26.0;
    let around = |room: RoomId, radius: f32| {
        area.center()
            + egui::Vec2::angled(TAU * f32::from(room.0) / f32::from(graph.room_count())) * radius
    };
    for door in graph.doors() {
        let (from, to) = (around(door.a, radius), around(door.b, radius));
        let aside = (to - from).normalized().rot90()
            * (2.5 * crate::graph::Color::layer(door.color) as f32 - 5.0);
        pen.line(vec![from + aside, to + aside], 1.5, door_color(door.color));
    }
    for room in graph.rooms() {
        pen.painter.circle(
            around(room, radius),
            8.0,
            if room == RoomId::START { ACCENT } else { INK },
            Stroke::new(1.0, FAINT),
        );
        pen.text(around(room, radius), Align2::CENTER_CENTER, &room.0.to_string(), TEXT);
        for (slot, button) in
            graph.buttons().iter().filter(|button| button.room == room).enumerate()
        {
            pen.sprite(Cel::emblem(button.color), around(room, radius + 17.0 + 12.0 * slot as f32));
        }
    }
}

fn cave(pen: &Pen, room: egui::Rect, snapshot: &Snapshot, texture: &mut Option<TextureHandle>) {
    let frame = snapshot.tiles.frame();
    let shade = |&mark: &Mark| match mark {
        Mark::Rock => color(Tint::hex(0x1f1c29)),
        Mark::Air => color(Tint::hex(0x485884)),
        Mark::Room(room) => {
            egui::ecolor::Hsva::new((f32::from(room.0) * 0.618).fract(), 0.55, 0.2, 1.0).into()
        }
        Mark::Door(door) => door_color(Some(door)),
        Mark::Thing => TEXT,
    };
    let picture = || {
        ColorImage::new(
            [frame.width as usize, frame.height as usize],
            snapshot.tiles.rows().flatten().map(shade).collect(),
        )
    };
    let texture = texture.get_or_insert_with(|| {
        pen.painter.ctx().load_texture("lab", picture(), TextureOptions::NEAREST)
    });
    let size =
        texture.size_vec2() * ((room.size() - vec2(0.0, 16.0)) / texture.size_vec2()).min_elem();
    let whole = egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
    pen.painter.image(
        texture.id(),
        egui::Rect::from_center_size(room.center() + vec2(0.0, 8.0), size),
        whole,
        Color32::WHITE,
    );
    let caption = match snapshot.stage {
        Stage::Embedding => "The graph is laid out with no crossings.",
        Stage::Rooms => "A cellular automaton grows each room.",
        Stage::Doors => "Walls go up, with an opening for each door.",
        Stage::Exit => "A tunnel leads out of the start room.",
        Stage::Features => "Rooms get ledges, pillars and islands.",
        Stage::Objects => "Buttons, pads, people and enemies are placed.",
        _ => "Lanes are cut, and the rock is roughened and smoothed.",
    };
    pen.text(room.center_top(), Align2::CENTER_TOP, caption, TEXT);
}
