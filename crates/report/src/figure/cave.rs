//! The cave itself: white air, and grey rock that lies over any heat.

use maud::{Markup, html};
use rescue_levels::level::{Level, Tile};

use super::shapes::outline_of;
use super::view::View;

/// The outlines of a level, which are traced once for all its maps.
pub struct Rock {
    air: String,
    breakable: String,
}

impl Rock {
    pub fn of(level: &Level) -> Self {
        Self {
            air: outline_of(&level.solid().complement()),
            breakable: outline_of(&level.terrain.0.mask(|tile| tile == Tile::Breakable)),
        }
    }

    pub fn draw(&self, view: View) -> Markup {
        let View { corner, size, .. } = view;
        let frame = format!("M{} {}h{}v{}h-{}z", corner.x, corner.y, size.x, size.y, size.x);
        html! {
            path d={ (frame) (self.air) } fill-rule="evenodd" fill="#d6d7dd" stroke="#6c6e7c"
                stroke-width=(view.width(0.8)) {}
            @if !self.breakable.is_empty() { path d=(self.breakable) fill-rule="evenodd" fill="#9a8f86" {} }
        }
    }
}
