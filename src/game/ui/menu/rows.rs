//! Rows as data, for one part of the game to add to another's menu.

use bevy_egui::egui::Color32;

use super::{Menu, Request};

#[derive(Clone)]
pub enum Row {
    Fact { label: &'static str, value: String, shade: Color32 },
    Button { label: &'static str, request: Request },
}

impl Row {
    pub fn fact(label: &'static str, value: impl ToString, shade: Color32) -> Self {
        Self::Fact { label, value: value.to_string(), shade }
    }
}

impl Menu<'_> {
    pub fn add<'a>(&mut self, rows: impl IntoIterator<Item = &'a Row>) {
        for row in rows {
            match row {
                Row::Fact { label, value, shade } => self.fact(label, value, *shade),
                Row::Button { label, request } => {
                    if self.button(label) {
                        self.requests.push(request.clone());
                    }
                }
            }
        }
    }
}
