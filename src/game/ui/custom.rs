//! Choosing a level by its size and seed, or by its code.

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Key};

use super::menu::{Menu, Panel};
use super::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::difficulty::{Aim, Score};
use crate::game::profile::Notice;
use crate::game::session::{Mission, Order};
use crate::generate::Request;
use crate::graph::{Policy, PuzzleTarget, Search, Size};
use crate::random::fresh_seed;
use clap::ValueEnum;

const LONGEST_CODE: usize = 56;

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

    /// Takes what is typed or pasted, whichever row is chosen.
    fn take(&mut self, event: &egui::Event) {
        let kept = if self.is_untouched { String::new() } else { self.code.clone() };
        match event {
            egui::Event::Paste(text) => self.set_code(text),
            egui::Event::Text(text) if text.trim().is_empty() => {}
            // A bare number is a seed.
            egui::Event::Text(text)
                if kept.is_empty() && text.chars().all(|c| c.is_ascii_digit()) =>
            {
                let puzzle = self.request.puzzle.map(|_| PuzzleTarget::STANDARD);
                let with_seed_0 = Request { puzzle, ..Request::sized(0, self.request.size) };
                self.set_code(&format!("{}{text}", with_seed_0.to_string().trim_end_matches('0')));
            }
            egui::Event::Text(text) => self.set_code(&(kept + text)),
            egui::Event::Key { key: Key::Backspace, pressed: true, .. } => {
                let mut code = self.code.clone();
                code.pop();
                self.set_code(&code);
            }
            _ => {}
        }
    }
}

/// The rows that choose a level. Returns the request as they leave it.
pub(super) fn request_rows(menu: &mut Menu, mut request: Request, shows_size: bool) -> Request {
    if shows_size {
        let mut stepped = |label: &str, value: u8| {
            value.saturating_add_signed(menu.stepper(label, &value.to_string()) as i8)
        };
        let rooms = stepped("Rooms", request.size.rooms()).clamp(2, Size::MAX_ROOMS);
        let colors =
            stepped("Colors", request.size.colors()).clamp(1, Size::MAX_COLORS.min(rooms - 1));
        request.size = Size::new(rooms, colors).unwrap_or(request.size);
    }
    let mut is_puzzle = request.puzzle.is_some();
    menu.switch("Puzzle", &mut is_puzzle);
    request.puzzle = is_puzzle.then(|| request.puzzle.unwrap_or(PuzzleTarget::STANDARD));
    request.seed =
        request.seed.saturating_add_signed(menu.stepper("Seed", &request.seed.to_string()).into());
    if menu.button("Random seed") {
        request.seed = fresh_seed();
    }
    menu.choice(
        "Search",
        &mut request.search,
        Search::value_variants().iter().copied(),
        |search| search.to_string(),
    );
    let name =
        |policy: Option<Policy>| policy.map_or("Tree".to_owned(), |policy| format!("{policy:?}"));
    menu.choice(
        "First graph",
        &mut request.policy,
        [None, Some(Policy::Random), Some(Policy::Learned)],
        name,
    );
    request
}

/// A difficulty, if one is asked for.
#[derive(Default)]
pub(super) struct Wish {
    points: Option<u8>,
    keeps_size: bool,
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
    mut wish: Local<Wish>,
    mut clipboard: ResMut<EguiClipboard>,
    mut notices: MessageWriter<Notice>,
) -> Result {
    let first = Request::new(fresh_seed(), 6, 2)?;
    let form = form.get_or_insert_with(|| Form::of(first));
    let events = panel.typing()?;
    for event in &events {
        form.take(event);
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
            Ok(_) => menu.note("Type or paste a code, or type a seed.", FAINT),
            Err(error) => menu.note(&error.to_string(), DANGER),
        }
        if let (true, Ok(request)) = (menu.button("Fly"), parsed) {
            *form = Form::of(request);
            let Request { seed, size, search, policy, puzzle, .. } = request;
            let aim = |points: u8| Aim {
                seed,
                target: Score::new(points.into()),
                size: wish.keeps_size.then_some(size),
                search,
                policy,
                puzzle,
                danger: None,
            };
            menu.order(Order::Fly(
                wish.points.map_or(Mission::Custom(request), |points| Mission::Aimed(aim(points))),
            ));
        }
        menu.slider("Difficulty", &mut wish.points);
        if wish.points.is_some() {
            menu.switch("Choose the size myself", &mut wish.keeps_size);
        }
        let request = request_rows(menu, form.request, wish.points.is_none() || wish.keeps_size);
        if request != form.request {
            *form = Form::of(request);
        }
        if (wish.points.is_none() && menu.button("Copy the code"))
            || events.contains(&egui::Event::Copy)
        {
            copy_code(form.request, &mut clipboard, &mut notices);
        }
        if menu.button("Paste a code") {
            form.set_code(&clipboard.get_text().unwrap_or_default());
        }
        menu.back();
    })
}
