//! The rows of a menu that choose a level, for the Custom page and the lab.

use clap::ValueEnum;
use itertools::Itertools;
use rescue_levels::generate::Request;
use rescue_levels::graph::{Mechanics, Policy, PuzzleTarget, Search, Size};
use rescue_levels::level::{Danger, Theme};
use rescue_platform::entropy::fresh_seed;

use crate::game::ui::menu::{Menu, cycled};

#[derive(Clone, Copy, PartialEq)]
pub enum Rows {
    WithoutSize,
    WithSize,
    /// The lab's rows, which also offer the older generators and the searches.
    Lab,
}

/// The generator, and generator 3's mechanics.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    First,
    Second,
    Third(Mechanics),
}

impl Kind {
    fn of(puzzle: Option<PuzzleTarget>) -> Self {
        puzzle.map_or(Self::First, |target| target.mechanics().map_or(Self::Second, Self::Third))
    }

    fn name(self, rows: Rows) -> &'static str {
        match self {
            Self::First | Self::Second if rows != Rows::Lab => "Buttons",
            Self::First => "Generator 1",
            Self::Second => "Generator 2",
            Self::Third(Mechanics::NONE) => "Buttons",
            Self::Third(Mechanics::DRAFTS) => "Drafts",
            Self::Third(Mechanics::CELL) => "The cell",
            Self::Third(Mechanics::BOTH) => "Drafts and the cell",
        }
    }

    fn standard(self, size: Size) -> Option<PuzzleTarget> {
        match self {
            Self::First => None,
            Self::Second => Some(PuzzleTarget::STANDARD),
            Self::Third(with) => Some(PuzzleTarget::newest(size, with)),
        }
    }
}

/// How hard a puzzle to ask for.
#[derive(Clone, Copy, PartialEq)]
struct Grade {
    name: &'static str,
    share: f32,
}

impl Grade {
    const STANDARD: Self = Self { name: "Standard", share: 0.5 };
    const ALL: [Self; 4] = [
        Self::STANDARD,
        Self { name: "Hard", share: 1.0 },
        Self { name: "Gentle", share: 0.0 },
        Self { name: "Moderate", share: 0.25 },
    ];

    fn target(self, kind: Kind, size: Size) -> Option<PuzzleTarget> {
        Some(kind.standard(size)?.graded(size, self.share))
    }
}

/// Returns the request as the rows leave it.
pub fn request_rows(menu: &mut Menu, before: Request, rows: Rows) -> Request {
    let mut request = before;
    let mut kind = Kind::of(before.puzzle);
    let grades = || {
        Grade::ALL.into_iter().unique_by(|grade| grade.target(Kind::of(before.puzzle), before.size))
    };
    let known = grades().find(|grade| grade.target(kind, before.size) == before.puzzle);
    let grade = known.unwrap_or(Grade { name: "As in the code", ..Grade::STANDARD });
    if rows != Rows::WithoutSize {
        let mut stepped = |label: &str, value: u8| {
            value.saturating_add_signed(menu.stepper(label, &value.to_string()) as i8)
        };
        let rooms = stepped("Rooms", request.size.rooms()).clamp(2, Size::MAX_ROOMS);
        let colors =
            stepped("Colors", request.size.colors()).clamp(1, Size::MAX_COLORS.min(rooms - 1));
        request.size = Size::new(rooms, colors).unwrap_or(request.size);
    }
    let older = [Kind::Second, Kind::First].into_iter().filter(|_| rows == Rows::Lab);
    let kinds = Mechanics::ALL.into_iter().map(Kind::Third).chain(older);
    let fitting = kinds.map(|kind| Kind::of(kind.standard(request.size))).dedup();
    let step = menu.stepper("With", kind.name(rows));
    if step != 0 {
        kind = cycled(fitting, kind, step);
    }
    if rows != Rows::Lab && request.size != before.size && kind == Kind::Second {
        // A player goes back to generator 3 as soon as the size allows.
        kind = Kind::Third(Mechanics::BOTH);
    }
    let step = menu.stepper("Puzzle", grade.name);
    if step != 0 || request.size != before.size || kind != Kind::of(before.puzzle) {
        request.puzzle = cycled(grades(), grade, step).target(kind, request.size);
    }
    let is_newest = matches!(Kind::of(request.puzzle), Kind::Third(_));
    let themes = [None].into_iter().chain(Theme::ALL.map(Some).into_iter().filter(|_| is_newest));
    menu.choice("Cave", &mut request.theme, themes, |theme| {
        theme.map_or("Any".to_owned(), |theme| format!("{theme:?}"))
    });
    menu.choice(
        "Danger",
        &mut request.danger,
        Danger::value_variants().iter().copied(),
        |danger| format!("{danger:?}"),
    );
    request.seed =
        request.seed.saturating_add_signed(menu.stepper("Seed", &request.seed.to_string()).into());
    if menu.button("Random seed") {
        request.seed = fresh_seed();
    }
    if rows == Rows::Lab {
        menu.choice(
            "Search",
            &mut request.search,
            Search::value_variants().iter().copied(),
            |search| search.to_string(),
        );
        let policies = [None]
            .into_iter()
            .chain([Policy::Random, Policy::Learned].map(Some).into_iter().filter(|_| !is_newest));
        menu.choice("First graph", &mut request.policy, policies, |policy| {
            policy.map_or("Tree".to_owned(), |policy| format!("{policy:?}"))
        });
    }
    request
}
