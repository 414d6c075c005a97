//! Choosing a level by its size and seed, or by its code.

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Key};

use super::menu::{Menu, Panel};
use super::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::game::profile::Notice;
use crate::game::session::{Mission, Order};
use crate::generate::Request;
use crate::graph::Size;
use crate::random::fresh_seed;

const LONGEST_CODE: usize = 32;

pub(super) struct Form {
    /// The last sound request.
    request: Request,
    /// As typed.
    code: String,
    /// Whether the next character starts a new code.
    is_untouched: bool,
}

impl Form {
    fn of(request: Request) -> Self {
        Self { request, code: request.to_string(), is_untouched: true }
    }

    fn set_code(&mut self, code: &str) {
        self.code = code.trim().chars().take(LONGEST_CODE).collect::<String>().to_uppercase();
        self.is_untouched = false;
        self.request = self.code.parse().unwrap_or(self.request);
    }

    /// Takes what is typed or pasted, whichever row is chosen. Codes hold no key that moves the menu.
    fn take(&mut self, event: &egui::Event) {
        let kept = if self.is_untouched { String::new() } else { self.code.clone() };
        match event {
            egui::Event::Paste(text) => self.set_code(text),
            // A bare number is a seed.
            egui::Event::Text(text)
                if kept.is_empty() && text.chars().all(|c| c.is_ascii_digit()) =>
            {
                self.set_code(
                    &(Request { seed: 0, ..self.request }
                        .to_string()
                        .trim_end_matches('0')
                        .to_owned()
                        + text),
                );
            }
            egui::Event::Text(text)
                if text.chars().all(|c| c.is_ascii_digit() || "reRE-".contains(c)) =>
            {
                self.set_code(&(kept + text))
            }
            egui::Event::Key { key: Key::Backspace, pressed: true, .. } => {
                let mut code = self.code.clone();
                code.pop();
                self.set_code(&code);
            }
            _ => {}
        }
    }

    fn steppers(&mut self, menu: &mut Menu) {
        let Request { seed, size, .. } = self.request;
        let stepped = |value: u8, step: i32| value.saturating_add_signed(step as i8);
        let rooms = stepped(size.rooms(), menu.stepper("Rooms", &size.rooms().to_string()))
            .clamp(2, Size::MAX_ROOMS);
        let colors = stepped(size.colors(), menu.stepper("Colors", &size.colors().to_string()))
            .clamp(1, Size::MAX_COLORS.min(rooms - 1));
        let seed = seed.saturating_add_signed(menu.stepper("Seed", &seed.to_string()).into());
        let seed = if menu.button("Random seed") { fresh_seed() } else { seed };
        if let Some(request) =
            Request::new(seed, rooms, colors).ok().filter(|&request| request != self.request)
        {
            *self = Self::of(request);
        }
    }
}

pub(super) fn copy_code(
    request: Request,
    clipboard: &mut EguiClipboard,
    notices: &mut MessageWriter<Notice>,
) {
    clipboard.set_text(&request.to_string());
    notices.write(Notice::News(format!("Copied {request}")));
}

pub(super) fn show(
    mut panel: Panel,
    mut form: Local<Option<Form>>,
    mut clipboard: ResMut<EguiClipboard>,
    mut notices: MessageWriter<Notice>,
) -> Result {
    let first = Request::new(fresh_seed(), 6, 2)?;
    let form = form.get_or_insert_with(|| Form::of(first));
    panel.dialog(220.0, |menu| {
        let events = menu.ui.input(|input| input.events.clone());
        events.iter().for_each(|event| form.take(event));
        menu.heading("Custom level", TEXT);
        menu.fact("Level code", &format!("{}_", form.code), GOLD);
        menu.gap();
        let parsed = form.code.parse::<Request>();
        match parsed {
            Ok(_) => menu.note("Type or paste a code, or type a seed.", FAINT),
            Err(error) => menu.note(&error.to_string(), DANGER),
        }
        if let (true, Ok(request)) = (menu.button("Fly"), parsed) {
            *form = Form::of(request);
            menu.order(Order::Fly(Mission::Custom(request)));
        }
        form.steppers(menu);
        if menu.button("Copy the code") || events.contains(&egui::Event::Copy) {
            copy_code(form.request, &mut clipboard, &mut notices);
        }
        if menu.button("Paste a code") {
            form.set_code(&clipboard.get_text().unwrap_or_default());
        }
        menu.back();
    })
}
