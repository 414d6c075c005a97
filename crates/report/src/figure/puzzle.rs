//! A level's puzzle on its map: the room graph, the plans and the forks.

use glam::Vec2;
use maud::{Markup, html};
use rescue_levels::graph::RoomId;
use rescue_levels::level::puzzle::Puzzle;
use rescue_levels::level::puzzle_graph::Lines;

use super::pieces::paint;
use super::shapes::{INK, PAPER, add_line, centred_text, line_data, short, text_width};
use super::sheet::Key;
use super::view::View;
use crate::plot::series_color;

/// The width of a way that nobody took, and of one that everybody took.
const WIDTHS: std::ops::Range<f32> = 1.3..6.0;
/// Patterns of dashes, so that ways can be told apart in grey.
const DASHES: [&[f32]; 5] = [&[], &[9.0, 4.0], &[3.0, 3.0], &[12.0, 3.0, 3.0, 3.0], &[5.0, 7.0]];

pub fn draw_rooms(Puzzle { plan, draft_lines, .. }: &Puzzle, view: View) -> Markup {
    let centre = |room: RoomId| plan.centres[room.index()].centre();
    let name_tag = |room: RoomId| {
        let name = format!("{:.16}", plan.name(room));
        let half = short((text_width(&name, 13.0) / 2.0 + 4.0).max(10.0));
        html! {
            rect x=(-half) y="-10" width=(2.0 * half) height="20" rx="10" fill=(PAPER) stroke=(INK) stroke-width="2" {}
            (centred_text(Vec2::ZERO, 13.0, INK, &name))
        }
    };
    html! {
        g fill="none" stroke-width=(view.width(2.2)) stroke-linejoin="round" {
            @for (door, doorway) in plan.graph.doors().iter().zip(&plan.doorways) {
                @let points = [centre(door.a), doorway.pixels().centre(), centre(door.b)];
                path d=(line_data(points)) stroke=(door.color.map_or(INK, paint)) {}
            }
            @for &points in draft_lines {
                path d=(line_data(points)) stroke=(INK) stroke-dasharray=(view.width(4.0)) {}
            }
        }
        @for room in plan.graph.rooms() { (view.place(centre(room), name_tag(room))) }
    }
}

/// One of several ways through a cave, such as a plan.
pub struct Way {
    pub lines: Lines,
    /// Its place among the others, which gives it its color and its dashes.
    pub index: usize,
    /// The share who took this way, of those who could have.
    pub share: f32,
}

impl Way {
    fn stroke(&self, data: &str, width: f32, unit: f32) -> Markup {
        let color = series_color(self.index);
        let color = format!("#{:02x}{:02x}{:02x}", color.0, color.1, color.2);
        let dashes = DASHES[self.index % DASHES.len()].iter().map(|dash| short(dash * unit));
        let dashes = Some(itertools::join(dashes, " ")).filter(|dashes| !dashes.is_empty());
        html! {
            path d=(data) fill="none" stroke=(color) stroke-width=(short(width * unit))
                stroke-linejoin="round" stroke-dasharray=[dashes] {}
        }
    }

    /// Draws the way. Each way is shifted a little, so that shared stretches lie side by side.
    pub fn draw(&self, view: View) -> Markup {
        let aside = [0.0, 4.0, -4.0, 8.0, -8.0][self.index % 5] * view.unit;
        let mut data = String::new();
        for line in &self.lines {
            add_line(&mut data, line.iter().map(|&point| point + aside));
        }
        self.stroke(&data, WIDTHS.start + self.share * (WIDTHS.end - WIDTHS.start), view.unit)
    }

    pub fn key(&self, words: String) -> Key {
        Key::new(self.stroke("M-11 0h22", 3.0, 1.0), words)
    }
}
