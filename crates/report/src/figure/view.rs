//! The part of a level that a map shows, and how large it is drawn.

use glam::Vec2;
use maud::{Markup, html};
use rescue_levels::level::Level;

use super::shapes::short;

/// The margin around the cave, in the level's pixels.
const MARGIN: i32 = 16;

#[derive(Clone, Copy)]
pub struct View {
    /// The view's top-left corner, in the level's pixels.
    pub corner: Vec2,
    pub size: Vec2,
    /// The level's pixels for each unit of the picture. Symbols and text keep their size in those units.
    pub unit: f32,
}

impl View {
    /// The cave without the rock around it, as large as fits `room`.
    pub fn of(level: &Level, room: Vec2) -> Self {
        let cave = level.solid().complement().bounds().unwrap_or(level.frame().bounds());
        let area = cave.pixels().grown(MARGIN);
        let size = area.size.vector();
        Self { corner: area.at.point(), size, unit: (size / room).max_element() }
    }

    /// The view's size in units of the picture.
    pub fn drawn_size(self) -> Vec2 {
        self.size / self.unit
    }

    pub fn view_box(self) -> String {
        format!("{} {} {} {}", self.corner.x, self.corner.y, self.size.x, self.size.y)
    }

    /// The width of a line, given in units of the picture.
    pub fn width(self, units: f32) -> f32 {
        short(units * self.unit)
    }

    /// `symbol` is drawn around the origin, in units of the picture.
    pub fn place(self, at: Vec2, symbol: Markup) -> Markup {
        let transform = format!("translate({:.0} {:.0})scale({:.2})", at.x, at.y, self.unit);
        html! { g transform=(transform) { (symbol) } }
    }
}
