//! Choosing a level by its size and seed, or by its code.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key};
use clap::ValueEnum;
use itertools::Itertools;

use super::layers::AddScreen;
use super::menu::{Menu, Panel, Typing, cycled};
use super::theme::{DANGER, FAINT, GOLD, TEXT};
use crate::difficulty::{Aim, Score};
use crate::game::host::HostRequest;
use crate::game::session::{Mission, Order};
use crate::game::states::Submenu;
use crate::generate::Request;
use crate::graph::{Policy, PuzzleTarget, Search, Size};
use crate::level::Danger;
use crate::random::fresh_seed;

pub(super) fn plugin(app: &mut App) {
    app.add_screen(Submenu::Custom, show);
}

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

/// How hard a puzzle to ask for.
#[derive(Clone, Copy, PartialEq)]
struct Grade {
    name: &'static str,
    /// With `None`, generator 1 makes the level.
    share: Option<f32>,
}

impl Grade {
    const ALL: [Self; 5] = [
        Self { name: "Off", share: None },
        Self { name: "Gentle", share: Some(0.0) },
        Self { name: "Moderate", share: Some(0.25) },
        Self { name: "Standard", share: Some(0.5) },
        Self { name: "Hard", share: Some(1.0) },
    ];

    fn target(self, size: Size) -> Option<PuzzleTarget> {
        self.share.map(|share| PuzzleTarget::STANDARD.graded(size, share))
    }

    /// The choices that give different levels at `size`. In a small level, some are the same as the
    /// standard.
    fn all_for(size: Size) -> impl Iterator<Item = Self> {
        let standard = Self::ALL[3];
        let differs =
            move |grade: &Self| *grade == standard || grade.target(size) != standard.target(size);
        Self::ALL.into_iter().filter(differs).unique_by(move |grade| grade.target(size))
    }

    fn of(request: Request) -> Self {
        let known =
            Self::all_for(request.size).find(|grade| grade.target(request.size) == request.puzzle);
        known.unwrap_or(Self { name: "As in the code", share: Some(0.5) })
    }
}

/// The rows that choose a level. Returns the request as they leave it.
pub(super) fn request_rows(menu: &mut Menu, mut request: Request, shows_size: bool) -> Request {
    let (before, grade) = (request, Grade::of(request));
    if shows_size {
        let mut stepped = |label: &str, value: u8| {
            value.saturating_add_signed(menu.stepper(label, &value.to_string()) as i8)
        };
        let rooms = stepped("Rooms", request.size.rooms()).clamp(2, Size::MAX_ROOMS);
        let colors =
            stepped("Colors", request.size.colors()).clamp(1, Size::MAX_COLORS.min(rooms - 1));
        request.size = Size::new(rooms, colors).unwrap_or(request.size);
    }
    let step = menu.stepper("Puzzle", grade.name);
    if step != 0 {
        request.puzzle = cycled(Grade::all_for(request.size), grade, step).target(request.size);
    } else if request.size != before.size {
        request.puzzle = grade.target(request.size);
    }
    menu.choice(
        "Danger",
        &mut request.danger,
        Danger::value_variants().iter().copied(),
        |danger| match danger {
            Danger::None => "No enemies".to_owned(),
            _ => format!("{danger:?}"),
        },
    );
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
pub(super) struct WantedDifficulty {
    points: Option<u8>,
    keeps_size: bool,
}

fn show(
    mut panel: Panel,
    mut typing: Typing,
    mut form: Local<Option<Form>>,
    mut wish: Local<WantedDifficulty>,
) -> Result {
    let first = Request::standard(fresh_seed(), 8);
    let form = form.get_or_insert_with(|| Form::of(first));
    if let Some(text) = typing.replacement() {
        form.is_untouched = true;
        form.take(&egui::Event::Text(text));
    }
    let events = typing.events(&panel.pens.screen()?);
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
            let Request { seed, size, search, policy, puzzle, danger, .. } = request;
            let aim = |points: u8| Aim {
                seed,
                target: Score::new(points.into()),
                size: wish.keeps_size.then_some(size),
                search,
                policy,
                puzzle,
                theme: request.theme,
                danger: Some(danger).filter(|danger| !danger.is_usual()),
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
        let request = request_rows(menu, form.request, wish.points.is_none() || wish.keeps_size);
        if request != form.request {
            *form = Form::of(request);
        }
        if (wish.points.is_none() && menu.button("Copy the code"))
            || events.contains(&egui::Event::Copy)
        {
            menu.ask_host(HostRequest::Copy(form.request.to_string()));
        }
        if menu.button("Paste a code") {
            menu.ask_host(HostRequest::Paste);
        }
        menu.back();
    })
}
