//! Text for a field that has the focus: from the keys, the clipboard, or the page's own text box.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui;

use crate::game::host::{HostRequest, Pasted, Typed};
use crate::game::input::{Layout, TextFocus};
use crate::game::ui::drawing::pen::Pen;

#[derive(SystemParam)]
pub struct Typing<'w, 's> {
    commands: Commands<'w, 's>,
    layout: Res<'w, Layout>,
    focus: ResMut<'w, TextFocus>,
    pasted: MessageReader<'w, 's, Pasted>,
    typed: MessageReader<'w, 's, Typed>,
}

impl Typing<'_, '_> {
    /// This frame's key presses and pastes. While a screen asks for them, letters do not steer its menu.
    pub fn events(&mut self, pen: &Pen) -> Vec<egui::Event> {
        self.focus.0 = true;
        let mut events = pen.painter.ctx().input(|input| input.events.clone());
        // If Ctrl V is pressed and released within one slow frame, egui reports a plain V.
        let is_plain_v = |event: &egui::Event| matches!(event, egui::Event::Text(text) if text.eq_ignore_ascii_case("v"));
        if self.layout.pressed_with_control('v') && events.iter().any(is_plain_v) {
            events.retain(|event| !is_plain_v(event));
            self.commands.write_message(HostRequest::Paste);
        }
        events.extend(self.pasted.read().map(|pasted| egui::Event::Paste(pasted.0.clone())));
        events
    }

    /// The answer to [`Menu::text_box`](super::Menu::text_box), which replaces the field's text.
    pub fn replacement(&mut self) -> Option<String> {
        self.typed.read().last().map(|typed| typed.0.clone())
    }

    /// Applies this frame's typing to `text`.
    pub fn edit(&mut self, pen: &Pen, text: &mut String, longest: usize) {
        if let Some(typed) = self.replacement() {
            *text = typed.chars().take(longest).collect();
        }
        for event in self.events(pen) {
            match event {
                egui::Event::Text(more) | egui::Event::Paste(more) => {
                    text.extend(more.chars().take(longest.saturating_sub(text.chars().count())))
                }
                egui::Event::Key { key: egui::Key::Backspace, pressed: true, .. } => _ = text.pop(),
                _ => {}
            }
        }
    }
}
