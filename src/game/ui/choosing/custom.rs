//! Choosing a level by its size and seed, by its code, or as a cave's text.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key};
use rescue_levels::difficulty::{Aim, Score};
use rescue_levels::generate::Request;
use rescue_levels::graph::{Mechanics, PuzzleTarget};
use rescue_levels::level::Level;
use rescue_platform::entropy::fresh_seed;

use super::request_rows::{Rows, request_rows};
use crate::game::host::HostRequest;
use crate::game::profile::Notice;
use crate::game::session::{Mission, Order};
use crate::game::states::Submenu;
use crate::game::ui::drawing::layers::AddScreen;
use crate::game::ui::drawing::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::game::ui::menu::{Panel, Typing};

pub fn plugin(app: &mut App) {
    app.add_screen(Submenu::Custom, show);
}

const LONGEST_CODE: usize = 56;

pub struct Form {
    /// The last request that was valid.
    request: Request,
    /// The level code as the player typed it.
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

    /// Adds typed text to the code.
    fn type_in(&mut self, text: &str) {
        let kept = if self.is_untouched { "" } else { &self.code };
        if text.trim().is_empty() {
            return;
        }
        if !kept.is_empty() || !text.chars().all(|c| c.is_ascii_digit()) {
            return self.set_code(&format!("{kept}{text}"));
        }
        // A bare number is a seed. It must come last in the code, so that more digits can follow it.
        let both = PuzzleTarget::STANDARD.with(Mechanics::BOTH);
        let puzzle = Some(both.check(self.request.size).map_or(PuzzleTarget::STANDARD, |()| both));
        let mut with_seed_0 = Request::sized(0, self.request.size);
        with_seed_0.puzzle = puzzle;
        self.set_code(&format!("{}{text}", with_seed_0.to_string().trim_end_matches('0')));
    }

    /// Replaces the code with the one in `text`.
    fn paste(&mut self, text: &str) {
        let is_code = text.parse::<Request>().is_ok();
        let code = if is_code { text } else { Request::code_in(text).unwrap_or(text) };
        self.is_untouched = true;
        self.type_in(code.trim());
    }

    /// Takes what is typed or pasted, whichever row is chosen.
    fn take(&mut self, event: &egui::Event) {
        match event {
            // On the desktop, Ctrl V comes as text too.
            egui::Event::Text(text) if text.chars().count() == 1 => self.type_in(text),
            egui::Event::Text(text) | egui::Event::Paste(text) => self.paste(text),
            egui::Event::Key { key: Key::Backspace, pressed: true, .. } => {
                let mut code = self.code.clone();
                code.pop();
                self.set_code(&code);
            }
            _ => {}
        }
    }
}

/// A difficulty, if one is asked for.
#[derive(Default)]
pub struct WantedDifficulty {
    points: Option<u8>,
    keeps_size: bool,
}

fn show(
    mut panel: Panel,
    mut typing: Typing,
    mut form: Local<Option<Form>>,
    mut wish: Local<WantedDifficulty>,
    mut notices: MessageWriter<Notice>,
) -> Result {
    let first = Request::standard_with(fresh_seed(), 8, Mechanics::BOTH);
    let form = form.get_or_insert_with(|| Form::of(first));
    let replacement = typing.replacement().map(egui::Event::Paste);
    let events: Vec<egui::Event> =
        replacement.into_iter().chain(typing.events(&panel.pens.screen()?)).collect();
    for event in &events {
        let cave = match event {
            egui::Event::Paste(text) | egui::Event::Text(text) => Level::from_cave_text(text),
            _ => None,
        };
        match cave {
            Some(Ok(level)) => _ = panel.orders.write(Order::Fly(Mission::shared(level))),
            Some(Err(error)) => _ = notices.write(Notice::Trouble(error.to_string())),
            None => form.take(event),
        }
    }
    panel.dialog(220.0, |menu| {
        menu.heading("Custom level", TEXT);
        match wish.points {
            Some(_) => menu.fact("Level code", "in the pause menu", FAINT),
            None => menu.fact("Level code", &format!("{}_", form.code), GOLD),
        }
        menu.gap();
        let parsed = form.code.parse::<Request>();
        match parsed {
            Ok(_) => menu.note("Type a code or a seed, or paste a code or a cave.", FAINT),
            Err(error) => menu.note(&error.to_string(), DANGER),
        }
        if let (true, Ok(request)) = (menu.button("Fly"), parsed) {
            *form = Form::of(request);
            let aim = |points: u8| {
                let mut aim = Aim::new(request.seed, Score::new(points.into()));
                aim.size = wish.keeps_size.then_some(request.size);
                aim.search = request.search;
                aim.policy = request.policy;
                aim.puzzle = request.puzzle;
                aim.theme = request.theme;
                aim.danger = Some(request.danger).filter(|danger| !danger.is_usual());
                aim
            };
            menu.order(Order::Fly(
                wish.points.map_or(Mission::Custom(request), |points| Mission::Aimed(aim(points))),
            ));
        }
        menu.text_box("Type a code or a seed", &form.code);
        menu.slider("Difficulty", &mut wish.points);
        if wish.points.is_some() {
            menu.switch("Choose the size myself", &mut wish.keeps_size);
        }
        let rows = if wish.points.is_none() || wish.keeps_size {
            Rows::WithSize
        } else {
            Rows::WithoutSize
        };
        let request = request_rows(menu, form.request, rows);
        if request != form.request {
            *form = Form::of(request);
        }
        if (wish.points.is_none() && menu.button("Copy the code"))
            || events.contains(&egui::Event::Copy)
        {
            menu.ask_host(HostRequest::Copy(form.request.to_string()));
        }
        if menu.button("Paste a code or a cave") {
            menu.ask_host(HostRequest::Paste);
        }
        menu.back();
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paste_replaces_the_code_with_the_one_that_is_in_it() {
        let mut form = Form::of("RE3-8-3-1".parse().unwrap());
        for (seed, around) in (1..).zip([
            " {} \n",
            "Try {}.",
            "`{}`",
            "**{}**, it's great",
            "(see https://example.org/re2/?x=1&level={}#top)",
        ]) {
            let code = format!("RE3-5-3-{seed}-E0");
            form.take(&egui::Event::Text(around.replace("{}", &code.to_lowercase())));
            assert_eq!(form.code, code);
        }
        form.take(&egui::Event::Paste("77".to_owned()));
        assert_eq!(form.code, "RE3-5-3-77");
    }
}
