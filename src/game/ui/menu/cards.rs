//! Rows of a menu that hold pictures.

use bevy_egui::egui::{self, Sense, Stroke, StrokeKind, vec2};

use super::Menu;
use crate::game::ui::drawing::pen::Pen;
use crate::game::ui::drawing::theme::{ACCENT, EDGE, INK};

/// One of several cards, as it is drawn.
#[derive(Clone, Copy)]
pub struct Card {
    pub index: usize,
    pub area: egui::Rect,
    pub is_chosen: bool,
}

impl Menu<'_> {
    /// A space to draw in, which cannot be chosen.
    pub fn picture(&mut self, height: f32, draw: impl FnOnce(&Pen, egui::Rect)) {
        let (area, _) =
            self.ui.allocate_exact_size(vec2(self.ui.available_width(), height), Sense::hover());
        draw(&self.pen, area);
    }

    /// Chooses one of the `count` cards that are added next.
    pub fn choose_card(
        &mut self,
        index: usize,
        count: usize,
        least: egui::Vec2,
        column: &mut usize,
    ) {
        let columns = self.columns(count, least.x);
        self.focus = Some(self.rows + index / columns);
        *column = index % columns;
    }

    /// For `count` cards that are at least `width` wide, in rows of about equal length.
    fn columns(&self, count: usize, width: f32) -> usize {
        let fitting = ((self.ui.available_width() / width) as usize).max(1);
        count.max(1).div_ceil(count.max(1).div_ceil(fitting))
    }

    /// `count` cards in as many rows as they need. `column` is the chosen one of each row. Returns the card
    /// that was pressed.
    pub fn cards(
        &mut self,
        count: usize,
        least: egui::Vec2,
        column: &mut usize,
        mut draw: impl FnMut(&Pen, Card),
    ) -> Option<usize> {
        let columns = self.columns(count, least.x);
        let mut pressed = None;
        for first in (0..count).step_by(columns) {
            let row = self.next_row(least.y.max(self.pen.row_height));
            let length = columns.min(count - first);
            let size = vec2(row.rect.width() / columns as f32, row.rect.height());
            let pointer =
                row.interact_pointer_pos().or(row.hover_pos()).filter(|_| self.is_pointed_at(&row));
            if self.is_on_last() {
                let stepped = ((*column).min(length - 1) as i32 + self.nav.step.x)
                    .rem_euclid(length as i32) as usize;
                *column =
                    pointer.map_or(stepped, |at| ((at.x - row.rect.left()) / size.x) as usize);
                let is_pressed = (row.clicked() || self.nav.accept) && *column < length;
                pressed = is_pressed.then_some(first + *column);
                self.was_used |= is_pressed || self.nav.step.x != 0;
            }
            for place in 0..length {
                let area = egui::Rect::from_min_size(
                    row.rect.min + vec2(size.x * place as f32, 0.0),
                    size,
                )
                .shrink(2.0);
                let is_chosen = self.is_on_last() && place == *column;
                self.pen.painter.rect_filled(area, 2.0, INK);
                draw(&self.pen, Card { index: first + place, area, is_chosen });
                let rim = if is_chosen { Stroke::new(2.0, ACCENT) } else { Stroke::new(1.0, EDGE) };
                self.pen.painter.rect_stroke(area, 2.0, rim, StrokeKind::Middle);
            }
        }
        pressed
    }
}
