//! A table in a menu. egui gives each column the width that it needs.

use bevy_egui::egui::{self, Color32, RichText, vec2};

use super::Menu;
use crate::game::ui::drawing::legend::LINE_HEIGHT;
use crate::game::ui::drawing::theme::FAINT;

pub struct TableRow {
    pub cells: Vec<String>,
    pub shade: Color32,
}

impl Menu<'_> {
    /// `name` tells it from the page's other tables.
    pub fn table(&mut self, name: &str, headings: &[&str], rows: &[TableRow]) {
        let cell = |ui: &mut egui::Ui, text: &str, shade: Color32| {
            let text = RichText::new(text).color(shade).line_height(Some(LINE_HEIGHT));
            ui.add(egui::Label::new(text).extend());
        };
        let gap = (self.ui.available_width() / 14.0 - 8.0).clamp(4.0, 16.0);
        let grid = egui::Grid::new(name).spacing(vec2(gap, 0.0)).min_col_width(0.0);
        grid.min_row_height(LINE_HEIGHT).show(self.ui, |ui| {
            headings.iter().for_each(|heading| cell(ui, heading, FAINT));
            ui.end_row();
            for TableRow { cells, shade } in rows {
                cells.iter().for_each(|text| cell(ui, text, *shade));
                ui.end_row();
            }
        });
        self.gap();
    }
}
